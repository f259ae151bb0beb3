package series

// Rational functions of N.
//
// The series of a spin with |s|² = N have poles at N = −2, −4, …. Their coefficients
// are held in partial fractions: each term has a power of N or a negative power of one
// (N+k), never two of those. That form is unique, so equal series have equal terms and a
// pole that cancels is gone. Products are brought back to it by
//
//	N = (N+k) − k,   (k−j)/((N+j)(N+k)) = 1/(N+j) − 1/(N+k).

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
)

// factorsOfN returns the factors of m that are N or some N+k, by ascending k.
func factorsOfN(m poly.Monomial) (factors []poly.Factor) {
	for i := 0; i < m.Len() && m.At(i).Symbol.Kind() <= poly.KindN; i++ {
		if f := m.At(i); f.Symbol.Kind() == poly.KindN {
			factors = append(factors, f)
		}
	}
	return factors
}

// improper reports whether t is not yet a partial fraction.
func (t Term) improper() bool {
	factors := factorsOfN(t.Monomial)
	return len(factors) > 1 || len(factors) == 1 && factors[0].Symbol != poly.N && factors[0].Power > 0
}

// HasPoles reports whether c has a negative power of some N+k.
func (c Coefficient) HasPoles() bool {
	return slices.ContainsFunc(c, func(t Term) bool {
		return slices.ContainsFunc(factorsOfN(t.Monomial), func(f poly.Factor) bool { return f.Symbol != poly.N })
	})
}

// partialFractions returns c in its unique form. The sum must be empty.
func (s *sum) partialFractions(c Coefficient) Coefficient {
	expansions := make([]Coefficient, len(c))
	for i, t := range c {
		expansions[i] = s.expand(t.Monomial)
	}
	for i, t := range c {
		s.add(Number(t.Factor), expansions[i])
	}
	return s.take()
}

// expand returns the partial fractions of one monomial. The sum must be empty.
func (s *sum) expand(m poly.Monomial) Coefficient {
	whole := Coefficient{{m, num.Int(1)}}
	if !whole[0].improper() {
		return whole
	}
	if known, found := s.expanded[m]; found {
		return known
	}
	factors := factorsOfN(m)
	first, last := factors[0], factors[len(factors)-1]
	gap := int64(last.Symbol.Index() - first.Symbol.Index())
	var simpler Coefficient
	if i := slices.IndexFunc(factors, func(f poly.Factor) bool { return f.Symbol != poly.N && f.Power > 0 }); i >= 0 {
		rest := m.Times(factors[i].Symbol, -1)
		simpler = Coefficient{{rest.Times(poly.N, 1), num.Int(1)}, {rest, num.Int(int64(factors[i].Symbol.Index()))}}
	} else if first.Symbol == poly.N {
		rest := m.Times(poly.N, -1)
		simpler = Coefficient{{rest.Times(last.Symbol, 1), num.Int(1)}, {rest, num.Int(-gap)}}
	} else {
		simpler = Coefficient{{m.Times(last.Symbol, 1), num.Frac(1, gap)}, {m.Times(first.Symbol, 1), num.Frac(-1, gap)}}
	}
	result := s.partialFractions(simpler)
	if s.expanded == nil {
		s.expanded = map[poly.Monomial]Coefficient{}
	}
	s.expanded[m] = result
	return result
}

// shiftedImage returns the image of N+k, given that of N.
func (s *sum) shiftedImage(symbol poly.Symbol, n Coefficient) (Coefficient, error) {
	s.add(n, one)
	s.add(Number(num.Int(int64(symbol.Index()))), one)
	image := s.take()
	if image.vanishes() {
		return nil, fmt.Errorf("the series has a pole at N = %d", -symbol.Index())
	}
	return image, nil
}

// InterpolateN returns the rational function of N with the given values. poles[k] bounds the
// order of its pole at N = −k, and it grows no faster than N. It takes Σpoles + 3
// points, the last of which checks those claims; any further ones are ignored.
func InterpolateN(ctx context.Context, points []num.Num, values []Coefficient, poles []int) (Coefficient, error) {
	if !slices.ContainsFunc(values, func(c Coefficient) bool { return len(c) > 0 }) {
		return nil, nil
	}
	s, count, basis := newSum(ctx), 3, one
	for k, order := range poles {
		if order > 0 {
			count, basis = count+order, s.product(basis, Coefficient{{poly.Monomial{}.Times(poly.ShiftedN(k), -order), num.Int(1)}})
		}
	}
	// Newton's divided differences of the numerator.
	differences := slices.Clone(values[:count])
	for i := range differences {
		denominator := num.Int(1)
		for k, order := range poles {
			denominator = denominator.Mul(points[i].Add(num.Int(int64(k))).Pow(uint(order)))
		}
		differences[i] = differences[i].Times(denominator)
	}
	for step := 1; step < count; step++ {
		for i := count - 1; i >= step; i-- {
			scale, err := points[i].Sub(points[i-step]).Inv()
			if err != nil {
				return nil, err
			}
			s.add(differences[i], Number(scale))
			s.add(differences[i-1], Number(scale.Neg()))
			differences[i] = s.take()
		}
	}
	if s.err == nil && !differences[count-1].vanishes() {
		return nil, errors.New("internal error: a coefficient has more poles in N than its cumulants allow")
	}
	total := newSum(ctx)
	for i, difference := range differences[:count-1] {
		total.add(difference, basis)
		basis = s.product(basis, append(Number(points[i].Neg()), Term{poly.Monomial{}.Times(poly.N, 1), num.Int(1)}))
	}
	result := total.take()
	return result, errors.Join(s.err, total.err)
}
