package lrh

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/lattices/analysis"
)

// Estimate is a value with an uncertainty. Unlike the radius of a [Number], the
// uncertainty is a judgement and not a bound: it should hold the true value 19
// times in 20. An estimate can stand for a number in At, in a [Plot], and as a
// known value in an [Analysis].
type Estimate struct {
	Value, Uncertainty float64
}

// Covers reports whether x lies within the uncertainty of the value.
func (e Estimate) Covers(x float64) bool { return math.Abs(x-e.Value) <= e.Uncertainty }

// parts returns the uncertainty rounded up to two digits, and the value to the same place.
func (e Estimate) parts() (value, uncertainty string) {
	if !(e.Uncertainty > 1e-300 && e.Uncertainty < math.Inf(1)) {
		return fmt.Sprint(e.Value), fmt.Sprint(e.Uncertainty)
	}
	exponent := ""
	if power := int(math.Floor(math.Log10(max(math.Abs(e.Value), e.Uncertainty)))); power > 5 || power < -5 && math.Abs(e.Value) > e.Uncertainty {
		e, exponent = Estimate{e.Value / math.Pow10(power), e.Uncertainty / math.Pow10(power)}, "e"+strconv.Itoa(power)
	}
	decimals := max(0, 1-int(math.Floor(math.Log10(e.Uncertainty))))
	unit := math.Pow10(-decimals)
	format := func(x float64) string { return strconv.FormatFloat(x, 'f', decimals, 64) + exponent }
	return format(e.Value), format(math.Ceil(e.Uncertainty/unit-1e-9) * unit)
}

// String returns the estimate as 0.22172 ± 0.00031.
func (e Estimate) String() string {
	value, uncertainty := e.parts()
	return value + " ± " + uncertainty
}

// Latex returns the estimate as a formula.
func (e Estimate) Latex() string {
	value, uncertainty := e.parts()
	if mantissa, power, scaled := strings.Cut(value, "e"); scaled && strings.HasSuffix(uncertainty, "e"+power) {
		return fmt.Sprintf(`(%s \pm %s) \times 10^{%s}`, mantissa, strings.TrimSuffix(uncertainty, "e"+power), power)
	}
	return value + ` \pm ` + uncertainty
}

// MarshalJSON writes {"value": …, "uncertainty": …} with the digits of String.
func (e Estimate) MarshalJSON() ([]byte, error) {
	value, uncertainty := e.parts()
	return fmt.Appendf(nil, `{"value":%q,"uncertainty":%q}`, value, uncertainty), nil
}

// estimated is an Estimate or a result that embeds one.
type estimated interface{ estimate() Estimate }

func (e Estimate) estimate() Estimate { return e }

func (e Estimate) finite() bool {
	return e.Uncertainty >= 0 && !math.IsInf(e.Uncertainty, 0) && !math.IsInf(e.Value, 0) && !math.IsNaN(e.Value)
}

// ball lets toNum take an estimate.
func (e Estimate) ball() (num.Num, error) {
	if !e.finite() {
		return num.Num{}, fmt.Errorf("the estimate %v must be finite, and its uncertainty not negative", e)
	}
	return num.Ball(e.Value, e.Uncertainty), nil
}

// Estimate returns x with its error bound for an uncertainty.
func (x Number) Estimate() Estimate { return Estimate{x.value.Float64(), x.value.Radius().Float64()} }

var writtenEstimate = regexp.MustCompile(`^\s*(?:(.+?)\s*(?:±|\+/?-)\s*(.+)|(-?\d*\.?(\d*))\((\d+)\))\s*$`)

// toEstimate takes an estimate, a number, or text such as "1.2371(4)" and "1.2371 ± 0.0004".
func toEstimate(x any) Estimate {
	if e, ok := x.(estimated); ok {
		must(e.estimate().ball())
		return e.estimate()
	}
	text, _ := x.(string)
	switch parts := writtenEstimate.FindStringSubmatch(text); {
	case parts == nil:
		return toEstimate(Num(x).Estimate())
	case parts[1] != "":
		return toEstimate(Estimate{Num(parts[1]).value.Float64(), Num(parts[2]).value.Float64()})
	case !strings.Contains(parts[3], "."):
		return toEstimate(parts[3] + "±" + parts[5])
	default:
		return toEstimate(fmt.Sprintf("%s±%se-%d", parts[3], parts[5], len(parts[4])))
	}
}

// Add returns e + x. Here and in Sub, Mul, Div and Pow, x is an estimate or a number.
// Uncertainties add in full and not in quadrature, since those of related series go together.
func (e Estimate) Add(x any) Estimate { return e.with(x, func(a, b float64) float64 { return a + b }) }

// Sub returns e − x.
func (e Estimate) Sub(x any) Estimate { return e.with(x, func(a, b float64) float64 { return a - b }) }

// Mul returns e·x.
func (e Estimate) Mul(x any) Estimate { return e.with(x, func(a, b float64) float64 { return a * b }) }

