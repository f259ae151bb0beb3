package series

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
)

// A series has two JSON forms that differ only in how they write numbers. Stored
// keeps every bit, for lrh.Save. MarshalJSON writes decimals, for other programs.

// Stored is a series in the files of lrh.Save.
type Stored struct {
	Variable     string            `json:"variable"`
	Coefficients []json.RawMessage `json:"coefficients"` // each a number, or a list of terms
	Power        *num.Stored       `json:"power,omitempty"`
	Complete     bool              `json:"polynomial,omitempty"`
	// Even is left out if it is false and the symbols suggest nothing else. The first
	// release never wrote it, so for its files they have to decide.
	Even *bool `json:"even,omitempty"`
}

type jsonTerm struct {
	Coefficient json.RawMessage `json:"coefficient"`
	Powers      map[string]int  `json:"powers"`
}

// looksEven reports whether s has cumulants, and no symbol that is odd in the spin.
func (s Series) looksEven() bool {
	symbols := s.Symbols()
	return slices.ContainsFunc(symbols, func(x poly.Symbol) bool { return x.Kind() == poly.KindOmega }) &&
		!slices.ContainsFunc(symbols, func(x poly.Symbol) bool { return x.Degree()%2 != 0 })
}

// Version is that of the saved format: 2 unless this is an ordinary series with a remainder.
func (stored Stored) Version() int {
	if stored.Power != nil || stored.Complete {
		return 2
	}
	return 1
}

// Store returns the saved form of s.
func Store(s Series) (Stored, error) {
	if s.Order() < 0 {
		return Stored{}, ErrEmpty
	}
	return s.store(false, func(x num.Num) any { return num.Stored{Num: x} })
}

// store writes a plain number as a list of terms too, if asked to.
func (s Series) store(asTerms bool, number func(num.Num) any) (stored Stored, err error) {
	encode := func(value any) json.RawMessage {
		data, failure := json.Marshal(value)
		err = cmp.Or(err, failure)
		return data
	}
	stored = Stored{Variable: s.Variable, Complete: s.Complete, Coefficients: []json.RawMessage{}}
	if !s.Power.IsZero() {
		stored.Power = &num.Stored{Num: s.Power}
	}
	if s.Even || s.looksEven() {
		stored.Even = &s.Even
	}
	for _, c := range s.Coefficients {
		if x, plain := c.Number(); plain && !asTerms {
			stored.Coefficients = append(stored.Coefficients, encode(number(x)))
			continue
		}
		terms := []jsonTerm{}
		for _, t := range c.Sorted() {
			terms = append(terms, jsonTerm{encode(number(t.Factor)), t.Monomial.Powers()})
		}
		stored.Coefficients = append(stored.Coefficients, encode(terms))
	}
	return stored, err
}

// Load checks the form as a user's input and returns its series.
func (stored Stored) Load() (Series, error) {
	return stored.load(func(data []byte) (num.Num, error) {
		var x num.Stored
		err := x.UnmarshalJSON(data)
		return x.Num, err
	})
}

func (stored Stored) load(number func([]byte) (num.Num, error)) (Series, error) {
	coefficients := make([]Coefficient, len(stored.Coefficients))
	for n, data := range stored.Coefficients {
		var err error
		if coefficients[n], err = loadCoefficient(data, number); err != nil {
			return Series{}, fmt.Errorf("entry %d: %w", n+1, err)
		}
	}
	s, err := New(stored.Variable, coefficients)
	s.Complete, s.Even = stored.Complete, *cmp.Or(stored.Even, new(s.looksEven()))
	if stored.Power != nil {
		if s.Power = stored.Power.Num; !s.Power.IsExact() {
			return Series{}, errors.New("the leading power must be an integer or a fraction")
		}
	}
	return s.normal(err)
}

func loadCoefficient(data []byte, number func([]byte) (num.Num, error)) (Coefficient, error) {
	if data[0] != '[' {
		x, err := number(data)
		return Number(x), err
	}
	var terms []jsonTerm
	if err := json.Unmarshal(data, &terms); err != nil {
		return nil, errors.New("a list must hold terms, each with a coefficient and powers")
	}
	errTerm := errors.New("each term needs a coefficient that is not 0, and powers of its own")
	var c Coefficient
	seen := map[poly.Monomial]bool{}
	for _, t := range terms {
		m, err := poly.FromPowers(t.Powers)
		if err != nil || t.Coefficient == nil || seen[m] {
			return nil, cmp.Or(err, errTerm)
		}
		x, err := number(t.Coefficient)
		if err != nil || x.IsZero() {
			return nil, cmp.Or(err, errTerm)
		}
		c, seen[m] = append(c, Term{m, x}), true
	}
	return c, nil
}

