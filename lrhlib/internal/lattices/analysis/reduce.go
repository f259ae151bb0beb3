package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
)

// leastDigits is the accuracy below which a coefficient is of no use.
const leastDigits = 6

// reduced is a series without its leading power of x, in the variable x^stride.
// An even series, such as the free energy of a bipartite lattice, has stride 2.
type reduced struct {
	a             []num.Num
	start, stride int
	mirrored      bool // the variable is −x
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
func (r reduced) order(n int) int { return r.start + n*r.stride }

func (r reduced) point(y float64) float64 {
	if r.mirrored {
		return -math.Pow(y, 1/float64(r.stride))
	}
	return math.Pow(y, 1/float64(r.stride))
}

// leastTerms and mostTerms bound the terms of an analysis. Past mostTerms the cost
// grows as the fourth power, and a float64 could not show the gain.
const leastTerms, mostTerms = 9, 61

// prepare reduces a series, or its mirror image, for an analysis.
func prepare(s series.Series, mirrored bool) (reduced, error) {
	if s.Complete {
		return reduced{}, errors.New("a polynomial has no singularity: give it an order with Truncate to analyse it as a series")
	}
	first := s.First()
	s.Power = num.Num{}
	a, err := s.Numbers()
	if err != nil {
		return reduced{}, err
	}
	for n := 1; mirrored && n < len(a); n += 2 {
		a[n] = a[n].Neg()
	}
	r := reduce(a)
	if len(r.a) < leastTerms {
		return reduced{}, fmt.Errorf("too few terms: the analysis needs %d, not counting those that vanish by symmetry or have under %d digits, and the series has %d",
			leastTerms, leastDigits, len(r.a))
	}
	r.a, r.start, r.mirrored = r.a[:min(len(r.a), mostTerms)], r.start+first, mirrored
	return r, nil
}

// logarithms holds ln|a_n/a_first| − (n − first)·ln(ratio) for the last coefficients
// that have one sign. With their last ratio taken out they are small, and keep their digits.
type logarithms struct {
	y     []float64
	first int
	ratio float64
}

func (r reduced) logarithms() logarithms {
	var steps []float64
	l := logarithms{y: []float64{0}, first: len(r.a) - 1}
	for ; l.first > 0; l.first-- {
		quotient, err := r.a[l.first].Quo(r.a[l.first-1])
		ratio := quotient.Float64()
		if err != nil || ratio <= 0 || math.IsInf(ratio, 0) {
			break
		}
		l.ratio = cmp.Or(l.ratio, ratio)
		steps = append(steps, math.Log(ratio/l.ratio))
	}
	for i, step := range slices.Backward(steps) {
		l.y = append(l.y, l.y[len(steps)-1-i]+step)
	}
	return l
}
