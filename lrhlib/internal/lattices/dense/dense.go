// Package dense computes embedding numbers by fast Fourier transforms, for
// couplings in floating point that join most pairs of sites of a periodic box.
//
// On V sites a piece in parallel is a product and one in series a convolution,
// which takes V·log V. What then remains has vertices of degree three or more.
// Pin the fewest of them without which the rest is a forest: the first at the origin, the
// second on one site of each orbit of the point group, any others on every site.
// The pinned vertices are then fields on the forest, which is summed from its leaves
// by one convolution an edge. So p pins cost Vᵖ·log V, over the group's order if p > 1.
// Blocks need two pins from order 6 on, and three from order 10, or 9 if they have roots
// (K₅ without the edge between those). Blocks with the same skeleton share much of that work (plan.go).
//
// Each function carries bounds on its error, which start from that of the couplings
// and take in all rounding (function.go, box.go, fourier.go). Sums run in a fixed order, so
// results do not depend on the number of cores.
package dense

import (
	"context"
	"math"
	"math/big"
	"sync"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/embed"
	"lrh/lrhlib/internal/lattices/lattice"
)

// OrderLimit is the highest order whose table a cluster could build on so many sites. Order l has
// about 3ˡ blocks, and needs a further pin at every third order or so.
func OrderLimit(sites int) int {
	const maxLogSteps = 60
	order := 16
	for order > 5 && float64(order)*math.Log2(3)+float64(max(2, (order-1)/3))*math.Log2(float64(sites)) > maxLogSteps {
		order--
	}
	return order
}

// setting is what all counters of a lattice share.
type setting struct {
	places  bool
	scale   int // log₂ of the unit of the couplings in edge, which keeps products within range
	bits    int // log₂ of the lattice's denominator
	edge    *propagator
	orbits  [][]lattice.Pair // the sites that a vertex can reach
	orbitOf []int            // by site; −1 for the others
	boxes   sync.Pool
	summed  sync.Map // by the name of a plan, a function that returns its sums
}

// Counters is [embed.Counters] for a lattice with dense couplings.
func Counters(l *lattice.Lattice, maxEdges int, w embed.Weighting) (func() embed.Counter, error) {
	orbits, err := l.Orbits(max(1, maxEdges/2))
	if err != nil {
		return nil, err
	}
	sides := l.Periods()
	b, couplings := newBox(sides), l.Dense()
	s := &setting{places: w == embed.Places, bits: l.Denominator().BitLen() - 1, orbitOf: make([]int, b.volume)}
	s.boxes.New = func() any { return newBox(sides) }
	for site := range s.orbitOf {
		s.orbitOf[site] = -1
	}
	// The group is that of the rounded couplings. The couplings are given its symmetry, and
	// cut off where those are zero; what that changes is added to their error.
	edge := b.blank()
	for orbit := range orbits.Pairs {
		members := orbits.Members(orbit)
		var mean total
		for _, p := range members {
			s.orbitOf[b.site(p.By)] = orbit
			mean.add(ball{value: couplings.J[b.site(p.By)] / float64(len(members))})
		}
		for _, p := range members {
			if orbits.Hops[orbit] <= 1 {
				edge.values[b.site(p.By)] = mean.ball().value
			}
		}
		s.orbits = append(s.orbits, members)
	}
	edge.measure()
	_, s.scale = math.Frexp(edge.peak + couplings.Error)
	var change float64
	for site, j := range couplings.J {
		change = math.Hypot(change, edge.values[site]-j)
		edge.values[site] = math.Ldexp(edge.values[site], -s.scale)
	}
	edge.measure()
	edge.setError(math.Ldexp(couplings.Error+change, -s.scale))
	s.edge = b.propagator(edge)
	return func() embed.Counter {
		return &Counter{setting: s, algebra: algebra{box: newBox(sides), edge: s.edge}}
	}, nil
}

