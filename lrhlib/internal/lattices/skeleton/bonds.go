package skeleton

import "context"

// centres sums the blocks that are centred on a bond, a link or a polygon.
type centres struct {
	*networks
	ctx     context.Context
	order   int
	total   *polynomial
	batch   batch
	scratch polynomial

	// Of the orbit on which bonds are summed:
	share      residue
	reversible bool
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
// Euler's rule gives Q by its edges: choosing one gives Q′ = N′·(Q + N²/2). The part
// with the mark follows in the same way, with the marked networks for N′.
func (c *centres) addBonds() error {
	var lines [2][len(bondKinds)][]*line
	for i, kinds := range bondKinds {
		lines[0][i], lines[1][i] = c.lines(kinds|unmarked, 1, c.half), c.lines(kinds|marked, 1, c.half)
	}
	several := make([]polynomial, c.order+1) // Q + N²/2, by edges
	for o, orbit := range c.orbits {
		var plain, withMark branches
		for i := range bondKinds {
			plain[i], withMark[i] = c.at(o, lines[0][i]), c.at(o, lines[1][i])
		}
		c.share, c.reversible = whole(uint64(orbit.size)).times(oneHalf), orbit.reverse == o
		for edges := 2; edges <= c.order; edges++ {
			c.addBond(several, plain[0], withMark[0], edges)
			if c.moments {
				c.subtractLinks(&withMark, &plain, edges)
				c.subtractLinks(&plain, &withMark, edges)
			} else {
				c.subtractLinks(&plain, &plain, edges)
			}
		}
		if err := c.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// bondKinds are N, S, P, R and S+P.
var bondKinds = [...]kind{anyShape &^ parallel, series, parallel, rigid, series | parallel}

// branches are the networks of bondKinds on one orbit, by edges.
type branches [len(bondKinds)][][]term

// addBond adds the bonds of so many edges on the current orbit, and extends several to them.
func (c *centres) addBond(several []polynomial, plain, withMark [][]term, edges int) {
	sum, longer := &several[edges], edges < c.order
	sum.reset()
	c.scratch.reset()
	for size := 1; size <= min(c.half, edges-2); size++ {
		c.multiply(&c.scratch, withMark[size], several[edges-size].terms, one)
		if len(several[edges-size].terms) > 0 && (longer || !c.moments) {
			c.multiply(sum, plain[size], several[edges-size].terms, whole(uint64(size)).times(reciprocal(edges)))
		}
	}
	if c.moments {
		c.addClosed(c.scratch.terms, c.share)
	} else {
		c.addClosed(sum.terms, c.share)
	}
	for size := max(1, edges-c.half); 2*size <= edges && longer; size++ {
		if 2*size < edges {
			c.multiply(sum, plain[size], plain[edges-size], one)
		} else {
			c.multiply(sum, plain[size], plain[size], oneHalf)
		}
	}
	if c.reversible && longer {
		c.batch.symmetrise(sum, []int{0})
	}
}

// subtractLinks takes away S·P + R·(S+P) + R²/2, with the first factors from left and the second from right.
func (c *centres) subtractLinks(left, right *branches, edges int) {
	const s, p, r, sp = 1, 2, 3, 4
	c.scratch.reset()
	for size := max(1, edges-c.half); size <= min(c.half, edges-1); size++ {
		c.multiply(&c.scratch, left[s][size], right[p][edges-size], one)
		c.multiply(&c.scratch, left[r][size], right[sp][edges-size], one)
		c.multiply(&c.scratch, left[r][size], right[r][edges-size], oneHalf)
	}
	c.addClosed(c.scratch.terms, c.share.negative())
}

// multiply adds scale times the networks p and q in parallel to sum. On a reversible
// orbit, half of p is enough for a product that is right once symmetrised.
func (c *centres) multiply(sum *polynomial, p, q []term, scale residue) {
	if len(q) == 0 || len(p)*len(q) > cancelWork && c.ctx.Err() != nil {
		return
	}
	var left []term
	twice := scale.plus(scale)
	for _, t := range p {
		switch first, second := t.degree(firstSlot), t.degree(secondSlot); {
		case !c.reversible || first == second:
			left = append(left, term{t.monomial, t.coefficient.times(scale)})
		case first < second:
			left = append(left, term{t.monomial, t.coefficient.times(twice)})
		}
	}
	c.batch.begin(sum, left, q)
	for i := range left {
		c.batch.next()
		s, maxOdd := left[i].monomial, c.maxOdd
		for j := range q {
			if m := s.times(q[j].monomial); m.odd() <= maxOdd {
				c.batch.add(m, i, j)
			}
		}
	}
	c.batch.flush()
}

// addClosed adds networks as blocks, with their terminals closed.
func (c *centres) addClosed(terms []term, share residue) {
	c.batch.begin(c.total, terms, constant(share))
	for i := range terms {
		c.batch.next()
		if m := terms[i].close(firstSlot).close(secondSlot); m.odd() <= c.maxOdd {
			c.batch.add(m, i, 0)
		}
	}
	c.batch.flush()
}
