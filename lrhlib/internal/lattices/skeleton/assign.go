package skeleton

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"lrh/lrhlib/internal/graphs/enum"
)

// assigner sums over the ways to put a line on each edge of a skeleton.
//
// An assignment counts its embedding number times the product of its lines. The
// assignments form a tree, with the choice for edge i at depth i, and the sum is
// taken from the leaves up as in Horner's rule. A subtree's sum is a polynomial in
// which only the vertices that earlier edges meet are open, so that the terms of
// many assignments merge before they are multiplied by the earlier lines.
type assigner struct {
	*networks
	embedder *embedder
	order    int
	byParity [2][]*line
	// reversible says that no line has a direction, so that automorphisms map assignments to equal ones.
	reversible bool

	ctx     context.Context
	failure error
	work    int

	vertices   int
	edges      []skeletonEdge
	incident   [maxVertices]uint32 // edges
	odd        uint32              // vertices
	excess     int                 // pairs of odd vertices beyond maxOdd
	symmetries [][MaxOrder]uint8   // as permutations of the edges
	parities   []uint32            // for each way to colour the skeleton, the edges within a side
	terminals  []uint8             // of a network; none for a block

	chosen  [MaxOrder]*line
	bonds   []bond
	sums    [MaxOrder + 1]polynomial // by depth
	batch   batch
	inverse map[uint64][]term
}

// skeletonEdge is an edge and what happens to the open vertices when its line is multiplied in.
type skeletonEdge struct {
	ends    [2]uint8
	slots   [2]uint8
	closing []uint8 // the slots of the ends that no earlier edge meets
	// With single edges for the earlier lines, these give the odd vertices that are not closed:
	// the lowest bits of the slots that are odd by them, and a count of those without a slot.
	oddSlots  uint64
	oddBefore int
	store     [2]uint8
}

const (
	maxVertices = 32
	// cancelWork is how many terms are summed between looks at the context.
	cancelWork = 1 << 20
	// lowSlotBits has the lowest bit of each slot.
	lowSlotBits = (1<<(slots*slotBits) - 1) / slotMask << firstSlot
)

var errTooWide = errors.New("internal error: a skeleton has too many open vertices")

func lowest(set uint32) int { return bits.TrailingZeros32(set) & 31 }

func bit(v int) uint32 { return 1 << (v & 31) }

func newAssigner(n *networks, lines []*line, e *embedder, order int) *assigner {
	a := &assigner{networks: n, embedder: e, order: order, reversible: true, inverse: map[uint64][]term{}}
	for _, l := range lines {
		f := n.functions[l.member]
		parity := n.parity(n.reach(f) + 1) // 1 for a line within a side
		a.byParity[parity] = append(a.byParity[parity], l)
		a.reversible = a.reversible && slices.Equal(f, n.reversed(f))
	}
	e.learn(n.functions)
	return a
}

// addBlocks adds the blocks centred on a skeleton to total.
func (a *assigner) addBlocks(ctx context.Context, total *polynomial, s *enum.Skeleton) error {
	a.terminals = nil
	if err := a.load(ctx, s); err != nil {
		return err
	}
	a.excess = (bits.OnesCount32(a.odd) - a.maxOdd) / 2
	if a.reversible {
		a.listSymmetries(s)
	}
	share, ok := a.inverse[s.Aut]
	if !ok {
		share = constant(whole(s.Aut).inverse())
		a.inverse[s.Aut] = share
	}
	sum := a.sum(0, 0, 0, a.parities)
	a.batch.addScaled(total, sum.terms, share)
	return a.failure
}

// sumNetworks sums the networks from u to v that a skeleton makes without that edge.
func (a *assigner) sumNetworks(ctx context.Context, s *enum.Skeleton, u, v int) (*polynomial, error) {
	rest := *s
	rest.Neighbours[u] &^= bit(v)
	rest.Neighbours[v] &^= bit(u)
	a.terminals, a.excess = []uint8{uint8(u), uint8(v)}, 0
	if err := a.load(ctx, &rest); err != nil {
		return nil, err
	}
	// The bit after the last edge tells whether the terminals lie on one side.
	for i, side := range s.Sides {
		a.parities[i] |= ^(side>>u ^ side>>v) & 1 << len(a.edges)
	}
	sum := a.sum(0, 0, 0, a.parities)
	return sum, a.failure
}

