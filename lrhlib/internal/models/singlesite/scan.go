package singlesite

import (
	"context"
	"errors"
	"math"
	"slices"
)

// A function shows nothing of its shape but its values, so it is sampled once,
// densely and over the whole range. Each integral starts from those samples.

const (
	// farthest is where the scan of an unbounded range ends.
	farthest = 1e100
	// nearest is how closely, relative to their size, the scan approaches special points.
	nearest = 1e-30
	// The samples lie at sinh(k/density) for |χ| up to denseReach.
	floatDensity   = 2048
	preciseDensity = 256
	denseReach     = 1000
)

// sample is a value of the action, tilted or not.
type sample struct{ x, s float64 }

func (f *function) scan(ctx context.Context) error {
	grid := f.grid()
	f.samples = make([]sample, len(grid))
	for i, x := range grid {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.samples[i] = sample{x, f.rough(x)}
	}
	f.even = (f.Min == nil) == (f.Max == nil) && (f.Min == nil || same(*f.Min, f.Max.Neg()))
	for i, a := range f.samples {
		b := f.samples[len(f.samples)-1-i]
		f.even = f.even && a.x == -b.x && (a.s == b.s || !finite(a.s) && !finite(b.s))
	}
	f.even = f.even && f.preciselyEven()
	f.cutOverflows()
	return nil
}

// preciselyEven looks for an odd part too small to show in a float64.
func (f *function) preciselyEven() bool {
	for i := 0; f.Precise != nil && i < len(f.samples)/2; i += 64 {
		x := exactBall(f.samples[i].x, 4000)
		a, errA := f.Precise(x)
		b, errB := f.Precise(x.Neg())
		if errA == nil && errB == nil && a.Cmp(b) != 0 {
			return false
		}
	}
	return true
}

// grid returns the places to sample, symmetric about 0 if the range is.
func (f *function) grid() []float64 {
	density := float64(floatDensity)
	if f.Float == nil {
		density = preciseDensity
	}
	var distances []float64
	for k := 0.5; math.Sinh(k/density) < denseReach; k++ {
		distances = append(distances, math.Sinh(k/density))
	}
	for d := float64(denseReach); d < farthest; d *= 1 + math.Min(1, math.Pow(d, 0.25)/density) {
		distances = append(distances, d)
	}
	var grid []float64
	around := func(centre float64, distances []float64) {
		for _, d := range distances {
			grid = append(grid, centre-d, centre+d)
		}
	}
	around(0, distances)
	centres := []float64{0}
	for _, x := range f.Points {
		centres = append(centres, x, -x)
	}
	for _, end := range f.ends() {
		if end != nil {
			centres = append(centres, end.Float64())
		}
	}
	if f.Min != nil && f.Max != nil {
		distances = distances[:0]
		for k := 0.5; k < 2*density; k++ {
			distances = append(distances, (f.inner[1]-f.inner[0])*k/(4*density))
		}
		around((f.inner[0]+f.inner[1])/2, distances)
	}
	for _, centre := range centres {
		distances = distances[:0]
		for d := math.Max(1, math.Abs(centre)); d > nearest && centre+d != centre; d /= 1 + 128/density {
			distances = append(distances, d)
		}
		around(centre, distances)
	}
	grid = slices.DeleteFunc(grid, func(x float64) bool { return x < f.inner[0] || x > f.inner[1] })
	slices.Sort(grid)
	return slices.Compact(grid)
}

// checkUnchanged catches a closure whose variables have changed since the scan.
func (f *function) checkUnchanged() error {
	for i := 0; i < len(f.samples); i += len(f.samples)/256 + 1 {
		if was := f.samples[i]; finite(was.s) && f.rough(was.x) != was.s {
			return errors.New("the action gives other values than when its model was made: it must depend on nothing but χ")
		}
	}
	return nil
}
