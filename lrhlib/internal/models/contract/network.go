package contract

import (
	"slices"

	"lrh/lrhlib/internal/fault"
)

// maxSlots bounds the sites that one graph holds fixed or loops over at a time.
const maxSlots = 64

// network is a graph on its way to being summed over its sites. Each vertex holds
// a vector w over the sites, and each joined pair a matrix. Three reductions keep that form:
//
//	parallel   A_xy and B_xy on one pair become the entrywise product A_xy·B_xy
//	pendant    a vertex z with one neighbour x multiplies w_x by Σ_z w_z·A_zx
//	series     a vertex z between x and y becomes the matrix Σ_z A_xz·w_z·B_zy
//
// They reduce any graph without a K₄ minor, in N³ steps at most. When none applies,
// one vertex is fixed at each site in turn. Its matrices then are vectors on its
// neighbours, and the reductions go on inside that loop (cutset conditioning), so K₄
// costs N⁴. The site of each enclosing loop, and of each root that the caller fixes,
// is kept in a slot.
type network struct {
	*Program
	vertices []vertex
	roots    []int   // the vertices that index the result
	numbers  []*node // the factors that no longer depend on a site
	slot     int     // the first free slot
}

type vertex struct {
	factors []*node // vectors; nil once the vertex is summed out
	links   []link
}

// link is a matrix whose rows belong to its vertex and whose columns to another.
type link struct {
	to     int
	matrix *node
}

func (w *network) weight(v int) *node { return w.product(w.vertices[v].factors...) }

func (w *network) attach(v int, factor *node) {
	w.vertices[v].factors = append(w.vertices[v].factors, factor)
}

// join multiplies a matrix into the link from u to v.
func (w *network) join(u, v int, matrix *node) {
	if i := slices.IndexFunc(w.vertices[u].links, func(l link) bool { return l.to == v }); i >= 0 {
		matrix = w.product(w.vertices[u].links[i].matrix, matrix)
		w.unlink(u, v)
		w.unlink(v, u)
	}
	w.vertices[u].links = append(w.vertices[u].links, link{v, matrix})
	w.vertices[v].links = append(w.vertices[v].links, link{u, w.transpose(matrix)})
}

func (w *network) unlink(from, to int) {
	w.vertices[from].links = slices.DeleteFunc(w.vertices[from].links, func(l link) bool { return l.to == to })
}

// remove takes v out and returns what it held.
func (w *network) remove(v int) (weight *node, links []link) {
	weight, links = w.weight(v), w.vertices[v].links
	for _, l := range links {
		w.unlink(l.to, v)
	}
	w.vertices[v] = vertex{}
	return weight, links
}

// contract returns the node for the sum over all vertices but the roots.
func (w *network) contract() (*node, error) {
	for {
		v := w.cheapest()
		if v < 0 {
			return w.assemble(), nil
		}
		if len(w.vertices[v].links) > 2 {
			return w.loop()
		}
		w.sumOut(v)
	}
}

// cheapest returns the vertex to sum out next, or −1. Of those with the fewest
// neighbours it takes the plainest, whose result other graphs are likeliest to share.
func (w *network) cheapest() int {
	best, bestLinks, bestSize := -1, 0, 0
	for v, at := range w.vertices {
		if at.factors == nil || slices.Contains(w.roots, v) {
			continue
		}
		entrySize := 0
		for _, factor := range at.factors {
			entrySize += factor.entrySize
		}
		for _, l := range at.links {
			entrySize += l.matrix.entrySize
		}
		if best < 0 || len(at.links) < bestLinks || len(at.links) == bestLinks && entrySize < bestSize {
			best, bestLinks, bestSize = v, len(at.links), entrySize
		}
	}
	return best
}

func (w *network) sumOut(v int) {
	weight, links := w.remove(v)
	switch len(links) {
	case 0:
		w.numbers = append(w.numbers, w.make(opApply, 0, 0, weight, w.transpose(w.make(opOnes, 0, 1))))
	case 1:
		w.attach(links[0].to, w.make(opApply, 0, 1, weight, links[0].matrix))
	default:
		a, b := links[0], links[1]
		w.join(a.to, b.to, w.inSeries(w.transpose(a.matrix), weight, b.matrix, w.weight(a.to), w.weight(b.to)))
	}
}

// fix puts v at the site in a new slot, and returns the slot.
func (w *network) fix(v int) (int, error) {
	slot := w.slot
	if w.slot++; w.slot > maxSlots {
		return 0, fault.Limitf("a graph is too densely connected to sum over its sites")
	}
	weight, links := w.remove(v)
	w.numbers = append(w.numbers, w.make(opPick, slot, 0, w.transpose(weight)))
	for _, l := range links {
		w.attach(l.to, w.make(opPick, slot, 1, l.matrix))
	}
	if slices.Contains(w.roots, v) {
		// A root must go on indexing the result, so it stays, with δ(x, site) as its weight.
		w.attach(v, w.make(opAt, slot, 1))
	}
	return slot, nil
}

// loop sums over the best-connected vertex one site at a time.
func (w *network) loop() (*node, error) {
	// The numbers found so far multiply the whole loop, and stay outside it.
	hub, outside := 0, w.numbers
	for v, at := range w.vertices {
		if most := len(w.vertices[hub].links); len(at.links) > most || len(at.links) == most && slices.Contains(w.roots, v) {
			hub = v
		}
	}
	others := w.clique(hub)
	w.numbers = nil
	slot, err := w.fix(hub)
	if err != nil {
		return nil, err
	}
	// The vertices of a clique are alike and on distinct sites, so the hub may take the first.
	for _, v := range others {
		w.attach(v, w.make(opAfter, slot, 1))
	}
	if others != nil {
		outside = append(outside, w.integer(int64(len(others)+1)))
	}
	body, err := w.contract()
	if err != nil {
		return nil, err
	}
	return w.product(append(outside, w.make(opSumOver, slot, body.rank, body))...), nil
}

// clique returns the neighbours of the hub if they and it are all joined to
// each other, and to nothing else, in the same way.
func (w *network) clique(hub int) (others []int) {
	links := w.vertices[hub].links
	matrix := links[0].matrix
	for _, l := range links {
		others = append(others, l.to)
	}
	members := append([]int{hub}, others...)
	unlike := func(l link) bool { return l.matrix != matrix || !slices.Contains(members, l.to) }
	for _, v := range members {
		at := w.vertices[v]
		// Only a zero diagonal keeps the vertices on distinct sites.
		if !matrix.hollow || slices.Contains(w.roots, v) || w.weight(v) != w.weight(hub) ||
			len(at.links) != len(links) || slices.ContainsFunc(at.links, unlike) {
			return nil
		}
	}
	return others
}

// assemble multiplies what is left when only roots remain.
func (w *network) assemble() *node {
	factors := w.numbers
	switch roots := w.roots; {
	case len(roots) == 1:
		factors = append(factors, w.weight(roots[0]))
	// Two roots on one vertex give a diagonal matrix, and two on different vertices the outer
	// product of their weights, times any matrix between them.
	case len(roots) == 2 && roots[0] == roots[1]:
		return w.product(append(factors, w.weight(roots[0]), w.make(opIdentity, 0, 2))...)
	case len(roots) == 2:
		row := w.product(append(factors, w.weight(roots[1]))...)
		factors = []*node{w.make(opProduct, 0, 2, w.transpose(w.weight(roots[0])), row)}
		for _, l := range w.vertices[roots[0]].links {
			factors = append(factors, l.matrix)
		}
	}
	return w.product(factors...)
}
