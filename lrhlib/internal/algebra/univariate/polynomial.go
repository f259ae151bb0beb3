// Package univariate holds dense polynomials in one variable, with rational or
// ball coefficients. It finds all their complex roots to the precision of a
// float64, by Aberth's iteration, and their real sign changes to RootBits bits,
// by bisection between those of the derivative.
package univariate

import (
	"math"
	"math/cmplx"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
)

// Polynomial holds coefficients in ascending order.
type Polynomial []num.Num

// At returns the value at x.
func (p Polynomial) At(x num.Num) (value num.Num) {
	for _, c := range slices.Backward(p) {
		value = value.Mul(x).Add(c)
	}
	return value
}

// Derivative returns p′.
func (p Polynomial) Derivative() (slope Polynomial) {
	for n := 1; n < len(p); n++ {
		slope = append(slope, p[n].MulInt(int64(n)))
	}
	return slope
}

// Trimmed drops the leading coefficients that are zero within their errors.
func (p Polynomial) Trimmed() Polynomial {
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p
}

// Over returns p(z)/q(z), with both computed to prec bits. The quotient may fit
// a float64 where they do not, so it is rounded after their exponents cancel.
func (p Polynomial) Over(q Polynomial, z complex128, prec uint) complex128 {
	a, b := p.atComplex(z, prec)
	c, d := q.atComplex(z, prec)
	size := max(c.Log2(), d.Log2())
	if math.IsInf(size, -1) {
		return cmplx.Inf()
	}
	round := func(x num.Num) float64 { return x.Scale(-int(size)).Float64() }
	return complex(round(a), round(b)) / complex(round(c), round(d))
}

func (p Polynomial) atComplex(z complex128, prec uint) (re, im num.Num) {
	x, y := num.Ball(real(z), 0).Approx(prec), num.Num{}
	if imag(z) != 0 {
		y = num.Ball(imag(z), 0).Approx(prec)
	}
	for _, c := range slices.Backward(p) {
		re, im = re.Mul(x).Sub(im.Mul(y)).Add(c), re.Mul(y).Add(im.Mul(x))
	}
	return re, im
}
