package num

import (
	"math/big"
	"math/bits"
)

// Wide is an unsigned number of 128 bits, for inner loops whose callers rule out an overflow. It holds
// multinomials, at most 28! < 2⁹⁸, and numbers of pairings, at most (29!!)² < 2¹⁰⁶, with room for one small factor.
type Wide struct{ hi, lo uint64 }

// NewWide returns n.
func NewWide(n uint64) Wide { return Wide{lo: n} }

// Plus returns a + b.
func (a Wide) Plus(b Wide) Wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return Wide{a.hi + b.hi + carry, lo}
}

// Times returns a·n.
func (a Wide) Times(n int) Wide {
	hi, lo := bits.Mul64(a.lo, uint64(n))
	return Wide{hi + a.hi*uint64(n), lo}
}

// Scaled returns a·times/over, which must be whole.
func (a Wide) Scaled(times, over int) Wide {
	if a = a.Times(times); over == 1 {
		return a
	}
	lo, _ := bits.Div64(a.hi%uint64(over), a.lo, uint64(over))
	return Wide{a.hi / uint64(over), lo}
}

// SetInt sets z to a, and returns it.
func (a Wide) SetInt(z, scratch *big.Int) *big.Int {
	if a.hi == 0 {
		return z.SetUint64(a.lo)
	}
	return z.Lsh(z.SetUint64(a.hi), 64).Or(z, scratch.SetUint64(a.lo))
}
