package finite

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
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

// plefka is Γ + φℓφ/2 − H·φ as a function of the single-site fields h(φ), which
// keep φ within its range.
type plefka struct {
	*System
	gamma        *program // and its gradient
	hessian      *program
	roughHessian *program
}

// Solve finds the means at which ∂Γ/∂φ + ℓφ = H, with Γ up to the order and
// κ = 1. It goes downhill from the start, or if that is nil from the means of
// the uncoupled sites.
func (s *System) Solve(ctx context.Context, order int, start []num.Num, maxSteps int) (Solution, error) {
	if s.AtMean() {
		return Solution{}, errors.New("the solver finds the means for given fields, but this system has its means given: set its fields, and pass the means as the start")
	}
	f, err := newPlefka(ctx, s, order)
	if err != nil {
		return Solution{}, err
	}
	x, err := s.startingFields(ctx, start)
	if err != nil {
		return Solution{}, fmt.Errorf("the start: %w", err)
	}
	finder := search{landscape: f, x: x, maxSteps: maxSteps}
	values, err := finder.solve(ctx, s.digits, func(x []num.Num, work int) ([]num.Num, error) {
		p, err := f.at(ctx, x, work)
		if err != nil {
			return nil, err
		}
		return p.details.(plefkaPoint).flatten(), nil
	})
	if err != nil {
		return Solution{}, fmt.Errorf("the stationary point of Γ to order %d: %w", order, err)
	}
	e, _ := s.equilibriumOf(values)
	return Solution{e, finder.stable}, nil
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

func newPlefka(ctx context.Context, s *System, order int) (f *plefka, err error) {
	plan := func(order int, derivatives ...int) *program {
		sums := make([]expansion.Expansion, len(derivatives))
		for i := 0; i < len(sums) && err == nil; i++ {
			sums[i], err = truncated(ctx, order, derivatives[i])
		}
		var p *program
		if err == nil {
			p, err = compile(ctx, sums, nil)
		}
		if err == nil {
			_, err = newSchedule(p, s)
		}
		return p
	}
	f = &plefka{System: s, gamma: plan(order, 0, 1), hessian: plan(order, 2)}
	if f.roughHessian = f.hessian; s.N() > roughSites && order > roughOrder {
		f.roughHessian = plan(roughOrder, 2)
	}
	return f, err
}

type plefkaPoint struct {
	Equilibrium
	local  *System // at the single-site fields
	widths []num.Num
}

func (f *plefka) at(ctx context.Context, x []num.Num, work int) (probe, error) {
	local := f.System.at(x, false)
	results, _, err := local.evaluateAt(ctx, f.gamma, work)
	if err != nil {
		return probe{}, err
	}
	points, err := local.sites.pointsTo(ctx, f.gamma.order, work)
	if err != nil {
		return probe{}, err
	}
	e := Equilibrium{Fields: f.sites.values, Gamma: results[0][0]}
	variances := make([]num.Num, len(points))
	for i, p := range points {
		e.Means, variances[i] = append(e.Means, p.Omega[1]), p.Omega[2]
	}
	total, meanField := f.legendreTerms(e.Fields, e.Means)
	e.W = total.Sub(e.Gamma)
	widths, stretch, err := rootsOf(variances)
	residual := make([]num.Num, len(widths))
	for i := range widths {
		residual[i] = results[1][i].Add(meanField[i]).Sub(e.Fields[i]).Mul(widths[i])
	}
	return probe{x: x, height: e.W.Neg(), residual: residual, stretch: stretch, details: plefkaPoint{e, local, widths}}, err
}

func (f *plefka) curvature(ctx context.Context, p probe, rough bool) (jacobian, error) {
	point, hessian := p.details.(plefkaPoint), f.hessian
	if rough {
		hessian = f.roughHessian
	}
	results, _, err := point.local.evaluateAt(ctx, hessian, floatWork)
	if err != nil {
		return jacobian{}, err
	}
	return scaledMatrix(point.widths, func(x, y int) num.Num { return results[0][x*f.N()+y].Add(f.hopping.Row(x)[y]) }), nil
}
