package lrh

import (
	"cmp"
	"context"
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/models/finite"
	"lrh/lrhlib/internal/models/newton"
)

// ErrNoConvergence is in the error of a solver that found no stationary point,
// or none whose digits it can vouch for.
var ErrNoConvergence = newton.ErrNoConvergence

// SolveOptions guides [System.Solve].
type SolveOptions struct {
	// Start holds the means to start from: one number for all sites, or a slice
	// with one for each. If nil, they are those of the sites at κ = 0.
	Start any
	// MaxSteps is the most steps to take towards the solution; 200 if 0.
	MaxSteps int
}

// Solution is a stationary point of a truncated Γ, with its Means, Fields, W and Gamma.
type Solution struct {
	equilibrium
	order  int
	stable bool
}

func newSolution(state finite.Equilibrium, order int, stable bool) Solution {
	title := fmt.Sprintf("stable solution at order %d", order)
	if !stable {
		title = "un" + title
	}
	return Solution{equilibrium{state, title}, order, stable}
}

// IsStable reports whether the solution is a local minimum of Γ + (κ/2)φℓφ − H·φ.
// The symmetric solution of an ordered phase is not.
func (s Solution) IsStable() bool { return s.stable }

// Solve finds the means at which ∂Γ/∂φ + κℓφ = H, for the system's fields H and
// Γ up to the order. For the Ising model this is Plefka's expansion: order 1 is
// mean-field theory, and order 2 gives the equations of Thouless, Anderson and Palmer.
//
// It goes downhill from the start, so where there are several solutions the
// start picks one. The digits are those of the truncated equations' solution.
// It fails with [ErrNoConvergence] if it finds none, or if the Hessian there is singular.
func (s System) Solve(order int, kappa any, options ...SolveOptions) Solution {
	return must(s.SolveContext(DefaultContext(), order, kappa, options...))
}

// SolveContext is [System.Solve] under a context.
func (s System) SolveContext(ctx context.Context, order int, kappa any, options ...SolveOptions) (_ Solution, err error) {
	defer catch(&err)
	system, option := s.atKappa(ctx, kappa), must(oneOption(options))
	if option.MaxSteps < 0 {
		failf("the option MaxSteps cannot be negative: %d", option.MaxSteps)
	}
	var start []num.Num
	if option.Start != nil {
		if start, err = oneOrMore(option.Start); err != nil {
			failf("the start: %w", err)
		}
	}
	found := must(system.Solve(ctx, order, start, cmp.Or(option.MaxSteps, newton.DefaultSteps)))
	return newSolution(found.Equilibrium, order, found.Stable), nil
}
