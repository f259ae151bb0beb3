package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
)

// Share analyses series that have the same point, or else the same exponent. It finds
// that from all of them, and then the other value of each with the shared one given.
func Share(ctx context.Context, all []series.Series, a Assumptions, point bool) (alone, joint []Critical, err error) {
	if len(all) < 2 {
		return nil, nil, errors.New("a joint analysis needs two series or more")
	}
	if point && a.Point != nil || !point && a.Exponent != nil {
		return nil, nil, errors.New("the shared value is also given: analyse each series with it instead")
	}
	if err := a.Check(); err != nil {
		return nil, nil, err
	}
	var estimates []Estimate
	locators := make([]locator, len(all))
	for i, s := range all {
		if point && s.Variable != all[0].Variable {
			return nil, nil, fmt.Errorf("a series in %s and one in %s do not share a point", all[0].Variable, s.Variable)
		}
		var c Critical
		if locators[i], err = newLocator(ctx, s, a.Mirrored); err == nil {
			c, err = locators[i].critical(ctx, a)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("series %d: %w", i+1, err)
		}
		if alone, estimates = append(alone, c), append(estimates, c.Exponent); point {
			estimates[i] = c.Point
		}
	}
	shared, err := consensus(estimates)
	if err != nil {
		return nil, nil, err
	}
	if point {
		a.Point = &shared
	} else {
		a.Exponent = &shared
	}
	for i, l := range locators {
		c, err := l.critical(ctx, a)
		if err != nil {
			return nil, nil, fmt.Errorf("series %d: %w", i+1, err)
		}
		// The series that sets the shared value learns nothing from getting it back.
		if point && alone[i].Exponent.Uncertainty < c.Exponent.Uncertainty {
			c.Exponent, c.Fitted = alone[i].Exponent, alone[i].Fitted
		} else if !point && alone[i].Point.Uncertainty < c.Point.Uncertainty {
			c.Point, c.Fitted = alone[i].Point, alone[i].Fitted
		}
		joint = append(joint, c)
	}
	return alone, joint, nil
}

// consensus returns the weighted mean. Series of related models err alike, so it is
// no surer than the best of them, and less sure by as much as any falls short of it.
func consensus(estimates []Estimate) (Estimate, error) {
	least := math.Inf(1)
	for _, e := range estimates {
		least = min(least, e.Uncertainty)
	}
	var sum, total float64
	for _, e := range estimates {
		weight := least * least / (e.Uncertainty * e.Uncertainty)
		sum, total = sum+weight*e.Value, total+weight
	}
	mean := Estimate{sum / total, least}
	for i, e := range estimates {
		for j, f := range estimates[:i] {
			if e.excludes(f, 0) {
				return Estimate{}, fmt.Errorf("series %d and %d do not share the value: they give %.8g ± %.1g and %.8g ± %.1g", j+1, i+1, f.Value, f.Uncertainty, e.Value, e.Uncertainty)
			}
		}
		mean.atLeast(least * math.Abs(e.Value-mean.Value) / e.Uncertainty)
	}
	return mean, nil
}

// ExponentDifference returns γ_f − γ_g for series with the same point, by critical-point
// renormalization: Σ (f_n/g_n)·xⁿ diverges at 1 with the exponent 1 + γ_f − γ_g. A
// logarithm in the assumptions is that of f/g.
func ExponentDifference(ctx context.Context, f, g series.Series, a Assumptions) (difference Estimate, caution string, err error) {
	if a.Point != nil || a.Exponent != nil || a.Mirrored {
		return Estimate{}, "", errors.New("critical-point renormalization takes no point or exponent, and sees only the nearest singularity")
	}
	top, topErr := prepare(f, false)
	bottom, bottomErr := prepare(g, false)
	if err := cmp.Or(topErr, bottomErr); err != nil {
		return Estimate{}, "", err
	}
	if f.Variable != g.Variable || top.stride != bottom.stride {
		return Estimate{}, "", errors.New("the two series must have the same variable, and both or neither be even in it")
	}
	if a.Log == 0 {
		if err := cmp.Or(refuseCrossover(ctx, f), refuseCrossover(ctx, g)); err != nil {
			return Estimate{}, "", err
		}
	}
	quotients := make([]num.Num, min(len(top.a), len(bottom.a)))
	for n := range quotients {
		if quotients[n], err = top.a[n].Quo(bottom.a[n]); err != nil {
			return Estimate{}, "", fmt.Errorf("order %d of the second series is zero, and it must divide the first", bottom.order(n))
		}
	}
	renormalized, err := series.FromNumbers("x", quotients)
	if err != nil {
		return Estimate{}, "", err
	}
	a.Point = &Estimate{1, 0}
	c, err := Locate(ctx, renormalized, a)
	if err != nil {
		return Estimate{}, "", fmt.Errorf("the series of the quotients of the coefficients must diverge at 1, if the two share a point: %w", err)
	}
	if a.Improved {
		c.Exponent.Uncertainty *= 2 // the quotients have the remnant corrections of both
	}
	return Estimate{c.Exponent.Value - 1, c.Exponent.Uncertainty}, c.Caution, nil
}

