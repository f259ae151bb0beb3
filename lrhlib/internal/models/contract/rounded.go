package contract

import (
	"context"
	"math"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
)

// Rounded is Float with more digits than a float64 has.
//
// It rounds the inputs to the bits and sums their midpoints exactly. To bound the
// effect of their radii it inflates those by 2^k, until float64 balls can resolve
// them. For errors e within the radii, t ↦ f(mid + t·2^k·e) is a polynomial. Ball
// arithmetic holds for complex discs as well, so it maps |t| ≤ 1 into the inflated
// ball. By Schwarz's lemma its value at t = 2^−k, the true one, differs from f(mid)
// by no more than 2^−k times the diameter of that ball.
func (p *Program) Rounded(ctx context.Context, in Inputs, bits int) ([][]num.Num, error) {
	rounded := Inputs{Hopping: roundTogether(ctx, in.Hopping, bits)}
	for _, values := range in.Weights {
		rounded.Weights = append(rounded.Weights, roundTogether(ctx, values, bits))
	}
	results, err := p.Exact(ctx, rounded)
	if err != nil {
		return nil, err
	}
	// Relative radii of 2⁻³⁶ stand well above the rounding of a float64, and still far below
	// 1.
	inflation := bits - 36
	bounds, err := run(ctx, floats{inflation}, p, rounded)
	if err != nil {
		return nil, err
	}
	for i, result := range results {
		for j := range result {
			result[j] = result[j].Approx(uint(bits) + 32).Widen(bounds[i][j].Radius().Scale(1 - inflation))
		}
	}
	return results, nil
}

// roundTogether rounds values to multiples of one power of two, the given bits
// below the largest. It leaves exact ones alone if their denominator is no longer.
// Like Load it stops early when ctx ends.
func roundTogether(ctx context.Context, values []num.Num, bits int) []num.Num {
	largest, denom := math.Inf(-1), big.NewInt(1)
	for _, value := range values {
		if value.IsZero() || ctx.Err() != nil {
			continue
		}
		largest = max(largest, value.Log2(), value.Radius().Log2())
		if denom != nil {
			if denom = lcm(denom, value.Rat().Denom()); !value.IsExact() || denom.BitLen() > bits {
				denom = nil
			}
		}
	}
	if denom != nil || math.IsInf(largest, -1) {
		return values
	}
	place := int(math.Ceil(largest)) - bits
	rounded := make([]num.Num, len(values))
	for i, value := range values {
		if !value.IsZero() && ctx.Err() == nil {
			value = value.Approx(uint(bits) + 64)
			whole, _ := value.Scale(-place).Float(uint(bits) + 64).Int(nil)
			mid := num.FromFloat(new(big.Float).SetInt(whole)).Scale(place)
			rounded[i] = mid.Widen(value.Sub(mid))
		}
	}
	return rounded
}
