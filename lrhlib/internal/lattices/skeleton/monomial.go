package skeleton

// monomial describes a set of edges by the degrees that they give to its vertices.
// A vertex is open while more edges may meet it. Monomials multiply by adding.
type monomial struct {
	// closed has the number of closed vertices of each degree from 3 on as a digit.
	// Those of degree 2 follow from the number of edges.
	closed uint64
	// open holds, from the lowest bit on: the number of edges, the number of closed
	// vertices of odd degree, and slots for the degrees of open vertices.
	open uint64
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
	// The last three slots may hold a label instead: the number of a function or an orbit.
	labelSlot = firstSlot + (slots-3)*slotBits
	maxLabels = 1 << (64 - labelSlot)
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

func (m monomial) label() int { return int(m.open >> labelSlot) }

func (m monomial) labelled(label int) monomial {
	return monomial{m.closed, m.open&(1<<labelSlot-1) | uint64(label)<<labelSlot}
}

func (m monomial) times(n monomial) monomial { return monomial{m.closed + n.closed, m.open + n.open} }

// moved returns a network's monomial with its terminals in the given slots, which may be one.
func (m monomial) moved(first, second uint8) monomial {
	return monomial{m.closed, m.open&countsMask + m.degree(firstSlot)<<(first&63) + m.degree(secondSlot)<<(second&63)}
}

// close closes the vertex in a slot.
func (m monomial) close(slot uint8) monomial {
	d := m.degree(slot)
	return monomial{m.closed + place[d], m.open - d<<(slot&63) + d&1<<countBits}
}

// degrees lists the vertices of a block whose vertices are all closed, in descending order.
func (m monomial) degrees() (degrees []int) {
	ends := 2 * m.edges()
	for d, rest := MaxOrder, m.closed; rest > 0; d-- {
		for ; rest >= place[d]; rest -= place[d] {
			degrees, ends = append(degrees, d), ends-d
		}
	}
	for ; ends > 0; ends -= 2 {
		degrees = append(degrees, 2)
	}
	return degrees
}
