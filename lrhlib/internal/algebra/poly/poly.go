// Package poly holds exact polynomials in the single-site quantities ω_n and γ_n,
// the field φ, and the parameters D, N and J_n, with rational coefficients. ω₂ and
// γ₂ may have negative powers.
//
// A polynomial is a sorted list of terms, none zero. A monomial is packed into a
// string, so that products are summed in a hash table, and a coefficient stays in
// machine words until it overflows them.
//
// Arithmetic treats the symbols as independent, so a polynomial keeps the form
// in which it was built. [Poly.InOmega] gives the canonical form, in which the
// Legendre relations between them are used, and [Poly.Equal] compares by it.
//
// The methods without a context have no limit on time or size. Those with one
// stop when it ends, and refuse a result of more than [MaxTerms] terms.
package poly

import (
	"iter"
	"math/big"
	"slices"
	"strings"
)

// Poly is an immutable polynomial. The zero value is 0.
type Poly struct {
	terms []Term // by ascending packed monomial, none of them zero
}

// Term is a monomial with its coefficient.
type Term struct {
	Monomial
	coefficient rational
}

// Coefficient returns a copy of the coefficient.
func (t Term) Coefficient() *big.Rat { return t.coefficient.rat() }

// Int64 returns the coefficient, and whether it is an integer that fits.
func (t Term) Int64() (int64, bool) {
	return t.coefficient.num, t.coefficient.large == nil && t.coefficient.denLess == 0
}

// Poly returns the term as a polynomial.
func (t Term) Poly() Poly { return single(t.coefficient, t.Monomial) }

func single(c rational, m Monomial) Poly {
	if c.isZero() {
		return Poly{}
	}
	return Poly{[]Term{{m, c}}}
}

// Int returns the constant n.
func Int(n int64) Poly { return single(integer(n), Monomial{}) }

// One returns the constant 1.
func One() Poly { return Int(1) }

// Rat returns the constant c.
func Rat(c *big.Rat) Poly { return single(fromRat(c), Monomial{}) }

// New returns c·m.
func New(c *big.Rat, m Monomial) Poly { return single(fromRat(c), m) }

// Product returns the product of the factors.
func Product(factors ...Factor) Poly { return single(integer(1), NewMonomial(factors...)) }

// Var returns the polynomial s.
func Var(s Symbol) Poly { return Product(Factor{s, 1}) }

// Omega returns ω_n.
func Omega(n int) Poly { return Var(OmegaSymbol(n)) }

// Gamma returns γ_n.
func Gamma(n int) Poly { return Var(GammaSymbol(n)) }

// Len returns the number of terms.
func (p Poly) Len() int { return len(p.terms) }

// IsZero reports whether p has no terms. γ₂ω₂ − 1 has two: see [Poly.Vanishes].
func (p Poly) IsZero() bool { return len(p.terms) == 0 }

// Identical reports whether p and q have the same terms; see also [Poly.Equal].
func (p Poly) Identical(q Poly) bool {
	return slices.EqualFunc(p.terms, q.terms, func(a, b Term) bool {
		return a.Monomial == b.Monomial && a.coefficient.equal(b.coefficient)
	})
}

// All yields the terms at no cost, in an order that is fixed but means nothing.
func (p Poly) All() iter.Seq[Term] { return slices.Values(p.terms) }

// Terms returns the terms in the order in which the paper writes them.
func (p Poly) Terms() []Term {
	return InReadingOrder(p.terms, func(t Term) Monomial { return t.Monomial })
}

// InReadingOrder returns the terms in that order, given the monomial of each.
func InReadingOrder[T any](terms []T, monomial func(T) Monomial) []T {
	keys, order := make([][]int, len(terms)), make([]int, len(terms))
	for i, t := range terms {
		keys[i], order[i] = monomial(t).readingKey(), i
	}
	slices.SortFunc(order, func(i, j int) int {
		if order := slices.Compare(keys[i], keys[j]); order != 0 {
			return order
		}
		return strings.Compare(monomial(terms[i]).packed, monomial(terms[j]).packed)
	})
	sorted := make([]T, len(terms))
	for at, i := range order {
		sorted[at] = terms[i]
	}
	return sorted
}

func compareTerms(a, b Term) int { return strings.Compare(a.packed, b.packed) }

// Coefficient returns the coefficient of m as p is written.
func (p Poly) Coefficient(m Monomial) *big.Rat {
	if i, found := slices.BinarySearchFunc(p.terms, Term{Monomial: m}, compareTerms); found {
		return p.terms[i].Coefficient()
	}
	return new(big.Rat)
}

// Symbol returns the symbol that p is, if it is one.
func (p Poly) Symbol() (Symbol, bool) {
	if p.Len() != 1 || p.terms[0].Len() != 1 {
		return 0, false
	}
	f := p.terms[0].At(0)
	return f.Symbol, f.Power == 1 && p.terms[0].coefficient == integer(1)
}

// Symbols returns the symbols that occur, in ascending order.
func (p Poly) Symbols() []Symbol {
	var symbols []Symbol
	for _, t := range p.terms {
		for i := range t.Len() {
			s := t.At(i).Symbol
			if at, found := slices.BinarySearch(symbols, s); !found {
				symbols = slices.Insert(symbols, at, s)
			}
		}
	}
	return symbols
}

// Filter returns the sum of the terms that keep accepts.
func (p Poly) Filter(keep func(Term) bool) Poly {
	var terms []Term
	for _, t := range p.terms {
		if keep(t) {
			terms = append(terms, t)
		}
	}
	return Poly{terms}
}

// Degree returns the degree that all terms share, and whether there is one.
// The zero polynomial has none.
func (p Poly) Degree() (int, bool) {
	if p.IsZero() {
		return 0, false
	}
	degree := p.terms[0].Degree()
	return degree, !slices.ContainsFunc(p.terms, func(t Term) bool { return t.Degree() != degree })
}
