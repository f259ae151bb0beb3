package blocktable

import (
	"math/big"
	"math/bits"
)

// wide is an unsigned number of 128 bits. It holds multinomials, at most 28! < 2⁹⁸,
// and numbers of pairings, at most (29!!)² < 2¹⁰⁶, with room for one small factor.
type wide struct{ hi, lo uint64 }

func (a wide) plus(b wide) wide {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return wide{a.hi + b.hi + carry, lo}
}

func (a wide) times(n int) wide {
	hi, lo := bits.Mul64(a.lo, uint64(n))
	return wide{hi + a.hi*uint64(n), lo}
}

// scaled returns a·times/over, which must be whole.
func (a wide) scaled(times, over int) wide {
	if a = a.times(times); over == 1 {
		return a
	}
	lo, _ := bits.Div64(a.hi%uint64(over), a.lo, uint64(over))
	return wide{a.hi / uint64(over), lo}
}

func (a wide) setInt(z, scratch *big.Int) *big.Int {
	if a.hi == 0 {
		return z.SetUint64(a.lo)
	}
	return z.Lsh(z.SetUint64(a.hi), 64).Or(z, scratch.SetUint64(a.lo))
}
