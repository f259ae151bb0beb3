package finite

import (
	"context"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/models/contract"
	"lrh/lrhlib/internal/models/newton"
	"lrh/lrhlib/internal/models/singlesite"
	"lrh/lrhlib/internal/rules/expansion"
)

const (
	// floatWork are the working digits that stand for float64 arithmetic.
	floatWork = newton.FloatWork
	// maxWork is the most multiplications that one evaluation may need: some hours' worth.
	maxWork = 2e13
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
	p, err := s.compile(ctx, sums, sites)
	if err != nil {
		return nil, err
	}
	var (
		results [][]num.Num
		final   bool
	)
	// Try float64 first where the hopping holds no more than that, or few digits are wanted.
	// In the first case nothing could do better; in the second, cancellation may still ask for
	// more.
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

// compile plans sums, and refuses those that would take too long.
func (s *System) compile(ctx context.Context, sums []expansion.Expansion, sites []int) (*contract.Program, error) {
	p, err := contract.Compile(ctx, sums, sites, s.hopping.size)
	if err != nil {
		return nil, err
	}
	return p, s.checkWork("about", p.Work)
}

func (s *System) checkWork(roughly string, work float64) error {
	if work <= maxWork {
		return nil
	}
	return fault.Limitf("the sums over %d sites need %s %.1e multiplications, and the limit is %.0e: lower the order", s.N(), roughly, work, maxWork)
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
func (s *System) evaluateAt(ctx context.Context, p *contract.Program, work int) (results [][]num.Num, final bool, err error) {
	points, err := s.sites.pointsTo(ctx, singlesite.OrderOf(p.Weights), work)
	if err != nil {
		return nil, false, err
	}
	bySite, err := eachSite(ctx, s.sites, func(x int) ([]num.Num, error) { return points[x].Evaluate(ctx, p.Weights) })
	if err != nil {
		return nil, false, err
	}
	in := contract.Inputs{Hopping: s.hopping.Entries, Weights: make([][]num.Num, len(p.Weights))}
	known := s.hopping.accuracy // the bits to which the data are known
	for x, values := range bySite {
		// The variance stands for the accuracy of a site: unlike an odd cumulant it is never
		// 0.
		known = min(known, accuracy(ctx, points[x].Omega[2:3]))
		for i, value := range values {
			in.Weights[i] = append(in.Weights[i], value)
		}
	}
	switch {
	case work <= floatWork || known < floatAccuracy:
		// If float64 was not asked for, the data forced it, and more digits cannot help.
		results, err = p.Float(ctx, in)
		return results, work > floatWork, err
	case !s.floating && !anyInexact(in.Hopping) && !slices.ContainsFunc(bySite, anyInexact):
		results, err = p.Exact(ctx, in)
		return results, true, err
	}
	results, err = p.Rounded(ctx, in, int(min(known+8, float64(num.Bits(work)))))
	return results, false, err
}

func anyInexact(values []num.Num) bool {
	return slices.ContainsFunc(values, func(x num.Num) bool { return !x.IsExact() })
}
