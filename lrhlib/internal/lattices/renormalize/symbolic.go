package renormalize

import (
	"context"

	"lrh/lrhlib/internal/algebra/poly"
)

// monomial packs one exponent into each byte, so that a product is a few additions. In
// BenchmarkMonomials that is twice as fast as a poly.Monomial, which allocates. Byte 0 is the exponent
// of D, byte n that of ω_n, and from firstCoupling on come those of the J_n. The limits on the order
// and the derivative keep the exponents below 256 and n below firstCoupling.
type monomial [8]uint64

const firstCoupling = 57

func (m monomial) times(n monomial) monomial {
	for i := range m {
		m[i] += n[i]
	}
	return m
}

// symbols spells m out. couplings are the indices of the J_n.
func (m monomial) symbols(couplings []int) poly.Monomial {
	var factors []poly.Factor
	for i := range firstCoupling + len(couplings) {
		symbol := poly.D
		if i >= firstCoupling {
			symbol = poly.CouplingSymbol(couplings[i-firstCoupling])
		} else if i > 0 {
			symbol = poly.OmegaSymbol(i)
		}
		if power := m.exponent(i); power > 0 {
			factors = append(factors, poly.Factor{Symbol: symbol, Power: power})
		}
	}
	return poly.NewMonomial(factors...)
}

func variable(index, power int) (m monomial) {
	m[index/8] = uint64(power) << (8 * (index % 8))
	return m
}

func (m monomial) exponent(index int) int { return int(uint8(m[index/8] >> (8 * (index % 8)))) }

type term struct {
	monomial
	factor *fixed
}

// polynomial is a sum of terms with distinct monomials.
type polynomial []term

// polynomialRing is the ring of polynomials in D, the ω_n and the J_n. One of its sums
// can take seconds, so it stops adding once ctx has ended, which the solver then sees.
type polynomialRing struct {
	ctx     context.Context
	numbers *fixedRing
	index   map[monomial]int
	sum     polynomial
}

func newPolynomialRing(ctx context.Context, numbers *fixedRing) *polynomialRing {
	return &polynomialRing{ctx: ctx, numbers: numbers, index: map[monomial]int{}}
}

func (r *polynomialRing) Accumulate(a, b *polynomial) {
	for _, s := range *a {
		if r.ctx.Err() != nil {
			return
		}
		for _, t := range *b {
			m := s.times(t.monomial)
			at, seen := r.index[m]
			if !seen {
				at = len(r.sum)
				r.index[m] = at
				r.sum = append(r.sum, term{m, new(fixed)})
			}
			r.numbers.addProduct(r.sum[at].factor, s.factor, t.factor)
		}
	}
}

func (r *polynomialRing) Take() *polynomial {
	p := r.sum.apply(r.numbers.round)
	for _, t := range r.sum { // clear would cost the size of the largest sum so far
		delete(r.index, t.monomial)
	}
	r.sum = r.sum[:0]
	return p
}

// apply maps the factors of p and drops those that become zero.
func (p *polynomial) apply(f func(*fixed) *fixed) *polynomial {
	if p == nil || len(*p) == 0 {
		return nil
	}
	q := make(polynomial, 0, len(*p))
	for _, t := range *p {
		if factor := f(t.factor); factor != nil {
			q = append(q, term{t.monomial, factor})
		}
	}
	if len(q) == 0 {
		return nil
	}
	return &q
}

func (r *polynomialRing) Times(a *polynomial, n int) *polynomial {
	return a.apply(func(x *fixed) *fixed { return r.numbers.Times(x, n) })
}

func (r *polynomialRing) Over(a *polynomial, b *fixed) *polynomial {
	return a.apply(func(x *fixed) *fixed { return r.numbers.Over(x, b) })
}

func (r *polynomialRing) Constant(x *fixed) *polynomial {
	if x == nil {
		return nil
	}
	return &polynomial{{factor: x}}
}
