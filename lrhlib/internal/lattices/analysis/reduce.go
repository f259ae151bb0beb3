package analysis

import (
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
)

// leastDigits is the accuracy below which a coefficient is of no use.
const leastDigits = 6

// reduced is a series without its leading power of x, in the variable x^stride.
// An even series, such as the free energy of a bipartite lattice, has stride 2.
type reduced struct {
	a             []num.Num
	start, stride int
}

// reduce also ends the series before its first coefficient with too few digits.
func reduce(a []num.Num) reduced {
	if n := slices.IndexFunc(a, func(c num.Num) bool { return c.Digits() < leastDigits }); n >= 0 {
		a = a[:n]
	}
	r := reduced{start: slices.IndexFunc(a, func(c num.Num) bool { return !c.IsZero() })}
	if r.start < 0 {
		return reduced{stride: 1}
	}
	for n, c := range a[r.start:] {
		for !c.IsZero() && n > 0 {
			r.stride, n = n, r.stride%n
		}
	}
	r.stride = max(r.stride, 1)
	for n := r.start; n < len(a); n += r.stride {
		r.a = append(r.a, a[n])
	}
	return r
}

// order and point lead back to the original series and variable.
func (r reduced) order(n int) int         { return r.start + n*r.stride }
func (r reduced) point(y float64) float64 { return math.Pow(y, 1/float64(r.stride)) }
