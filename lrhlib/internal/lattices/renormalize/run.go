package renormalize

import (
	"context"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/blocktable"
)

// run carries a problem into a ring, through the solver, and out again.
type run[T any] struct {
	*expansion
	units    *units
	ring     ring[T]
	variance *fixed
	cumulant func(n, j int) *T // the coefficient of δʲ in ω_n(h+δ)
	value    func(e *blocktable.Entry) *T
	// result returns x·factor, which has the given degree in the spins.
	result func(x *T, factor *big.Rat, degree int) (series.Coefficient, error)
}

func numericRun(e *expansion, u *units, omega []num.Num) *run[fixed] {
	return &run[fixed]{
		expansion: e, units: u, ring: u.numbers,
		variance: u.cumulant(omega[2], 2, 0),
		cumulant: func(n, j int) *fixed { return u.cumulant(omega[n+j], n, j) },
		value:    func(e *blocktable.Entry) *fixed { return u.entry(e, 0) },
		result: func(x *fixed, factor *big.Rat, _ int) (series.Coefficient, error) {
			y, err := u.number(x, factor)
			return series.Number(y), err
		},
	}
}

// symbolicRun has D as a symbol, and the cumulants too if omega is nil. Then it
// works with ω₂ = 1, whose power follows in the end from each term's degree.
func symbolicRun(ctx context.Context, e *expansion, u *units, omega []num.Num) *run[polynomial] {
	r := &run[polynomial]{expansion: e, units: u, ring: newPolynomialRing(ctx, u.numbers), variance: u.numbers.integer(1)}
	if omega != nil {
		r.variance = u.cumulant(omega[2], 2, 0)
	}
	r.cumulant = func(n, j int) *polynomial {
		switch {
		case omega != nil:
			return r.ring.Constant(u.cumulant(omega[n+j], n, j))
		case e.Model.Even() && (n+j)%2 == 1:
			return nil
		case n+j == 2:
			return r.ring.Constant(u.cumulant(num.Int(1), n, j))
		}
		return &polynomial{{variable(n+j, 1), u.cumulant(num.Int(1), n, j)}}
	}
	r.value = func(e *blocktable.Entry) *polynomial {
		var p polynomial
		for i := range e.Value {
			if x := u.entry(e, i); x != nil {
				p = append(p, term{variable(0, i), x})
			}
		}
		return &p
	}
	r.result = func(p *polynomial, factor *big.Rat, degree int) (series.Coefficient, error) {
		c := make(series.Coefficient, len(*p))
		for i, t := range *p {
			m := t.symbols()
			if omega == nil {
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

func (m monomial) symbols() poly.Monomial {
	var factors []poly.Factor
	for i := range 8 * len(m) {
		if power := m.exponent(i); power > 0 && i == 0 {
			factors = append(factors, poly.Factor{Symbol: poly.D, Power: power})
		} else if power > 0 {
			factors = append(factors, poly.Factor{Symbol: poly.OmegaSymbol(i), Power: power})
		}
	}
	return poly.NewMonomial(factors...)
}

// blocks spells each entry as a word: the degrees of its roots, as secondMoment
// has them, then the odd degrees and the even ones, each ascending. Of the orders
// tried this shares most, and with an even measure its prefixes soon vanish.
func (r *run[T]) blocks(entries []blocktable.Entry) []block[T] {
	blocks := make([]block[T], len(entries))
	var letters slab[uint8]
	for i := range entries {
		e := &entries[i]
		word := letters.take(len(e.Degrees) + 2)[:0]
		if e.Roots[0] > 0 {
			word = append(word, uint8(e.Roots[0]+r.Order), uint8(e.Roots[1]+r.Order))
		}
		for _, parity := range []int{1, 0} {
			for _, d := range e.Degrees {
				if d%2 == parity {
					word = append(word, uint8(d))
				}
			}
		}
		blocks[i] = block[T]{order: e.Order, word: word, value: r.value(e)}
	}
	return blocks
}

func (r *run[T]) coefficients(ctx context.Context) ([]series.Coefficient, error) {
	q := r.Quantity
	s := &solver[T]{ring: r.ring, numbers: r.units.numbers, order: r.Order, width: q.width()}
	s.one = jet[T]{r.ring.Constant(s.numbers.integer(1))}
	s.omega = make([]jet[T], r.Order+2)
	for n := 1; n < len(s.omega); n++ {
		for j := range s.width {
			s.omega[n] = append(s.omega[n], r.cumulant(n, j))
		}
	}
	blocks := r.blocks(r.entries)
	var edge jet[T]
	if q.AtFixedMean() {
		if s.variance = r.variance; s.variance == nil {
			return nil, errPrecision
		}
		// The single edge adds the mean-field term to Γ and nothing else.
		if i := slices.IndexFunc(blocks, func(b block[T]) bool { return b.order == 1 }); i >= 0 {
			edge = jet[T]{blocks[i].value}
			blocks = slices.Delete(blocks, i, i+1)
		}
	}
	if err := s.solve(ctx, blocks); err != nil {
		return nil, err
	}
	s.add(s.times(edge, 2), s.omega[1])
	meanField := s.sum()
	var moment []*T
	if q.kind == secondMoment {
		var err error
		if moment, err = s.secondMoment(ctx, r.blocks(r.rooted)); err != nil {
			return nil, err
		}
	}

	coefficients := make([]series.Coefficient, r.Order+1)
	for l := range coefficients {
		var x *T
		factor := big.NewRat(1, 1)
		switch {
		case q.kind == secondMoment:
			x = moment[l]
		case q.n > 0:
			x, factor = s.m[1][l].at(q.n-1), factorial(q.n-1)
			factor.Quo(factor, power(r.units.shift, q.n-1))
		case l == 0:
		case q.kind == field && l == 1:
			x, factor = meanField.at(0), big.NewRat(-1, 1)
		case q.kind == field:
			x = s.g[1][l].at(0)
		case q.kind == fullPotential && l == 1:
			s.add(meanField, s.omega[1])
			x, factor = s.sum().at(0), big.NewRat(-1, 2)
		case q.AtFixedMean():
			x, factor = s.energy(l), big.NewRat(-1, int64(2*l))
		default:
			x, factor = s.energy(l), big.NewRat(1, int64(2*l))
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if x == nil {
			continue
		}
		degree := 2*l + q.degree()
		factor.Quo(factor, r.units.powers[l]).Quo(factor, power(r.units.spin, degree))
		var err error
		if coefficients[l], err = r.result(x, factor, degree); err != nil {
			return nil, err
		}
	}
	return coefficients, nil
}
