package univariate

import (
	"math"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
)

// RootBound returns e such that all roots are smaller than 2^e (Fujiwara's bound).
func (p Polynomial) RootBound() int {
	degree, bound := len(p)-1, math.Inf(-1)
	for i, coefficient := range p[:degree] {
		bound = math.Max(bound, (coefficient.Log2()-p[degree].Log2())/float64(degree-i))
	}
	// A monomial has only the root 0. Any bound will do, so take one of its own scale.
	if math.IsInf(bound, -1) {
		bound = -p[degree].Log2() / float64(degree+1)
	}
	return int(math.Ceil(bound)) + 2
}

// RootBits is how finely, relative to the root bound, roots are found.
const RootBits = 160

// SignChangesBetween returns the points at which the polynomial changes sign, in
// ascending order, given those of its derivative, between which it is monotonic.
func (p Polynomial) SignChangesBetween(turns []num.Num) []num.Num {
	const prec = 2 * RootBits
	floats := make([]*big.Float, len(p))
	for i := range p {
		floats[i] = p[i].Float(prec)
	}
	value, product := new(big.Float).SetPrec(prec), new(big.Float).SetPrec(prec)
	negative := func(x *big.Float) bool {
		value.SetInt64(0)
		for i := len(floats) - 1; i >= 0; i-- {
			value.Add(product.Mul(value, x), floats[i])
		}
		return value.Sign() < 0
	}
	bound := num.Int(1).Scale(p.RootBound())
	ends := append(append([]num.Num{bound.Neg()}, turns...), bound)
	var roots []num.Num
	for i := range len(ends) - 1 {
		low, high, middle := ends[i].Float(prec), ends[i+1].Float(prec), new(big.Float).SetPrec(prec)
		rising := negative(low)
		// Monotonic between two turning points, it changes sign once or not at all.
		if rising == negative(high) {
			continue
		}
		for range RootBits {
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

// SignChanges is SignChangesBetween with the derivative's found in the same way.
func (p Polynomial) SignChanges() []num.Num {
	if len(p) < 2 {
		return nil
	}
	return p.SignChangesBetween(p.Derivative().SignChanges())
}