// Counter is an [embed.Counter] that also bounds its errors. It serves one goroutine, and starts more.
type Counter struct {
	*setting
	algebra algebra
	network network
	radii   []big.Int
}

// Count returns a term for each place, or the one of E(g).
func (c *Counter) Count(ctx context.Context, g *enum.Graph, roots embed.Roots) ([]embed.Term, error) {
	var kept uint32
	if c.places {
		kept = 1<<roots.U | 1<<roots.V // all functions are even, so either can be the origin
	}
	c.network.load(&c.algebra, g, kept)
	if err := c.foldHanging(ctx, kept); err != nil {
		return nil, err
	}
	results, err := c.evaluate(ctx, c.network.plan(kept))
	if err != nil {
		return nil, err
	}
	edges := 0
	for _, p := range g.Pairs {
		edges += p.Mult
	}
	terms := make([]embed.Term, len(results))
	c.radii = make([]big.Int, len(results))
	for place := range terms {
		e := results[place]
		terms[place].Place = place
		setScaled(&terms[place].Value, e.value, edges*(c.scale+c.bits))
		// The margin is for the rounding of the norms, and the 2 for the two truncations.
		setScaled(&c.radii[place], e.err*(1+1e-6), edges*(c.scale+c.bits))
		c.radii[place].Add(&c.radii[place], big.NewInt(2))
	}
	return terms, nil
}

// evaluate returns the value of a plan on each orbit of its target, or without a target its one value.
func (c *Counter) evaluate(ctx context.Context, p *plan) ([]ball, error) {
	shared, _ := c.summed.LoadOrStore(p.name, sync.OnceValues(func() ([]ball, error) { return c.sum(ctx, p) }))
	sums, err := shared.(func() ([]ball, error))()
	values := make([]ball, len(sums))
	var all total
	for orbit, sum := range sums {
		if p.across != nil {
			sum = sum.times(p.across.at(c.algebra.site(c.orbits[orbit][0].By)))
		}
		all.add(sum)
		share := 1 / float64(len(c.orbits[orbit]))
		values[orbit] = sum.times(ball{share, unit * share})
	}
	if p.target < 0 {
		values = []ball{all.ball()}
	}
	return values, err
}

// foldHanging makes a link of each part that meets the roots' side at two vertices. As the origin
// must be a root, such a part could cost a further pin.
func (c *Counter) foldHanging(ctx context.Context, roots uint32) error {
	for n := &c.network; roots != 0; {
		set, u, v := n.hanging(roots)
		if set == 0 {
			break
		}
		part := *n
		part.remove(n.vertices &^ (set | 1<<u | 1<<v))
		part.around[u] &^= 1 << v
		part.around[v] &^= 1 << u
		p := part.plan(1<<u | 1<<v)
		link := c.algebra.known["{"+p.name+"}"]
		if link == nil {
			values, err := c.evaluate(ctx, p)
			if err != nil {
				return err
			}
			link = c.algebra.propagator(c.onSites(values))
			link.name, link.edges = "{"+p.name+"}", p.edges
			c.algebra.remember(link)
		}
		n.remove(set)
		n.join(&c.algebra, u, v, link)
		n.reduce(&c.algebra, roots)
	}
	return nil
}

// onSites returns the function with the given values on the orbits.
func (c *Counter) onSites(values []ball) *function {
	f, squares := &function{values: make([]float64, len(c.orbitOf))}, 0.0
	for site, orbit := range c.orbitOf {
		if orbit >= 0 {
			f.values[site], squares = values[orbit].value, squares+values[orbit].err*values[orbit].err
		}
	}
	f.measure()
	f.setError(math.Sqrt(squares))
	return f
}

// Radius bounds the error of term i of the last Count, in the same unit.
func (c *Counter) Radius(i int) *big.Int { return &c.radii[i] }

func setScaled(z *big.Int, x float64, bits int) {
	f := big.NewFloat(x)
	f.SetMantExp(f, bits).Int(z)
}
