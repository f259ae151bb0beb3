package singlesite

import (
	"fmt"
	"math"
)

// tailFactor turns distance × weight at the last point into a bound on the
// weight beyond it. It holds for powers up to 0.01 from the divergent one.
const tailFactor = 100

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
