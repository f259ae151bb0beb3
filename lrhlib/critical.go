package lrh

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/analysis"
)

// Estimate is a value with an uncertainty. Unlike the radius of a [Number], the
// uncertainty is a judgement and not a bound.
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

// Critical is the result of [CriticalPoint]. The zero value is no result, and gives errors.
type Critical struct {
	variable string
	result   analysis.Critical
}

// CriticalPoint estimates where a series diverges and how: F ~ (1 − K/K_c)^−γ.
// For χ₂ the exponent is γ, for μ₂ it is γ + 2ν, and for the free energy α − 2.
//
// It fits differential approximants, leaves out the defective ones, and takes
// the median of the rest. The uncertainties come from their spread and from
// their drift with the order. For χ₂ they cover the true K_c in nearly all known
// cases; for χ₄ and μ₂ they can be several times too small. The exponent is an
// effective one, which logarithms in four dimensions keep far from its limit.
// The series needs 9 terms, and 61 are used at most.
func CriticalPoint(s Series) Critical { return must(CriticalPointContext(DefaultContext(), s)) }

// CriticalPointContext is [CriticalPoint] under a context.
func CriticalPointContext(ctx context.Context, s Series) (_ Critical, err error) {
	defer catch(&err)
	coefficients, err := s.s.Numbers()
	if err != nil {
		return Critical{}, err
	}
	result, err := analysis.Locate(ctx, coefficients)
	if err != nil {
		return Critical{}, err
	}
	if v := Estimate(result.Point); s.Variable() == "v" && v.Value+v.Uncertainty >= 1 {
		return Critical{}, fmt.Errorf("no physical singularity: the one at v = %v does not lie below v = 1, which is K = ∞", v)
	}
	return Critical{s.Variable(), result}, nil
}

func (c Critical) checked() analysis.Critical {
	if c.variable == "" {
		failf("the zero Critical is no result: use lrh.CriticalPoint")
	}
	return c.result
}

// Point returns the critical value of the series' own variable.
func (c Critical) Point() Estimate { return Estimate(c.checked().Point) }

// Kc returns the critical coupling of a series in K or in v = tanh K.
func (c Critical) Kc() Estimate {
	point := c.Point()
	switch c.variable {
	case "K":
	case "v":
		k := math.Atanh(point.Value)
		return Estimate{k, math.Atanh(point.Value+point.Uncertainty) - k}
	default:
		failf("the series is in %s, not in K or v: use Point", c.variable)
	}
	return point
}

// Exponent returns γ in F ~ (1 − K/K_c)^−γ.
func (c Critical) Exponent() Estimate { return Estimate(c.checked().Exponent) }

// Approximants returns what each approximant gave, the defective ones too.
func (c Critical) Approximants() Fits {
	fits := make(Fits, len(c.checked().Approximants))
	for i, a := range c.result.Approximants {
		fits[i] = Fit{a.Shape.String(), a.Order, a.Point, a.Exponent, a.Defect}
	}
	return fits
}

// Defective returns the approximants that were left out, each with the reason.
func (c Critical) Defective() Fits {
	var defective Fits
	for _, fit := range c.Approximants() {
		if fit.Defect != "" {
			defective = append(defective, fit)
		}
	}
	return defective
}

type criticalRow struct {
	text, latex string
	value       Estimate
}

func (c Critical) rows() []criticalRow {
	var rows []criticalRow
	if c.variable == "v" {
		rows = append(rows, criticalRow{"K_c", "K_c", c.Kc()})
	}
	return append(rows,
		criticalRow{c.variable + "_c", series.VariableLatex(c.variable) + "_c", c.Point()},
		criticalRow{"exponent", `\text{exponent}`, c.Exponent()})
}

func (c Critical) basis() string {
	defective := len(c.Defective())
	return fmt.Sprintf("from %d approximants through order %d; %d more were defective", len(c.result.Approximants)-defective, c.result.Order, defective)
}

// String returns the estimates and what they rest on.
func (c Critical) String() string {
	if c.variable == "" {
		return "no critical point"
	}
	var text strings.Builder
	for _, row := range c.rows() {
		fmt.Fprintf(&text, "%s = %v\n", row.text, row.value)
	}
	return text.String() + c.basis()
}

// Latex returns the estimates as formulas.
func (c Critical) Latex() string {
	if c.variable == "" {
		return `\text{no critical point}`
	}
	var text strings.Builder
	for _, row := range c.rows() {
		fmt.Fprintf(&text, "%s &= %s \\\\\n", row.latex, row.value.Latex())
	}
	return "\\begin{aligned}\n" + text.String() + `&\quad\ \text{` + c.basis() + "}\n\\end{aligned}"
}

// MarshalJSON writes the estimates and the list of approximants.
func (c Critical) MarshalJSON() (data []byte, err error) {
	var out struct {
		Kc           *Estimate `json:"kc,omitempty"`
		Variable     string    `json:"variable"`
		Point        Estimate  `json:"point"`
		Exponent     Estimate  `json:"exponent"`
		Order        int       `json:"order"`
		Approximants Fits      `json:"approximants"`
	}
	if err := Try(func() { out.Point = c.Point() }); err != nil {
		return nil, err
	}
	if c.variable == "K" || c.variable == "v" {
		out.Kc = new(c.Kc())
	}
	out.Variable, out.Exponent, out.Order, out.Approximants = c.variable, c.Exponent(), c.result.Order, c.Approximants()
	return json.Marshal(out)
}

// Fit is what one approximant says of a critical point.
type Fit struct {
	Name  string `json:"name"`  // as in [Approximant.Name]
	Order int    `json:"order"` // the highest order of the series that it uses
	// Point, in the variable of the series, and Exponent are 0 if it has no such singularity.
	Point    float64 `json:"point,string,omitempty"`
	Exponent float64 `json:"exponent,string,omitempty"`
	Defect   string  `json:"defect,omitempty"` // why it is left out, if it is
}

// Fits is a list of approximants' results, which shows as a table.
type Fits []Fit

func (fits Fits) table() figureTable {
	t := figureTable{{"approximant", "order", "point", "exponent", "defect"}}
	for _, f := range fits {
		point, exponent := "", ""
		if f.Point != 0 {
			point, exponent = fmt.Sprintf("%#.9g", f.Point), fmt.Sprintf("%.6f", f.Exponent)
		}
		t = append(t, []string{f.Name, strconv.Itoa(f.Order), point, exponent, f.Defect})
	}
	return t
}

// String returns the table in full.
func (fits Fits) String() string { return fits.table().text() }

// HTML returns the first rows of the table.
func (fits Fits) HTML() string { return fits.table().html() }
