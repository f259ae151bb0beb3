package lrh

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/analysis"
)

// Analysis holds what is known of a singularity
//
//	F ≈ A·t^−γ·|ln t|^q·(1 + c·t^θ + …),  t = 1 − x/x_c,
//
// and its methods find the rest. A value is a number, an [Estimate], or text such as
// "1.2371(4)"; its uncertainty is carried into the results. A nil one is unknown.
//
//	lrh.Analysis{Exponent: 1.237075, Theta: 0.5227}.CriticalPoint(chi)
type Analysis struct {
	Point    any // x_c, in the variable of the series
	Exponent any // γ
	Theta    any // θ = ων; if nil, the uncertainties allow for 1/2
	// Log is q at the upper critical dimension. In four dimensions χ₂ of the O(N) model
	// has (N+2)/(N+8), as have ξ² and, twice, μ₂. It excludes Theta and Improved.
	Log any
	// Improved says that the model is tuned to c = 0; see [Analysis.ImprovedCoupling].
	Improved bool
	// Antiferromagnetic asks for the singularity on the negative axis.
	Antiferromagnetic bool
}

func (a Analysis) assumptions() analysis.Assumptions {
	known := analysis.Assumptions{
		Point: given("point", a.Point), Exponent: given("exponent", a.Exponent), Theta: given("θ", a.Theta),
		Improved: a.Improved, Mirrored: a.Antiferromagnetic,
	}
	if q := given("power of the logarithm", a.Log); q != nil {
		if known.Log = q.Value; q.Uncertainty > 1e-12 {
			failf("the power of the logarithm takes no uncertainty")
		}
	}
	return known
}

// CriticalPoint is the function [CriticalPoint] with what is known. Beside the
// approximants it fits the asymptotic form of the coefficients, and takes the
// sharper result. It refuses a given value that the series rules out.
func (a Analysis) CriticalPoint(s Series) Critical {
	return must(a.CriticalPointContext(DefaultContext(), s))
}

// CriticalPointContext is [Analysis.CriticalPoint] under a context.
func (a Analysis) CriticalPointContext(ctx context.Context, s Series) (_ Critical, err error) {
	defer catch(&err)
	return locate(ctx, s.s, a.assumptions()), nil
}

// Joint is a value that several series share. Its plot shows what each gives alone.
type Joint struct {
	Extrapolation
	name string
	each []Critical
}

// SharedPoint analyses quantities of one model, such as χ₂ and ξ². The point that they
// give together sharpens the exponent of each.
func (a Analysis) SharedPoint(quantities ...Series) Joint { return a.share(quantities, true) }

// SharedExponent analyses one quantity of models in the same universality class. The
// exponent that they give together sharpens the point of each.
func (a Analysis) SharedExponent(models ...Series) Joint { return a.share(models, false) }

func (a Analysis) share(list []Series, point bool) Joint {
	all, known := unwrapSeries(list), a.assumptions()
	alone, together, err := analysis.Share(DefaultContext(), all, known, point)
	check(err)
	joint, shared := Joint{name: "exponent"}, Critical.Exponent
	before := known
	if point {
		joint.name, shared, known.Point = all[0].Variable+"_c", Critical.Point, &together[0].Point
	} else {
		known.Exponent = &together[0].Exponent
	}
	var places []int
	var estimates []Estimate
	for i, s := range all {
		joint.each, joint.caution = append(joint.each, newCritical(s, known, together[i])), cmp.Or(joint.caution, alone[i].Caution)
		places, estimates = append(places, i+1), append(estimates, shared(newCritical(s, before, alone[i])))
	}
	joint.Estimate = shared(joint.each[0])
	joint.plot = func() Plot {
		return NewPlot("series", joint.name).Points("alone", places, estimates).Points("together", []int{len(all) + 1}, []Estimate{joint.Estimate}).HLine("", joint.Value)
	}
	return joint
}

func unwrapSeries(list []Series) []series.Series {
	all := make([]series.Series, len(list))
	for i, s := range list {
		all[i] = s.s
	}
	return all
}

// Each returns the analysis of each series with the shared value given.
func (j Joint) Each() []Critical { return append([]Critical(nil), j.each...) }

// rows returns the shared value, and the other one of each series.
func (j Joint) rows() []criticalRow {
	if j.each == nil {
		return nil
	}
	var rows []criticalRow
	for i, c := range j.each {
		own := c.rows()
		shared, other := own[:len(own)-1], own[len(own)-1]
		if j.name == "exponent" {
			shared, other = own[len(own)-1:], own[0]
		}
		if i == 0 {
			rows = append(rows, shared...)
			for k := range rows {
				rows[k].given = false
			}
		}
		other.text, other.latex = fmt.Sprintf("%s of series %d", other.text, i+1), fmt.Sprintf(`%s\text{ of series %d}`, other.latex, i+1)
		rows = append(rows, other)
	}
	return rows
}

// String returns the shared value, and the other one of each series.
func (j Joint) String() string {
	return strings.TrimSuffix(rowsText(j.rows()), "\n") + cautionText(j.caution)
}

// Latex returns the same as formulas.
func (j Joint) Latex() string {
	return "\\begin{aligned}\n" + strings.TrimSuffix(rowsLatex(j.rows()), " \\\\\n") + cautionLatex(j.caution) + "\n\\end{aligned}"
}

