package lrh

import (
	"context"

	"lrh/lrhlib/internal/models/singlesite"
)

// XY returns the unit vector of two components, with the weight exp(K Σ⟨xy⟩ J sₓ·sᵧ).
//
// The field of an O(N) model acts on one component, and its ω_n, γ_n and series are that
// component's. Its measure is normalised to 1.
func XY() Model { return Model{model: singlesite.XY()} }

// Heisenberg returns the unit vector of three components; see [XY].
func Heisenberg() Model { return Model{model: singlesite.Heisenberg()} }

// Vector returns the spin of n components with |s|² = n, so that ω₂ = 1; see [XY]. n = 1 is the Ising
// model, and n = 0 counts self-avoiding walks. It is any rational but the poles −2, −4, ….
//
// At zero field n may be the symbol "N". Coefficients are then in partial fractions, and
// [Series.Substitute] puts a number in.
func Vector(n any) Model {
	if n == "N" {
		return Model{model: singlesite.AnyVector()}
	}
	return Model{model: must(singlesite.Vector(Num(n).value))}
}

// WithComponents returns the O(N) model of n components whose action is s(|χ|), such as
// Phi4(λ).WithComponents(3); see [XY]. The model must be even, or an [Action] with Min ≥ 0. Each value of
// a discrete model becomes a sphere. For a polynomial n is any rational, and for a function not negative.
func (m Model) WithComponents(n any) Model { return must(m.WithComponentsContext(DefaultContext(), n)) }

// WithComponentsContext is [Model.WithComponents] under a context.
func (m Model) WithComponentsContext(ctx context.Context, n any) (_ Model, err error) {
	defer catch(&err)
	if n == "N" {
		failf("only for Vector can N stay a symbol: the cumulants of %v are no rational functions of it", m)
	}
	m.model = must(must(m.site()).WithComponents(ctx, Num(n).value))
	return m, nil
}
