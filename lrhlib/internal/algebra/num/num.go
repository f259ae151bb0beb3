// Package num has one number type for results that may or may not be exact: a
// rational, or a ball whose radius rigorously bounds the error of its midpoint.
//
// Arithmetic on rationals is exact. Once a ball takes part the result is a ball
// at the greatest precision among the operands, except that a product with an
// exact zero is exactly zero. Printing shows only the digits that the radius
// leaves standing.
//
// A ball is a big.Float midpoint with a low-precision radius, as in Johansson's Arb.
// Each operation rounds the midpoint, and adds to the radius both that rounding and
// a bound on what the operands' radii can do; radii always round up. So the true
// value never leaves its ball. [Refine] raises the precision until it is small enough.
package num

import (
	"math"
	"math/big"
)

// DefaultDigits is the precision of inexact results unless another is asked for.
const DefaultDigits = 30

// MaxDigits is the greatest precision that users may ask for.
const MaxDigits = 1000

// minPrec is the least precision of a midpoint, in bits.
const minPrec = 64

// Num is an immutable real number. The zero value is an exact 0.
type Num struct {
	rat   *big.Rat   // the value if exact; nil for a ball and for 0
	mid   *big.Float // nil if exact
	rad   mag
	shown int // the most digits that String prints; 0 for all that survive
}

var zeroRat = new(big.Rat)

// Bits returns a working precision that holds the decimal digits with some to spare.
func Bits(digits int) uint { return uint(float64(digits)*math.Log2(10)) + 24 }

// Int returns n.
func Int(n int64) Num { return exact(new(big.Rat).SetInt64(n)) }

// Frac returns a/b. The denominator must not be 0.
func Frac(a, b int64) Num { return exact(big.NewRat(a, b)) }

// FromInt returns a copy of n.
func FromInt(n *big.Int) Num { return exact(new(big.Rat).SetInt(n)) }

// FromRat returns a copy of r.
func FromRat(r *big.Rat) Num { return exact(new(big.Rat).Set(r)) }

// FromFloat returns the ball of radius 0 about a copy of the finite f.
func FromFloat(f *big.Float) Num {
	return Num{mid: newFloat(max(f.Prec(), minPrec)).Set(f)}
}

// Ball returns mid ± radius. Both must be finite.
func Ball(mid, radius float64) Num {
	return Num{mid: newFloat(minPrec).SetFloat64(mid), rad: newMag(math.Abs(radius), 0)}
}

// exact takes ownership of r.
func exact(r *big.Rat) Num {
	if r.Sign() == 0 {
		return Num{}
	}
	return Num{rat: r}
}

func newFloat(prec uint) *big.Float { return new(big.Float).SetPrec(prec) }

// IsExact reports whether x is a rational and not a ball.
func (x Num) IsExact() bool { return x.mid == nil }

// IsZero reports whether x is exactly 0.
func (x Num) IsZero() bool { return x.mid == nil && x.rat == nil }

// Sign returns ±1 if the sign of x is certain, and 0 if x is or may be zero.
func (x Num) Sign() int {
	if x.IsExact() {
		return x.ratValue().Sign()
	}
	if x.rad.less(magBelow(x.mid)) {
		return x.mid.Sign()
	}
	return 0
}

// Cmp returns the sign of x − y: 0 if they are equal within their errors.
func (x Num) Cmp(y Num) int {
	if x.IsExact() && y.IsExact() {
		return x.ratValue().Cmp(y.ratValue())
	}
	return x.Sub(y).Sign()
}

// Prec returns the bits of a ball's midpoint, and 0 for a rational.
func (x Num) Prec() uint {
	if x.IsExact() {
		return 0
	}
	return x.mid.Prec()
}

func (x Num) ratValue() *big.Rat {
	if x.rat == nil {
		return zeroRat
	}
	return x.rat
}

// Rat returns a copy of the value, which for a ball is its midpoint.
func (x Num) Rat() *big.Rat {
	if x.IsExact() {
		return new(big.Rat).Set(x.ratValue())
	}
	r, _ := x.mid.Rat(nil)
	return r
}

