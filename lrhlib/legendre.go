package lrh

import (
	"context"
	"fmt"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/rules/legendre"
	"lrh/lrhlib/internal/rules/treesum"
)

// GammaInOmega returns the single-site Legendre relation for γ_l, l ≥ 2, in the
// cumulants: GammaInOmega(3) is −ω₂⁻³ω₃.
func GammaInOmega(l int) Poly { return ByDifferentiation.GammaInOmega(l) }

// OmegaInGamma returns the inverse relation, ω_l in the γ_n.
func OmegaInGamma(l int) Poly { return ByDifferentiation.OmegaInGamma(l) }

// LegendreRoute is one of the ways of Appendix B to the single-site Legendre
// relations. They all agree: lrh.ByTrees.GammaInOmega(6) equals lrh.GammaInOmega(6).
type LegendreRoute int

// The routes to the Legendre relations.
const (
	ByDifferentiation LegendreRoute = iota // apply ∂_φ to γ₂ = 1/ω₂ again and again
	ByCoefficients                         // write out the closed coefficients (B5)
	ByReversion                            // invert the Taylor series of ω₁(h)
	ByRecursion                            // follow the mixed recursion (B10)
	ByTrees                                // add up the trees of (B8)
)

// LegendreRoutes returns the five routes.
func LegendreRoutes() []LegendreRoute {
	return []LegendreRoute{ByDifferentiation, ByCoefficients, ByReversion, ByRecursion, ByTrees}
}

func (r LegendreRoute) valid() bool { return 0 <= r && int(r) < len(legendre.Routes) }

// String returns the name of the route.
func (r LegendreRoute) String() string {
	if !r.valid() {
		return fmt.Sprintf("LegendreRoute(%d)", int(r))
	}
	return legendre.Routes[r].Name
}

func (r LegendreRoute) relation(ctx context.Context, l int, in legendre.Basis) (Poly, error) {
	if !r.valid() {
		return Poly{}, fmt.Errorf("%v is none of LegendreRoutes", r)
	}
	return limitedPoly(legendre.Routes[r].Relation(ctx, l, in))
}

// GammaInOmega returns γ_l in the ω_n by this route.
func (r LegendreRoute) GammaInOmega(l int) Poly {
	return must(r.GammaInOmegaContext(DefaultContext(), l))
}

// GammaInOmegaContext is [LegendreRoute.GammaInOmega] under ctx.
func (r LegendreRoute) GammaInOmegaContext(ctx context.Context, l int) (_ Poly, err error) {
	defer catch(&err)
	return r.relation(ctx, l, poly.OmegaSymbol)
}

// OmegaInGamma returns ω_l in the γ_n by this route.
func (r LegendreRoute) OmegaInGamma(l int) Poly {
	return must(r.OmegaInGammaContext(DefaultContext(), l))
}

// OmegaInGammaContext is [LegendreRoute.OmegaInGamma] under ctx.
func (r LegendreRoute) OmegaInGammaContext(ctx context.Context, l int) (_ Poly, err error) {
	defer catch(&err)
	return r.relation(ctx, l, poly.GammaSymbol)
}

// GammaTrees returns the trees with l external lines that add up, by (B8),
// to γ_l in the ω_n. Each has the factor l!/|Aut(t)|, and a minus sign for each
// inner vertex.
func GammaTrees(l int) TreeTable { return must(GammaTreesContext(DefaultContext(), l)) }

// GammaTreesContext is [GammaTrees] under ctx.
func GammaTreesContext(ctx context.Context, l int) (_ TreeTable, err error) {
	defer catch(&err)
	return treeTable(ctx, treesum.Origin{Kind: "gamma", Integers: []int{l}})
}

// OmegaTrees returns the same trees as they add up to ω_l in the γ_n.
func OmegaTrees(l int) TreeTable { return must(OmegaTreesContext(DefaultContext(), l)) }

// OmegaTreesContext is [OmegaTrees] under ctx.
func OmegaTreesContext(ctx context.Context, l int) (_ TreeTable, err error) {
	defer catch(&err)
	return treeTable(ctx, treesum.Origin{Kind: "omega", Integers: []int{l}})
}