func (a *assigner) load(ctx context.Context, s *enum.Skeleton) error {
	a.ctx, a.failure, a.vertices, a.symmetries = ctx, nil, s.N, a.symmetries[:0]
	a.orderEdges(s)
	a.parities = a.parities[:0]
	for _, side := range s.Sides {
		var across uint32
		for ; side != 0; side &= side - 1 {
			across ^= a.incident[lowest(side)]
		}
		a.parities = append(a.parities, across^(1<<len(a.edges)-1))
	}
	if !a.bipartite {
		a.parities = append(a.parities, 0)
	}
	return a.allotSlots()
}

// orderEdges lists the edges so that few vertices are open at a time: it
// takes the vertex with most edges to those taken, less its edges to others.
func (a *assigner) orderEdges(s *enum.Skeleton) {
	a.edges, a.incident, a.odd = a.edges[:0], [maxVertices]uint32{}, 0
	for taken, all := uint32(0), uint32(1<<s.N-1); taken != all; {
		v, best := 0, -1<<10
		for rest := all &^ taken; rest != 0; rest &= rest - 1 {
			around := s.Neighbours[lowest(rest)]
			if score := 8*bits.OnesCount32(around&taken) - bits.OnesCount32(around&^taken); score > best {
				v, best = lowest(rest), score
			}
		}
		for around := s.Neighbours[v] & taken; around != 0; around &= around - 1 {
			u := lowest(around)
			a.incident[u] |= bit(len(a.edges))
			a.incident[v] |= bit(len(a.edges))
			a.odd ^= bit(u) | bit(v)
			a.edges = append(a.edges, skeletonEdge{ends: [2]uint8{uint8(u), uint8(v)}})
		}
		taken |= bit(v)
	}
}

// allotSlots gives each vertex a slot from its last edge back to its first. Terminals keep theirs.
func (a *assigner) allotSlots() error {
	var slotOf [maxVertices]uint8
	free, oddSlots, oddBefore := uint64(lowSlotBits), uint64(0), bits.OnesCount32(a.odd)
	if a.terminals != nil {
		slotOf[a.terminals[0]], slotOf[a.terminals[1]] = firstSlot, secondSlot
		free &= 1<<labelSlot - 1<<(secondSlot+slotBits)
	}
	for i := len(a.edges) - 1; i >= 0; i-- {
		e := &a.edges[i]
		e.closing = e.store[:0]
		for end, v := range e.ends {
			if slotOf[v] == 0 {
				if free == 0 {
					return errTooWide
				}
				slotOf[v], free = uint8(bits.TrailingZeros64(free)), free&(free-1)
				oddBefore -= int(a.odd >> v & 1)
				oddSlots |= uint64(a.odd>>v&1) << slotOf[v]
			}
			e.slots[end] = slotOf[v]
			oddSlots ^= 1 << slotOf[v]
			if lowest(a.incident[v]) == i && !slices.Contains(a.terminals, v) {
				e.closing = append(e.closing, slotOf[v])
			}
		}
		for _, slot := range e.closing {
			free |= 1 << slot
		}
		e.oddSlots, e.oddBefore = oddSlots, oddBefore
	}
	return nil
}

func (a *assigner) listSymmetries(s *enum.Skeleton) {
	for k := 1; k < len(s.Symmetries); k++ {
		var image [MaxOrder]uint8
		for i, e := range a.edges {
			image[i] = uint8(lowest(a.incident[s.Symmetries[k][e.ends[0]]] & a.incident[s.Symmetries[k][e.ends[1]]]))
		}
		a.symmetries = append(a.symmetries, image)
	}
}

// sum returns the sum over the lines from one edge on. The earlier lines take used edges
// at least, free of them can be even at no further cost, and they agree with the parities.
func (a *assigner) sum(depth, used, free int, parities []uint32) *polynomial {
	sum := &a.sums[depth]
	sum.reset()
	if depth == len(a.edges) {
		a.leaf(sum, used, parities[0])
		return sum
	}
	across := 0
	least := [2]int{MaxOrder, MaxOrder} // of the later lines that lie within a side
	for i, within := range parities {
		parity := within >> depth & 1
		least[parity] = min(least[parity], bits.OnesCount32(within&(1<<len(a.edges)-1)>>(depth+1)))
		if parity == 0 {
			parities[across], parities[i] = within, parities[across]
			across++
		}
	}
	for parity, agreeing := range [2][]uint32{parities[:across], parities[across:]} {
		room := a.order - used - (len(a.edges) - depth - 1) - least[parity]
		for _, l := range a.byParity[parity] {
			if l.edges > room || a.failure != nil {
				break
			}
			nowFree := free
			if l.toEven == 0 {
				nowFree++
			}
			if l.edges+a.excess-nowFree <= room {
				a.chosen[depth] = l
				a.multiply(sum, a.sum(depth+1, used+l.edges, nowFree, agreeing), depth, a.order-used, free)
			}
		}
	}
	return sum
}

