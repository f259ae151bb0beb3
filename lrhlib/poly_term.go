package lrh

import (
	"math/big"

	"lrh/lrhlib/internal/algebra/poly"
)

// PolyTerm is one term of a [Poly]. The zero value is 0.
type PolyTerm struct {
	t poly.Term
}

// Len returns the number of terms of p as it is written.
func (p Poly) Len() int { return p.p.Len() }

// Terms returns the terms of p in the order in which they are printed.
func (p Poly) Terms() []PolyTerm {
	return mapAll(p.p.Terms(), func(t poly.Term) PolyTerm { return PolyTerm{t} })
}

// Filter returns the sum of the terms that keep accepts.
func (p Poly) Filter(keep func(PolyTerm) bool) Poly {
	if keep == nil {
		failf("Filter needs a function, not nil")
	}
	return Poly{p.p.Filter(func(t poly.Term) bool { return keep(PolyTerm{t}) })}
}

// Coefficient returns the number that multiplies a monomial, such as
// "gamma2*omega3^2" or "1", in p as it is written.
func (p Poly) Coefficient(monomial string) *big.Rat {
	terms := ParsePoly(monomial).p.Terms()
	if len(terms) != 1 || terms[0].Coefficient().Cmp(big.NewRat(1, 1)) != 0 {
		failf("%q is not a monomial: want a product of symbols such as gamma2*omega3^2", monomial)
	}
	return p.p.Coefficient(terms[0].Monomial)
}

// Symbols returns the names of the symbols in p, such as "gamma2" and "omega3".
func (p Poly) Symbols() []string {
	var names []string
	for _, s := range p.p.Symbols() {
		names = append(names, s.Name())
	}
	return names
}

// Coefficient returns the number in front of the monomial.
func (t PolyTerm) Coefficient() *big.Rat { return t.t.Coefficient() }

// Monomial returns the term without its coefficient.
func (t PolyTerm) Monomial() Poly { return monomialPoly(t.t.Monomial) }

func monomialPoly(m poly.Monomial) Poly { return Poly{poly.Product(m.Factors()...)} }

// Power returns the power of the named symbol, such as "omega3", or 0.
func (t PolyTerm) Power(symbol string) int { return t.t.Power(must(namedSymbol(symbol))) }

// Degree returns the degree of the term, as [Poly.Degree] counts it.
func (t PolyTerm) Degree() int { return t.t.Degree() }

// Poly returns the term as a polynomial.
func (t PolyTerm) Poly() Poly { return Poly{t.t.Poly()} }

// String returns the term as plain text.
func (t PolyTerm) String() string { return t.Poly().String() }

// Latex returns the term as a formula.
func (t PolyTerm) Latex() string { return t.Poly().Latex() }
