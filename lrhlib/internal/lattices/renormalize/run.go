package renormalize

import (
	"context"
	"errors"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/blocktable"
)

// run carries a problem into a ring, through the solver, and out again.
type run[T any] struct {
	*expansion
	in    input
	units *units
	ring  ring[T]
	// cumulant returns the coefficient of δʲ in some cumulant, which is that of v over j!.
	cumulant func(v vertex, j int) *T
	value    func(e *blocktable.Entry) *T
	// result returns x·factor, which has the given degree in the spins.
	result func(x *T, factor *big.Rat, degree int) (series.Coefficient, error)
}

// number returns what run.cumulant does, as a number. Symbols count as 1.
func (in input) number(u *units, v vertex, j int) *fixed {
	omega := num.Int(1)
	if in.cumulants != nil {
		omega = in.cumulants[v.Class].at(int(v.Degree), int(v.Transverse))
	}
	return u.cumulant(omega, lines(v)-j, j)
}

func numericRun(e *expansion, in input, u *units) *run[fixed] {
	return &run[fixed]{
		expansion: e, in: in, units: u, ring: u.numbers,
		cumulant: func(v vertex, j int) *fixed { return in.number(u, v, j) },
		value:    func(e *blocktable.Entry) *fixed { return u.term(&e.Terms[0], e.Order) },
		result: func(x *fixed, factor *big.Rat, _ int) (series.Coefficient, error) {
			y, err := u.number(x, factor)
			return series.Number(y), err
		},
	}
}

// symbolicRun has D and the J_n as symbols, and the cumulants too if the input has none.
// Then it works with ω₂ = 1, whose power follows in the end from each term's degree.
func symbolicRun(ctx context.Context, e *expansion, in input, u *units) *run[polynomial] {
	r := &run[polynomial]{expansion: e, in: in, units: u, ring: newPolynomialRing(ctx, u.numbers)}
	r.cumulant = func(v vertex, j int) *polynomial {
		switch n := lines(v); {
		case in.cumulants != nil || n == 2:
			return r.ring.Constant(in.number(u, v, j))
		case e.model().Even() && n%2 == 1 || n >= firstCoupling:
			return nil // no order that is used reaches so far
		default:
			return &polynomial{{variable(n, 1), in.number(u, v, j)}}
		}
	}
	r.value = func(e *blocktable.Entry) *polynomial {
		var p polynomial
		for i, t := range e.Terms {
			m := variable(0, int(t.D))
			for j, power := range t.J {
				m = m.times(variable(firstCoupling+j, int(power)))
			}
			if x := u.term(&e.Terms[i], e.Order); x != nil {
				p = append(p, term{m, x})
			}
		}
		return &p
	}
	r.result = func(p *polynomial, factor *big.Rat, degree int) (series.Coefficient, error) {
		c := make(series.Coefficient, len(*p))
		for i, t := range *p {
			m := t.symbols(e.Lattice.Symbols())
			if in.cumulants == nil {
				m = m.Times(poly.OmegaSymbol(2), (degree-m.Degree())/2)
			}
			x, err := u.number(t.factor, factor)
			if err != nil {
				return nil, err
			}
			c[i] = series.Term{Monomial: m, Factor: x}
		}
		return c, nil
	}
	return r
}

// probe is the line by which δ couples.
func (e *expansion) probe() vertex {
	if e.across() {
		return vertex{Transverse: 1}
	}
	return vertex{Degree: 1}
}

func (r *run[T]) newSolver() (*solver[T], error) {
	s := &solver[T]{
		jets:  jets[T]{ring: r.ring, numbers: r.units.numbers, width: r.width()},
		order: r.Order, sites: make([]site[T], len(r.classes)), omega: map[vertex]jet[T]{}, weights: map[vertex]*weight[T]{},
	}
	s.one = s.integer(1)
	s.cumulant = func(v vertex) jet[T] {
		var omega jet[T]
		for j := range r.width() {
			if x := r.cumulant(v, j); x != nil {
				omega = append(append(omega, make(jet[T], j-len(omega))...), x)
			}
			v = plus(v, r.probe())
		}
		return omega
	}
	for c := range s.sites {
		s.sites[c].size = r.share(c)
		if r.holdsMean() {
			if s.sites[c].variance = r.in.number(r.units, vertex{Class: uint8(c), Degree: 2}, 0); s.sites[c].variance == nil {
				return nil, errPrecision
			}
		}
	}
	return s, nil
}

