package finite

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/rules/expansion"
)

const (
	// floatWork are the working digits that stand for float64 arithmetic.
	floatWork = 16
	// floatAccuracy is the accuracy of the data, in bits, up to which float64s do them justice.
	floatAccuracy = 60
)

// Evaluate returns the entries of each sum, row by row. With sites, one for
// each root, that is one number. Without, the sums may have up to two roots.
// The sums share their subresults, so one call is faster than several.
func (s *System) Evaluate(ctx context.Context, sums []expansion.Expansion, sites []int) ([][]num.Num, error) {
	for _, x := range sites {
		if x < 0 || x >= s.N() {
			return nil, fmt.Errorf("there is no site %d: the system has %d, counted from 0", x, s.N())
		}
	}
	p, err := compile(ctx, sums, sites)
	if err != nil {
		return nil, err
	}
	var (
		results [][]num.Num
		final   bool
	)
	if s.hopping.accuracy < floatAccuracy || s.floating && s.digits < floatWork {
		if results, _, err = s.evaluateAt(ctx, p, floatWork); err != nil {
			return nil, err
		}
		lacking := func(x num.Num) bool { return x.Digits() < s.digits }
		final = s.hopping.accuracy < floatAccuracy || !slices.ContainsFunc(slices.Concat(results...), lacking)
	}
	_, err = num.Refine(s.digits, func(work int) (_ []num.Num, err error) {
		if !final {
			results, final, err = s.evaluateAt(ctx, p, work)
		}
		return slices.Concat(results...), err
	})
	for _, result := range results {
		s.show(result)
	}
	return results, err
}

// show marks results to print with the system's digits.
func (s *System) show(values []num.Num) []num.Num {
	for i, value := range values {
		if s.floating && value.IsExact() {
			value = value.Approx(num.Bits(s.digits))
		}
		values[i] = value.Show(s.digits)
	}
	return values
}

// evaluateAt runs a program once, at the working digits. It reports whether
// the results are final, as more digits could not improve them.
func (s *System) evaluateAt(ctx context.Context, p *program, work int) (results [][]num.Num, final bool, err error) {
	c, err := newSchedule(p, s)
	if err != nil {
		return nil, false, err
	}
	in, known, err := s.inputsOf(ctx, p, work)
	if err != nil {
		return nil, false, err
	}
	inexact := func(values []num.Num) bool { return !allExact(values) }
	switch {
	case work <= floatWork || known < floatAccuracy:
		results, err = run(ctx, floats{}, p, c, in)
		return results, work > floatWork, err
	case !s.floating && allExact(in.hopping) && !slices.ContainsFunc(in.weights, inexact):
		results, err = run(ctx, integers{}, p, c, in)
		return results, true, err
	}
	results, err = runRounded(ctx, p, c, in, int(math.Min(known+8, float64(num.Bits(work)))))
	return results, false, err
}

func allExact(values []num.Num) bool {
	return !slices.ContainsFunc(values, func(x num.Num) bool { return !x.IsExact() })
}

// inputsOf evaluates a program's weights, and returns the bits to which the data are known.
func (s *System) inputsOf(ctx context.Context, p *program, work int) (in inputs, known float64, err error) {
	points, err := s.sites.pointsTo(ctx, p.order, work)
	if err != nil {
		return inputs{}, 0, err
	}
	bySite, err := eachSite(ctx, s.sites, func(x int) ([]num.Num, error) { return points[x].Evaluate(ctx, p.weights) })
	if err != nil {
		return inputs{}, 0, err
	}
	in, known = inputs{hopping: s.hopping.entries, weights: make([][]num.Num, len(p.weights))}, s.hopping.accuracy
	for x, values := range bySite {
		known = min(known, accuracy(points[x].Omega[2:3]))
		for i, value := range values {
			in.weights[i] = append(in.weights[i], value)
		}
	}
	return in, known, nil
}

// runRounded gives more digits than a float64 has. It rounds the inputs to the
// bits and sums their midpoints exactly. To bound the effect of their radii it
// inflates those by 2^k, until float64 balls can resolve them. Ball arithmetic
// holds for complex discs as well, so by Schwarz's lemma the true radii move a
// result by no more than 2^−k times the diameter of its inflated ball.
func runRounded(ctx context.Context, p *program, c *schedule, in inputs, bits int) ([][]num.Num, error) {
	rounded := inputs{hopping: roundTogether(in.hopping, bits)}
	for _, values := range in.weights {
		rounded.weights = append(rounded.weights, roundTogether(values, bits))
	}
	results, err := run(ctx, integers{}, p, c, rounded)
	if err != nil {
		return nil, err
	}
	inflation := bits - 36
	bounds, err := run(ctx, floats{inflation}, p, c, rounded)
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
func roundTogether(values []num.Num, bits int) []num.Num {
	largest, denom := math.Inf(-1), big.NewInt(1)
	for _, value := range values {
		if value.IsZero() {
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
		if !value.IsZero() {
			value = value.Approx(uint(bits) + 64)
			whole, _ := value.Scale(-place).Float(uint(bits) + 64).Int(nil)
			mid := num.FromFloat(new(big.Float).SetInt(whole)).Scale(place)
			rounded[i] = mid.Widen(value.Sub(mid))
		}
	}
	return rounded
}
