package enum

import "slices"

// colouring is a partition of the vertices that every automorphism respects.
// Colours are hashes that do not depend on the numbering. A collision could only
// leave the partition coarser, which costs time and not correctness.
type colouring struct {
	colour [maxVertices]uint64
	cells  [maxVertices / 2]uint32 // the cells of two or more vertices
	count  int
}

func mix(h uint64) uint64 {
	h = (h ^ h>>31) * 0x9e3779b97f4a7c15
	return h ^ h>>29
}

// reset makes c the coarsest equitable partition of g.
func (c *colouring) reset(g *simple) {
	for v := range g.N {
		c.colour[v] = mix(uint64(g.degree(v)) + 0x632be59bd9b4e019)
	}
	c.cells[0], c.count = g.vertices(), 1
	c.refine(g)
}

// refine splits cells by their vertices' neighbours until none splits.
func (c *colouring) refine(g *simple) {
	for split := true; split && c.count > 0; {
		old := *c
		split, c.count = false, 0
		for _, cell := range old.cells[:old.count] {
			for rest := cell; rest != 0; rest &= rest - 1 {
				v := lowest(rest)
				h := old.colour[v] * 0xd1342543de82ef95
				for around := g.adj[v]; around != 0; around &= around - 1 {
					h += old.colour[lowest(around)]
				}
				c.colour[v] = mix(h)
			}
			for rest := cell; rest != 0; {
				part := c.alike(rest)
				split = split || part != cell
				if part&(part-1) != 0 {
					c.cells[c.count] = part
					c.count++
				}
				rest &^= part
			}
		}
	}
}

// alike returns the vertices of set that have the colour of its lowest.
func (c *colouring) alike(set uint32) (same uint32) {
	colour := c.colour[lowest(set)]
	for ; set != 0; set &= set - 1 {
		if c.colour[lowest(set)] == colour {
			same |= set & -set
		}
	}
	return same
}

// sum is an invariant of a vertex set.
func (c *colouring) sum(set uint32) (total uint64) {
	for ; set != 0; set &= set - 1 {
		total += c.colour[lowest(set)]
	}
	return total
}

// certificate is equal for two marked vertex sets of g exactly when an
// automorphism maps one onto the other: the marks and the adjacency rows under
// the least numbering that individualising and refining can reach. It is slow,
// and needed only for the rare ties that colours and automorphisms leave.
func (c colouring) certificate(g *simple, marked uint32) []uint32 {
	c.single(g, marked)
	return c.leastNumbering(g, marked)
}

// single gives the vertices of set colours of their own and refines.
func (c *colouring) single(g *simple, set uint32) {
	for ; set != 0; set &= set - 1 {
		c.colour[lowest(set)] = mix(^c.colour[lowest(set)])
	}
	c.refine(g)
}

func (c *colouring) leastNumbering(g *simple, marked uint32) (least []uint32) {
	if c.count == 0 {
		var number permutation
		for v := range g.N {
			for _, other := range c.colour[:g.N] {
				if other < c.colour[v] {
					number[v]++
				}
			}
		}
		rows := make([]uint32, g.N, g.N+1)
		for v := range g.N {
			rows[number[v]] = number.apply(g.adj[v])
		}
		return append(rows, number.apply(marked))
	}
	target := c.cells[0]
	for _, cell := range c.cells[1:c.count] {
		if c.colour[lowest(cell)] < c.colour[lowest(target)] {
			target = cell
		}
	}
	for target != 0 {
		v := lowest(target)
		finer := *c
		finer.single(g, bit(v))
		if rows := finer.leastNumbering(g, marked); least == nil || slices.Compare(rows, least) < 0 {
			least = rows
		}
		// Twins of v would give the same rows.
		for rest := target; rest != 0; rest &= rest - 1 {
			if w := lowest(rest); g.adj[w]&^bit(v) == g.adj[v]&^bit(w) {
				target &^= bit(w)
			}
		}
	}
	return least
}
