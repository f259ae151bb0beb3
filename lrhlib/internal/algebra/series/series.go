// Package series holds power series in one variable, x^p·Σ c_n·xⁿ. The
// coefficients are exact rationals, balls, or polynomials in symbols such as ω_n.
// The power p is 0 for an ordinary series, and otherwise negative or fractional.
//
// The remainder is unknown unless the series is complete, that is, a polynomial.
// A result has no order that its operands leave undecided. Products and quotients
// of ordinary series stop at the lower of the two orders; all others keep as many
// terms after the first as their operands have. Functions follow from their
// differential equations in O(n²) products (Knuth, TAOCP 2, section 4.7).
package series

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/univariate"
	"lrh/lrhlib/internal/fault"
)

// MaxOrder is the highest order of a series.
const MaxOrder = 2000

// ErrEmpty reports the use of the zero value.
var ErrEmpty = errors.New("the series has no coefficients")

// Series is Variable^Power·Σ Coefficients[n]·Variableⁿ. It is never changed once built.
type Series struct {
	Variable     string
	Coefficients []Coefficient
	Power        num.Num // exact, and never a positive integer; see normal
	Complete     bool    // there is no remainder
	// Even says that symbolic cumulants were taken to be those of an even measure.
	// The symbols cannot tell: χ₃ is then 0, and ω₂² may hold for any measure.
	Even bool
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
		return Series{}, fault.Limitf("a series of order %d is past the limit of %d", len(coefficients)-1, MaxOrder)
	}
	return Series{Variable: variable, Coefficients: coefficients}, nil
}

// FromNumbers is [New] for coefficients without symbols.
func FromNumbers(variable string, values []num.Num) (Series, error) {
	coefficients := make([]Coefficient, len(values))
	for n, x := range values {
		coefficients[n] = Number(x)
	}
	return New(variable, coefficients)
}

// Order returns the index of the last coefficient, which for an ordinary series
// is the highest known order; −1 for the zero value.
func (s Series) Order() int { return len(s.Coefficients) - 1 }

// blank returns a series in the same variable for its caller to fill.
func (s Series) blank(order int) Series {
	return Series{Variable: s.Variable, Coefficients: make([]Coefficient, order+1), Even: s.Even}
}

// with returns s with other coefficients.
func (s Series) with(coefficients []Coefficient) Series {
	s.Coefficients = coefficients
	return s
}

// Constant returns c as an ordinary series with as many coefficients as s.
func (s Series) Constant(c Coefficient) Series {
	constant := s.blank(s.Order())
	constant.Coefficients[0] = c
	return constant
}

// Scalar returns c as a polynomial in the variable of s.
func (s Series) Scalar(c Coefficient) Series {
	return Series{Variable: s.Variable, Coefficients: []Coefficient{c}, Complete: true}
}

// Truncate keeps the coefficients up to the given index, which s must have unless it is complete.
func (s Series) Truncate(order int) Series {
	s.Complete = false
	if order > s.Order() {
		return s.with(slices.Concat(s.Coefficients, make([]Coefficient, order-s.Order())))
	}
	return s.with(s.Coefficients[:order+1])
}

// valuation counts the leading coefficients that are exactly zero.
func (s Series) valuation() int {
	if n := slices.IndexFunc(s.Coefficients, func(c Coefficient) bool { return len(c) > 0 }); n >= 0 {
		return n
	}
	return len(s.Coefficients)
}

// Apply maps the numbers in s.
func (s Series) Apply(f func(num.Num) num.Num) Series {
	mapped := s.with(make([]Coefficient, len(s.Coefficients)))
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
				if f.Symbol.Kind() == poly.KindN {
					f.Symbol = poly.N
				}
				if at, found := slices.BinarySearch(symbols, f.Symbol); !found {
					symbols = slices.Insert(symbols, at, f.Symbol)
				}
			}
		}
	}
	return symbols
}

// Numbers returns the coefficients of the powers 0, 1, …, which must be free of symbols.
func (s Series) Numbers() ([]num.Num, error) {
	if err := s.checkPower(); err != nil {
		return nil, err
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
	power, rest := s.Factor()
	values, err := rest.Numbers()
	if err == nil && x.Size()*(float64(rest.Order())+math.Abs(power.Float64())) > 4*maxBits {
		err = fault.Limitf("the value would have more than %d bits, which is the limit", 4*maxBits)
	}
	if err != nil {
		return num.Num{}, err
	}
	factor, err := numberPower(x, power)
	if err != nil {
		return num.Num{}, fmt.Errorf("the series starts with %s, which has no value at %v: %w", powerPiece(s.Variable, power).Text, x, err)
	}
	return univariate.Polynomial(values).At(x).Mul(factor), nil
}

// Equal reports whether s and t have the same variable and order, and the same
// coefficients within their errors.
func (s Series) Equal(t Series) bool {
	if s.Variable != t.Variable || s.Order() != t.Order() || s.Power.Cmp(t.Power) != 0 || s.Complete != t.Complete {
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
	result := s.with(make([]Coefficient, len(s.Coefficients)))
	for n, c := range s.Coefficients {
		for _, t := range c {
			product := Number(t.Factor)
			var kept poly.Monomial
			for _, f := range t.Monomial.Factors() {
				image, replaced := images[f.Symbol]
				if n, given := images[poly.N]; given && !replaced && f.Symbol.Kind() == poly.KindN {
					var err error
					if image, err = scratch.shiftedImage(f.Symbol, n); err != nil {
						return Series{}, err
					}
					replaced = true
				}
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
	return result.normal(cmp.Or(scratch.err, total.err))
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
