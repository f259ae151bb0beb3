package lrh

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/series"
)

// Series is a power series known through some order, such as
// 1 + 6 v + 30 v² + O(v³). It knows its variable, and a result has only the
// orders that its operands decide. The coefficients are numbers, exact or not,
// or polynomials in the ω_n and the dimension D.
//
// The zero value has no coefficients and order −1.
type Series struct {
	s series.Series
}

// NewSeries returns the series in the variable with the coefficients of orders
// 0, 1, …. Each is a [Poly] or anything that [Num] accepts, and they may come
// as one slice.
func NewSeries(variable string, coefficients ...any) Series {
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
	return Series{must(series.New(variable, converted))}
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

// Order returns the highest order that is known.
func (s Series) Order() int { return s.s.Order() }

func (s Series) checkOrder(n int) {
	if s.Order() < 0 {
		check(series.ErrEmpty)
	}
	if n < 0 || n > s.Order() {
		failf("the series has orders 0 to %d, not %d", s.Order(), n)
	}
}

// Coefficient returns the number at order n. For one with symbols, see [Series.Poly].
func (s Series) Coefficient(n int) Number {
	s.checkOrder(n)
	x, ok := s.s.Coefficients[n].Number()
	if !ok {
		failf("order %d holds symbols: use Poly(%d), or substitute numbers for them", n, n)
	}
	return Number{x}
}

// Coefficients returns the numbers at orders 0 to [Series.Order].
func (s Series) Coefficients() []Number { return numbers(must(s.s.Numbers())) }

// Poly returns the coefficient of order n, which must be exact, as a polynomial.
func (s Series) Poly(n int) Poly {
	s.checkOrder(n)
	p, exact := s.s.Coefficients[n].Poly()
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

// Truncate returns s through the given order.
func (s Series) Truncate(order int) Series {
	s.checkOrder(order)
	return Series{s.s.Truncate(order)}
}

// At returns the sum of the known terms at x. Its digits are those of that sum,
// and say nothing of the missing orders.
func (s Series) At(x any) Number { return Number{must(s.s.At(Num(x).value))} }

// Approx returns s in floating point, printing at most the given digits.
func (s Series) Approx(digits int) Series {
	check(checkDigits(digits))
	return Series{s.s.Apply(func(x num.Num) num.Num { return Number{x}.Approx(digits).value })}
}

// Substitute puts a number or a [Poly] for a symbol, as in Substitute("D", 3).
func (s Series) Substitute(symbol string, value any) Series {
	images := map[poly.Symbol]series.Coefficient{must(namedSymbol(symbol)): must(toCoefficient(value))}
	return Series{must(s.s.Substitute(DefaultContext(), images))}
}

// String returns s in full.
func (s Series) String() string { return s.s.String() }

// Latex returns s in full as a formula.
func (s Series) Latex() string { return s.s.Latex() }

// Preview returns the first orders as text and as a formula, and says which remain.
func (s Series) Preview() (text, latex string) { return s.s.Preview() }

// MarshalJSON writes {"coefficients": […]}. A number is a string, and a
// coefficient with symbols a list of terms as in [Poly.MarshalJSON]. To keep a
// series with its variable and guard digits, save it.
func (s Series) MarshalJSON() ([]byte, error) {
	type term struct {
		Coefficient string         `json:"coefficient"`
		Powers      map[string]int `json:"powers"`
	}
	symbolic := len(s.s.Symbols()) > 0
	coefficients := make([]any, len(s.s.Coefficients))
	for n, c := range s.s.Coefficients {
		if !symbolic {
			coefficients[n] = fmt.Sprint(c)
			continue
		}
		terms := []term{}
		for _, t := range c.Sorted() {
			powers := map[string]int{}
			for _, f := range t.Monomial.Factors() {
				powers[f.Symbol.Name()] = f.Power
			}
			terms = append(terms, term{t.Factor.String(), powers})
		}
		coefficients[n] = terms
	}
	return json.Marshal(map[string]any{"coefficients": coefficients})
}
