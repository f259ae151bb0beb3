//go:build ignore

// Closures and interfaces: single-site moments by adaptive quadrature.
package main

import (
	"fmt"
	"math"
)

type action interface{ at(x float64) float64 }

type quartic struct{ lambda float64 }

func (q quartic) at(x float64) float64 { return x*x + q.lambda*(x*x-1)*(x*x-1) }

type tilted struct {
	inner action
	field float64
}

func (t *tilted) at(x float64) float64 { return t.inner.at(x) - t.field*x }

func simpson(f func(float64) float64, a, b, fa, fm, fb, tolerance float64) float64 {
	m := (a + b) / 2
	left, right := f((a+m)/2), f((m+b)/2)
	coarse, fine := (b-a)/6*(fa+4*fm+fb), (b-a)/12*(fa+4*left+2*fm+4*right+fb)
	if b-a < 0.5 && math.Abs(fine-coarse) < tolerance {
		return fine
	}
	return simpson(f, a, m, fa, left, fm, tolerance/2) + simpson(f, m, b, fm, right, fb, tolerance/2)
}

func moment(s action, weight func(float64) float64) float64 {
	f := func(x float64) float64 { return weight(x) * math.Exp(-s.at(x)) }
	return simpson(f, -5, 5, f(-5), f(0), f(5), 1e-10)
}

func main() {
	total := 0.0
	for i := range 100 {
		var s action = quartic{0.5 + float64(i)/100}
		if i%2 == 1 {
			s = &tilted{s, 0.3}
		}
		total += moment(s, func(x float64) float64 { return x * x }) / moment(s, func(float64) float64 { return 1 })
	}
	fmt.Printf("%.6f\n", total)
}
