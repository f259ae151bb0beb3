package lrh

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/lattices/renormalize"
	"lrh/lrhlib/internal/progress"
)

// PotentialFunction is the effective potential through some order in K, as a
// function of K and φ. The zero value is none, and gives errors.
type PotentialFunction struct {
	name    string
	model   Model
	problem *renormalize.Problem
}

// EffectivePotential returns U(K, φ), the Legendre transform of the free energy
// per site. It is [Potential] with the single-site and mean-field terms:
// U = γ₀(φ) − Kφ²·ΣJ/2 + Γ₂ + Γ₃ + …. Its curvature at a minimum is 1/χ₂.
func EffectivePotential(model Model, lattice Lattice, order int) PotentialFunction {
	problem := SeriesSpec{Model: model, Lattice: lattice, Quantity: QuantityFullPotential, Order: order, Phi: 0}.problem()
	check(problem.Check())
	return PotentialFunction{fmt.Sprintf("effective potential of %v on %v through order %d", model, lattice, order), model, &problem}
}

var errNoPotential = errors.New("the zero PotentialFunction is no potential: use lrh.EffectivePotential")

// Series returns U at the magnetisation phi as a series in K.
func (u PotentialFunction) Series(phi any) Series {
	return must(u.SeriesContext(DefaultContext(), phi))
}

// SeriesContext is [PotentialFunction.Series] under a context.
func (u PotentialFunction) SeriesContext(ctx context.Context, phi any) (s Series, err error) {
	defer catch(&err)
	if u.name == "" {
		return Series{}, errNoPotential
	}
	problem := *u.problem
	problem.Sites = sitesOf(u.model.sites(), phi, "φ")
	return Series{must(renormalize.Expand(ctx, problem))}, nil
}

// At returns the sum of that series at the coupling k.
func (u PotentialFunction) At(k, phi any) Number { return u.Series(phi).At(k) }

// Plot draws U(K, φ) for φ between from and to, at each of the couplings. Each
// curve is shifted to zero at the middle of that range.
func (u PotentialFunction) Plot(from, to float64, couplings ...float64) Plot {
	if u.name == "" {
		check(errNoPotential)
	}
	if !(from < to) || math.IsInf(to-from, 0) || len(couplings) == 0 {
		failf("a plot of the potential needs a finite, ascending range of φ and a coupling or more")
	}
	const steps = 48
	rough := *u.problem
	rough.Digits, u.problem = min(rough.Digits, 8), &rough
	phis, curves := make([]num.Num, steps+1), make([]Series, steps+1)
	task := progress.Start(DefaultContext(), "plotting the potential", steps+1)
	defer task.Finish()
	for i := range phis {
		phis[i] = Num(from).Mul(steps - i).Add(Num(to).Mul(i)).Div(steps).value.Mid()
		if mirror := steps - i; mirror < i && from == -to && !slices.ContainsFunc(rough.Sites, func(s renormalize.Site) bool { return !s.Model.Even() }) {
			curves[i] = curves[mirror]
		} else {
			curves[i] = u.Series(Number{phis[i]})
		}
		check(task.Advance(1))
	}
	plot := NewPlot("φ", fmt.Sprintf("U(φ) − U(%.3g)", phis[steps/2].Float64()))
	for _, k := range couplings {
		values := make([]Number, len(curves))
		for i, s := range curves {
			values[i] = s.Sub(curves[steps/2]).At(k)
		}
		plot = plot.Line(fmt.Sprintf("K = %.4g", k), numbers(phis), values)
	}
	return plot
}

// String names the model, the lattice and the order.
func (u PotentialFunction) String() string {
	if u.name == "" {
		return "no potential"
	}
	return u.name
}
