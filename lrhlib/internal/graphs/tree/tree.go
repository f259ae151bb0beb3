// Package tree holds the trees of the paper: the dashed trees of Section III,
// labelled by blocks there and by integers in Section IV, and the trees of the
// Legendre transform in Appendix B.
//
// [Labelled] and [Integer] are checks on each other and on package weight, so
// they share no generator: the first builds each labelled tree once from its
// centroid, and the second counts the labellings of trees that [Dashed] grows.
//
// The tests hold all three to each other, and to each subsum of Proposition IV.1, for
// the 76 multisets of degrees with a sum up to 12, in all 453 ways to declare blocks
// isomorphic; the long tests go to the sum 16, for up to six blocks. They check the
// lemmas of Section IV by brute force up to 5 blocks, and the numbers of trees against
// OEIS A035053, A007827 and A000311.
package tree

import (
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
)

// MaxRows is the largest number of trees or partitions in one result.
const MaxRows = 500_000

func tooMany(what string) error {
	return fault.Limitf("there are more than %d %s, which is the limit", MaxRows, what)
}

// Kind is the type of a vertex.
type Kind uint8

// The types of vertices.
const (
	Circle   Kind = iota // an open circle
	Junction             // where three or more dashed lines meet
	End                  // the end of an external line
)

// Tree is a tree of dashed lines. Vertex 0 has the parent −1, and each other
// vertex is joined to its parent. Trees are not changed once they are built.
type Tree struct {
	Kinds  []Kind
	Parent []int
}

// Len returns the number of vertices.
func (t Tree) Len() int { return len(t.Kinds) }

// Lines returns the number of dashed lines.
func (t Tree) Lines() int { return max(t.Len()-1, 0) }

// Vertices returns the vertices of one kind.
func (t Tree) Vertices(kind Kind) (vertices []int) {
	for v, k := range t.Kinds {
		if k == kind {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

// Count returns their number.
func (t Tree) Count(kind Kind) int { return len(t.Vertices(kind)) }

// Neighbours returns the neighbours of each vertex.
func (t Tree) Neighbours() [][]int {
	valences := t.Valences()
	neighbours, store := make([][]int, t.Len()), make([]int, 2*t.Lines())
	for v, n := range valences {
		neighbours[v], store = store[:0:n], store[n:]
	}
	for v := 1; v < t.Len(); v++ {
		neighbours[v] = append(neighbours[v], t.Parent[v])
		neighbours[t.Parent[v]] = append(neighbours[t.Parent[v]], v)
	}
	return neighbours
}

// Valences returns the number of lines at each vertex.
func (t Tree) Valences() []int {
	valences := make([]int, t.Len())
	for v := 1; v < t.Len(); v++ {
		valences[v]++
		valences[t.Parent[v]]++
	}
	return valences
}

// S returns s(t), the number of dashed lines plus that of dashed vertices.
func (t Tree) S() int { return t.Lines() + t.Count(Junction) }

// Sign returns (−1)^s(t).
func (t Tree) Sign() int { return 1 - 2*(t.S()%2) }

// Monomial returns μ(τ) by (38), where circle v carries the integer sums[v].
func (t Tree) Monomial(sums []int) poly.Monomial {
	var m poly.Monomial
	for v, valence := range t.Valences() {
		// A dashed vertex of valence k gives γ_k, a circle ω with its valence added to its
		// integer, and a line between two circles γ₂.
		if t.Kinds[v] == Junction {
			m = m.Times(poly.GammaSymbol(valence), 1)
			continue
		}
		m = m.Times(poly.OmegaSymbol(valence+sums[v]), 1)
		if v > 0 && t.Kinds[t.Parent[v]] == Circle {
			m = m.Times(poly.GammaSymbol(2), 1)
		}
	}
	return m
}

// LongestPath returns the vertices along a longest path.
func (t Tree) LongestPath() []int {
	neighbours := t.Neighbours()
	var descend func(v, from int) []int
	descend = func(v, from int) (longest []int) {
		for _, u := range neighbours[v] {
			if u != from {
				if path := descend(u, v); len(path) > len(longest) {
					longest = path
				}
			}
		}
		return append(longest, v)
	}
	// The vertex farthest from any one is an end of a longest path.
	path := descend(descend(0, -1)[0], -1)
	slices.Reverse(path)
	return path
}

// withLeaf returns t with a new vertex joined to v.
func (t Tree) withLeaf(v int, kind Kind) Tree {
	return Tree{append(slices.Clip(t.Kinds), kind), append(slices.Clip(t.Parent), v)}
}

// withLeafOnLine returns t with a new vertex joined to a new junction in the
// middle of the line from v to its parent.
func (t Tree) withLeafOnLine(v int, kind Kind) Tree {
	split := t.withLeaf(t.Parent[v], Junction)
	split.Parent[v] = t.Len()
	return split.withLeaf(t.Len(), kind)
}
