package lattice

import (
	"math"
	"slices"

	"lrh/lrhlib/internal/fault"
)

// Outside is the number of every pair beyond a Space's radius.
const Outside = math.MaxInt32

const (
	maxGridEntries = 1 << 25
	maxSearchSteps = 1 << 31 // pairs × hops
)

// Space numbers the ordered pairs of sites within some hops of each other, up to
// translations and nearest first, so that no number depends on the radius. Pair a
// is site a with itself. With one site a cell, a pair is just a displacement.
//
// Finding a pair is one look-up. Site b of a cell has the code c+b, where c is
// linear in the cell. If x is site a and x and y lie within the radius of a site
// in the home cell, their pair is Site[Origin[a] − (code(x)−a) + code(y)].
type Space struct {
	Site   []int32
	Origin []int32 // by site of the cell
	Centre int32   // Origin[0]

	Offset   []int32 // by pair: the code of its second site, if the first is in the home cell
	From, To []uint8 // by pair
	Within   []int   // Within[r] pairs are at most r hops apart
	Hops     []int32 // the pair of each of the lattice's hops

	Orbit []int32 // by pair: its orbit under the symmetry group
	Least []int32 // by orbit, ascending: its least pair
	Size  []int   // by orbit: its number of pairs

	lattice *Lattice
	grid
}

// grid lays the sites of cells with bounded coordinates out in one array.
type grid struct {
	reach, stride Vector
	entries       int
	middle        int // the code of the home cell, counted from the corner
}

func (g *grid) code(cell Vector) (code int32) {
	for i, x := range cell {
		code += int32(x * g.stride[i])
	}
	return code
}

func (s *Space) cellOf(code int32) (cell Vector) {
	rest := uint32(s.middle + int(code))
	for i := s.lattice.dim - 1; i >= 0; i-- {
		stride := uint32(s.stride[i])
		cell[i], rest = int(rest/stride)-s.reach[i], rest%stride
	}
	return cell
}

// grid has room for the sum of the given number of walks of radius hops each.
func (l *Lattice) grid(radius, walks int) (g grid, ok bool) {
	g.entries = l.sites
	for i, period := range l.Periods() {
		if g.reach[i] = max(0, period); period == 0 {
			g.reach[i] = walks * l.extent(i, radius)
		}
		g.stride[i] = g.entries
		g.middle += g.reach[i] * g.stride[i]
		if g.entries *= 2*g.reach[i] + 1; g.entries*l.sites > maxGridEntries {
			return g, false
		}
	}
	return g, true
}

// extent returns the most cells along an axis that a walk of radius hops can cross.
func (l *Lattice) extent(axis, radius int) int {
	furthest := make([]int, l.sites) // by the site at which the walk ends
	for range radius {
		next := slices.Clone(furthest)
		for _, h := range l.hops {
			next[h.To] = max(next[h.To], furthest[h.From]+h.By[axis])
		}
		furthest = next
	}
	return slices.Max(furthest)
}

// Space returns the pairs within radius hops.
func (l *Lattice) Space(radius int) (*Space, error) { return l.space(radius, 2) }

