package lrh

import (
	"context"

	"lrh/lrhlib/internal/files/saved"
	"lrh/lrhlib/internal/models/finite"
)

// StateSum is the result of a sum over all states, with its Means, Fields, W and Gamma.
type StateSum struct {
	equilibrium
	correlations Matrix
}

func newStateSum(state finite.Equilibrium, correlations Matrix) StateSum {
	return StateSum{equilibrium{state, "sum over all states"}, correlations}
}

// Correlations returns the connected two-point function ⟨χ_x χ_y⟩ − ⟨χ_x⟩⟨χ_y⟩.
func (s StateSum) Correlations() Matrix { return s.correlations }

// Exact sums over all states at the given κ, for discrete models and up to 2²⁴
// states. If the system's fields were given it finds the means, and if its
// means were given it finds the fields that keep them.
func (s System) Exact(kappa any) StateSum { return must(s.ExactContext(DefaultContext(), kappa)) }

// ExactContext is [System.Exact] under a context.
func (s System) ExactContext(ctx context.Context, kappa any) (_ StateSum, err error) {
	defer catch(&err)
	sum := must(s.atKappa(ctx, kappa).SumOverStates(ctx))
	return newStateSum(sum.Equilibrium, s.matrixOf(sum.Correlations)), nil
}

// ExactWSeries is [System.WSeries] from the sum over all states, without any
// graph. The order may be up to 100, and times the number of states up to 2²¹.
func (s System) ExactWSeries(order int) Series {
	return must(s.ExactWSeriesContext(DefaultContext(), order))
}

// ExactWSeriesContext is [System.ExactWSeries] under a context.
func (s System) ExactWSeriesContext(ctx context.Context, order int) (_ Series, err error) {
	defer catch(&err)
	w, _, err := must(s.checked()).StateSeriesAtFields(ctx, order)
	return inKappa(must(w, err)), nil
}

// ExactMeanSeries returns each site's mean at fixed fields as a series in κ,
// from the sum over all states.
func (s System) ExactMeanSeries(order int) []Series {
	return must(s.ExactMeanSeriesContext(DefaultContext(), order))
}

// ExactMeanSeriesContext is [System.ExactMeanSeries] under a context.
func (s System) ExactMeanSeriesContext(ctx context.Context, order int) (_ []Series, err error) {
	defer catch(&err)
	_, means, err := must(s.checked()).StateSeriesAtFields(ctx, order)
	return saved.Map(must(means, err), inKappa), nil
}

// ExactGammaSeries is [System.GammaSeries] from the sum over all states, without any graph.
func (s System) ExactGammaSeries(order int) Series {
	return must(s.ExactGammaSeriesContext(DefaultContext(), order))
}

// ExactGammaSeriesContext is [System.ExactGammaSeries] under a context.
func (s System) ExactGammaSeriesContext(ctx context.Context, order int) (_ Series, err error) {
	defer catch(&err)
	return inKappa(must(must(s.checked()).StateSeriesAtMeans(ctx, order))), nil
}
