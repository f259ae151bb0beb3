package singlesite

import (
	"context"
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
	maxRadiusPoints = 1 << 16
	// maxLostBits is what it pays to lose in steps down, to save an integral for each.
	maxLostBits = 600
)

// polynomialRadius integrates in t = log r, where exp(pt − s) is entire and the trapezoid rule
// converges geometrically. Its peaks are the roots of r·s′ = p, so none can be missed.
type polynomialRadius struct {
	action  univariate.Polynomial // with its errors
	exact   univariate.Polynomial
	n       num.Num
	rounded bool // some coefficient has an error
	known   momentMemo
}

func newPolynomialRadius(p *polynomial, n num.Num) (*polynomialRadius, error) {
	if n.Cmp(num.Int(leastComponents)) < 0 {
		return nil, fault.Limitf("the number of components must be at least %d, not %v", leastComponents, n)
	}
	r := &polynomialRadius{action: slices.Clone(p.action), exact: p.action, n: n}
	for k, radius := range p.errors {
		if !radius.IsZero() {
			r.action[k], r.rounded = r.action[k].Approx(128).Widen(radius), true
		}
	}
	return r, nil
}

func (*polynomialRadius) most() int { return 1 << 10 }

func (r *polynomialRadius) reduced(ctx context.Context, count int, bits uint, inField bool) ([]num.Num, error) {
	return r.known.get(ctx, count, bits, inField, r.compute)
}

func (r *polynomialRadius) compute(ctx context.Context, count int, bits uint) ([]num.Num, error) {
	// Each step down can cancel as many bits as the coefficients have.
	loss := 2
	for _, c := range r.exact[1:] {
		loss = max(loss, int(max(0, c.Log2()))+2)
	}
	skipped := max(0, int(math.Ceil((leastPower-r.n.Float64())/2))) // the first m_k that is an integral
	if !r.rounded && count*loss <= maxLostBits {
		skipped = max(skipped, count)
	}
	p := r.n.Add(num.Int(int64(2 * skipped)))
	m, err := r.integrate(ctx, p, max(count-skipped, len(r.action)/2), bits+uint(skipped*loss))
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
	slope, bend := slices.Clone(r.exact), slices.Clone(r.exact)
	for k, c := range r.exact {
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
	// The terms of the exponent cancel down to about 1, which takes the bits of the largest.
	size := max(0, p.Log2()+math.Log2(1+math.Abs(from)+math.Abs(to)))
	for k, c := range r.exact {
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
			if points++; points > maxRadiusPoints {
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
