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

// Approximant is what one differential approximant says of the critical point.
type Approximant struct {
	Differential
	Order           int     // the highest order of the series that it uses
	Point, Exponent float64 // zero if it has no such singularity
	Defect          string  // why it is left out; empty if it is not
}

// survey is what the differential approximants say of the nearest singularity on
// the positive axis on which most of them agree. Singularities elsewhere, also
// nearer ones, are left to their other roots.
type survey struct {
	all   pool // of the three highest orders
	order int
	exact bool // the series solves their equation
	// The different sound results, those spoiled by a second singularity, and the
	// sound ones at three quarters of the order.
	sound, spoiled, earlier cloud
}

// cloud holds the results of approximants.
type cloud struct{ points, exponents []float64 }

func (c *cloud) add(a Approximant) {
	c.points, c.exponents = append(c.points, a.Point), append(c.exponents, a.Exponent)
}

// errDisagreement marks the failures of a survey that leave other methods a chance.
var errDisagreement = errors.New("singularity")

func newSurvey(ctx context.Context, r reduced) (survey, error) {
	s := survey{order: len(r.a) - 1}
	pools, err := fit(ctx, r.a, s.order, s.order-s.order/4)
	if err != nil {
		return survey{}, err
	}
	s.all = pools[0]
	centre, found := s.all.agreed(1, agreement)
	if !found && r.mirrored {
		// The antiferromagnet's singularity is weak. Equations of first order see it soonest, and roughly.
		centre, found = slices.DeleteFunc(slices.Clone(s.all), func(a Approximant) bool { return len(a.Shape.Q) > 2 }).agreed(1, 2*agreement)
	}
	if !found {
		if opposite, found := s.all.agreed(-1, agreement); found && r.stride == 1 {
			return s, fmt.Errorf("no physical %w: the approximants agree on one at %.4g, but on none of the other sign", errDisagreement, -r.point(opposite))
		}
		return s, fmt.Errorf("no physical %w: the approximants agree on none on that half of the axis; if there is one, it takes more terms to see it", errDisagreement)
	}
	s.sound = s.all.judge(centre)
	if exact, found := s.all.solution(); found {
		s.all.keepOnly(exact)
		s.exact, s.sound = true, cloud{[]float64{exact.Point}, []float64{exact.Exponent}}
		return s, nil
	}
	if len(s.sound.points) < leastSound {
		return s, fmt.Errorf("no reliable %w: there may be one near %.4g, but the %d approximants give fewer than %d different results without a defect",
			errDisagreement, r.point(centre), len(s.all), leastSound)
	}
	s.spoiled, s.earlier = s.all.spoiled(), pools[1].judge(centre)
	return s, nil
}

// estimates returns the medians of the sound approximants. The uncertainty is twice
// their spread, plus the drift since three quarters of the order, continued to
// infinite order as a correction with the exponent θ would go on.
//
// A correction with θ < 1 can also hide. The approximants then rest for several
// orders at a wrong value, with neither spread nor drift, as they do for μ₂ in three
// dimensions. So the uncertainty is at least the shift that a correction of ordinary
// size causes, unless they agree so well that none can be there.
func (s survey) estimates(a Assumptions) (point, exponent Estimate) {
	// The errors of point and exponent fall as n^−θ−1 and n^−θ. For θ = 1/2 what
	// remains is 2 and 6 times the drift. A larger θ is not relied on, since the
	// corrections may still be large, unless the model is tuned to make them small.
	theta := a.theta()
	if !a.Improved {
		theta = min(theta, usualTheta)
	}
	slower := func(power float64) float64 {
		return (math.Pow(4.0/3, power+usualTheta) - 1) / (math.Pow(4.0/3, power+theta) - 1)
	}
	point = combine(s.sound.points, s.spoiled.points, s.earlier.points, 2*slower(1), 3*slower(1))
	exponent = combine(s.sound.exponents, s.spoiled.exponents, s.earlier.exponents, 6*slower(0), 8*slower(0))
	if a.theta() < 1 {
		const ordinary, mostSpreads = 0.25, 60
		n := float64(s.order)
		hidden := min(slower(0)*ordinary*max(1, math.Abs(exponent.Value))/n, mostSpreads*spread(s.sound.exponents))
		exponent.atLeast(hidden)
		point.atLeast(point.Value * hidden / (leverage * n))
	}
	point.atLeast(samePoint * point.Value)
	exponent.atLeast(sameExponent)
	return point, exponent
}

// leverage relates the errors of approximants of order n: δγ ≈ leverage·n·δx/x.
const leverage = 5

// biased returns one of the point and the exponent, given the other. The results
// lie along a line, since a later divergence must be a steeper one, and each is
// moved along it to the given value.
func (s survey) biased(a Assumptions) Estimate {
	point, exponent := s.estimates(a)
	split, given, free := func(c cloud) (known, sought []float64) { return c.exponents, c.points }, a.Exponent, point
	if a.Point != nil {
		split, given, free = func(c cloud) (known, sought []float64) { return c.points, c.exponents }, a.Point, exponent
	}
	if s.exact {
		return free
	}
	slide := func(c, line cloud) []float64 {
		slope := medianSlope(split(line))
		known, sought := split(c)
		moved := make([]float64, len(known))
		for i := range moved {
			moved[i] = sought[i] + slope*(given.Value-known[i])
		}
		return moved
	}
	continuation := 3 / a.theta()
	if a.Exponent != nil {
		continuation = 3 / (1 + a.theta())
	}
	e := combine(slide(s.sound, s.sound), slide(s.spoiled, s.sound), slide(s.earlier, s.earlier), continuation, 4*continuation)
	// The line is bent, and a correction to scaling moves the true values off it.
	e.Uncertainty += math.Abs(e.Value-free.Value) / 2
	if a.theta() < 1 {
		e.atLeast(free.Uncertainty / 2)
	}
	e.atLeast(free.Uncertainty / 10)
	return e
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
// of the approximants have, to within the relative width.
func (p pool) agreed(sign, width float64) (size float64, found bool) {
	var starts []float64
	for _, a := range p {
		starts = append(starts, a.onAxis(sign)...)
	}
	slices.Sort(starts)
	for _, start := range starts {
		var hits []float64
		for _, a := range p {
			sizes := a.onAxis(sign)
			if i, _ := slices.BinarySearch(sizes, start); i < len(sizes) && sizes[i] <= start*(1+width) {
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
func (p pool) judge(centre float64) (sound cloud) {
	for i := range p {
		a := &p[i]
		if a.q == nil {
			continue
		}
		a.Defect = a.locate(centre)
		if a.Defect == "" && !slices.ContainsFunc(p[:i], func(b Approximant) bool { return b.Defect == "" && a.repeats(b) }) {
			sound.add(*a)
		}
	}
	return sound
}

// spoiled returns the results of the judged approximants whose only defect is a second singularity.
func (p pool) spoiled() (spoiled cloud) {
	for _, a := range p {
		if a.Defect == secondSingularity {
			spoiled.add(a)
		}
	}
	return spoiled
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
