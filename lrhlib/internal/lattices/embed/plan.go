package embed

import (
	"math"
	"math/bits"
)

// step places one vertex: it runs over the support of its narrowest link to a
// placed vertex and multiplies by the others. What then remains falls into
// independent parts, whose sums multiply.
type step struct {
	vertex int
	anchor int
	along  [][]term // by the anchor's site
	checks []check[uint64]
	parts  []*step

	// tagged says that the sum is a polynomial, as there are such links or parts.
	// A tagged link also stands above, as the anchor's or a check, with the value 1.
	tagged      bool
	taggedLinks []check[polynomial]
	taggedParts []*step
}

// check is a link from a placed vertex.
type check[T any] struct {
	vertex int
	values []T
}

// planner chooses the order of summation, greedily by a rough estimate of cost.
type planner struct {
	network
	steps [maxVertices]step
}

// plan returns the vertex to pin and the step that follows. A block stays connected without one vertex.
func (p *planner) plan() (pinned int, first *step) {
	root, best := 0, -1.0
	for rest := p.vertices; rest != 0; rest &= rest - 1 {
		v, score := lowest(rest), 0.0
		for around := p.adj[v]; around != 0; around &= around - 1 {
			score += 1 + 1/float64(1+p.link[v][lowest(around)].breadth)
		}
		if score > best {
			root, best = v, score
		}
	}
	return root, p.planPart(p.vertices&^bit(root), bit(root))
}

func (p *planner) planParts(s *step, open, placed uint32) {
	s.parts, s.taggedParts = s.parts[:0], s.taggedParts[:0]
	for open != 0 {
		part := p.component(open)
		open &^= part
		next := p.planPart(part, placed)
		if next.tagged {
			s.taggedParts = append(s.taggedParts, next)
			continue
		}
		s.parts = append(s.parts, next)
		// Single vertices go first: they are cheap, and a zero spares the rest.
		if last := len(s.parts) - 1; part&(part-1) == 0 {
			s.parts[0], s.parts[last] = s.parts[last], s.parts[0]
		}
	}
}

func (p *planner) planPart(part, placed uint32) *step {
	v, least := -1, math.Inf(1)
	for rest := part; rest != 0; rest &= rest - 1 {
		if candidate := lowest(rest); p.adj[candidate]&placed != 0 {
			if cost := p.estimate(candidate, part, placed); v < 0 || cost < least {
				v, least = candidate, cost
			}
		}
	}
	s := &p.steps[v]
	s.vertex, s.anchor, s.checks = v, p.narrowest(v, placed), s.checks[:0]
	s.along, s.taggedLinks = p.link[s.anchor][v].support, s.taggedLinks[:0]
	for around := p.adj[v] & placed; around != 0; around &= around - 1 {
		u := lowest(around)
		if u != s.anchor {
			s.checks = append(s.checks, check[uint64]{u, p.link[u][v].values})
		}
		if tagged := p.link[u][v].tagged; tagged != nil {
			s.taggedLinks = append(s.taggedLinks, check[polynomial]{u, tagged})
		}
	}
	p.planParts(s, part&^bit(v), placed|bit(v))
	s.tagged = len(s.taggedLinks)+len(s.taggedParts) > 0
	return s
}

// narrowest returns the placed neighbour of v whose link has the least support.
func (p *planner) narrowest(v int, placed uint32) int {
	best := lowest(p.adj[v] & placed)
	for rest := p.adj[v] & placed; rest != 0; rest &= rest - 1 {
		if u := lowest(rest); p.link[u][v].breadth < p.link[best][v].breadth {
			best = u
		}
	}
	return best
}

// width guesses at how many sites v can stand once the given vertices are placed.
func (p *planner) width(v int, placed uint32) float64 {
	const unconstrained = 12
	around := p.adj[v] & placed
	if around == 0 {
		return unconstrained
	}
	return float64(p.link[p.narrowest(v, placed)][v].breadth) / float64(bits.OnesCount32(around))
}

// estimate guesses at the cost of summing part if v is placed next.
func (p *planner) estimate(v int, part, placed uint32) float64 {
	const growth = 4 // of the cost with each further vertex of a part
	rest := 1.0
	for open := part &^ bit(v); open != 0; {
		piece := p.component(open)
		open &^= piece
		first := math.Inf(1)
		for members := piece; members != 0; members &= members - 1 {
			first = min(first, p.width(lowest(members), placed|bit(v)))
		}
		rest += first * math.Pow(growth, float64(bits.OnesCount32(piece)-1))
	}
	return p.width(v, placed) * rest
}
