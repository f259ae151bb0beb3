// Package skeleton sums the scalar block table, Σ E(b)/Sym(b) by the degrees of the
// blocks b, without listing them. It serves lattices with unit couplings and one
// class of sites. The tally in package blocktable is its independent check.
//
// # Centres
//
// A block falls apart at its separating pairs of vertices into a unique tree of
// polygons, bonds and skeletons, which are 3-connected simple graphs (Tutte,
// "Connectivity in Graphs", 1966). Seen from one node of the tree, the block is that
// node with a two-terminal network in place of each edge. For a table to order L,
// call a node a centre if none of its networks has more than H = ⌊L/2⌋ edges.
// A block of three edges or more has one: walk from any node towards a network that
// is too large. Its centres form a subtree, whose links are those that have at most
// H edges on either side. A tree has one node more than links, so that
//
//	Σ blocks = Σ centred on a skeleton + on a polygon + on a bond − Σ centred on a link.
//
// Each sum on the right runs freely over small networks, with the symmetries of its
// node as the only correction, and needs no test of isomorphism. This is the bond
// renormalization of Wortis (Domb and Green, vol. 3), with lines to half the order only.
//
// # Lines
//
// A network enters only by its degrees, a monomial (monomial.go), and by its sum over
// the sites of inner vertices, a function of its terminals' sites (space.go). These
// functions span few dimensions: on the cubic lattice some thirty serve all networks of
// eleven edges. So the sum over networks is Σ φ·P_φ over a basis of functions φ
// (basis.go), with polynomials P_φ (networks.go). We call each such product a line.
//
// Polygons, bonds and links are convolutions and products of lines (polygons.go, bonds.go).
// Skeletons come from package enum. Each way to put lines on one costs one embedding
// sum (embedder.go), which stands for many blocks, and the products of their
// polynomials are summed together (assign.go).
//
// # Roots
//
// For μ₂ the two roots are joined by one more edge, the mark, whose function is their
// squared distance. The block without it must still be one, so the mark is never
// alone in a series or a polygon. Otherwise it is an edge like any other.
//
// # Exactness
//
// Coefficients are residues modulo four primes (residue.go). A unit of work sums
// whole blocks, so its entries have known denominators and bounds, by which they
// are recovered or refused (scale.go).
package skeleton

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/lattice"
)

// MaxOrder keeps the degrees of a block in 64 bits.
const MaxOrder = 28

// ErrUnsuited says that a table needs another method.
var ErrUnsuited = errors.New("the table cannot be summed by skeletons")

// Table is the plan for one table, and the sum of the work that was kept.
type Table struct {
	order     int // with the mark
	ball      *ball
	networks  *networks
	lines     []*line
	skeletons enum.Skeletons
	units     []enum.Unit

	kept   total
	scales map[monomial]*scale
	// Logarithms to base 2 of the neighbours of a site, and of the greatest squared distance.
	hopBits, normBits float64
}

// total is a sum over blocks.
type total struct {
	polynomial
	singleEdge bool // which has no monomial
}

// The first units are these. Each other is a unit of skeletons.
const (
	polygonUnit = iota
	bondUnit
	skeletonUnits
)

// New plans the table of the blocks with at most order edges and maxOdd vertices of odd
// degree. With moments they have two roots, and maxOdd is as in a request for that table.
func New(ctx context.Context, l *lattice.Lattice, order, maxOdd int, moments bool) (*Table, error) {
	if !l.Unit() || l.Symbolic() || len(l.Hops()) == 0 || slices.Max(l.Classes()) > 0 || order > MaxOrder || moments && (maxOdd < 2 || !l.Centred()) {
		return nil, ErrUnsuited
	}
	// Three disjoint paths join any two vertices of a skeleton.
	t, radius := &Table{order: order, scales: map[monomial]*scale{}}, max(1, order/3)
	if moments {
		t.order, maxOdd, radius = order+1, maxOdd-2, max(1, order/2)
	}
	half := max(1, t.order/2)
	around, err := surround(l, half)
	if err != nil || around.within[1]-1 != l.Coordination() || around.within[radius] > maxBallSites {
		return nil, ErrUnsuited
	}
	t.hopBits = math.Log2(float64(l.Coordination()))
	for x := 0; moments && x < around.within[half]; x++ {
		t.normBits = max(t.normBits, math.Log2(float64(around.norm(x))))
	}
	// A sum over all but one of V vertices is at most z^(V−1), with z neighbours a site.
	if t.normBits > maxNormBits || float64(half)*t.hopBits+t.normBits >= 53 || float64(t.order-3)*t.hopBits+t.normBits > maxEmbeddingBits {
		return nil, ErrUnsuited
	}
	s := newSpace(around, l.Bipartite(), moments, half)
	t.ball, t.skeletons = newBall(s, radius), s.skeletons(t.order, 0, maxOdd)
	if t.networks, err = newNetworks(ctx, t.ball, half, maxOdd); err != nil {
		return nil, err
	}
	t.lines = t.networks.skeletonLines()
	t.units, err = t.skeletons.Units(ctx)
	return t, err
}

