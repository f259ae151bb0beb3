package finite

import (
	"context"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/progress"
)

// The series here expand the sum over states in κ. They use no graphs, and so
// are an independent check of the graph rules.

const (
	// MaxSeriesOrder is the highest order of a series from the sum over states.
	MaxSeriesOrder = 100
	// maxSeriesCells bounds the number of states times the order.
	maxSeriesCells = 1 << 21
)

// configuration is one state of all sites.
type configuration struct {
	chi         []num.Num // less the given centres
	probability num.Num   // at κ = 0
	energy      num.Num   // −χℓχ/2
}

// configurations lists the states, with χ measured from the centres.
func (s *System) configurations(ctx context.Context, all *states, centres []num.Num) ([]configuration, error) {
	list := []configuration{{probability: num.Int(1)}}
	for x := range s.N() {
		var longer []configuration
		for _, c := range list {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			// c.chi holds the earlier sites only, so each pair enters once, which is the ½.
			field := num.Dot(c.chi, s.hopping.Row(x))
			for a, value := range all.values[x] {
				chi := value.Sub(centres[x])
				longer = append(longer, configuration{
					append(slices.Clip(c.chi), chi), c.probability.Mul(all.probabilities[x][a]), c.energy.Sub(field.Mul(chi)),
				})
			}
		}
		list = longer
	}
	return list, nil
}

// stateSeries checks the order and computes series to the system's digits.
func (s *System) stateSeries(ctx context.Context, order int, compute func(*states, *progress.Task) ([]num.Num, error)) ([]num.Num, error) {
	if err := fault.Range("the order of a series from the sum over states", order, 0, MaxSeriesOrder); err != nil {
		return nil, err
	}
	values, err := num.Refine(s.digits, func(work int) ([]num.Num, error) {
		all, err := s.statesAt(ctx, work, math.Floor(maxSeriesCells/float64(max(order, 4))))
		if err != nil {
			return nil, err
		}
		task := progress.Start(ctx, "expanding the sum over states", int64(all.count)*int64(order))
		defer task.Finish()
		return compute(all, task)
	})
	return s.show(values), err
}

// logSeries returns the coefficients of log Σ z_k κᵏ, where z₀ = 1.
func logSeries(ctx context.Context, z []num.Num) ([]num.Num, error) {
	s, err := series.FromNumbers("κ", z)
	if err == nil {
		s, err = s.Log(ctx)
	}
	if err != nil {
		return nil, err
	}
	return s.Numbers()
}

// StateSeriesAtFields returns the series of W, and of each site's mean, at fixed fields H.
//
// With E = −χℓχ/2 and averages at κ = 0, Z(κ)/Z(0) = Σ κᵏ z_k for z_k = ⟨Eᵏ⟩/k!. The
// mean is the series of ⟨χ Eᵏ⟩/k! divided by that, one order at a time.
func (s *System) StateSeriesAtFields(ctx context.Context, order int) (w []num.Num, means [][]num.Num, err error) {
	values, err := s.stateSeries(ctx, order, func(all *states, task *progress.Task) ([]num.Num, error) {
		list, err := s.configurations(ctx, all, make([]num.Num, s.N()))
		if err != nil {
			return nil, err
		}
		z, weighted := []num.Num{num.Int(1)}, [][]num.Num{all.means}
		for k := 1; k <= order; k++ {
			total, moments, err := sumStates(task, list, func(i int) num.Num {
				// From here on a state holds p·Eᵏ/k! in place of its probability p.
				list[i].probability = list[i].probability.Mul(list[i].energy).QuoInt(int64(k))
				return list[i].probability
			})
			if err != nil {
				return nil, err
			}
			for x := range moments { // divide by the series z
				for j := 1; j < k; j++ {
					moments[x] = moments[x].Sub(z[j].Mul(weighted[k-j][x]))
				}
				moments[x] = moments[x].Sub(total.Mul(all.means[x]))
			}
			z, weighted = append(z, total), append(weighted, moments)
		}
		log, err := logSeries(ctx, z)
		if err != nil {
			return nil, err
		}
		log[0] = all.logZ
		// One flat list, so that Refine sees the digits of all: W, then the means order by
		// order.
		return append(log, slices.Concat(weighted...)...), nil
	})
	if err != nil {
		return nil, nil, err
	}
	means = make([][]num.Num, s.N())
	for i, value := range values[order+1:] {
		means[i%s.N()] = append(means[i%s.N()], value)
	}
	return values[:order+1], means, nil
}

