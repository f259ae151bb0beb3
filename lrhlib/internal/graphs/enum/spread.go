package enum

// listedGroupLimit is the largest group that spreading lists element by
// element. Stars and the like have groups far too large for that.
const listedGroupLimit = 96

// spreader places the spare edges on a simple graph's pairs in each way that
// its automorphisms do not identify. A placement is an ascending list of pair
// indices, and the least of each orbit stands for it.
type spreader struct {
	pairs []Pair  // with the multiplicities before spreading
	extra []uint8 // the current placement
	// emit sees each placement, with its number of automorphisms, and says whether to go on.
	emit func(aut uint64) bool

	index    [maxVertices][maxVertices]uint8
	elements []permutation
	weights  []uint64 // by pair, then element
	keys     []uint64 // by depth, then element
	orbits   orbitMarks
	graph    Graph
}

// load prepares to place extra edges on the graph n.
func (s *spreader) load(f *family, n *node, extra int) {
	s.graph.N = n.N
	s.pairs = n.appendPairs(s.pairs[:0])
	for i, p := range s.pairs {
		s.index[p.U][p.V], s.index[p.V][p.U] = uint8(i), uint8(i)
		if f.class == OneLI && n.island[p.U] != n.island[p.V] {
			s.pairs[i].Mult = 2
		}
	}
	s.extra = resize(s.extra, extra)
}

// run emits the placements on the loaded graph and reports whether it got through.
func (s *spreader) run(n *node) bool {
	switch {
	case len(s.extra) == 0:
		return s.emit(n.group.order)
	case n.group.order > listedGroupLimit:
		return s.byOrbits(n)
	}
	return s.byElements(n)
}

func (s *spreader) imageOf(pair int, p *permutation) uint8 {
	return s.index[p[s.pairs[pair].U]][p[s.pairs[pair].V]]
}

// byElements is Read's orderly method: each prefix of a least placement is
// least. A placement's key has its counts as digits, first pair first, so the
// least has the greatest key, and one more edge adds a weight to each image's key.
func (s *spreader) byElements(n *node) bool {
	s.elements = n.group.elements(s.elements, n.N, listedGroupLimit)
	size := len(s.elements)
	var digit [MaxEdges]uint64
	for i, power := len(s.pairs)-1, uint64(1); i >= 0; i, power = i-1, power*uint64(len(s.extra)+1) {
		digit[i] = power
	}
	s.weights = resize(s.weights, len(s.pairs)*size)
	for pair := range s.pairs {
		for e := range s.elements {
			s.weights[pair*size+e] = digit[s.imageOf(pair, &s.elements[e])]
		}
	}
	s.keys = resize(s.keys, (len(s.extra)+1)*size)
	clear(s.keys[:size])
	return s.place(0, 0)
}

func (s *spreader) place(depth, from int) bool {
	size := len(s.elements)
	keys, next := s.keys[depth*size:][:size], s.keys[(depth+1)*size:][:size]
pairs:
	for pair := from; pair < len(s.pairs); pair++ {
		weights := s.weights[pair*size:][:size]
		own, aut := keys[0]+weights[0], uint64(0)
		for e, key := range keys {
			key += weights[e]
			if key > own {
				continue pairs
			}
			if key == own {
				aut++
			}
			next[e] = key
		}
		s.extra[depth] = uint8(pair)
		if depth+1 < len(s.extra) {
			if !s.place(depth+1, pair) {
				return false
			}
		} else if !s.emit(aut) {
			return false
		}
	}
	return true
}

// multigraph returns the current placement as a graph that the next call overwrites.
func (s *spreader) multigraph(aut uint64) *Graph {
	g := &s.graph
	g.Aut, g.Pairs = aut, append(g.Pairs[:0], s.pairs...)
	for _, pair := range s.extra {
		g.Pairs[pair].Mult++
	}
	return g
}

// resize returns a slice of length n, in the storage of s if that is large enough.
func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, 2*n)
	}
	return s[:n]
}
