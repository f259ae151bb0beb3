package lrh

import (
	"context"

	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/models/finite"
	"lrh/lrhlib/internal/rules/expansion"
)

// W returns W_l, the coefficient of κˡ in the free energy.
func (s System) W(l int) Number { return must(s.WContext(DefaultContext(), l)) }

// WContext is [System.W] under a context.
func (s System) WContext(ctx context.Context, l int) (_ Number, err error) {
	defer catch(&err)
	return Number{must(must(s.checked()).Coefficients(ctx, finite.W, l, l))[0]}, nil
}

// Gamma returns Γ_l, the coefficient of κˡ in the effective action.
func (s System) Gamma(l int) Number { return must(s.GammaContext(DefaultContext(), l)) }

// GammaContext is [System.Gamma] under a context.
func (s System) GammaContext(ctx context.Context, l int) (_ Number, err error) {
	defer catch(&err)
	return Number{must(must(s.checked()).Coefficients(ctx, finite.Gamma, l, l))[0]}, nil
}

// WSeries returns W₀ + κW₁ + … up to the order. It is faster than [System.W]
// for each order in turn, as the orders share their subresults.
func (s System) WSeries(order int) Series { return must(s.WSeriesContext(DefaultContext(), order)) }

// WSeriesContext is [System.WSeries] under a context.
func (s System) WSeriesContext(ctx context.Context, order int) (_ Series, err error) {
	defer catch(&err)
	return inKappa(must(must(s.checked()).Coefficients(ctx, finite.W, 0, order))), nil
}

// GammaSeries returns Γ₀ + κ²Γ₂ + … up to the order.
func (s System) GammaSeries(order int) Series {
	return must(s.GammaSeriesContext(DefaultContext(), order))
}

// GammaSeriesContext is [System.GammaSeries] under a context.
func (s System) GammaSeriesContext(ctx context.Context, order int) (_ Series, err error) {
	defer catch(&err)
	return inKappa(must(must(s.checked()).Coefficients(ctx, finite.Gamma, 0, order))), nil
}

func inKappa(coefficients []num.Num) Series {
	return Series{must(series.FromNumbers("κ", coefficients))}
}

// Gradient returns ∂Γ/∂φ_x for Γ up to the order, at the given κ. The field that
// keeps the means at φ is this plus κℓφ. For one order alone, pass
// Gamma(l).Derivative(1) to [System.EvaluateVector].
func (s System) Gradient(order int, kappa any) []Number {
	return must(s.GradientContext(DefaultContext(), order, kappa))
}

// GradientContext is [System.Gradient] under a context.
func (s System) GradientContext(ctx context.Context, order int, kappa any) (_ []Number, err error) {
	defer catch(&err)
	return numbers(must(s.atKappa(ctx, kappa).Derivative(ctx, order, 1))), nil
}

// Hessian returns ∂²Γ/∂φ_x∂φ_y for Γ up to the order, at the given κ. The inverse
// of this plus κℓ is the connected two-point function.
func (s System) Hessian(order int, kappa any) Matrix {
	return must(s.HessianContext(DefaultContext(), order, kappa))
}

// HessianContext is [System.Hessian] under a context.
func (s System) HessianContext(ctx context.Context, order int, kappa any) (_ Matrix, err error) {
	defer catch(&err)
	return s.matrixOf(must(s.atKappa(ctx, kappa).Derivative(ctx, order, 2))), nil
}

// Evaluate returns the value of any expansion, with one site for each of its roots.
func (s System) Evaluate(e Expansion, sites ...int) Number {
	return must(s.EvaluateContext(DefaultContext(), e, sites...))
}

// EvaluateContext is [System.Evaluate] under a context.
func (s System) EvaluateContext(ctx context.Context, e Expansion, sites ...int) (_ Number, err error) {
	defer catch(&err)
	return Number{s.evaluate(ctx, e, len(sites), sites)[0]}, nil
}

// EvaluateVector returns the values at all sites of an expansion with one root.
func (s System) EvaluateVector(e Expansion) []Number {
	return must(s.EvaluateVectorContext(DefaultContext(), e))
}

// EvaluateVectorContext is [System.EvaluateVector] under a context.
func (s System) EvaluateVectorContext(ctx context.Context, e Expansion) (_ []Number, err error) {
	defer catch(&err)
	return numbers(s.evaluate(ctx, e, 1, nil)), nil
}

// EvaluateMatrix returns the values at all pairs of sites of an expansion with two roots.
func (s System) EvaluateMatrix(e Expansion) Matrix {
	return must(s.EvaluateMatrixContext(DefaultContext(), e))
}

// EvaluateMatrixContext is [System.EvaluateMatrix] under a context.
func (s System) EvaluateMatrixContext(ctx context.Context, e Expansion) (_ Matrix, err error) {
	defer catch(&err)
	return s.matrixOf(s.evaluate(ctx, e, 2, nil)), nil
}

func (s System) matrixOf(entries []num.Num) Matrix {
	return Matrix{linalg.Matrix{N: s.Len(), Entries: entries}}
}

func (s System) evaluate(ctx context.Context, e Expansion, roots int, sites []int) []num.Num {
	system := must(s.checked())
	if e.IsZero() {
		e.sum.Roots = roots
	}
	if e.NumRoots() != roots {
		failf("the number of roots of the expansion is %d, not %d: give Evaluate a site for each root, or use EvaluateVector for one root and EvaluateMatrix for two",
			e.NumRoots(), roots)
	}
	return must(system.Evaluate(ctx, []expansion.Expansion{e.sum}, sites))[0]
}
