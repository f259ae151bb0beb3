package recursion

import (
	"context"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/rules/expansion"
)

// W returns W_l by (6).
func W(ctx context.Context, l int) (expansion.Expansion, error) {
	r := start(ctx, "W by the flow recursion", l, MaxOrder)
	if r.err != nil {
		return r.finish(sum{})
	}
	return r.finish(r.freeEnergies(l)[l][0])
}

// freeEnergies returns W_0, …, W_last by
//
//	W_{l+1} = −1/(2(l+1)) (Tr ℓ·W_l⁽²⁾ + Σ_k W_k⁽¹⁾·ℓ·W_{l−k}⁽¹⁾).
func (r *run) freeEnergies(last int) []derivatives {
	w := make([]derivatives, last+1)
	w[0] = derivatives{expansion.Local(expansion.H, poly.Omega(0), 0)}
	for l := range last {
		r.stage("W", l+1, last)
		parts := []sum{r.trace(r.dot(expansion.Ell(), w[l].order(r, 2)))}
		for k := 0; k <= l; k++ {
			parts = append(parts, r.dot(r.dot(w[k].order(r, 1), expansion.Ell()), w[l-k].order(r, 1)))
		}
		w[l+1] = derivatives{times(-1, 2*(l+1), r.add(parts...))}
	}
	return w
}

// lowestGamma returns Γ₀ or Γ₁, from which the recursions start.
func lowestGamma(l int) sum {
	if l == 0 {
		return expansion.Local(expansion.Phi, poly.Gamma(0), 0)
	}
	return sum{Field: expansion.Phi}
}

// Flow returns Γ_l by (A2): Γ_l = −1/(2l) Tr u₁·m_{l−1}, where by (A1)
// m_n = u_n − Σ u_i·m_{n−i}, with u₁ = ω₂ℓ and u_i = ω₂Γ_i⁽²⁾.
func Flow(ctx context.Context, l int) (expansion.Expansion, error) {
	r := start(ctx, "Γ by the flow recursion", l, MaxOrder)
	if r.err != nil || l < 2 {
		return r.finish(lowestGamma(l))
	}
	inverse := expansion.Local(expansion.Phi, poly.Omega(2), 2) // of Γ₀⁽²⁾, by (A3)
	u, m := make([]sum, l), make([]sum, l)
	var gamma sum // Γ_n at the start of a round, Γ_{n+1} at its end
	for n := 1; n < l; n++ {
		r.stage("Γ", n+1, l)
		kernel := expansion.Ell()
		if n > 1 {
			kernel = r.derive(r.derive(gamma))
		}
		u[n] = r.dot(inverse, kernel)
		parts := []sum{u[n]}
		for i := 1; i < n; i++ {
			parts = append(parts, r.dot(times(-1, 1, u[i]), m[n-i]))
		}
		m[n] = r.add(parts...)
		gamma = times(-1, 2*(n+1), r.trace(r.dot(u[1], m[n])))
	}
	return r.finish(gamma)
}
