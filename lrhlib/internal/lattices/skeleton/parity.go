package skeleton

import (
	"math/bits"
	"slices"
)

// pattern is all that a bound on odd vertices sees of a line's term.
type pattern struct {
	ends  [2]uint64 // the parities of the terminals' degrees
	odd   int       // inner vertices
	extra int       // edges beyond the line's least
}

// note keeps the pattern of a line's latest term, unless one that is no dearer does as well.
func (l *line) note(m monomial) {
	p := pattern{[2]uint64{m.degree(firstSlot) & 1, m.degree(secondSlot) & 1}, m.odd(), m.edges() - l.edges}
	if slices.ContainsFunc(l.patterns, func(q pattern) bool {
		return q.odd+int(q.ends[0]^p.ends[0]+(q.ends[1]^p.ends[1])) <= p.odd
	}) {
		return
	}
	l.patterns = append(l.patterns, p)
	l.free = l.free || p == pattern{}
}

// verdict is what is known of one state of the open vertices, as long as the earlier lines stay.
type verdict struct {
	visit       uint64
	least, most int8 // bound the extra edges that the earlier lines need
}

// completes reports whether the lines before a depth, with spare edges more than their least,
// can keep a block within maxOdd when the later edges leave so many closed vertices odd,
// and the slots with the given lowest bits. It looks at parities only, and remembers its answers.
func (a *assigner) completes(depth int, parities uint64, odd, spare int) bool {
	node := &a.nodes[depth]
	// Single edges would leave these vertices odd. A line can make two even, for an edge more unless it is free.
	if odd > a.maxOdd || odd+node.oddBefore+bits.OnesCount64(parities^node.oddSlots) > a.maxOdd+2*(spare+node.free) {
		return false
	}
	if depth == 0 {
		return true
	}
	v := &node.verdicts[odd<<slots|gather(parities)]
	if v.visit != node.visit {
		*v = verdict{node.visit, 0, maxEdges}
	}
	if spare < int(v.least) || spare >= int(v.most) {
		return spare >= int(v.most)
	}
	e := &a.edges[depth-1]
	for _, p := range a.chosen[depth-1].patterns {
		if p.extra > spare {
			break
		}
		nowParities, nowOdd := parities^p.ends[0]<<(e.slots[0]&63)^p.ends[1]<<(e.slots[1]&63), odd+p.odd
		nowOdd += bits.OnesCount64(nowParities & e.closing)
		if a.completes(depth-1, nowParities&^e.closing, nowOdd, spare-p.extra) {
			v.most = int8(spare)
			return true
		}
	}
	v.least = int8(spare + 1)
	return false
}

// gather packs the lowest bits of the ten slots. Multiplying lines up five of them, without a carry.
func gather(parities uint64) int {
	const half, spread = 5 * slotBits, 1 + 1<<4 + 1<<8 + 1<<12 + 1<<16
	low, high := parities>>firstSlot&(1<<half-1), parities>>(firstSlot+half)
	return int(low*spread>>16&31 | high*spread>>16&31<<5)
}