// published is the JSON of lrh series.
type published struct {
	Stored
	// Exact says whether the coefficients are. If they are not, each decimal is
	// right to a unit in its last place, and Intervals repeats the list with the
	// guard digits and error bounds.
	Exact     *bool             `json:"exact"`
	Intervals []json.RawMessage `json:"intervals,omitempty"`
}

// MarshalJSON writes the variable, the coefficients, and how well they are known.
func (s Series) MarshalJSON() ([]byte, error) {
	symbolic, exact := len(s.Symbols()) > 0, s.Digits() == math.MaxInt
	stored, err := s.store(symbolic, func(x num.Num) any { return x.String() })
	var bounded Stored
	if err == nil && !exact {
		bounded, err = s.store(symbolic, func(x num.Num) any { return interval(x) })
	}
	if err != nil {
		return nil, err
	}
	return json.Marshal(published{stored, &exact, bounded.Coefficients})
}

const plusMinus = " +/- "

// interval writes an inexact x as "midpoint +/- radius" in decimals that enclose it.
func interval(x num.Num) string {
	if x.IsExact() {
		return x.String()
	}
	digits := min(x.Digits(), int(float64(x.Prec())*math.Log10(2))) + 5
	mid := x.Exact().Decimal(digits)
	rounded, err := num.Parse(mid)
	if err != nil {
		return x.String() // the reader refuses its exponent too
	}
	// Raising the radius by a thousandth outweighs its rounding to five digits.
	radius := x.Radius().Exact().Add(rounded.Sub(x.Exact()).Abs()).Mul(num.Frac(1001, 1000))
	return mid + plusMinus + radius.Decimal(5)
}

// ErrForeign reports JSON that MarshalJSON did not write.
var ErrForeign = errors.New(`the JSON of a series is an object with "variable", "coefficients" and "exact"`)

// FromJSON reads what MarshalJSON writes.
func FromJSON(data []byte) (Series, error) {
	var file published
	var keys map[string]json.RawMessage
	if json.Unmarshal(data, &keys) != nil || keys["exact"] == nil || keys["coefficients"] == nil || keys["variable"] == nil {
		return Series{}, ErrForeign
	}
	if err := json.Unmarshal(data, &file); err != nil || file.Exact == nil {
		return Series{}, cmp.Or(err, ErrForeign)
	}
	shown := 0 // the most digits that a decimal has
	s, err := file.load(func(data []byte) (num.Num, error) {
		x, err := parseNumber(data, !*file.Exact)
		if !x.IsExact() {
			shown = max(shown, significantDigits(strings.Trim(string(data), `"`)))
		}
		return x, err
	})
	if err != nil || file.Intervals == nil {
		return s, err
	}
	file.Coefficients = file.Intervals
	bounded, err := file.load(func(data []byte) (num.Num, error) { return parseNumber(data, false) })
	if err != nil {
		return Series{}, fmt.Errorf("intervals: %w", err)
	}
	if !bounded.Equal(s) {
		return Series{}, errors.New(`the "coefficients" differ from their "intervals": after editing them, delete the intervals`)
	}
	return bounded.Apply(func(x num.Num) num.Num { return x.Show(shown) }), nil
}

// parseNumber reads a number or an interval. If rounded is set, a decimal is
// known only to a unit in its last place.
func parseNumber(data []byte, rounded bool) (num.Num, error) {
	text, bound, isInterval := strings.Cut(strings.Trim(string(data), `"`), plusMinus)
	x, err := num.Parse(text)
	if !isInterval && (!rounded || !strings.ContainsAny(text, ".eE")) {
		return x, err
	}
	if !isInterval {
		bound = lastPlace(text)
	}
	radius, radiusErr := num.Parse(bound)
	return x.Approx(num.Bits(significantDigits(text) + guardDigits)).Widen(radius), cmp.Or(err, radiusErr)
}

func significantDigits(decimal string) int {
	mantissa, _, _ := strings.Cut(strings.ToLower(decimal), "e")
	return len(strings.TrimLeft(strings.ReplaceAll(mantissa, ".", ""), "+-0"))
}

// lastPlace returns a unit in the last place of a decimal: 0.01e5 for -3.14e5.
func lastPlace(decimal string) string {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(decimal), "e")
	unit := "1"
	if _, fraction, _ := strings.Cut(mantissa, "."); fraction != "" {
		unit = "0." + strings.Repeat("0", len(fraction)-1) + "1"
	}
	return unit + "e" + cmp.Or(exponent, "0")
}
