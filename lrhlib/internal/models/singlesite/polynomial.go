package singlesite

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/univariate"
	"lrh/lrhlib/internal/fault"
)

const (
	// MaxDegree is the highest degree of a polynomial action.
	MaxDegree = 24
	// maxGridPoints bounds the work of one integral.
	maxGridPoints = 1 << 19
)

// polynomial is a measure whose action is a polynomial of degree 4 or more. All
// its wells are found from the coefficients, so none can be missed, and its
// weight is an entire function, for which the trapezoid rule converges faster
// than exponentially. BenchmarkPhi4AtMean shows what it saves over the general quadrature.
type polynomial struct {
	action      univariate.Polynomial // exact
	errors      univariate.Polynomial // the radii of the coefficients; nil if all are exact
	inflections []num.Num
	even        bool
}

// Polynomial returns the measure on the real line with s = Σ c[k]·χᵏ.
func Polynomial(c []num.Num) (*Model, error) {
	for len(c) > 0 && c[len(c)-1].IsZero() {
		c = c[:len(c)-1]
	}
	degree := len(c) - 1
	if degree < 2 || degree%2 == 1 || c[degree].Sign() <= 0 {
		return nil, fmt.Errorf("%w: its highest power of χ must be even, with a positive coefficient", ErrNotNormalisable)
	}
	if degree > MaxDegree {
		return nil, fault.Limitf("a polynomial action may have degree %d, not %d", MaxDegree, degree)
	}
	name := fmt.Sprintf("a polynomial action of degree %d", degree)
	m := &Model{name: name, latex: `\text{` + name + `}`, recipe: recipeOf("polynomial", c), even: true}
	p := &polynomial{}
	for k, coefficient := range c {
		m.even = m.even && (k%2 == 0 || coefficient.IsZero())
		p.action, p.errors = append(p.action, coefficient.Exact()), append(p.errors, coefficient.Radius())
	}
	if degree == 2 {
		variance, err := c[2].Scale(1).Inv()
		m.measure = gaussian{constant: c[0], linear: c[1], variance: variance}
		return m, err
	}
	if !slices.ContainsFunc(p.errors, func(radius num.Num) bool { return !radius.IsZero() }) {
		p.errors = nil
	}
	p.even, p.inflections = m.even, p.action.Derivative().Derivative().SignChanges()
	m.measure = p
	return m, nil
}

// well is a minimum of the action, which rises from it to the maxima on either side.
type well struct {
	bottom num.Num
	rims   [2]*num.Num // left and right; nil where the action rises for ever
}

// trapezoid is the state of one integral over a polynomial's wells.
type trapezoid struct {
	action, errors univariate.Polynomial // the action is tilted, and 0 at its lowest
	wells          []well
	centre         num.Num
	width, reach   float64 // log₂ of the narrowest well, and of the region that holds all structure
	mainWidth      float64 // log₂ of the width of the deepest well
	n              int
	bits, prec     uint
	sums           *momentSums
	points         int
}

func (p *polynomial) tilt(ctx context.Context, h num.Num, n int, bits uint) (tilted, error) {
	t := &trapezoid{
		action: slices.Clone(p.action), errors: p.errors, n: n, bits: bits,
		// Stepping the weights by finite differences loses bits at each degree.
		prec: bits + 12*uint(len(p.action)),
		sums: newMomentSums(n, p.even && h.IsZero()),
	}
	t.action[1] = t.action[1].Sub(h)
	depth, err := t.findWells(p.inflections)
	if err != nil {
		return tilted{}, err
	}
	moments, err := t.integrate(ctx)
	if err != nil {
		return tilted{}, err
	}
	return fromMoments(moments, t.centre.Exact(), depth.Neg(), bits)
}

// findWells keeps the wells that matter, and returns the least action.
func (t *trapezoid) findWells(inflections []num.Num) (depth num.Num, err error) {
	slope := t.action.Derivative()
	turns := slope.SignChangesBetween(inflections) // minima and maxima by turns
	var heights []num.Num
	for i := 0; i < len(turns); i += 2 {
		heights = append(heights, t.action.At(turns[i]))
		if i == 0 || heights[i/2].Cmp(depth) < 0 {
			depth, t.centre = heights[i/2], turns[i]
		}
	}
	t.action[0] = t.action[0].Sub(depth)
	t.mainWidth = widthAt(t.action, t.centre)
	t.width, t.reach = t.mainWidth, float64(slope.RootBound()+1)
	for i := 0; i < len(turns); i += 2 {
		if t.negligible(-heights[i/2].Sub(depth).Float64()/math.Ln2, t.reach) {
			continue
		}
		w := well{bottom: turns[i]}
		if i > 0 {
			w.rims[0] = &turns[i-1]
		}
		if i+1 < len(turns) {
			w.rims[1] = &turns[i+1]
		}
		t.wells, t.width = append(t.wells, w), math.Min(t.width, widthAt(t.action, w.bottom))
	}
	if t.width < t.reach-univariate.RootBits+20 {
		return depth, fault.Limitf("the scales of the polynomial action lie too far apart to integrate it")
	}
	t.prec += uint(max(0, t.reach-t.width))
	if t.sums.symmetric {
		t.centre = num.Num{}
	}
	t.centre = t.centre.Approx(t.prec).Mid()
	return depth, nil
}