// Float returns the value or midpoint, rounded to prec bits.
func (x Num) Float(prec uint) *big.Float {
	if x.IsExact() {
		return newFloat(prec).SetRat(x.ratValue())
	}
	return newFloat(prec).Set(x.mid)
}

// Float64 returns the float64 nearest to the value or midpoint; ±Inf if too large.
func (x Num) Float64() float64 {
	if x.IsExact() {
		f, _ := x.ratValue().Float64()
		return f
	}
	f, _ := x.mid.Float64()
	return f
}

// Log2 returns roughly log₂ of the size of the value or midpoint; −Inf for 0.
func (x Num) Log2() float64 { return magNear(x.ball(minPrec).mid).log2() }

// Mid returns x without its error: a ball of radius 0, or the rational itself.
// It suits iterations whose error is bounded afterwards.
func (x Num) Mid() Num {
	x.rad = mag{}
	return x
}

// Exact returns the value or midpoint as a rational.
func (x Num) Exact() Num {
	if x.IsExact() {
		return x
	}
	return exact(x.Rat())
}

// Radius returns the bound on the error of x, exactly 0 if there is none.
func (x Num) Radius() Num {
	if x.rad.isZero() {
		return Num{}
	}
	return FromFloat(x.rad.float())
}

// Widen returns x with the largest possible |err| added to its radius. A
// rational becomes a ball, at a precision that suits err, unless err is 0.
func (x Num) Widen(err Num) Num {
	if err.IsZero() {
		return x
	}
	bound := err.ball(minPrec).upper()
	if x.IsExact() {
		prec := Bits(DefaultDigits)
		if !x.IsZero() && !bound.isZero() {
			// The rounding of the midpoint should lie far below the error that is added.
			prec = uint(max(float64(prec), min(x.Log2()-bound.log2()+32, 1<<16)))
		}
		x = x.ball(prec)
	}
	x.rad = x.rad.add(bound)
	return x
}

// Approx returns x as a ball with a midpoint of prec bits, and later arithmetic
// works at that precision. An exact 0 stays exact.
func (x Num) Approx(prec uint) Num {
	prec = max(prec, minPrec)
	switch {
	case x.IsZero() || x.Prec() == prec:
		return x
	case x.IsExact():
		return x.ball(prec)
	}
	x.mid = newFloat(prec).Set(x.mid)
	x.rad = x.rad.add(roundingError(x.mid))
	return x
}

// ball returns a ball as it is, and a rational as a ball of prec bits.
func (x Num) ball(prec uint) Num {
	if !x.IsExact() {
		return x
	}
	mid := newFloat(prec).SetRat(x.ratValue())
	return Num{mid: mid, rad: roundingError(mid)}
}

// upper and lower bound the absolute value of a ball.
func (x Num) upper() mag { return magAbove(x.mid).add(x.rad) }
func (x Num) lower() mag { return magBelow(x.mid).subBelow(x.rad) }

// Digits returns how many significant decimal digits of x are certain:
// math.MaxInt for a rational, and 0 for a ball that holds zero.
func (x Num) Digits() int {
	if x.IsExact() {
		return math.MaxInt
	}
	if x.Sign() == 0 {
		return 0
	}
	bits := float64(x.mid.Prec())
	if !x.rad.isZero() {
		bits = min(bits, magNear(x.mid).log2()-x.rad.log2()-1)
	}
	return max(0, int(bits*math.Log10(2)))
}

// Show returns x marked to print at most the given digits. The guard digits
// stay in the value, and results computed from it inherit the mark.
func (x Num) Show(digits int) Num {
	if !x.IsExact() {
		x.shown = digits
	}
	return x
}

// Size returns about how many bits each further power of x adds: to the
// numerator and denominator of a rational, or to the exponent of a ball.
func (x Num) Size() float64 {
	if x.IsExact() {
		return float64(max(0, x.ratValue().Num().BitLen()+x.ratValue().Denom().BitLen()-2))
	}
	if upper := x.upper(); !upper.isZero() {
		return math.Abs(upper.log2())
	}
	return 0
}
