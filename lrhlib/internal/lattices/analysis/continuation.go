package analysis

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/algebra/univariate"
	"lrh/lrhlib/internal/fault"
)

// weight returns the factor of a_{n−j} in order n of Σ_k Q_k·(x d/dx)ᵏF.
func (d Differential) weight(n, j int) (sum num.Num) {
	for _, q := range slices.Backward(d.q) {
		if sum = sum.MulInt(int64(n - j)); j < len(q) {
			sum = sum.Add(q[j].Mid())
		}
	}
	return sum
}

// extend returns the coefficients through the given order, from the equation as a recurrence.
func (d Differential) extend(order int) ([]num.Num, error) {
	var a []num.Num
	for _, c := range d.a {
		a = append(a, c.Mid().Approx(precision(d.Shape.Order())).Mid())
	}
	for n := len(a); n <= order; n++ {
		var sum num.Sum
		for j := 1; j <= slices.Max(d.Shape.Q); j++ {
			sum.AddMul(d.weight(n, j), a[n-j])
		}
		next, err := sum.Value().Neg().Quo(d.weight(n, 0))
		if err != nil {
			return nil, fmt.Errorf("the approximant %v leaves order %d free", d.Shape, n)
		}
		a = append(a, next.Mid())
	}
	return a, nil
}

// Solution returns the function that solves the equation and starts as the series
// does. It is summed out to a quarter of the nearest root, and integrated from there
// by the Runge–Kutta method, to about 8 digits. It fails past a real root.
func (d Differential) Solution() (func(x float64) (float64, error), error) {
	if d.q == nil {
		return nil, errors.New("the zero Approximant has no values: use Series.Differential or DlogPade")
	}
	a, err := d.extend(d.Shape.Order() + 60)
	if err != nil {
		return nil, err
	}
	// In units of radius all coefficients fit a float64.
	radius := math.Exp2(-growth(a))
	if len(d.Roots) > 0 {
		radius = min(radius, cmplx.Abs(d.Roots[0]))
	}
	scaled := func(p []num.Num) (floats []float64) {
		unit, power := num.Ball(radius, 0), num.Int(1)
		for _, c := range p {
			floats, power = append(floats, c.Mul(power).Float64()), power.Mul(unit)
		}
		return floats
	}
	inhomogeneous := make(univariate.Polynomial, d.Shape.P+1)
	for n := range inhomogeneous {
		for j := range n + 1 {
			inhomogeneous[n] = inhomogeneous[n].Add(d.weight(n, j).Mul(a[n-j]))
		}
	}
	e := equation{a: scaled(a), p: scaled(inhomogeneous)}
	for _, q := range d.q {
		e.q = append(e.q, scaled(q))
	}
	for _, root := range d.Roots {
		e.roots = append(e.roots, root/complex(radius, 0))
	}
	return func(x float64) (float64, error) {
		for _, root := range d.Roots {
			if imag(root) == 0 && x/real(root) >= 1-1e-12 {
				return 0, fmt.Errorf("the approximant %v is singular at %.8g, so it has no value at %v", d.Shape, real(root), x)
			}
		}
		if !(math.Abs(x) <= farthest*radius) {
			return 0, fault.Limitf("an approximant is evaluated only up to %d times the radius of convergence, and %v is past that", farthest, x)
		}
		return e.at(x / radius), nil
	}, nil
}

const farthest = 100

// equation is a differential approximant in floating point, with no root inside the unit circle.
type equation struct {
	a, p  []float64
	q     [][]float64
	roots []complex128
}

func horner(p []float64, x float64) (value float64) {
	for _, c := range slices.Backward(p) {
		value = value*x + c
	}
	return value
}

func (e equation) at(end float64) float64 {
	x, last := math.Copysign(min(math.Abs(end), 0.25), end), len(e.q)-1
	state, a := make([]float64, last), slices.Clone(e.a) // (x d/dx)ᵏF for k < last
	for k := range state {
		state[k] = horner(a, x)
		for n := range a {
			a[n] *= float64(n)
		}
	}
	// slope returns the derivative at x of state + h·along.
	slope := func(x, h float64, along []float64) []float64 {
		result, top := make([]float64, last), horner(e.p, x)
		for k := range state {
			value := state[k] + h*along[k]
			if top -= horner(e.q[k], x) * value; k > 0 {
				result[k-1] = value / x
			}
		}
		result[last-1] = top / (x * horner(e.q[last], x))
		return result
	}
	for x != end {
		clearance := math.Abs(x)
		for _, root := range e.roots {
			clearance = min(clearance, cmplx.Abs(root-complex(x, 0)))
		}
		next := math.Copysign(min(math.Abs(x)+max(0.002*clearance, 1e-15*math.Abs(x)), math.Abs(end)), end)
		h := next - x
		k1 := slope(x, 0, state)
		k2 := slope(x+h/2, h/2, k1)
		k3 := slope(x+h/2, h/2, k2)
		k4 := slope(next, h, k3)
		for k := range state {
			state[k] += h * (k1[k] + 2*k2[k] + 2*k3[k] + k4[k]) / 6
		}
		x = next
	}
	return state[0]
}

// Predict returns the coefficient of a higher order, as the median over the
// approximants of the three highest orders (Guttmann, J. Phys. A 49, 415002).
func Predict(ctx context.Context, s series.Series, order int) (Estimate, error) {
	r, err := prepare(s, false)
	if err != nil {
		return Estimate{}, err
	}
	last, n := len(r.a)-1, (order-r.start)/r.stride
	switch {
	case order <= s.First()+s.Order():
		return Estimate{}, fmt.Errorf("order %d is known, and needs no prediction", order)
	case n > 2*last:
		return Estimate{}, fault.Limitf("a prediction reaches to twice the terms that are used, which is order %d, and not to %d", r.order(2*last), order)
	case r.order(n) != order:
		return Estimate{}, nil // it vanishes by symmetry
	}
	pools, err := fit(ctx, r.a, last)
	if err != nil {
		return Estimate{}, err
	}
	var values []float64
	for _, approximant := range pools[0] {
		if approximant.q == nil {
			continue
		}
		if a, err := approximant.extend(n); err == nil && !math.IsInf(a[n].Float64(), 0) {
			values = append(values, a[n].Float64())
		}
	}
	if len(values) < leastSound {
		return Estimate{}, fmt.Errorf("fewer than %d approximants predict a coefficient that fits a float64", leastSound)
	}
	e := Estimate{median(values), predictionSpreads * spread(values)}
	e.atLeast(1e-15 * math.Abs(e.Value))
	return e, ctx.Err()
}

const predictionSpreads = 3
