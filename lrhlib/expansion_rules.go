package lrh

import (
	"context"
	"errors"
	"fmt"

	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/rules/expansion"
)

// W returns W_l, the order κˡ of the free energy, by Wortis's rule (9): a sum
// over the connected graphs with l edges. l is at most 12.
func W(l int) Expansion { return must(WContext(DefaultContext(), l)) }

// WContext is [W] under ctx.
func WContext(ctx context.Context, l int) (_ Expansion, err error) {
	defer catch(&err)
	return named("W", l, must(expansion.W(ctx, l))), nil
}

// Gamma returns Γ_l, the order κˡ of the effective action, by the graph rule (4):
// a sum over the 1LI graphs with l edges. Γ₁ is 0, and l is at most 14.
func Gamma(l int) Expansion { return must(GammaContext(DefaultContext(), l)) }

// GammaContext is [Gamma] under ctx.
func GammaContext(ctx context.Context, l int) (_ Expansion, err error) {
	defer catch(&err)
	return named("Γ", l, must(expansion.Gamma(ctx, l))), nil
}

// WOf returns the term of one connected graph in W, at any order.
func WOf(g Graph) Expansion { return must(WOfContext(DefaultContext(), g)) }

// WOfContext is [WOf] under ctx.
func WOfContext(ctx context.Context, g Graph) (_ Expansion, err error) {
	defer catch(&err)
	check(g.checkLinked())
	return singleTerm(expansion.H, must(expansion.WTerm(ctx, g.shape))), nil
}

// GammaOf returns the term of one 1LI graph in Γ, at any order. The term numbers
// the vertices as [Graph.Canonical] does; [VertexWeight] keeps the numbers of g.
func GammaOf(g Graph) Expansion { return must(GammaOfContext(DefaultContext(), g)) }

// GammaOfContext is [GammaOf] under ctx.
func GammaOfContext(ctx context.Context, g Graph) (_ Expansion, err error) {
	defer catch(&err)
	check(g.checkOneLI())
	return singleTerm(expansion.Phi, must(expansion.GammaTerm(ctx, g.shape))), nil
}

func singleTerm(field expansion.Field, t expansion.Term) Expansion {
	return Expansion{sum: expansion.Expansion{Field: field, Terms: []expansion.Term{t}}}
}

// VertexWeight returns μ(v|D), the weight in Γ of vertex v of the 1LI graph g.
// It is ω_d for a vertex of degree d that is not an articulation vertex.
func VertexWeight(g Graph, v int) Poly {
	degrees := g.BlockDegrees(v)
	check(g.checkOneLI())
	return Poly{must(expansion.VertexWeight(DefaultContext(), degrees))}
}

// checkLinked returns an error unless g is one of the graphs of W.
func (g Graph) checkLinked() error {
	switch {
	case g.shape.N == 0:
		return errors.New("the graph is empty")
	case !g.IsConnected():
		return errors.New("the graph is not connected, and W and Γ have only connected graphs")
	case len(g.roots) > 0:
		return errors.New("the graph has roots, and those of W and Γ have none: take the Derivative of its term")
	}
	return nil
}

// checkOneLI returns an error unless g is one of the graphs of Γ.
func (g Graph) checkOneLI() error {
	if err := g.checkLinked(); err != nil {
		return err
	}
	if bridges := g.shape.Bridges(); len(bridges) > 0 {
		return fmt.Errorf("the edge %s-%s is a bridge, and Γ has only 1LI graphs",
			graph.QuoteName(g.name(bridges[0].U)), graph.QuoteName(g.name(bridges[0].V)))
	}
	return nil
}
