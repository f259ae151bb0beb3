package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/series"
)

// usualTheta stands in for an unknown correction exponent. It is about the
// smallest that the usual models have, short of logarithms.
const usualTheta = 0.5

// Assumptions say what is known of a singularity. A nil estimate is unknown.
type Assumptions struct {
	Point, Exponent, Theta *Estimate
	Log                    float64 // the power q of the logarithm
	Improved               bool    // the corrections t^θ, t^2θ, … are absent
	Mirrored               bool    // the singularity is that on the negative axis
}

// Check refuses assumptions that are out of range or contradict each other.
func (a Assumptions) Check() error {
	for _, e := range []*Estimate{a.Point, a.Exponent, a.Theta, {a.Log, 0}} {
		if e != nil && (math.IsNaN(e.Value) || math.IsInf(e.Value, 0) || !(e.Uncertainty >= 0) || math.IsInf(e.Uncertainty, 0)) {
			return errors.New("a known value must be finite, and its uncertainty finite and not negative")
		}
	}
	switch {
	case a.Point != nil && a.Point.Value < 0 && !a.Mirrored:
		return errors.New("the point is negative: ask for the antiferromagnetic singularity")
	case a.Point != nil && math.Abs(a.Point.Value) <= a.Point.Uncertainty:
		return errors.New("the point must not be zero, nor zero within its uncertainty")
	case a.Exponent != nil && math.Abs(a.Exponent.Value) > 100, math.Abs(a.Log) > 100:
		return errors.New("an exponent must lie between −100 and 100")
	case a.Theta != nil && (a.Theta.Value < 0.1 || a.Theta.Value > 4):
		return fmt.Errorf("the correction exponent θ must be from 0.1 to 4, not %v", a.Theta.Value)
	case a.Log != 0 && (a.Theta != nil || a.Improved):
		return errors.New("with a logarithm the corrections are powers of 1/ln t, so neither θ nor an improved model applies")
	}
	return nil
}

// theta returns the exponent of the slowest correction. The analytic one has 1.
func (a Assumptions) theta() float64 {
	switch {
	case a.Improved:
		return 1
	case a.Theta != nil:
		return min(a.Theta.Value, 1)
	}
	return usualTheta
}

// reduced returns the assumptions for the variable of r.
func (a Assumptions) reduced(r reduced) Assumptions {
	if a.Point != nil {
		size, stride := math.Abs(a.Point.Value), float64(r.stride)
		y := math.Pow(size, stride)
		a.Point = &Estimate{y, y * stride * a.Point.Uncertainty / size}
	}
	return a
}

// variants returns a with each uncertain value in turn raised by its uncertainty.
func (a Assumptions) variants() (all []Assumptions) {
	for i := range 3 {
		b := a
		if given := []**Estimate{&b.Point, &b.Exponent, &b.Theta}[i]; *given != nil && (*given).Uncertainty > 0 {
			*given = &Estimate{(*given).Value + (*given).Uncertainty, 0}
			all = append(all, b)
		}
	}
	return all
}

// Critical is the singularity F ~ (1 − x/Point)^−Exponent.
type Critical struct {
	Point, Exponent Estimate
	Order           int // the highest order used
	Stride          int // the approximants are in x^Stride
	Approximants    []Approximant
	Fitted          bool   // the estimates are those of the asymptotic fit, not of the approximants
	Caution         string // why the series says less than its length promises
}

// Locate finds the nearest singularity on the positive axis, or on the negative one.
// Without assumptions it asks the approximants alone. With some, it takes the method
// that has the smaller uncertainty, and widens that if the other disagrees.
func Locate(ctx context.Context, s series.Series, a Assumptions) (Critical, error) {
	if err := a.Check(); err != nil {
		return Critical{}, err
	}
	l, err := newLocator(ctx, s, a.Mirrored)
	if err != nil {
		return Critical{}, err
	}
	return l.critical(ctx, a)
}

func newLocator(ctx context.Context, s series.Series, mirrored bool) (locator, error) {
	r, err := prepare(s, mirrored)
	if err != nil {
		return locator{}, err
	}
	// The weak singularity crosses over when the strong one does, which alone shows it.
	if mirrored {
		if err := refuseCrossover(ctx, s); err != nil {
			return locator{}, err
		}
	}
	l := locator{r: r, logs: r.logarithms()}
	if l.survey, l.surveyErr = newSurvey(ctx, r); l.surveyErr != nil && !errors.Is(l.surveyErr, errDisagreement) {
		return locator{}, l.surveyErr
	}
	if l.drift = l.logs.slowDrift(); l.drift != nil && l.surveyErr == nil && l.survey.explains(*l.drift) {
		l.drift = nil
	}
	return l, nil
}

// critical returns the result in the variable of the series.
func (l locator) critical(ctx context.Context, a Assumptions) (Critical, error) {
	if a.Log != 0 {
		l.drift = nil // a logarithm is itself a drift without end
	}
	r := l.r
	c, err := l.locate(ctx, a.reduced(r))
	if err != nil {
		return Critical{}, err
	}
	c.Point, c.Order, c.Stride, c.Approximants = l.restore(c.Point), r.order(len(r.a)-1), r.stride, slices.Clone(l.survey.all)
	if a.Point != nil {
		c.Point = Estimate{math.Copysign(a.Point.Value, c.Point.Value), a.Point.Uncertainty}
	}
	for i, approximant := range c.Approximants {
		c.Approximants[i].Order = r.order(approximant.Shape.Order())
		if approximant.Point != 0 {
			c.Approximants[i].Point = r.point(approximant.Point)
		}
	}
	return c, nil
}

