package series

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
)

// common returns a blank series of the order that both s and t have.
func common(s, t Series) (Series, error) {
	if s.Order() < 0 || t.Order() < 0 {
		return Series{}, ErrEmpty
	}
	if s.Variable != t.Variable {
		return Series{}, fmt.Errorf("cannot combine a series in %s with one in %s", s.Variable, t.Variable)
	}
	return s.blank(min(s.Order(), t.Order())), nil
}

// Add returns s + t.
func (s Series) Add(ctx context.Context, t Series) (Series, error) {
	result, err := common(s, t)
	if err != nil {
		return Series{}, err
	}
	total := newSum(ctx)
	for n := range result.Coefficients {
		total.add(s.Coefficients[n], one)
		total.add(t.Coefficients[n], one)
		result.Coefficients[n] = total.take()
	}
	return result, total.err
}

// Mul returns s·t.
func (s Series) Mul(ctx context.Context, t Series) (Series, error) {
	result, err := common(s, t)
	if err != nil {
		return Series{}, err
	}
	total := newSum(ctx)
	for n := range result.Coefficients {
		for k := 0; k <= n; k++ {
			total.add(s.Coefficients[k], t.Coefficients[n-k])
		}
		result.Coefficients[n] = total.take()
	}
	return result, total.err
}

// Div returns s/t. A power of the variable that t starts with must cancel, and
// costs as many orders.
func (s Series) Div(ctx context.Context, t Series) (Series, error) {
	result, err := common(s, t)
	if err != nil {
		return Series{}, err
	}
	shift := t.valuation()
	if shift > result.Order() {
		return Series{}, fmt.Errorf("cannot divide by a series that is zero through order %d", result.Order())
	}
	if s.valuation() < shift {
		return Series{}, fmt.Errorf("the quotient has a pole: the divisor starts at order %d, the dividend at order %d", shift, s.valuation())
	}
	a, b := s.Coefficients[shift:], t.Coefficients[shift:]
	inverse, err := b[0].inverse()
	if err != nil {
		return Series{}, fmt.Errorf("cannot divide by the leading coefficient: %w", err)
	}
	result = result.Truncate(result.Order() - shift)
	minus := t.Apply(num.Num.Neg).Coefficients[shift:]
	total := newSum(ctx)
	for n := range result.Coefficients {
		total.add(a[n], one)
		for k := 1; k <= n; k++ {
			total.add(minus[k], result.Coefficients[n-k])
		}
		result.Coefficients[n] = total.product(total.take(), inverse)
	}
	return result, total.err
}

// Derivative returns the derivative, which has one order less.
func (s Series) Derivative() (Series, error) {
	if s.Order() < 1 {
		return Series{}, errors.New("the derivative needs a series of order 1 or more")
	}
	result := s.blank(s.Order() - 1)
	for n, c := range s.Coefficients[1:] {
		result.Coefficients[n] = c.Times(num.Int(int64(n + 1)))
	}
	return result, nil
}

// Integral returns the integral from 0, which has one order more.
func (s Series) Integral() (Series, error) {
	result := s.blank(s.Order() + 1)
	for n, c := range s.Coefficients {
		result.Coefficients[n+1] = c.Times(num.Frac(1, int64(n+1)))
	}
	return New(result.Variable, result.Coefficients)
}

// Shift returns s times its variable to the power n.
func (s Series) Shift(n int) (Series, error) {
	switch {
	case s.Order() < 0:
		return Series{}, ErrEmpty
	case n > MaxOrder:
		return Series{}, fmt.Errorf("a shift by %d is past the limit of order %d", n, MaxOrder)
	case n >= 0:
		return New(s.Variable, slices.Concat(make([]Coefficient, n), s.Coefficients))
	case s.valuation()+n < 0:
		return Series{}, fmt.Errorf("a shift by %d leaves a negative power: the series starts at order %d", n, s.valuation())
	}
	return New(s.Variable, s.Coefficients[-n:])
}
