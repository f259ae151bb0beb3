package dense

import (
	"math/bits"

	"lrh/lrhlib/internal/graphs/enum"
)

// network is a simple graph whose edges are propagators.
type network struct {
	vertices uint32
	around   [32]uint32
	link     [32][32]*propagator
}

func lowest(set uint32) int { return bits.TrailingZeros32(set) & 31 }

func (n *network) join(a *algebra, u, v int, p *propagator) {
	if n.around[u]&(1<<v) != 0 {
		p = a.combine(n.link[u][v], p, false)
	}
	n.set(u, v, p)
}

func (n *network) set(u, v int, p *propagator) {
	n.around[u] |= 1 << v
	n.around[v] |= 1 << u
	n.link[u][v], n.link[v][u] = p, p
}

// load makes n the block g, with its vertices of degree two summed out unless they are to be kept.
func (n *network) load(a *algebra, g *enum.Graph, kept uint32) {
	n.vertices, n.around = 1<<g.N-1, [32]uint32{}
	for _, p := range g.Pairs {
		for range p.Mult {
			n.join(a, p.U, p.V, a.edge)
		}
	}
	n.reduce(a, kept)
}

func (n *network) reduce(a *algebra, kept uint32) {
	for rest := n.vertices &^ kept; rest != 0; {
		v := lowest(rest)
		if rest &= rest - 1; bits.OnesCount32(n.around[v]) == 2 {
			u, w := lowest(n.around[v]), bits.Len32(n.around[v])-1
			n.remove(1 << v)
			n.join(a, u, w, a.combine(n.link[u][v], n.link[v][w], true))
			rest = n.vertices &^ kept
		}
	}
}

func (n *network) remove(set uint32) {
	n.vertices &^= set
	for v := range n.around {
		n.around[v] &^= set
	}
}

// hanging returns a set of vertices, none of them a root, that meets the rest at just two
// others. Those are not both roots, or the set could be all there is. It returns 0 if there is no such set.
func (n *network) hanging(roots uint32) (set uint32, u, v int) {
	all := members(n.vertices)
	for i, u := range all {
		for _, v := range all[:i] {
			ends := uint32(1<<u | 1<<v)
			reached := roots &^ ends
			for before := uint32(0); before != reached; {
				before = reached
				for _, w := range members(reached) {
					reached |= n.around[w] &^ ends
				}
			}
			if set = n.vertices &^ (reached | ends); set != 0 && ends != roots {
				return set, u, v
			}
		}
	}
	return 0, 0, 0
}

// forestEdges counts the edges among a set of vertices, and reports whether they close no cycle.
func (n *network) forestEdges(set uint32) (edges int, acyclic bool) {
	for rest := set; rest != 0; {
		v := lowest(rest)
		if rest &= rest - 1; bits.OnesCount32(n.around[v]&set) <= 1 {
			edges += bits.OnesCount32(n.around[v] & set)
			set &^= 1 << v
			rest = set
		}
	}
	return edges, set == 0
}
