// Package graph holds loopless multigraphs: their notation, their blocks (by Hopcroft
// and Tarjan's depth-first search), and their canonical forms and symmetry factors
// (11) (by McKay and Piperno's individualisation and refinement; see search).
//
// A graph is a sorted list of pairs, so equal labelled graphs are equal lists. Nothing
// here depends on chance or on the order of a map.
package graph

import (
	"cmp"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/fault"
)

// Limits on the size of a graph.
const (
	MaxVertices = 1000
	MaxEdges    = 100000
)

// Pair is Mult parallel edges between the vertices U and V.
type Pair struct{ U, V, Mult int }

// Graph is a loopless multigraph on the vertices 0…N−1. Its pairs are sorted
// and distinct, with U < V. A Graph is never changed once it is built.
type Graph struct {
	N     int
	Pairs []Pair
}

// New checks pairs, which may repeat and come in any order, and builds a graph.
func New(n int, pairs []Pair) (Graph, error) {
	if n < 0 || n > MaxVertices {
		return Graph{}, fault.LimitIf(n > 0, "a graph has 0 to %d vertices, not %d", MaxVertices, n)
	}
	edges := 0
	for _, p := range pairs {
		switch {
		case p.U < 0 || p.U >= n || p.V < 0 || p.V >= n:
			return Graph{}, fmt.Errorf("edge %d-%d has an unknown vertex: the graph has %d, numbered from 0", p.U, p.V, n)
		case p.U == p.V:
			return Graph{}, SelfLoopError(fmt.Sprint(p.U))
		case p.Mult < 1:
			return Graph{}, fmt.Errorf("edge %d-%d has multiplicity %d; it must be at least 1", p.U, p.V, p.Mult)
		// Written as a difference, since the sum could overflow.
		case p.Mult > MaxEdges-edges:
			return Graph{}, fault.Limitf("a graph has at most %d edges", MaxEdges)
		}
		edges += p.Mult
	}
	return Build(n, slices.Clone(pairs)), nil
}

// SelfLoopError reports an edge from the named vertex to itself.
func SelfLoopError(vertex string) error {
	return fmt.Errorf("self-loop at vertex %s: graphs are loopless, as ℓₓₓ = 0", vertex)
}

// Build is New for pairs that are known to be valid. It takes over the slice.
func Build(n int, pairs []Pair) Graph {
	for i, p := range pairs {
		if p.U > p.V {
			pairs[i] = Pair{p.V, p.U, p.Mult}
		}
	}
	slices.SortFunc(pairs, comparePairs)
	merged := pairs[:0]
	for _, p := range pairs {
		if last := len(merged) - 1; last >= 0 && merged[last].U == p.U && merged[last].V == p.V {
			merged[last].Mult += p.Mult
		} else {
			merged = append(merged, p)
		}
	}
	return Graph{N: n, Pairs: merged}
}

func comparePairs(a, b Pair) int {
	if a.U != b.U {
		return a.U - b.U
	}
	if a.V != b.V {
		return a.V - b.V
	}
	return b.Mult - a.Mult
}

// Compare orders labelled graphs by edges, then vertices, then pairs.
func Compare(a, b Graph) int {
	if order := a.Edges() - b.Edges(); order != 0 {
		return order
	}
	return CompareSameOrder(a, b)
}

// CompareSameOrder is Compare for graphs with the same number of edges.
func CompareSameOrder(a, b Graph) int {
	if a.N != b.N {
		return a.N - b.N
	}
	return slices.CompareFunc(a.Pairs, b.Pairs, comparePairs)
}

// Edges counts the edges, parallel ones included.
func (g Graph) Edges() int {
	edges := 0
	for _, p := range g.Pairs {
		edges += p.Mult
	}
	return edges
}

// Degrees returns the number of edges at each vertex.
func (g Graph) Degrees() []int {
	degrees := make([]int, g.N)
	for _, p := range g.Pairs {
		degrees[p.U] += p.Mult
		degrees[p.V] += p.Mult
	}
	return degrees
}

// Mult returns the number of edges between u and v.
func (g Graph) Mult(u, v int) int {
	i, found := slices.BinarySearchFunc(g.Pairs, Pair{U: min(u, v), V: max(u, v)}, func(a, b Pair) int {
		return cmp.Or(a.U-b.U, a.V-b.V)
	})
	if !found {
		return 0
	}
	return g.Pairs[i].Mult
}

// Relabel renames each vertex v to label[v], which is a permutation.
func (g Graph) Relabel(label []int) Graph {
	pairs := make([]Pair, len(g.Pairs))
	for i, p := range g.Pairs {
		pairs[i] = Pair{label[p.U], label[p.V], p.Mult}
	}
	return Build(g.N, pairs)
}

// Induced returns the subgraph on the given vertices; vertices[i] becomes i.
func (g Graph) Induced(vertices []int) Graph {
	// Places count from 1, which leaves 0 for the vertices outside.
	place := make([]int, g.N)
	for i, v := range vertices {
		place[v] = i + 1
	}
	var pairs []Pair
	for _, p := range g.Pairs {
		if place[p.U] > 0 && place[p.V] > 0 {
			pairs = append(pairs, Pair{place[p.U] - 1, place[p.V] - 1, p.Mult})
		}
	}
	return Build(len(vertices), pairs)
}

// Neighbour is a vertex that Mult edges lead to.
type Neighbour struct{ Vertex, Mult int }

// Neighbours returns the neighbours of each vertex in ascending order.
func (g Graph) Neighbours() [][]Neighbour {
	counts := make([]int, g.N)
	for _, p := range g.Pairs {
		counts[p.U]++
		counts[p.V]++
	}
	// All lists are cut from one array. The pairs are sorted, so each list fills in ascending
	// order.
	store := make([]Neighbour, 2*len(g.Pairs))
	lists := make([][]Neighbour, g.N)
	for v, count := range counts {
		lists[v], store = store[:0:count], store[count:]
	}
	for _, p := range g.Pairs {
		lists[p.U] = append(lists[p.U], Neighbour{p.V, p.Mult})
		lists[p.V] = append(lists[p.V], Neighbour{p.U, p.Mult})
	}
	return lists
}

// Components returns the vertices of each connected component, ascending.
func (g Graph) Components() [][]int {
	sets := newUnionFind(g.N)
	for _, p := range g.Pairs {
		sets.join(p.U, p.V)
	}
	return sets.classes()
}

// Connected reports whether g has exactly one component.
func (g Graph) Connected() bool { return len(g.Components()) == 1 }

// Bipartite reports whether g has no cycle of odd length.
func (g Graph) Bipartite() bool {
	// In the double cover a vertex meets its own copy only along an odd cycle.
	cover := newUnionFind(2 * g.N)
	for _, p := range g.Pairs {
		cover.join(p.U, g.N+p.V)
		cover.join(p.V, g.N+p.U)
	}
	for v := range g.N {
		if cover.find(v) == cover.find(g.N+v) {
			return false
		}
	}
	return true
}
