package singlesite

import (
	"fmt"
	"math"
	"slices"
)

// tailFactor turns distance × weight at the last point into a bound on the
// weight beyond it. It holds for powers up to 0.01 from the divergent one.
const tailFactor = 100

// deadWeight is by how much the action must have risen above its least value
// where it overflows: far more than any precision of a float64 action could show.
const deadWeight = 200

// cutOverflows ends the scan where the action turns to -Inf, never to be finite
// again. In χ²/2 − log cosh χ that happens at |χ| = 710 and means nothing, while
// in χ² − exp χ it is a divergence. Bisection tells them apart: an action that
// really falls does so through ever lower finite values, which are kept.
func (f *function) cutOverflows() {
	for _, side := range []int{1, 0} { // each in turn comes last
		last := len(f.samples) - 1
		for last >= 0 && !finite(f.samples[last].s) {
			last--
		}
		f.overflows[side] = last >= 0 && slices.ContainsFunc(f.samples[last+1:], func(p sample) bool { return math.IsInf(p.s, -1) })
		if f.overflows[side] {
			tried := (&landscape{f: f}).edge(f.samples[last], f.samples[last+1])
			f.samples = slices.Compact(append(f.samples[:last+1], slices.DeleteFunc(tried, func(p sample) bool { return !finite(p.s) })...))
		}
		slices.Reverse(f.samples)
	}
}

// checkOverflows accepts an overflow only if the weight has died there, and the
// action rises towards it without bending down, as it would to fall later.
func (l *landscape) checkOverflows() error {
	for side, edge := range [2]sample{l.samples[0], l.samples[len(l.samples)-1]} {
		if !l.f.overflows[side] {
			continue
		}
		step := (edge.x - l.peak.x) / 4
		near, far := l.at(edge.x-step).s, l.at(edge.x-2*step).s
		if !(edge.s-l.peak.s > deadWeight && edge.s-near > 0.99*math.Abs(near-far)) {
			return fmt.Errorf("%w%s: it falls to -Inf at χ = %.6g, before its weight has died for good; if only a part of it overflows there, write that in another way",
				ErrNotNormalisable, l.inField(), edge.x)
		}
	}
	return nil
}

// checkEdges bounds the weight beyond the samples, and beyond the points where
// the action overflows, and fails if that is not small.
func (l *landscape) checkEdges() error {
	var edges [][2]int // the index of a finite sample, and its side without a finite neighbour
	for i, p := range l.samples {
		for side, next := range [2]int{i - 1, i + 1} {
			if finite(p.s) && (next < 0 || next == len(l.samples) || !finite(l.samples[next].s)) {
				edges = append(edges, [2]int{i, side})
			}
		}
	}
	for _, x := range l.spikes {
		if l.singular(x, 0) || l.singular(x, 1) {
			return l.divergence(0, x)
		}
	}
	for k := range l.sizes {
		for _, edge := range edges {
			beyond, err := l.beyond(edge[0], edge[1], k)
			if err != nil {
				return err
			}
			l.tails[k] = max(l.tails[k], beyond+math.Log(4*tailFactor))
		}
	}
	return nil
}

// beyond returns the size of the k-th moment on one side of the edge at sample i.
func (l *landscape) beyond(i, side, k int) (float64, error) {
	p, next, end := l.samples[i], i-1+2*side, l.f.ends()[side]
	outermost := next < 0 || next == len(l.samples)
	if outermost && end != nil {
		if k == 0 && l.matters[i] && l.singular(end.Float64(), side) {
			return 0, l.divergence(k, end.Float64())
		}
		return l.share(p, end.Radius().Float64()/tailFactor, k), nil
	}
	size := l.share(p, math.Abs(p.x)+math.Exp(l.sizes[0]), k)
	switch {
	case size < l.sizes[k]-20:
		return size, nil
	case outermost || k == 0 && math.Abs(p.x) > denseReach/2 && p.s <= l.peak.s:
		return 0, l.divergence(k, p.x)
	}
	return 0, l.f.undefinedAt(l.samples[next].x)
}

// singular reports whether the weight grows as a power that cannot be integrated,
// on the way to x from above (side 0) or from below.
func (l *landscape) singular(x float64, side int) bool {
	d := math.Max(math.Abs(x)*0x1p-40, nearest) * float64(1-2*side)
	near, middle, far := l.at(x+d).s, l.at(x+16*d).s, l.at(x+256*d).s
	return middle-near > (1-1.0/tailFactor)*math.Log(16) && far-middle < 2*(middle-near)
}

func (l *landscape) divergence(k int, x float64) error {
	where := fmt.Sprintf("χ = %.6g", x)
	if math.Abs(x) > denseReach/2 && (x < 0 && l.f.Min == nil || x > 0 && l.f.Max == nil) {
		where = fmt.Sprintf("χ → %c∞", "-+"[int(math.Copysign(0.5, x)+0.5)])
	}
	if k == 0 {
		return fmt.Errorf("%w%s: its weight does not fall off fast enough at %s", ErrNotNormalisable, l.inField(), where)
	}
	return fmt.Errorf("ω_%d does not exist%s: the weight falls off too slowly at %s", k, l.inField(), where)
}
