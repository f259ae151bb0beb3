package skeleton

import (
	"errors"
	"math/bits"
	"slices"

	"lrh/lrhlib/internal/graphs/enum"
)

const (
	maxVertices = 32
	// maxEdges bounds a skeleton: one edge may join the roots, and count twice in the listing.
	maxEdges = MaxOrder + 2
)

func lowest(set uint32) int { return bits.TrailingZeros32(set) & 31 }

func bit(v int) uint32 { return 1 << (v & 31) }

// layout is a skeleton with its edges in the order in which they get their lines.
type layout struct {
	vertices  int
	edges     []skeletonEdge
	incident  [maxVertices]uint32 // edges
	odd       uint32              // vertices
	terminals []uint8             // of a network; none for a block
	// colourings are the ways to put the vertices on two sides, each as the set of edges within a side.
	colourings []uint32
	// symmetries, but for the identity, give each edge twice its image, plus one if that is turned round.
	symmetries [][maxEdges]uint8
	nodes      [maxEdges + 1]node
}

type skeletonEdge struct {
	ends    [2]uint8
	slots   [2]uint8
	closing uint64 // the lowest bits of the slots of ends that no earlier edge meets
}

// node is the state of the search where the edges before some depth have their lines.
type node struct {
	sum polynomial
	// If those lines were single edges, they would give odd degrees to
	// these slots, and to so many vertices that no later edge meets.
	oddSlots  uint64
	oddBefore int
	free      int // lines among them
	visit     uint64
	verdicts  []verdict
}

var errTooWide = errors.New("internal error: a skeleton has too many open vertices")

func (l *layout) load(s *enum.Skeleton, terminals []uint8) error {
	l.vertices, l.terminals, l.symmetries, l.colourings = s.N, terminals, l.symmetries[:0], l.colourings[:0]
	l.orderEdges(s)
	for _, side := range s.Sides {
		var across uint32
		for ; side != 0; side &= side - 1 {
			across ^= l.incident[lowest(side)]
		}
		l.colourings = append(l.colourings, across^(1<<len(l.edges)-1))
	}
	if len(s.Sides) == 0 {
		l.colourings = append(l.colourings, 0)
	}
	return l.allotSlots()
}

// orderEdges lists the edges so that few vertices are open at a time. It takes the vertex
// that completes most others, then that with most edges to those taken, and then with fewest left.
func (l *layout) orderEdges(s *enum.Skeleton) {
	l.edges, l.incident, l.odd = l.edges[:0], [maxVertices]uint32{}, 0
	for taken, all := uint32(0), uint32(1<<s.N-1); taken != all; {
		var waiting uint32 // the vertices taken that lack one neighbour
		for rest := taken; rest != 0; rest &= rest - 1 {
			if bits.OnesCount32(s.Neighbours[lowest(rest)]&^taken) == 1 {
				waiting |= rest & -rest
			}
		}
		v, best := 0, -maxVertices
		for rest := all &^ taken; rest != 0; rest &= rest - 1 {
			around := s.Neighbours[lowest(rest)]
			completed := bits.OnesCount32(around & waiting)
			if around&^taken == 0 {
				completed++
			}
			if score := (completed*maxVertices+bits.OnesCount32(around&taken))*maxVertices - bits.OnesCount32(around&^taken); score > best {
				v, best = lowest(rest), score
			}
		}
		l.join(v, s.Neighbours[v]&waiting)
		l.join(v, s.Neighbours[v]&taken&^waiting)
		taken |= bit(v)
	}
}

func (l *layout) join(v int, others uint32) {
	for ; others != 0; others &= others - 1 {
		u := lowest(others)
		l.incident[u] |= bit(len(l.edges))
		l.incident[v] |= bit(len(l.edges))
		l.odd ^= bit(u) | bit(v)
		l.edges = append(l.edges, skeletonEdge{ends: [2]uint8{uint8(u), uint8(v)}})
	}
}

// allotSlots gives each vertex a slot from its last edge back to its first. Terminals keep theirs.
func (l *layout) allotSlots() error {
	var slotOf [maxVertices]uint8
	unused, oddSlots, oddBefore := uint64(lowSlotBits), uint64(0), bits.OnesCount32(l.odd)
	if l.terminals != nil {
		slotOf[l.terminals[0]], slotOf[l.terminals[1]] = firstSlot, secondSlot
		unused &^= 1<<thirdSlot - 1
	}
	l.nodes[len(l.edges)].oddSlots, l.nodes[len(l.edges)].oddBefore = oddSlots, oddBefore
	for i := len(l.edges) - 1; i >= 0; i-- {
		e := &l.edges[i]
		for end, v := range e.ends {
			if slotOf[v] == 0 {
				if unused == 0 {
					return errTooWide
				}
				slotOf[v], unused = uint8(bits.TrailingZeros64(unused)), unused&(unused-1)
				oddBefore -= int(l.odd >> v & 1)
				oddSlots |= uint64(l.odd>>v&1) << slotOf[v]
			}
			e.slots[end] = slotOf[v]
			oddSlots ^= 1 << slotOf[v]
			if lowest(l.incident[v]) == i && !slices.Contains(l.terminals, v) {
				e.closing |= 1 << slotOf[v]
			}
		}
		unused |= e.closing
		l.nodes[i].oddSlots, l.nodes[i].oddBefore = oddSlots, oddBefore
	}
	return nil
}

func (l *layout) listSymmetries(s *enum.Skeleton) {
	for k := 1; k < len(s.Symmetries); k++ {
		var image [maxEdges]uint8
		for i, e := range l.edges {
			u, v := s.Symmetries[k][e.ends[0]], s.Symmetries[k][e.ends[1]]
			j := lowest(l.incident[u] & l.incident[v])
			if image[i] = uint8(2 * j); l.edges[j].ends[0] != u {
				image[i]++
			}
		}
		l.symmetries = append(l.symmetries, image)
	}
}
