package singlesite

// The reduced moments of an action s(r), with r the length of the spin.
//
// With I(p) = ∫dr r^(p−1)·exp(−s), they are m_k = I(N+2k)/(I(N)·N(N+2)…(N+2k−2)). The
// integrals come from the quadrature of a scalar measure on r > 0, whose action
// is s − (p−1)·log r. They diverge for p ≤ 0, where m_k is continued in N: by parts,
//
//	p·I(p) = ∫dr rᵖ·s′(r)·exp(−s).
//
// For a polynomial s that leads from the higher m_k down to the lower ones, and at
// p = 0 it is exp(−s(0)) for any s.

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"sync"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/univariate"
	"lrh/lrhlib/internal/fault"
)

const (
	maxRadiusMoments = 256
	// leastComponents bounds the steps of the continuation.
	leastComponents = -100
)

// radius integrates an action over the length of the spin.
type radius struct {
	n        num.Num
	skipped  int       // the first m_k that is an integral
	length   *function // the measure of r, with p = N + 2·skipped
	userCode bool
	// lower returns m_k from the higher ones, in their normalisation, in which m_skipped is I(p).
	lower func(k int, m []num.Num, bits uint) (num.Num, error)

	mu    sync.Mutex
	known []num.Num // serve the many fields of a search
	bits  uint
}

func (*radius) most() int { return maxRadiusMoments }

func newRadius(ctx context.Context, a Action, n num.Num, skipped int) (*radius, error) {
	power := n.Add(num.Int(int64(2*skipped - 1)))
	tilted, roughPower := Action{Min: a.Min, Max: a.Max}, power.Float64()
	if a.Min == nil || a.Min.Sign() < 0 {
		tilted.Min = new(num.Num)
	}
	for _, x := range a.Points {
		tilted.Points = append(tilted.Points, math.Abs(x))
	}
	if a.Float != nil {
		tilted.Float = func(r float64) float64 { return a.Float(r) - roughPower*math.Log(r) }
	} else {
		tilted.Precise = func(r num.Num) (num.Num, error) {
			s, err := a.Precise(r)
			if err != nil || power.IsZero() {
				return s, err
			}
			log, err := r.Log(max(r.Prec(), 128))
			return s.Sub(power.Mul(log)), err
		}
	}
	length, err := FromAction(ctx, tilted)
	if err != nil {
		return nil, fmt.Errorf("with N = %v: %w", n, err)
	}
	return &radius{n: n, skipped: skipped, length: length.measure.(*function)}, nil
}

func functionRadius(ctx context.Context, a Action, n num.Num) (*radius, error) {
	hollow := a.Min != nil && a.Min.Sign() > 0
	if n.Sign() < 0 || n.Sign() == 0 && hollow {
		return nil, fmt.Errorf("%w with N = %v: a function is continued only to N = 0, from its value at the origin; a polynomial to any N", ErrNotNormalisable, n)
	}
	r, err := newRadius(ctx, a, n, 1-n.Sign())
	if err != nil {
		return nil, err
	}
	r.userCode = true
	r.lower = func(_ int, _ []num.Num, bits uint) (num.Num, error) {
		var s num.Num
		var err error
		if a.Float == nil {
			s, err = a.Precise(num.Num{})
		} else if at := a.Float(0); finite(at) {
			s = num.Ball(at, 0x1p-50*(math.Abs(at)+1))
		} else {
			err = fmt.Errorf("it is %v", at)
		}
		if err != nil {
			return num.Num{}, fmt.Errorf("N = 0 needs the action at the origin: %w", err)
		}
		return s.Neg().Exp(bits)
	}
	return r, nil
}

// polynomialRadius takes the coefficients c of an even polynomial, and its measure on the line.
func polynomialRadius(ctx context.Context, c univariate.Polynomial, p *polynomial, n num.Num) (*radius, error) {
	if n.Cmp(num.Int(leastComponents)) < 0 {
		return nil, fault.Limitf("the number of components must be at least %d, not %v", leastComponents, n)
	}
	a := Action{Precise: func(r num.Num) (num.Num, error) { return c.At(r), nil }}
	for i, turn := range p.action.Derivative().SignChangesBetween(p.inflections) {
		if i%2 == 0 && turn.Sign() > 0 {
			a.Points = append(a.Points, turn.Float64()) // the wells, which the scan then cannot miss
		}
	}
	skipped := 0
	for n.Add(num.Int(int64(2*skipped))).Cmp(num.Int(1)) < 0 {
		skipped++
	}
	r, err := newRadius(ctx, a, n, skipped)
	if err != nil {
		return nil, err
	}
	r.lower = func(k int, m []num.Num, _ uint) (num.Num, error) {
		var sum num.Sum
		rising := num.Int(1)
		for j := 1; 2*j < len(c); j++ {
			sum.AddMul(c[2*j].MulInt(int64(2*j)).Mul(rising), m[k+j])
			rising = rising.Mul(n.Add(num.Int(int64(2 * (k + j)))))
		}
		return sum.Value(), nil
	}
	return r, nil
}

func (r *radius) reduced(ctx context.Context, count int, bits uint, _ bool) ([]num.Num, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	// A user's function is asked each time, so that a change in it is noticed.
	if !r.userCode && len(r.known) >= count && r.bits >= bits {
		return r.known[:count], nil
	}
	integrals := max(count-r.skipped, 2)
	if r.skipped > 0 && !r.userCode {
		integrals = max(integrals, MaxDegree/2)
	}
	t, err := r.length.tilt(ctx, num.Num{}, 2*integrals-2, bits+uint(2*integrals))
	if err != nil {
		return nil, err
	}
	m, norm := make([]num.Num, r.skipped, r.skipped+integrals), t.moments[0]
	if r.userCode && r.skipped > 0 {
		scale, err := t.logZ.Neg().Exp(bits)
		if err != nil {
			return nil, err
		}
		norm = norm.Mul(scale)
	}
	for k := range integrals {
		x, err := shiftedMoment(t.moments, t.centre, 2*k).Quo(norm)
		if err != nil {
			return nil, err
		}
		m, norm = append(m, x), norm.Mul(r.n.Add(num.Int(int64(2*(k+r.skipped)))))
	}
	for k := r.skipped - 1; k >= 0; k-- {
		if m[k], err = r.lower(k, m, bits); err != nil {
			return nil, err
		}
	}
	inverse, err := m[0].Inv()
	if err != nil {
		return nil, fmt.Errorf("%w with N = %v: its total weight, continued in N, is zero, so the cumulants have a pole", ErrNotNormalisable, r.n)
	}
	for k := range m {
		m[k] = m[k].Mul(inverse)
	}
	m[0] = num.Int(1)
	r.known, r.bits = m, bits
	return m[:count], nil
}

// shiftedMoment returns the n-th moment about the origin, from those about the centre.
func shiftedMoment(central []num.Num, centre num.Num, n int) (moment num.Num) {
	for j, c := range central[:n+1] {
		moment = moment.Mul(centre).Add(c.Mul(num.FromInt(new(big.Int).Binomial(int64(n), int64(j)))))
	}
	return moment
}
