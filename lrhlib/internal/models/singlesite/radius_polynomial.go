package singlesite

import (
	"context"
	"errors"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/univariate"
	"lrh/lrhlib/internal/fault"
)

const (
	// leastPower is the least p for which I(p) is integrated. Its tail at small r falls as rᵖ.
	leastPower = 8
	// leastComponents bounds the steps of the continuation.
	leastComponents = -100
	// maxRadiusWork bounds the points times their cost, in moments, to some seconds.
	maxRadiusWork = 1 << 23
	// maxLostBits is what it pays to lose in steps down, to save an integral for each.
	maxLostBits = 1600
)

// polynomialRadius integrates in t = log r, where exp(pt − s) is entire and the trapezoid rule
// converges geometrically. Its peaks are the roots of r·s′ = p, so none can be missed.
type polynomialRadius struct {
	action univariate.Polynomial // exact
	errors []num.Num             // of its coefficients
	n      num.Num
	known  momentMemo
}

func newPolynomialRadius(p *polynomial, n num.Num) (*polynomialRadius, error) {
	if n.Cmp(num.Int(leastComponents)) < 0 {
		return nil, fault.Limitf("the number of components must be at least %d, not %v", leastComponents, n)
	}
	return &polynomialRadius{action: p.action, errors: p.errors, n: n}, nil
}

func (*polynomialRadius) most() int { return 1 << 10 }

func (r *polynomialRadius) reduced(ctx context.Context, count int, bits uint, inField bool) ([]num.Num, error) {
	return r.known.get(ctx, count, bits, inField, r.withErrors)
}

// reach returns the outermost well.
func (r *polynomialRadius) reach(_ context.Context, h num.Num, _ uint) (length float64, _ error) {
	slope := slices.Clone(r.action)
	for k, c := range r.action {
		slope[k] = c.MulInt(int64(k))
	}
	slope[0], slope[1] = r.n.Abs().Neg(), h.Neg()
	for _, root := range slope.SignChanges() {
		length = max(length, root.Float64())
	}
	return length, nil
}

// withErrors widens the m_k by twice their first-order change under the errors of the coefficients.
// Carried through the steps down, those would grow far more.
func (r *polynomialRadius) withErrors(ctx context.Context, count int, bits uint) ([]num.Num, error) {
	m, err := r.compute(ctx, count+len(r.action)/2, bits)
	if err != nil {
		return nil, err
	}
	wide := slices.Clone(m[:count])
	for j := 1; 2*j < len(r.errors); j++ {
		if r.errors[2*j].IsZero() {
			continue
		}
		// The change of m_k before it is normalised: that of I(p) has I(p+2j).
		change := func(k int) num.Num {
			x := r.errors[2*j].Mul(m[k+j])
			for i := range j {
				x = x.Mul(r.n.Add(num.Int(int64(2 * (k + i)))))
			}
			return x
		}
		norm := change(0)
		if norm.Log2() > -10 {
			return nil, errors.New("the coefficients of the action are too uncertain to give it components: give them exactly, as strings")
		}
		for k := 1; k < count; k++ {
			wide[k] = wide[k].Widen(change(k).Sub(norm.Mul(m[k])).Scale(1))
		}
	}
	return wide, nil
}

// compute steps down from a few integrals, unless that cancels too much, as it does in a deep well or between two.
func (r *polynomialRadius) compute(ctx context.Context, count int, bits uint) ([]num.Num, error) {
	skipped := max(0, int(math.Ceil((leastPower-r.n.Float64())/2)))
	wells, _ := r.peaks(num.Int(leastPower))
	for extra := uint(64); extra <= maxLostBits && len(wells) == 1; extra *= 5 {
		// A high power leaves a short tail at small r.
		m, err := r.stepDown(ctx, max(skipped+32, count), count, bits+extra)
		if errors.Is(err, fault.ErrLimit) {
			break
		}
		if err == nil && !slices.ContainsFunc(m, func(x num.Num) bool { return x.Radius().Log2() > x.Log2()-float64(bits) }) {
			return m, nil
		}
	}
	// Each step can cancel as many bits as the coefficients have.
	loss := 2
	for _, c := range r.action[1:] {
		loss = max(loss, int(max(0, c.Log2()))+2)
	}
	return r.stepDown(ctx, skipped, count, bits+uint(skipped*loss))
}

// stepDown finds the first m_k, which it skips in the integration, from those after them.
func (r *polynomialRadius) stepDown(ctx context.Context, skipped, count int, bits uint) ([]num.Num, error) {
	p := r.n.Add(num.Int(int64(2 * skipped)))
	m, err := r.integrate(ctx, p, max(count-skipped, len(r.action)/2), bits)
	if err == nil {
		m, err = reduce(m, p)
	}
	if err != nil {
		return nil, err
	}
	m = append(make([]num.Num, skipped), m...)
	for k := skipped - 1; k >= 0; k-- {
		rising := num.Int(1)
		for j := 1; 2*j < len(r.action); j++ {
			m[k] = m[k].Add(r.action[2*j].MulInt(int64(2 * j)).Mul(rising).Mul(m[k+j]))
			rising = rising.Mul(r.n.Add(num.Int(int64(2 * (k + j)))))
		}
	}
	return normalise(m, r.n)
}

