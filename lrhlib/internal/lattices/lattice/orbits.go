package lattice

import (
	"slices"
	"sync"
)

// Orbits are those of ordered pairs of sites under the symmetry group. Neither
// their numbers nor their representatives depend on the radius.
type Orbits struct {
	Pairs   []Pair // a representative of each, nearest first
	Hops    []int  // its distance
	Reverse []int  // the orbit of the reversed pairs

	space      *Space
	members    [][]int32
	allMembers func() [][]Pair
}

// Split counts the sites y for which (x,y) lies in the orbit First and (y,z) in Second.
type Split struct {
	First, Second int
	Count         int64
}

// Orbits returns the orbits of the pairs within radius hops.
func (l *Lattice) Orbits(radius int) (*Orbits, error) {
	s, err := l.space(radius, 1)
	if err != nil {
		return nil, err
	}
	return s.Orbits(), nil
}

// Orbits returns the orbits of the pairs of s, numbered as in s.Orbit.
func (s *Space) Orbits() *Orbits {
	o := &Orbits{space: s, members: make([][]int32, len(s.Least))}
	for p, orbit := range s.Orbit {
		o.members[orbit] = append(o.members[orbit], int32(p))
	}
	for orbit, least := range s.Least {
		// Of the first sites, the displacement that reads best: 1,0 rather than 0,-1.
		o.Pairs = append(o.Pairs, slices.MinFunc(o.Members(orbit), func(p, q Pair) int {
			return ComparePairs(Pair{p.From, p.To, q.By}, Pair{q.From, q.To, p.By})
		}))
		hops, _ := slices.BinarySearch(s.Within, int(least)+1)
		o.Hops, o.Reverse = append(o.Hops, hops), append(o.Reverse, int(s.Orbit[s.Negative(least)]))
	}
	o.allMembers = sync.OnceValue(func() (all [][]Pair) {
		for orbit := range o.members {
			all = append(all, o.Members(orbit))
		}
		return all
	})
	return o
}

// Find returns the orbit of a pair, wrapping periodic directions, or false if no
// walk within the radius joins its sites.
func (o *Orbits) Find(p Pair) (orbit int, ok bool) {
	s := o.space
	if min(p.From, p.To) < 0 || max(p.From, p.To) >= len(s.Origin) {
		return 0, false
	}
	for i, x := range s.lattice.wrap(p.By) {
		if x < -s.reach[i] || x > s.reach[i] {
			return 0, false
		}
	}
	if number := s.number(p); number != Outside {
		return int(s.Orbit[number]), true
	}
	return 0, false
}

// Members returns the pairs of an orbit.
func (o *Orbits) Members(orbit int) []Pair {
	pairs := make([]Pair, len(o.members[orbit]))
	for i, p := range o.members[orbit] {
		pairs[i] = o.space.Pair(p)
	}
	return pairs
}

// Splits returns the structure constants of convolution. For (x,z) = Pairs[orbit]
// it groups the sites y within radius hops of x for which (y,z) has an orbit, by
// ascending First.
func (o *Orbits) Splits(orbit, radius int) []Split {
	whole := o.Pairs[orbit]
	var splits []Split
	latest := make([]int, len(o.Pairs)) // by Second: one more than the index of its last split
	for first, pairs := range o.allMembers() {
		if o.Hops[first] > radius {
			break
		}
		before := len(splits)
		for i := range pairs {
			p := &pairs[i]
			if p.From != whole.From {
				continue
			}
			if second, ok := o.Find(Pair{p.To, whole.To, whole.By.plus(p.By, -1)}); ok {
				if latest[second] <= before {
					splits = append(splits, Split{First: first, Second: second})
					latest[second] = len(splits)
				}
				splits[latest[second]-1].Count++
			}
		}
	}
	return splits
}
