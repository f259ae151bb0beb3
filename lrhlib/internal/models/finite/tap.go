package finite

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/models/contract"
	"lrh/lrhlib/internal/models/newton"
	"lrh/lrhlib/internal/models/singlesite"
	"lrh/lrhlib/internal/rules/expansion"
)

// Equilibrium is a system at κ = 1 with the fields and the means that belong together.
type Equilibrium struct {
	Fields, Means []num.Num
	W, Gamma      num.Num // Γ = φ·H − W − φℓφ/2
}

func (e Equilibrium) flatten() []num.Num {
	return slices.Concat([]num.Num{e.W, e.Gamma}, e.Fields, e.Means)
}

// equilibriumOf undoes flatten, and returns the values that follow.
func (s *System) equilibriumOf(values []num.Num) (Equilibrium, []num.Num) {
	n := s.N()
	s.show(values)
	return Equilibrium{W: values[0], Gamma: values[1], Fields: values[2 : 2+n], Means: values[2+n : 2+2*n]}, values[2+2*n:]
}

// legendreTerms returns φ·H − φℓφ/2, which is W + Γ, and the vector ℓφ.
func (s *System) legendreTerms(fields, means []num.Num) (total num.Num, meanField []num.Num) {
	meanField = make([]num.Num, s.N())
	for x := range meanField {
		meanField[x] = num.Dot(s.hopping.Row(x), means)
	}
	return num.Dot(means, fields).Sub(num.Dot(means, meanField).Scale(-1)), meanField
}

// Solution is a stationary point of a truncated Γ.
type Solution struct {
	Equilibrium
	Stable bool // whether it is a local minimum of Γ + φℓφ/2 − H·φ
}

// Above roughSites, the early steps use the Hessian up to roughOrder, which takes only N³.
const (
	roughSites = 30
	roughOrder = 4
)

// Solve finds the means at which ∂Γ/∂φ + ℓφ = H, with Γ up to the order and
// κ = 1. It goes downhill from the start, or if that is nil from the means of
// the uncoupled sites.
func (s *System) Solve(ctx context.Context, order int, start []num.Num, maxSteps int) (Solution, error) {
	if s.AtMean() {
		return Solution{}, errors.New("the solver finds the means for given fields, but this system has its means given: set its fields, and pass the means as the start")
	}
	f, err := s.plefka(ctx, order)
	if err != nil {
		return Solution{}, err
	}
	x, err := s.startingFields(ctx, start)
	if err != nil {
		return Solution{}, fmt.Errorf("the start: %w", err)
	}
	values, stable, err := newton.Solve(ctx, f, x, s.digits, maxSteps)
	if err != nil {
		return Solution{}, fmt.Errorf("the stationary point of Γ to order %d: %w", order, err)
	}
	e, _ := s.equilibriumOf(values)
	return Solution{e, stable}, nil
}

func (s *System) startingFields(ctx context.Context, means []num.Num) ([]num.Num, error) {
	from := s
	if means != nil {
		var err error
		if from, err = s.WithMeans(means); err != nil {
			return nil, err
		}
	}
	points, err := from.sites.pointsTo(ctx, 2, floatWork)
	x := make([]num.Num, len(points))
	for i, p := range points {
		x[i] = p.Field.Exact()
	}
	return x, err
}

// plefka returns Γ + φℓφ/2 − H·φ as a function of the single-site fields h(φ),
// which keep φ within its range. By the chain rule each derivative in h is one
// in φ times ω₂; the Hessian's other term vanishes with the gradient.
func (s *System) plefka(ctx context.Context, order int) (newton.Function, error) {
	sums, err := s.truncated(ctx, order, 2)
	// The Hessian is planned apart, since a line search needs only the value and the gradient.
	plan := func(sums []expansion.Expansion) (p *contract.Program) {
		if err == nil {
			p, err = s.compile(ctx, sums, nil)
		}
		return p
	}
	gamma, hessian := plan(sums[:2]), plan(sums[2:])
	hessians := map[bool]*contract.Program{false: hessian, true: hessian} // by roughness
	if err == nil && s.N() > roughSites && order > roughOrder {
		sums, err = s.truncated(ctx, roughOrder, 2)
		hessians[true] = plan(sums[2:])
	}
	return func(ctx context.Context, x []num.Num, work int) (p newton.Point, err error) {
		local := s.at(x, false)
		results, _, err := local.evaluateAt(ctx, gamma, work)
		if err != nil {
			return p, err
		}
		// This is the request that evaluateAt has just made, so it is served from memory.
		points, err := local.sites.pointsTo(ctx, singlesite.OrderOf(gamma.Weights), work)
		if err != nil {
			return p, err
		}
		e := Equilibrium{Fields: s.sites.values, Gamma: results[0][0]}
		for _, point := range points {
			e.Means, p.Variances = append(e.Means, point.Omega[1]), append(p.Variances, point.Omega[2].Approx(0).Mid())
		}
		total, meanField := s.legendreTerms(e.Fields, e.Means)
		e.W = total.Sub(e.Gamma)
		for i, variance := range p.Variances {
			p.Gradient = append(p.Gradient, results[1][i].Add(meanField[i]).Sub(e.Fields[i]).Mul(variance))
		}
		// Γ + φℓφ/2 − H·φ is −W.
		p.Value, p.Results = e.W.Neg(), e.flatten()
		p.Hessian = func(rough bool) ([]num.Num, error) {
			// The Hessian only steers the steps, so float64 serves for any number of digits.
			results, _, err := local.evaluateAt(ctx, hessians[rough], floatWork)
			entries := slices.Concat(results...)
			for i, entry := range entries {
				entries[i] = entry.Add(s.hopping.Entries[i]).Mul(p.Variances[i/len(x)]).Mul(p.Variances[i%len(x)])
			}
			return entries, err
		}
		return p, nil
	}, err
}
