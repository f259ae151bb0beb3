package skeleton

import (
	"context"
	"slices"
)

// centres sums the blocks that are centred on a bond, a link or a polygon.
type centres struct {
	*networks
	ctx   context.Context
	order int
	total *polynomial
	batch batch
}

// at returns the value on one orbit of a sum of lines, by number of edges.
func (c *centres) at(orbit int, lines []*line) [][]term {
	var sum polynomial
	for _, l := range lines {
		if value := c.functions[l.member][orbit]; value != 0 {
			c.batch.addScaled(&sum, l.terms, constant(whole(value)))
		}
	}
	byEdges := make([][]term, c.half+1)
	for _, t := range sum.terms {
		byEdges[t.edges()] = append(byEdges[t.edges()], t)
	}
	return byEdges
}

// addBonds adds the blocks centred on a bond, and takes away those centred on a link.
//
// With J, S, P and R the networks of each kind, a bond joins three or more of
// N = J+S+R. A link joins two of S+P+R, but not two of S or two of P. Both can be
// turned round, so that the sum over displacements is of
//
//	½·[exp N − 1 − N − N²/2] − ¼·[(S+P+R)² − S² − P²] = ½·[Q − S·P − R·(S+P) − R²/2].
//
// Euler's rule gives Q by its edges: marking one gives Q′ = N′·(Q + N²/2).
func (c *centres) addBonds() error {
	var lines [5][]*line
	for i, kinds := range [...]kind{anyKind &^ parallel, series, parallel, rigid, series | parallel} {
		lines[i] = c.lines(kinds, 1, c.half)
	}
	half := reciprocal(2)
	several := make([]polynomial, c.order+1) // Q, and later Q + N²/2
	var links polynomial
	for o, orbit := range c.orbits {
		n, s, p, r, sp := c.at(o, lines[0]), c.at(o, lines[1]), c.at(o, lines[2]), c.at(o, lines[3]), c.at(o, lines[4])
		share, reversible := whole(uint64(orbit.size)).times(half), orbit.reverse == o
		for edges := 2; edges <= c.order; edges++ {
			several[edges].reset()
			links.reset()
			perEdge := reciprocal(edges)
			for size := 1; size <= min(c.half, edges-2); size++ {
				c.multiply(&several[edges], n[size], several[edges-size].terms, whole(uint64(size)).times(perEdge), reversible)
			}
			c.addClosed(several[edges].terms, share)
			for size := max(1, edges-c.half); size <= min(c.half, edges-1); size++ {
				rest := edges - size
				c.multiply(&links, s[size], p[rest], one, reversible)
				c.multiply(&links, r[size], sp[rest], one, reversible)
				c.multiply(&links, r[size], r[rest], half, reversible)
				if weight := one; size <= rest && edges < c.order {
					if size == rest {
						weight = half
					}
					c.multiply(&several[edges], n[size], n[rest], weight, reversible)
				}
			}
			c.addClosed(links.terms, share.negative())
			if reversible && edges < c.order {
				c.symmetrise(&several[edges], half)
			}
			if len(several[edges].terms) > 0 && c.ctx.Err() != nil {
				return c.ctx.Err()
			}
		}
	}
	return nil
}

// multiply adds scale times the networks p and q in parallel to sum. If both
// are reversible, half of p is enough for a product that is right once symmetrised.
func (c *centres) multiply(sum *polynomial, p, q []term, scale residue, reversible bool) {
	if len(q) == 0 {
		return
	}
	var left []term
	twice := scale.plus(scale)
	for _, t := range p {
		switch first, second := t.degree(firstSlot), t.degree(secondSlot); {
		case !reversible || first == second:
			left = append(left, term{t.monomial, t.coefficient.times(scale)})
		case first < second:
			left = append(left, term{t.monomial, t.coefficient.times(twice)})
		}
	}
	c.batch.begin(sum, left, q)
	for i := range left {
		s, maxOdd := left[i].monomial, c.maxOdd
		for j := range q {
			if m := s.times(q[j].monomial); m.odd() <= maxOdd {
				c.batch.add(m, i, j)
			}
		}
	}
	c.batch.flush()
}

// symmetrise replaces networks by the mean of them and their reverses.
func (c *centres) symmetrise(p *polynomial, half residue) {
	terms := slices.Clone(p.terms)
	p.reset()
	c.batch.begin(p, terms, constant(half))
	for i := range terms {
		c.batch.add(terms[i].monomial, i, 0)
		c.batch.add(terms[i].moved(secondSlot, firstSlot), i, 0)
	}
	c.batch.flush()
}

// addClosed adds networks as blocks, with their terminals closed.
func (c *centres) addClosed(terms []term, share residue) {
	c.batch.begin(c.total, terms, constant(share))
	for i := range terms {
		if m := terms[i].close(firstSlot).close(secondSlot); m.odd() <= c.maxOdd {
			c.batch.add(m, i, 0)
		}
	}
	c.batch.flush()
}

// A chain grows at its first terminal. Its label is the orbit of its terminals, and this slot counts its pieces up to 3.
const piecesSlot = secondSlot + slotBits

// addPolygons adds the blocks centred on a polygon: k ≥ 3 networks that are not in series,
// in a ring with 2k symmetries. Marking an edge breaks the rotations, so the ring is a chain
// that starts with the marked piece and ends at the site where it began, over twice its edges.
func (c *centres) addPolygons() error {
	pieces := c.pieces()
	chains := make([]polynomial, c.order+1) // by edges
	var met, moved polynomial
	for last := 1; last <= c.half; last++ {
		for _, p := range pieces {
			c.start(chains, p, last)
		}
		for edges := 1; edges <= c.order; edges++ {
			c.addRings(chains[edges].terms, reciprocal(2*edges))
			for degree := 1; degree <= min(c.half, c.order-edges) && len(chains[edges].terms) > 0; degree++ {
				if err := c.ctx.Err(); err != nil {
					return err
				}
				c.meet(&met, chains[edges].terms, degree)
				for _, p := range pieces {
					if next := p.ending[degree]; len(next) > 0 && edges+next[0][0].edges() <= c.order {
						c.convolve(&moved, met.terms, p, c.order-edges-next[0][0].edges())
						c.extend(chains, edges, moved.terms, next)
					}
				}
			}
			chains[edges].reset()
		}
	}
	return nil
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
	for _, l := range c.lines(anyKind&^series, 1, c.half) {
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
					images[via.second].add(monomial{}.labelled(o), &count, &value)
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

// start adds the chains of one marked piece whose second terminal has a given degree.
func (c *centres) start(chains []polynomial, p *piece, degree int) {
	for _, terms := range p.ending[degree] {
		edges := terms[0].edges()
		for o, value := range c.functions[p.member] {
			if value != 0 {
				c.batch.begin(&chains[edges], terms, constant(whole(value).times(whole(uint64(edges)))))
				for i := range terms {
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
		if t := chains[i].monomial; t.label() == 0 && t.degree(piecesSlot) == 3 {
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
		m := chains[i].times(monomial{open: uint64(degree) << firstSlot}).close(firstSlot)
		if m.degree(piecesSlot) < 3 {
			m.open += 1 << piecesSlot
		}
		if m.odd() <= c.maxOdd && m.label() < near {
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
		t := chains[i].monomial
		for j, end := p.imagesFrom[t.label()], p.imagesFrom[t.label()+1]; j < end && p.images[j].label() < near; j++ {
			c.batch.add(t.labelled(p.images[j].label()), i, j)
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
			if t := moved[i].monomial; t.label() < near {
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