// Units returns the number of independent units of work.
func (t *Table) Units() int { return skeletonUnits + len(t.units) }

// Fingerprint identifies the units. It differs from that of any list of blocks.
func (t *Table) Fingerprint() string { return "s" + enum.Fingerprint(t.units) }

func (t *Table) coordination() int { return t.ball.within[1] - 1 }

// Worker sums units. It serves one goroutine.
type Worker struct {
	table    *Table
	walker   *enum.SkeletonWalker
	assigner *assigner
	total
}

// NewWorker returns a worker that has summed nothing.
func (t *Table) NewWorker() *Worker {
	return &Worker{table: t, walker: t.skeletons.NewWalker(), assigner: newAssigner(t.networks, t.lines, newEmbedder(t.ball), t.order)}
}

// Add sums one unit. After an error the worker is of no further use.
func (w *Worker) Add(ctx context.Context, index int) error {
	t := w.table
	switch index {
	case polygonUnit:
		w.addSmallest()
		return w.centres(ctx).addPolygons()
	case bondUnit:
		return w.centres(ctx).addBonds()
	}
	return w.walker.Walk(ctx, &t.units[index-skeletonUnits], func(s *enum.Skeleton) error {
		return w.assigner.addBlocks(ctx, &w.polynomial, s)
	})
}

// addSmallest adds the blocks without a centre: the single edge, and two edges in parallel.
func (w *Worker) addSmallest() {
	t := w.table
	w.singleEdge = !t.ball.moments && t.networks.maxOdd >= 2
	for x := 1; x <= t.coordination() && t.order >= 2; x++ {
		m, weight := monomial{open: 2}, oneHalf
		if t.ball.moments {
			m.roots, weight = 2<<countBits|2, whole(t.ball.norm(x))
		}
		w.add(m, &weight, &oneHalf)
	}
}

func (w *Worker) centres(ctx context.Context) *centres {
	return &centres{networks: w.table.networks, ctx: ctx, order: w.table.order, total: &w.polynomial}
}

// Keep moves what the worker has summed to its table. Calls of Keep and Take must not overlap.
func (w *Worker) Keep() {
	kept := &w.table.kept
	w.assigner.batch.addScaled(&kept.polynomial, w.terms, unit)
	kept.singleEdge, w.singleEdge = kept.singleEdge || w.singleEdge, false
	w.reset()
}

// Take passes on what was kept since the last call, each entry times 2·l!, with the degrees
// of its roots apart. Both orders of the roots count. After an error it has passed nothing.
func (t *Table) Take(add func(degrees []int, roots [2]int, value *big.Int)) error {
	terms := slices.DeleteFunc(slices.Clone(t.kept.terms), func(t term) bool { return t.coefficient == residue{} })
	for _, entry := range terms {
		if t.scales[entry.monomial] == nil {
			t.scales[entry.monomial] = newScale(entry.monomial, t.hopBits, t.normBits)
		}
		if t.scales[entry.monomial].bits > residueBits {
			return errors.New("internal error: an entry of the table may be too large for its residues")
		}
	}
	if t.kept.singleEdge {
		add([]int{1, 1}, [2]int{}, big.NewInt(int64(t.coordination())))
	}
	for _, entry := range terms {
		s := t.scales[entry.monomial]
		value := entry.coefficient.times(s.denominator).integer()
		if t.ball.moments {
			value.Lsh(value, 1)
		}
		add(s.degrees, s.roots, value.Mul(value, &s.rest))
	}
	t.kept.reset()
	t.kept.singleEdge = false
	return nil
}