func (l *Lattice) space(radius, walks int) (*Space, error) {
	switch {
	case l.hypercubic != 0:
		return nil, fault.Limitf("lattice %v has no single displacements: that needs at most %d dimensions", l, MaxDim)
	case l.sites > maxSpaceSites:
		return nil, fault.Limitf("the cell of the %v is too large for a series: it has %d sites, and the limit is %d", l, l.sites, maxSpaceSites)
	}
	tooLarge := fault.Limitf("on the %v too many sites lie within %d hops: lower the order or the range of the couplings", l, radius)
	if l.sites > 1 {
		tooLarge = fault.Limitf("the cell of the %v is too large for this order: its %d sites have too many others within %d hops", l, l.sites, radius)
	}
	g, ok := l.grid(max(1, radius), walks)
	if !ok {
		return nil, tooLarge
	}
	s := &Space{lattice: l, grid: g, Centre: int32(g.middle), Site: slices.Repeat([]int32{Outside}, g.entries*l.sites)}
	// home gives each code, counted from the corner, that of its image in the periodic box.
	home := make([]int32, g.entries)
	for i := 0; i < len(home); i += l.sites {
		image := int32(i) - s.Centre
		if l.period != (Vector{}) {
			image = g.code(l.wrap(s.cellOf(image)))
		}
		for b := range l.sites {
			home[i+b] = image + int32(b)
		}
	}
	add := func(from, to uint8, code int32) {
		s.Site[s.Origin[from]+code] = int32(len(s.Offset))
		s.Offset, s.From, s.To = append(s.Offset, code), append(s.From, from), append(s.To, to)
	}
	type step struct {
		code int32
		to   uint8
	}
	steps := make([][]step, l.sites)
	for a, pairs := range byOrigin(l.sites, l.hops) {
		s.Origin = append(s.Origin, int32(a*g.entries+g.middle))
		add(uint8(a), uint8(a), int32(a))
		for _, p := range pairs {
			steps[a] = append(steps[a], step{g.code(p.By) + int32(p.To-a), uint8(p.To)})
		}
	}
	all := -1
	if l.Finite() {
		all = l.sites * int(volume(l.sites, l.period))
	}
	s.Within = []int{l.sites}
	for r, p, work := 0, 0, 0; r < radius; r++ {
		for ; p < s.Within[r] && len(s.Offset) != all; p++ {
			if work += len(steps[s.To[p]]); work > maxSearchSteps {
				return nil, tooLarge
			}
			for _, step := range steps[s.To[p]] {
				if code := home[s.Centre+s.Offset[p]+step.code]; s.Site[s.Origin[s.From[p]]+code] == Outside {
					add(s.From[p], step.to, code)
				}
			}
		}
		s.Within = append(s.Within, len(s.Offset))
	}
	for _, origin := range s.Origin {
		for i, image := range home {
			s.Site[origin-s.Centre+int32(i)] = s.Site[origin+image]
		}
	}
	for _, h := range l.hops {
		s.Hops = append(s.Hops, s.number(h.Pair))
	}
	s.findOrbits()
	return s, nil
}

func (s *Space) findOrbits() {
	s.Orbit = slices.Repeat([]int32{-1}, len(s.Offset))
	elements := s.lattice.symmetry().elements
	for p := range s.Orbit {
		if s.Orbit[p] >= 0 {
			continue
		}
		pair, size := s.Pair(int32(p)), 0
		for i := range elements {
			if image := s.Image(i, pair); s.Orbit[image] < 0 {
				s.Orbit[image], size = int32(len(s.Least)), size+1
			}
		}
		s.Least, s.Size = append(s.Least, int32(p)), append(s.Size, size)
	}
}

// number returns the number of a pair that lies on the grid once it is wrapped.
func (s *Space) number(p Pair) int32 {
	return s.Site[s.Origin[p.From]+s.code(s.lattice.wrap(p.By))+int32(p.To)]
}

// Pair returns the pair with a number.
func (s *Space) Pair(p int32) Pair { return Pair{int(s.From[p]), int(s.To[p]), s.cellOf(s.Offset[p])} }

// Negative returns the reversed pair.
func (s *Space) Negative(p int32) int32 {
	return s.Site[s.Origin[s.To[p]]-(s.Offset[p]-int32(s.To[p]))+int32(s.From[p])]
}

// Norm returns a pair's |x|² times the NormScale of a lattice that is Centred.
func (s *Space) Norm(p int32) uint64 { return uint64(s.lattice.norm.of(s.Pair(p))) }

// Stabiliser returns the numbers of the symmetries that fix a site. They form a group.
func (s *Space) Stabiliser(site int) (elements []int) {
	for i, e := range s.lattice.symmetry().elements {
		if e.site[site] == site {
			elements = append(elements, i)
		}
	}
	return elements
}

// Image returns the number of the pair to which a symmetry takes one within the radius.
func (s *Space) Image(element int, p Pair) int32 {
	return s.number(s.lattice.group.elements[element].apply(p))
}
