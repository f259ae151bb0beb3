package lrh

import (
	"context"

	"lrh/lrhlib/internal/rules/recursion"
)

// WByFlow returns W_l by the recursion (6), carried out on graphs from W₀ alone.
// It equals [W]. l is at most 10.
func WByFlow(l int) Expansion { return must(WByFlowContext(DefaultContext(), l)) }

// WByFlowContext is [WByFlow] under ctx.
func WByFlowContext(ctx context.Context, l int) (_ Expansion, err error) {
	defer catch(&err)
	return named("W", l, must(recursion.W(ctx, l))), nil
}

// GammaByFlow returns Γ_l by the recursion (A2) of the flow equation, carried out
// on graphs from Γ₀ alone. It equals [Gamma] without using its graph rule. l is
// at most 10. Like the other recursions it uses no γ_n beyond γ₂, so its weights
// can look different.
func GammaByFlow(l int) Expansion { return must(GammaByFlowContext(DefaultContext(), l)) }

// GammaByFlowContext is [GammaByFlow] under ctx.
func GammaByFlowContext(ctx context.Context, l int) (_ Expansion, err error) {
	defer catch(&err)
	return named("Γ", l, must(recursion.Flow(ctx, l))), nil
}

// GammaByLegendre returns Γ_l by the Legendre recursion (14), from [WByFlow]
// and [SourceH]. It equals [Gamma] without using its graph rule: the graphs with
// a bridge arise, and cancel. l is at most 10.
func GammaByLegendre(l int) Expansion { return must(GammaByLegendreContext(DefaultContext(), l)) }

// GammaByLegendreContext is [GammaByLegendre] under ctx.
func GammaByLegendreContext(ctx context.Context, l int) (_ Expansion, err error) {
	defer catch(&err)
	return named("Γ", l, must(recursion.Legendre(ctx, l))), nil
}

// SourceH returns H_l[φ], the order κˡ of the source at which the mean field is
// φ, by (15). It has one root, and for l ≥ 2 it equals Γ_l⁽¹⁾. l is at most 9.
func SourceH(l int) Expansion { return must(SourceHContext(DefaultContext(), l)) }

// SourceHContext is [SourceH] under ctx.
func SourceHContext(ctx context.Context, l int) (_ Expansion, err error) {
	defer catch(&err)
	return named("H", l, must(recursion.Source(ctx, l))), nil
}

// GammaByMixed returns Γ_l by the mixed recursion (22), from the 1LI part of
// [WByFlow]. It equals [Gamma] without using its graph rule. l is at most 10.
func GammaByMixed(l int) Expansion { return must(GammaByMixedContext(DefaultContext(), l)) }

// GammaByMixedContext is [GammaByMixed] under ctx.
func GammaByMixedContext(ctx context.Context, l int) (_ Expansion, err error) {
	defer catch(&err)
	return named("Γ", l, must(recursion.Mixed(ctx, l))), nil
}

// GammaOfByMixed returns the term of one 1LI graph in Γ by the mixed recursion
// (22), which then needs only the connected unions of the graph's blocks. It
// equals [GammaOf]. The graph has at most 40 edges, 10 blocks and 100 such unions
// that are not isomorphic.
func GammaOfByMixed(g Graph) Expansion { return must(GammaOfByMixedContext(DefaultContext(), g)) }

// GammaOfByMixedContext is [GammaOfByMixed] under ctx.
func GammaOfByMixedContext(ctx context.Context, g Graph) (_ Expansion, err error) {
	defer catch(&err)
	check(g.checkOneLI())
	return Expansion{sum: must(recursion.MixedOf(ctx, g.shape))}, nil
}