// multiply adds to sum the terms of later times the line chosen at a depth that have at most room edges.
func (a *assigner) multiply(sum, later *polynomial, depth, room, free int) {
	if a.work += len(later.terms) + 1; a.work > cancelWork && a.failure == nil {
		a.work, a.failure = 0, a.ctx.Err()
	}
	if len(later.terms) == 0 {
		return
	}
	e, terms := &a.edges[depth], a.chosen[depth].terms
	countOdd := a.terminals == nil && a.maxOdd < a.order
	a.batch.begin(sum, later.terms, terms)
	for i := range later.terms {
		t := later.terms[i].monomial
		for j := 0; j < len(terms) && t.edges()+terms[j].edges() <= room; j++ {
			m := t.times(terms[j].moved(e.slots[0], e.slots[1]))
			for _, slot := range e.closing {
				m = m.close(slot)
			}
			if m.odd() > a.maxOdd {
				continue
			}
			// An earlier line can make two vertices even, for an edge more unless it is free.
			if countOdd && m.odd()+e.oddBefore+bits.OnesCount64((m.open^e.oddSlots)&lowSlotBits) > a.maxOdd+2*(room-m.edges()+free) {
				continue
			}
			a.batch.add(m, i, j)
		}
	}
	a.batch.flush()
}

// leaf sets sum to the embedding number of the assignment.
func (a *assigner) leaf(sum *polynomial, used int, parities uint32) {
	copies := 1
	if a.terminals == nil {
		if copies = a.copies(); copies == 0 || !a.canBeEven(a.odd, a.maxOdd, a.order-used) {
			return
		}
	}
	a.bonds = a.bonds[:0]
	for i, e := range a.edges {
		a.bonds = append(a.bonds, bond{e.ends[0], e.ends[1], a.chosen[i].member})
	}
	if a.terminals == nil {
		var number residue
		if number, a.failure = a.embedder.count(a.ctx, a.vertices, a.bonds); number != (residue{}) {
			if copies > 1 {
				number = number.times(whole(uint64(copies)))
			}
			*sum.at(monomial{}) = number
		}
		return
	}
	parity := a.parity(int(parities>>len(a.edges)) + 1)
	f := a.embedder.between(a.ctx, a.vertices, a.bonds, a.terminals, parity, used/2)
	var components []component
	if a.failure = a.ctx.Err(); a.failure == nil {
		components, a.failure = a.expand(f)
	}
	for _, c := range components {
		*sum.at(monomial{}.labelled(c.member)) = c.coefficient
	}
}

// copies returns the size of the assignment's orbit under the symmetries if it is the least in it, and else 0.
func (a *assigner) copies() int {
	fixing := 1
symmetries:
	for k := range a.symmetries {
		for i, image := range a.symmetries[k][:len(a.edges)] {
			if own, other := a.chosen[i], a.chosen[image]; own != other {
				if other.member < own.member {
					return 0
				}
				continue symmetries
			}
		}
		fixing++
	}
	return (len(a.symmetries) + 1) / fixing
}

// canBeEven reports whether all but allowed of the odd vertices can be made even with spare
// edges. Only a line whose degrees are all even lessens their number, by flipping its ends.
func (a *assigner) canBeEven(odd uint32, allowed, spare int) bool {
	var free uint32
	for i := range a.edges {
		if a.chosen[i].toEven == 0 {
			free |= bit(i)
		}
	}
	return a.flip(odd, allowed, spare, free, 0)
}

// flip searches for such a set of lines among those not yet tried.
func (a *assigner) flip(odd uint32, allowed, spare int, free, tried uint32) bool {
	excess := bits.OnesCount32(odd) - allowed
	if excess <= 0 || excess > 2*(spare+bits.OnesCount32(free&^tried)) {
		return excess <= 0
	}
	v := lowest(odd)
	for around := a.incident[v] &^ tried; around != 0; around &= around - 1 {
		i := lowest(around)
		tried |= bit(i)
		ends := bit(int(a.edges[i].ends[0])) | bit(int(a.edges[i].ends[1]))
		if cost := a.chosen[i].toEven; cost <= spare && a.flip(odd^ends, allowed, spare-cost, free, tried) {
			return true
		}
	}
	return allowed > 0 && a.flip(odd&^bit(v), allowed-1, spare, free, tried)
}
