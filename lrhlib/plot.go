package lrh

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/render/chart"
)

// Plot is a picture of curves on labelled axes. Each method returns a new Plot,
// so calls chain:
//
//	lrh.NewPlot("K", "χ₂").Points("measured", ks, chis).Func("fit", f, 0, 0.2).LogY()
//
// Data are slices of float64, of integers, of [Estimate] or of anything else that
// [Num] takes. A curve named "" stays out of the legend. Labels are plain text,
// in which χ₂, K_c, x^2, T_{eff} and e^{−x} get their subscripts and
// superscripts. The zero value has bare axes.
type Plot struct {
	chart chart.Chart
}

// NewPlot returns an empty plot with these labels on its axes.
func NewPlot(xLabel, yLabel string) Plot {
	return Plot{chart.Chart{X: chart.Axis{Label: xLabel}, Y: chart.Axis{Label: yLabel}}}.checked()
}

func (p Plot) checked() Plot {
	check(p.chart.Check())
	return p
}

func (p Plot) with(curve chart.Curve) Plot {
	p.chart.Curves = append(slices.Clip(p.chart.Curves), curve)
	return p
}

// Line adds a curve that joins the points in the order given.
func (p Plot) Line(name string, x, y any) Plot {
	return p.with(chart.Curve{Name: name, Style: chart.Line, X: plotValues("x", x), Y: plotValues("y", y)}).checked()
}

// Points adds a marker at each point, with an error bar if y holds estimates.
func (p Plot) Points(name string, x, y any) Plot {
	curve := chart.Curve{Name: name, Style: chart.Points, X: plotValues("x", x), Y: plotValues("y", y)}
	for i := range curve.Y {
		if e, ok := reflect.ValueOf(y).Index(i).Interface().(estimated); ok {
			if curve.Errors == nil {
				curve.Errors = make([]float64, len(curve.Y))
			}
			curve.Errors[i] = e.estimate().Uncertainty
		}
	}
	return p.with(curve).checked()
}

// ErrorBars adds a marker at each point, with a bar from y − dy to y + dy.
func (p Plot) ErrorBars(name string, x, y, dy any) Plot {
	curve := chart.Curve{Name: name, Style: chart.Points, X: plotValues("x", x), Y: plotValues("y", y), Errors: plotValues("dy", dy)}
	return p.with(curve).checked()
}

// Func adds the graph of f through 201 evenly spaced points. After [Plot.LogX]
// their logarithms are evenly spaced.
func (p Plot) Func(name string, f func(x float64) float64, from, to float64) Plot {
	return must(p.FuncContext(DefaultContext(), name, f, from, to))
}

// FuncContext is [Plot.Func] under ctx.
func (p Plot) FuncContext(ctx context.Context, name string, f func(x float64) float64, from, to float64) (_ Plot, err error) {
	defer classify(&err)
	const steps = 200
	switch {
	case f == nil:
		return Plot{}, errors.New("the function to plot is nil")
	case !(from < to) || math.IsInf(to-from, 0):
		return Plot{}, fmt.Errorf("cannot plot a function from %v to %v: the interval must be finite and ascend", from, to)
	}
	task := progress.Start(ctx, "plotting", steps+1)
	defer task.Finish()
	curve := chart.Curve{Name: name, Style: chart.Line}
	for i := range steps + 1 {
		t := float64(i) / steps
		x := from*(1-t) + to*t
		if p.chart.X.Log && from > 0 {
			x = math.Pow(from, 1-t) * math.Pow(to, t)
		}
		x = max(from, min(x, to))
		curve.X, curve.Y = append(curve.X, x), append(curve.Y, f(x))
		if err := task.Advance(1); err != nil {
			return Plot{}, err
		}
	}
	p = p.with(curve)
	if err := p.chart.Check(); err != nil {
		return Plot{}, err
	}
	return p, nil
}

// HLine adds a dashed horizontal line across the plot.
func (p Plot) HLine(name string, y any) Plot {
	return p.with(chart.Curve{Name: name, Style: chart.Rule, Y: plotValues("y", []any{y})}).checked()
}

// VLine adds a dashed vertical line across the plot.
func (p Plot) VLine(name string, x any) Plot {
	return p.with(chart.Curve{Name: name, Style: chart.Rule, X: plotValues("x", []any{x})}).checked()
}

