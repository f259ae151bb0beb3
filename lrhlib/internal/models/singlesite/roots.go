package singlesite

import (
	"math"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
)

// coefficients are those of a polynomial, from the constant up.
type coefficients []num.Num

func (c coefficients) at(x num.Num) num.Num {
	var value num.Num
	for i := len(c) - 1; i >= 0; i-- {
		value = value.Mul(x).Add(c[i])
	}
	return value
}

func (c coefficients) derivative() coefficients {
	d := make(coefficients, len(c)-1)
	for i := range d {
		d[i] = c[i+1].MulInt(int64(i + 1))
	}
	return d
}

// rootBound returns e such that all roots are smaller than 2^e (Fujiwara's bound).
func (c coefficients) rootBound() int {
	degree, bound := len(c)-1, math.Inf(-1)
	for i, coefficient := range c[:degree] {
		bound = math.Max(bound, (coefficient.Log2()-c[degree].Log2())/float64(degree-i))
	}
	if math.IsInf(bound, -1) {
		bound = -c[degree].Log2() / float64(degree+1)
	}
	return int(math.Ceil(bound)) + 2
}

// rootBits is how finely, relative to the root bound, roots are found.
const rootBits = 160

// signChanges returns the points at which the polynomial changes sign, in
// ascending order, given those of its derivative.
func (c coefficients) signChanges(turns []num.Num) []num.Num {
	const prec = 2 * rootBits
	floats := make([]*big.Float, len(c))
	for i := range c {
		floats[i] = c[i].Float(prec)
	}
	value, product := new(big.Float).SetPrec(prec), new(big.Float).SetPrec(prec)
	negative := func(x *big.Float) bool {
		value.SetInt64(0)
		for i := len(floats) - 1; i >= 0; i-- {
			value.Add(product.Mul(value, x), floats[i])
		}
		return value.Sign() < 0
	}
	bound := num.Int(1).Scale(c.rootBound())
	ends := append(append([]num.Num{bound.Neg()}, turns...), bound)
	var roots []num.Num
	for i := range len(ends) - 1 {
		low, high, middle := ends[i].Float(prec), ends[i+1].Float(prec), new(big.Float).SetPrec(prec)
		rising := negative(low)
		if rising == negative(high) {
			continue
		}
		for range rootBits {
			middle.SetMantExp(middle.Add(low, high), -1)
			if negative(middle) == rising {
				low, middle = middle, low
			} else {
				high, middle = middle, high
			}
		}
		roots = append(roots, num.FromFloat(low).Exact())
	}
	return roots
}

// allSignChanges is signChanges with the derivative's found in the same way.
func (c coefficients) allSignChanges() []num.Num {
	if len(c) < 2 {
		return nil
	}
	return c.signChanges(c.derivative().allSignChanges())
}

// widthAt returns log₂ of the distance from x over which the polynomial bends by about 1.
func (c coefficients) widthAt(x num.Num) float64 {
	x = x.Approx(2 * rootBits)
	width, taylor := math.Inf(1), c.derivative()
	for k := 2; k < len(c); k++ {
		taylor = taylor.derivative()
		logFactorial, _ := math.Lgamma(float64(k + 1))
		width = math.Min(width, (logFactorial/math.Ln2-taylor.at(x).Log2())/float64(k))
	}
	return width
}
