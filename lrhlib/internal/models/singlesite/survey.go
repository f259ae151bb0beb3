package singlesite

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// largestAction is the size beyond which a float64 cannot show the shape of a well.
const largestAction = 1e13

// landscape is what the samples show of the weight at one field. Sizes are
// natural logarithms, with the weight divided by that at the peak.
type landscape struct {
	f       *function
	h       float64
	samples []sample  // s is the tilted action
	cuts    []float64 // where panels must end, in ascending order
	spikes  []float64 // minima that stay sharp down to the last float64
	peak    sample
	sizes   []float64 // of the absolute moments about the peak
	tails   []float64 // of the parts of those that no integral reaches
	matters []bool    // for each sample, whether it adds to any moment
	noise   float64   // of a float64 action, from cancellation within it
}

// survey finds where the first n moments come from at the field h, or why they do not exist.
func (f *function) survey(ctx context.Context, h float64, n int, bits uint) (*landscape, error) {
	l := &landscape{f: f, h: h, samples: slices.Clone(f.samples), cuts: slices.Clone(f.Points)}
	for i := range l.samples {
		l.samples[i].s -= h * l.samples[i].x
	}
	if err := l.descend(ctx); err != nil {
		return nil, err
	}
	l.peak = sample{s: math.Inf(1)}
	best := math.Inf(1)
	for i, p := range l.samples {
		if math.IsInf(p.s, -1) {
			return nil, fmt.Errorf("%w%s: it falls to -Inf at χ = %.6g", ErrNotNormalisable, l.inField(), p.x)
		}
		if size := p.s - math.Log(l.spacing(i)); size < best {
			best, l.peak = size, p
		}
	}
	if !finite(l.peak.s) {
		return nil, fmt.Errorf("the action has no finite value at any of the %d points tried: give its range as Min and Max, or its wells as Points", len(l.samples))
	}
	if err := l.checkOverflows(); err != nil {
		return nil, err
	}
	l.weigh(n, bits)
	if err := l.checkEdges(); err != nil {
		return nil, err
	}
	if math.Abs(l.peak.s)+math.Abs(h*l.peak.x) > largestAction {
		return nil, fmt.Errorf("the action at its peak, χ = %.6g, is too large to resolve: %.3g", l.peak.x, l.peak.s)
	}
	l.measureNoise()
	return l, nil
}

func (l *landscape) inField() string {
	if l.h == 0 {
		return ""
	}
	return fmt.Sprintf(" at h = %.6g", l.h)
}

func (l *landscape) at(x float64) sample { return sample{x, l.f.rough(x) - l.h*x} }

// spacing returns the length of the range for which sample i stands.
func (l *landscape) spacing(i int) float64 {
	return (l.samples[min(i+1, len(l.samples)-1)].x - l.samples[max(i-1, 0)].x) / 2
}

// height returns s, with undefined values counted as no weight.
func (p sample) height() float64 {
	if math.IsNaN(p.s) {
		return math.Inf(1)
	}
	return p.s
}

// share returns the size of the k-th moment of the weight at p over a length.
func (l *landscape) share(p sample, length float64, k int) float64 {
	size := l.peak.s - p.height() + math.Log(length)
	if k > 0 {
		size += float64(k) * math.Log(math.Abs(p.x-l.peak.x))
	}
	return size
}

// weigh estimates the moments, and marks the samples that add to them.
func (l *landscape) weigh(n int, bits uint) {
	base, distance := make([]float64, len(l.samples)), make([]float64, len(l.samples))
	for i, p := range l.samples {
		base[i] = l.share(p, l.spacing(i), 0)
		distance[i] = math.Log(math.Max(math.Abs(p.x-l.peak.x), math.SmallestNonzeroFloat64))
	}
	l.sizes, l.tails, l.matters = make([]float64, n+1), make([]float64, n+1), make([]bool, len(l.samples))
	for k := range l.sizes {
		largest, sum := math.Inf(-1), 0.0
		for i := range base {
			largest = max(largest, base[i]+float64(k)*distance[i])
		}
		// All the samples that are left out must together stay below the precision.
		least := -float64(bits+24) * math.Ln2
		for i := range base {
			size := base[i] + float64(k)*distance[i] - largest
			l.matters[i] = l.matters[i] || size > least
			if size > -20 {
				sum += math.Exp(size)
			}
		}
		l.sizes[k] = largest + math.Log(sum)
		l.tails[k] = l.sizes[k] - float64(bits)*math.Ln2
	}
}

// measureNoise finds the scatter of a float64 action from its fourth differences
// over short distances. A quartile of many places leaves out any kinks among them.
func (l *landscape) measureNoise() {
	if l.f.Float == nil {
		return
	}
	var places []int
	for i, p := range l.samples {
		if l.share(p, l.spacing(i), 0) > l.sizes[0]-12 {
			places = append(places, i)
		}
	}
	scatter := []float64{0}
	for j := 0; j < len(places); j += len(places)/32 + 1 {
		x := l.samples[places[j]].x
		unit := 4 * (math.Nextafter(math.Abs(x), farthest) - math.Abs(x))
		x = math.Round(x/unit) * unit // so that every step below is exact
		step := unit * math.Max(1, math.Round(0.0123*math.Min(l.spacing(places[j]), 1e-3*math.Exp(l.sizes[0]))/unit))
		var s [8]float64
		for i := range s {
			s[i] = l.f.Float(math.Min(x+float64(i)*step, l.f.inner[1]))
		}
		worst := 0.0
		for i := range 4 {
			worst = max(worst, math.Abs((s[i]-s[i+1])-3*(s[i+1]-s[i+2])+3*(s[i+2]-s[i+3])-(s[i+3]-s[i+4]))/4)
		}
		if finite(worst) {
			scatter = append(scatter, worst)
		}
	}
	slices.Sort(scatter)
	l.noise = scatter[len(scatter)*3/4]
}

// panels returns the intervals that hold the weight. They end at wells and given
// points, and in a long tail span a bounded ratio of distances from the peak.
func (l *landscape) panels() (panels [][2]float64) {
	slices.Sort(l.cuts)
	cuts, start := l.cuts, math.NaN()
	width := math.Exp(l.sizes[0])
	reach := func(x float64) float64 { return math.Abs(x-l.peak.x) + width }
	for i, p := range l.samples[:len(l.samples)-1] {
		next := l.samples[i+1].x
		if !l.matters[i] && !l.matters[i+1] {
			if !math.IsNaN(start) {
				panels, start = append(panels, [2]float64{start, p.x}), math.NaN()
			}
			continue
		}
		if math.IsNaN(start) {
			start = p.x
		}
		for ; len(cuts) > 0 && cuts[0] < next; cuts = cuts[1:] {
			if cuts[0] > start {
				panels, start = append(panels, [2]float64{start, cuts[0]}), cuts[0]
			}
		}
		if ratio := reach(next) / reach(start); p.x > start && (ratio > 256 || ratio < 1.0/256) {
			panels, start = append(panels, [2]float64{start, p.x}), p.x
		}
	}
	if !math.IsNaN(start) {
		panels = append(panels, [2]float64{start, l.samples[len(l.samples)-1].x})
	}
	return panels
}
