package lrh

import (
	"context"

	"lrh/lrhlib/internal/rules/expansion"
)

// VectorGamma returns Γ_l of an O(N) model whose φₓ are all parallel. Its rule goes beyond the paper: each
// line of a 1LI graph is longitudinal or transverse, and each choice is a term, with a factor of N. l is at most 10.
//
// Transverse lines are drawn dashed. The cumulant ω₁,₂ has one index along the field and two across
// it; [Poly.AtMean] gives it and N their values. In [Term.Weights] the factor of N is part of the first weight,
// and so it is shown, without dashes, once terms have been added, differentiated, rewritten or saved.
// Derivatives are along the field.
func VectorGamma(l int) Expansion { return must(VectorGammaContext(DefaultContext(), l)) }

// VectorGammaContext is [VectorGamma] under ctx.
func VectorGammaContext(ctx context.Context, l int) (_ Expansion, err error) {
	defer catch(&err)
	return named("Γ", l, must(expansion.VectorGamma(ctx, l))), nil
}

// FactorOfN returns the factor that N components give g at zero field: its circuit partition
// polynomial, the sum of N^(closed loops) over all pairings of the lines at each vertex. It is 0 if
// a degree is odd. With two roots, g is a graph of ⟨s¹ₓs¹ᵧ⟩, and each root has one more line. g has up to 28 edges.
func (g Graph) FactorOfN() Poly { return Poly{must(expansion.FactorOfN(g.shape, g.roots))} }
