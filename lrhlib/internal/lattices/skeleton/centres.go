package skeleton

import "context"

// closeBlock adds a network as a block, with its terminals closed.
func (n *networks) closeBlock(total *polynomial, t *term, share *residue) {
	if m := t.close(firstSlot).close(secondSlot); m.odd() <= n.maxOdd {
		total.add(m, &t.coefficient, share)
	}
}

// at returns the value on one orbit of a sum of lines, by number of edges.
func (n *networks) at(o int, lines []*line) []polynomial {
	values := make([]polynomial, n.half+1)
	for _, l := range lines {
		if value := whole(n.functions[l.member][o]); value != (residue{}) {
			for _, t := range l.terms {
				values[t.edges()].add(t.monomial, &t.coefficient, &value)
			}
		}
	}
	return values
}

// multiply adds scale times the networks p and q in parallel to sum.
func (n *networks) multiply(sum, p, q *polynomial, scale residue) {
	for _, s := range p.terms {
		scaled := s.coefficient.times(scale)
		for i := range q.terms {
			if m := s.times(q.terms[i].monomial); m.odd() <= n.maxOdd {
				sum.add(m, &scaled, &q.terms[i].coefficient)
			}
		}
	}
}

// addBonds adds the blocks centred on a bond, and takes away those centred on a link.
//
// With J, S, P and R the networks of each kind, a bond joins three or more of
// N = J+S+R. A link joins two of S+P+R, but not two of S or two of P. Both can be
// turned round, so that the sum over displacements is of
//
//	½·[exp N − 1 − N − N²/2] − ¼·[(S+P+R)² − S² − P²].
func (n *networks) addBonds(ctx context.Context, total *polynomial, order int) error {
	branches, inSeries := n.lines(anyKind&^parallel, 1, n.half), n.lines(series, 1, n.half)
	inParallel, rigids := n.lines(parallel, 1, n.half), n.lines(rigid, 1, n.half)
	neither := n.lines(series|parallel, 1, n.half)
	half := reciprocal(2)
	var pairs polynomial
	for o := range n.orbits {
		branch, s, p, r, sp := n.at(o, branches), n.at(o, inSeries), n.at(o, inParallel), n.at(o, rigids), n.at(o, neither)
		share := whole(uint64(n.orbits[o].size)).times(half)
		several := make([]polynomial, order+1) // exp N − 1 − N
		for edges := 2; edges <= order; edges++ {
			pairs.reset()
			perEdge := reciprocal(edges)
			for size := 1; size <= min(n.half, edges-1); size++ {
				if len(several[edges-size].terms) > 0 && ctx.Err() != nil {
					return ctx.Err()
				}
				n.multiply(&several[edges], &branch[size], &several[edges-size], whole(uint64(size)).times(perEdge))
			}
			for _, t := range several[edges].terms {
				n.closeBlock(total, &t, &share)
			}
			for size := max(1, edges-n.half); size <= min(n.half, edges-1); size++ {
				rest := edges - size
				n.multiply(&pairs, &s[size], &p[rest], one)
				n.multiply(&pairs, &r[size], &sp[rest], one)
				if weight := one; size <= rest {
					if size == rest {
						weight = half
					}
					n.multiply(&pairs, &r[size], &r[rest], weight)
					n.multiply(&several[edges], &branch[size], &branch[rest], weight)
				}
			}
			negative := share.negative()
			for _, t := range pairs.terms {
				n.closeBlock(total, &t, &negative)
			}
		}
	}
	return nil
}

// addPolygons adds the blocks centred on a polygon: k ≥ 3 networks that are not in series,
// in a ring with 2k symmetries. Marking an edge breaks the rotations, so the ring is a chain
// that starts with the marked piece and ends at the site where it began, over twice its edges.
func (n *networks) addPolygons(ctx context.Context, total *polynomial, order int) error {
	// A chain grows at its first terminal. Its label is the orbit of its terminals, and it counts its pieces up to 3.
	const piecesSlot = secondSlot + slotBits
	pieces := n.pieces()
	chains := make([]polynomial, order+1)
	var met, extended polynomial
	for last := uint64(1); last <= uint64(n.half); last++ {
		for _, p := range pieces {
			for _, t := range p.terms {
				if t.degree(secondSlot) != last {
					continue
				}
				for o, value := range n.functions[p.member] {
					if marked := whole(value).times(whole(uint64(t.edges()))); value != 0 {
						chains[t.edges()].add(t.times(monomial{open: 1 << piecesSlot}).labelled(o), &t.coefficient, &marked)
					}
				}
			}
		}
		for edges := 1; edges <= order; edges++ {
			share := reciprocal(2 * edges)
			for _, t := range chains[edges].terms {
				if m := t.moved(firstSlot, firstSlot).close(firstSlot); t.label() == 0 && t.degree(piecesSlot) == 3 && m.odd() <= n.maxOdd {
					total.add(m, &t.coefficient, &share)
				}
			}
			for degree := 1; degree <= min(n.half, order-edges); degree++ {
				if err := ctx.Err(); err != nil {
					return err
				}
				met.reset()
				for _, t := range chains[edges].terms {
					m := t.times(monomial{open: uint64(degree) << firstSlot}).close(firstSlot)
					if m.degree(piecesSlot) < 3 {
						m.open += 1 << piecesSlot
					}
					if m.odd() <= n.maxOdd {
						met.add(m, &t.coefficient, &one)
					}
				}
				for _, p := range pieces {
					n.extend(chains, &met, &extended, p, p.ending[degree])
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
	ending [][]term      // the terms by the degree of the second terminal, with that slot empty
	images [][]component // of each orbit under convolution: orbits, nearest first, with their multiples
}

func (n *networks) pieces() (pieces []piece) {
	for _, l := range n.lines(anyKind&^series, 1, n.half) {
		p := piece{l, make([][]term, n.half+1), make([][]component, len(n.orbits))}
		for _, t := range l.terms {
			d := t.degree(secondSlot)
			t.open -= d << secondSlot
			p.ending[d] = append(p.ending[d], t)
		}
		for o := range n.orbits {
			for _, via := range n.orbits[o].splits {
				if value := via.count * n.functions[l.member][via.first]; value != 0 {
					images := p.images[via.second]
					if len(images) == 0 || images[len(images)-1].member != o {
						images = append(images, component{member: o})
					}
					sum := &images[len(images)-1].coefficient
					*sum, p.images[via.second] = sum.plus(whole(value)), images
				}
			}
		}
		pieces = append(pieces, p)
	}
	return pieces
}

// extend puts terms of a piece before the chains in met, and keeps what can still return to its start.
func (n *networks) extend(chains []polynomial, met, extended *polynomial, p piece, terms []term) {
	if len(terms) == 0 {
		return
	}
	order := len(chains) - 1
	extended.reset()
	for i := range met.terms {
		t := &met.terms[i]
		for j := range p.images[t.label()] {
			image := &p.images[t.label()][j]
			if t.edges()+terms[0].edges()+n.orbits[image.member].hops > order {
				break
			}
			extended.add(t.labelled(image.member), &t.coefficient, &image.coefficient)
		}
	}
	for i := range extended.terms {
		t := &extended.terms[i]
		room := order - t.edges() - n.orbits[t.label()].hops
		for j := 0; j < len(terms) && terms[j].edges() <= room; j++ {
			if m := t.times(terms[j].monomial); m.odd() <= n.maxOdd {
				chains[m.edges()].add(m, &t.coefficient, &terms[j].coefficient)
			}
		}
	}
}
