// Package legendre relates the derivatives of a function of one variable to
// those of its Legendre transform, by the routes of the paper's Appendix B.
// The relations read the same in both directions, so each route takes the
// family of symbols in which to write the l-th derivative of the other.
//
// The tests hold the five routes to each other up to l = 12 and to the Poisson
// measure up to l = 20, and vertex functions to an exact transform up to l = 6.
package legendre

import (
	"context"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/tree"
)

// Basis is the family of symbols in which a relation is written.
type Basis func(n int) poly.Symbol

// Route is a way to find a relation.
type Route struct {
	Name     string
	MaxOrder int
	find     func(ctx context.Context, l int, in Basis) (poly.Poly, error)
}

// Routes lists the five routes.
var Routes = [...]Route{
	{"differentiation", poly.MaxRelation, byDifferentiation},
	{"the closed coefficients", poly.MaxRelation, byCoefficients},
	{"series reversion", 30, byReversion},
	{"the recursion", 30, byRecursion},
	{"trees", tree.MaxEnds, byTrees},
}

// Relation returns γ_l in the ω_n, or ω_l in the γ_n.
func (r Route) Relation(ctx context.Context, l int, in Basis) (poly.Poly, error) {
	if err := fault.Range("the order of a Legendre relation by "+r.Name, l, 2, r.MaxOrder); err != nil {
		return poly.Poly{}, err
	}
	return r.find(ctx, l, in)
}

func inverse(in Basis) poly.Poly { return poly.Product(poly.Factor{Symbol: in(2), Power: -1}) }

// overFactorial returns p/n!.
func overFactorial(p poly.Poly, n int) poly.Poly {
	return p.Scale(new(big.Rat).SetFrac(big.NewInt(1), num.Factorial(n)))
}

func timesFactorial(p poly.Poly, n int) poly.Poly {
	return p.Scale(new(big.Rat).SetInt(num.Factorial(n)))
}

// byDifferentiation is the route that changes of basis take.
func byDifferentiation(ctx context.Context, l int, in Basis) (poly.Poly, error) {
	if in(2).Kind() == poly.KindOmega {
		return poly.Gamma(l).InOmegaContext(ctx)
	}
	return poly.Omega(l).InGammaContext(ctx)
}

// byCoefficients writes out (B4) with the coefficients (B5). The powers i_j
// run over the solutions of Σ (j−2)·i_j = l−2, which includes the term −ω_l.
func byCoefficients(ctx context.Context, l int, in Basis) (poly.Poly, error) {
	var sum poly.Sum
	var choose func(j, left, vertices int, m poly.Monomial, den *big.Int)
	choose = func(j, left, vertices int, m poly.Monomial, den *big.Int) {
		if left == 0 {
			// With V = Σ i_j, the term is (−)^V (l−2+V)!/den times Π ω_j^i_j over ω₂^(l−1+V).
			// The power counts the lines of a tree with l ends and V inner vertices.
			c := new(big.Rat).SetFrac(num.Factorial(l-2+vertices), den)
			if vertices%2 == 1 {
				c.Neg(c)
			}
			sum.AddTerm(c, m.Times(in(2), 1-l-vertices))
			return
		}
		if j < 3 || ctx.Err() != nil {
			return
		}
		// den gathers i_j!·((j−1)!)^i_j, one factor of ω_j at a time.
		for i, step := 0, num.Factorial(j-1); i*(j-2) <= left; i++ {
			choose(j-1, left-i*(j-2), vertices+i, m.Times(in(j), i), den)
			den = new(big.Int).Mul(den, step)
			den.Mul(den, big.NewInt(int64(i+1)))
		}
	}
	choose(l, l-2, 0, poly.Monomial{}, big.NewInt(1))
	if err := ctx.Err(); err != nil {
		return poly.Poly{}, err
	}
	return sum.Poly(), nil
}