// share is the number of sites of a class for which a table's entries count.
func (e *expansion) share(class int) int {
	if len(e.classes) == 1 {
		return 1
	}
	return e.classes[class].size
}

// blocks spells each entry as a word: the odd vertices and then the even ones, each ascending.
// Of the orders tried this shares most, and with an even measure its prefixes soon vanish.
func (r *run[T]) blocks(s *solver[T], entries []blocktable.Entry) ([]block[T], error) {
	blocks := make([]block[T], len(entries))
	var letters slab[*weight[T]]
	for i := range entries {
		e := &entries[i]
		word := letters.take(len(e.Vertices))[:0]
		for _, parity := range [2]int{1, 0} {
			for _, v := range e.Vertices {
				if int(v.Class) >= len(s.sites) {
					return nil, errForeignTable
				}
				if lines(v)%2 == parity {
					word = append(word, s.weight(v))
				}
			}
		}
		blocks[i] = block[T]{order: e.Order, word: word, roots: e.Roots, value: r.value(e)}
		if r.orbits != nil && lines(e.Roots[0]) > 0 {
			var found bool
			if blocks[i].orbit, found = r.orbits.Find(e.Place); !found {
				return nil, errForeignTable
			}
		}
	}
	return blocks, nil
}

var errForeignTable = errors.New("a table in the cache does not fit its lattice: clear the cache")

// series returns the quantity, or G(x) for each orbit.
func (r *run[T]) series(ctx context.Context) ([]series.Series, error) {
	s, err := r.newSolver()
	if err != nil {
		return nil, err
	}
	blocks, err := r.blocks(s, r.in.entries)
	if err != nil {
		return nil, err
	}
	rooted, err := r.blocks(s, r.in.rooted)
	if err != nil {
		return nil, err
	}
	if err := s.solve(ctx, blocks); err != nil {
		return nil, err
	}

	all, factor := make([][]jet[T], 1), func(int) *big.Rat { return big.NewRat(1, 1) }
	switch {
	case r.orbits != nil:
		all, err = s.correlations(ctx, rooted, r.orbits, r.Lattice.Classes(), r.probe())
	case r.request.Moments:
		all[0], err = s.secondMoment(ctx, rooted)
	default:
		all[0], factor = r.uniform(s)
	}
	if err != nil {
		return nil, err
	}
	results := make([]series.Series, len(all))
	for i, orders := range all {
		coefficients := make([]series.Coefficient, r.Order+1)
		for l, x := range orders {
			if err = ctx.Err(); err == nil && x.at(0) != nil {
				degree, scale := 2*l+r.Quantity.degree(), factor(l)
				scale.Quo(scale, r.units.powers[l]).Quo(scale, power(r.units.spin, degree))
				coefficients[l], err = r.result(x.at(0), scale, degree)
			}
			if err != nil {
				return nil, err
			}
		}
		if results[i], err = series.New("K", coefficients); err != nil {
			return nil, err
		}
	}
	return results, nil
}

// uniform returns a quantity that needs no roots, by order and up to a factor.
func (r *run[T]) uniform(s *solver[T]) (orders []jet[T], factor func(l int) *big.Rat) {
	q, sites := r.Quantity, 0
	orders = make([]jet[T], r.Order+1)
	if q.n == 0 && q.kind != field {
		for c := range r.classes {
			sites += r.share(c)
		}
		sign, leastLines := int64(1), 1
		if q.AtFixedMean() {
			sign = -1
		}
		if q.kind == potential {
			leastLines = 2
		}
		for l := 1; l <= r.Order; l++ {
			orders[l] = s.energy(l, leastLines)
		}
		return orders, func(l int) *big.Rat { return big.NewRat(sign, int64(2*l*sites)) }
	}
	for l := range orders {
		values := make([]jet[T], len(r.classes))
		for c := range values {
			if values[c] = s.sites[c].field[l]; q.kind != field {
				values[c] = s.constant(s.dressed(plus(vertex{Class: uint8(c)}, r.probe()), l)[l].at(q.n - 1))
			}
		}
		for c, value := range values {
			s.add(value, s.integer(r.classes[c].chosen))
		}
		orders[l] = s.sum()
	}
	return orders, func(int) *big.Rat {
		j := max(0, q.n-1)
		scale := new(big.Rat).SetFrac(num.Factorial(j), big.NewInt(int64(len(r.chosenSites()))))
		return scale.Quo(scale, power(r.units.shift, j))
	}
}
