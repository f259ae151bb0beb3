package singlesite

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	// maxWells bounds the minima that are followed to their bottoms.
	maxWells = 2000
	// flat is the change in the action that counts as none in following a well.
	flat = 1e-3
)

// descend follows each minimum among the samples to its bottom, and each edge
// of the region where the action is finite to its last point.
func (l *landscape) descend(ctx context.Context) error {
	var found []sample
	var minima []int
	for i := 1; i < len(l.samples); i++ {
		before, here := l.samples[i-1], l.samples[i]
		if finite(before.s) != finite(here.s) {
			found = append(found, l.edge(before, here)...)
		}
		if i+1 < len(l.samples) && here.s < before.height() && here.s <= l.samples[i+1].height() &&
			math.Max(before.height(), l.samples[i+1].height())-here.s > flat {
			minima = append(minima, i)
		}
	}
	if len(minima) > maxWells {
		slices.SortStableFunc(minima, func(i, j int) int { return cmp.Compare(l.samples[i].s, l.samples[j].s) })
		minima = minima[:maxWells]
	}
	for _, i := range minima {
		if err := ctx.Err(); err != nil {
			return err
		}
		found = append(found, l.well(l.samples[i-1], l.samples[i], l.samples[i+1])...)
	}
	l.samples = merge(l.samples, found)
	return nil
}

// merge adds a few samples to many that are in order.
func merge(many, few []sample) []sample {
	byPlace := func(a, b sample) int { return cmp.Compare(a.x, b.x) }
	slices.SortFunc(few, byPlace)
	all := make([]sample, 0, len(many)+len(few))
	for _, p := range few {
		i, _ := slices.BinarySearchFunc(many, p, byPlace)
		all, many = append(append(all, many[:i]...), p), many[i:]
	}
	return slices.CompactFunc(append(all, many...), func(a, b sample) bool { return a.x == b.x })
}

// edge bisects between a finite and an undefined sample, and returns all it tried.
func (l *landscape) edge(a, b sample) (tried []sample) {
	for range 64 {
		middle := l.at((a.x + b.x) / 2)
		if finite(middle.s) == finite(a.s) {
			a = middle
		} else {
			b = middle
		}
		tried = append(tried, middle)
	}
	return tried
}

// well narrows a bracket about a minimum until it is flat, and returns samples
// at every scale on both sides of the bottom.
func (l *landscape) well(left, bottom, right sample) (tried []sample) {
	from, to := left.x, right.x
	for _, x := range append([]float64{0}, l.f.Points...) {
		if x > from && x < to && l.at(x).s < bottom.s {
			bottom = l.at(x)
		}
	}
	for range 200 {
		if math.Max(left.height(), right.height())-bottom.s < flat {
			break
		}
		wide, narrow := &left, &right
		if right.x-bottom.x > bottom.x-left.x {
			wide, narrow = narrow, wide
		}
		probe := l.at(bottom.x + 0.382*(wide.x-bottom.x))
		if probe.x == bottom.x || probe.x == wide.x {
			break
		}
		if probe.s < bottom.s {
			*narrow, bottom = bottom, probe
		} else {
			*wide = probe
		}
	}
	if l.cuts = append(l.cuts, bottom.x); math.Max(left.height(), right.height())-bottom.s >= flat {
		l.spikes = append(l.spikes, bottom.x)
	}
	if finite(bottom.s) {
		tried = append(tried, bottom)
	}
	for d := (right.x - left.x) / 2; d > 0 && d < to-from; d *= 1.5 {
		for _, x := range []float64{bottom.x - d, bottom.x + d} {
			if x > from && x < to && x != bottom.x {
				tried = append(tried, l.at(x))
			}
		}
	}
	return tried
}
