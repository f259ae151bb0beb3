package enum

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
)

// Skeletons describes the 3-connected simple graphs of which a 1VI multigraph with
// at most Edges edges and MaxOdd vertices of odd degree may hold a subdivision.
//
// Each but K₄ arises from a smaller one by a new edge between two anchors, an anchor
// being a vertex or a new midpoint of an edge (Barnette and Grünbaum, 1969). So they
// too grow along a canonical construction path. A parent's subdivision lies within
// its child's, so the bounds prune whole subtrees.
type Skeletons struct {
	Edges     int // at most MaxEdges + 2
	Bipartite bool
	MaxOdd    int
}

// Skeleton is a 3-connected simple graph on the vertices 0…N-1.
type Skeleton struct {
	N          int
	Neighbours [maxVertices]uint32 // of each vertex, as a set
	Aut        uint64
	// Symmetries are the automorphisms, the identity first, or a subgroup of them if they are very many.
	Symmetries []permutation
	// Sides are, in a bipartite listing, the ways to put the vertices on two sides
	// within the bounds, when an edge within a side counts twice. Each is the side without vertex 0.
	Sides []uint32
}

// listedSymmetries is about the largest group that a Skeleton lists.
const listedSymmetries = 256

// Units splits the listing into many units, none of which is a large share of it. Each
// skeleton of a listing with fewer edges heads one, with its descendants that head no other.
func (s Skeletons) Units(ctx context.Context) ([]Unit, error) {
	var units []Unit
	w := s.NewWalker()
	w.Edges, w.headSpare = s.Edges-w.headSpare, s.Edges
	w.visit = func(n *node) bool {
		w.stopped = ctx.Err() != nil
		units = append(units, Unit{root: n.simple, subtree: true})
		return !w.stopped
	}
	if w.walk(&complete4); len(units) == 0 {
		units = append(units, Unit{root: complete4, subtree: true})
	}
	return units, ctx.Err()
}

var complete4 = simple{N: 4, M: 6, adj: [maxVertices]uint32{0b1110, 0b1101, 0b1011, 0b0111}, odd: 0b1111}

// SkeletonWalker lists the skeletons of units. It serves one goroutine.
type SkeletonWalker struct {
	Skeletons
	grower
	sides    [MaxEdges + 1][]siding // by depth
	skeleton Skeleton
	// headSpare is the number of edges to spare from which a skeleton heads a unit.
	headSpare int
}

// siding is a way to put the vertices on two sides, and the edges that it takes.
type siding struct {
	side  uint32
	edges int
}

// NewWalker returns a walker for the units of s.
func (s Skeletons) NewWalker() *SkeletonWalker {
	most := 18 // edges of a head, so that they are few enough to list in a moment
	if s.Bipartite {
		most += 3
	}
	if s.MaxOdd <= 2 {
		most += 2
	}
	spare := max(4, s.Edges-most)
	return &SkeletonWalker{Skeletons: s, grower: grower{family: family{class: threeConnected}}, headSpare: spare}
}

// Walk shows each skeleton of the unit to visit, and stops at its first error. The Skeleton is reused.
func (w *SkeletonWalker) Walk(ctx context.Context, u *Unit, visit func(*Skeleton) error) (failure error) {
	w.stopped = false
	w.visit = func(n *node) bool {
		s := &w.skeleton
		s.N, s.Neighbours, s.Aut = n.N, n.adj, n.group.order
		s.Symmetries = n.group.elements(s.Symmetries, n.N, listedSymmetries)
		failure = cmp.Or(visit(s), ctx.Err())
		w.stopped = failure != nil
		return !w.stopped
	}
	w.walk(&u.root)
	return failure
}

func (w *SkeletonWalker) walk(root *simple) {
	top := &w.path[0]
	top.simple = *root
	w.colours.reset(root)
	top.group.find(root, &w.colours)
	w.enter(0, []siding{{}}, 1)
}

// room is the number of edges that a graph with so many odd vertices may take,
// as each further edge makes at most two degrees even.
func (w *SkeletonWalker) room(odd int) int { return w.Edges - max(0, odd-w.MaxOdd+1)/2 }

// enter visits the graph at a depth and its descendants, given the sidings of its first vertices.
func (w *SkeletonWalker) enter(depth int, known []siding, vertices int) {
	g := &w.path[depth]
	room, sides := w.room(bits.OnesCount32(g.odd)), w.sides[depth][:0]
	w.skeleton.Sides = w.skeleton.Sides[:0]
	if w.Bipartite {
		for _, old := range known {
			for rest := range uint32(1) << (g.N - vertices) {
				side := old.side | rest<<vertices
				if edges := 2*g.M - g.across(side); edges <= room {
					sides, w.skeleton.Sides = append(sides, siding{side, edges}), append(w.skeleton.Sides, side)
				}
			}
		}
	} else if g.M <= room {
		sides = append(sides, siding{edges: g.M})
	}
	w.sides[depth] = sides
	otherHead := depth > 0 && slices.ContainsFunc(sides, func(s siding) bool { return room-s.edges >= w.headSpare })
	if len(sides) > 0 && !otherHead && w.visit(g) {
		w.addEdges(depth)
	}
}

// across counts the edges that leave a set of vertices.
func (g *simple) across(side uint32) (edges int) {
	for rest := side; rest != 0; rest &= rest - 1 {
		edges += bits.OnesCount32(g.adj[lowest(rest)] &^ side)
	}
	return edges
}

