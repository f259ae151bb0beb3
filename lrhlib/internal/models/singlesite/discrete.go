package singlesite

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// MaxValues is the most values that a discrete measure may have.
const MaxValues = 10_001

// state is a value of χ, whose weight is weight·exp(−action).
type state struct{ value, weight, action num.Num }

// discrete is a measure on two or more values, in ascending order.
type discrete struct {
	states []state
	even   bool
}

// Discrete returns the measure with the given weights, which need not add up to 1.
func Discrete(values, weights []num.Num) (*Model, error) {
	if len(values) != len(weights) {
		return nil, fmt.Errorf("a discrete measure has %d values but %d weights", len(values), len(weights))
	}
	if len(values) > MaxValues {
		return nil, fault.Limitf("a discrete measure may have %d values, not %d", MaxValues, len(values))
	}
	var states []state
	for i, weight := range weights {
		if weight.IsZero() {
			continue
		}
		if weight.Sign() <= 0 {
			return nil, fmt.Errorf("the weight of χ = %s is %s, but weights cannot be negative", brief(values[i]), brief(weight))
		}
		states = append(states, state{value: values[i], weight: weight})
	}
	slices.SortStableFunc(states, func(a, b state) int { return a.value.Mid().Cmp(b.value.Mid()) })
	switch {
	case len(states) == 0:
		return nil, errors.New("a discrete measure needs a value of positive weight")
	case states[0].value.Cmp(states[len(states)-1].value) == 0:
		return nil, fmt.Errorf("the measure has zero variance: χ takes only the value %s", brief(states[0].value))
	}
	name := fmt.Sprintf("a discrete measure on %d values", len(states))
	return newDiscrete(name, `\text{`+name+`}`, recipeOf("discrete", values, weights), states), nil
}

func newDiscrete(name, latex string, recipe Recipe, states []state) *Model {
	d := &discrete{even: true}
	for _, s := range states {
		if last := len(d.states) - 1; last >= 0 && d.states[last].value.Sub(s.value).IsZero() {
			d.states[last].weight = d.states[last].weight.Add(s.weight)
		} else {
			d.states = append(d.states, s)
		}
	}
	last := len(d.states) - 1
	for i, s := range d.states {
		mirror := d.states[last-i]
		d.even = d.even && same(s.value, mirror.value.Neg()) && same(s.weight, mirror.weight) && same(s.action, mirror.action)
	}
	return &Model{name: name, latex: latex, recipe: recipe, measure: d, even: d.even, low: &d.states[0].value, high: &d.states[last].value}
}

// same reports whether two inputs are the same number, rounded or not.
func same(x, y num.Num) bool { return x.Exact().Cmp(y.Exact()) == 0 }

// States returns the values of a discrete model and their probabilities at one
// of its points. It fails for any other model.
func (m *Model) States(p Point, bits uint) (values, probabilities []num.Num, err error) {
	d, ok := m.measure.(*discrete)
	if !ok {
		return nil, nil, fmt.Errorf("%s is not a discrete measure", m.name)
	}
	weights := p.weights
	if weights == nil {
		if weights, _, _, err = d.weightsAt(p.Field, bits); err != nil {
			return nil, nil, err
		}
	}
	var total num.Sum
	for i, s := range d.states {
		values = append(values, s.value)
		total.Add(weights[i])
	}
	norm, err := total.Value().Inv()
	for _, weight := range weights {
		probabilities = append(probabilities, weight.Mul(norm))
	}
	return values, probabilities, err
}

// weightsAt returns the weights at the field h, divided by exp(shift), and the
// index of the greatest.
func (d *discrete) weightsAt(h num.Num, bits uint) (weights []num.Num, shift num.Num, peak int, err error) {
	exponents := make([]num.Num, len(d.states))
	for i, s := range d.states {
		exponents[i] = h.Mul(s.value).Sub(s.action)
		if i == 0 || exponents[i].Exact().Cmp(shift) > 0 {
			shift = exponents[i].Exact()
		}
	}
	weights = make([]num.Num, len(d.states))
	greatest := math.Inf(-1)
	for i, s := range d.states {
		factor, err := exponents[i].Sub(shift).Exp(bits)
		if err != nil {
			return nil, num.Num{}, 0, err
		}
		weights[i] = s.weight.Mul(factor)
		if size := weights[i].Log2(); size > greatest {
			greatest, peak = size, i
		}
	}
	return weights, shift, peak, nil
}

func (d *discrete) tilt(ctx context.Context, h num.Num, n int, bits uint) (tilted, error) {
	weights, shift, peak, err := d.weightsAt(h, bits)
	if err != nil {
		return tilted{}, err
	}
	symmetric := d.even && h.IsZero()
	var centre num.Num
	if !symmetric {
		centre = d.states[peak].value.Exact()
	}
	sums := newMomentSums(n, symmetric)
	for i, s := range d.states {
		if err := ctx.Err(); err != nil {
			return tilted{}, err
		}
		sums.add(weights[i], s.value.Sub(centre))
	}
	return fromMoments(sums.times(num.Int(1)), centre, shift, bits)
}

