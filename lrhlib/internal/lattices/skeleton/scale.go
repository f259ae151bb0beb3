package skeleton

import (
	"math"
	"math/big"
	"slices"
)

// maxNormBits bounds squared distances, so that all tables within the limits of their lattices fit in residueBits.
const maxNormBits = 10

// scale turns the residue of an entry into a whole number.
//
// The symmetries of a block with l edges permute its half-edges, so their number divides
// both 2·l! and the order Π n_d!·(d!)^n_d of the group that keeps the vertices. The
// greatest common divisor thus clears every denominator. The orbits of that group on
// the (2l−1)!! pairings of half-edges are the graphs, so Σ 1/Sym ≤ (2l−1)!!/Π. Each
// has fewer than l centres, and at most z^(V−1) embeddings with z neighbours a site.
// Roots add a factor of at most V² times the greatest squared distance.
type scale struct {
	degrees     []int // without the roots
	roots       [2]int
	denominator residue
	rest        big.Int // 2·l! over the denominator
	bits        float64 // bounds log₂ of an entry times the denominator
}

func newScale(m monomial, hopBits, normBits float64) *scale {
	s := &scale{denominator: one}
	var edges int
	edges, s.degrees, s.roots = m.block()
	degrees := s.degrees
	if s.roots[0] != 0 {
		degrees = slices.Sorted(slices.Values(slices.Concat(degrees, s.roots[:])))
		s.bits = normBits + 2*math.Log2(float64(len(degrees)))
	}
	s.bits += math.Log2(float64(edges)) + float64(len(degrees)-1)*hopBits
	for n := 1; n < 2*edges; n += 2 {
		s.bits += math.Log2(float64(n))
	}
	s.rest.SetInt64(1)
	for _, p := range [...]int{2, 3, 5, 7, 11, 13, 17, 19, 23} {
		inEdges, inVertices, alike := exponent(p, edges), 0, 0
		if p == 2 {
			inEdges++
		}
		for i, d := range degrees {
			inVertices += exponent(p, d)
			if alike++; i+1 == len(degrees) || degrees[i+1] != d {
				inVertices, alike = inVertices+exponent(p, alike), 0
			}
		}
		common := min(inEdges, inVertices)
		s.denominator = s.denominator.times(whole(power(p, common)))
		s.rest.Mul(&s.rest, new(big.Int).SetUint64(power(p, inEdges-common)))
		s.bits -= float64(inVertices-common) * math.Log2(float64(p))
	}
	return s
}

// exponent is that of the prime p in n!.
func exponent(p, n int) (sum int) {
	for n /= p; n > 0; n /= p {
		sum += n
	}
	return sum
}

func power(p, exponent int) uint64 {
	result := uint64(1)
	for range exponent {
		result *= uint64(p)
	}
	return result
}
