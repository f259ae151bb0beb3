package embed

import (
	"context"
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/lattice"
)

// residueCounter sums in machine words, modulo as many moduli as a bound on the
// result calls for, and joins the residues by the Chinese remainder theorem.
// Nothing can overflow, and nearest neighbours nearly always need 2⁶⁴ alone.
type residueCounter struct {
	lattice   *lattice.Lattice
	space     *sectors
	weighting Weighting
	groups    []*stabiliser // by class: of its first site
	keepZeros bool          // a sum of inexact couplings has an error even if it vanishes
	// Logarithms to base 2 of the largest Σ|weight| at a site, the largest on a pair, and the
	// largest factor for the roots or the sites of a cell.
	logSum, logMax, logFactor float64

	summers  []*summer
	products []*big.Int // of the moduli up to each summer's
	inverses []*big.Int // of the earlier moduli's product, modulo each summer's

	// The block that is being counted.
	graph   *enum.Graph
	roots   Roots
	moduli  int
	adj     [maxVertices]uint32
	classes [maxVertices]uint8
	terms   []Term

	// The sums of one assignment of classes.
	tags     []uint64
	index    map[uint64]int // where a tag's residues start
	residues []uint64

	total, digit big.Int
}

func newResidueCounter(l *lattice.Lattice, space *sectors, w Weighting) *residueCounter {
	tolerance, _ := l.Tolerance()
	c := &residueCounter{lattice: l, space: space, weighting: w, keepZeros: tolerance > 0, index: map[uint64]int{}}
	for _, sites := range space.members {
		c.groups = append(c.groups, newStabiliser(space.Space, space.Stabiliser(sites[0])))
	}
	var atSite, onPair, size big.Int
	hops := l.Hops()
	for i, h := range hops {
		if i > 0 && h.From != hops[i-1].From {
			atSite.SetInt64(0)
		}
		if i > 0 && h.Pair != hops[i-1].Pair {
			onPair.SetInt64(0)
		}
		c.logSum = max(c.logSum, log2(atSite.Add(&atSite, size.Abs(h.Weight))))
		c.logMax = max(c.logMax, log2(onPair.Add(&onPair, &size)))
	}
	if w == Moments {
		for _, p := range space.Least {
			c.logFactor = max(c.logFactor, math.Log2(float64(space.Norm(p))))
		}
	}
	if len(c.groups) > 1 {
		c.logFactor += math.Log2(float64(l.Sites()))
	}
	c.addSummer(0)
	c.products, c.inverses = []*big.Int{modulus(0).big()}, []*big.Int{nil}
	return c
}

func log2(n *big.Int) float64 {
	shift := max(0, n.BitLen()-60)
	leading := new(big.Int).Rsh(n, uint(shift))
	return math.Log2(float64(max(1, leading.Uint64()))) + float64(shift)
}

func (c *residueCounter) addSummer(m modulus) {
	c.summers = append(c.summers, &summer{groups: c.groups, algebra: algebra{lattice: c.lattice, space: c.space, weighting: c.weighting, mod: m}})
}

// moduliFor returns how many moduli multiply to more than twice any |E(g)|:
// a spanning tree is summed freely, and each other edge is at most the
// largest weight.
func (c *residueCounter) moduliFor(g *enum.Graph) int {
	others := 1 - g.N
	for _, p := range g.Pairs {
		others += p.Mult
	}
	bound := 1.01 + float64(g.N-1)*c.logSum + float64(others)*c.logMax + c.logFactor
	for i := 0; ; i++ {
		if i == len(c.summers) {
			m := c.summers[i-1].mod.next()
			c.addSummer(m)
			c.inverses = append(c.inverses, new(big.Int).ModInverse(c.products[i-1], m.big()))
			c.products = append(c.products, new(big.Int).Mul(c.products[i-1], m.big()))
		}
		if float64(c.products[i].BitLen()-1) >= bound {
			return i + 1
		}
	}
}

func (c *residueCounter) Count(ctx context.Context, g *enum.Graph, roots Roots) ([]Term, error) {
	c.graph, c.roots, c.moduli, c.terms = g, roots, c.moduliFor(g), c.terms[:0]
	if len(c.groups) == 1 {
		c.countAssignment(ctx)
		return c.terms, ctx.Err()
	}
	c.adj, c.classes = [maxVertices]uint32{}, [maxVertices]uint8{}
	for _, p := range g.Pairs {
		c.adj[p.U] |= bit(p.V)
		c.adj[p.V] |= bit(p.U)
	}
	for class := range c.groups {
		c.classes[0] = uint8(class)
		c.assign(ctx, bit(0), c.adj[0])
	}
	return c.terms, ctx.Err()
}