// An anchor is a set of one vertex, or of the two ends of an edge.
const maxAnchors = maxVertices + MaxEdges

func (w *SkeletonWalker) addEdges(depth int) {
	parent, child := &w.path[depth], &w.path[depth+1]
	// A further edge lessens the odd vertices by two at most.
	if room := w.room(bits.OnesCount32(parent.odd) - 2); !slices.ContainsFunc(w.sides[depth], func(s siding) bool { return s.edges < room }) {
		return
	}
	var store [maxAnchors]uint32
	anchors := store[:0]
	for u := range parent.N {
		anchors = append(anchors, bit(u))
		for below := parent.adj[u] & (bit(u) - 1); below != 0; below &= below - 1 {
			anchors = append(anchors, bit(u)|below&-below)
		}
	}
	var done [maxAnchors]uint64
	for i, a := range anchors {
		for j, b := range anchors[:i] {
			// Neighbours, or an edge's midpoint and its end, would be joined twice.
			ends := a | b
			twice := bits.OnesCount32(ends) == 2 && parent.adj[lowest(ends)]&ends != 0
			if twice || done[i]>>j&1 != 0 || !w.affords(depth, a, b) {
				continue
			}
			parent.group.markPairs(&done, anchors, i, j)
			child.simple = parent.simple
			added := piece{a: child.anchor(a), b: child.anchor(b), length: 1}
			child.join(added.a, added.b)
			w.rivals = child.appendThreads(w.rivals[:0], 1)
			if w.isLast(child, added, false) {
				w.enter(depth+1, w.sides[depth], parent.N)
			}
			if w.stopped {
				return
			}
		}
	}
}

// affords reports whether an edge between two anchors keeps within the bounds.
func (w *SkeletonWalker) affords(depth int, a, b uint32) bool {
	odd, midpoints := w.path[depth].odd, 0
	for _, anchor := range [2]uint32{a, b} {
		if anchor&(anchor-1) == 0 {
			odd ^= anchor
		} else {
			midpoints++
		}
	}
	room := w.room(bits.OnesCount32(odd)+midpoints) - 1
	if !w.Bipartite {
		return w.path[depth].M+midpoints <= room
	}
	for _, s := range w.sides[depth] {
		// A midpoint costs an edge and may lie on either side, unless its edge is counted twice already.
		sideA, costA := sideOf(a, s.side)
		sideB, costB := sideOf(b, s.side)
		cost := costA + costB
		if cost == 0 && sideA == sideB {
			cost = 1
		}
		if s.edges+cost <= room {
			return true
		}
	}
	return false
}

func sideOf(anchor, side uint32) (second bool, cost int) {
	within := anchor & side
	switch {
	case anchor&(anchor-1) == 0:
		return within != 0, 0
	case within == 0 || within == anchor:
		return within == 0, 0
	}
	return false, 1
}

// anchor returns the anchor's vertex, which it adds if that is a midpoint.
func (g *simple) anchor(ends uint32) int {
	u := lowest(ends)
	if ends == bit(u) {
		return u
	}
	v, middle := lowest(ends&^bit(u)), g.N
	g.adj[u] ^= bit(v) | bit(middle)
	g.adj[v] ^= bit(u) | bit(middle)
	g.adj[middle] = ends
	g.N++
	g.M++
	return middle
}

// markPairs marks the orbit of the anchors i > j.
func (a *group) markPairs(done *[maxAnchors]uint64, anchors []uint32, i, j int) {
	if done[i]>>j&1 != 0 {
		return
	}
	done[i] |= 1 << j
	for g := range a.generators {
		first, second := a.generators[g].apply(anchors[i]), a.generators[g].apply(anchors[j])
		var k, l int
		for n, anchor := range anchors {
			switch anchor {
			case first:
				k = n
			case second:
				l = n
			}
		}
		a.markPairs(done, anchors, max(k, l), min(k, l))
	}
}

// dispensable reports whether a 3-connected graph stays simple and 3-connected when
// it loses the edge uv and the ends that then have degree two are smoothed away.
// It does not if two vertices then cut u and another from v and another.
func (g *simple) dispensable(u, v int) bool {
	ends := bit(u) | bit(v)
	for _, end := range [2]int{u, v} {
		if others := g.adj[end] &^ ends; g.degree(end) == 3 && g.adj[lowest(others)]&others != 0 {
			return false
		}
	}
	inner := g.vertices() &^ ends
	first, _ := g.detour(u, v, inner)
	for ; first != 0; first &= first - 1 {
		within := inner &^ bit(lowest(first))
		second, _ := g.detour(u, v, within)
		for ; second != 0; second &= second - 1 {
			rest := within &^ bit(lowest(second))
			if path, reached := g.detour(u, v, rest); path == 0 && reached != 0 && reached != rest {
				return false
			}
		}
	}
	return true
}

// detour returns the inner vertices of a shortest path from u to v through a set
// of other vertices. If there is none, it returns those of them that u reaches.
func (g *simple) detour(u, v int, through uint32) (path, reached uint32) {
	var layers [maxVertices]uint32
	depth := 0
	for layers[0] = g.adj[u] & through; layers[depth&31]&g.adj[v] == 0; depth++ {
		if layers[depth&31] == 0 {
			return 0, reached
		}
		reached |= layers[depth&31]
		layers[(depth+1)&31] = g.neighbours(layers[depth&31]) & through &^ reached
	}
	for ; depth >= 0; depth-- {
		v = lowest(layers[depth&31] & g.adj[v])
		path |= bit(v)
	}
	return path, 0
}