// locator holds what is known of a series before any assumption. Its points and
// assumptions are in the reduced variable.
type locator struct {
	r         reduced
	logs      logarithms
	survey    survey
	surveyErr error
	drift     *drift // nil unless the series is in a crossover
}

func (l locator) restore(point Estimate) Estimate {
	x := l.r.point(point.Value)
	return Estimate{x, math.Abs(x) * point.Uncertainty / point.Value / float64(l.r.stride)}
}

func (l locator) locate(ctx context.Context, a Assumptions) (Critical, error) {
	if l.drift != nil && l.drift.growing() && (l.surveyErr != nil || a.Exponent != nil) {
		return Critical{}, fmt.Errorf("no reliable singularity: %v; there is one near %.4g, but these orders do not show its exponent", l.drift, l.r.point(1/l.logs.ratio))
	}
	if err := l.checkGiven(a); err != nil {
		return Critical{}, err
	}
	c, err := l.best(ctx, a)
	if err != nil {
		return Critical{}, err
	}
	for _, b := range a.variants() {
		moved, err := l.by(ctx, b, c.Fitted)
		if err != nil {
			return Critical{}, err
		}
		c.Point.Uncertainty += math.Abs(moved.Point.Value - c.Point.Value)
		c.Exponent.Uncertainty += math.Abs(moved.Exponent.Value - c.Exponent.Value)
	}
	// Neither method has a least uncertainty for an improved model, and on a short series both can be lucky.
	if a.Improved && len(l.r.a) <= 2*leastFitted {
		c.Point.Uncertainty, c.Exponent.Uncertainty = 1.5*c.Point.Uncertainty, 1.5*c.Exponent.Uncertainty
	}
	if l.drift != nil && a.Exponent == nil {
		l.drift.widen(&c.Point, &c.Exponent)
		c.Caution = l.drift.String()
	}
	if a.Improved && a.Exponent != nil {
		if correction, err := l.logs.correction(ctx, a); err == nil && math.Abs(correction.Value) > 3*correction.Uncertainty {
			return Critical{}, fmt.Errorf("the model is not improved: its coefficients have the leading correction (%.2g ± %.1g)·n^−θ", correction.Value, correction.Uncertainty)
		}
	}
	c.Point, c.Exponent = *cmp.Or(a.Point, &c.Point), *cmp.Or(a.Exponent, &c.Exponent)
	return c, ctx.Err()
}

// checkGiven refuses a known value that the approximants rule out, such as K_c
// for a series in v. The slack is for values that were typed with few digits.
func (l locator) checkGiven(a Assumptions) error {
	if l.surveyErr != nil {
		return nil
	}
	point, exponent := l.survey.estimates(Assumptions{})
	if l.drift != nil {
		l.drift.widen(&point, &exponent)
	}
	if a.Point != nil && a.Point.excludes(point, 1e-3*point.Value) {
		found := l.restore(point)
		return fmt.Errorf("the given point %.6g is not that of the series, which has %.6g ± %.1g in its own variable", l.restore(*a.Point).Value, found.Value, found.Uncertainty)
	}
	if a.Exponent != nil && a.Exponent.excludes(exponent, 0.01+math.Abs(a.Log)) {
		return fmt.Errorf("the given exponent %v is not that of the series, which has %.4g ± %.1g; if a logarithm is the cause, give its power", a.Exponent.Value, exponent.Value, exponent.Uncertainty)
	}
	return nil
}

// best returns the estimates of the method that suits the assumptions.
func (l locator) best(ctx context.Context, a Assumptions) (Critical, error) {
	approximated, err := l.by(ctx, a, false)
	if unbiased := (Assumptions{Mirrored: a.Mirrored}); a == unbiased || l.survey.exact && a.Log == 0 {
		return approximated, err
	}
	fitted, fitErr := l.by(ctx, a, true)
	switch {
	case a.Log != 0, err != nil && fitErr == nil:
		return fitted, fitErr
	case errors.Is(fitErr, errIrregular):
		return approximated, err
	case fitErr != nil:
		return Critical{}, fitErr
	}
	best, other := approximated, fitted
	if a.Exponent == nil && fitted.Exponent.Uncertainty < best.Exponent.Uncertainty || a.Exponent != nil && fitted.Point.Uncertainty < best.Point.Uncertainty {
		best, other = other, best
	}
	best.Point, best.Exponent = best.Point.reaching(other.Point), best.Exponent.reaching(other.Exponent)
	return best, nil
}

// by returns the estimates of one method, which takes the given values as exact.
func (l locator) by(ctx context.Context, a Assumptions, fitted bool) (c Critical, err error) {
	switch c.Fitted = fitted; {
	case fitted:
		c.Point, c.Exponent, err = l.logs.fit(ctx, a)
	case l.surveyErr != nil:
		err = l.surveyErr
	case a.Point == nil && a.Exponent == nil:
		c.Point, c.Exponent = l.survey.estimates(a)
	case a.Point == nil:
		c.Point = l.survey.biased(a)
	case a.Exponent == nil:
		c.Exponent = l.survey.biased(a)
	}
	return c, err
}
