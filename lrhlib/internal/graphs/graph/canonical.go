package graph

import (
	"cmp"
	"context"
	"encoding/binary"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
)

// Form is the canonical form of a graph with coloured vertices. Isomorphisms
// keep each vertex's colour.
type Form struct {
	Label []int    // the canonical number of each vertex
	Key   string   // equal exactly for isomorphic coloured graphs
	Aut   *big.Int // the number of vertex automorphisms
	Orbit []int    // for each vertex, the least one that an automorphism takes it to
}

// Canonical returns the canonical form of g. colours has an entry for each
// vertex, or is nil.
func (g Graph) Canonical(colours []int) Form {
	form, _ := g.CanonicalContext(context.Background(), colours) // fails only when its context ends
	return form
}

// CanonicalContext is Canonical for graphs that may be large and hard.
func (g Graph) CanonicalContext(ctx context.Context, colours []int) (Form, error) {
	s := search{ctx: ctx, g: g, seen: make([]uint64, g.N), orbits: newUnionFind(g.N), aut: big.NewInt(1)}
	if s.visit(colourPartition(g.N, colours)) == abandon {
		return Form{}, ctx.Err()
	}
	for v := range s.orbits {
		s.orbits[v] = s.orbits.find(v)
	}
	return Form{Label: s.best.label, Key: s.best.key(colours), Aut: s.aut, Orbit: s.orbits}, nil
}

func (l *leaf) key(colours []int) string {
	n := len(l.label)
	ordered := make([]int, n)
	for v, colour := range colours {
		ordered[l.label[v]] = colour
	}
	// Varints delimit themselves, so different graphs cannot give the same bytes.
	key := binary.AppendUvarint(make([]byte, 0, 2+2*n+3*len(l.certificate)), uint64(n))
	for _, colour := range ordered {
		key = binary.AppendVarint(key, int64(colour))
	}
	for _, pair := range l.certificate {
		key = binary.AppendUvarint(key, pair>>48)
		key = binary.AppendUvarint(key, pair>>32&0xffff)
		key = binary.AppendUvarint(key, pair&0xffffffff)
	}
	return string(key)
}

// Sym returns the symmetry factor of g, given its form: the vertex
// automorphisms times the permutations of parallel edges.
func (g Graph) Sym(form Form) *big.Int {
	sym := new(big.Int).Set(form.Aut)
	for _, p := range g.Pairs {
		if p.Mult > 1 {
			sym.Mul(sym, num.Factorial(p.Mult))
		}
	}
	return sym
}

// RootColours returns colours under which isomorphisms take root i to root i.
// Several roots may be one vertex; as a colour names only the first of them,
// compare the roots' labels as well as the keys.
func RootColours(n int, roots []int) []int {
	colours := make([]int, n)
	for i, v := range slices.Backward(roots) {
		// Negative colours sort before the 0 of other vertices, so the roots get the first
		// labels.
		colours[v] = i - len(roots)
	}
	return colours
}

// ReadableLabel returns a labelling that is as canonical as form's, but walks
// along the graph, so that a chain reads 0-1 1-2 2-3. The walk starts at the
// least colour and, within it, at the end of the graph.
func (g Graph) ReadableLabel(form Form, colours []int) []int {
	neighbours, degrees := g.Neighbours(), g.Degrees()
	// Only invariants and the canonical label decide, so the walk is canonical too.
	rank := func(u, v int) int {
		return cmp.Or(len(neighbours[u])-len(neighbours[v]), degrees[v]-degrees[u], form.Label[u]-form.Label[v])
	}
	label := slices.Repeat([]int{-1}, g.N)
	next := 0
	var walk func(v int)
	walk = func(v int) {
		if label[v] >= 0 {
			return
		}
		label[v] = next
		next++
		around := slices.Clone(neighbours[v])
		slices.SortFunc(around, func(a, b Neighbour) int { return cmp.Or(b.Mult-a.Mult, rank(a.Vertex, b.Vertex)) })
		for _, w := range around {
			walk(w.Vertex)
		}
	}
	// A new union-find is 0, 1, …, N−1.
	starts := []int(newUnionFind(g.N))
	slices.SortFunc(starts, func(u, v int) int {
		if colours != nil && colours[u] != colours[v] {
			return cmp.Compare(colours[u], colours[v])
		}
		return rank(u, v)
	})
	for _, v := range starts {
		walk(v)
	}
	return label
}

// Standard returns the one labelled graph that stands for all graphs
// isomorphic to g.
func (g Graph) Standard() Graph {
	return g.Relabel(g.ReadableLabel(g.Canonical(nil), nil))
}

// Orbits returns the classes of vertices that automorphisms exchange, ascending.
func (f Form) Orbits() [][]int { return unionFind(slices.Clone(f.Orbit)).classes() }