// peaks returns the t at which exp(pt − s) is stationary, and the least width of the weight at them.
func (r *polynomialRadius) peaks(p num.Num) (places []float64, width float64) {
	slope, bend := slices.Clone(r.action), slices.Clone(r.action)
	for k, c := range r.action {
		slope[k], bend[k] = c.MulInt(int64(k)), c.MulInt(int64(k*k))
	}
	slope[0], width = p.Neg(), 1
	for _, root := range slope.SignChanges() {
		if root.Sign() > 0 {
			places, width = append(places, math.Log(root.Float64())), min(width, math.Exp2(-bend.At(root).Log2()/2))
		}
	}
	return places, width
}

// integrate returns I(p), I(p+2), … up to a common factor. It halves the step until
// they settle, and their last change goes into their radii.
func (r *polynomialRadius) integrate(ctx context.Context, p num.Num, count int, bits uint) ([]num.Num, error) {
	lowest, narrow := r.peaks(p)
	highest, narrower := r.peaks(p.Add(num.Int(int64(2*count - 2))))
	step := math.Exp2(math.Floor(math.Log2(min(narrow, narrower))))
	tooNarrow := fault.Limitf("the wells of the polynomial action are too narrow or too far out to integrate it with N components")
	// The points must be exact as float64s.
	if len(lowest) == 0 || len(highest) == 0 || !(max(1, math.Abs(lowest[0]), math.Abs(highest[len(highest)-1])) < step*0x1p36) {
		return nil, tooNarrow
	}
	from, to := lowest[0], highest[len(highest)-1]
	mostPoints := maxRadiusWork / (count + 32)
	if 32*(to-from)/step > float64(mostPoints) { // the step will be halved a few times
		return nil, tooNarrow
	}
	// The terms of the exponent cancel down to about 1, which takes the bits of the largest.
	size := max(0, p.Log2()+math.Log2(1+math.Abs(from)+math.Abs(to)))
	for k, c := range r.action {
		size = max(size, c.Log2()+float64(k)*(to/math.Ln2+1))
	}
	prec := bits + uint(size) + 32
	exponent := func(t float64) (length, value num.Num, err error) {
		length, err = num.Ball(t, 0).Approx(prec).Exp(prec)
		return length, p.Mul(num.Ball(t, 0).Approx(prec)).Sub(r.action.At(length)), err
	}
	var top num.Num
	for i, t := range lowest {
		_, value, err := exponent(t)
		if err != nil {
			return nil, err
		}
		if i == 0 || value.Cmp(top) > 0 {
			top = value.Mid()
		}
	}

	sums, points := newMomentSums(2*count-2, true), 0
	largest := [2]float64{math.Inf(-1), math.Inf(-1)} // log₂ of the terms of the first and the last integral
	// walk adds points until the lowest integrand has died on the left, or the highest on the right.
	// The others then have too, as their ratio to it falls in that direction.
	walk := func(t, stride float64, side int) error {
		for ; ; t += stride {
			if points++; points > mostPoints {
				return tooNarrow
			}
			length, value, err := exponent(t)
			if err != nil {
				return err
			}
			weight, err := value.Sub(top).Exp(prec)
			if err != nil {
				return err
			}
			sums.add(weight, length)
			log := value.Sub(top).Float64() / math.Ln2
			logs := [2]float64{log, log + float64(2*count-2)*t/math.Ln2}
			largest = [2]float64{max(largest[0], logs[0]), max(largest[1], logs[1])}
			if outside := t < from || t > to; outside && logs[side] < largest[side]-float64(bits)-24 || ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	sweep := func(origin float64) error {
		if err := walk(origin, step, 1); err != nil {
			return err
		}
		return walk(origin-step, -step, 0)
	}
	origin := math.Ceil(from/step) * step
	if err := sweep(origin); err != nil {
		return nil, err
	}
	for {
		before := sums.times(num.Ball(step, 0))
		if err := sweep(origin + step/2); err != nil {
			return nil, err
		}
		step /= 2
		after, settled := sums.times(num.Ball(step, 0)), true
		integrals := make([]num.Num, count)
		for k := range integrals {
			change := after[2*k].Sub(before[2*k])
			settled = settled && (change.Log2() < after[2*k].Log2()-float64(bits) || change.Sign() == 0)
			integrals[k] = after[2*k].Widen(change.Mid()).Widen(after[2*k].Scale(-int(bits)))
		}
		if settled {
			return integrals, nil
		}
	}
}
