package lrh

import (
	"context"
	"math"
	"reflect"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/fault"
)

// Series is a power series known through some order, such as
// 1 + 6 v + 30 v² + O(v³). It knows its variable, and a result has only the
// orders that its operands decide. The coefficients are numbers, exact or not,
// or polynomials in symbols such as the ω_n and the dimension D. Quotients and
// roots may start with a negative or fractional power.
//
// The zero value has no coefficients and order −1.
type Series struct {
	s series.Series
}

// NewSeries returns the series in the variable with the coefficients of orders
// 0, 1, …. Each is a [Poly] or anything that [Num] accepts, and they may come
// as one slice. All higher orders are unknown; see [Polynomial].
func NewSeries(variable string, coefficients ...any) Series {
	return Series{must(series.New(variable, toCoefficients(coefficients)))}
}

// Polynomial is [NewSeries] without a remainder: all higher orders are zero, so it
// costs a series no order in a sum, product or composition. For a function of it
// that is no polynomial, such as Exp, choose an order with [Series.Truncate].
func Polynomial(variable string, coefficients ...any) Series {
	return Series{must(series.Polynomial(variable, toCoefficients(coefficients)))}
}

func toCoefficients(coefficients []any) []series.Coefficient {
	list := reflect.ValueOf(coefficients)
	if len(coefficients) == 1 && isList(coefficients[0]) {
		list = reflect.ValueOf(coefficients[0])
	}
	converted := make([]series.Coefficient, list.Len())
	for n := range converted {
		c, err := toCoefficient(list.Index(n).Interface())
		if err != nil {
			failf("coefficient %d: %w", n, err)
		}
		converted[n] = c
	}
	return converted
}

func toCoefficient(x any) (series.Coefficient, error) {
	if p, ok := x.(Poly); ok {
		return series.FromPoly(p.p), nil
	}
	value, err := toNum(x)
	return series.Number(value), err
}

// Variable returns the name of the variable, such as "K" or "v".
func (s Series) Variable() string { return s.s.Variable }

// Order returns the highest order that is known, or the degree of a polynomial.
// A fractional power is rounded down.
func (s Series) Order() int { return s.s.First() + s.s.Order() }

func (s Series) checkOrder(n int) {
	if s.s.Order() < 0 {
		check(series.ErrEmpty)
	}
	if n < s.s.First() || n > s.Order() && !s.s.Complete {
		failf("the series has orders %d to %d, not %d", s.s.First(), s.Order(), n)
	}
}

func (s Series) coefficient(n int) series.Coefficient {
	if !s.s.Power.Rat().IsInt() {
		failf("the series has fractional powers, from %v on: take that one out with Factor", s.s.Power)
	}
	if s.checkOrder(n); n > s.Order() {
		return nil
	}
	return s.s.Coefficients[n-s.s.First()]
}

// Coefficient returns the number at order n. For one with symbols, see [Series.Poly].
func (s Series) Coefficient(n int) Number {
	x, ok := s.coefficient(n).Number()
	if !ok {
		failf("order %d holds symbols: use Poly(%d), or substitute numbers for them", n, n)
	}
	return Number{x}
}

// Coefficients returns the numbers at orders 0 to [Series.Order]. If s starts
// with a negative or fractional power, see [Series.Factor].
func (s Series) Coefficients() []Number { return numbers(must(s.s.Numbers())) }

// Poly returns the coefficient of order n, which must be exact, as a polynomial.
func (s Series) Poly(n int) Poly {
	if s.coefficient(n).HasPoles() {
		failf("order %d has poles in N, so it is not a Poly: substitute a number for N, or export the whole series", n)
	}
	p, exact := s.coefficient(n).Poly()
	if !exact {
		failf("order %d is not exact, so it is not a Poly", n)
	}
	return Poly{p}
}

// Symbols returns the names of the symbols in the coefficients, such as "omega4" and "D".
func (s Series) Symbols() []string {
	var names []string
	for _, symbol := range s.s.Symbols() {
		names = append(names, symbol.Name())
	}
	return names
}

// IsExact reports whether all numbers in s are exact rationals.
func (s Series) IsExact() bool { return s.s.Digits() == math.MaxInt }

// Equal reports whether s and t have the same variable and order, and the same
// coefficients, within their errors if they have any. Symbols count as independent.
func (s Series) Equal(t Series) bool { return s.s.Equal(t.s) }

// Truncate returns s through the given order. A polynomial becomes a series of that order.
func (s Series) Truncate(order int) Series {
	if s.checkOrder(order); order > series.MaxOrder {
		check(fault.Limitf("order %d is past the limit of %d", order, series.MaxOrder))
	}
	return Series{s.s.Truncate(order - s.s.First())}
}

// At returns the sum of the known terms at x. Its digits are those of that sum,
// and say nothing of the missing orders; for those see [Analysis.Resum]. If x is an
// [Estimate], the result keeps its uncertainty; see [Number.Estimate].
func (s Series) At(x any) Number { return valueAt(x, s.s.At) }

// Approx returns s in floating point, printing at most the given digits.
func (s Series) Approx(digits int) Series {
	check(checkDigits(digits))
	return Series{s.s.Apply(func(x num.Num) num.Num { return Number{x}.Approx(digits).value })}
}

// Substitute puts a number or a [Poly] for a symbol, as in Substitute("D", 3).
func (s Series) Substitute(symbol string, value any) Series {
	return must(s.SubstituteContext(DefaultContext(), symbol, value))
}

// SubstituteContext is [Series.Substitute] under a context.
func (s Series) SubstituteContext(ctx context.Context, symbol string, value any) (_ Series, err error) {
	defer catch(&err)
	images := map[poly.Symbol]series.Coefficient{must(namedSymbol(symbol)): must(toCoefficient(value))}
	return Series{must(s.s.Substitute(ctx, images))}, nil
}
