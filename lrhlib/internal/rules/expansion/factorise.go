package expansion

import (
	"context"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
)

// share returns the coefficient of each colouring of c's class when the class's
// coefficient is spread evenly over them.
func (s *monomialSum) share(c *colouring) *big.Rat {
	share := new(big.Rat).SetFrac(c.aut, s.form.Aut)
	return share.Mul(share, c.coefficient)
}

// factorise writes the sum as one term, with the same weight on automorphic
// vertices, if there is such a term. The shares form a tensor with an index for
// each vertex; if it has rank one, its fibres through any entry are the weights.
func (s *monomialSum) factorise(ctx context.Context) (product Term, found bool, err error) {
	product = s.shape
	product.Weights = make([]poly.Poly, s.graph.N)
	for v, least := range s.form.Orbit {
		if v != least {
			product.Weights[v] = product.Weights[least]
		} else if product.Weights[v], err = s.fibre(ctx, v); err != nil {
			return Term{}, false, err
		}
	}
	// The product must have as many monomials as the sum, in one proportion.
	missing := big.NewInt(1)
	for _, w := range product.Weights {
		missing.Mul(missing, big.NewInt(int64(w.Len())))
	}
	for i, c := range s.colourings {
		// By the orbit-stabiliser theorem, c stands for this many of them.
		missing.Sub(missing, new(big.Int).Quo(s.form.Aut, c.aut))
		// The share over the product's coefficient of these monomials must be the same for all
		// c.
		ratio := s.share(c)
		for v, colour := range c.colours {
			factor := product.Weights[v].Coefficient(s.monomials[colour])
			if factor.Sign() == 0 {
				return Term{}, false, nil
			}
			// Most factors are 1, and dividing by it would still cost a gcd.
			if !factor.IsInt() || factor.Num().BitLen() != 1 || factor.Sign() < 0 {
				ratio.Quo(ratio, factor)
			}
		}
		if i > 0 && ratio.Cmp(product.Coefficient) != 0 || ctx.Err() != nil {
			return Term{}, false, ctx.Err()
		}
		product.Coefficient = ratio
	}
	for v, w := range product.Weights {
		product.Weights[v] = w.Mixed()
	}
	return product, missing.Sign() == 0, nil
}

// fibre returns the polynomial that varying the monomial at v alone traces out
// from the first colouring, scaled to begin with the coefficient 1.
func (s *monomialSum) fibre(ctx context.Context, v int) (poly.Poly, error) {
	colours := slices.Clone(s.colourings[0].colours)
	tried := make([]bool, len(s.monomials))
	var sum poly.Sum
	for _, c := range s.colourings {
		for w, colour := range c.colours {
			// In such a product v can hold only the monomials that occur somewhere in its
			// orbit.
			if s.form.Orbit[w] != v || tried[colour] {
				continue
			}
			tried[colour], colours[v] = true, colour
			key, _, err := s.classify(ctx, colours)
			if err != nil {
				return poly.Poly{}, err
			}
			if known := s.index[key]; known != nil {
				sum.AddTerm(s.share(known), s.monomials[colour])
			}
		}
	}
	weight, _ := monic(sum.Poly())
	return weight, nil
}

// monic splits p, which is not zero, into its first coefficient and the rest.
func monic(p poly.Poly) (poly.Poly, *big.Rat) {
	leading := p.Terms()[0].Coefficient()
	return p.Scale(new(big.Rat).Inv(leading)), leading
}

// gather writes a sum that is no product in few terms, by joining the
// colourings that differ only at the one vertex where that joins most.
func (s *monomialSum) gather() []Term {
	var best [][]*colouring
	at := 0
	for v := range s.graph.N {
		if groups := s.groupsApartFrom(v); best == nil || len(groups) < len(best) {
			best, at = groups, v
		}
	}
	terms := make([]Term, len(best))
	for i, group := range best {
		t := s.shape
		t.Weights = make([]poly.Poly, s.graph.N)
		for v, colour := range group[0].colours {
			t.Weights[v] = poly.New(big.NewRat(1, 1), s.monomials[colour]).Mixed()
		}
		var sum poly.Sum
		for _, c := range group {
			sum.AddTerm(c.coefficient, s.monomials[c.colours[at]])
		}
		t.Weights[at], t.Coefficient = monic(sum.Poly().Mixed())
		terms[i] = t
	}
	return terms
}

func (s *monomialSum) groupsApartFrom(v int) [][]*colouring {
	var groups [][]*colouring
	index := map[string]int{}
	for _, c := range s.colourings {
		key := packColours(c.colours[:v]) + packColours(c.colours[v+1:])
		if _, known := index[key]; !known {
			index[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[key]] = append(groups[index[key]], c)
	}
	return groups
}
