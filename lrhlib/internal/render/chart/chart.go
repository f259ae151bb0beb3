// Package chart draws curves and heat maps on labelled axes with gonum.org/v1/plot, as SVG,
// PDF or PNG. It chooses its own ticks and sets the scripts in labels. No point is
// ever dropped: Check refuses one that cannot be drawn. Labels stay text in every format.
package chart

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"lrh/lrhlib/internal/fault"
)

// The limits of one chart.
const (
	MaxPoints = 200_000
	MaxCurves = 100
	MaxNamed  = 20  // entries of the legend
	MaxLabel  = 120 // characters
	MinSide   = 150 // pixels
	MaxSide   = 2000

	// maxValue leaves room for differences and margins.
	maxValue = 1e300
)

// Style is how a curve is drawn.
type Style int

// The styles. A rule spans the chart: a horizontal one has one Y and no X, and
// a vertical one the reverse.
const (
	Line Style = iota
	Points
	Rule
)

// Curve is one set of data.
type Curve struct {
	Name   string // in the legend, unless empty
	Style  Style
	Dashed bool
	X, Y   []float64
	Errors []float64 // half-heights of error bars, or nil
}

// Axis describes one axis.
type Axis struct {
	Label    string
	Log      bool
	Min, Max float64 // both 0 to fit the data
	Marks    []Mark  // in place of numbered ticks, on the x axis
}

// Mark is a tick with a name.
type Mark struct {
	At    float64
	Label string
}

// Chart is a set of curves on two axes. Its zero value is an empty chart.
type Chart struct {
	Title         string
	X, Y          Axis
	Width, Height int // in pixels, without the legend; 0 for the default
	Curves        []Curve
	Heat          *Heat // or nil
}

// Check returns an error if the chart cannot be drawn as it is described.
func (c Chart) Check() error {
	if len(c.Curves) > MaxCurves {
		return fault.Limitf("a plot is limited to %d curves", MaxCurves)
	}
	points, labels := 0, []string{c.Title, c.X.Label, c.Y.Label}
	for i, curve := range c.Curves {
		if err := curve.check(c.X, c.Y); err != nil {
			return fmt.Errorf("%s: %w", curve.Describe(i), err)
		}
		if points += len(curve.X); curve.Name != "" {
			labels = append(labels, curve.Name)
		}
	}
	switch {
	case points > MaxPoints:
		return fault.Limitf("%d points are past the limit of %d for a plot", points, MaxPoints)
	case len(labels)-3 > MaxNamed:
		return fault.Limitf(`a legend is limited to %d entries: give further curves the name ""`, MaxNamed)
	case slices.ContainsFunc(labels, func(s string) bool { return utf8.RuneCountInString(s) > MaxLabel }):
		return fault.Limitf("a label of a plot is limited to %d characters", MaxLabel)
	}
	return errors.Join(c.X.check("x"), c.Y.check("y"), c.Heat.check(c.X, c.Y))
}

// Describe names the curve with index i in a message.
func (c Curve) Describe(i int) string {
	if c.Name == "" {
		return fmt.Sprintf("curve %d", i+1)
	}
	return fmt.Sprintf("curve %q", c.Name)
}

func (c Curve) check(x, y Axis) error {
	switch {
	case c.Style != Rule && len(c.X) != len(c.Y):
		return fmt.Errorf("there are %d x values but %d y values", len(c.X), len(c.Y))
	case c.Errors != nil && len(c.Errors) != len(c.Y):
		return fmt.Errorf("there are %d y values but %d errors", len(c.Y), len(c.Errors))
	case len(c.X)+len(c.Y) == 0:
		return errors.New("there are no points")
	case c.Style == Line && len(c.X) == 1:
		return errors.New("a line needs two points; Points shows a single one")
	}
	for i, v := range c.X {
		if problem := x.problem(v); problem != "" {
			return fmt.Errorf("x[%d] is %v, %s", i, v, problem)
		}
	}
	for i, v := range c.Y {
		if problem := y.problem(v); problem != "" && i < len(c.X) {
			return fmt.Errorf("y[%d], at x = %v, is %v, %s", i, c.X[i], v, problem)
		} else if problem != "" {
			return fmt.Errorf("y is %v, %s", v, problem)
		}
	}
	for i, e := range c.Errors {
		if !(0 <= e && e <= maxValue) {
			return fmt.Errorf("error[%d] is %v: it must be finite and not negative", i, e)
		}
	}
	return nil
}

// problem says why v has no place on the axis, or returns "".
func (a Axis) problem(v float64) string {
	switch {
	case !(math.Abs(v) <= maxValue):
		return "which cannot be plotted"
	case a.Log && v < 1/maxValue:
		return "which has no place on a logarithmic axis"
	}
	return ""
}

func (a Axis) fixed() bool { return a.Min != 0 || a.Max != 0 }

func (a Axis) check(name string) error {
	if !a.fixed() {
		return nil
	}
	for _, v := range []float64{a.Min, a.Max} {
		if problem := a.problem(v); problem != "" {
			return fmt.Errorf("the %s range ends at %v, %s", name, v, problem)
		}
	}
	if !resolvable(a.Min, a.Max) {
		return fmt.Errorf("the %s range from %v to %v is empty or too narrow", name, a.Min, a.Max)
	}
	return nil
}
