package poly

import "context"

// Derive applies the derivation that sends each symbol s to image(s).
func (p Poly) Derive(image func(Symbol) Poly) Poly { return unbounded(p.derive(nil, image)) }

// DeriveContext is [Poly.Derive] within limits.
func (p Poly) DeriveContext(ctx context.Context, image func(Symbol) Poly) (Poly, error) {
	return bounded(ctx, "differentiating terms", func(b *budget) (Poly, error) { return p.derive(b, image) })
}

func (p Poly) derive(b *budget, image func(Symbol) Poly) (Poly, error) {
	// With image(s)/s at hand, a term's derivative is a multiple of the term.
	logarithmic := map[Symbol]Poly{}
	for _, s := range p.Symbols() {
		logarithmic[s] = image(s).Mul(Product(Factor{s, -1}))
	}
	var sum Sum
	for _, t := range p.terms {
		for i := range t.Len() {
			f := t.At(i)
			multiple := Term{t.Monomial, t.coefficient.mul(integer(int64(f.Power)))}
			if err := sum.addMultiple(b, multiple, logarithmic[f.Symbol]); err != nil {
				return Poly{}, err
			}
		}
	}
	return sum.Poly(), nil
}

// DPhi returns ∂p/∂φ, by ∂_φ ω_n = γ₂ω_{n+1} and ∂_φ γ_n = γ_{n+1}.
func (p Poly) DPhi() Poly { return p.Derive(ByPhi) }

// DH returns ∂p/∂h, by ∂_h ω_n = ω_{n+1} and ∂_h γ_n = ω₂γ_{n+1}.
func (p Poly) DH() Poly { return p.Derive(ByH) }

// ByPhi returns ∂s/∂φ.
func ByPhi(s Symbol) Poly {
	switch {
	case s.IsParameter():
		return Poly{}
	case s == Phi, s == OmegaSymbol(1):
		return One()
	case s.Kind() == KindGamma:
		return Gamma(s.Index() + 1)
	}
	return Product(Factor{gamma2, 1}, Factor{s.WithLegs(OmegaSymbol(1)), 1})
}

// ByH returns ∂s/∂h.
func ByH(s Symbol) Poly { return ByPhi(s).Mul(Var(omega2)).Mixed() }
