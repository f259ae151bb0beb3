package analysis

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/progress"
)

const (
	// leastTerms and mostTerms bound the terms that Locate uses. Past mostTerms
	// the cost grows as the fourth power, and a float64 could not show the gain.
	leastTerms, mostTerms = 9, 61
	// poolOrders is the number of consecutive orders whose approximants are pooled.
	poolOrders = 3
	// leastSound is the number of different sound approximants that make a spread.
	leastSound = 5
	// Sound approximants that are outnumbered this many times by spoiled ones
	// tend to be near relatives, whose agreement says little.
	outnumbered = 3

	// Half of the approximants must have a real root in one interval of this
	// relative width. Then each may have it this far from their median.
	agreement, reach = 0.06, 0.1
	// Another root spoils an approximant if it lies over the path from 0 to x_c:
	// up to stripLength·x_c along the axis, and less than stripWidth·x_c from it.
	stripLength, stripWidth = 1.1, 0.15
	// Results closer than this count as one, and no uncertainty is smaller.
	samePoint, sameExponent = 1e-12, 1e-9
)

const secondSingularity = "a second singularity on the way"

// Estimate is a value with its uncertainty.
type Estimate struct{ Value, Uncertainty float64 }

// Approximant is what one differential approximant says of the critical point.
type Approximant struct {
	Differential
	Order           int     // the highest order of the series that it uses
	Point, Exponent float64 // zero if it has no such singularity
	Defect          string  // why it is left out; empty if it is not
}

// Critical is the singularity F ~ (1 − x/Point)^−Exponent on the positive axis.
type Critical struct {
	Point, Exponent Estimate
	Order           int // the highest order used
	Stride          int // the approximants are in x^Stride
	Approximants    []Approximant
}

// Locate finds the nearest singularity on the positive axis on which most
// differential approximants to the coefficients a agree. Singularities
// elsewhere, also nearer ones, are left to the approximants' other roots.
//
// A value is the median over the sound approximants of the three highest
// orders. Its uncertainty is twice their spread, plus the drift of the median
// since three quarters of the order, continued to infinite order.
func Locate(ctx context.Context, a []num.Num) (Critical, error) {
	r := reduce(a)
	if len(r.a) < leastTerms {
		return Critical{}, fmt.Errorf("too few terms: a critical point needs %d, not counting those that vanish by symmetry or have under %d digits, and the series has %d",
			leastTerms, leastDigits, len(r.a))
	}
	order := min(len(r.a), mostTerms) - 1
	pools, err := fit(ctx, r.a, order, order-order/4)
	if err != nil {
		return Critical{}, err
	}
	latest, earlier := pools[0], pools[1]
	centre, found := latest.agreed(1)
	if !found {
		if mirrored, found := latest.agreed(-1); found && r.stride == 1 {
			return Critical{}, fmt.Errorf("no physical singularity: the approximants agree on one at %.4g, but on none on the positive axis", -mirrored)
		}
		return Critical{}, errors.New("no physical singularity: the approximants agree on none on the positive axis; if there is one, it takes more terms to see it")
	}
	points, exponents := latest.judge(centre)
	spoiledPoints, spoiledExponents := latest.spoiled()
	if exact, found := latest.solution(); found {
		latest.keepOnly(exact)
		points, exponents = []float64{exact.Point}, []float64{exact.Exponent}
		spoiledPoints, spoiledExponents = nil, nil
	} else if len(points) < leastSound {
		return Critical{}, fmt.Errorf("no reliable singularity: there may be one near %.4g, but the %d approximants give fewer than %d different results without a defect; more terms may help",
			r.point(centre), len(latest), leastSound)
	}
	earlierPoints, earlierExponents := earlier.judge(centre)
	// A correction to scaling with θ = 1/2 leaves errors that fall as n^−3/2 and
	// n^−1/2, which is 2 and 6 times the drift since 3n/4.
	point := combine(points, spoiledPoints, earlierPoints, 2, 3)
	point.Uncertainty = max(point.Uncertainty, samePoint*point.Value)
	c := Critical{
		Point:    Estimate{r.point(point.Value), r.point(point.Value) * point.Uncertainty / point.Value / float64(r.stride)},
		Exponent: combine(exponents, spoiledExponents, earlierExponents, 6, 8),
		Order:    r.order(order), Stride: r.stride, Approximants: latest,
	}
	c.Exponent.Uncertainty = max(c.Exponent.Uncertainty, sameExponent)
	for i := range latest {
		latest[i].Order, latest[i].Point = r.order(latest[i].Shape.Order()), r.point(latest[i].Point)
	}
	return c, nil
}

// combine returns the median of values. A drift of more than limit spreads
// shows fast convergence rather than a slow correction, and is not continued.
func combine(values, spoiled, earlier []float64, continuation, limit float64) Estimate {
	centre := quantile(values, 0.5)
	spread := quantile(distances(values, centre), 0.8)
	if len(spoiled) >= outnumbered*len(values) {
		spread = max(spread, quantile(distances(spoiled, centre), 0.5))
	}
	drift := limit * spread
	if len(earlier) >= 3 {
		drift = min(drift, continuation*math.Abs(centre-quantile(earlier, 0.5)))
	}
	return Estimate{centre, 2*spread + drift}
}