// negligible reports whether a weight of 2^size, falling from a distance of
// 2^distance on, is too small to show in any moment.
func (t *trapezoid) negligible(size, distance float64) bool {
	spread := math.Max(0, math.Max(distance, t.reach)-t.mainWidth)
	return size+float64(t.n+1)*spread < -float64(t.bits)-16
}

// integrate halves the step until the moments settle. Their last change, which
// far exceeds the error that is left, goes into their radii.
func (t *trapezoid) integrate(ctx context.Context) ([]num.Num, error) {
	step := num.Int(1).Scale(int(math.Floor(t.width)) - 1)
	if err := t.sweep(ctx, num.Num{}, step); err != nil {
		return nil, err
	}
	for {
		before := t.sums.times(step)
		if err := t.sweep(ctx, step.Scale(-1), step); err != nil {
			return nil, err
		}
		step = step.Scale(-1)
		moments, settled := t.sums.times(step), true
		for k := range moments {
			if t.sums.symmetric && k%2 == 1 {
				continue
			}
			// An odd moment may vanish; its even neighbour gives the scale.
			tolerance := before[k&^1].Log2() + float64(k&1)*(before[2].Log2()-before[0].Log2())/2 - float64(t.bits)
			change := moments[k].Sub(before[k])
			settled = settled && (change.Log2() < tolerance || change.Sign() == 0)
			moments[k] = moments[k].Widen(change.Mid()).Widen(num.Ball(1, 0).Scale(int(tolerance)))
		}
		if settled {
			return moments, nil
		}
	}
}

// sweep adds the points origin + j·step, walking out of each well both ways.
func (t *trapezoid) sweep(ctx context.Context, origin, step num.Num) error {
	for _, w := range t.wells {
		below := new(big.Rat).Quo(w.bottom.Sub(origin).Rat(), step.Rat())
		start := num.FromInt(new(big.Int).Div(below.Num(), below.Denom())).Mul(step).Add(origin)
		if err := t.walk(ctx, start, step.Neg(), w.rims[0]); err != nil {
			return err
		}
		if err := t.walk(ctx, start.Add(step), step, w.rims[1]); err != nil {
			return err
		}
	}
	return nil
}

// walk adds points from x on until they pass the rim or no longer matter. A
// point right on a rim belongs to the well on its left.
func (t *trapezoid) walk(ctx context.Context, x, step num.Num, rim *num.Num) error {
	factors, err := t.differences(x, step)
	if err != nil {
		return err
	}
	rightwards := step.Sign() > 0
	x, step = x.Approx(t.prec), step.Approx(t.prec)
	for rim == nil || (x.Rat().Cmp(rim.Rat()) <= 0) == rightwards {
		weight, offset := factors[0], x.Sub(t.centre)
		if t.negligible(weight.Log2(), offset.Log2()) {
			break
		}
		if t.points++; t.points > maxGridPoints {
			return fault.Limitf("the wells of the polynomial action differ too much in width to integrate it")
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if t.errors != nil {
			errorBound, err := num.Num{}.Widen(t.errors.At(x.Abs())).Exp(0)
			if err != nil {
				return err
			}
			weight = weight.Mul(errorBound)
		}
		t.sums.add(weight, offset)
		for k := range len(factors) - 1 {
			factors[k] = factors[k].Mul(factors[k+1])
		}
		x = x.Add(step)
	}
	return nil
}

// differences returns exp(−Δᵏs) at x for each k, from which a few products give
// the weight at each further step: Δᵏs(x + step) = Δᵏs(x) + Δᵏ⁺¹s(x), and the last
// difference of a polynomial is constant.
func (t *trapezoid) differences(x, step num.Num) ([]num.Num, error) {
	// The terms of the action cancel down to about 1, which takes the bits of the largest.
	largest, reach := 0.0, max(x.Log2(), step.Log2()+5)+1
	for k, c := range t.action {
		largest = max(largest, c.Log2()+float64(k)*reach)
	}
	prec := t.prec + uint(largest) + 2*uint(len(t.action))
	x, step = x.Approx(prec), step.Approx(prec)
	table := make([]num.Num, len(t.action))
	for j := range table {
		table[j] = t.action.At(x.Add(step.MulInt(int64(j))))
	}
	for k := range table {
		for j := len(table) - 1; j > k; j-- {
			table[j] = table[j].Sub(table[j-1])
		}
	}
	for k := range table {
		factor, err := table[k].Neg().Exp(t.prec)
		if err != nil {
			return nil, err
		}
		table[k] = factor.Approx(t.prec)
	}
	return table, nil
}

// widthAt returns log₂ of the distance from x over which the polynomial bends by about 1.
func widthAt(c univariate.Polynomial, x num.Num) float64 {
	x = x.Approx(2 * univariate.RootBits)
	width, taylor := math.Inf(1), c.Derivative()
	for k := 2; k < len(c); k++ {
		taylor = taylor.Derivative()
		logFactorial, _ := math.Lgamma(float64(k + 1))
		width = math.Min(width, (logFactorial/math.Ln2-taylor.At(x).Log2())/float64(k))
	}
	return width
}
