package contract

import (
	"context"
	"math"

	"lrh/lrhlib/internal/algebra/num"
)

// ball is a float64 with a bound on its error.
type ball struct{ mid, rad float64 }

const (
	// unit bounds the relative error of one rounding.
	unit = 0x1p-53
	// outward outweighs the rounding of the few operations that give a radius.
	outward = 1 + 0x1p-48
	// smallest is the least radius of a ball that is not 0, in a tensor whose
	// largest entry is about 1. It keeps all bounds clear of underflow.
	smallest = 0x1p-400
)

// floats is arithmetic on balls of float64s. The scale of a tensor takes its
// exponent, so nothing overflows. The radii of inputs are taken 2^inflation times as large.
type floats struct{ inflation int }

func (f floats) Load(ctx context.Context, values []num.Num) ([]ball, scale) {
	largest := math.Inf(-1)
	radii := make([]num.Num, len(values))
	for i, value := range values {
		if !value.IsZero() && ctx.Err() == nil {
			radii[i] = value.Radius().Scale(f.inflation)
			largest = max(largest, value.Log2(), radii[i].Log2())
		}
	}
	entries := make([]ball, len(values))
	if math.IsInf(largest, -1) {
		return entries, scale{}
	}
	// Scale first and round then: the values themselves may lie outside the range of a
	// float64.
	exp := int(math.Ceil(largest))
	for i, value := range values {
		if !value.IsZero() && ctx.Err() == nil {
			mid := value.Approx(max(value.Prec(), 128)).Scale(-exp).Float64()
			entries[i] = ball{mid, (radii[i].Scale(-exp).Float64()+unit*math.Abs(mid))*outward + smallest}
		}
	}
	return entries, scale{exp: exp}
}

func (floats) Value(entry ball, s scale) num.Num {
	if entry == (ball{}) {
		return num.Num{}
	}
	return num.Ball(entry.mid, entry.rad).Scale(s.exp)
}

func (floats) One() ball { return ball{mid: 1} }

func (floats) Multiply(out, a, b []ball) {
	for j, x := range a {
		y := b[min(j, len(b)-1)]
		mid := x.mid * y.mid
		out[j] = ball{mid, (math.Abs(x.mid)*y.rad + x.rad*(math.Abs(y.mid)+y.rad) + unit*math.Abs(mid)) * outward}
	}
}

func (floats) Multiplier(_, b tensor[ball]) func(out, row []ball, first int) {
	size := len(b.entries)
	planes := make([]float64, 3*size)
	// Separate planes make each inner loop a plain product of float64 matrices.
	mids, radii, bounds := planes[:size], planes[size:2*size], planes[2*size:]
	for i, y := range b.entries {
		mids[i], radii[i], bounds[i] = y.mid, y.rad, math.Abs(y.mid)+y.rad
	}
	// In addRows a product passes through at most this many roundings.
	rounding := float64(min(b.rows, b.rows/4+6)) * unit * outward
	// (x ± r)(y ± s) is off by |x|·s + r·(|y| + s), so the radii are two more matrix products.
	return func(out, row []ball, first int) {
		work := make([]float64, len(row)+2*len(out))
		factors, mid, rad := work[:len(row)], work[len(row):][:len(out)], work[len(row)+len(out):]
		pass := func(sum, plane []float64, factor func(ball) float64) {
			for z, x := range row {
				factors[z] = factor(x)
			}
			addRows(sum, factors, plane, first)
		}
		pass(mid, mids, func(x ball) float64 { return x.mid })
		pass(rad, radii, func(x ball) float64 { return math.Abs(x.mid) })
		pass(rad, bounds, func(x ball) float64 { return x.rad + rounding*math.Abs(x.mid) })
		for j := first; j < len(out); j++ {
			// The sums of radii were rounded as well.
			out[j] = ball{mid[j], rad[j] * (outward + 8*rounding)}
		}
	}
}

func (f floats) Add(a, b tensor[ball]) tensor[ball] {
	// Add at the larger scale. What underflows in the other is covered by smallest.
	if a.scale.exp < b.scale.exp {
		a, b = b, a
	}
	sum := newTensor[ball](a.rows, a.cols, a.scale)
	factor := math.Ldexp(1, max(b.scale.exp-a.scale.exp, -1000))
	for i, x := range a.entries {
		if y := b.entries[i]; y != (ball{}) {
			x.mid += y.mid * factor
			x.rad = (x.rad+y.rad*factor+unit*math.Abs(x.mid))*outward + smallest
		}
		sum.entries[i] = x
	}
	f.Normalise(&sum)
	return sum
}

// noExponent is the scale of a tensor of zeros, below that of any other.
const noExponent = math.MinInt32

func (floats) Normalise(t *tensor[ball]) {
	largest := 0.0
	for _, x := range t.entries {
		if size := math.Abs(x.mid) + x.rad; size > largest {
			largest = size
		}
	}
	if largest == 0 {
		t.scale.exp = noExponent
		return
	}
	// A power of two scales the midpoints without rounding.
	_, exp := math.Frexp(largest)
	t.scale.exp += exp
	factor := math.Ldexp(1, -exp)
	for i, x := range t.entries {
		if x != (ball{}) {
			t.entries[i] = ball{x.mid * factor, x.rad*factor*outward + smallest}
		}
	}
}

func (floats) Bytes(t tensor[ball]) int { return 16 * len(t.entries) }
