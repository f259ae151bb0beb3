package singlesite

import (
	"context"

	"lrh/lrhlib/internal/algebra/num"
)

// Gammas returns γ₀…γ_n, the derivatives of γ(φ) = φh − ω(h), from a point with
// n ≥ 1 cumulants. It applies ∂_φ = ω₂⁻¹∂_h again and again to the Taylor series of h.
func (p Point) Gammas(ctx context.Context) ([]num.Num, error) {
	n := len(p.Omega) - 1
	gamma := []num.Num{p.Omega[1].Mul(p.Field).Sub(p.LogZ), p.Field}
	if n < 2 {
		return gamma, nil
	}
	inverse, err := p.Omega[2].Inv()
	if err != nil {
		return nil, err
	}
	variance, factor := make([]num.Num, n-1), num.Int(1)
	for k := range variance {
		variance[k], factor = p.Omega[k+2].Mul(factor), factor.QuoInt(int64(k+1))
	}
	slope := make([]num.Num, n-1) // the series of ∂_h γ_m, for m = 1 at first
	slope[0] = num.Int(1)
	for len(slope) > 0 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		next := make([]num.Num, len(slope))
		for k := range next {
			var sum num.Sum
			for j := range k {
				sum.AddMul(next[j], variance[k-j])
			}
			next[k] = slope[k].Sub(sum.Value()).Mul(inverse)
		}
		gamma, slope = append(gamma, next[0]), next[1:]
		for k := range slope {
			slope[k] = slope[k].MulInt(int64(k + 1))
		}
	}
	return gamma, nil
}
