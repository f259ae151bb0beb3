package recursion

import (
	"context"

	"lrh/lrhlib/internal/rules/expansion"
)

// Mixed returns Γ_l by (22), with the W_m from (6).
func Mixed(ctx context.Context, l int) (expansion.Expansion, error) {
	r := start(ctx, "Γ by the mixed recursion", l, MaxOrder)
	if r.err != nil || l < 2 {
		return r.finish(lowestGamma(l))
	}
	w := r.freeEnergies(l)
	for m := range w {
		w[m] = derivatives{w[m][0].OneLI()}
	}
	return r.finish(r.mixed(w, keepAll))
}

// mixed returns the last Γ_l that w, which holds the 1LI part of each W_m, gives:
//
//	Γ_l = −W_l − Σ_{m,k} (l−m)/l B̌_{mk}(0, Γ₂⁽¹⁾, Γ₃⁽¹⁾, …)·W_{l−m}⁽ᵏ⁾.
func (r *run) mixed(w []derivatives, prune func(sum) sum) (gamma sum) {
	last := len(w) - 1
	gradients := make([]sum, last+1)
	for l := 2; l <= last; l++ {
		if len(w[l][0].Terms) == 0 {
			continue // only for one graph, when no piece of it has l edges
		}
		r.stage("Γ", l, last)
		parts := []sum{{Field: expansion.Phi}, times(-1, 1, w[l][0])}
		// Γ₁ and the 1LI part of W₁ vanish, so each part and l − m are at least 2.
		for m := 2; m <= l-2; m++ {
			for k := 1; k <= m/2 && len(w[l-m].order(r, k).Terms) > 0; k++ {
				parts = append(parts, r.bellDot(times(m-l, l, w[l-m].order(r, k)), m, k, 2, gradients, prune)...)
			}
		}
		// A gradient is joined to at least two more edges, so the last two orders need none.
		if gamma = r.add(parts...); l <= last-2 {
			gradients[l] = prune(r.derive(gamma))
		}
	}
	return gamma
}
