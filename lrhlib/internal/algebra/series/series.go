// Package series holds truncated power series in one variable. Their
// coefficients are exact rationals, balls, or polynomials in ω_n and D.
// A result has the highest order that its operands decide, and no more.
package series

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
)

// MaxOrder is the highest order of a series.
const MaxOrder = 2000

// ErrEmpty reports the use of the zero value.
var ErrEmpty = errors.New("the series has no coefficients")

// Series is Σ Coefficients[n]·Variableⁿ with an unknown remainder. It is never
// changed once built.
type Series struct {
	Variable     string
	Coefficients []Coefficient
}

// New returns the series with the coefficients of orders 0, 1, ….
func New(variable string, coefficients []Coefficient) (Series, error) {
	if err := checkVariable(variable); err != nil {
		return Series{}, err
	}
	if len(coefficients) == 0 {
		return Series{}, ErrEmpty
	}
	if len(coefficients) > MaxOrder+1 {
		return Series{}, fmt.Errorf("a series of order %d is past the limit of %d", len(coefficients)-1, MaxOrder)
	}
	return Series{variable, coefficients}, nil
}

// FromNumbers is [New] for coefficients without symbols.
func FromNumbers(variable string, values []num.Num) (Series, error) {
	coefficients := make([]Coefficient, len(values))
	for n, x := range values {
		coefficients[n] = Number(x)
	}
	return New(variable, coefficients)
}

// Order returns the highest known order; −1 for the zero value.
func (s Series) Order() int { return len(s.Coefficients) - 1 }

// blank returns a series in the same variable for its caller to fill.
func (s Series) blank(order int) Series {
	return Series{s.Variable, make([]Coefficient, order+1)}
}

// Constant returns c as a series with the variable and order of s.
func (s Series) Constant(c Coefficient) Series {
	constant := s.blank(s.Order())
	if s.Order() >= 0 {
		constant.Coefficients[0] = c
	}
	return constant
}

// Truncate drops the orders above the given one, which s must have.
func (s Series) Truncate(order int) Series { return Series{s.Variable, s.Coefficients[:order+1]} }

// valuation counts the leading coefficients that are exactly zero.
func (s Series) valuation() int {
	if n := slices.IndexFunc(s.Coefficients, func(c Coefficient) bool { return len(c) > 0 }); n >= 0 {
		return n
	}
	return len(s.Coefficients)
}

// Apply maps the numbers in s.
func (s Series) Apply(f func(num.Num) num.Num) Series {
	mapped := s.blank(s.Order())
	for n, c := range s.Coefficients {
		mapped.Coefficients[n] = c.apply(f)
	}
	return mapped
}

// Digits returns the fewest certain digits of any number in s, which is
// math.MaxInt if s is exact.
func (s Series) Digits() int {
	digits := math.MaxInt
	for _, c := range s.Coefficients {
		for _, t := range c {
			digits = min(digits, t.Factor.Digits())
		}
	}
	return digits
}

// Symbols returns the symbols in the coefficients, in ascending order.
func (s Series) Symbols() []poly.Symbol {
	var symbols []poly.Symbol
	for _, c := range s.Coefficients {
		for _, t := range c {
			for _, f := range t.Monomial.Factors() {
				if at, found := slices.BinarySearch(symbols, f.Symbol); !found {
					symbols = slices.Insert(symbols, at, f.Symbol)
				}
			}
		}
	}
	return symbols
}

// Numbers returns the coefficients, which must be free of symbols.
func (s Series) Numbers() ([]num.Num, error) {
	if s.Order() < 0 {
		return nil, ErrEmpty
	}
	values := make([]num.Num, len(s.Coefficients))
	for n, c := range s.Coefficients {
		x, ok := c.Number()
		if !ok {
			return nil, fmt.Errorf("the series holds the symbols %v: substitute numbers for them first", s.Symbols())
		}
		values[n] = x
	}
	return values, nil
}

// At returns the sum of the known terms at x.
func (s Series) At(x num.Num) (num.Num, error) {
	values, err := s.Numbers()
	if err == nil && x.Size()*float64(s.Order()) > 4*maxBits {
		err = fmt.Errorf("the value would have more than %d bits, which is the limit", 4*maxBits)
	}
	if err != nil {
		return num.Num{}, err
	}
	var total num.Num
	for _, c := range slices.Backward(values) {
		total = total.Mul(x).Add(c)
	}
	return total, nil
}

// Equal reports whether s and t have the same variable and order, and the same
// coefficients within their errors.
func (s Series) Equal(t Series) bool {
	if s.Variable != t.Variable || s.Order() != t.Order() {
		return false
	}
	total := newSum(context.Background())
	for n, c := range s.Coefficients {
		total.add(c, one)
		total.add(t.Coefficients[n], Number(num.Int(-1)))
		if !total.take().vanishes() {
			return false
		}
	}
	return total.err == nil
}

// Substitute replaces, all at once, the symbols that have an image.
func (s Series) Substitute(ctx context.Context, images map[poly.Symbol]Coefficient) (Series, error) {
	scratch, total := newSum(ctx), newSum(ctx)
	powers := map[poly.Factor]Coefficient{}
	result := s.blank(s.Order())
	for n, c := range s.Coefficients {
		for _, t := range c {
			product := Number(t.Factor)
			var kept poly.Monomial
			for _, f := range t.Monomial.Factors() {
				image, replaced := images[f.Symbol]
				if !replaced {
					kept = kept.Times(f.Symbol, f.Power)
					continue
				}
				power, known := powers[f]
				if !known {
					var err error
					if power, err = scratch.power(image, f.Power); err != nil {
						return Series{}, fmt.Errorf("cannot divide by the value of %v: %w", f.Symbol, err)
					}
					powers[f] = power
				}
				product = scratch.product(product, power)
			}
			total.add(product, Coefficient{{kept, num.Int(1)}})
		}
		result.Coefficients[n] = total.take()
	}
	if scratch.err != nil {
		return Series{}, scratch.err
	}
	return result, total.err
}

// power returns cⁿ, or says why c has no inverse.
func (s *sum) power(c Coefficient, n int) (Coefficient, error) {
	if n < 0 {
		inverse, err := c.inverse()
		if err != nil {
			return nil, err
		}
		c, n = inverse, -n
	}
	result := one
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			result = s.product(result, c)
		}
		if n > 1 {
			c = s.product(c, c)
		}
	}
	return result, nil
}
