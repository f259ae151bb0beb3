package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"lrh/lrhlib/internal/typeset"
)

// scale maps the values on an axis to the interval from 0 to 1. gonum sees only
// the mapped values, which keeps huge, tiny and constant data out of its way.
type scale struct {
	log      bool
	min, max float64
	integers bool // all data are whole numbers, so the ticks should be too
}

// resolvable reports whether float64 can tell the ticks of a range apart.
func resolvable(low, high float64) bool {
	return high-low > max(1e-13*math.Abs(low), 1e-13*math.Abs(high), 1/maxValue)
}

// newScale fits the values with a margin, unless the axis has its own range.
func newScale(a Axis, values []float64) scale {
	s := scale{log: a.Log, min: a.Min, max: a.Max}
	if a.fixed() {
		return s
	}
	if a.Log {
		values = slices.DeleteFunc(values, func(v float64) bool { return v < 1/maxValue }) // ends of error bars
	}
	if len(values) == 0 {
		values = []float64{1}
	}
	s.min, s.max = slices.Min(values), slices.Max(values)
	s.integers = s.max-s.min >= 2 && !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) })
	const margin = 0.04
	switch spread := resolvable(s.min, s.max); {
	case a.Log:
		factor := 2.0
		if spread {
			factor = min(math.Exp(margin*(math.Log(s.max)-math.Log(s.min))), 1e5)
		}
		s.min, s.max = s.min/factor, s.max*factor
	case spread:
		s.min, s.max = s.min-margin*(s.max-s.min), s.max+margin*(s.max-s.min)
	case math.Abs(s.max) < 1e-290:
		s.min, s.max = -1, 1
	default:
		s.min, s.max = s.min-math.Abs(s.min)/10, s.max+math.Abs(s.max)/10
	}
	return s
}

func (s scale) place(v float64) float64 {
	const far = 1e6 // keeps clipping well conditioned
	at := (v - s.min) / (s.max - s.min)
	switch {
	case s.log && v <= 0:
		return -far
	case s.log && s.max > 1.0001*s.min:
		at = (math.Log(v) - math.Log(s.min)) / (math.Log(s.max) - math.Log(s.min))
	}
	return max(-far, min(at, far))
}

// ticks returns marks for an axis of the given length, whose labels take the
// room that size reports. Marks without a label are minor.
func (s scale) ticks(length float64, size func(label string) float64) plot.ConstantTicks {
	var ticks []plot.Tick
	for count := max(4, length/55); ; count *= 0.8 {
		sparser, labelled := s.ticksWithin(count)
		if ticks != nil && (len(labelled) < 2 || count < 1) {
			break
		}
		ticks = sparser
		crowded := false
		for k := 1; k < len(labelled); k++ {
			a, b := ticks[labelled[k-1]], ticks[labelled[k]]
			crowded = crowded || (b.Value-a.Value)*length < (size(a.Label)+size(b.Label))/2+8
		}
		if !crowded {
			return ticks
		}
	}
	// The labels are too long for any round spacing: keep the outer two.
	for i := 1; i < len(ticks)-1 && !s.decades(); i++ {
		ticks[i].Label = ""
	}
	return ticks
}

func (s scale) marks(marks []Mark) (ticks plot.ConstantTicks) {
	for _, m := range marks {
		if s.min <= m.At && m.At <= s.max {
			ticks = append(ticks, plot.Tick{Value: s.place(m.At), Label: m.Label})
		}
	}
	return ticks
}

func (s scale) decades() bool { return s.log && s.max > 10*s.min }

// ticksWithin returns about count labelled marks, and the indices of those.
func (s scale) ticksWithin(count float64) (ticks []plot.Tick, labelled []int) {
	generate := s.linearTicks
	if s.decades() {
		generate = s.logTicks
	}
	for _, t := range generate(count) {
		if -1e-9 <= t.Value && t.Value <= 1+1e-9 {
			if t.Label != "" {
				labelled = append(labelled, len(ticks))
			}
			ticks = append(ticks, plot.Tick{Value: max(0, min(t.Value, 1)), Label: t.Label})
		}
	}
	return ticks, labelled
}

func (s scale) linearTicks(count float64) (ticks []plot.Tick) {
	wanted := (s.max - s.min) / count
	if s.integers {
		wanted = max(wanted, 1)
	}
	exponent := int(math.Floor(math.Log10(wanted) + 1e-9))
	digit := 1
	switch lead := wanted / math.Pow10(exponent); {
	case lead > 7:
		exponent++
	case lead > 3.2:
		digit = 5
	case lead > 1.4:
		digit = 2
	}
	unit := math.Pow10(exponent)
	largest := int(math.Floor(math.Log10(max(-s.min, s.max))))
	for n := int(math.Floor(s.min/unit)) / digit * digit; float64(n-digit)*unit <= s.max; n += digit {
		ticks = append(ticks, plot.Tick{Value: s.place(float64(n) * unit), Label: tickLabel(n, exponent, largest)})
	}
	return ticks
}

// tickLabel writes n·10^exponent on an axis whose values reach 10^largest.
func tickLabel(n, exponent, largest int) string {
	suffix := ""
	if largest < -4 || largest > 5 {
		if n == 0 {
			return "0"
		}
		exponent, suffix = exponent-largest, "×10"+typeset.Superscript(largest)
	}
	label := strconv.FormatFloat(float64(n)*math.Pow10(exponent), 'f', max(0, -exponent), 64)
	return strings.Replace(label, "-", "−", 1) + suffix
}

func (s scale) logTicks(count float64) (ticks []plot.Tick) {
	decades := math.Log10(s.max) - math.Log10(s.min)
	every := int(math.Ceil(decades / (count + 1)))
	for e := int(math.Floor(math.Log10(s.min))); math.Pow10(e) <= s.max*(1+1e-9); e++ {
		for digit := 1; digit <= 9; digit++ {
			tick := plot.Tick{Value: s.place(float64(digit) * math.Pow10(e))}
			switch {
			case 3*decades <= count+2 && (digit == 1 || digit == 2 || digit == 5):
				tick.Label = tickLabel(digit, e, e)
			case digit == 1 && e%every == 0:
				tick.Label = "10" + typeset.Superscript(e)
			case digit > 1 && decades > 7, decades > 60:
				continue
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}