// Dashed draws the curve that was added last, which must be a line, with dashes.
func (p Plot) Dashed() Plot {
	last := len(p.chart.Curves) - 1
	if last < 0 || p.chart.Curves[last].Style == chart.Points {
		failf("Dashed must follow Line or Func")
	}
	p.chart.Curves = slices.Clone(p.chart.Curves)
	p.chart.Curves[last].Dashed = true
	return p
}

// Title sets the text above the plot.
func (p Plot) Title(title string) Plot {
	p.chart.Title = title
	return p.checked()
}

// Labels sets the labels of the axes.
func (p Plot) Labels(x, y string) Plot {
	p.chart.X.Label, p.chart.Y.Label = x, y
	return p.checked()
}

// LogX makes the x axis logarithmic. All x must be positive.
func (p Plot) LogX() Plot {
	p.chart.X.Log = true
	return p.checked()
}

// LogY makes the y axis logarithmic. All y must be positive.
func (p Plot) LogY() Plot {
	p.chart.Y.Log = true
	return p.checked()
}

// XRange sets the ends of the x axis, which otherwise fits the data.
func (p Plot) XRange(from, to float64) Plot {
	p.chart.X.Min, p.chart.X.Max = plotRange(from, to)
	return p.checked()
}

// YRange sets the ends of the y axis, which otherwise fits the data.
func (p Plot) YRange(from, to float64) Plot {
	p.chart.Y.Min, p.chart.Y.Max = plotRange(from, to)
	return p.checked()
}

func plotRange(from, to float64) (float64, float64) {
	if !(from < to) {
		failf("the range of an axis must ascend, and %v to %v does not", from, to)
	}
	return from, to
}

// Size sets the width and height in pixels, 520 by 330 by default. The legend
// adds to the width.
func (p Plot) Size(width, height int) Plot {
	if min(width, height) < chart.MinSide || max(width, height) > chart.MaxSide {
		check(fault.LimitIf(min(width, height) >= chart.MinSide,
			"the sides of a plot must be from %d to %d pixels, not %d by %d", chart.MinSide, chart.MaxSide, width, height))
	}
	p.chart.Width, p.chart.Height = width, height
	return p
}

// Save writes the plot, with black axes for print, to a file whose name ends in
// .svg, .pdf or .png.
func (p Plot) Save(path string) {
	data := must(p.chart.File(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))))
	check(os.WriteFile(path, data, 0o666))
}

// SVG returns the plot in colours that suit both light and dark backgrounds.
func (p Plot) SVG() string { return p.chart.Inline() }

// String names the axes and the curves. It gives no values.
func (p Plot) String() string {
	text := "plot"
	if p.chart.Title != "" {
		text += fmt.Sprintf(" %q", p.chart.Title)
	}
	if p.chart.X.Label != "" && p.chart.Y.Label != "" {
		text += " of " + p.chart.Y.Label + " against " + p.chart.X.Label
	}
	for i, curve := range p.chart.Curves {
		switch text += "\n  " + curve.Describe(i) + ": "; {
		case curve.Style == chart.Rule:
			text += "a line across the plot"
		case len(curve.X) == 1:
			text += "1 point"
		default:
			text += fmt.Sprintf("%d points", len(curve.X))
		}
	}
	return text
}

// plotValues lets NaN and infinities through, for the chart to say where they are.
func plotValues(name string, list any) []float64 {
	if !isList(list) {
		failf("%s of a plot must be a slice of numbers, not a %T", name, list)
	}
	entries := reflect.ValueOf(list)
	if entries.Len() > chart.MaxPoints {
		check(fault.Limitf("%d points are past the limit of %d for a plot", entries.Len(), chart.MaxPoints))
	}
	values := make([]float64, entries.Len())
	for i := range values {
		entry := entries.Index(i).Interface()
		if float := reflect.ValueOf(entry); float.CanFloat() {
			values[i] = float.Float()
			continue
		}
		if e, ok := entry.(estimated); ok {
			values[i] = e.estimate().Value
			continue
		}
		number, err := toNum(entry)
		if err != nil {
			failf("%s[%d] of a plot: %w", name, i, err)
		}
		values[i] = number.Float64()
	}
	return values
}
