package embed

import "slices"

// stabiliser is the group of lattice symmetries that fix all vertices placed so
// far. The next vertex need visit only one site of each of its orbits. A nil
// stabiliser is the trivial group.
type stabiliser struct {
	elements [][]int32
	orbits   []orbit // by site, filled when first asked for
	known    map[string]*stabiliser
}

// orbit is what a site's orbit contributes: all at its least site, nothing at the others.
type orbit struct {
	size   uint64 // 0 unless the site is the least
	least  int32
	filled bool
	next   *stabiliser
}

func newStabiliser(elements [][]int32) *stabiliser {
	if len(elements) <= 1 {
		return nil
	}
	return &stabiliser{elements: elements, known: map[string]*stabiliser{}}
}

func (s *stabiliser) orbit(site int32) *orbit {
	if int(site) >= len(s.orbits) || !s.orbits[site].filled {
		s.fill(site)
	}
	return &s.orbits[site]
}

func (s *stabiliser) fill(site int32) {
	if missing := int(site) + 1 - len(s.orbits); missing > 0 {
		s.orbits = append(s.orbits, make([]orbit, missing)...)
	}
	o := &s.orbits[site]
	o.filled, o.least = true, site
	var fixing [][]int32
	members := make([]byte, len(s.elements))
	for i, element := range s.elements {
		o.least = min(o.least, element[site])
		if element[site] == site {
			fixing, members[i] = append(fixing, element), 1
		}
	}
	if o.least != site {
		return
	}
	o.size = uint64(len(s.elements) / len(fixing))
	if !slices.Contains(members, 0) {
		o.next = s
		return
	}
	if _, ok := s.known[string(members)]; !ok {
		s.known[string(members)] = newStabiliser(fixing)
	}
	o.next = s.known[string(members)]
}
