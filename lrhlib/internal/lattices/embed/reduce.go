package embed

import (
	"math/bits"

	"lrh/lrhlib/internal/graphs/enum"
)

// maxPieceEdges bounds the pieces that are summed into one propagator. Larger
// ones recur too seldom to repay their convolution.
const maxPieceEdges = 14

// network is a graph whose edges are propagators.
type network struct {
	vertices uint32
	adj      [maxVertices]uint32
	link     [maxVertices][maxVertices]*propagator // link[u][v] is a function of (x_u, x_v)
}

func lowest(set uint32) int { return bits.TrailingZeros32(set) & 31 }

func bit(v int) uint32 { return 1 << (v & 31) }

func (n *network) join(a *algebra, u, v int, p *propagator) {
	if n.adj[u]&bit(v) != 0 {
		p = a.parallel(n.link[u][v], p)
	}
	n.adj[u] |= bit(v)
	n.adj[v] |= bit(u)
	n.link[u][v], n.link[v][u] = p, p.mirror
}

// load makes n the block g, with its vertices confined to classes of sites.
func (n *network) load(a *algebra, g *enum.Graph, classes *[maxVertices]uint8, roots Roots) {
	n.vertices, n.adj = uint32(1<<g.N-1), [maxVertices]uint32{}
	for _, p := range g.Pairs {
		n.join(a, p.U, p.V, a.edge(classes[p.U&31], classes[p.V&31], p.Mult))
	}
	if a.weighting != Plain {
		n.join(a, roots.U, roots.V, a.rootLink(classes[roots.U], classes[roots.V]))
	}
}

// secondSublattice returns the vertices of a bipartite graph at odd distance from vertex 0.
func secondSublattice(g *enum.Graph) (second uint32) {
	for reached, all := uint32(1), uint32(1<<g.N-1); reached != all; {
		for _, p := range g.Pairs {
			ends := bit(p.U) | bit(p.V)
			if old := reached & ends; old != 0 && old != ends {
				if second&old == 0 {
					second |= ends &^ old
				}
				reached |= ends
			}
		}
	}
	return second
}

// reduce sums out vertices of degree two, the smallest pieces first, as those recur
// most. The sum over v between u and w is the convolution of its two links, which
// becomes a link from u to w, or multiplies the one that is there. The network stays
// a block, and one without K₄ as a minor can shrink to a single link.
func (n *network) reduce(a *algebra) {
	for limit := 2; limit <= maxPieceEdges; {
		nextLimit := maxPieceEdges + 1
		for rest := n.vertices; rest != 0; rest &= rest - 1 {
			v := lowest(rest)
			if bits.OnesCount32(n.adj[v]) != 2 {
				continue
			}
			u, w := lowest(n.adj[v]), lowest(n.adj[v]&(n.adj[v]-1))
			if edges := n.link[u][v].edges + n.link[v][w].edges; edges > limit {
				nextLimit = min(nextLimit, edges)
				continue
			}
			n.vertices &^= bit(v)
			n.adj[u] &^= bit(v)
			n.adj[w] &^= bit(v)
			n.join(a, u, w, a.series(n.link[u][v], n.link[v][w]))
			nextLimit = limit
		}
		limit = nextLimit
	}
}

// component returns the vertices of within that its lowest can reach.
func (n *network) component(within uint32) uint32 {
	reached := within & -within
	for front := reached; front != 0; {
		fresh := n.adj[lowest(front)] & within &^ reached
		reached |= fresh
		front = front&(front-1) | fresh
	}
	return reached
}
