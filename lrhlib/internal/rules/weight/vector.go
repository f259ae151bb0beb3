package weight

// The weights of O(N) models, with all φₓ parallel.
//
// A block now meets the vertex with a lines along the field and t = 2b across it, and is invariant under
// the O(n) of those, n = N − 1. So it acts on the vertex as a multiple of ∂_hᵃΔᵇ, with Δ the transverse Laplacian, and
// makes no transverse field: of the tensor γ₂ only the longitudinal part joins blocks. In the full traces
//
//	ω̃_{a,t} = ∂_hᵃΔᵇω = R(t)·ω_{a,t},   R(t) = n(n+2)…(n+t−2),
//
// the derivation D is therefore the scalar one, with pairs for indices, and a graph is
//
//	Π_blocks J(n) · Π_vertices μ̃/Π R(t),
//
// with J the circuit partition polynomial of a block's transverse lines, and an R for each block at the vertex.
// Each term of μ̃ has a cumulant that holds the block of greatest t, so that block's R divides μ̃, and leaves a polynomial
// in N. The other R go to the graph's factor; see package expansion.

import (
	"cmp"
	"context"
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
)

// Vector returns the weight of a vertex, given for each block the cumulant with the indices of its lines there.
func Vector(ctx context.Context, blocks []poly.Symbol) (poly.Poly, error) {
	traced := poly.Var(blocks[0])
	for _, block := range blocks[1:] {
		var err error
		if traced, err = traced.DeriveContext(ctx, attach(block)); err != nil {
			return poly.Poly{}, err
		}
	}
	most := across(slices.MaxFunc(blocks, byAcross))
	var mu poly.Poly
	for t := range traced.All() {
		factors, term := t.Factors(), t.Poly()
		holder := slices.MaxFunc(factors, func(f, g poly.Factor) int { return byAcross(f.Symbol, g.Symbol) })
		for _, f := range factors {
			if f == holder {
				term, f.Power = term.Mul(traces(most, across(f.Symbol))), f.Power-1
			}
			term = term.Mul(traces(0, across(f.Symbol)).Pow(f.Power))
		}
		mu = mu.Add(term)
	}
	return mu, nil
}

func across(s poly.Symbol) int {
	_, t := s.Legs()
	return t
}

func byAcross(s, t poly.Symbol) int { return cmp.Compare(across(s), across(t)) }

// traces returns R(to)/R(from).
func traces(from, to int) poly.Poly {
	product := poly.One()
	for t := from; t < to; t += 2 {
		product = product.Mul(poly.Var(poly.N).Add(poly.Int(int64(t - 1))))
	}
	return product
}
