package poly

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// Add returns p + q. To add many polynomials, use a [Sum].
func (p Poly) Add(q Poly) Poly {
	a, b := p.terms, q.terms
	if len(a) == 0 {
		return q
	}
	if len(b) == 0 {
		return p
	}
	// Both lists are sorted, so the sum is a merge.
	terms := make([]Term, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch order := compareTerms(a[0], b[0]); {
		case order < 0:
			terms, a = append(terms, a[0]), a[1:]
		case order > 0:
			terms, b = append(terms, b[0]), b[1:]
		default:
			if c := a[0].coefficient.add(b[0].coefficient); !c.isZero() {
				terms = append(terms, Term{a[0].Monomial, c})
			}
			a, b = a[1:], b[1:]
		}
	}
	return Poly{append(append(terms, a...), b...)}
}

// Sub returns p − q.
func (p Poly) Sub(q Poly) Poly { return p.Add(q.Neg()) }

// Neg returns −p.
func (p Poly) Neg() Poly { return p.ScaleInt(-1) }

// Scale returns c·p.
func (p Poly) Scale(c *big.Rat) Poly { return p.scale(fromRat(c)) }

// ScaleInt returns n·p.
func (p Poly) ScaleInt(n int64) Poly { return p.scale(integer(n)) }

func (p Poly) scale(c rational) Poly {
	if c.isZero() {
		return Poly{}
	}
	terms := make([]Term, len(p.terms))
	for i, t := range p.terms {
		terms[i] = Term{t.Monomial, t.coefficient.mul(c)}
	}
	return Poly{terms}
}

// Mul returns p·q.
func (p Poly) Mul(q Poly) Poly { return unbounded(p.mul(nil, q)) }

// MulContext returns p·q.
func (p Poly) MulContext(ctx context.Context, q Poly) (Poly, error) {
	return bounded(ctx, "multiplying terms", func(b *budget) (Poly, error) { return p.mul(b, q) })
}

func (p Poly) mul(b *budget, q Poly) (Poly, error) {
	if p.Len() > q.Len() {
		p, q = q, p
	}
	// Multiplying by one term keeps the terms distinct, so no hash table is needed. It may
	// change their order.
	if p.Len() == 1 {
		product, by := q.scale(p.terms[0].coefficient), p.terms[0].Monomial
		if by.Len() > 0 {
			for i, t := range product.terms {
				product.terms[i].Monomial = t.Mul(by)
			}
			slices.SortFunc(product.terms, compareTerms)
		}
		return product, b.spend(q.Len(), q.Len())
	}
	var sum Sum
	for _, t := range p.terms {
		if err := sum.addMultiple(b, t, q); err != nil {
			return Poly{}, err
		}
	}
	return sum.Poly(), nil
}

// Inverse returns 1/p, where p is a number times powers of ω₂ and γ₂.
func (p Poly) Inverse() (Poly, error) {
	if p.IsZero() {
		return Poly{}, errors.New("division by zero")
	}
	if p.Len() != 1 || slices.ContainsFunc(p.Symbols(), func(s Symbol) bool { return !s.Invertible() }) {
		text, _ := p.Preview()
		return Poly{}, fmt.Errorf("cannot divide by %s: only ω₂, γ₂ and numbers have an inverse", text)
	}
	return p.terms[0].inverse().Poly(), nil
}

// inverse returns 1/t, whatever its symbols.
func (t Term) inverse() Term {
	var m Monomial
	for _, f := range t.Factors() {
		m = m.Times(f.Symbol, -f.Power)
	}
	return Term{m, adopt(new(big.Rat).Inv(t.coefficient.view()))}
}
