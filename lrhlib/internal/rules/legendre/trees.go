package legendre

import (
	"context"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/graphs/tree"
)

// Sign returns −1 to the number of inner vertices. The sign enters once.
func Sign(t tree.Tree) int { return 1 - 2*(t.Count(tree.Junction)%2) }

// Labellings returns l!/|Aut(t)|, the number of ways to tell the l ends apart.
func Labellings(shape tree.Shape) int {
	return int(num.Factorial(shape.Count(tree.End)).Int64()) / shape.Aut
}

// Monomial returns ω₂⁻¹ for each line times ω_k for each inner vertex of valence k.
func Monomial(t tree.Tree, in Basis) poly.Monomial {
	m := poly.NewMonomial(poly.Factor{Symbol: in(2), Power: -t.Lines()})
	for v, valence := range t.Valences() {
		if t.Kinds[v] == tree.Junction {
			m = m.Times(in(valence), 1)
		}
	}
	return m
}

// byTrees sums (B8).
func byTrees(ctx context.Context, l int, in Basis) (poly.Poly, error) {
	shapes, err := tree.Reduced(ctx, l)
	var sum poly.Sum
	for _, shape := range shapes {
		sum.AddTerm(big.NewRat(int64(Sign(shape.Tree)*Labellings(shape)), 1), Monomial(shape.Tree, in))
	}
	return sum.Poly(), err
}
