package skeleton

import (
	"context"
	"slices"

	"lrh/lrhlib/internal/graphs/enum"
)

// kind is a set of the ways in which a network comes apart.
type kind int

const (
	edge kind = 1 << iota
	series
	parallel
	rigid // a skeleton less one edge, with networks for the others

	anyKind = edge | series | parallel | rigid
)

// networks is the sum over the two-terminal networks with at most half the edges
// of the table: each counts 1/Sym, times its monomial, times its sum over sites.
type networks struct {
	*space
	basis
	half   int
	maxOdd int
	// sums are by kind and number of edges. Their labels are members of the basis.
	sums map[kind][]polynomial
}

// line is the coefficient of one member of the basis in a sum of networks.
type line struct {
	member int
	terms  []term // those of fewer edges first
	edges  int    // of the first term
	// toEven is the least number of further edges in a term whose degrees are all even.
	toEven int
}

// newNetworks sums the networks in ascending order of edges, each from smaller ones.
func newNetworks(ctx context.Context, s *space, b *ball, half, maxOdd int) (*networks, error) {
	n := &networks{space: s, half: half, maxOdd: maxOdd, sums: map[kind][]polynomial{}}
	for _, k := range []kind{edge, series, parallel, rigid} {
		n.sums[k] = make([]polynomial, half+1)
	}
	if _, err := n.expand(s.indicator(func(o int) bool { return s.orbits[o].hops == 1 })); err != nil {
		return nil, err
	}
	*n.sums[edge][1].at(monomial{open: 1 + 1<<firstSlot + 1<<secondSlot}) = one
	embedder := newEmbedder(b)
	for edges := 2; edges <= half; edges++ {
		// Parallel networks reach least far, so they make the cheapest members of the basis.
		if err := n.join(parallel, edges); err != nil {
			return nil, err
		}
		if err := n.addRigid(ctx, embedder, edges); err != nil {
			return nil, err
		}
		if err := n.join(series, edges); err != nil {
			return nil, err
		}
	}
	return n, ctx.Err()
}

// lines returns the networks of some kinds with from least to most edges, the cheapest line first.
func (n *networks) lines(kinds kind, least, most int) []*line {
	var lines []*line
	byMember := make([]*line, len(n.functions))
	for edges := least; edges <= most; edges++ {
		var sum polynomial
		for k := edge; k <= rigid; k <<= 1 {
			if kinds&k != 0 {
				for _, t := range n.sums[k][edges].terms {
					sum.add(t.monomial, &t.coefficient, &one)
				}
			}
		}
		for _, t := range sum.terms {
			if t.coefficient == (residue{}) {
				continue
			}
			l := byMember[t.label()]
			if l == nil {
				l = &line{member: t.label(), edges: edges, toEven: MaxOrder}
				byMember[l.member], lines = l, append(lines, l)
			}
			l.terms = append(l.terms, term{t.labelled(0), t.coefficient})
			if t.odd() == 0 && t.degree(firstSlot)&1 == 0 {
				l.toEven = min(l.toEven, edges-l.edges)
			}
		}
	}
	slices.SortStableFunc(lines, func(a, b *line) int { return a.edges - b.edges })
	return lines
}

// join sums the series or the parallel networks of so many edges. Either is a piece
// of another kind joined to any network. In series that piece is the first. In
// parallel it is the one with a marked edge, which is Euler's rule for an exponential.
func (n *networks) join(k kind, edges int) error {
	const middleSlot = secondSlot + slotBits
	var joined polynomial
	for size := 1; size < edges; size++ {
		combine, share := n.inSeries, one
		if k == parallel {
			combine, share = n.inParallel, whole(uint64(size)).times(reciprocal(edges))
		}
		rests := n.lines(anyKind, edges-size, edges-size)
		for _, piece := range n.lines(anyKind&^k, size, size) {
			for _, rest := range rests {
				joined.reset()
				for _, p := range piece.terms {
					for _, r := range rest.terms {
						m := p.times(r.monomial)
						if k == series {
							m = p.moved(firstSlot, middleSlot).times(r.moved(middleSlot, secondSlot)).close(middleSlot)
						}
						if m.odd() <= n.maxOdd {
							joined.add(m, &p.coefficient, &r.coefficient)
						}
					}
				}
				if len(joined.terms) == 0 {
					continue
				}
				components, err := n.expand(combine(n.functions[piece.member], n.functions[rest.member]))
				if err != nil {
					return err
				}
				for _, c := range components {
					scale := c.coefficient.times(share)
					for _, t := range joined.terms {
						n.sums[k][edges].add(t.labelled(c.member), &t.coefficient, &scale)
					}
				}
			}
		}
	}
	return nil
}

// addRigid sums the rigid networks of so many edges, over each skeleton and each directed edge left out.
func (n *networks) addRigid(ctx context.Context, e *embedder, edges int) error {
	const leastOthers = 4 // lines beside any one: K₄ less an edge has five
	skeletons := enum.Skeletons{Edges: edges + 1, Bipartite: n.bipartite, MaxOdd: 2 * MaxOrder}
	if n.bipartite {
		skeletons.Edges++ // the edge left out may lie within a side
	}
	units, err := skeletons.Units(ctx)
	if err != nil {
		return err
	}
	a := newAssigner(n, n.lines(anyKind, 1, edges-leastOthers), e, edges)
	walker := skeletons.NewWalker()
	for i := range units {
		err := walker.Walk(ctx, &units[i], func(s *enum.Skeleton) error {
			share := reciprocal(int(s.Aut))
			for u := range s.N {
				for around := s.Neighbours[u]; around != 0; around &= around - 1 {
					sum, err := a.sumNetworks(ctx, s, u, lowest(around))
					if err != nil {
						return err
					}
					for _, t := range sum.terms {
						if t.edges() == edges {
							n.sums[rigid][edges].add(t.monomial, &t.coefficient, &share)
						}
					}
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}
