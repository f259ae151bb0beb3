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
	along  []term
	checks []check
	parts  []*step
}

type check struct {
	vertex int
	values []uint64
}

// planner chooses the order of summation, greedily by a rough estimate of cost.
type planner struct {
	network
	steps [maxVertices]step
}

// plan returns the steps that follow from pinning one vertex at the origin.
func (p *planner) plan() *step {
	root, best := 0, -1.0
	for rest := p.vertices; rest != 0; rest &= rest - 1 {
		v, score := lowest(rest), 0.0
		for around := p.adj[v]; around != 0; around &= around - 1 {
			score += 1 + 1/float64(1+len(p.link[v][lowest(around)].support))
		}
		if score > best {
			root, best = v, score
		}
	}
	s := &p.steps[root]
	s.vertex = root
	p.planParts(s, p.vertices&^bit(root), bit(root))
	return s
}

func (p *planner) planParts(s *step, open, placed uint32) {
	s.parts = s.parts[:0]
	for open != 0 {
		part := p.component(open)
		open &^= part
		s.parts = append(s.parts, p.planPart(part, placed))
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
	s.along = p.link[s.anchor][v].support
	for others := p.adj[v] & placed &^ bit(s.anchor); others != 0; others &= others - 1 {
		s.checks = append(s.checks, check{lowest(others), p.link[lowest(others)][v].values})
	}
	p.planParts(s, part&^bit(v), placed|bit(v))
	return s
}

// narrowest returns the placed neighbour of v whose link has the least support.
func (p *planner) narrowest(v int, placed uint32) int {
	best := lowest(p.adj[v] & placed)
	for rest := p.adj[v] & placed; rest != 0; rest &= rest - 1 {
		if u := lowest(rest); len(p.link[u][v].support) < len(p.link[best][v].support) {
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
	return float64(len(p.link[p.narrowest(v, placed)][v].support)) / float64(bits.OnesCount32(around))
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
