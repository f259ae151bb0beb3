package skeleton

import (
	"cmp"
	"context"
	"slices"

	"lrh/lrhlib/internal/graphs/enum"
)

// kind is a set of the ways in which a network comes apart, and of whether it holds the mark.
type kind int

const (
	edge kind = 1 << iota
	mark      // the edge that joins the roots, alone
	series
	parallel
	rigid // a skeleton less one edge, with networks for the others

	unmarked
	marked

	anyShape = edge | mark | series | parallel | rigid
	anyKind  = anyShape | unmarked | marked
)

// networks is the sum over the two-terminal networks with at most half the edges
// of the table: each counts 1/Sym, times its monomial, times its sum over sites.
type networks struct {
	*space
	basis
	half   int
	maxOdd int
	// sums are by shape and number of edges. Their labels are members of the basis.
	sums map[kind][]polynomial
}

// line is the coefficient of one member of the basis in a sum of networks.
type line struct {
	member int
	marked bool
	ranks  [2]int // of the line and of its reverse; see skeletonLines
	terms  []term // those of fewer edges first
	edges  int    // of the first term

	patterns []pattern // the cheapest first
	free     bool      // a term of the fewest edges has only even degrees
}

// newNetworks sums the networks in ascending order of edges, each from smaller ones.
func newNetworks(ctx context.Context, b *ball, half, maxOdd int) (*networks, error) {
	n := &networks{space: b.space, half: half, maxOdd: maxOdd, sums: map[kind][]polynomial{}}
	for shape := edge; shape <= rigid; shape <<= 1 {
		n.sums[shape] = make([]polynomial, half+1)
	}
	if _, err := n.expand(n.indicator(func(o int) bool { return n.orbits[o].hops == 1 })); err != nil {
		return nil, err
	}
	*n.sums[edge][1].at(monomial{open: oneEdge}) = one
	if n.moments {
		// The squared distance reaches everywhere, so no other function may be expanded in it.
		for _, f := range n.squaredDistances() {
			*n.sums[mark][1].at(monomial{open: oneEdge, roots: oneEdge - 1, label: len(n.functions)}) = one
			n.functions = append(n.functions, f)
		}
	}
	embedder := newEmbedder(b)
	for edges := 2; edges <= half; edges++ {
		// Series networks reach furthest, so they make the dearest members of the basis.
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
func (n *networks) lines(kinds kind, least, most int) (lines []*line) {
	var (
		sum   polynomial
		batch batch
	)
	byMember := map[kind][]*line{marked: make([]*line, len(n.functions)), unmarked: make([]*line, len(n.functions))}
	for edges := least; edges <= most; edges++ {
		sum.reset()
		for shape := edge; shape <= rigid; shape <<= 1 {
			if kinds&shape != 0 {
				batch.addScaled(&sum, n.sums[shape][edges].terms, unit)
			}
		}
		for _, t := range sum.terms {
			k := unmarked
			if t.roots != 0 {
				k = marked
			}
			if kinds&k == 0 || t.coefficient == (residue{}) {
				continue
			}
			l := byMember[k][t.label]
			if l == nil {
				l = &line{member: t.label, marked: k == marked, edges: edges}
				byMember[k][t.label], lines = l, append(lines, l)
			}
			l.terms = append(l.terms, term{t.labelled(0), t.coefficient})
			l.note(t.monomial)
		}
	}
	return lines
}

// skeletonLines returns all networks as lines whose reverses are lines too, so that a skeleton's
// symmetries map assignments to assignments. The sums do not change if their networks
// are turned round, so each is replaced by its mean with that, which may need more functions.
func (n *networks) skeletonLines() []*line {
	var reverse []int
	for member := 0; member < len(n.functions); member++ {
		f := n.reversed(n.functions[member])
		if !slices.ContainsFunc(n.functions, f.equal) {
			n.functions = append(n.functions, f)
		}
		if reverse = append(reverse, member); !f.equal(n.functions[member]) {
			reverse[member] = slices.IndexFunc(n.functions, f.equal)
		}
	}
	var batch batch
	for shape := edge; shape <= rigid; shape <<= 1 {
		for edges := range n.sums[shape] {
			batch.symmetrise(&n.sums[shape][edges], reverse)
		}
	}
	lines := n.lines(anyKind, 1, n.half)
	for i, l := range lines {
		l.ranks = [2]int{i, slices.IndexFunc(lines, func(r *line) bool { return r.member == reverse[l.member] && r.marked == l.marked })}
	}
	return lines
}

// symmetrise replaces networks by the mean of them and their reverses, whose labels are given.
func (b *batch) symmetrise(p *polynomial, reverse []int) {
	terms := slices.Clone(p.terms)
	p.reset()
	b.begin(p, terms, constant(oneHalf))
	for i := range terms {
		b.next()
		b.add(terms[i].monomial, i, 0)
		b.add(terms[i].moved(secondSlot, firstSlot).labelled(reverse[terms[i].label]), i, 0)
	}
	b.flush()
}

// join sums the series or the parallel networks of so many edges. Either is a piece
// of another shape joined to any network. In series that piece is the first. In
// parallel it is the one with a chosen edge, which is Euler's rule for an exponential.
func (n *networks) join(shape kind, edges int) error {
	var (
		joined polynomial
		batch  batch
	)
	for size := 1; size < edges; size++ {
		kinds, combine, share := anyKind&^mark, n.inSeries, one
		if shape == parallel {
			kinds, combine, share = anyKind, n.inParallel, whole(uint64(size)).times(reciprocal(edges))
		}
		rests := n.lines(kinds, edges-size, edges-size)
		for _, piece := range n.lines(kinds&^shape, size, size) {
			for _, rest := range rests {
				if piece.marked && rest.marked {
					continue
				}
				if n.multiply(&batch, &joined, shape, piece.terms, rest.terms); len(joined.terms) == 0 {
					continue
				}
				components, err := n.expand(combine(n.functions[piece.member], n.functions[rest.member]))
				if err != nil {
					return err
				}
				for _, c := range components {
					batch.begin(&n.sums[shape][edges], joined.terms, constant(c.coefficient.times(share)))
					for i := range joined.terms {
						batch.next()
						batch.add(joined.terms[i].labelled(c.member), i, 0)
					}
					batch.flush()
				}
			}
		}
	}
	return nil
}

// multiply sets joined to the terms of two lines in series or in parallel.
func (n *networks) multiply(batch *batch, joined *polynomial, shape kind, first, second []term) {
	joined.reset()
	batch.begin(joined, first, second)
	for i := range first {
		batch.next()
		for j := range second {
			m := first[i].times(second[j].monomial)
			if shape == series {
				m = first[i].moved(firstSlot, thirdSlot).times(second[j].moved(thirdSlot, secondSlot)).close(thirdSlot)
			}
			if m.odd() <= n.maxOdd {
				batch.add(m, i, j)
			}
		}
	}
	batch.flush()
}

// skeletons lists those with so many edges, of which some may lie within a side and yet count once.
func (s *space) skeletons(edges, exempt, maxOdd int) enum.Skeletons {
	if s.moments {
		exempt++
	}
	if s.bipartite {
		edges += exempt
	}
	return enum.Skeletons{Edges: edges, Bipartite: s.bipartite, MaxOdd: maxOdd}
}

// addRigid sums the rigid networks of so many edges, over each skeleton and each directed edge left out.
func (n *networks) addRigid(ctx context.Context, e *embedder, edges int) error {
	const leastOthers = 4 // lines beside any one: K₄ less an edge has five
	skeletons := n.skeletons(edges+1, 1, maxVertices)
	units, err := skeletons.Units(ctx)
	a, walker := newAssigner(n, n.lines(anyKind, 1, edges-leastOthers), e, edges), skeletons.NewWalker()
	visit := func(s *enum.Skeleton) error {
		for u := range s.N {
			for around := s.Neighbours[u]; around != 0; around &= around - 1 {
				copies := arcCopies(s, u, lowest(around))
				if copies == 0 {
					continue
				}
				share := reciprocal(int(s.Aut) / copies)
				terms, err := a.sumNetworks(ctx, s, u, lowest(around))
				if err != nil {
					return err
				}
				for i := range terms {
					if terms[i].edges() == edges {
						n.sums[rigid][edges].add(terms[i].monomial, &terms[i].coefficient, &share)
					}
				}
			}
		}
		return nil
	}
	for i := 0; i < len(units) && err == nil; i++ {
		err = walker.Walk(ctx, &units[i], visit)
	}
	return err
}

// arcCopies returns the size of a directed edge's orbit under the symmetries if it is the least in it, and else 0.
func arcCopies(s *enum.Skeleton, u, v int) int {
	fixing := 0
	for i := range s.Symmetries {
		if shift := cmp.Or(int(s.Symmetries[i][u])-u, int(s.Symmetries[i][v])-v); shift < 0 {
			return 0
		} else if shift == 0 {
			fixing++
		}
	}
	return len(s.Symmetries) / fixing
}
