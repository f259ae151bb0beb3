package analysis

import (
	"errors"
	"math"

	"lrh/lrhlib/internal/algebra/num"
)

// Ratio is one step of the ratio method.
type Ratio struct {
	Order int
	Ratio float64 // a_n/a_{n−1}; for an even series, the square root of a_n/a_{n−2}
	// The straight line in 1/n through this ratio and the last but one gives
	// these. They are zero where there is no such line.
	Point, Exponent float64
}

// Ratios applies the ratio method: if F ~ (1 − x/x_c)^−γ, then a_n/a_{n−1}
// approaches (1 + (γ−1)/n)/x_c. Lines through alternate ratios cancel most of the
// oscillation that an antiferromagnetic singularity at −x_c causes.
func Ratios(a []num.Num) ([]Ratio, error) {
	r := reduce(a)
	first := max(0, len(r.a)-1)
	for first > 0 && r.a[first-1].Sign()*r.a[first].Sign() > 0 {
		first--
	}
	if len(r.a)-first < 4 {
		return nil, errors.New("too few terms: the ratio method needs the last 4 coefficients or more to have one sign")
	}
	var ratios []Ratio
	var weighted []num.Num // n times the ratio
	for i := first + 1; i < len(r.a); i++ {
		ratio, err := r.a[i].Quo(r.a[i-1])
		if err != nil {
			return nil, err
		}
		n := num.Frac(int64(r.order(i)), int64(r.stride))
		step := Ratio{Order: r.order(i), Ratio: r.point(ratio.Float64())}
		if step.Ratio == 0 || math.IsInf(step.Ratio, 0) {
			return nil, errors.New("the ratios are beyond the range of floating point: rescale the variable")
		}
		if weighted = append(weighted, ratio.Mul(n)); len(weighted) > 2 {
			limit := weighted[len(weighted)-1].Sub(weighted[len(weighted)-3]).Scale(-1)
			if point, err := limit.Inv(); err == nil && point.Sign() > 0 {
				step.Point = r.point(point.Float64())
				step.Exponent = 1 + ratio.Mul(point).Sub(num.Int(1)).Mul(n).Float64()
			}
		}
		ratios = append(ratios, step)
	}
	return ratios, nil
}
