package singlesite

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"lrh/lrhlib/internal/algebra/num"
)

// A quadrature rule estimates its error from the change between two levels. Both
// can step over a narrow well, agree to every digit, and be wrong. The scan is far
// denser than the nodes, but its samples are too rough to integrate. They serve as
// a test instead: a panel is accepted only if its nodes predict every sample in it.
//
// Place. On the panel [a, b] the nodes of level ℓ are the multiples of 2^(−ℓ−1) in
// the variable u of the tanh-sinh rule, and a sample at χ lies at
//
//	u = asinh(log((χ − a)/(b − χ))/3),
//
// a fraction t of the way from a node, numbered 0, to the next.
//
// Prediction. If the rule has really converged, g(u) = log weight is smooth on the
// scale of the step, and equally spaced values decide it in between. With forward
// differences Δ and binomial coefficients C, Gauss's forward formula is
//
//	g(t) = g₀ + C(t,1)·Δg₀ + C(t,2)·Δ²g₋₁ + C(t+1,3)·Δ³g₋₁ + C(t+1,4)·Δ⁴g₋₂ + …
//
// It takes in nodes on the right and on the left by turns. So t stays in the middle,
// where interpolation on equal steps is well conditioned, and the coefficient of Δᵏ
// falls as 2⁻ᵏ.
//
// Tolerance. Three errors add up. That of truncation is estimated as 4·2⁻ᵏ·|Δᵏg| for
// each of the last three k, since one difference alone may pass through zero. The error
// of a node enters with its Lagrange weight, which at d steps from the middle of n
// nodes is about exp(−2d²/n)/(πd). And the sample is a float64, as is its place u,
// whose rounding counts with the slope of g.
//
// Verdict. A sample outside the tolerance is a feature that the nodes have missed. It
// counts if the missed weight, over the length for which the sample stands, would show
// in the total at the working precision. The panel is then split at the worst such
// sample. That puts the feature at the end of two panels, where their nodes crowd.
// For the same reason the samples very near a panel's own ends need no test.

// stencil is how many nodes predict a sample.
const stencil = 24

// seenWeight is the logarithm of the weight at the node u, and its error. Unlike
// the weight itself it is easy to interpolate far out in a tail.
type seenWeight struct{ u, log, err float64 }

func see(u float64, weight num.Num) seenWeight {
	return seenWeight{u, weight.Log2() * math.Ln2, math.Exp2(weight.Radius().Log2() - weight.Log2())}
}

// unexplained returns the sample that differs most from what the nodes predict.
func (p *panel) unexplained(level int) (x float64, found bool) {
	slices.SortFunc(p.seen, func(a, b seenWeight) int { return cmp.Compare(a.u, b.u) })
	from, to, worst := p.from.Float64(), p.to.Float64(), 0.0
	margin := math.Max(1e-4*(to-from), 1e-11*math.Abs(to))
	start := sort.Search(len(p.samples), func(i int) bool { return p.samples[i].x > from+margin })
	for i := start; i < len(p.samples) && p.samples[i].x < to-margin; i++ {
		point := p.samples[i]
		position := math.Ldexp(placeOf(point.x-from, to-point.x), level+1)
		below := int(math.Floor(position)) + len(p.seen)/2
		if !p.matters[i] || below+1 < stencil/2 || below+stencil/2 >= len(p.seen) {
			continue
		}
		predicted, errorBound := interpolate(p.seen[below+1-stencil/2:][:stencil], position-math.Floor(position))
		actual := p.peak.s - point.height()
		// Rounding enters through the tilted action, and through the sample's place.
		slope := math.Abs(p.seen[below+1].log - p.seen[below].log)
		errorBound += 0x1p-50 * (math.Abs(p.peak.s) + math.Abs(p.h*point.x) + math.Abs(actual) + 1 +
			slope*(math.Abs(position)+math.Ldexp(1+math.Abs(to)/min(point.x-from, to-point.x), level)))
		gap := math.Abs(math.Exp(actual) - math.Exp(predicted))
		if math.Abs(actual-predicted) > errorBound && gap > worst &&
			math.Log(gap*p.spacing(i)) > p.sizes[0]-float64(p.bits)*math.Ln2 {
			x, worst, found = point.x, gap, true
		}
	}
	return x, found
}

// interpolate evaluates the polynomial through equally spaced nodes, a fraction
// of the way between the middle two. It adds the terms of Gauss's forward formula,
// whose last few estimate the error.
func interpolate(nodes []seenWeight, fraction float64) (value, errorBound float64) {
	var table [stencil]float64
	for i, n := range nodes {
		table[i] = n.log
		errorBound += 8 * (n.err + 0x1p-52*(math.Abs(n.log)+1)) * stencilShare[i]
	}
	binomial := 1.0
	for order := range stencil {
		difference := table[stencil/2-1-order/2]
		value += binomial * difference
		if order >= stencil-3 {
			errorBound += math.Abs(difference) * math.Ldexp(4, -order)
		}
		offset := (order + 1) / 2 // of the node that this order took in
		if order%2 == 0 {
			offset = -order / 2
		}
		binomial *= (fraction - float64(offset)) / float64(order+1)
		for i := range stencil - order - 1 {
			table[i] = table[i+1] - table[i]
		}
	}
	return value, errorBound
}

// stencilShare roughly bounds how much each node counts in the interpolation.
var stencilShare = func() (share [stencil]float64) {
	for i := range share {
		distance := math.Abs(float64(i) + 0.5 - stencil/2)
		share[i] = math.Exp(-2*distance*distance/stencil) / (2 * distance)
	}
	return share
}()