// Div returns e/x. It fails if x is zero within its uncertainty.
func (e Estimate) Div(x any) Estimate {
	if toEstimate(x).Covers(0) {
		failf("cannot divide by %v, which is zero within its uncertainty", toEstimate(x))
	}
	return e.with(x, func(a, b float64) float64 { return a / b })
}

// Pow returns e to the power x.
func (e Estimate) Pow(x any) Estimate {
	if power := toEstimate(x); e.Covers(0) && power.Value < power.Uncertainty {
		failf("%v is zero within its uncertainty, so it has no negative power", e)
	}
	return e.with(x, math.Pow)
}

// Apply returns f(e), for a function that is smooth across the uncertainty, such as math.Tanh.
func (e Estimate) Apply(f func(float64) float64) Estimate {
	if f == nil {
		check(errors.New("the function to apply is nil"))
	}
	return e.with(0, func(a, _ float64) float64 { return f(a) })
}

// with returns f of the values, and its largest change within the uncertainties.
func (e Estimate) with(x any, f func(a, b float64) float64) Estimate {
	e, other := toEstimate(e), toEstimate(x)
	result := Estimate{Value: f(e.Value, other.Value)}
	for _, a := range []float64{e.Value - e.Uncertainty, e.Value + e.Uncertainty} {
		for _, b := range []float64{other.Value - other.Uncertainty, other.Value + other.Uncertainty} {
			result.Uncertainty = max(result.Uncertainty, math.Abs(f(a, b)-result.Value))
		}
	}
	if !result.finite() {
		failf("the result is not finite at %v, or somewhere within its uncertainty", e)
	}
	return result
}

// valueAt returns f(x). For an estimate that is f of its value, widened by the change at its
// ends; ball arithmetic would add up changes that cancel.
func valueAt(x any, f func(num.Num) (num.Num, error)) Number {
	if _, ok := x.(estimated); !ok {
		return Number{must(f(Num(x).value))}
	}
	e := toEstimate(x)
	at := func(x float64) num.Num { return must(f(num.Ball(x, 0).Approx(num.Bits(num.DefaultDigits)))) }
	value := at(e.Value)
	below, above := at(e.Value-e.Uncertainty).Sub(value).Abs(), at(e.Value+e.Uncertainty).Sub(value).Abs()
	if below.Cmp(above) > 0 {
		above = below
	}
	return Number{value.Widen(above)}
}

// Extrapolation is an estimate that can show what it rests on.
type Extrapolation struct {
	Estimate
	caution string
	plot    func() Plot
}

// Caution says why the series tell less than their length promises, or is "".
// The uncertainty already allows for it.
func (e Extrapolation) Caution() string { return e.caution }

// Plot draws the evidence. Unless its maker says otherwise, that is the estimate from
// each shorter series: to be believed, their error bars must hold the last one.
func (e Extrapolation) Plot() Plot {
	if e.plot == nil {
		failf("the zero Extrapolation has no plot")
	}
	return e.plot()
}

// String returns the estimate, and any caution.
func (e Extrapolation) String() string { return e.Estimate.String() + cautionText(e.caution) }

// Latex returns the estimate as a formula, and any caution.
func (e Extrapolation) Latex() string {
	if e.caution == "" {
		return e.Estimate.Latex()
	}
	return "\\begin{aligned}\n&" + e.Estimate.Latex() + cautionLatex(e.caution) + "\n\\end{aligned}"
}

// MarshalJSON writes the value, the uncertainty and any caution.
func (e Extrapolation) MarshalJSON() ([]byte, error) {
	value, uncertainty := e.parts()
	return json.Marshal(struct {
		Value       string `json:"value"`
		Uncertainty string `json:"uncertainty"`
		Caution     string `json:"caution,omitempty"`
	}{value, uncertainty, e.caution})
}

func cautionText(caution string) string {
	if caution == "" {
		return ""
	}
	return "\ncaution: " + caution
}

// cautionLatex returns further lines of an aligned environment, a clause on each.
func cautionLatex(caution string) (lines string) {
	if caution == "" {
		return ""
	}
	// A saved file may hold any text here.
	plain := strings.NewReplacer(`\`, "", "{", "", "}", "", "$", "", "%", "", "&", "", "#", "", "^", "", "_", "", "~", "")
	lead := "caution: "
	for clause := range strings.SplitAfterSeq(plain.Replace(caution), ": ") {
		lines += " \\\\\n" + `&\quad\ \text{` + lead + clause + "}"
		lead = ""
	}
	return lines
}

// given is toEstimate for a field of an Analysis, which is nil if unknown.
func given(name string, x any) (e *analysis.Estimate) {
	if x == nil {
		return nil
	}
	if err := Try(func() { e = new(analysis.Estimate(toEstimate(x))) }); err != nil {
		failf("the given %s: %w", name, errors.Unwrap(err))
	}
	return e
}
