package graph

import (
	"context"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
)

// search finds a canonical labelling and the automorphism group by
// individualisation and refinement, as in McKay and Piperno, "Practical graph
// isomorphism, II".
//
// A node of the search tree is an ordered partition of the vertices, refined until it
// is equitable. Its children each give one vertex of its first larger cell a cell of
// its own. At a leaf all cells are single, which labels the graph. No step looks at
// the given labels, so isomorphic graphs have the same tree, and its greatest leaf,
// by traces and then by relabelled edges, is canonical.
//
// Two leaves with the same relabelled edges differ by an automorphism, which prunes
// the tree twice: the search returns to the node at which their paths parted, and
// skips children in the orbit of an earlier one. Along the path to the first leaf
// those orbits are complete, so the product of their sizes is the group's order.
type search struct {
	ctx        context.Context
	g          Graph
	neighbours [][]Neighbour
	seen       []uint64
	path       []int    // the vertex individualised at each level
	traces     []uint64 // the trace at each level
	first      *leaf
	best       *leaf
	generators [][]int
	orbits     unionFind
	aut        *big.Int
}

// leaf is a labelling at the bottom of the search tree.
type leaf struct {
	label       []int
	path        []int
	traces      []uint64
	certificate []uint64
}

// abandon is the level to return to when the context has ended.
const abandon = -1

// visit explores the node with partition p, and returns the level at which the
// search goes on: an automorphism can show that whole subtrees repeat others.
func (s *search) visit(p partition) int {
	level := len(s.path)
	if level > 0 && s.ctx.Err() != nil {
		return abandon
	}
	s.traces = append(s.traces[:level], p.refine(s.g, s.seen))
	onFirstPath := s.first == nil
	if !onFirstPath && !s.promising() {
		return level
	}
	cell := slices.Clone(p.target())
	switch {
	case cell == nil:
		return s.reachLeaf(p)
	case s.twins(cell):
		return s.visitTwins(p, cell, onFirstPath)
	}
	for i, v := range cell {
		if s.repeats(v, cell[:i], onFirstPath) {
			continue
		}
		child := p.clone()
		child.individualise(v)
		s.path = append(s.path[:level], v)
		if resume := s.visit(child); resume < level {
			return resume
		}
		s.path = s.path[:level]
	}
	if onFirstPath {
		s.countOrbit(cell)
	}
	return level
}

// visitTwins orders a cell of interchangeable vertices in one step.
func (s *search) visitTwins(p partition, cell []int, onFirstPath bool) int {
	level, start := len(s.path), p.cell[cell[0]]
	for i, v := range cell {
		// All orders of twins give isomorphic subtrees, so one stands for the len(cell)! of
		// them.
		p.cell[v] = start + i
	}
	s.path = append(s.path, cell[0])
	resume := s.visit(p)
	if onFirstPath {
		for _, v := range cell {
			s.orbits.join(cell[0], v)
		}
		s.aut.Mul(s.aut, num.Factorial(len(cell)))
	}
	return min(resume, level)
}

// twins reports whether every permutation of cell is an automorphism.
func (s *search) twins(cell []int) bool {
	if s.neighbours == nil {
		s.neighbours = s.g.Neighbours()
	}
	// The swaps of u with each other vertex generate all permutations, and a swap is an
	// automorphism if the two have the same edges to everything else.
	u := cell[0]
	for _, v := range cell[1:] {
		if len(s.neighbours[u]) != len(s.neighbours[v]) {
			return false
		}
		for _, next := range s.neighbours[u] {
			if next.Vertex != v && s.g.Mult(v, next.Vertex) != next.Mult {
				return false
			}
		}
	}
	return true
}

// promising reports whether the current node can lead to a leaf that is
// equivalent to the first, or at least as great as the best.
func (s *search) promising() bool {
	prefix := func(l *leaf) []uint64 { return l.traces[:min(len(l.traces), len(s.traces))] }
	return slices.Equal(s.traces, prefix(s.first)) || slices.Compare(s.traces, prefix(s.best)) >= 0
}

// repeats reports whether a known automorphism that fixes the path takes v to
// one of the earlier vertices.
func (s *search) repeats(v int, earlier []int, onFirstPath bool) bool {
	if len(earlier) == 0 {
		return false
	}
	orbits := s.orbits
	if !onFirstPath { // on it, all automorphisms found so far fix the path
		orbits = newUnionFind(s.g.N)
		for _, image := range s.generators {
			if !slices.ContainsFunc(s.path, func(w int) bool { return image[w] != w }) {
				for w, to := range image {
					orbits.join(w, to)
				}
			}
		}
	}
	return slices.ContainsFunc(earlier, func(w int) bool { return orbits.find(w) == orbits.find(v) })
}

// countOrbit applies the orbit-stabiliser theorem to the first vertex of cell.
func (s *search) countOrbit(cell []int) {
	size := int64(0)
	for _, v := range cell {
		if s.orbits.find(v) == s.orbits.find(cell[0]) {
			size++
		}
	}
	s.aut.Mul(s.aut, big.NewInt(size))
}

func (s *search) reachLeaf(p partition) int {
	level := len(s.path)
	// All cells are single, so the place of a vertex's cell is its label.
	found := &leaf{label: p.cell, path: slices.Clone(s.path), traces: slices.Clone(s.traces)}
	found.certificate = make([]uint64, len(s.g.Pairs))
	for i, e := range s.g.Pairs {
		u, v := p.cell[e.U], p.cell[e.V]
		found.certificate[i] = uint64(min(u, v))<<48 | uint64(max(u, v))<<32 | uint64(e.Mult)
	}
	slices.Sort(found.certificate)
	if s.first == nil {
		s.first, s.best = found, found
		return level
	}
	for _, known := range []*leaf{s.first, s.best} {
		if compareLeaves(found, known) == 0 {
			s.addAutomorphism(known.label, p.order)
			// The subtree below the fork is an image of one that is done.
			shared := 0
			for found.path[shared] == known.path[shared] {
				shared++
			}
			return shared
		}
	}
	if compareLeaves(found, s.best) > 0 {
		s.best = found
	}
	return level
}

func compareLeaves(a, b *leaf) int {
	if order := slices.Compare(a.traces, b.traces); order != 0 {
		return order
	}
	return slices.Compare(a.certificate, b.certificate)
}

// addAutomorphism records the map between two leaves with one certificate.
func (s *search) addAutomorphism(label, order []int) {
	image := make([]int, s.g.N)
	for v := range image {
		image[v] = order[label[v]]
		s.orbits.join(v, image[v])
	}
	s.generators = append(s.generators, image)
}
