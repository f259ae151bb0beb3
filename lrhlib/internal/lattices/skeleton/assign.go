package skeleton

import (
	"context"
	"math/bits"

	"lrh/lrhlib/internal/graphs/enum"
)

// assigner sums over the ways to put a line on each edge of a skeleton.
//
// An assignment counts its embedding number times the product of its lines. The
// assignments form a tree, with the choice for edge i at depth i, and the sum is
// taken from the leaves up as in Horner's rule. A subtree's sum is a polynomial in
// which only the vertices that earlier edges meet are open, so that the terms of
// many assignments merge before they are multiplied by the earlier lines.
//
// On a bipartite lattice a line joins either the two sides, or one side to itself,
// which takes two edges or more. Each branch keeps the colourings that agree with it.
type assigner struct {
	*networks
	embedder *embedder
	order    int
	// choices are the lines across and within a side, each without and with the marked ones.
	choices [2][2][]*line

	layout
	excess   int  // pairs of odd vertices in the skeleton beyond maxOdd
	countOdd bool // whether terms are held to maxOdd while they have open vertices
	chosen   [maxEdges]*line
	bonds    []bond
	moved    []monomial
	batch    batch
	inverse  map[uint64][]term // of each number of automorphisms

	ctx     context.Context
	failure error
	work    int
}

// cancelWork is how many terms are summed between looks at the context.
const cancelWork = 1 << 20

func newAssigner(n *networks, lines []*line, e *embedder, order int) *assigner {
	a := &assigner{networks: n, embedder: e, order: order, inverse: map[uint64][]term{}}
	for _, l := range lines {
		choices := &a.choices[n.parity(n.reach(n.functions[l.member])+1)]
		if choices[1] = append(choices[1], l); !l.marked {
			choices[0] = append(choices[0], l)
		}
	}
	e.learn(n.functions)
	return a
}

// addBlocks adds the blocks centred on a skeleton to total.
func (a *assigner) addBlocks(ctx context.Context, total *polynomial, s *enum.Skeleton) error {
	if err := a.load(s, nil); err != nil {
		return err
	}
	a.listSymmetries(s)
	a.excess, a.countOdd = (bits.OnesCount32(a.odd)-a.maxOdd)/2, a.maxOdd < a.order
	for i := 0; a.countOdd && i <= len(a.edges); i++ {
		if a.nodes[i].verdicts == nil {
			a.nodes[i].verdicts = make([]verdict, (a.maxOdd+1)<<slots)
		}
	}
	if a.inverse[s.Aut] == nil {
		a.inverse[s.Aut] = constant(whole(s.Aut).inverse())
	}
	a.batch.addScaled(total, a.sumAll(ctx), a.inverse[s.Aut])
	for i := range a.edges {
		a.nodes[i].sum.release()
	}
	return a.failure
}

// sumNetworks sums the networks from u to v that a skeleton makes without that edge.
func (a *assigner) sumNetworks(ctx context.Context, s *enum.Skeleton, u, v int) ([]term, error) {
	rest := *s
	rest.Neighbours[u] &^= bit(v)
	rest.Neighbours[v] &^= bit(u)
	if err := a.load(&rest, []uint8{uint8(u), uint8(v)}); err != nil {
		return nil, err
	}
	// The bit after the last edge tells whether the terminals lie on one side.
	for i, side := range s.Sides {
		a.colourings[i] |= ^(side>>u ^ side>>v) & 1 << len(a.edges)
	}
	terms := a.sumAll(ctx)
	return terms, a.failure
}

func (a *assigner) sumAll(ctx context.Context) []term {
	a.ctx, a.failure = ctx, nil
	marks := 0
	if a.moments {
		marks = 1
	}
	return a.sum(0, a.order, marks, a.colourings)
}

