package num

import (
	"math"
	"math/big"
)

// mag is the non-negative number frac·2^exp, with frac 0 or in [1/2, 1). It
// holds error bounds, which underflow a float64 at a few hundred digits.
type mag struct {
	frac float64
	exp  int
}

// slack outweighs the rounding of a few float64 operations, so that every
// operation on mags errs in the safe direction.
const slack = 0x1p-50

func newMag(frac float64, exp int) mag {
	if frac == 0 {
		return mag{}
	}
	f, e := math.Frexp(frac)
	return mag{f, e + exp}
}

func powerOfTwo(exp int) mag { return mag{0.5, exp + 1} }

// magNear returns |x| to within half a float64 rounding unit.
func magNear(x *big.Float) mag {
	exp := x.MantExp(nil)
	// Outside the range of a float64, take the exponent off first.
	if exp < -1000 || exp > 1000 {
		frac, _ := new(big.Float).SetMantExp(x, -exp).Float64()
		return newMag(math.Abs(frac), exp)
	}
	f, _ := x.Float64()
	return newMag(math.Abs(f), 0)
}

func magAbove(x *big.Float) mag { return magNear(x).times(1) }

func magBelow(x *big.Float) mag {
	m := magNear(x)
	return newMag(m.frac*(1-slack), m.exp)
}

func (a mag) isZero() bool { return a.frac == 0 }

func (a mag) times(f float64) mag { return newMag(a.frac*f*(1+slack), a.exp) }

func (a mag) mul(b mag) mag { return newMag(a.frac*b.frac*(1+slack), a.exp+b.exp) }

func (a mag) quo(b mag) mag { return newMag(a.frac/b.frac*(1+slack), a.exp-b.exp) }

func (a mag) add(b mag) mag {
	if a.less(b) {
		a, b = b, a
	}
	if b.isZero() {
		return a
	}
	return newMag((a.frac+math.Ldexp(b.frac, b.exp-a.exp))*(1+slack), a.exp)
}

// subBelow returns a lower bound on a − b, or zero.
func (a mag) subBelow(b mag) mag {
	if !b.less(a) {
		return mag{}
	}
	if b.isZero() {
		return a
	}
	return newMag((a.frac-math.Ldexp(b.frac, b.exp-a.exp))*(1-slack), a.exp)
}

func (a mag) less(b mag) bool {
	if a.isZero() || b.isZero() || a.exp == b.exp {
		return a.frac < b.frac
	}
	return a.exp < b.exp
}

func (a mag) log2() float64 { return math.Log2(a.frac) + float64(a.exp) }

func (a mag) float() *big.Float {
	f := big.NewFloat(a.frac)
	return f.SetMantExp(f, a.exp)
}

// roundingError bounds the error of the operation that last set x.
func roundingError(x *big.Float) mag {
	if x.Acc() == big.Exact {
		return mag{}
	}
	// It has underflowed.
	if x.Sign() == 0 {
		return powerOfTwo(big.MinExp)
	}
	// Rounding to nearest is off by at most half a unit in the last place.
	return powerOfTwo(x.MantExp(nil) - int(x.Prec()) - 1)
}
