package singlesite

// The reduced moments of an action s(r), with r the length of the spin.
//
// With I(p) = ∫dr r^(p−1)·exp(−s), they are m_k = I(N+2k)/(I(N)·N(N+2)…(N+2k−2)). The
// integral diverges for p ≤ 0, where m_k is continued in N: by parts,
//
//	p·I(p) = ∫dr rᵖ·s′(r)·exp(−s).
//
// For a polynomial s that leads from the higher m_k down to the lower ones (radius_polynomial.go), and at
// p = 0 it is exp(−s(0)) for any s.

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"sync"

	"lrh/lrhlib/internal/algebra/num"
)

// momentMemo keeps reduced moments by their count and bits, for the many fields of a search or a plot.
type momentMemo struct {
	mu    sync.Mutex
	known map[[2]int][]num.Num
}

// get rounds requests in a field up, so that they recur. It never serves one
// from a larger one, or results would depend on what was computed before.
func (memo *momentMemo) get(ctx context.Context, count int, bits uint, inField bool, compute func(context.Context, int, uint) ([]num.Num, error)) ([]num.Num, error) {
	if inField {
		count, bits = (count+31)&^31, (bits+63)&^63
	}
	memo.mu.Lock()
	defer memo.mu.Unlock()
	key := [2]int{count, int(bits)}
	if m, found := memo.known[key]; found {
		return m, nil
	}
	m, err := compute(ctx, count, bits)
	if err != nil {
		return nil, err
	}
	if memo.known == nil || len(memo.known) >= maxRecent {
		memo.known = map[[2]int][]num.Num{}
	}
	memo.known[key] = m
	return m, nil
}

// reduce turns I(p), I(p+2), … into m_k, m_{k+1}, … for p = N + 2k, up to a common factor.
func reduce(integrals []num.Num, p num.Num) (_ []num.Num, err error) {
	rising := num.Int(1)
	for k := range integrals {
		if integrals[k], err = integrals[k].Quo(rising); err != nil {
			return nil, err
		}
		rising = rising.Mul(p.Add(num.Int(int64(2 * k))))
	}
	return integrals, nil
}

// normalise makes m₀ = 1.
func normalise(m []num.Num, n num.Num) ([]num.Num, error) {
	inverse, err := m[0].Inv()
	if err != nil {
		return nil, fmt.Errorf("%w with N = %v: its total weight, continued in N, is zero, so the cumulants have a pole", ErrNotNormalisable, n)
	}
	for k := range m {
		m[k] = m[k].Mul(inverse)
	}
	m[0] = num.Int(1)
	return m, nil
}

// maxFunctionMoments bounds the integrals of a function, and with them the field.
const maxFunctionMoments = 192

// functionRadius takes the integrals from a scalar measure on r > 0, whose action is s − (p−1)·log r.
type functionRadius struct {
	action Action
	n, p   num.Num // p is N, or 2 if that is 0
	length *function
	known  momentMemo
}

func newFunctionRadius(ctx context.Context, a Action, n num.Num) (*functionRadius, error) {
	if hollow := a.Min != nil && a.Min.Sign() > 0; n.Sign() < 0 || n.Sign() == 0 && hollow {
		return nil, fmt.Errorf("%w with N = %v: a function is continued only to N = 0, from its value at the origin; a polynomial to any N", ErrNotNormalisable, n)
	}
	f := &functionRadius{action: a, n: n, p: n}
	if n.IsZero() {
		f.p = num.Int(2)
	}
	tilted, power := Action{Min: a.Min, Max: a.Max}, f.p.Sub(num.Int(1))
	if a.Min == nil || a.Min.Sign() < 0 {
		tilted.Min = new(num.Num)
	}
	for _, x := range a.Points {
		tilted.Points = append(tilted.Points, math.Abs(x))
	}
	if rough := power.Float64(); a.Float != nil {
		tilted.Float = func(r float64) float64 { return a.Float(r) - rough*math.Log(r) }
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
	f.length = length.measure.(*function)
	return f, nil
}

func (*functionRadius) most() int { return maxFunctionMoments }

func (f *functionRadius) reach(ctx context.Context, h num.Num, bits uint) (length float64, err error) {
	if f.action.Float != nil {
		bits = floatBits
	}
	land, err := f.length.survey(ctx, h.Float64(), 2, bits)
	for i := 0; err == nil && i < len(land.samples); i++ {
		if land.matters[i] {
			length = land.samples[i].x
		}
	}
	return length, err
}

func (f *functionRadius) reduced(ctx context.Context, count int, bits uint, inField bool) ([]num.Num, error) {
	if err := f.length.checkUnchanged(); err != nil {
		return nil, err
	}
	if f.action.Float != nil {
		bits = floatBits
	}
	return f.known.get(ctx, count, bits, inField, f.compute)
}

func (f *functionRadius) compute(ctx context.Context, count int, bits uint) ([]num.Num, error) {
	t, err := f.length.tilt(ctx, num.Num{}, 2*count-2, bits)
	if err != nil {
		return nil, err
	}
	integrals := make([]num.Num, count)
	for k := range integrals {
		// From the moments about the centre to that about the origin.
		for j, central := range t.moments[:2*k+1] {
			integrals[k] = integrals[k].Mul(t.centre).Add(central.Mul(num.FromInt(new(big.Int).Binomial(int64(2*k), int64(j)))))
		}
	}
	m, err := reduce(integrals, f.p)
	if err == nil && f.n.IsZero() {
		var origin num.Num
		origin, err = f.weightAtOrigin(t.logZ, bits)
		m = append([]num.Num{origin.Mul(t.moments[0])}, m...)
	}
	if err != nil {
		return nil, err
	}
	return normalise(m, f.n)
}

// weightAtOrigin returns exp(−s(0) − logZ).
func (f *functionRadius) weightAtOrigin(logZ num.Num, bits uint) (_ num.Num, err error) {
	var s num.Num
	if f.action.Float == nil {
		s, err = f.action.Precise(num.Num{})
	} else if at := f.action.Float(0); finite(at) {
		s = num.Ball(at, 0x1p-50*(math.Abs(at)+1))
	} else {
		err = fmt.Errorf("it is %v", at)
	}
	if err != nil {
		return num.Num{}, fmt.Errorf("for N = 0 the action must have a value at the origin: %w", err)
	}
	return s.Add(logZ).Neg().Exp(bits)
}
