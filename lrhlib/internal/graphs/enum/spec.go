// Package enum lists loopless multigraphs, one of each isomorphism class,
// without remembering those already listed.
//
// It works in two stages. Simple graphs grow from a vertex by ears and pendant
// edges, by McKay's canonical construction path ("Isomorph-free exhaustive
// generation", J. Algorithms 26, 1998). The remaining edges are then spread over
// each simple graph in all ways that its automorphisms do not identify.
//
// The 3-connected simple graphs grow in the same way from K₄ (skeletons.go).
package enum

import (
	"fmt"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
)

// Class is a family of connected graphs.
type Class int

// The single edge is OneVI and not OneLI.
const (
	Connected Class = iota
	OneLI
	OneVI
	threeConnected // simple graphs, which only Skeletons lists
)

// String returns the name of the class as the paper writes it.
func (c Class) String() string {
	switch c {
	case Connected:
		return "connected"
	case OneLI:
		return "1LI"
	case OneVI:
		return "1VI"
	}
	return fmt.Sprintf("Class(%d)", int(c))
}

// MaxEdges keeps vertex sets in 32 bits and multiplicity keys in 64.
const MaxEdges = 28

// Spec selects the graphs to list.
type Spec struct {
	Class     Class
	Edges     int
	Bipartite bool
	Shard     progress.Shard
}

func (s Spec) family() family {
	return family{class: s.Class, edges: s.Edges, bipartite: s.Bipartite, maxOdd: maxVertices}
}

// limit is the most edges that a listing may have.
func (s Spec) limit() int {
	switch {
	case s.Class == Connected:
		return 20 // the star with 21 edges has more than 2⁶⁴ automorphisms
	case s.Bipartite:
		return MaxEdges
	default:
		return 24 // some 10¹² graphs
	}
}

func (s Spec) validate() error {
	switch {
	case s.Class < Connected || s.Class > OneVI:
		return fmt.Errorf("unknown graph class %d", int(s.Class))
	case s.Edges < 1:
		return fmt.Errorf("the number of edges must be at least 1, not %d", s.Edges)
	case s.Edges > s.limit():
		return fault.Limitf("%v graphs with %d edges are too many to list: the limit is %d edges", s.Class, s.Edges, s.limit())
	}
	return s.Shard.Validate()
}

// Pair is a pair of vertices U < V joined by Mult edges.
type Pair = graph.Pair

// Graph is a multigraph on the vertices 0…N-1.
type Graph struct {
	N     int
	Pairs []Pair
	Aut   uint64 // vertex automorphisms; Sym = Aut·ΠMult!
}
