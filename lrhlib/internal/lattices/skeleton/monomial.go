package skeleton

// monomial describes a set of edges by the degrees that they give to its vertices.
// A vertex is open while more edges may meet it. Monomials multiply by adding.
type monomial struct {
	// closed has the number of closed vertices of each degree from 3 on as a digit, roots
	// aside. Those of degree 2 follow from the number of edges.
	closed uint64
	// open holds, from the lowest bit on: the number of edges, the number of closed
	// vertices of odd degree, and slots for the degrees of open vertices.
	open uint64
	// roots has the lowest bit of a slot if its vertex is a root. Below the slots are the
	// degrees of closed roots, the lesser first. Of two factors only one has roots.
	roots uint64
	// label is the number of a function or an orbit.
	label int
}

const (
	countBits  = 6
	countMask  = 1<<countBits - 1
	countsMask = 1<<(2*countBits) - 1
	slotBits   = 5
	slotMask   = 1<<slotBits - 1
	slots      = (64 - 2*countBits) / slotBits

	// A network has its terminals in the first two slots.
	firstSlot  = 2 * countBits
	secondSlot = firstSlot + slotBits
	thirdSlot  = secondSlot + slotBits
	// lowSlotBits has the lowest bit of each slot.
	lowSlotBits = (1<<(slots*slotBits) - 1) / slotMask << firstSlot

	// oneEdge is the open word of a single edge.
	oneEdge = 1 + 1<<firstSlot + 1<<secondSlot
)

// place[d] is the digit of one closed vertex of degree d.
var place = func() (place [slotMask + 1]uint64) {
	place[3] = 1
	for d := 3; d < MaxOrder; d++ {
		place[d+1] = place[d] * uint64(2*MaxOrder/d+1)
	}
	return place
}()

func (m monomial) edges() int { return int(m.open & countMask) }

func (m monomial) odd() int { return int(m.open >> countBits & countMask) }

func (m monomial) degree(slot uint8) uint64 { return m.open >> (slot & 63) & slotMask }

func (m monomial) labelled(label int) monomial { return monomial{m.closed, m.open, m.roots, label} }

// times multiplies by an unlabelled monomial.
func (m monomial) times(n monomial) monomial {
	return monomial{m.closed + n.closed, m.open + n.open, m.roots + n.roots, m.label}
}

// moved returns a network's monomial with its terminals in the given slots. Nothing else stays open.
func (m monomial) moved(first, second uint8) monomial {
	return monomial{m.closed, move(m.open, first, second), move(m.roots, first, second), m.label}
}

func move(word uint64, first, second uint8) uint64 {
	return word&countsMask + word>>firstSlot&slotMask<<(first&63) + word>>secondSlot&slotMask<<(second&63)
}

// close closes the vertex in a slot.
func (m monomial) close(slot uint8) monomial {
	slot &= 63
	d := m.open >> slot & slotMask
	m.open += d&1<<countBits - d<<slot
	if m.roots>>slot&1 == 0 {
		m.closed += place[d]
		return m
	}
	other := m.roots >> countBits & countMask
	m.roots = m.roots&^(1<<slot|countsMask) | max(d, other)<<countBits | min(d, other)
	return m
}

// block describes a monomial whose vertices are all closed, without the edge that joins its roots.
func (m monomial) block() (edges int, degrees []int, roots [2]int) {
	edges = m.edges()
	if m.roots != 0 {
		edges, roots = edges-1, [2]int{int(m.roots&countMask) - 1, int(m.roots>>countBits) - 1}
	}
	ends := 2*edges - roots[0] - roots[1]
	for d, rest := MaxOrder, m.closed; rest > 0; d-- {
		for ; rest >= place[d]; rest -= place[d] {
			degrees, ends = append(degrees, d), ends-d
		}
	}
	for ; ends > 0; ends -= 2 {
		degrees = append(degrees, 2)
	}
	return edges, degrees, roots
}