func distances(values []float64, centre float64) []float64 {
	result := make([]float64, len(values))
	for i, x := range values {
		result[i] = math.Abs(x - centre)
	}
	return result
}

func quantile(values []float64, share float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	below, between := math.Modf(share * float64(len(sorted)-1))
	i := int(below)
	return sorted[i] + between*(sorted[min(i+1, len(sorted)-1)]-sorted[i])
}

// pool holds the approximants of a few consecutive orders.
type pool []Approximant

// fit returns a pool that ends at each of the orders.
func fit(ctx context.Context, a []num.Num, orders ...int) ([]pool, error) {
	var shapes []Shape
	var owners []int
	for i, last := range orders {
		for order := last; order > last-poolOrders; order-- {
			for _, shape := range family(order) {
				shapes, owners = append(shapes, shape), append(owners, i)
			}
		}
	}
	task := progress.Start(ctx, "fitting approximants", int64(len(shapes)))
	defer task.Finish()
	fitted := make([]Approximant, len(shapes))
	err := progress.ForEach(ctx, len(shapes), func(i int) error {
		d, err := NewDifferential(ctx, a, shapes[i])
		if fitted[i].Differential = d; errors.Is(err, linalg.ErrInconsistent) || errors.Is(err, errImprecise) {
			fitted[i].Shape, fitted[i].Defect = shapes[i], errors.Unwrap(err).Error()
		} else if err != nil {
			return err
		}
		return task.Advance(1)
	})
	pools := make([]pool, len(orders))
	for i, approximant := range fitted {
		pools[owners[i]] = append(pools[owners[i]], approximant)
	}
	return pools, err
}

// formed counts the approximants whose equations have a solution.
func (p pool) formed() (count int) {
	for _, a := range p {
		if a.q != nil {
			count++
		}
	}
	return count
}

// onAxis returns the sizes of the real roots of the given sign, in ascending order.
func (a Approximant) onAxis(sign float64) (sizes []float64) {
	for _, z := range a.Roots {
		if imag(z) == 0 && sign*real(z) > 0 && !cmplx.IsInf(z) {
			sizes = append(sizes, sign*real(z))
		}
	}
	return sizes
}

// agreed returns the size of the nearest real root of the given sign that half
// of the approximants have.
func (p pool) agreed(sign float64) (size float64, found bool) {
	var starts []float64
	for _, a := range p {
		starts = append(starts, a.onAxis(sign)...)
	}
	slices.Sort(starts)
	for _, start := range starts {
		var hits []float64
		for _, a := range p {
			sizes := a.onAxis(sign)
			if i, _ := slices.BinarySearch(sizes, start); i < len(sizes) && sizes[i] <= start*(1+agreement) {
				hits = append(hits, sizes[i])
			}
		}
		if 2*len(hits) >= p.formed() {
			return quantile(hits, 0.5), true
		}
	}
	return 0, false
}

// judge reads off each approximant's singularity near centre, marks the
// defective ones, and returns the different results of the rest. Equal results
// count once: they come from first terms that a simpler function shares, as
// those of a tree do until the first loop closes.
func (p pool) judge(centre float64) (points, exponents []float64) {
	for i := range p {
		a := &p[i]
		if a.q == nil {
			continue
		}
		a.Defect = a.locate(centre)
		if a.Defect == "" && !slices.ContainsFunc(p[:i], func(b Approximant) bool { return b.Defect == "" && a.repeats(b) }) {
			points, exponents = append(points, a.Point), append(exponents, a.Exponent)
		}
	}
	return points, exponents
}

// spoiled returns the results of the judged approximants whose only defect is a second singularity.
func (p pool) spoiled() (points, exponents []float64) {
	for _, a := range p {
		if a.Defect == secondSingularity {
			points, exponents = append(points, a.Point), append(exponents, a.Exponent)
		}
	}
	return points, exponents
}

func (a Approximant) repeats(b Approximant) bool {
	return math.Abs(a.Point-b.Point) <= samePoint*a.Point && math.Abs(a.Exponent-b.Exponent) <= sameExponent
}

// locate sets the point and the exponent, and returns the defect if there is one.
func (a *Approximant) locate(centre float64) (defect string) {
	for _, x := range a.onAxis(1) {
		if math.Abs(x-centre) < min(reach*centre, math.Abs(a.Point-centre)) {
			a.Point = x
		}
	}
	if a.Point == 0 {
		return "no real singularity near the others'"
	}
	exponent, err := a.ExponentAt(complex(a.Point, 0))
	if err != nil {
		return err.Error()
	}
	a.Exponent = real(exponent)
	for _, z := range a.Roots {
		if !coincide(z, complex(a.Point, 0)) && 0 < real(z) && real(z) < stripLength*centre && math.Abs(imag(z)) < stripWidth*centre {
			return secondSingularity
		}
	}
	return ""
}
