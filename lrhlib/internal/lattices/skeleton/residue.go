package skeleton

import (
	"math/big"
	"math/bits"
)

// The three greatest primes below 2⁶³, and their inverses modulo 2⁶⁴.
const (
	prime0, inverse0 = 1<<63 - 25, 0xf0a3d70a3d70a3d7
	prime1, inverse1 = 1<<63 - 165, 0xb018d3018d3018d3
	prime2, inverse2 = 1<<63 - 259, 0x7d08e5500fd08e55

	// residueBits is how large a whole number of either sign its residue still tells.
	residueBits = 187
)

var primes = [3]uint64{prime0, prime1, prime2}

// residue is a rational number with a small denominator, modulo each prime and
// times 2⁶⁴ (Montgomery, "Modular multiplication without trial division", 1985).
type residue struct{ r0, r1, r2 uint64 }

// lift adds the prime to a difference that is negative.
func lift(difference, prime uint64) uint64 { return difference + prime&uint64(int64(difference)>>63) }

// reduce returns a·b/2⁶⁴ modulo the prime, which b is below.
func reduce(a, b, prime, inverse uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	multiple, _ := bits.Mul64(lo*inverse, prime)
	return lift(hi-multiple, prime)
}

func (a residue) plus(b residue) residue {
	return residue{lift(a.r0+b.r0-prime0, prime0), lift(a.r1+b.r1-prime1, prime1), lift(a.r2+b.r2-prime2, prime2)}
}

func (a residue) negative() residue {
	return residue{lift(-a.r0, prime0), lift(-a.r1, prime1), lift(-a.r2, prime2)}
}

func (a residue) times(b residue) residue {
	return residue{reduce(a.r0, b.r0, prime0, inverse0), reduce(a.r1, b.r1, prime1, inverse1), reduce(a.r2, b.r2, prime2, inverse2)}
}

// invertible reports whether no prime divides a.
func (a residue) invertible() bool { return a.r0 != 0 && a.r1 != 0 && a.r2 != 0 }

func (a residue) inverse() residue {
	var inverse [3]uint64
	for i, r := range [3]uint64{a.r0, a.r1, a.r2} {
		p := new(big.Int).SetUint64(primes[i])
		n := new(big.Int).ModInverse(new(big.Int).SetUint64(r), p)
		inverse[i] = n.Mod(n.Lsh(n, 128), p).Uint64()
	}
	return residue{inverse[0], inverse[1], inverse[2]}
}

// wordSize is 2⁶⁴, which is twice what each prime lacks of 2⁶³.
var (
	one      = residue{2 * 25, 2 * 165, 2 * 259}
	wordSize = residue{one.r0 * one.r0, one.r1 * one.r1, one.r2 * one.r2}
)

func whole(n uint64) residue { return residue{n, n, n}.times(wordSize) }

func reciprocal(n int) residue { return whole(uint64(n)).inverse() }

// product is that of the primes, and idempotents[i] is 1 modulo prime i and 0 modulo the others.
var product, idempotents = func() (product *big.Int, idempotents [3]*big.Int) {
	product = big.NewInt(1)
	for _, p := range primes {
		product.Mul(product, new(big.Int).SetUint64(p))
	}
	for i, prime := range primes {
		p := new(big.Int).SetUint64(prime)
		others := new(big.Int).Quo(product, p)
		idempotents[i] = others.Mul(others, new(big.Int).ModInverse(others, p))
	}
	return product, idempotents
}()

// integer returns the whole number nearest zero that has this residue.
func (a residue) integer() *big.Int {
	plain := a.times(residue{1, 1, 1})
	var sum, summand, digit big.Int
	for i, r := range [3]uint64{plain.r0, plain.r1, plain.r2} {
		sum.Add(&sum, summand.Mul(digit.SetUint64(r), idempotents[i]))
	}
	if sum.Mod(&sum, product).BitLen() > residueBits+1 {
		sum.Sub(&sum, product)
	}
	return &sum
}
