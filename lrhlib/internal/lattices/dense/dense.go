// Package dense computes embedding numbers by fast Fourier transforms, for
// couplings in floating point that join most pairs of sites of a periodic box.
//
// On V sites a piece in parallel is a product and one in series a convolution,
// which takes V·log V. What then remains has vertices of degree three or more.
// Pin the fewest of them without which the rest is a forest: the first at the origin, the
// second on one site of each orbit of the point group, any others on every site.
// The pinned vertices are then fields on the forest, which is summed from its leaves
// by one convolution an edge. So p pins cost Vᵖ·log V, over the group's order if p > 1.
// Blocks need two pins from order 6 on, and three from order 10.
//
// Each function carries bounds on its error, which start from that of the couplings
// and take in all rounding (function.go, box.go). Sums run in a fixed order, so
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
	"lrh/lrhlib/internal/progress"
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
	network
	pinned []int
	loose  uint32 // the vertices of the forest
	target int    // with Places, the root that is not at the origin
	radii  []big.Int
}

// Count returns a term for each place, or the one of E(g).
func (c *Counter) Count(ctx context.Context, g *enum.Graph, roots embed.Roots) ([]embed.Term, error) {
	kept, origins, results := uint32(0), ^uint32(0), 1
	if c.places {
		kept, results = 1<<roots.U|1<<roots.V, len(c.orbits)
		origins = kept
	}
	c.load(&c.algebra, g, kept)
	c.pinned, c.loose = c.pins(origins), c.vertices
	for _, v := range c.pinned {
		c.loose &^= 1 << v
	}
	// All functions are even, so either root can be the origin.
	c.target = roots.U + roots.V - c.pinned[0]

	parts := make([][]total, 1)
	if len(c.pinned) > 1 {
		parts = make([][]total, len(c.orbits))
	}
	err := progress.ForEach(ctx, len(parts), func(i int) error {
		p := placement{Counter: c, box: c.boxes.Get().(*box), sums: make([]total, results)}
		defer c.boxes.Put(p.box)
		parts[i] = p.sums
		if len(c.pinned) == 1 {
			return p.pin(ctx, 1, ball{value: 1})
		}
		return p.pinAt(ctx, 1, c.orbits[i][0].By, ball{value: float64(len(c.orbits[i]))})
	})
	if err != nil {
		return nil, err
	}
	edges := 0
	for _, p := range g.Pairs {
		edges += p.Mult
	}
	terms := make([]embed.Term, results)
	c.radii = make([]big.Int, results)
	for place := range terms {
		var sum total
		for _, part := range parts {
			sum.add(part[place].ball())
		}
		e := sum.ball()
		if c.places {
			share := 1 / float64(len(c.orbits[place]))
			e = e.times(ball{share, unit * share})
		}
		terms[place].Place = place
		setScaled(&terms[place].Value, e.value, edges*(c.scale+c.bits))
		// The margin is for the rounding of the norms, and the 2 for the two truncations.
		setScaled(&c.radii[place], e.err*(1+1e-6), edges*(c.scale+c.bits))
		c.radii[place].Add(&c.radii[place], big.NewInt(2))
	}
	return terms, nil
}

// Radius bounds the error of term i of the last Count, in the same unit.
func (c *Counter) Radius(i int) *big.Int { return &c.radii[i] }

func setScaled(z *big.Int, x float64, bits int) {
	f := big.NewFloat(x)
	f.SetMantExp(f, bits).Int(z)
}

// placement sums over the sites of all vertices but the first two pins.
type placement struct {
	*Counter
	box  *box
	at   [32]lattice.Vector
	sums []total
}

// pin places the pins from the i-th on, and then sums the forest.
func (p *placement) pin(ctx context.Context, i int, weight ball) error {
	if i == len(p.pinned) {
		p.sumForest(weight)
		return ctx.Err()
	}
	for _, members := range p.orbits {
		for _, site := range members {
			if err := p.pinAt(ctx, i, site.By, weight); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *placement) pinAt(ctx context.Context, i int, x lattice.Vector, weight ball) error {
	v := p.pinned[i]
	p.at[v] = x
	for _, u := range p.pinned[:i] {
		if p.around[v]&(1<<u) != 0 {
			apart := x
			for axis := range apart {
				apart[axis] -= p.at[u][axis]
			}
			weight = weight.times(p.link[u][v].at(p.box.site(apart)))
		}
	}
	return p.pin(ctx, i+1, weight)
}

func (p *placement) sumForest(weight ball) {
	open := p.loose
	var last *function // of the target's site
	if p.places && open&(1<<p.target) != 0 {
		last = p.branch(p.target, &open)
		defer p.box.release(last)
	}
	for open != 0 {
		tree := p.branch(lowest(open), &open)
		weight = weight.times(tree.sum())
		p.box.release(tree)
	}
	switch {
	case last != nil:
		for orbit, members := range p.orbits {
			sum := total{err: min(last.err1, last.err2*math.Sqrt(float64(len(members))))}
			for _, site := range members {
				sum.add(ball{value: last.values[p.box.site(site.By)]})
			}
			p.sums[orbit].add(weight.times(sum.ball()))
		}
	case p.places:
		p.sums[p.orbitOf[p.box.site(p.at[p.target])]].add(weight)
	default:
		p.sums[0].add(weight)
	}
}

// branch returns the sum over the open vertices that hang on v, as a function of the site of v, and closes them.
func (p *placement) branch(v int, open *uint32) (product *function) {
	*open &^= 1 << v
	for rest := p.around[v] & (*open | p.vertices&^p.loose); rest != 0; rest &= rest - 1 {
		var factor *function
		if u := lowest(rest); p.loose&(1<<u) == 0 {
			factor = p.box.shifted(p.link[u][v].function, p.at[u])
		} else {
			factor = p.branch(u, open)
			p.box.convolve(factor, p.link[u][v])
		}
		if product == nil {
			product = factor
			continue
		}
		product.multiply(factor)
		p.box.release(factor)
	}
	return product // not nil: in a block each leaf of the forest has a line to a pin
}
