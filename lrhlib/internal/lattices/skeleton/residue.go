package skeleton

import (
	"math"
	"math/big"
)

// residue is a rational number with a small denominator, modulo each of the primes.
// Each part is whole and within 0.7 primes of zero, so that only 0 stands for zero.
// Floating point holds them because vector units multiply it exactly, by way of FMA.
type residue [4]float64

// residueBits is how large a whole number of either sign its residue still tells.
const residueBits = 194

var (
	// The greatest primes below 2⁴⁹.
	primes      = residue{1<<49 - 81, 1<<49 - 111, 1<<49 - 123, 1<<49 - 139}
	reciprocals = residue{1 / primes[0], 1 / primes[1], 1 / primes[2], 1 / primes[3]}

	one     = residue{1, 1, 1, 1}
	oneHalf = reciprocal(2)
)

// addProduct adds a·b to r.
//
// The product is high + low exactly. The quotient is below 2⁴⁸ and has met five roundings,
// so it is within 0.7 of the true one. The remainders are then whole and below 2⁵³, hence exact.
func (r *residue) addProduct(a, b *residue) {
	for i := range r {
		high := float64(a[i] * b[i])
		low := math.FMA(a[i], b[i], -high)
		quotient := math.RoundToEven((high + r[i]) * reciprocals[i])
		r[i] += math.FMA(-quotient, primes[i], high) + low
	}
}

func (r residue) plus(s residue) residue {
	r.addProduct(&s, &one)
	return r
}

func (r residue) times(s residue) (product residue) {
	product.addProduct(&r, &s)
	return product
}

func (r residue) negative() residue { return residue{-r[0], -r[1], -r[2], -r[3]} }

// invertible reports whether no prime divides r.
func (r residue) invertible() bool { return r[0] != 0 && r[1] != 0 && r[2] != 0 && r[3] != 0 }

func (r residue) inverse() (inverse residue) {
	for i := range r {
		var n big.Int
		inverse[i] = float64(n.ModInverse(big.NewInt(int64(r[i])), big.NewInt(int64(primes[i]))).Int64())
	}
	return inverse.times(one)
}

func whole(n uint64) residue {
	const small = 1 << 48
	low := float64(n % small)
	if n < small {
		return residue{low, low, low, low}
	}
	return whole(n / small).times(residue{small, small, small, small}).plus(residue{low, low, low, low})
}

func reciprocal(n int) residue { return whole(uint64(n)).inverse() }

// modulus is the product of the primes, and idempotents[i] is 1 modulo prime i and 0 modulo the others.
var modulus, idempotents = func() (modulus *big.Int, idempotents [len(primes)]*big.Int) {
	modulus = big.NewInt(1)
	for _, p := range primes {
		modulus.Mul(modulus, big.NewInt(int64(p)))
	}
	for i, prime := range primes {
		p := big.NewInt(int64(prime))
		others := new(big.Int).Quo(modulus, p)
		idempotents[i] = others.Mul(others, new(big.Int).ModInverse(others, p))
	}
	return modulus, idempotents
}()

// integer returns the whole number of at most residueBits that has this residue.
func (r residue) integer() *big.Int {
	var sum, summand, digit big.Int
	for i := range r {
		sum.Add(&sum, summand.Mul(digit.SetInt64(int64(r[i])), idempotents[i]))
	}
	if sum.Mod(&sum, modulus).BitLen() > residueBits+1 {
		sum.Sub(&sum, modulus)
	}
	return &sum
}
