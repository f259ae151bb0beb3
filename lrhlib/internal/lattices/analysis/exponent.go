package analysis

import (
	"errors"
	"math/cmplx"
)

// errNoPower reports a singular point at which no leading power is known.
var errNoPower = errors.New("a multiple root without a power law")

// coincide reports whether two roots are one multiple root.
func coincide(a, b complex128) bool { return cmplx.Abs(a-b) <= 1e-11*cmplx.Abs(b) }

// ExponentAt returns γ in F ~ (1 − x/root)^−γ, from the indicial equation. At a
// double root, where two powers meet, it returns the leading one.
func (d Differential) ExponentAt(root complex128) (complex128, error) {
	multiplicity := 0
	for _, other := range d.Roots {
		if coincide(other, root) {
			multiplicity++
		}
	}
	last, prec := len(d.q)-1, precision(d.Shape.Order())
	leading := d.q[last].Derivative()
	if multiplicity == 1 {
		return d.q[last-1].Over(leading, root, prec)/root - complex(float64(last-1), 0), nil
	}
	if multiplicity > 2 || last < 2 {
		return 0, errNoPower
	}
	// With σ = −γ − last + 2 the equation is σ(σ−1) + bσ + c = 0, if the next Q vanishes too.
	leading = leading.Derivative()
	if cmplx.Abs(d.q[last-1].Over(leading, root, prec)/(root*root)) > 1e-8 {
		return 0, errNoPower
	}
	b, c := 2*d.q[last-1].Derivative().Over(leading, root, prec)/root, 2*d.q[last-2].Over(leading, root, prec)/(root*root)
	return (b-1+cmplx.Sqrt((b-1)*(b-1)-4*c))/2 - complex(float64(last-2), 0), nil
}
