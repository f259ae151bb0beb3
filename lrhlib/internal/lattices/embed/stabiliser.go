package embed

import "lrh/lrhlib/internal/lattices/lattice"

// stabiliser is the group of lattice symmetries that fix all vertices placed so
// far. It leaves the rest of the sum unchanged, so the next vertex need visit only
// one site of each of its orbits, weighted by the orbit's size. A site is named by
// its pair with the pinned vertex. A nil stabiliser is the trivial group.
type stabiliser struct {
	space    *lattice.Space
	elements []int
	orbits   []orbit // by site, filled when first asked for
	known    map[string]*stabiliser
}

// orbit is what a site's orbit contributes: all at its least site, nothing at the others.
type orbit struct {
	size   uint32 // 0 unless the site is the least
	filled bool
	next   *stabiliser
}

func newStabiliser(space *lattice.Space, elements []int) *stabiliser {
	if len(elements) <= 1 {
		return nil
	}
	return &stabiliser{space: space, elements: elements, known: map[string]*stabiliser{}}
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
	o, pair := &s.orbits[site], s.space.Pair(site)
	o.filled = true
	var fixing []int
	members := make([]byte, len(s.elements))
	for i, element := range s.elements {
		image := s.space.Image(element, pair)
		if image < site {
			return
		}
		if image == site {
			fixing, members[i] = append(fixing, element), 1
		}
	}
	if o.size, o.next = uint32(len(s.elements)/len(fixing)), s; o.size == 1 {
		return
	}
	if _, ok := s.known[string(members)]; !ok {
		s.known[string(members)] = newStabiliser(s.space, fixing)
	}
	o.next = s.known[string(members)]
}
