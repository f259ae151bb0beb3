package lrh

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/analysis"
)

// Plot draws the sums of s through its three highest orders that are not zero.
// Where they part, the series has ceased to converge.
func (s Series) Plot(from, to float64) Plot {
	_, rest := s.Factor()
	coefficients := rest.Coefficients()
	if s.s.Complete {
		return NewPlot(s.Variable(), "polynomial").Func("", sampled(s.Approx(20).At), from, to)
	}
	plot, drawn := NewPlot(s.Variable(), "sum of the series"), 0
	for n := rest.Order(); n >= 0 && drawn < 3; n-- {
		if order := s.Order() - rest.Order() + n; coefficients[n].Sign() != 0 || n == 0 {
			plot = plot.Func(fmt.Sprint("order ", order), sampled(s.Truncate(order).Approx(20).At), from, to)
			drawn++
		}
	}
	return plot
}

// sampled turns a method At into a function to plot.
func sampled(at func(x any) Number) func(float64) float64 {
	return func(x float64) float64 { return at(x).value.Float64() }
}

// Plot draws the approximant between two points, which must not enclose a pole.
func (p Pade) Plot(from, to float64) Plot {
	p.checkNoPole(from, to)
	name := fmt.Sprintf("[%d/%d]", max(len(p.numerator)-1, 0), len(p.denominator)-1)
	return NewPlot(p.variable, "Padé approximant").Func(name, sampled(p.At), from, to)
}

// Plot draws the solution of the equation; see [Approximant.At].
func (a Approximant) Plot(from, to float64) Plot {
	solution := must(a.fit.Solution())
	return NewPlot(a.variable, "differential approximant").Func(a.Name(), func(x float64) float64 { return must(solution(x)) }, from, to)
}

// byOrder draws what estimate gives when the last terms of a series of that order are dropped.
// An order at which it fails is left out.
func byOrder(label string, order int, last Estimate, estimate func(dropped int) Estimate) Plot {
	orders, estimates := []int{order}, []Estimate{last}
	step := 1 + order/32
	for dropped := step; dropped <= min(8*step, order/2); dropped += step {
		var e Estimate
		if Try(func() { e = estimate(dropped) }) == nil {
			orders, estimates = append(orders, order-dropped), append(estimates, e)
		}
		check(DefaultContext().Err())
	}
	return NewPlot("order of the series", label).Points("", orders, estimates).HLine("", last.Value)
}

// shorter returns s without its last terms.
func shorter(s series.Series, dropped int) series.Series {
	if dropped == 0 {
		return s
	}
	return s.Truncate(max(s.Order()-dropped, 0))
}

// PlotPoint draws the estimate of the point from each of the last orders. To be
// believed, their error bars must hold the last estimate.
func (c Critical) PlotPoint() Plot { return c.byOrder(c.variable+"_c", Critical.Point) }

// PlotExponent is [Critical.PlotPoint] for the exponent.
func (c Critical) PlotExponent() Plot { return c.byOrder("exponent", Critical.Exponent) }

func (c Critical) byOrder(label string, estimate func(Critical) Estimate) Plot {
	last := estimate(c)
	if c.source.Order() < 0 {
		failf("this result was saved without its series: analyse that again")
	}
	unused := Series{c.source}.Order() - c.result.Order
	return byOrder(label, c.result.Order, last, func(dropped int) Estimate {
		return estimate(locate(DefaultContext(), shorter(c.source, unused+dropped), c.known))
	})
}

// Plot draws the ratios against 1/n, and the last line through them. That meets
// the axis at 1/x_c, and its slope gives the exponent.
func (ratios Ratios) Plot() Plot {
	var x, y []float64
	for _, r := range ratios {
		x, y = append(x, 1/float64(r.Order)), append(y, r.Ratio)
	}
	// The first ratios would crowd the others into a corner.
	first := len(ratios) / 4
	plot := NewPlot("1/n", "a_n / a_{n−1}").Points("ratios", x[first:], y[first:])
	if n := len(ratios) - 1; n >= 0 && ratios[n].Point != 0 {
		limit := 1 / ratios[n].Point
		end := limit + (y[n]-limit)*x[first]/x[n]
		plot = plot.Line(fmt.Sprintf("limit 1/%.5g", ratios[n].Point), []float64{0, x[first]}, []float64{limit, end}).Dashed()
	}
	return plot
}

// Plot draws each approximant's exponent against its critical point, near the
// estimate. They lie along a line: a higher point goes with a higher exponent.
func (c Critical) Plot() Plot {
	point, exponent := c.Point(), c.Exponent()
	width, height := 1.5*point.Uncertainty, 1.5*exponent.Uncertainty
	// With what is known, the estimate is sharper than the approximants, and may lie beside them.
	if c.known != (analysis.Assumptions{Mirrored: c.known.Mirrored}) {
		var across, up []float64
		for _, fit := range c.Approximants() {
			if fit.Defect == "" && fit.Point != 0 {
				across, up = append(across, math.Abs(fit.Point-point.Value)), append(up, math.Abs(fit.Exponent-exponent.Value))
			}
		}
		if slices.Sort(across); across != nil {
			slices.Sort(up)
			width, height = max(width, 1.5*across[len(across)*4/5]), max(height, 1.5*up[len(up)*4/5])
		}
	}
	var x, y [2][]float64 // the sound ones, and the defective ones
	for _, fit := range c.Approximants() {
		if math.Abs(fit.Point-point.Value) <= width && math.Abs(fit.Exponent-exponent.Value) <= height {
			i := min(len(fit.Defect), 1)
			x[i], y[i] = append(x[i], fit.Point), append(y[i], fit.Exponent)
		}
	}
	plot := NewPlot(c.variable+"_c", "exponent")
	for i, name := range []string{"approximants", "defective"} {
		if len(x[i]) > 0 {
			plot = plot.Points(name, x[i], y[i])
		}
	}
	left, right := point.Value-point.Uncertainty, point.Value+point.Uncertainty
	low, high := exponent.Value-exponent.Uncertainty, exponent.Value+exponent.Uncertainty
	return plot.Line("uncertainty", []float64{left, right, right, left, left}, []float64{low, low, high, high, low}).Dashed()
}

// PlotSingularities draws the singular points of all approximants in the complex
// plane, out to twice the critical point. Those of the function show as tight clusters.
func (c Critical) PlotSingularities() Plot {
	radius, stride := math.Abs(c.Point().Value), float64(c.result.Stride)
	var re, im []float64
	for _, a := range c.result.Approximants {
		for _, root := range a.Roots {
			if c.known.Mirrored && stride == 1 {
				root = -root
			}
			size, angle := cmplx.Polar(root)
			for turn := 0.0; turn < stride; turn++ {
				if z := cmplx.Rect(math.Pow(size, 1/stride), (angle+2*math.Pi*turn)/stride); max(math.Abs(real(z)), math.Abs(imag(z))) < 2*radius {
					re, im = append(re, real(z)), append(im, imag(z))
				}
			}
		}
	}
	const steps = 90
	var x, y []float64
	for i := range steps + 1 {
		z := cmplx.Rect(radius, 2*math.Pi*float64(i)/steps)
		x, y = append(x, real(z)), append(y, imag(z))
	}
	return NewPlot("Re "+c.variable, "Im "+c.variable).Points("singularities", re, im).
		Line(fmt.Sprintf("|%s| = %[1]s_c", c.variable), x, y).Dashed().
		XRange(-2*radius, 2*radius).YRange(-2*radius, 2*radius).Size(400, 380)
}
