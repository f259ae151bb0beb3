package singlesite

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"lrh/lrhlib/internal/algebra/num"
)

// floatBits is the working precision for an action that has only 53.
const floatBits = 72

// Action is a single-site action given as a function. Exactly one of Float and
// Precise is set. It must depend on nothing but χ.
type Action struct {
	Float    func(chi float64) float64
	Precise  func(chi num.Num) (num.Num, error)
	Min, Max *num.Num  // the ends of the range of χ; nil where there is none
	Points   []float64 // places of kinks, jumps, singularities and narrow wells
}

// function is the measure of an Action.
type function struct {
	Action
	inner     [2]float64 // the outermost float64s strictly inside the range
	samples   []sample   // the scan, in ascending order
	even      bool
	overflows [2]bool // whether the scan ends, below and above, where the action jumps to -Inf

	// A float64 action gives the same at any precision, so a retry is served from memory.
	mu     sync.Mutex
	recent map[request]tilted
}

type request struct {
	h    string
	n    int
	bits uint
}

// maxRecent bounds the results that a function remembers.
const maxRecent = 256

// FromAction scans an action and returns its measure. It fails at once if the
// action is undefined where it matters or its weight at h = 0 is infinite.
func FromAction(ctx context.Context, a Action) (*Model, error) {
	if a.Float == nil && a.Precise == nil {
		return nil, errors.New("the action is a nil function")
	}
	f := &function{Action: a, recent: map[request]tilted{}, inner: [2]float64{-farthest, farthest}}
	for side, end := range f.ends() {
		if end == nil {
			continue
		}
		if end.Log2() > math.Log2(farthest)-1 {
			return nil, fmt.Errorf("the range of χ cannot end at %s: leave it open instead", brief(*end))
		}
		f.inner[side] = math.Nextafter(end.Float64(), math.Inf(1-2*side))
	}
	if f.inner[0] >= f.inner[1] {
		return nil, fmt.Errorf("the range of χ from %s to %s is empty", describeEnd(a.Min, "-∞"), describeEnd(a.Max, "∞"))
	}
	for _, x := range a.Points {
		if !(x >= math.Nextafter(f.inner[0], -farthest) && x <= math.Nextafter(f.inner[1], farthest)) {
			return nil, fmt.Errorf("the point χ = %v is outside the range of the action", x)
		}
	}
	if err := f.scan(ctx); err != nil {
		return nil, err
	}
	if _, err := f.survey(ctx, 0, 2, floatBits); err != nil {
		return nil, err
	}
	const name = "an action given as a function"
	return &Model{name: name, latex: `\text{` + name + `}`, measure: f, even: f.even, low: a.Min, high: a.Max}, nil
}

// CallsUserCode reports whether the model must be used from one goroutine at a time.
func (m *Model) CallsUserCode() bool {
	if vector, is := m.measure.(radial); is {
		_, is = vector.moments.(*functionRadius)
		return is
	}
	_, is := m.measure.(*function)
	return is
}

func (f *function) ends() [2]*num.Num { return [2]*num.Num{f.Min, f.Max} }

// rough returns s(x) as a float64, and NaN where it is undefined.
func (f *function) rough(x float64) float64 {
	if f.Float != nil {
		return f.Float(x)
	}
	s, err := f.Precise(num.Ball(x, 0).Approx(128))
	if err != nil || s.Sign() == 0 && s.Radius().Log2() > 0 {
		return math.NaN()
	}
	return s.Float64()
}

// undefinedAt describes a place where the action has no finite value.
func (f *function) undefinedAt(x float64) error {
	what := fmt.Sprint("is ", f.rough(x))
	if f.Precise != nil {
		if _, err := f.Precise(num.Ball(x, 0).Approx(128)); err != nil {
			what = fmt.Sprintf("fails (%v)", err)
		}
	}
	return fmt.Errorf("the action %s at χ = %.6g, where the weight is not negligible: if χ ends there, give its range as Min and Max", what, x)
}

// value returns s(x), and a relative error of exp(−s) that is not in its radius.
// It reports false where the action has no finite value.
func (f *function) value(x num.Num, noise float64) (s num.Num, errorBound float64, ok bool) {
	if f.Precise != nil {
		s, err := f.Precise(x)
		return s, 0, err == nil
	}
	rounded := x.Float64()
	at := math.Min(math.Max(rounded, f.inner[0]), f.inner[1])
	centre := f.Float(at)
	if math.IsInf(centre, -1) { // on an integrable singularity
		at = math.Nextafter(at, f.inner[1])
		centre = f.Float(at)
	}
	if !finite(centre) {
		return num.Num{}, 0, false
	}
	// The neighbouring float64s show what rounding χ has done.
	for _, neighbour := range []float64{math.Nextafter(at, f.inner[0]), math.Nextafter(at, f.inner[1])} {
		if change := math.Abs(f.Float(neighbour) - centre); finite(change) {
			errorBound = math.Max(errorBound, change)
		}
	}
	if at != rounded {
		errorBound *= tailFactor // a singularity may hide between the last float64 and its place
	}
	return num.Ball(centre, 0), math.Expm1(math.Min(errorBound, 5)) + noise + 0x1p-52*(math.Abs(centre)+1), true
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func (f *function) tilt(ctx context.Context, h num.Num, n int, bits uint) (tilted, error) {
	if f.Float != nil {
		bits = floatBits
	}
	if err := f.checkUnchanged(); err != nil {
		return tilted{}, err
	}
	key := request{h.String(), n, bits}
	f.mu.Lock()
	t, known := f.recent[key]
	f.mu.Unlock()
	if known {
		return t, nil
	}
	land, err := f.survey(ctx, h.Float64(), n, bits)
	if err != nil {
		return tilted{}, err
	}
	if t, err = newQuadrature(f, land, h, n, bits).run(ctx); err == nil {
		f.mu.Lock()
		defer f.mu.Unlock()
		if len(f.recent) >= maxRecent {
			clear(f.recent)
		}
		f.recent[key] = t
	}
	return t, err
}
