package poly

import (
	"math/big"
	"slices"
)

// Sum adds up many polynomials at a cost linear in their terms. The zero value
// is an empty sum. It must not be copied after use.
type Sum struct {
	index   map[string]int
	terms   []Term
	scratch []byte
}

// AddMul adds p·q.
func (s *Sum) AddMul(p, q Poly) {
	for _, t := range p.terms {
		s.addProduct(t, q.terms)
	}
}

// AddTerm adds c·m.
func (s *Sum) AddTerm(c *big.Rat, m Monomial) {
	s.addProduct(Term{m, fromRat(c)}, []Term{{coefficient: integer(1)}})
}

// Poly returns the sum so far.
func (s *Sum) Poly() Poly {
	terms := slices.DeleteFunc(slices.Clone(s.terms), func(t Term) bool { return t.coefficient.isZero() })
	slices.SortFunc(terms, compareTerms)
	return Poly{terms}
}

// addMultiple adds t·p within a budget.
func (s *Sum) addMultiple(b *budget, t Term, p Poly) error {
	for chunk := range slices.Chunk(p.terms, pollEvery) {
		s.addProduct(t, chunk)
		if err := b.spend(len(chunk), len(s.terms)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Sum) addProduct(t Term, terms []Term) {
	if s.index == nil {
		s.index = make(map[string]int, len(terms))
	}
	for _, u := range terms {
		s.scratch = appendProduct(s.scratch[:0], t.packed, u.packed)
		c := t.coefficient.mul(u.coefficient)
		// A look-up by string(bytes) does not allocate, so only a new monomial costs memory.
		if i, found := s.index[string(s.scratch)]; found {
			s.terms[i].coefficient = s.terms[i].coefficient.add(c)
			continue
		}
		m := Monomial{string(s.scratch)}
		s.index[m.packed] = len(s.terms)
		s.terms = append(s.terms, Term{m, c})
	}
}
