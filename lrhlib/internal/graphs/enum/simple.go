package enum

import "math/bits"

// maxVertices is the width of a vertex set.
const maxVertices = 32

// simple is a connected simple graph on the vertices 0…N-1.
type simple struct {
	N, M int                 // vertices and edges
	adj  [maxVertices]uint32 // the neighbours of each vertex, as a set

	odd     uint32 // vertices of odd degree
	side    uint32 // one colour class, if the graph is bipartite
	bridges int
	island  [maxVertices]uint8 // names each vertex's 2-edge-connected component
}

func bit(v int) uint32 { return 1 << (v & 31) }

// lowest returns the least vertex of a non-empty set. The mask spares bounds checks.
func lowest(set uint32) int { return bits.TrailingZeros32(set) & 31 }

func (g *simple) vertices() uint32 { return uint32(1<<g.N - 1) }

func (g *simple) degree(v int) int { return bits.OnesCount32(g.adj[v&31]) }

func (g *simple) join(u, v int) {
	g.adj[u] |= bit(v)
	g.adj[v] |= bit(u)
	g.odd ^= bit(u) ^ bit(v)
	g.M++
}

// sprout adds a vertex joined to u, in u's island, and returns it.
func (g *simple) sprout(u int) int {
	v := g.N
	g.N++
	g.join(u, v)
	g.island[v] = g.island[u]
	if g.side&bit(u) == 0 {
		g.side |= bit(v)
	}
	return v
}

// addLeaf hangs a new vertex on u by a bridge.
func (g *simple) addLeaf(u int) piece {
	v := g.sprout(u)
	g.island[v] = uint8(v)
	g.bridges++
	return piece{a: u, b: v, inner: bit(v), length: 1}
}

// addEar joins u to v, which may be u, by a path of new edges.
func (g *simple) addEar(u, v, length int) piece {
	ear := piece{a: u, b: v, length: length}
	for range length - 1 {
		u = g.sprout(u)
		ear.inner |= bit(u)
	}
	g.join(u, v)
	return ear
}

func (g *simple) leaves() (set uint32) {
	for rest := g.odd; rest != 0; rest &= rest - 1 {
		if v := lowest(rest); g.degree(v) == 1 {
			set |= bit(v)
		}
	}
	return set
}

// neighbours returns the vertices adjacent to any in set.
func (g *simple) neighbours(set uint32) (all uint32) {
	for ; set != 0; set &= set - 1 {
		all |= g.adj[lowest(set)]
	}
	return all
}

// appendPairs appends the edges in lexicographic order, each with multiplicity 1.
func (g *simple) appendPairs(pairs []Pair) []Pair {
	for u := range g.N {
		for above := g.adj[u] >> u << u; above != 0; above &= above - 1 {
			pairs = append(pairs, Pair{U: u, V: lowest(above), Mult: 1})
		}
	}
	return pairs
}
