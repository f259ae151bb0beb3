package embed

import (
	"slices"

	"lrh/lrhlib/internal/lattices/lattice"
)

// maxAssignments bounds the ways to give classes to the vertices of one block, each of which is a Term.
const maxAssignments = 1 << 22

// sectors divides the pairs of a Space by the classes of their two sites. Each
// vertex is confined to a class, so a propagator lives on one sector, and is stored
// by the rank of a pair within it. With one class, ranks are the Space's numbers.
type sectors struct {
	*lattice.Space
	class   []int     // by site
	members [][]int   // by class: its sites
	joined  [][]uint8 // by class: those that a hop leads to

	sector []sector // by the two classes
	rank   []int32  // by pair
	rankAt []int32  // as Space.Site, but giving ranks
}

// sector holds the pairs from one class to another, nearest first.
type sector struct {
	from, to uint8
	pairs    []int32
	within   []int // within[r] of them are at most r hops apart
}

func newSectors(l *lattice.Lattice, space *lattice.Space) *sectors {
	s := &sectors{Space: space, class: l.Classes(), rankAt: space.Site}
	classes := slices.Max(s.class) + 1
	s.members, s.joined, s.sector = make([][]int, classes), make([][]uint8, classes), make([]sector, classes*classes)
	for site, class := range s.class {
		s.members[class] = append(s.members[class], site)
	}
	for _, h := range l.Hops() {
		if from, to := s.class[h.From], uint8(s.class[h.To]); !slices.Contains(s.joined[from], to) {
			s.joined[from] = append(s.joined[from], to)
		}
	}
	for _, end := range space.Within {
		for p := len(s.rank); p < end; p++ {
			own := s.between(uint8(s.class[space.From[p]]), uint8(s.class[space.To[p]]))
			s.rank, own.pairs = append(s.rank, int32(len(own.pairs))), append(own.pairs, int32(p))
		}
		for i := range s.sector {
			own := &s.sector[i]
			own.from, own.to, own.within = uint8(i/classes), uint8(i%classes), append(own.within, len(own.pairs))
		}
	}
	if classes > 1 {
		s.rankAt = slices.Clone(space.Site)
		for i, p := range s.rankAt {
			if p != lattice.Outside {
				s.rankAt[i] = s.rank[p]
			}
		}
	}
	return s
}

func (s *sectors) between(from, to uint8) *sector { return &s.sector[int(from)*len(s.members)+int(to)] }

// longestRing returns the highest order, up to the given one, at which a ring has at
// most maxAssignments ways to take classes. Those are the closed walks among the
// classes, and a block with fewer vertices has about as many at most.
func (s *sectors) longestRing(order int) int {
	closed := make([]float64, order+1)
	for start := range s.members {
		walks := make([]float64, len(s.members))
		walks[start] = 1
		for length := 1; length <= order; length++ {
			next := make([]float64, len(walks))
			for from, classes := range s.joined {
				for _, to := range classes {
					next[to] += walks[from]
				}
			}
			walks = next
			closed[length] += walks[start]
		}
	}
	if length := slices.IndexFunc(closed, func(n float64) bool { return n > maxAssignments }); length >= 0 {
		return length - 1
	}
	return order
}

// base returns what to add to the code of any y to look up the pair (x,y), given
// the code of x and which site of its cell it is.
func (s *sectors) base(code int32, site uint8) int32 { return s.Origin[site] - code + int32(site) }
