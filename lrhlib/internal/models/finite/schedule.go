package finite

import (
	"fmt"
	"math"
)

// maxWork is the most multiplications that one evaluation may need: some hours' worth.
const maxWork = 2e13

// schedule tells how much work a program is on one system, and when each of
// its subresults can be dropped.
type schedule struct {
	sites, neighbours float64 // neighbours is the most that any site has
	fixed             int     // the slots that never change
	work              float64
	lastUse           []int // by node: the last term that reads it
	visited           []bool
}

func newSchedule(p *program, s *System) (*schedule, error) {
	c := &schedule{
		sites: float64(s.N()), neighbours: float64(s.hopping.neighbours), fixed: len(p.sites),
		lastUse: make([]int, len(p.nodes)), visited: make([]bool, len(p.nodes)),
	}
	for i, term := range p.terms {
		c.work += c.visit(term.node, i, nil)
	}
	if c.work > maxWork {
		return nil, fmt.Errorf("the sums over %d sites need about %.0e multiplications, and the limit is %.0e: lower the order",
			s.N(), c.work, maxWork)
	}
	return c, nil
}

// visit returns the work of the nodes under n that have not been seen, either
// at all or, if they change with it, in the present loop.
func (c *schedule) visit(n *node, term int, inLoop map[*node]bool) (work float64) {
	if n == nil {
		return 0
	}
	c.lastUse[n.id] = term
	switch looped := n.depth() > c.fixed; {
	case looped && inLoop[n] || !looped && c.visited[n.id]:
		return 0
	case looped:
		inLoop[n] = true
	default:
		c.visited[n.id] = true
	}
	if n.op == opSumOver {
		inLoop = map[*node]bool{}
	}
	for _, arg := range n.args {
		work += c.visit(arg, term, inLoop)
	}
	return work + c.cost(n)*math.Pow(c.sites, float64(max(0, n.depth()-c.fixed)))
}

// cost returns roughly the multiplications that one evaluation of n takes.
func (c *schedule) cost(n *node) float64 {
	const overhead = 20
	switch n.op {
	case opBridge:
		span := func(mask *node) float64 {
			if mask == nil {
				return c.sites
			}
			return c.neighbours
		}
		return overhead + c.sites*c.sites + span(n.args[3])*span(n.args[4])*c.neighbours
	case opApply:
		return overhead + math.Pow(c.sites, float64(n.rank+1))
	}
	return overhead + math.Pow(c.sites, float64(n.rank))
}
