package num

import (
	"errors"
	"math"
	"math/big"
)

// Errors of division.
var (
	ErrDivisionByZero = errors.New("division by zero")
	ErrLostDivisor    = errors.New("division by a number that is zero within its error")
)

// balls brings x and y, of which one at least is a ball, to balls, and returns
// a blank result of the right precision.
func balls(x, y Num) (a, b, result Num) {
	prec := max(x.Prec(), y.Prec())
	return x.ball(prec), y.ball(prec), Num{mid: newFloat(prec), shown: max(x.shown, y.shown)}
}

// Add returns x + y.
func (x Num) Add(y Num) Num {
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.IsExact() && y.IsExact():
		return exact(new(big.Rat).Add(x.rat, y.rat))
	}
	x, y, z := balls(x, y)
	z.rad = x.rad.add(y.rad).add(addFloats(z.mid, x.mid, y.mid))
	return z
}

// addFloats sets z to x + y and returns the error. It drops a negligible term,
// which big.Float would shift across the whole gap between the exponents.
func addFloats(z, x, y *big.Float) mag {
	if x.Sign() != 0 && y.Sign() != 0 {
		gap := x.MantExp(nil) - y.MantExp(nil)
		if gap < 0 {
			x, y, gap = y, x, -gap
		}
		if gap > 2*int(z.Prec()) {
			dropped := magAbove(y)
			return dropped.add(roundingError(z.Set(x)))
		}
	}
	return roundingError(z.Add(x, y))
}

// Sub returns x − y.
func (x Num) Sub(y Num) Num { return x.Add(y.Neg()) }

// Neg returns −x.
func (x Num) Neg() Num {
	if x.mid != nil {
		x.mid = new(big.Float).Neg(x.mid)
	} else if x.rat != nil {
		x.rat = new(big.Rat).Neg(x.rat)
	}
	return x
}

// Abs returns |x|.
func (x Num) Abs() Num {
	if x.mid != nil && x.mid.Sign() < 0 || x.rat != nil && x.rat.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Mul returns x·y.
func (x Num) Mul(y Num) Num {
	switch {
	case x.IsZero() || y.IsZero():
		return Num{}
	case x.IsExact() && y.IsExact():
		return exact(new(big.Rat).Mul(x.rat, y.rat))
	}
	x, y, z := balls(x, y)
	z.mid.Mul(x.mid, y.mid)
	z.rad = productError(x, y).add(roundingError(z.mid))
	return z
}

// productError bounds |(x+a)(y+b) − xy| = |(x+a)b + ya| over two balls.
func productError(x, y Num) mag {
	var err mag
	if !y.rad.isZero() {
		err = x.upper().mul(y.rad)
	}
	if !x.rad.isZero() {
		err = err.add(magAbove(y.mid).mul(x.rad))
	}
	return err
}

// MulInt returns x·n.
func (x Num) MulInt(n int64) Num { return x.Mul(Int(n)) }

// MulRat returns x·r.
func (x Num) MulRat(r *big.Rat) Num { return x.Mul(exact(r)) }

// QuoInt returns x/n. The divisor must not be 0.
func (x Num) QuoInt(n int64) Num {
	if x.IsExact() {
		return x.Mul(Frac(1, n))
	}
	x.mid = newFloat(x.Prec()).Quo(x.mid, new(big.Float).SetInt64(n))
	x.rad = x.rad.times(1 / math.Abs(float64(n))).add(roundingError(x.mid))
	return x
}

// Scale returns x·2ⁿ.
func (x Num) Scale(n int) Num {
	if x.IsExact() {
		factor := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(n, -n))))
		if n < 0 {
			factor.Inv(factor)
		}
		return x.MulRat(factor)
	}
	x.mid = new(big.Float).SetMantExp(x.mid, n)
	x.rad = newMag(x.rad.frac, x.rad.exp+n)
	return x
}

// Quo returns x/y, or an error if y is or may be zero.
func (x Num) Quo(y Num) (Num, error) {
	switch {
	case y.IsZero():
		return Num{}, ErrDivisionByZero
	case !y.IsExact() && y.lower().isZero():
		return Num{}, ErrLostDivisor
	case x.IsZero():
		return Num{}, nil
	case x.IsExact() && y.IsExact():
		return exact(new(big.Rat).Quo(x.rat, y.rat)), nil
	}
	x, y, z := balls(x, y)
	// |(x+a)/(y+b) − x/y| = |a − b·x/y|/|y+b|.
	z.mid.Quo(x.mid, y.mid)
	z.rad = x.rad.add(magAbove(z.mid).mul(y.rad)).quo(y.lower()).add(roundingError(z.mid))
	return z, nil
}

// Inv returns 1/x, or an error if x is or may be zero.
func (x Num) Inv() (Num, error) { return Int(1).Quo(x) }

// Pow returns xⁿ, with 0⁰ = 1.
func (x Num) Pow(n uint) Num {
	result := Int(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result.Mul(x)
		}
		// The last square would be the most costly, and is not used.
		if n > 1 {
			x = x.Mul(x)
		}
	}
	return result
}

// Factorial returns n!.
func Factorial(n int) *big.Int { return new(big.Int).MulRange(1, int64(n)) }
