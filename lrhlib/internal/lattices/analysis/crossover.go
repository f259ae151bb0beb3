package analysis

import (
	"context"
	"fmt"
	"math"

	"lrh/lrhlib/internal/algebra/series"
)

// A weakly coupled model keeps the Gaussian exponent up to some high order, and
// only then crosses over to its own. Approximants to a shorter series agree well,
// on a wrong value. What gives it away is the local exponent
//
//	γ(n) = 1 − n²·d²(ln a_n)/dn²,
//
// whose rate dγ/d ln n dies as n^−θ once the series is past the crossover, and
// grows as a power of n before it. The rate is tiny, 10⁻⁴ for φ⁴ at λ = 10⁻⁴, and
// analytic corrections would drown it. So it is read off F^(1/γ), which has nearly
// a simple pole: there they are polynomials, and leave the high orders alone.

// slowestDecay is the power of n above which the rate is too slow for usualTheta.
const slowestDecay = -0.4

// drift describes a local exponent that has not begun to settle.
type drift struct {
	order    float64
	exponent float64 // at that order
	rate     float64 // |dγ/d ln n|
	power    float64 // the rate goes as n^power
}

func (d drift) growing() bool { return d.power > 0 }

func (d drift) String() string {
	pace := "hardly more slowly than at lower orders"
	if d.growing() {
		pace = "faster than at lower orders"
	}
	return fmt.Sprintf("the series is too short for a crossover or a logarithm: its local exponent %.4f still drifts, and %s", d.exponent, pace)
}

// widen lets the uncertainties hold the rest of the drift. If that has no end in
// sight the exponent is undetermined, and gets an uncertainty of its own size.
func (d drift) widen(point, exponent *Estimate) {
	// A change dγ at order n moves ln x_c by dγ/n. At worst the rate grows as n until it is near 1.
	remaining, reach := math.Inf(1), 1+math.Abs(math.Log(d.rate))
	if !d.growing() {
		remaining, reach = d.rate/-d.power, 1/(1-d.power)
	}
	exponent.atLeast(min(remaining, d.exponent))
	point.atLeast(point.Value * d.rate * reach / d.order)
}

// explains reports whether the approximants see the drift end soon. Even one that dies
// as 1/n has its rate still to go, so in a crossover they run further ahead than that.
// The slow decay then comes from corrections of opposite signs that nearly cancel.
func (s survey) explains(d drift) bool {
	return s.exact || math.Abs(median(s.sound.exponents)-d.exponent) < 0.7*d.rate
}

// refuseCrossover is for the analyses that cannot allow for a crossover in s.
func refuseCrossover(ctx context.Context, s series.Series) error {
	r, err := prepare(s, false)
	if err != nil || r.logarithms().slowDrift() == nil {
		return err
	}
	l, err := newLocator(ctx, s, false)
	if err == nil && l.drift != nil {
		err = fmt.Errorf("no reliable result: %v", l.drift)
	}
	return err
}

// slowDrift returns nil unless the local exponent drifts steadily and too slowly.
func (l logarithms) slowDrift() *drift {
	const leastOrder, roundingErrors = 10, 1e-9
	if l.first > 0 || len(l.y) <= leastOrder {
		return nil
	}
	exponent := l.roughExponent()
	var local []float64
	for range 4 {
		if !(exponent > 0.25) {
			return nil
		}
		local = localExponents(rootLogarithms(l.y, exponent), 0.5)
		exponent *= local[len(local)-1]
	}
	last, step := len(local)-1, len(local)/3
	for i := 2; i < last; i++ {
		// This also fails for the NaN of a root whose coefficients change sign.
		if !((local[i+1]-local[i])*(local[i]-local[i-1]) > 0) {
			return nil
		}
	}
	order := func(i int) float64 { return float64(i+stencil) + 0.5 }
	rate := func(i int) float64 { return math.Abs(local[i]-local[i-step]) / math.Log(order(i)/order(i-step)) }
	d := drift{order(last), exponent, exponent * rate(last), math.Log(rate(last)/rate(last-step)) / math.Log(order(last)/order(last-step))}
	if d.power < slowestDecay || d.rate < roundingErrors {
		return nil
	}
	return &d
}

// stencil is the half width of the differences in localExponents.
const stencil = 3

// localExponents returns γ(n) from n = stencil on, for y_n ≈ (γ − 1)·ln(n + shift).
// The second difference is smoothed by (1 4 6 4 1), which removes terms in (−1)ⁿ.
func localExponents(y []float64, shift float64) (local []float64) {
	for n := stencil; n+stencil < len(y); n++ {
		var curvature, unit float64
		for i, weight := range [...]float64{1, 2, -1, -4, -1, 2, 1} {
			k := n - stencil + i
			curvature, unit = curvature+weight*y[k], unit+weight*math.Log(float64(k)+shift)
		}
		local = append(local, 1+curvature/unit)
	}
	return local
}

// roughExponent returns the last local exponent, within the range of the usual ones.
func (l logarithms) roughExponent() float64 {
	exponent := 1.0
	for range 4 {
		local := localExponents(l.y, float64(l.first)+max(exponent, 0.5)/2)
		exponent = min(max(local[len(local)-1], 0), 8)
	}
	return exponent
}

// rootLogarithms returns the logarithms of the coefficients of F^(1/exponent), given those of F.
func rootLogarithms(y []float64, exponent float64) []float64 {
	root, logs := []float64{1}, []float64{0}
	for n := 1; n < len(y); n++ {
		sum := 0.0
		for k := 1; k <= n; k++ {
			sum += (float64(k)/exponent - float64(n-k)) * math.Exp(y[k]) * root[n-k]
		}
		root = append(root, sum/float64(n))
		logs = append(logs, math.Log(root[n]))
	}
	return logs
}
