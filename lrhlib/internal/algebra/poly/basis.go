package poly

import (
	"context"
	"sync"

	"lrh/lrhlib/internal/fault"
)

// MaxRelation is the largest n for which γ_n is written in the ω, or ω_n in the
// γ. The relation has as many terms as n − 2 has partitions.
const MaxRelation = 40

// relations holds, for n = 2, 3, …, the n-th symbol of one family in terms of
// the other family. Each is the derivative of the one before.
type relations struct {
	mutex sync.Mutex
	known []Poly
}

var gammasInOmega, omegasInGamma relations

// relation writes s, which is ω_n or γ_n with n ≥ 2, in the other family.
func relation(b *budget, s Symbol) (Poly, error) {
	if s.Index() > MaxRelation {
		return Poly{}, fault.Limitf("cannot convert %v: the Legendre relations are limited to order %d", s, MaxRelation)
	}
	r, other := &gammasInOmega, KindOmega
	if s.Kind() == KindOmega {
		r, other = &omegasInGamma, KindGamma
	}
	// γ₂ = 1/ω₂, and γ_{n+1} = ∂_φ γ_n with ∂_φ ω_m = ω_{m+1}/ω₂; see (B2). The same
	// holds with the two families exchanged.
	inverse := Factor{indexed(other, 2), -1}
	step := func(s Symbol) Poly { return Product(inverse, Factor{s + 1, 1}) }
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.known == nil {
		r.known = []Poly{Product(inverse)}
	}
	for len(r.known) <= s.Index()-2 {
		next, err := r.known[len(r.known)-1].derive(b, step)
		if err != nil {
			return Poly{}, err
		}
		r.known = append(r.known, next)
	}
	return r.known[s.Index()-2], nil
}

// InOmega returns the canonical form of p, in the ω_n and ω₂⁻¹. φ becomes ω₁,
// γ₀ becomes γ₁ω₁ − ω₀, and only γ₁, which is h, stays.
func (p Poly) InOmega() Poly { return unbounded(p.eliminate(nil, KindGamma)) }

// InOmegaContext is [Poly.InOmega] within limits.
func (p Poly) InOmegaContext(ctx context.Context) (Poly, error) {
	return bounded(ctx, "writing terms in ω", func(b *budget) (Poly, error) { return p.eliminate(b, KindGamma) })
}

// InGamma returns p in the γ_n, γ₂⁻¹ and φ.
func (p Poly) InGamma() Poly { return unbounded(p.eliminate(nil, KindOmega)) }

// InGammaContext is [Poly.InGamma] within limits.
func (p Poly) InGammaContext(ctx context.Context) (Poly, error) {
	return bounded(ctx, "writing terms in γ", func(b *budget) (Poly, error) { return p.eliminate(b, KindOmega) })
}

func (p Poly) eliminate(b *budget, family Kind) (Poly, error) {
	images := map[Symbol]Poly{}
	for _, s := range p.Symbols() {
		switch {
		case s == Phi && family == KindGamma:
			images[s] = Omega(1)
		case s.Kind() != family || s == GammaSymbol(1): // the ω_n do not determine h
		case s == OmegaSymbol(1):
			images[s] = Var(Phi)
		case s == OmegaSymbol(0): // ω + γ = hφ, with h = γ₁
			images[s] = Gamma(1).Mul(Var(Phi)).Sub(Gamma(0))
		case s == GammaSymbol(0):
			images[s] = Gamma(1).Mul(Omega(1)).Sub(Omega(0))
		default:
			var err error
			if images[s], err = relation(b, s); err != nil {
				return Poly{}, err
			}
		}
	}
	return p.substitute(b, images)
}

// Mixed uses γ₂ω₂ = 1 to cancel such pairs and to remove negative powers.
func (p Poly) Mixed() Poly {
	var sum Sum
	for _, t := range p.terms {
		// Dividing by (γ₂ω₂)^min leaves one power at 0 and the other at 0 or more.
		w, g := t.Power(omega2), t.Power(gamma2)
		cancel := NewMonomial(Factor{omega2, -min(w, g)}, Factor{gamma2, -min(w, g)})
		sum.addProduct(t, []Term{{cancel, integer(1)}})
	}
	return sum.Poly()
}

// Vanishes reports whether p is 0 once the Legendre relations are used.
func (p Poly) Vanishes() bool { return p.IsZero() || p.InOmega().IsZero() }

// Equal reports whether p and q are the same function, in whatever basis.
func (p Poly) Equal(q Poly) bool { return p.Identical(q) || p.Sub(q).Vanishes() }
