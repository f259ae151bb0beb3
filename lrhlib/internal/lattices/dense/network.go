package dense

import (
	"math/bits"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/lattice"
)

// propagator is the sum over a piece of a graph with two terminals. It is even, so its spectrum is real.
type propagator struct {
	*function
	spectrum     []float64
	spectralPeak float64
}

// maxAlgebraWords bounds the memory of one algebra, which then starts afresh.
const maxAlgebraWords = 16 << 20

// algebra combines propagators in series and in parallel, and remembers the results.
type algebra struct {
	*box
	edge  *propagator
	known map[combination]*propagator
}

type combination struct {
	p, q     *propagator
	inSeries bool
}

func (b *box) propagator(f *function) *propagator {
	p := &propagator{function: f, spectralPeak: b.forward(f), spectrum: make([]float64, len(b.spectrum))}
	for i, z := range b.spectrum {
		p.spectrum[i] = real(z)
	}
	return p
}

func (a *algebra) combine(p, q *propagator, inSeries bool) *propagator {
	key := combination{p, q, inSeries}
	if a.known[key] == nil {
		f := a.shifted(p.function, lattice.Vector{})
		if inSeries {
			a.convolve(f, q)
		} else {
			f.multiply(q.function)
		}
		a.known[key] = a.propagator(f)
	}
	return a.known[key]
}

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
	n.around[u] |= 1 << v
	n.around[v] |= 1 << u
	n.link[u][v], n.link[v][u] = p, p
}

// load makes n the block g, with its vertices of degree two summed out unless they are to be kept.
func (n *network) load(a *algebra, g *enum.Graph, kept uint32) {
	if a.known == nil || len(a.known)*2*a.volume > maxAlgebraWords {
		a.known = map[combination]*propagator{}
	}
	n.vertices, n.around = 1<<g.N-1, [32]uint32{}
	for _, p := range g.Pairs {
		for range p.Mult {
			n.join(a, p.U, p.V, a.edge)
		}
	}
	for rest := n.vertices &^ kept; rest != 0; {
		v := lowest(rest)
		if rest &= rest - 1; bits.OnesCount32(n.around[v]) == 2 {
			u, w := lowest(n.around[v]), bits.Len32(n.around[v])-1
			n.vertices &^= 1 << v
			n.around[u] &^= 1 << v
			n.around[w] &^= 1 << v
			n.join(a, u, w, a.combine(n.link[u][v], n.link[v][w], true))
			rest = n.vertices &^ kept
		}
	}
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

// pins returns the fewest vertices without which the network is a forest, and of those the set that leaves
// the fewest edges. The first, which stays at the origin, is one of the given candidates.
func (n *network) pins(origins uint32) []int {
	best, least := n.vertices, 32*32
	for set := n.vertices; set != 0; set = (set - 1) & n.vertices {
		if edges, acyclic := n.forestEdges(n.vertices &^ set); acyclic && set&origins != 0 && 32*bits.OnesCount32(set)+edges < least {
			best, least = set, 32*bits.OnesCount32(set)+edges
		}
	}
	pins := []int{lowest(best & origins)}
	for rest := best &^ (1 << pins[0]); rest != 0; rest &= rest - 1 {
		pins = append(pins, lowest(rest))
	}
	return pins
}
