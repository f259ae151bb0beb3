package series

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
)

func checkPair(s, t Series) error {
	if s.Order() < 0 || t.Order() < 0 {
		return ErrEmpty
	}
	if s.Variable != t.Variable {
		return fmt.Errorf("cannot combine a series in %s with one in %s", s.Variable, t.Variable)
	}
	return nil
}

// common returns a blank series with the coefficients that both s and t decide.
// If both are complete, so is the result, which then has the given degree.
func common(s, t Series, degree int) Series {
	switch {
	case !s.Complete && !t.Complete:
		degree = min(s.Order(), t.Order())
	case !s.Complete:
		degree = s.Order()
	case !t.Complete:
		degree = t.Order()
	}
	result := s.blank(degree)
	result.Complete, result.Even = s.Complete && t.Complete, s.Even || t.Even
	return result
}

// at is Coefficients[n], which past the end of a polynomial is zero.
func (s Series) at(n int) Coefficient {
	if n > s.Order() {
		return nil
	}
	return s.Coefficients[n]
}

// Add returns s + t.
func (s Series) Add(ctx context.Context, t Series) (Series, error) {
	if err := checkPair(s, t); err != nil {
		return Series{}, err
	}
	if s.Power.Cmp(t.Power) > 0 {
		s, t = t, s
	}
	gap := t.Power.Sub(s.Power)
	if !isWhole(gap) {
		return Series{}, fmt.Errorf("cannot add series whose powers of %s differ by the fraction %v", s.Variable, gap)
	}
	t = t.with(slices.Concat(make([]Coefficient, floor(gap)), t.Coefficients))
	result, total := common(s, t, max(s.Order(), t.Order())), newSum(ctx)
	for n := range result.Coefficients {
		total.add(s.at(n), one)
		total.add(t.at(n), one)
		result.Coefficients[n] = total.take()
	}
	result.Power = s.Power
	return result.normal(total.err)
}

// Mul returns s·t.
func (s Series) Mul(ctx context.Context, t Series) (Series, error) {
	if err := checkPair(s, t); err != nil {
		return Series{}, err
	}
	if s.ordinary() && t.ordinary() {
		return s.convolve(ctx, t)
	}
	return s.product(ctx, t)
}

// product returns s·t with as many terms after the first as both have.
func (s Series) product(ctx context.Context, t Series) (Series, error) {
	p, s := s.Factor()
	q, t := t.Factor()
	result, err := s.convolve(ctx, t)
	result.Power = p.Add(q)
	return result.normal(err)
}

// convolve multiplies two series without leading powers.
func (s Series) convolve(ctx context.Context, t Series) (Series, error) {
	result, total := common(s, t, s.Order()+t.Order()), newSum(ctx)
	for n := range result.Coefficients {
		for k := max(0, n-t.Order()); k <= min(n, s.Order()); k++ {
			total.add(s.Coefficients[k], t.Coefficients[n-k])
		}
		result.Coefficients[n] = total.take()
	}
	return result, total.err
}

// Div returns s/t.
func (s Series) Div(ctx context.Context, t Series) (Series, error) {
	if err := checkPair(s, t); err != nil {
		return Series{}, err
	}
	q, divisor := t.Factor()
	if len(divisor.Coefficients[0]) == 0 {
		if t.Complete {
			return Series{}, num.ErrDivisionByZero
		}
		return Series{}, fmt.Errorf("cannot divide by a series that is zero through order %v", q)
	}
	inverse, err := divisor.Coefficients[0].inverse()
	if err != nil {
		return Series{}, fmt.Errorf("cannot divide by the leading coefficient: %w", err)
	}
	p, dividend := s.Factor()
	if s.ordinary() && t.ordinary() && p.Cmp(q) >= 0 {
		// The powers that cancel cost as many orders.
		p, dividend = q, s.with(s.Coefficients[floor(q):])
	}
	result, total := common(dividend, divisor, dividend.Order()), newSum(ctx)
	if result.Complete && divisor.Order() > 0 {
		return Series{}, errEndless("a quotient")
	}
	minus := divisor.Apply(num.Num.Neg).Coefficients
	for n := range result.Coefficients {
		total.add(dividend.at(n), one)
		for k := 1; k <= min(n, divisor.Order()); k++ {
			total.add(minus[k], result.Coefficients[n-k])
		}
		result.Coefficients[n] = total.product(total.take(), inverse)
	}
	result.Power = p.Sub(q)
	return result.normal(total.err)
}

// Derivative returns the derivative, which has one order less.
func (s Series) Derivative() (Series, error) {
	if s.Order() < 0 || s.ordinary() && s.Order() == 0 {
		return Series{}, errors.New("the derivative needs a series of order 1 or more")
	}
	result := s.with(make([]Coefficient, len(s.Coefficients)))
	for n, c := range s.Coefficients {
		result.Coefficients[n] = c.Times(s.PowerAt(n))
	}
	return result.Shift(-1)
}

// Integral returns the integral without a constant term, which has one order more.
func (s Series) Integral() (Series, error) {
	result := s.with(make([]Coefficient, len(s.Coefficients)))
	for n, c := range s.Coefficients {
		inverse, err := s.PowerAt(n + 1).Inv()
		if err != nil && len(c) > 0 {
			return Series{}, fmt.Errorf("the integral of the term in 1/%s is a logarithm, not a power", s.Variable)
		}
		result.Coefficients[n] = c.Times(inverse)
	}
	return result.Shift(1)
}
