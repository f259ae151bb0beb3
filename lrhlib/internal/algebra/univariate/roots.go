package univariate

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
)

// Roots returns the roots by ascending size. A real one has no imaginary part.
//
// Aberth's iteration runs in float64 first. Roots which that leaves in doubt,
// as in a cluster, are then refined with values computed at full precision.
func (p Polynomial) Roots() []complex128 {
	p = p.Trimmed()
	zeros := max(0, slices.IndexFunc(p, func(c num.Num) bool { return c.Sign() != 0 }))
	if p = p[zeros:]; len(p) < 2 {
		return make([]complex128, zeros)
	}
	// In these units the product of the roots is near 1.
	unit := int(math.Round((p[0].Log2() - p[len(p)-1].Log2()) / float64(len(p)-1)))
	prec := 128 + 53*uint(len(p))
	scaled, rough := make(Polynomial, len(p)), make([]float64, len(p))
	for i, c := range p {
		scaled[i] = c.Approx(prec).Scale(i*unit - int(p[0].Log2())).Mid()
		rough[i] = scaled[i].Float64()
	}
	roots := make([]complex128, len(p)-1)
	for i := range roots {
		// Start on a spiral that has no mirror line: the iteration would keep any symmetry
		// that the start shares with the polynomial.
		roots[i] = cmplx.Rect(1+0.1*float64(i)/float64(len(roots)), 0.7+2*math.Pi*float64(i)/float64(len(roots)))
	}
	// newton also returns a bound on the error that rounding leaves in the step.
	newton := func(z complex128) (step complex128, doubt float64) {
		var value, slope complex128
		for _, c := range slices.Backward(rough) {
			slope, value, doubt = slope*z+value, value*z+complex(c, 0), doubt*cmplx.Abs(z)+math.Abs(c)
		}
		return value / slope, 0x1p-52 * doubt / cmplx.Abs(slope)
	}
	settled := make([]bool, len(roots))
	aberth(roots, settled, func(z complex128) complex128 {
		// A step that is lost in rounding counts as none, which ends this pass for that root.
		if step, doubt := newton(z); cmplx.Abs(step) > doubt {
			return step
		}
		return 0
	})
	for i, z := range roots {
		step, doubt := newton(z)
		settled[i] = cmplx.Abs(step)+doubt < 1e-13*cmplx.Abs(z)
	}
	slope := scaled.Derivative()
	aberth(roots, settled, func(z complex128) complex128 { return scaled.Over(slope, z, prec) })
	for i, z := range roots {
		if math.Abs(imag(z)) < 1e-12*cmplx.Abs(z) {
			z = complex(real(z), 0)
		}
		roots[i] = complex(math.Ldexp(real(z), unit), math.Ldexp(imag(z), unit))
	}
	slices.SortFunc(roots, bySize)
	return append(make([]complex128, zeros), roots...)
}

// bySize ignores rounding, so that conjugate and opposite roots have a fixed order.
func bySize(a, b complex128) int {
	apart := func(x, y float64) int {
		if math.Abs(x-y) < 1e-11*cmplx.Abs(a) {
			return 0
		}
		return cmp.Compare(x, y)
	}
	return cmp.Or(apart(cmplx.Abs(a), cmplx.Abs(b)), apart(real(b), real(a)), apart(imag(b), imag(a)))
}

// aberth moves the roots that are not settled, given Newton's step p/p′.
func aberth(roots []complex128, settled []bool, newton func(complex128) complex128) {
	const sweeps = 500 // a multiple root converges only linearly
	for sweep := 0; sweep < sweeps && slices.Contains(settled, false); sweep++ {
		for i, z := range roots {
			if settled[i] {
				continue
			}
			// Newton's step for p(z)/Π(z − other) is step/(1 − step·Σ 1/(z − other)). Dividing
			// out the other estimates keeps two of them from finding the same root.
			var repulsion complex128
			for _, other := range roots {
				if other != z {
					repulsion += 1 / (z - other)
				}
			}
			step := newton(z)
			if step /= 1 - step*repulsion; cmplx.IsNaN(step) || cmplx.IsInf(step) {
				settled[i] = true
				continue
			}
			roots[i], settled[i] = z-step, cmplx.Abs(step) <= 0x1p-51*cmplx.Abs(z)
		}
	}
}
