package enum

import (
	"math/bits"
	"slices"
)

// family bounds the simple graphs that underlie a listing. Each bound holds for
// a graph's parent if it holds for the graph, so it prunes whole subtrees.
type family struct {
	class     Class
	edges     int // of the multigraphs
	bipartite bool
	maxOdd    int  // vertices of odd degree in the multigraphs
	costly    bool // some graphs take far longer to use than to list, so shards need finer units
}

// spare is the number of edges left to add to g. In a 1LI graph each bridge of g is doubled.
func (f *family) spare(g *simple) int {
	if f.class == OneLI {
		return f.edges - g.M - g.bridges
	}
	return f.edges - g.M
}

// node is a graph on the construction path, with the storage its children need.
type node struct {
	simple
	group     group
	removable []piece
}

// grower walks the tree in which a graph's parent is the graph without its
// last piece: a leaf if it has one, else a removable thread, chosen in a way
// that does not depend on the numbering. A grower serves one goroutine.
type grower struct {
	family
	// visit sees each graph and says whether to walk its children.
	visit   func(*node) bool
	stopped bool

	path    [MaxEdges + 1]node
	colours colouring
	rivals  []piece
	orbit   []uint32
}

// walk visits root and its descendants.
func (w *grower) walk(root *simple) {
	top := &w.path[0]
	top.simple = *root
	w.colours.reset(root)
	top.group.find(root, &w.colours)
	w.enter(0)
}

func (w *grower) enter(depth int) {
	parent := &w.path[depth]
	if !w.visit(parent) || w.spare(&parent.simple) == 0 {
		return
	}
	if w.class == OneVI && parent.N == 2 {
		return // the single edge is in no larger block's path
	}
	if w.class != OneVI || parent.N == 1 {
		w.addLeaves(depth)
	}
	w.addEars(depth)
}

func (w *grower) addLeaves(depth int) {
	parent, child := &w.path[depth], &w.path[depth+1]
	if w.class == OneLI && w.spare(&parent.simple) < 2 {
		return
	}
	for rest := parent.vertices(); rest != 0 && !w.stopped; {
		u := lowest(rest)
		w.orbit = parent.group.appendOrbit(w.orbit[:0], bit(u))
		for _, same := range w.orbit {
			rest &^= same
		}
		child.simple = parent.simple
		leaf := child.addLeaf(u)
		w.rivals = child.appendLeaves(w.rivals[:0], child.leaves())
		if w.isLast(child, leaf, true) {
			w.enter(depth + 1)
		}
	}
}

func (w *grower) addEars(depth int) {
	parent := &w.path[depth]
	parent.removable = parent.removable[:0]
	if leaves := parent.leaves(); leaves != 0 {
		// An ear is last only in a graph without leaves.
		if leaves&(leaves-1) == 0 || parent.N == 2 {
			w.addEarsAt(depth, lowest(leaves), lowest(leaves), nil)
		}
		return
	}
	w.rivals = parent.appendThreads(w.rivals[:0], w.spare(&parent.simple))
	for _, thread := range w.rivals {
		if parent.simple.removable(thread, w.class) {
			parent.removable = append(parent.removable, thread)
		}
	}
	var done [maxVertices]uint32
	for u := range parent.N {
		ends := parent.vertices() >> u << u
		if w.class == OneVI && parent.N > 1 {
			ends &^= bit(u)
		}
		for ; ends != 0 && !w.stopped; ends &= ends - 1 {
			if v := lowest(ends); done[u]&bit(v) == 0 && parent.island[u] == parent.island[v] {
				w.addEarsAt(depth, u, v, &done)
			}
		}
	}
}

// addEarsAt tries ears of each length from u to v, and marks in done the pairs
// that would give the same children.
func (w *grower) addEarsAt(depth, u, v int, done *[maxVertices]uint32) {
	parent, child := &w.path[depth], &w.path[depth+1]
	shortest, step := 1, 1
	if u == v {
		shortest = 3
	} else if parent.adj[u]&bit(v) != 0 {
		shortest = 2
	}
	if w.bipartite {
		step = 2
		shortest += (shortest ^ int(parent.side>>u^parent.side>>v)) & 1
	}
	// Each further edge can make at most two degrees even.
	excess := max(0, bits.OnesCount32(parent.odd^bit(u)^bit(v))-w.maxOdd)
	longest := w.spare(&parent.simple) - (excess+1)/2
	for length := shortest; length <= longest && !parent.outranks(u, v, length); length += step {
		if length == shortest && done != nil && parent.group.order > 1 {
			w.orbit = parent.group.appendOrbit(w.orbit[:0], bit(u)|bit(v))
			for _, pair := range w.orbit {
				done[lowest(pair)] |= bit(bits.Len32(pair) - 1)
			}
		}
		child.simple = parent.simple
		ear := child.addEar(u, v, length)
		w.rivals = child.appendThreads(w.rivals[:0], length)
		if w.isLast(child, ear, false) {
			w.enter(depth + 1)
		}
	}
}

// outranks reports, without building the child, that an ear would not be last:
// a removable thread that the ear does not split stays removable.
func (n *node) outranks(u, v, length int) bool {
	degree := func(x int) int { return n.degree(x) + int(bit(u)>>x&1+bit(v)>>x&1) }
	ear := rank(length, degree(u), degree(v))
	for i := range n.removable {
		thread := &n.removable[i]
		if thread.length <= length && thread.inner&(bit(u)|bit(v)) == 0 &&
			rank(thread.length, degree(thread.a), degree(thread.b)) < ear {
			return true
		}
	}
	return false
}

// isLast reports whether added is, up to automorphism, the child's last piece
// among w.rivals, using ever dearer tests. If so, the child's group is set.
func (w *grower) isLast(child *node, added piece, leaves bool) bool {
	g := &child.simple
	removable := func(p piece) bool { return leaves || g.removable(p, w.class) }

	own, span, tied := g.rank(added), added.span(), w.rivals[:0]
	for _, rival := range w.rivals {
		if other := g.rank(rival); other < own && removable(rival) {
			return false
		} else if other == own && rival.span() != span {
			tied = append(tied, rival)
		}
	}

	w.colours.reset(g)
	ownSum, stillTied := w.colours.sum(span), tied[:0]
	for _, rival := range tied {
		if other := w.colours.sum(rival.span()); other < ownSum && removable(rival) {
			return false
		} else if other == ownSum {
			stillTied = append(stillTied, rival)
		}
	}

	child.group.find(g, &w.colours)
	if len(stillTied) == 0 {
		return true
	}
	w.orbit = child.group.appendOrbit(w.orbit[:0], span)
	var certificate []uint32
	for _, rival := range stillTied {
		if slices.Contains(w.orbit, rival.span()) || !removable(rival) {
			continue
		}
		if certificate == nil {
			certificate = w.colours.certificate(g, span)
		}
		if slices.Compare(w.colours.certificate(g, rival.span()), certificate) < 0 {
			return false
		}
		w.orbit = child.group.appendOrbit(w.orbit, rival.span())
	}
	return true
}