// sumStates returns Σ weight and Σ weight·χ_x over a list.
func sumStates(task *progress.Task, list []configuration, weight func(i int) num.Num) (num.Num, []num.Num, error) {
	var total num.Sum
	sums := make([]num.Sum, len(list[0].chi))
	for i, c := range list {
		w := weight(i)
		total.Add(w)
		for x, chi := range c.chi {
			sums[x].AddMul(w, chi)
		}
		if err := task.Advance(1); err != nil {
			return num.Num{}, nil, err
		}
	}
	moments := make([]num.Num, len(sums))
	for x := range sums {
		moments[x] = sums[x].Value()
	}
	return total.Value(), moments, nil
}

// StateSeriesAtMeans returns the series of Γ at fixed means. With δ = χ − φ,
// exp(Γ₀ − Γ) = ⟨exp(−κδℓδ/2 + λ·δ)⟩, where the series λ(κ) keeps ⟨δ⟩ at 0.
//
// The weight of a state is w = p·exp(a), with a_k = λ_k·δ, plus −δℓδ/2 for k = 1. From
// w′ = a′w follows k·w_k = Σ_j j·a_j·w_{k−j}. The unknown λ_k enters w_k only as
// p·λ_k·δ, and the sites are independent at κ = 0, so it adds ω₂λ_k to Σ w_k δ at each
// site and nothing to Σ w_k. Each order is thus summed without λ_k, which is then
// chosen to cancel that moment.
func (s *System) StateSeriesAtMeans(ctx context.Context, order int) ([]num.Num, error) {
	return s.stateSeries(ctx, order, func(all *states, task *progress.Task) ([]num.Num, error) {
		list, err := s.configurations(ctx, all, all.means)
		if err != nil {
			return nil, err
		}
		// For each state, the series of its weight, and k times that of its exponent.
		weights, exponents := make([][]num.Num, len(list)), make([][]num.Num, len(list))
		for i, c := range list {
			weights[i], exponents[i] = []num.Num{c.probability}, []num.Num{c.energy}
		}
		z, lambda := []num.Num{num.Int(1)}, make([]num.Num, s.N())
		for k := 1; k <= order; k++ {
			total, moments, err := sumStates(task, list, func(i int) num.Num {
				if k > 1 { // the λ of the order before is known only now
					shift := num.Dot(lambda, list[i].chi)
					weights[i][k-1] = weights[i][k-1].Add(shift.Mul(list[i].probability))
					exponents[i][k-2] = exponents[i][k-2].Add(shift.MulInt(int64(k - 1)))
					exponents[i] = append(exponents[i], num.Num{})
				}
				var next num.Sum
				for j, exponent := range exponents[i] {
					next.AddMul(exponent, weights[i][k-1-j])
				}
				weights[i] = append(weights[i], next.Value().QuoInt(int64(k)))
				return weights[i][k]
			})
			for x := 0; x < len(moments) && err == nil; x++ {
				lambda[x], err = moments[x].Neg().Quo(all.variances[x])
			}
			if err != nil {
				return nil, err
			}
			z = append(z, total)
		}
		gamma, err := logSeries(ctx, z)
		if err != nil {
			return nil, err
		}
		for k := range gamma {
			gamma[k] = gamma[k].Neg()
		}
		gamma[0] = num.Dot(all.means, all.fields).Sub(all.logZ)
		if order > 0 {
			gamma[1] = num.Num{} // ⟨δ_x δ_y⟩ vanishes at κ = 0, also where the data are rounded
		}
		return gamma, nil
	})
}
