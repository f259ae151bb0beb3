package embed

import (
	"math/big"
	"math/bits"
)

// modulus is a prime below 2⁶², or 0 for 2⁶⁴.
type modulus uint64

func (m modulus) add(a, b uint64) uint64 {
	if a += b; m != 0 && a >= uint64(m) {
		a -= uint64(m)
	}
	return a
}

func (m modulus) mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	if m != 0 {
		_, lo = bits.Div64(hi, lo, uint64(m))
	}
	return lo
}

func (m modulus) big() *big.Int {
	if m == 0 {
		return new(big.Int).Lsh(big.NewInt(1), 64)
	}
	return new(big.Int).SetUint64(uint64(m))
}

// next returns the modulus after m: the primes in descending order.
func (m modulus) next() modulus {
	if m == 0 {
		m = 1<<62 + 1
	}
	for m -= 2; !m.big().ProbablyPrime(0); { // exact below 2⁶⁴
		m -= 2
	}
	return m
}