func (d *discrete) isRational() bool {
	return !slices.ContainsFunc(d.states, func(s state) bool {
		return !s.value.IsExact() || !s.weight.IsExact() || !s.action.IsZero()
	})
}

// atMean serves two values, whose probabilities the mean decides.
func (d *discrete) atMean(phi num.Num, n int, bits uint) (Point, bool, error) {
	if len(d.states) != 2 {
		return Point{}, false, nil
	}
	low, high := d.states[0], d.states[1]
	ratio, err := phi.Sub(low.value).Mul(low.weight).Quo(high.value.Sub(phi).Mul(high.weight))
	if err != nil {
		return Point{}, false, err
	}
	p, err := d.atRatio(high.value.Sub(low.value), ratio, []uint{0, 1}, n, bits)
	return p, true, err
}

// atRatio returns the point at which exp(h·spacing) is ratio, for values that
// lie the given numbers of spacings above the lowest.
func (d *discrete) atRatio(spacing, ratio num.Num, steps []uint, n int, bits uint) (Point, error) {
	log, err := ratio.Log(bits)
	if err != nil {
		return Point{}, err
	}
	h, err := log.Quo(spacing)
	if err != nil {
		return Point{}, err
	}
	lowest := d.states[0].value
	sums, weights := newMomentSums(n, false), make([]num.Num, len(d.states))
	for i, s := range d.states {
		weights[i] = s.weight.Mul(ratio.Pow(steps[i]))
		sums.add(weights[i], s.value.Sub(lowest))
	}
	t, err := fromMoments(sums.times(num.Int(1)), lowest, h.Mul(lowest), bits)
	if err != nil {
		return Point{}, err
	}
	p := t.point(h)
	p.weights = weights
	return p, nil
}

// maxSteps bounds the powers that recognise takes of a rational.
const maxSteps = 256

// recognise tries the simplest rational near exp(h·spacing), and keeps it only
// if it gives the mean exactly.
func (d *discrete) recognise(h, phi num.Num, n int, bits uint) (Point, bool, error) {
	if !d.isRational() {
		return Point{}, false, nil
	}
	spacing, steps := d.lattice()
	if math.Abs(h.Float64()) < math.Ldexp(1, -int(bits)/2) || steps == nil {
		steps = make([]uint, len(d.states)) // only h = 0 is worth trying
		spacing, h = num.Int(1), num.Num{}
	}
	near, err := h.Mul(spacing).Exp(bits)
	if err != nil || math.Abs(near.Log2()) > float64(bits)/3 {
		return Point{}, false, nil //nolint:nilerr // too far out to be a simple rational
	}
	ratio := num.FromRat(convergent(near.Rat(), int(bits)/3))
	var miss num.Sum
	for i, s := range d.states {
		miss.AddMul(s.weight.Mul(ratio.Pow(steps[i])), s.value.Sub(phi))
	}
	if ratio.IsZero() || !miss.Value().IsZero() {
		return Point{}, false, nil
	}
	p, err := d.atRatio(spacing, ratio, steps, n, bits)
	return p, true, err
}

// lattice returns the greatest spacing of which all gaps between the rational
// values are multiples, and each value's steps from the lowest; nil if too many.
func (d *discrete) lattice() (spacing num.Num, steps []uint) {
	lowest := d.states[0].value
	unit := d.states[1].value.Sub(lowest).Rat()
	for _, s := range d.states[2:] {
		multiple := new(big.Rat).Quo(s.value.Sub(lowest).Rat(), unit)
		unit.Quo(unit, new(big.Rat).SetInt(multiple.Denom()))
	}
	for _, s := range d.states {
		count := new(big.Rat).Quo(s.value.Sub(lowest).Rat(), unit).Num()
		if count.Cmp(big.NewInt(maxSteps)) > 0 {
			return num.Num{}, nil
		}
		steps = append(steps, uint(count.Uint64()))
	}
	return num.FromRat(unit), steps
}

// convergent returns the last convergent of the continued fraction of x ≥ 0
// whose denominator has at most the given bits.
func convergent(x *big.Rat, bits int) *big.Rat {
	a, b := new(big.Int).Set(x.Num()), new(big.Int).Set(x.Denom())
	p0, q0, p1, q1 := big.NewInt(0), big.NewInt(1), big.NewInt(1), big.NewInt(0)
	for b.Sign() != 0 {
		term, rest := new(big.Int).QuoRem(a, b, new(big.Int))
		p0.Add(p0, new(big.Int).Mul(term, p1))
		q0.Add(q0, new(big.Int).Mul(term, q1))
		if q0.BitLen() > bits {
			break
		}
		a, b, p0, q0, p1, q1 = b, rest, p1, q1, p0, q0
	}
	return new(big.Rat).SetFrac(p1, q1)
}
