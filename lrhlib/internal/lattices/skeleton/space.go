package skeleton

import "slices"

// space is the lattice as one site sees it. Sites are numbered nearest first, and so
// are their orbits under the symmetries that fix the origin. As all sites are alike,
// these are also the orbits of ordered pairs, on which a network's sum depends.
type space struct {
	surroundings
	bipartite bool
	moments   bool  // whether blocks have a mark
	orbitOf   []int // by site
	orbits    []orbit
}

type orbit struct {
	least   int // site
	size    int
	hops    int
	reverse int
	// splits groups the sites y near the origin by the orbits of (origin, y) and (y, least).
	splits []split
}

type split struct {
	first, second int32
	count         uint64
}

// newSpace covers networks of so many edges.
func newSpace(around surroundings, bipartite, moments bool, edges int) *space {
	s := &space{surroundings: around, bipartite: bipartite, moments: moments, orbitOf: slices.Repeat([]int{-1}, around.within[edges])}
	for site, hops := 0, 0; site < len(s.orbitOf); site++ {
		for site >= s.within[hops] {
			hops++
		}
		if s.orbitOf[site] >= 0 {
			continue
		}
		o := orbit{least: site, hops: hops}
		for _, image := range s.images(site) {
			if s.orbitOf[image] < 0 {
				s.orbitOf[image] = len(s.orbits)
				o.size++
			}
		}
		s.orbits = append(s.orbits, o)
	}
	for i := range s.orbits {
		o := &s.orbits[i]
		o.reverse = s.orbitOf[s.relative(o.least, 0)]
		position := map[[2]int]int{}
		for y := range s.within[s.stretch(edges)] {
			rest := s.relative(y, o.least)
			if rest < 0 {
				continue
			}
			pair := [2]int{s.orbitOf[y], s.orbitOf[rest]}
			if _, ok := position[pair]; !ok {
				position[pair], o.splits = len(o.splits), append(o.splits, split{first: int32(pair[0]), second: int32(pair[1])})
			}
			o.splits[position[pair]].count++
		}
	}
	return s
}

// stretch bounds the distance between the terminals of a network of so many edges that
// is not in series. It is one edge or has two disjoint paths, but one may use the mark.
func (s *space) stretch(edges int) int {
	if s.moments {
		return max(1, edges-1)
	}
	return max(1, edges/2)
}

// parity is 1 for an odd distance on a bipartite lattice, and else 0.
func (s *space) parity(hops int) int {
	if s.bipartite {
		return hops & 1
	}
	return 0
}

// function is a function of an ordered pair of sites, with a value for each orbit.
type function []uint64

func (f function) equal(g function) bool { return slices.Equal(f, g) }

// indicator is 1 on the orbits that satisfy in, and 0 on the others.
func (s *space) indicator(in func(o int) bool) function {
	f := make(function, len(s.orbits))
	for o := range f {
		if in(o) {
			f[o] = 1
		}
	}
	return f
}

// squaredDistances returns |x|² times the lattice's NormScale, as a sum of functions with one parity each.
func (s *space) squaredDistances() []function {
	parts := []function{make(function, len(s.orbits)), make(function, len(s.orbits))}
	for o, orbit := range s.orbits {
		parts[s.parity(orbit.hops)][o] = s.norm(orbit.least)
	}
	return slices.DeleteFunc(parts, func(f function) bool { return slices.Max(f) == 0 })
}

func (s *space) reversed(f function) function {
	reversed := make(function, len(f))
	for o := range f {
		reversed[o] = f[s.orbits[o].reverse]
	}
	return reversed
}

// reach is the distance beyond which f vanishes.
func (s *space) reach(f function) int {
	last := len(f) - 1
	for last > 0 && f[last] == 0 {
		last--
	}
	return s.orbits[last].hops
}

func (s *space) inParallel(f, g function) function {
	product := make(function, len(f))
	for o := range f {
		product[o] = f[o] * g[o]
	}
	return product
}

// inSeries convolves the part of short that the splits reach with long.
func (s *space) inSeries(short, long function) function {
	convolution := make(function, len(long))
	for o := range convolution {
		for _, via := range s.orbits[o].splits {
			convolution[o] += via.count * short[via.first] * long[via.second]
		}
	}
	return convolution
}

// orbitsWithin counts the orbits at most so many hops away.
func (s *space) orbitsWithin(hops int) int {
	count, _ := slices.BinarySearchFunc(s.orbits, hops+1, func(o orbit, hops int) int { return o.hops - hops })
	return count
}
