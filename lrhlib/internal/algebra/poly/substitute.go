package poly

import (
	"context"

	"lrh/lrhlib/internal/algebra/num"
)

// Substitute replaces, all at once, each symbol for which image returns true.
// The image of a symbol with a negative power must have an inverse.
func (p Poly) Substitute(ctx context.Context, image func(Symbol) (Poly, bool)) (Poly, error) {
	images := map[Symbol]Poly{}
	for _, s := range p.Symbols() {
		if q, replaced := image(s); replaced {
			images[s] = q
		}
	}
	return bounded(ctx, "substituting in terms", func(b *budget) (Poly, error) { return p.substitute(b, images) })
}

func (p Poly) substitute(b *budget, images map[Symbol]Poly) (Poly, error) {
	if len(images) == 0 {
		return p, nil
	}
	// Terms that share their replaced part share its expansion.
	expansions := map[Monomial]Poly{{}: One()}
	var expand func(m Monomial) (Poly, error)
	expand = func(m Monomial) (Poly, error) {
		q, known := expansions[m]
		if known {
			return q, nil
		}
		var err error
		// Split off the first factor, so that monomials with the same tail share its expansion
		// too.
		if m.Len() == 1 {
			q, err = images[m.At(0).Symbol].pow(b, m.At(0).Power)
		} else if q, err = expand(Monomial{m.packed[factorSize:]}); err == nil {
			var first Poly
			if first, err = expand(Monomial{m.packed[:factorSize]}); err == nil {
				q, err = q.mul(b, first)
			}
		}
		expansions[m] = q
		return q, err
	}
	var sum Sum
	for _, t := range p.terms {
		var kept, replaced []byte
		for i := range t.Len() {
			f := t.At(i)
			if _, found := images[f.Symbol]; found {
				replaced = appendFactor(replaced, f.Symbol, f.Power)
			} else {
				kept = appendFactor(kept, f.Symbol, f.Power)
			}
		}
		q, err := expand(Monomial{string(replaced)})
		if err == nil {
			err = sum.addMultiple(b, Term{Monomial{string(kept)}, t.coefficient}, q)
		}
		if err != nil {
			return Poly{}, err
		}
	}
	return sum.Poly(), nil
}

// Evaluate returns the value of p, given that of each power of a symbol.
func (p Poly) Evaluate(power func(Factor) (num.Num, error)) (num.Num, error) {
	var sum num.Sum
	for _, t := range p.terms {
		product := num.Int(1)
		for i := range t.Len() {
			x, err := power(t.At(i))
			if err != nil {
				return num.Num{}, err
			}
			product = product.Mul(x)
		}
		sum.AddMul(product, num.FromRat(t.coefficient.view()))
	}
	return sum.Value(), nil
}
