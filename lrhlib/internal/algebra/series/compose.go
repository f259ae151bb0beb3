package series

import (
	"context"
	"errors"
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
)

// Compose returns s(inner), a series in the variable of inner.
func (s Series) Compose(ctx context.Context, inner Series) (Series, error) {
	if s.Order() < 0 || inner.Order() < 0 {
		return Series{}, ErrEmpty
	}
	inner.Even = inner.Even || s.Even
	if !s.Power.IsZero() {
		leading, rest := s.Factor()
		outer, err := rest.Compose(ctx, inner)
		if err != nil {
			return Series{}, err
		}
		if _, terms := inner.Factor(); inner.Complete && !outer.Complete && terms.Order() > 0 {
			inner = inner.Truncate(inner.Order() + outer.Order())
		}
		factor, err := inner.Pow(ctx, leading)
		if err != nil {
			return Series{}, err
		}
		return factor.product(ctx, outer)
	}
	if s.Complete {
		return s.horner(ctx, inner)
	}
	if err := inner.checkPower(); err != nil {
		return Series{}, fmt.Errorf("the inner series must have whole powers: %w", err)
	}
	start := inner.valuation()
	if start == 0 {
		return Series{}, errors.New("the inner series must have no constant term, or every order would depend on the unknown ones")
	}
	order := min((s.Order()+1)*start-1, MaxOrder)
	if !inner.Complete {
		order = min(order, inner.Order())
	}
	inner = inner.Truncate(order)
	totals := make([]*sum, inner.Order()+1)
	for n := range totals {
		totals[n] = newSum(ctx)
	}
	power := inner.Constant(one)
	for _, c := range s.Coefficients[:inner.Order()/start+1] {
		for n, total := range totals {
			total.add(c, power.Coefficients[n])
		}
		var err error
		if power, err = power.Mul(ctx, inner); err != nil {
			return Series{}, err
		}
	}
	result := inner.blank(inner.Order())
	for n, total := range totals {
		if result.Coefficients[n] = total.take(); total.err != nil {
			return Series{}, total.err
		}
	}
	return result, nil
}

// horner returns the polynomial s at any series.
func (s Series) horner(ctx context.Context, x Series) (result Series, err error) {
	result = x.Scalar(s.Coefficients[s.Order()])
	result.Even = x.Even
	for n := s.Order() - 1; n >= 0 && err == nil; n-- {
		if result, err = result.Mul(ctx, x); err == nil {
			result, err = result.Add(ctx, x.Scalar(s.Coefficients[n]))
		}
	}
	return result, err
}

// Rescale returns s(factor·variable).
func (s Series) Rescale(ctx context.Context, factor Coefficient, variable string) (Series, error) {
	inner, err := Polynomial(variable, []Coefficient{nil, factor})
	switch {
	case s.Order() < 0:
		return Series{}, ErrEmpty
	case err != nil:
		return Series{}, err
	case factor.vanishes():
		return Series{}, errors.New("cannot rescale a variable by zero")
	}
	leading, err := inner.Pow(ctx, s.Power)
	if err != nil {
		return Series{}, fmt.Errorf("cannot rescale %s: %w", powerPiece(s.Variable, s.Power).Text, err)
	}
	result, total, scale := s.with(make([]Coefficient, len(s.Coefficients))), newSum(ctx), leading.Coefficients[0]
	result.Variable = variable
	for n, c := range s.Coefficients {
		result.Coefficients[n], scale = total.product(c, scale), total.product(scale, factor)
	}
	return result, total.err
}

// Revert returns the inverse function as a series in the given variable, by
// Lagrange's formula: n·r_n is order n−1 of (x/s)ⁿ.
func (s Series) Revert(ctx context.Context, variable string) (Series, error) {
	if err := s.checkOrdinary("the inverse function"); err != nil {
		return Series{}, err
	}
	if s.Order() < 1 || s.valuation() != 1 {
		return Series{}, errors.New("to be reverted, a series must have a linear term and no constant term")
	}
	result, err := New(variable, make([]Coefficient, s.Order()+1))
	if err != nil {
		return Series{}, err
	}
	result.Even = s.Even
	ratio, err := s.with(s.Coefficients[1:]).wholePower(ctx, -1)
	power := ratio
	for n := 1; n <= s.Order() && err == nil; n++ {
		result.Coefficients[n] = power.Coefficients[n-1].Times(num.Frac(1, int64(n)))
		power, err = power.Mul(ctx, ratio)
	}
	return result, err
}

// In changes between the variables K and v = tanh K.
func (s Series) In(ctx context.Context, variable string) (Series, error) {
	order := s.Order()
	if !s.Power.IsZero() {
		order++ // the leading power uses up the linear term
	}
	switch {
	case s.Order() < 0:
		return Series{}, ErrEmpty
	case s.Variable == variable:
		return s, nil
	case s.Complete:
		return Series{}, errEndless("a change between K and v")
	case s.Variable == "K" && variable == "v":
		return s.Compose(ctx, atanh(order))
	case s.Variable == "v" && variable == "K":
		inner, err := tanh(ctx, order)
		if err != nil {
			return Series{}, err
		}
		return s.Compose(ctx, inner)
	}
	return Series{}, fmt.Errorf("cannot change the variable from %s to %q: only K and v = tanh K are related", s.Variable, variable)
}

// atanh returns K as a series in v.
func atanh(order int) Series {
	s := Series{Variable: "v"}.blank(order)
	for n := 1; n <= order; n += 2 {
		s.Coefficients[n] = Number(num.Frac(1, int64(n)))
	}
	return s
}

// tanh returns v as a series in K, from v′ = 1 − v².
func tanh(ctx context.Context, order int) (Series, error) {
	s, total := Series{Variable: "K"}.blank(order+1), newSum(ctx)
	s.Coefficients[1] = one
	for n := 3; n <= order; n += 2 {
		for k := 1; k < n; k += 2 {
			total.add(s.Coefficients[k], s.Coefficients[n-1-k])
		}
		s.Coefficients[n] = total.take().Times(num.Frac(-1, int64(n)))
	}
	return s.Truncate(order), total.err
}
