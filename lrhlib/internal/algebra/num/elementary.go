package num

import (
	"fmt"
	"math"
	"math/big"

	"lrh/lrhlib/internal/fault"
)

// The functions here work at prec bits, or at the precision of x if that is
// greater, and give exact results at the points where those are rational. The
// radii bound both the rounding and the terms left out of their series.

// maxExpArgument keeps results, and products of a few, within big.Float's range.
const maxExpArgument = 1 << 24

func (x Num) workingPrec(prec uint) uint { return max(prec, x.Prec(), minPrec) }

// Exp returns eˣ, or an error if that is too large to hold.
func (x Num) Exp(prec uint) (Num, error) {
	if x.IsZero() {
		return Int(1), nil
	}
	prec = x.workingPrec(prec)
	// Far below, eˣ < 2ˣ is a ball about 0, which is harmless in a sum.
	if x.Cmp(Int(-maxExpArgument)) < 0 {
		return Num{mid: newFloat(prec), rad: powerOfTwo(-maxExpArgument)}, nil
	}
	// Cmp is 0 for a wide ball, so its upper end is bounded too.
	size := x.ball(minPrec).upper()
	if powerOfTwo(25).less(size) || x.Cmp(Int(maxExpArgument)) > 0 {
		return Num{}, fault.Limitf("exp(%s) is too large to hold", x.Decimal(6))
	}
	x = x.ball(prec + 32)
	y := expFloat(x.mid, prec)
	y.shown = x.shown
	// exp(r) − 1 is at most r + r² for r < 1, and else less than 2^(3r/2).
	growth := x.rad.add(x.rad.mul(x.rad))
	if x.rad.exp > 0 {
		growth = powerOfTwo(int(1.5*math.Exp2(x.rad.log2())) + 1)
	}
	y.rad = y.rad.add(y.upper().mul(growth))
	return y, nil
}

// expFloat halves x until it is small, sums Taylor's series in fixed point, and
// squares the sum back up.
func expFloat(x *big.Float, prec uint) Num {
	// About √prec halvings leave about √prec terms, which balances the two loops. Each
	// squaring loses a bit.
	halvings := max(0, x.MantExp(nil)+int(math.Sqrt(float64(prec))))
	work := prec + uint(halvings) + 24
	small, _ := new(big.Float).SetMantExp(x, int(work)-halvings).Int(nil)
	var sum, term, product, divisor, rest big.Int
	sum.Set(term.Lsh(big.NewInt(1), work))
	terms := int64(0)
	for term.BitLen() > 1 {
		terms++
		product.Rsh(product.Mul(&term, small), work)
		term.QuoRem(&product, divisor.SetInt64(terms), &rest)
		sum.Add(&sum, &term)
	}
	y, spare := newFloat(work).SetInt(&sum), newFloat(work)
	y.SetMantExp(y, -int(work))
	for range halvings {
		y, spare = spare.Mul(y, y), y
	}
	// Each term is off by less than three units, and each squaring doubles the relative error.
	err := magAbove(y).mul(newMag(float64(8*terms+32), halvings-int(work)))
	return Num{mid: y, rad: err}.Approx(prec)
}

// expm1Series returns eˣ − 1 for a ball with |x| ≤ 1/2.
func expm1Series(x Num) Num {
	sum, term := x, x
	negligible := x.upper().mul(powerOfTwo(-int(x.Prec())))
	for n := int64(2); negligible.less(term.upper()); n++ {
		term = term.Mul(x).QuoInt(n)
		sum = sum.Add(term)
	}
	// Each further term is at most half the one before, so the last bounds the tail.
	return sum.Widen(term)
}

// Log returns the natural logarithm of x, which must be positive.
func (x Num) Log(prec uint) (Num, error) {
	if x.Sign() <= 0 {
		return Num{}, fmt.Errorf("the logarithm needs a positive number, not %s", x.Decimal(6))
	}
	if x.IsExact() && x.Cmp(Int(1)) == 0 {
		return Num{}, nil
	}
	prec = x.workingPrec(prec)
	// Square roots bring x near 1, where log x = 2 atanh((x−1)/(x+1)) converges fast.
	y, roots := x.Mid(), 0
	for y.Sub(Int(1)).Log2() > -8 {
		y = sqrtBall(y.Approx(prec + 64))
		roots++
	}
	// A rational near 1 stays exact, so that y − 1 loses no digits.
	if !y.IsExact() {
		y = y.Approx(prec + 64)
	}
	z, err := y.Sub(Int(1)).Quo(y.Add(Int(1)))
	if err != nil {
		return Num{}, err
	}
	result := atanhSeries(z.Approx(prec + 64)).Scale(roots + 1).Approx(prec)
	if !x.rad.isZero() { // the slope is at most 1 over the lower end
		result.rad = result.rad.add(x.rad.quo(x.lower()))
	}
	return result, nil
}

