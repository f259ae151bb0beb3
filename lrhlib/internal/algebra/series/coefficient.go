package series

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
)

// Term is a number times a product of symbols.
type Term struct {
	Monomial poly.Monomial
	Factor   num.Num
}

// Coefficient is a sum of terms with distinct monomials, none exactly zero. Most are
// plain numbers. It is never changed once built.
//
// It shares its monomials and their order with [poly.Poly], but not its arithmetic.
// Its factors may be inexact, and its sums are reduced to lowest terms only at the
// end. In BenchmarkProduct that makes it over 20 times faster on the long fractions
// of a series, and 2.5 times slower on the small integers of vertex weights.
type Coefficient []Term

// Number returns x as a coefficient.
func Number(x num.Num) Coefficient {
	if x.IsZero() {
		return nil
	}
	return Coefficient{{Factor: x}}
}

// FromPoly returns p as a coefficient.
func FromPoly(p poly.Poly) Coefficient {
	var c Coefficient
	for t := range p.All() {
		c = append(c, Term{t.Monomial, num.FromRat(t.Coefficient())})
	}
	return c
}

// Number returns the value of c, and whether c is free of symbols.
func (c Coefficient) Number() (num.Num, bool) {
	switch {
	case len(c) == 0:
		return num.Num{}, true
	case len(c) == 1 && c[0].Monomial.Len() == 0:
		return c[0].Factor, true
	}
	return num.Num{}, false
}

// Poly returns c as a polynomial, and whether that is exact.
func (c Coefficient) Poly() (poly.Poly, bool) {
	var sum poly.Sum
	for _, t := range c {
		if !t.Factor.IsExact() {
			return poly.Poly{}, false
		}
		sum.AddTerm(t.Factor.Rat(), t.Monomial)
	}
	return sum.Poly(), true
}

// Sorted returns the terms in the order in which a [poly.Poly] writes them.
func (c Coefficient) Sorted() Coefficient {
	return poly.InReadingOrder(c, func(t Term) poly.Monomial { return t.Monomial })
}

// apply maps the factors.
func (c Coefficient) apply(f func(num.Num) num.Num) Coefficient {
	mapped := make(Coefficient, 0, len(c))
	for _, t := range c {
		if x := f(t.Factor); !x.IsZero() {
			mapped = append(mapped, Term{t.Monomial, x})
		}
	}
	return mapped
}

// Times returns x·c.
func (c Coefficient) Times(x num.Num) Coefficient { return c.apply(x.Mul) }

// vanishes reports whether c is zero within its errors.
func (c Coefficient) vanishes() bool {
	return !slices.ContainsFunc(c, func(t Term) bool { return t.Factor.Sign() != 0 })
}

func (c Coefficient) inverse() (Coefficient, error) {
	if c.vanishes() {
		return nil, errors.New("it is zero")
	}
	if len(c) > 1 {
		return nil, errors.New("it is a sum of terms with symbols")
	}
	var m poly.Monomial
	for _, f := range c[0].Monomial.Factors() {
		if !f.Symbol.Invertible() {
			return nil, fmt.Errorf("%v may not have a negative power", f.Symbol)
		}
		m = m.Times(f.Symbol, -f.Power)
	}
	x, err := c[0].Factor.Inv()
	if err == nil && c.HasPoles() {
		return newSum(context.Background()).partialFractions(Coefficient{{m, x}}), nil
	}
	return Coefficient{{m, x}}, err
}

var one = Number(num.Int(1))

// sum adds up products of coefficients. After an interruption or an overflow it
// ignores what it is given, so that callers look at err once, at the end.
type sum struct {
	ctx       context.Context
	err       error
	index     map[poly.Monomial]int
	monomials []poly.Monomial
	factors   []*num.Sum
	expanded  map[poly.Monomial]Coefficient // partial fractions
}

func newSum(ctx context.Context) *sum { return &sum{ctx: ctx, index: map[poly.Monomial]int{}} }

func (s *sum) add(a, b Coefficient) {
	if len(b) == 0 {
		return
	}
	for _, x := range a {
		if s.err == nil {
			s.err = s.ctx.Err()
		}
		if s.err == nil && len(s.monomials) > poly.MaxTerms {
			s.err = poly.ErrTooLarge
		}
		if s.err != nil {
			return
		}
		for _, y := range b {
			m := x.Monomial.Mul(y.Monomial)
			at, seen := s.index[m]
			if !seen {
				at = len(s.monomials)
				s.index[m] = at
				s.monomials, s.factors = append(s.monomials, m), append(s.factors, new(num.Sum))
			}
			s.factors[at].AddMul(x.Factor, y.Factor)
		}
	}
}

// maxBits bounds an exact factor, so that one product cannot outlast an interrupt.
const maxBits = 1 << 18

// take returns the sum and starts a new one.
func (s *sum) take() Coefficient {
	var c Coefficient
	for i, m := range s.monomials {
		x := s.factors[i].Value()
		if x.Size() > maxBits && s.err == nil {
			s.err = fault.Limitf("a coefficient would have more than %d bits, which is the limit", maxBits)
		}
		if !x.IsZero() {
			c = append(c, Term{m, x})
		}
		delete(s.index, m)
	}
	s.monomials, s.factors = s.monomials[:0], s.factors[:0]
	if s.err == nil && slices.ContainsFunc(c, Term.improper) {
		return s.partialFractions(c)
	}
	return c
}

func (s *sum) product(a, b Coefficient) Coefficient {
	s.add(a, b)
	return s.take()
}
