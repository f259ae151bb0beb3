package recursion

import (
	"context"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/rules/expansion"
)

// Source returns H_l[φ], which has one root, by (15).
func Source(ctx context.Context, l int) (expansion.Expansion, error) {
	r := start(ctx, "H by the Legendre recursion", l, MaxOrder-1)
	if r.err != nil {
		return r.finish(sum{})
	}
	return r.finish(r.sources(r.freeEnergies(l), l)[l])
}

// sources returns H_0, …, H_last by (15) and (16):
//
//	−W₀⁽²⁾·H_l = W_l⁽¹⁾ + Σ_{m,k} B̌_{mk}·W_{l−m}⁽ᵏ⁺¹⁾, without the term m = l, k = 1.
func (r *run) sources(w []derivatives, last int) []sum {
	h := make([]sum, last+1)
	h[0] = expansion.Local(expansion.Phi, poly.Gamma(1), 1)
	inverse := expansion.Local(expansion.Phi, poly.Gamma(2), 2) // of W₀⁽²⁾
	for l := 1; l <= last; l++ {
		r.stage("H", l, last)
		parts := []sum{w[l].order(r, 1)}
		for m := 1; m <= l; m++ {
			for k := 1; k <= m; k++ {
				if m < l || k > 1 {
					parts = append(parts, r.bellDot(w[l-m].order(r, k+1), m, k, 1, h, keepAll)...)
				}
			}
		}
		h[l] = times(-1, 1, r.dot(inverse, r.add(parts...)))
	}
	return h
}

// Legendre returns Γ_l by (14): Γ_l = −W_l − Σ_{m,k} (l−m)/l B̌_{mk}·W_{l−m}⁽ᵏ⁾.
// The terms with a bridge are all there, and cancel.
func Legendre(ctx context.Context, l int) (expansion.Expansion, error) {
	r := start(ctx, "Γ by the Legendre recursion", l, MaxOrder)
	if r.err != nil || l < 2 {
		return r.finish(lowestGamma(l))
	}
	w := r.freeEnergies(l)
	h := r.sources(w, l-1)
	r.stage("Γ", l, l)
	parts := []sum{times(-1, 1, w[l][0])}
	for m := 1; m < l; m++ {
		for k := 1; k <= m; k++ {
			parts = append(parts, r.bellDot(times(m-l, l, w[l-m].order(r, k)), m, k, 1, h, keepAll)...)
		}
	}
	return r.finish(r.add(parts...))
}
