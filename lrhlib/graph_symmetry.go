package lrh

import (
	"context"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/graphs/graph"
)

func (g Graph) form(ctx context.Context) (graph.Form, error) {
	return g.shape.CanonicalContext(ctx, graph.RootColours(g.shape.N, g.roots))
}

// Sym returns the symmetry factor: the number of automorphisms that fix each
// root, with the permutations of parallel edges included.
func (g Graph) Sym() *big.Int { return must(g.SymContext(DefaultContext())) }

// SymContext is [Graph.Sym] under a context.
func (g Graph) SymContext(ctx context.Context) (_ *big.Int, err error) {
	defer catch(&err)
	form := must(g.form(ctx))
	return g.shape.Sym(form), nil
}

// Aut returns the number of vertex automorphisms that fix each root. Sym is Aut
// times the factorial of each multiplicity.
func (g Graph) Aut() *big.Int { return must(g.AutContext(DefaultContext())) }

// AutContext is [Graph.Aut] under ctx.
func (g Graph) AutContext(ctx context.Context) (_ *big.Int, err error) {
	defer catch(&err)
	return must(g.form(ctx)).Aut, nil
}

// Orbits returns the classes of vertices that automorphisms exchange.
func (g Graph) Orbits() [][]int { return must(g.OrbitsContext(DefaultContext())) }

// OrbitsContext is [Graph.Orbits] under ctx.
func (g Graph) OrbitsContext(ctx context.Context) (_ [][]int, err error) {
	defer catch(&err)
	return mapAll(must(g.form(ctx)).Orbits(), g.numbersOf), nil
}

// Canonical returns the graph on the vertices 0, 1, … that stands for all graphs
// isomorphic to g, so that its String can be a map key. Which graph that is may
// change between releases.
func (g Graph) Canonical() Graph { return must(g.CanonicalContext(DefaultContext())) }

// CanonicalContext is [Graph.Canonical] under a context.
func (g Graph) CanonicalContext(ctx context.Context) (_ Graph, err error) {
	defer catch(&err)
	form := must(g.form(ctx))
	label := g.shape.ReadableLabel(form, graph.RootColours(g.shape.N, g.roots))
	canonical := Graph{shape: g.shape.Relabel(label)}
	for _, root := range g.roots {
		canonical.roots = append(canonical.roots, label[root])
	}
	return canonical, nil
}

// Isomorphic reports whether g and h are the same graph but for the numbers and
// names of their vertices. Each root must go to the root of the same place.
func (g Graph) Isomorphic(h Graph) bool {
	if g.shape.N != h.shape.N || len(g.shape.Pairs) != len(h.shape.Pairs) {
		return false
	}
	return g.Canonical().Equal(h.Canonical())
}

// Equal reports whether g and h have the same vertices, names, edges and roots.
func (g Graph) Equal(h Graph) bool {
	return graph.Compare(g.shape, h.shape) == 0 && slices.Equal(g.roots, h.roots) &&
		slices.Equal(g.Vertices(), h.Vertices()) && slices.Equal(g.Names(), h.Names())
}
