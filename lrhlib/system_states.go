package lrh

import (
	"context"

	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/num"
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
func (s System) ExactContext(ctx context.Context, kappa any) (StateSum, error) {
	system, err := s.atKappa(kappa)
	if err != nil {
		return StateSum{}, err
	}
	sum, err := system.SumOverStates(ctx)
	if err != nil {
		return StateSum{}, err
	}
	correlations := Matrix{linalg.Matrix{N: s.Len(), Entries: sum.Correlations}}
	return newStateSum(sum.Equilibrium, correlations), nil
}

// ExactWSeries is [System.WSeries] from the sum over all states, without any
// graph. The order may be up to 100, and times the number of states up to 2²¹.
func (s System) ExactWSeries(order int) Series {
	return must(s.ExactWSeriesContext(DefaultContext(), order))
}

// ExactWSeriesContext is [System.ExactWSeries] under a context.
func (s System) ExactWSeriesContext(ctx context.Context, order int) (Series, error) {
	w, _, err := s.stateSeries(ctx, order)
	return seriesInKappa(w, err)
}

// ExactMeanSeries returns each site's mean at fixed fields as a series in κ,
// from the sum over all states.
func (s System) ExactMeanSeries(order int) []Series {
	return must(s.ExactMeanSeriesContext(DefaultContext(), order))
}

// ExactMeanSeriesContext is [System.ExactMeanSeries] under a context.
func (s System) ExactMeanSeriesContext(ctx context.Context, order int) ([]Series, error) {
	_, means, err := s.stateSeries(ctx, order)
	if err != nil {
		return nil, err
	}
	return tryAll(means, func(mean []num.Num) (Series, error) { return seriesInKappa(mean, nil) })
}

func (s System) stateSeries(ctx context.Context, order int) (w []num.Num, means [][]num.Num, err error) {
	system, err := s.checked()
	if err != nil {
		return nil, nil, err
	}
	return system.StateSeriesAtFields(ctx, order)
}

// ExactGammaSeries is [System.GammaSeries] from the sum over all states, without any graph.
func (s System) ExactGammaSeries(order int) Series {
	return must(s.ExactGammaSeriesContext(DefaultContext(), order))
}

// ExactGammaSeriesContext is [System.ExactGammaSeries] under a context.
func (s System) ExactGammaSeriesContext(ctx context.Context, order int) (Series, error) {
	system, err := s.checked()
	if err != nil {
		return Series{}, err
	}
	return seriesInKappa(system.StateSeriesAtMeans(ctx, order))
}