// assign gives classes to the remaining vertices, in each way that puts every edge
// between classes that some hop joins. The front holds the neighbours of those that are done.
func (c *residueCounter) assign(ctx context.Context, done, front uint32) {
	if front == 0 {
		if ctx.Err() == nil {
			c.countAssignment(ctx)
		}
		return
	}
	v := lowest(front)
	around := c.adj[v] & done
classes:
	for _, class := range c.space.joined[c.classes[lowest(around)]] {
		for rest := around & (around - 1); rest != 0; rest &= rest - 1 {
			if !slices.Contains(c.space.joined[class], c.classes[lowest(rest)]) {
				continue classes
			}
		}
		c.classes[v] = class
		c.assign(ctx, done|bit(v), (front|c.adj[v])&^(done|bit(v)))
	}
}

// countAssignment appends the terms with the current classes.
func (c *residueCounter) countAssignment(ctx context.Context) {
	if c.moduli == 1 && !c.keepZeros {
		for _, m := range c.summers[0].sum(ctx, c.graph, &c.classes, c.roots) {
			if m.value != 0 {
				c.appendTerm(m.tag, c.total.SetInt64(int64(m.value)))
			}
		}
		return
	}
	clear(c.index)
	c.tags, c.residues = c.tags[:0], c.residues[:0]
	if c.keepZeros && c.weighting == Places {
		c.listPlaces()
	}
	for i, s := range c.summers[:c.moduli] {
		for _, m := range s.sum(ctx, c.graph, &c.classes, c.roots) {
			c.residuesOf(m.tag)[i] = m.value
		}
	}
	for _, tag := range c.tags {
		if value := c.join(c.residuesOf(tag)); value.Sign() != 0 || c.keepZeros {
			c.appendTerm(tag, value)
		}
	}
}

func (c *residueCounter) residuesOf(tag uint64) []uint64 {
	start, ok := c.index[tag]
	if !ok {
		start, c.tags = len(c.residues), append(c.tags, tag)
		c.index[tag], c.residues = start, append(c.residues, make([]uint64, c.moduli)...)
	}
	return c.residues[start : start+c.moduli]
}

// listPlaces gives a term to each orbit that the roots can span, as a sum of
// rounded couplings that vanishes still has an error.
func (c *residueCounter) listPlaces() {
	in, distance := c.space.between(c.classes[c.roots.U], c.classes[c.roots.V]), 0
	for reached := bit(c.roots.U); reached&bit(c.roots.V) == 0; distance++ {
		before := reached
		for _, p := range c.graph.Pairs {
			if ends := bit(p.U) | bit(p.V); before&ends != 0 {
				reached |= ends
			}
		}
	}
	if _, uncertain := c.lattice.Tolerance(); uncertain > len(c.lattice.Hops()) {
		distance = len(in.within) // a coupling that was rounded to zero may reach further
	}
	for _, pair := range in.pairs[:in.within[min(distance, len(in.within)-1)]] {
		if orbit := c.space.Orbit[pair]; c.space.Least[orbit] == pair {
			c.residuesOf(uint64(orbit) << placeShift)
		}
	}
}

// join returns the integer of least size with the given residues, digit by digit in their mixed radix.
func (c *residueCounter) join(residues []uint64) *big.Int {
	total, last := c.total.SetUint64(residues[0]), len(residues)-1
	for i := 1; i <= last; i++ {
		c.digit.SetUint64(residues[i])
		c.digit.Mul(c.digit.Sub(&c.digit, total), c.inverses[i]).Mod(&c.digit, c.summers[i].mod.big())
		total.Add(total, c.digit.Mul(&c.digit, c.products[i-1]))
	}
	if c.digit.Lsh(total, 1).Cmp(c.products[last]) > 0 {
		total.Sub(total, c.products[last])
	}
	return total
}

// appendTerm takes a sum per cell, or per site if there is one class.
func (c *residueCounter) appendTerm(tag uint64, value *big.Int) {
	c.terms = slices.Grow(c.terms, 1)[:len(c.terms)+1] // which keeps the storage of an old Value
	t := &c.terms[len(c.terms)-1]
	t.Classes = c.classes
	t.setTag(tag)
	if t.Value.Set(value); c.weighting == Places {
		pairs := c.space.Size[t.Place]
		if len(c.space.members) == 1 {
			pairs /= len(c.space.class)
		}
		if t.Value.IsInt64() {
			t.Value.SetInt64(t.Value.Int64() / int64(pairs))
		} else {
			t.Value.Quo(&t.Value, c.digit.SetInt64(int64(pairs)))
		}
	}
}