// sum returns the sum over the lines from one edge on, for which room edges and so many marks are left.
func (a *assigner) sum(depth, room, marks int, colourings []uint32) []term {
	node := &a.nodes[depth]
	node.sum.reset()
	node.visit++
	if depth == len(a.edges) {
		a.leaf(&node.sum, room, marks, colourings[0])
		return node.sum.terms
	}
	across := 0
	least := [2]int{2 * maxEdges, 2 * maxEdges} // of the later lines that lie within a side
	for i, within := range colourings {
		side := within >> depth & 1
		least[side] = min(least[side], bits.OnesCount32(within&(1<<len(a.edges)-1)>>(depth+1)))
		if side == 0 {
			colourings[across], colourings[i] = within, colourings[across]
			across++
		}
	}
	next := &a.nodes[depth+1]
	for side, agreeing := range [2][]uint32{colourings[:across], colourings[across:]} {
		most := room - (len(a.edges) - depth - 1) - least[side]
		for _, l := range a.choices[side][marks] {
			if l.edges > most+marks || a.failure != nil {
				break
			}
			marksLeft := marks
			if next.free = node.free; l.free {
				next.free++
			}
			if l.marked {
				marksLeft = 0
			}
			// The mark alone takes one edge even within a side.
			if l.edges+max(0, a.excess-next.free) <= most+min(marksLeft, least[side]) {
				a.chosen[depth] = l
				a.multiply(depth, a.sum(depth+1, room-l.edges, marksLeft, agreeing), room)
			}
		}
	}
	return node.sum.terms
}

// multiply adds to the sum at a depth the terms of later times the line chosen there that have at most room edges.
func (a *assigner) multiply(depth int, later []term, room int) {
	if a.work += len(later) + 1; a.work > cancelWork && a.failure == nil {
		a.work, a.failure = 0, a.ctx.Err()
	}
	if len(later) == 0 {
		return
	}
	e, terms, moved := &a.edges[depth], a.chosen[depth].terms, a.moved[:0]
	a.batch.begin(&a.nodes[depth].sum, later, terms)
	for i := range later {
		a.batch.next()
		t := later[i].monomial
		for len(moved) < len(terms) && t.edges()+terms[len(moved)].edges() <= room {
			moved = append(moved, terms[len(moved)].moved(e.slots[0], e.slots[1]))
		}
		for j := range moved {
			m := t.times(moved[j])
			if m.edges() > room {
				break
			}
			for closing := e.closing; closing != 0; closing &= closing - 1 {
				m = m.close(uint8(bits.TrailingZeros64(closing)))
			}
			if m.odd() <= a.maxOdd && (!a.countOdd || a.completes(depth, m.open&lowSlotBits, m.odd(), room-m.edges())) {
				a.batch.add(m, i, j)
			}
		}
	}
	a.moved = moved
	a.batch.flush()
}

// leaf sets sum to the embedding number of the assignment, if any block needs it.
func (a *assigner) leaf(sum *polynomial, room, marks int, colouring uint32) {
	if a.terminals != nil {
		a.networkLeaf(sum, a.order-room, colouring)
		return
	}
	copies := a.copies()
	if marks > 0 || copies == 0 || a.countOdd && !a.completes(len(a.edges), 0, 0, room) {
		return
	}
	var number residue
	if number, a.failure = a.embedder.count(a.ctx, a.vertices, a.chosenBonds(), copies); number != (residue{}) {
		*sum.at(monomial{}) = number
	}
}

// networkLeaf sets sum to the function of an assignment of so many edges, in the basis.
func (a *assigner) networkLeaf(sum *polynomial, edges int, colouring uint32) {
	parity := a.parity(int(colouring>>len(a.edges)) + 1)
	f := a.embedder.between(a.ctx, a.vertices, a.chosenBonds(), a.terminals, parity, a.stretch(edges))
	var components []component
	if a.failure = a.ctx.Err(); a.failure == nil {
		components, a.failure = a.expand(f)
	}
	for _, c := range components {
		*sum.at(monomial{label: c.member}) = c.coefficient
	}
}

func (a *assigner) chosenBonds() []bond {
	a.bonds = a.bonds[:0]
	for i, e := range a.edges {
		a.bonds = append(a.bonds, bond{e.ends[0], e.ends[1], a.chosen[i].member})
	}
	return a.bonds
}

// copies returns the size of the assignment's orbit under the symmetries if it is the least in it, and else 0.
func (a *assigner) copies() int {
	fixing := 1
symmetries:
	for k := range a.symmetries {
		for i, image := range a.symmetries[k][:len(a.edges)] {
			if own, other := a.chosen[i].ranks[0], a.chosen[image>>1].ranks[image&1]; other < own {
				return 0
			} else if other > own {
				continue symmetries
			}
		}
		fixing++
	}
	return (len(a.symmetries) + 1) / fixing
}
