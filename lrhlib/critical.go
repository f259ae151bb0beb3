package lrh

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/analysis"
	"lrh/lrhlib/internal/typeset"
)

// Critical is the result of [CriticalPoint] or [Analysis.CriticalPoint]. The zero
// value is no result, and gives errors.
type Critical struct {
	variable string
	result   analysis.Critical
	source   series.Series // empty in a file of the first release
	known    analysis.Assumptions
}

// CriticalPoint estimates where a series diverges and how: F ~ (1 − K/K_c)^−γ.
// For χ₂ the exponent is γ, for μ₂ it is γ + 2ν, and for the free energy α − 2.
//
// It fits differential approximants, leaves out the defective ones, and takes
// the median of the rest. The uncertainties come from their spread and from
// their drift with the order. It assumes nothing, and so cannot see a logarithm,
// which passes for a larger exponent; with what is known, an [Analysis] does far better.
// The series needs 9 terms, and 61 are used at most.
func CriticalPoint(s Series) Critical { return Analysis{}.CriticalPoint(s) }

// CriticalPointContext is [CriticalPoint] under a context.
func CriticalPointContext(ctx context.Context, s Series) (_ Critical, err error) {
	defer catch(&err)
	return Analysis{}.CriticalPointContext(ctx, s)
}

func locate(ctx context.Context, s series.Series, known analysis.Assumptions) Critical {
	return newCritical(s, known, must(analysis.Locate(ctx, s, known)))
}

func newCritical(s series.Series, known analysis.Assumptions, result analysis.Critical) Critical {
	if v := Estimate(result.Point); s.Variable == "v" && math.Abs(v.Value)+v.Uncertainty >= 1 {
		failf("no physical singularity: the one at v = %v does not lie below |v| = 1, which is K = ∞", v)
	}
	return Critical{s.Variable, result, s, known}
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
		return point.Apply(math.Atanh)
	default:
		failf("the series is in %s, not in K or v: use Point", c.variable)
	}
	return point
}

// Exponent returns γ in F ~ (1 − K/K_c)^−γ.
func (c Critical) Exponent() Estimate { return Estimate(c.checked().Exponent) }

// Caution says why the series tells less than its length promises, as in a crossover
// from the Gaussian model, or is "". The uncertainties already allow for it.
func (c Critical) Caution() string { return c.checked().Caution }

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
	given       bool
}

// show returns the value in one of its forms, but a given one that is exact as it was typed.
func (r criticalRow) show(form func(Estimate) string, note string) string {
	switch {
	case !r.given:
		return form(r.value)
	case r.value.Uncertainty <= 1e-15*math.Abs(r.value.Value):
		return strconv.FormatFloat(r.value.Value, 'g', 12, 64) + note
	}
	return form(r.value) + note
}

func (c Critical) rows() []criticalRow {
	var rows []criticalRow
	if c.variable == "v" {
		rows = append(rows, criticalRow{"K_c", "K_c", c.Kc(), c.known.Point != nil})
	}
	return append(rows,
		criticalRow{c.variable + "_c", series.VariableLatex(c.variable) + "_c", c.Point(), c.known.Point != nil},
		criticalRow{"exponent", `\text{exponent}`, c.Exponent(), c.known.Exponent != nil})
}

func (c Critical) basis() string {
	switch {
	case c.known.Point != nil && c.known.Exponent != nil:
		return fmt.Sprintf("not ruled out by the series through order %d", c.result.Order)
	case c.result.Fitted:
		return fmt.Sprintf("from a fit to the asymptotic form through order %d", c.result.Order)
	}
	defective := len(c.Defective())
	return fmt.Sprintf("from %d approximants through order %d; %d more were defective", len(c.result.Approximants)-defective, c.result.Order, defective)
}

// String returns the estimates and what they rest on.
func (c Critical) String() string {
	if c.variable == "" {
		return "no critical point"
	}
	return rowsText(c.rows()) + c.basis() + cautionText(c.Caution())
}

func rowsText(rows []criticalRow) (text string) {
	for _, row := range rows {
		text += row.text + " = " + row.show(Estimate.String, " (given)") + "\n"
	}
	return text
}

func rowsLatex(rows []criticalRow) (text string) {
	for _, row := range rows {
		text += row.latex + " &= " + row.show(Estimate.Latex, `\ \text{(given)}`) + " \\\\\n"
	}
	return text
}

// Latex returns the estimates as formulas.
func (c Critical) Latex() string {
	if c.variable == "" {
		return `\text{no critical point}`
	}
	return "\\begin{aligned}\n" + rowsLatex(c.rows()) + `&\quad\ \text{` + c.basis() + "}" + cautionLatex(c.Caution()) + "\n\\end{aligned}"
}

// MarshalJSON writes the estimates, their method, any caution, and the list of approximants.
func (c Critical) MarshalJSON() (data []byte, err error) {
	var out struct {
		Kc           *Estimate `json:"kc,omitempty"`
		Variable     string    `json:"variable"`
		Point        Estimate  `json:"point"`
		Exponent     Estimate  `json:"exponent"`
		Order        int       `json:"order"`
		Method       string    `json:"method"`
		Caution      string    `json:"caution,omitempty"`
		Approximants Fits      `json:"approximants"`
	}
	if err := Try(func() { out.Point = c.Point() }); err != nil {
		return nil, err
	}
	if c.variable == "K" || c.variable == "v" {
		out.Kc = new(c.Kc())
	}
	out.Variable, out.Exponent, out.Order, out.Approximants = c.variable, c.Exponent(), c.result.Order, c.Approximants()
	if out.Method, out.Caution = "approximants", c.Caution(); c.result.Fitted {
		out.Method = "asymptotic fit"
	}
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

func (fits Fits) table() typeset.Table {
	t := typeset.Table{{"approximant", "order", "point", "exponent", "defect"}}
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
func (fits Fits) String() string { return fits.table().Text() }

// HTML returns the first rows of the table.
func (fits Fits) HTML() string { return fits.table().HTML() }