// ImprovedCoupling returns where the leading correction vanishes in a family of models,
// and its amplitude in each. The couplings must ascend, and enclose that place.
func ImprovedCoupling(ctx context.Context, couplings []float64, all []series.Series, a Assumptions) (Estimate, []Estimate, error) {
	if err := a.Check(); err != nil {
		return Estimate{}, nil, err
	}
	switch {
	case len(all) < 2 || len(all) != len(couplings):
		return Estimate{}, nil, fmt.Errorf("the search needs two series or more and a coupling for each, not %d and %d", len(all), len(couplings))
	case a.Point != nil || a.Log != 0 || a.Mirrored:
		return Estimate{}, nil, errors.New("the search for an improved coupling takes only the exponent and θ")
	case a.Exponent == nil:
		return Estimate{}, nil, errors.New("the search for an improved coupling needs the exponent: one series cannot tell a small correction from a small change in it")
	}
	amplitudes := make([]Estimate, len(all))
	for i, s := range all {
		if i > 0 && !(couplings[i] > couplings[i-1]) {
			return Estimate{}, nil, errors.New("the couplings must ascend")
		}
		var err error
		if amplitudes[i], err = correction(ctx, s, a); err != nil {
			return Estimate{}, nil, fmt.Errorf("at the coupling %v: %w", couplings[i], err)
		}
	}
	// zero returns where the amplitude, moved by some uncertainties, changes its sign.
	zero := func(shift float64) (zeros []float64) {
		for i := 1; i < len(all); i++ {
			left, right := amplitudes[i-1].Value+shift*amplitudes[i-1].Uncertainty, amplitudes[i].Value+shift*amplitudes[i].Uncertainty
			if left < 0 != (right < 0) {
				zeros = append(zeros, couplings[i-1]+(couplings[i]-couplings[i-1])*left/(left-right))
			}
		}
		return zeros
	}
	centre, ends := zero(0), slices.Concat(zero(-1), zero(1))
	if len(centre) != 1 || len(zero(-1)) == 0 || len(zero(1)) == 0 {
		first, last := amplitudes[0], amplitudes[len(all)-1]
		return Estimate{}, nil, fmt.Errorf("the leading correction does not clearly change its sign once: it goes from %.2g ± %.1g to %.2g ± %.1g; widen the range",
			first.Value, first.Uncertainty, last.Value, last.Uncertainty)
	}
	e := Estimate{centre[0], slices.Max(distances(ends, centre[0]))}
	// A straight line between two couplings misses the zero of a bent curve.
	i, _ := slices.BinarySearch(couplings, e.Value)
	i = max(i, 1)
	e.Uncertainty += (e.Value - couplings[i-1]) * (couplings[i] - e.Value) / (couplings[i] - couplings[i-1]) * bend(couplings, amplitudes, i)
	return e, amplitudes, nil
}

// bend returns the relative change of slope from the interval that ends at i to its
// neighbours, and 1 if it has none.
func bend(x []float64, y []Estimate, i int) (change float64) {
	if len(x) == 2 {
		return 1
	}
	slope := func(i int) float64 { return (y[i].Value - y[i-1].Value) / (x[i] - x[i-1]) }
	for j := max(i-1, 1); j <= min(i+1, len(x)-1); j++ {
		change = max(change, math.Abs(slope(j)/slope(i)-1))
	}
	return min(change, 1)
}

func correction(ctx context.Context, s series.Series, a Assumptions) (Estimate, error) {
	r, err := prepare(s, false)
	if err != nil {
		return Estimate{}, err
	}
	logs := r.logarithms()
	if drift := logs.slowDrift(); drift != nil && drift.growing() {
		return Estimate{}, errors.New(drift.String())
	}
	e, err := logs.correction(ctx, a)
	for _, b := range a.variants() {
		moved, movedErr := logs.correction(ctx, b)
		e.Uncertainty, err = e.Uncertainty+math.Abs(moved.Value-e.Value), cmp.Or(err, movedErr)
	}
	return e, err
}