// MarshalJSON writes the shared value as "point" or "exponent", and each analysis in "series".
func (j Joint) MarshalJSON() ([]byte, error) {
	key := "point"
	if j.name == "exponent" {
		key = "exponent"
	}
	return json.Marshal(map[string]any{key: j.Extrapolation, "series": j.each})
}

// ExponentDifference returns γ_f − γ_g without any x_c, by critical-point
// renormalization: it analyses Σ (f_n/g_n)·xⁿ, which diverges at 1. With μ₂ and χ₂
// it gives 2ν, and with χ₂² and χ₂ it gives γ. Log is that of f/g.
func (a Analysis) ExponentDifference(f, g Series) Extrapolation {
	known := a.assumptions()
	from := func(dropped int) (Estimate, string) {
		e, caution, err := analysis.ExponentDifference(DefaultContext(), shorter(f.s, dropped), shorter(g.s, dropped), known)
		check(err)
		return Estimate(e), caution
	}
	f.checkOrder(f.Order())
	g.checkOrder(g.Order())
	e, caution := from(0)
	return Extrapolation{e, caution, func() Plot {
		return byOrder("difference of the exponents", min(f.Order(), g.Order()), e, func(dropped int) Estimate {
			e, _ := from(dropped)
			return e
		})
	}}
}

// ImprovedCoupling returns the coupling at which the leading correction to scaling
// vanishes, from one quantity at each of some ascending couplings that enclose it.
// It needs the Exponent. Its plot shows the amplitude of n^−θ
// in the coefficients against the coupling.
func (a Analysis) ImprovedCoupling(couplings []float64, models ...Series) Extrapolation {
	couplings = append([]float64(nil), couplings...)
	e, found, err := analysis.ImprovedCoupling(DefaultContext(), couplings, unwrapSeries(models), a.assumptions())
	check(err)
	return Extrapolation{Estimate: Estimate(e), plot: func() Plot {
		amplitudes := make([]Estimate, len(found))
		for i := range found {
			amplitudes[i] = Estimate(found[i])
		}
		return NewPlot("coupling", "leading correction").Points("", couplings, amplitudes).HLine("", 0).VLine("improved", e.Value)
	}}
}

// Predict returns a coefficient past the order of s, from its differential
// approximants. It reaches to twice the order, ever less surely.
func (s Series) Predict(order int) Extrapolation {
	s.checkOrder(s.Order())
	from := func(dropped int) Estimate {
		return Estimate(must(analysis.Predict(DefaultContext(), shorter(s.s, dropped), order)))
	}
	e := from(0)
	return Extrapolation{Estimate: e, plot: func() Plot { return byOrder(fmt.Sprint("coefficient ", order), s.Order(), e, from) }}
}

// Resummation is a function from 0 up to its singularity. The zero value is none, and gives errors.
type Resummation struct {
	sum    analysis.Resummation
	source series.Series
	known  analysis.Assumptions
}

// Resum returns the function that s expands. It takes the singular factor out, and
// sums the rest by Padé approximants in a variable that makes t^θ analytic. For a
// quantity with a finite limit, such as a universal ratio, give Point and Exponent: 0.
func (a Analysis) Resum(s Series) Resummation {
	known := a.assumptions()
	return Resummation{must(analysis.Resum(DefaultContext(), s.s, known)), s.s, known}
}

// At returns the value at x, which is a number or an [Estimate].
func (r Resummation) At(x any) Estimate {
	place := toEstimate(x)
	at := func(x float64) Estimate { return Estimate(must(r.sum.At(x))) }
	e := at(place.Value)
	if place.Uncertainty > 0 {
		// The function is steeper towards the point, and goes no further.
		above := at(min(place.Value+place.Uncertainty, max(r.sum.Point.Value, place.Value))).Value
		below := at(max(place.Value-place.Uncertainty, 0)).Value
		e.Uncertainty += max(math.Abs(above-e.Value), math.Abs(below-e.Value))
	}
	return e
}

// Amplitude returns A in F ≈ A·(1 − x/x_c)^−γ. For the exponent 0 that is the value at x_c.
func (r Resummation) Amplitude() Extrapolation {
	e := Estimate(must(r.sum.Amplitude(DefaultContext())))
	return Extrapolation{e, r.sum.Caution, func() Plot {
		return byOrder("amplitude", Series{r.source}.Order(), e, func(dropped int) Estimate {
			return Estimate(must(must(analysis.Resum(DefaultContext(), shorter(r.source, dropped), r.known)).Amplitude(DefaultContext())))
		})
	}}
}

// Plot draws values with their error bars, and the plain sum of the series, which
// they must follow for as long as it converges.
func (r Resummation) Plot(from, to float64) Plot {
	const steps = 24
	plotRange(from, to)
	var places []float64
	var values []Estimate
	for i := range steps + 1 {
		x := min(from+(to-from)*float64(i)/steps, to)
		places, values = append(places, x), append(values, Estimate(must(r.sum.At(x))))
	}
	return NewPlot(r.source.Variable, "value").Points("resummed", places, values).Func("plain sum", sampled(Series{r.source}.Approx(20).At), from, to).Dashed()
}

// String gives the singularity up to which the function is resummed.
func (r Resummation) String() string {
	if r.source.Order() < 0 {
		return "no resummation"
	}
	return fmt.Sprintf("resummed up to %s_c = %v with the exponent %v%s", r.source.Variable, Estimate(r.sum.Point), Estimate(r.sum.Exponent), cautionText(r.sum.Caution))
}
