package enum

import "math/bits"

// permutation maps vertices to vertices.
type permutation [maxVertices]uint8

var identity = permutation{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
	16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31}

func (p *permutation) apply(set uint32) (image uint32) {
	for ; set != 0; set &= set - 1 {
		image |= bit(int(p[lowest(set)]))
	}
	return image
}

// after returns p∘q on the vertices below n.
func (p *permutation) after(q *permutation, n int) (product permutation) {
	for v, w := range q[:n] {
		product[v] = p[w&31]
	}
	return product
}

// group is a graph's automorphism group as a stabiliser chain: generators with
// the same base vertex are neighbours, and all earlier ones fix that vertex.
type group struct {
	order      uint64
	generators []permutation
	base       []uint8
}

// find computes the automorphisms of g, which all respect c.
func (a *group) find(g *simple, c *colouring) {
	a.order, a.generators, a.base = 1, a.generators[:0], a.base[:0]
	if c.count == 0 {
		return
	}
	search := mapSearch{g: g, image: identity}
	search.plan(c)
	var orbit [maxVertices]uint32
	for _, v := range search.order[:search.count] {
		orbit[v] = bit(int(v))
	}
	fixed := g.vertices()
	for i := search.count - 1; i >= 0; i-- {
		v := int(search.order[i])
		fixed &^= bit(v)
		for rest := search.cell[v] &^ fixed; rest != 0; rest &= rest - 1 {
			w := lowest(rest)
			if orbit[v]&bit(w) != 0 || !search.try(i, w, fixed, fixed, g.adj[v]&fixed) {
				continue
			}
			a.generators, a.base = append(a.generators, search.image), append(a.base, uint8(v))
			for _, u := range search.order[i:search.count] {
				if merged := orbit[u] | orbit[search.image[u]]; merged != orbit[u] {
					for members := merged; members != 0; members &= members - 1 {
						orbit[lowest(members)] = merged
					}
				}
			}
		}
		a.order *= uint64(bits.OnesCount32(orbit[v]))
	}
}

// appendOrbit appends the images of a vertex set under the group.
func (a *group) appendOrbit(orbit []uint32, set uint32) []uint32 {
	start := len(orbit)
	orbit = append(orbit, set)
	for i := start; i < len(orbit); i++ {
	generators:
		for j := range a.generators {
			image := a.generators[j].apply(orbit[i])
			for _, known := range orbit[start:] {
				if known == image {
					continue generators
				}
			}
			orbit = append(orbit, image)
		}
	}
	return orbit
}

// elements lists the group in buffer, the identity first, coset by coset. It stops
// at the first subgroup of the chain that has more than enough elements.
func (a *group) elements(buffer []permutation, n, enough int) []permutation {
	all := append(buffer[:0], identity)
	for end := 1; end <= len(a.base) && len(all) <= enough; end++ {
		base := a.base[end-1]
		if end < len(a.base) && a.base[end] == base {
			continue
		}
		subgroup, seen := len(all), bit(int(base))
		for coset := 0; coset < len(all); coset += subgroup {
			for j := range a.generators[:end] {
				leader := a.generators[j].after(&all[coset], n)
				if image := bit(int(leader[base])); seen&image == 0 {
					seen |= image
					for h := range subgroup {
						all = append(all, leader.after(&all[h], n))
					}
				}
			}
		}
	}
	return all
}

// mapSearch extends partial automorphisms by backtracking over the vertices that
// colours leave ambiguous.
type mapSearch struct {
	g     *simple
	order [maxVertices]uint8
	count int
	cell  [maxVertices]uint32
	image permutation
}

// plan orders the ambiguous vertices, neighbours together so that a wrong choice fails soon.
func (s *mapSearch) plan(c *colouring) {
	var open, near uint32
	for _, cell := range c.cells[:c.count] {
		open |= cell
		for rest := cell; rest != 0; rest &= rest - 1 {
			s.cell[lowest(rest)] = cell
		}
	}
	for ; open != 0; s.count++ {
		v := lowest(open)
		if near&open != 0 {
			v = lowest(near & open)
		}
		s.order[s.count] = uint8(v)
		open &^= bit(v)
		near |= s.g.adj[v]
	}
}

// try maps the i-th vertex to w and completes the map if it can. So far domain
// is mapped onto used, and that vertex's neighbours in domain onto wanted.
func (s *mapSearch) try(i, w int, domain, used, wanted uint32) bool {
	if s.g.adj[w]&used != wanted {
		return false
	}
	v := int(s.order[i])
	s.image[v] = uint8(w)
	if i+1 == s.count {
		return true
	}
	domain, used = domain|bit(v), used|bit(w)
	next := s.order[i+1]
	wanted = s.image.apply(s.g.adj[next] & domain)
	for rest := s.cell[next] &^ used; rest != 0; rest &= rest - 1 {
		if s.try(i+1, lowest(rest), domain, used, wanted) {
			return true
		}
	}
	return false
}
