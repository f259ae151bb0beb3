package contract

import "math"

// schedule adds up the work of a program, and finds when each of its subresults can be dropped.
func (p *Program) schedule() {
	p.lastUse = make([]int, len(p.nodes))
	visited := make([]bool, len(p.nodes))
	// A node counts once, or if it changes with a loop's site, once in each such loop.
	var visit func(n *node, term int, inLoop map[*node]bool)
	visit = func(n *node, term int, inLoop map[*node]bool) {
		if n == nil {
			return
		}
		// A known node is read without its arguments, so their last use is not put off.
		p.lastUse[n.id] = term
		loops := max(0, n.depth()-len(p.sites))
		switch {
		case loops > 0 && inLoop[n] || loops == 0 && visited[n.id]:
			return
		case loops > 0:
			inLoop[n] = true
		default:
			visited[n.id] = true
		}
		if n.op == opSumOver {
			inLoop = map[*node]bool{}
		}
		for _, arg := range n.args {
			visit(arg, term, inLoop)
		}
		p.Work += p.size.cost(n) * math.Pow(float64(p.size.Sites), float64(loops))
	}
	for i, term := range p.terms {
		visit(term.node, i, nil)
	}
}

// cost returns roughly the multiplications that one evaluation of n takes.
func (s Size) cost(n *node) float64 {
	const overhead = 20
	sites, neighbours := float64(s.Sites), float64(s.Neighbours)
	switch n.op {
	case opSeries:
		span := func(mask *node) float64 {
			if mask == nil {
				return sites
			}
			return neighbours
		}
		return overhead + sites*sites + span(n.args[3])*span(n.args[4])*neighbours
	case opApply:
		return overhead + math.Pow(sites, float64(n.rank+1))
	}
	return overhead + math.Pow(sites, float64(n.rank))
}
