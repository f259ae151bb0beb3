package dense

import (
	"context"
	"math"

	"lrh/lrhlib/internal/lattices/lattice"
	"lrh/lrhlib/internal/progress"
)

// maxParts is how finely the orbits of the second pin are divided among cores.
const maxParts = 64

// sum returns the sums of a plan: one for each orbit of the second pin or of the target, or else just one.
func (s *setting) sum(ctx context.Context, pl *plan) ([]ball, error) {
	results, parts := 1, make([][]total, 1)
	if s.places || pl.pins > 1 {
		results = len(s.orbits)
	}
	if pl.pins > 1 {
		parts = make([][]total, min(maxParts, len(s.orbits)))
	}
	err := progress.ForEach(ctx, len(parts), func(part int) error {
		p := placement{setting: s, plan: pl, box: s.boxes.Get().(*box), sums: make([]total, results)}
		defer s.boxes.Put(p.box)
		if parts[part] = p.sums; pl.pins == 1 {
			return p.pin(ctx, 1, ball{value: 1})
		}
		for i := part; i < len(s.orbits); i += len(parts) {
			if err := p.pinAt(ctx, 1, s.orbits[i][0].By, ball{value: float64(len(s.orbits[i]))}); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	sums := make([]ball, results)
	for i := range sums {
		var sum total
		for _, part := range parts {
			sum.add(part[i].ball())
		}
		sums[i] = sum.ball()
	}
	return sums, nil
}

// placement sums over the sites of all vertices but the first two pins.
type placement struct {
	*setting
	*plan
	box  *box
	at   [32]lattice.Vector
	sums []total
}

func (p *placement) pinSet() uint32 { return 1<<p.pins - 1 }

// pin places the pins from the i-th on, and then sums the forest.
func (p *placement) pin(ctx context.Context, i int, weight ball) error {
	if i == p.pins {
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

func (p *placement) pinAt(ctx context.Context, v int, x lattice.Vector, weight ball) error {
	p.at[v] = x
	for u := range v {
		if p.around[v]&(1<<u) != 0 {
			apart := x
			for axis := range apart {
				apart[axis] -= p.at[u][axis]
			}
			weight = weight.times(p.link[u][v].at(p.box.site(apart)))
		}
	}
	return p.pin(ctx, v+1, weight)
}

func (p *placement) sumForest(weight ball) {
	open := p.vertices &^ p.pinSet()
	var last *function // of the target's site
	if p.target >= p.pins {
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
	case p.byPin():
		p.sums[p.orbitOf[p.box.site(p.at[1])]].add(weight)
	case p.places:
		p.sums[p.orbitOf[p.box.site(p.at[p.target])]].add(weight)
	default:
		p.sums[0].add(weight)
	}
}

// branch returns the sum over the open vertices that hang on v, as a function of the site of v, and closes them.
func (p *placement) branch(v int, open *uint32) (product *function) {
	*open &^= 1 << v
	for rest := p.around[v] & (*open | p.pinSet()); rest != 0; rest &= rest - 1 {
		var factor *function
		if u := lowest(rest); u < p.pins {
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
