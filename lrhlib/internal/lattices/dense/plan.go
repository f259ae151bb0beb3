package dense

import (
	"cmp"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// plan is a network renumbered for summing: the pins come first, and then the forest.
//
// The sum over all but the first two pins is a function of their displacement, which the link between
// those two only multiplies. So that link is set aside, and blocks that differ in nothing else share the
// sum: the 13 blocks with the skeleton K₄ through order 8 need only five.
type plan struct {
	network
	pins   int
	target int         // with Places, the root that is not at the origin; else −1
	across *propagator // the link that is set aside, or nil
	edges  int         // in the other links
	name   string      // determines all but across
}

// byPin reports whether the sums are kept apart by the orbit of the second pin, and not by that of the target.
func (p *plan) byPin() bool { return p.pins > 1 && p.target <= 1 }

// plan returns the cheapest way to sum n: with the fewest pins, then the fewest edges in the
// forest, then the most set aside. If there are roots, one of them is the origin.
func (n *network) plan(roots uint32) (best *plan) {
	origins, least := cmp.Or(roots, n.vertices), 32*32
	var sets []uint32
	for set := n.vertices; set != 0; set = (set - 1) & n.vertices {
		edges, acyclic := n.forestEdges(n.vertices &^ set)
		if cost := 32*bits.OnesCount32(set) + edges; acyclic && set&origins != 0 && cost <= least {
			if cost < least {
				sets, least = sets[:0], cost
			}
			sets = append(sets, set)
		}
	}
	for _, set := range sets {
		for _, origin := range members(set & origins) {
			for _, second := range members(cmp.Or(set&^(1<<origin), set)) {
				if p := n.pinned(set, origin, second, roots); best == nil || cmp.Or(p.edges-best.edges, strings.Compare(p.name, best.name)) < 0 {
					best = p
				}
			}
		}
	}
	return best
}

// pinned sorts the vertices by their links to the first two pins, which are the same if there is but one. Isomorphic
// networks then nearly always get the same name, and where they do not, that costs time only.
func (n *network) pinned(set uint32, origin, second int, roots uint32) *plan {
	linkName := func(u, v int) string {
		if n.around[u]&(1<<v) == 0 {
			return "."
		}
		return n.link[u][v].name
	}
	rest := members(n.vertices &^ (1<<origin | 1<<second))
	slices.SortStableFunc(rest, func(u, v int) int {
		return cmp.Or(int(set>>v&1)-int(set>>u&1), int(roots>>v&1)-int(roots>>u&1),
			strings.Compare(linkName(origin, u), linkName(origin, v)), strings.Compare(linkName(second, u), linkName(second, v)))
	})
	order := append(slices.Compact([]int{origin, second}), rest...)

	p := &plan{pins: bits.OnesCount32(set), target: slices.Index(order, bits.TrailingZeros32(roots&^(1<<origin)))}
	p.vertices, p.name = 1<<len(order)-1, strconv.Itoa(p.pins)+" "+strconv.Itoa(p.target)+" "
	for i, u := range order {
		for j, v := range order[:i] {
			switch linked := n.around[u]&(1<<v) != 0; {
			case !linked:
				p.name += "."
			case i == 1 && p.byPin():
				p.across, p.name = n.link[u][v], p.name+"."
			default:
				p.set(i, j, n.link[u][v])
				p.edges, p.name = p.edges+n.link[u][v].edges, p.name+n.link[u][v].name
			}
		}
	}
	return p
}

func members(set uint32) (vertices []int) {
	for ; set != 0; set &= set - 1 {
		vertices = append(vertices, lowest(set))
	}
	return vertices
}