// atanhSeries returns atanh x for a ball with |x| ≤ 1/2.
func atanhSeries(x Num) Num { return oddSeries(x, x.Mul(x)) }

// oddSeries returns Σ x·squareᵏ/(2k+1) for balls with |square| ≤ 1/4.
func oddSeries(x, square Num) Num {
	sum, power := x, x
	negligible := x.upper().mul(powerOfTwo(-int(x.Prec())))
	for n := int64(3); negligible.less(power.upper()); n += 2 {
		power = power.Mul(square)
		sum = sum.Add(power.QuoInt(n))
	}
	// The tail is at most power·(1/4 + 1/16 + …).
	return sum.Widen(power)
}

// Sqrt returns the square root of x, which must be positive or exactly 0.
func (x Num) Sqrt(prec uint) (Num, error) {
	if x.IsZero() {
		return x, nil
	}
	if x.Sign() <= 0 {
		return Num{}, fmt.Errorf("the square root needs a positive number, not %s", x.Decimal(6))
	}
	if x.IsExact() {
		// In lowest terms a square has a square above and below.
		root := new(big.Rat).SetFrac(new(big.Int).Sqrt(x.rat.Num()), new(big.Int).Sqrt(x.rat.Denom()))
		if new(big.Rat).Mul(root, root).Cmp(x.rat) == 0 {
			return exact(root), nil
		}
	}
	return sqrtBall(x.Approx(x.workingPrec(prec))), nil
}

// sqrtBall bounds its error by |√x − r| = |x − r²|/(√x + r) ≤ |x − r²|/r.
func sqrtBall(x Num) Num {
	root := Num{mid: newFloat(x.Prec()).Sqrt(x.mid), shown: x.shown}
	root.rad = x.Sub(root.Mul(root)).upper().quo(root.lower())
	return root
}

// Tanh returns tanh x.
func (x Num) Tanh(prec uint) (Num, error) {
	if x.IsZero() {
		return x, nil
	}
	prec = x.workingPrec(prec)
	mid := x.Mid().Approx(prec + 16)
	// tanh x = (e²ˣ − 1)/(e²ˣ + 1), taken at x ≤ 0, where the exponential cannot overflow.
	if mid.mid.Sign() > 0 {
		y, err := x.Neg().Tanh(prec)
		return y.Neg(), err
	}
	var e Num // exp(2x) − 1
	if mid.Log2() < -3 {
		e = expm1Series(mid.Scale(1))
	} else {
		power, err := mid.Scale(1).Exp(0)
		if err != nil {
			return Num{}, err
		}
		e = power.Sub(Int(1))
	}
	y, err := e.Quo(e.Add(Int(2)))
	// The slope is at most 1.
	return y.Approx(prec).Widen(x.Radius()), err
}

// Atanh returns the inverse of tanh at x, which must lie between −1 and 1.
func (x Num) Atanh(prec uint) (Num, error) {
	if x.IsZero() {
		return x, nil
	}
	prec = x.workingPrec(prec)
	if x.Abs().Cmp(Int(1)) >= 0 {
		return Num{}, fmt.Errorf("atanh needs a number between -1 and 1, not %s", x.Decimal(6))
	}
	// Near 0 the ratio in ½ log((1+x)/(1−x)) is near 1, and would lose the digits of x.
	if x.ball(minPrec).upper().log2() < -3 {
		return atanhSeries(x.Approx(prec + 16)).Approx(prec), nil
	}
	ratio, err := Int(1).Add(x).Quo(Int(1).Sub(x))
	if err != nil {
		return Num{}, err
	}
	log, err := ratio.Log(prec)
	return log.Scale(-1), err
}

// Sinh returns sinh x.
func (x Num) Sinh(prec uint) (Num, error) {
	// The product keeps its digits near 0, where eˣ − e⁻ˣ would cancel.
	tanh, err := x.Tanh(prec)
	if err != nil {
		return Num{}, err
	}
	cosh, err := x.Cosh(prec)
	return tanh.Mul(cosh), err
}

// Cosh returns cosh x.
func (x Num) Cosh(prec uint) (Num, error) {
	up, err := x.Abs().Exp(prec)
	if err != nil {
		return Num{}, err
	}
	down, err := x.Abs().Neg().Exp(prec)
	return up.Add(down).Scale(-1), err
}
