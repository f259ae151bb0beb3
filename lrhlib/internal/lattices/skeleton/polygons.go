package skeleton

// A chain grows at its first terminal. Its label is the orbit of its terminals, and this slot counts its pieces up to 3.
const piecesSlot = thirdSlot

// addPolygons adds the blocks centred on a polygon: k ≥ 3 networks that are not in series,
// in a ring with 2k symmetries. Choosing an edge breaks the rotations, so the ring is a chain
// that starts with the chosen piece and ends at the site where it began, over twice its edges.
// Where there is a mark, it makes the choice.
func (c *centres) addPolygons() error {
	pieces := c.pieces()
	chains := make([]polynomial, c.order+1) // by edges
	var met, moved polynomial
	for last := 1; last <= c.half; last++ {
		for _, p := range pieces {
			if p.marked == c.moments {
				c.start(chains, p, last)
			}
		}
		for edges := 1; edges <= c.order; edges++ {
			c.addRings(chains[edges].terms, reciprocal(2*c.choices(edges)))
			for degree := 1; degree <= min(c.half, c.order-edges) && len(chains[edges].terms) > 0; degree++ {
				if err := c.ctx.Err(); err != nil {
					return err
				}
				c.meet(&met, chains[edges].terms, degree)
				for _, p := range pieces {
					if next := p.ending[degree]; !p.marked && len(next) > 0 && edges+next[0][0].edges() <= c.order {
						c.convolve(&moved, met.terms, p, c.order-edges-next[0][0].edges())
						c.extend(chains, edges, moved.terms, next)
					}
				}
			}
			chains[edges].release()
		}
	}
	return nil
}

// choices is the number of ways to choose one of so many edges.
func (c *centres) choices(edges int) int {
	if c.moments {
		return 1
	}
	return edges
}

// piece is a line of the networks that are not in series, ready to be put before a chain.
type piece struct {
	*line
	// ending has the terms by the degree of the second terminal, with that slot
	// empty, in groups of the same number of edges.
	ending [][][]term
	// images holds the convolution of the line with each orbit: orbit o goes to those that label
	// the terms from imagesFrom[o] to imagesFrom[o+1], which are in ascending order.
	images     []term
	imagesFrom []int
}

func (c *centres) pieces() (pieces []*piece) {
	for _, l := range c.lines(anyKind&^series&^mark, 1, c.half) {
		p := &piece{line: l, ending: make([][][]term, c.half+1), imagesFrom: []int{0}}
		for _, t := range l.terms {
			d := t.degree(secondSlot)
			t.open -= d << secondSlot
			groups := p.ending[d]
			if len(groups) == 0 || groups[len(groups)-1][0].edges() != t.edges() {
				groups = append(groups, nil)
			}
			groups[len(groups)-1], p.ending[d] = append(groups[len(groups)-1], t), groups
		}
		images := make([]polynomial, len(c.orbits))
		for o := range c.orbits {
			for _, via := range c.orbits[o].splits {
				if value := c.functions[l.member][via.first]; value != 0 {
					count, value := whole(via.count), whole(value)
					images[via.second].add(monomial{label: o}, &count, &value)
				}
			}
		}
		for _, image := range images {
			p.images = append(p.images, image.terms...)
			p.imagesFrom = append(p.imagesFrom, len(p.images))
		}
		pieces = append(pieces, p)
	}
	return pieces
}

// start adds the chains of one chosen piece whose second terminal has a given degree.
func (c *centres) start(chains []polynomial, p *piece, degree int) {
	for _, terms := range p.ending[degree] {
		edges := terms[0].edges()
		for o, value := range c.functions[p.member] {
			if value != 0 {
				c.batch.begin(&chains[edges], terms, constant(whole(value).times(whole(uint64(c.choices(edges))))))
				for i := range terms {
					c.batch.next()
					c.batch.add(terms[i].times(monomial{open: uint64(degree)<<secondSlot + 1<<piecesSlot}).labelled(o), i, 0)
				}
				c.batch.flush()
			}
		}
	}
}

// addRings joins the terminals of the chains that have returned to their start.
func (c *centres) addRings(chains []term, share residue) {
	c.batch.begin(c.total, chains, constant(share))
	for i := range chains {
		c.batch.next()
		if t := chains[i].monomial; t.label == 0 && t.degree(piecesSlot) == 3 {
			if m := t.moved(firstSlot, firstSlot).close(firstSlot); m.odd() <= c.maxOdd {
				c.batch.add(m, i, 0)
			}
		}
	}
	c.batch.flush()
}

// meet sets met to the chains whose first terminal is closed by a further piece with a given degree there.
func (c *centres) meet(met *polynomial, chains []term, degree int) {
	met.reset()
	// The way back uses only one of that piece's edges there.
	near := c.orbitsWithin(c.order - chains[0].edges() - degree + 1)
	c.batch.begin(met, chains, unit)
	for i := range chains {
		c.batch.next()
		m := chains[i].times(monomial{open: uint64(degree) << firstSlot}).close(firstSlot)
		if m.degree(piecesSlot) < 3 {
			m.open += 1 << piecesSlot
		}
		if m.odd() <= c.maxOdd && m.label < near {
			c.batch.add(m, i, 0)
		}
	}
	c.batch.flush()
}

// convolve sets moved to the chains with the function of a piece before them, up to some hops.
func (c *centres) convolve(moved *polynomial, chains []term, p *piece, hops int) {
	moved.reset()
	near := c.orbitsWithin(hops)
	c.batch.begin(moved, chains, p.images)
	for i := range chains {
		c.batch.next()
		t := chains[i].monomial
		for j, end := p.imagesFrom[t.label], p.imagesFrom[t.label+1]; j < end && p.images[j].label < near; j++ {
			c.batch.add(t.labelled(p.images[j].label), i, j)
		}
	}
	c.batch.flush()
}

// extend multiplies moved chains by the terms of their piece, and keeps what can still return to its start.
func (c *centres) extend(chains []polynomial, edges int, moved []term, groups [][]term) {
	for _, terms := range groups {
		longer := edges + terms[0].edges()
		if longer > c.order {
			return
		}
		near, maxOdd := c.orbitsWithin(c.order-longer), c.maxOdd
		c.batch.begin(&chains[longer], moved, terms)
		for i := range moved {
			c.batch.next()
			if t := moved[i].monomial; t.label < near {
				for j := range terms {
					if m := t.times(terms[j].monomial); m.odd() <= maxOdd {
						c.batch.add(m, i, j)
					}
				}
			}
		}
		c.batch.flush()
	}
}
