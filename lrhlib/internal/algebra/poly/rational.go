package poly

import (
	"math"
	"math/big"
	"math/bits"
)

// rational is an immutable exact number that stays in machine words while it
// fits. Each value has one representation, and the zero value is 0.
type rational struct {
	num     int64
	denLess int64    // the denominator minus 1, so that integers have 0 here
	large   *big.Rat // set only when the words cannot hold the value
}

func integer(n int64) rational {
	if n == math.MinInt64 { // words must survive negation
		return rational{large: new(big.Rat).SetInt64(n)}
	}
	return rational{num: n}
}

// adopt takes ownership of r.
func adopt(r *big.Rat) rational {
	if r.Num().BitLen() < 64 && r.Denom().BitLen() < 64 {
		return rational{num: r.Num().Int64(), denLess: r.Denom().Int64() - 1}
	}
	return rational{large: r}
}

func fromRat(r *big.Rat) rational { return adopt(new(big.Rat).Set(r)) }

// view returns the value, which the caller must not change.
func (a rational) view() *big.Rat {
	switch {
	case a.large != nil:
		return a.large
	case a.denLess == 0:
		return new(big.Rat).SetInt64(a.num)
	}
	return big.NewRat(a.num, a.denLess+1)
}

func (a rational) rat() *big.Rat {
	if a.large != nil {
		return new(big.Rat).Set(a.large)
	}
	return a.view()
}

// bits returns the length of the numerator or the denominator, whichever is longer.
func (a rational) bits() int {
	if a.large != nil {
		return max(a.large.Num().BitLen(), a.large.Denom().BitLen())
	}
	return bits.Len64(uint64(max(a.num, -a.num, a.denLess+1)))
}

func (a rational) isZero() bool { return a == rational{} }

func (a rational) equal(b rational) bool {
	return a == b || a.large != nil && b.large != nil && a.large.Cmp(b.large) == 0
}

func (a rational) add(b rational) rational {
	if a.large == nil && b.large == nil {
		if a.denLess|b.denLess == 0 {
			if sum, ok := add64(a.num, b.num); ok {
				return rational{num: sum}
			}
		} else {
			// Going over the least common denominator puts off an overflow.
			g := gcd(a.denLess+1, b.denLess+1)
			x, ok1 := mul64(a.num, (b.denLess+1)/g)
			y, ok2 := mul64(b.num, (a.denLess+1)/g)
			den, ok3 := mul64(a.denLess+1, (b.denLess+1)/g)
			if sum, ok := add64(x, y); ok && ok1 && ok2 && ok3 {
				return reduced(sum, den)
			}
		}
	}
	x, y := a.view(), b.view()
	sum := new(big.Rat)
	if x.IsInt() && y.IsInt() { // big.Rat would multiply by the denominators 1
		sum.Num().Add(x.Num(), y.Num())
		return adopt(sum)
	}
	return adopt(sum.Add(x, y))
}

func (a rational) mul(b rational) rational {
	if a.large == nil && b.large == nil {
		num, ok := mul64(a.num, b.num)
		if ok && a.denLess|b.denLess == 0 {
			return rational{num: num}
		}
		if den, fits := mul64(a.denLess+1, b.denLess+1); ok && fits {
			return reduced(num, den)
		}
	}
	x, y := a.view(), b.view()
	product := new(big.Rat)
	if x.IsInt() && y.IsInt() {
		product.Num().Mul(x.Num(), y.Num())
		return adopt(product)
	}
	return adopt(product.Mul(x, y))
}

func reduced(num, den int64) rational {
	g := gcd(max(num, -num), den)
	return rational{num: num / g, denLess: den/g - 1}
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func add64(a, b int64) (int64, bool) {
	sum := a + b
	// A sum that wrapped around has moved the wrong way.
	return sum, (sum > a) == (b > 0) && sum != math.MinInt64
}

func mul64(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	return a * b, high == 0 && low <= math.MaxInt64
}
