package singlesite

// One component of an O(N)-invariant spin s.
//
// Averaging exp(h·s) over directions gives
//
//	Z(h) = Σ_k m_k·(h²/2)ᵏ/k!,   m_k = ⟨|s|²ᵏ⟩ / (N(N+2)…(N+2k−2)),
//
// which converges for every h if the weight falls faster than exponentially. N enters only
// through these reduced moments m_k, and they define the model for any rational N.

import (
	"context"
	"errors"
	"fmt"
	"math"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// radialMoments gives m₀ = 1, m₁, …, at least count of them. In a field it may round exact ones.
type radialMoments interface {
	reduced(ctx context.Context, count int, bits uint, inField bool) ([]num.Num, error)
	// most is the largest count that it can give.
	most() int
	// reach returns a length beyond which the weight in the field h ≥ 0 only falls, or does not matter.
	reach(ctx context.Context, h num.Num, bits uint) (float64, error)
}

var errTooStrong = fault.Limitf("the field is too strong for this O(N) model")

type radial struct {
	n       num.Num
	moments radialMoments
}

func (r radial) components() num.Num { return r.n }

func (r radial) tilt(ctx context.Context, h num.Num, n int, bits uint) (tilted, error) {
	// In a strong field the spin is nearly fixed, and its cumulants are small differences of its moments.
	bits += uint(float64(n) * max(0, h.Log2()+1))
	moments, err := r.sum(ctx, h, n/2+1, bits, func(m []num.Num) ([]num.Num, bool) { return derivatives(m, h, n, bits) })
	if err != nil {
		return tilted{}, err
	}
	return fromMoments(moments, num.Num{}, num.Num{}, bits)
}

// inU uses that each derivative of Z by h²/2 shifts the m_k by one place.
func (r radial) inU(ctx context.Context, h num.Num, n int, bits uint) ([]num.Num, error) {
	moments, err := r.sum(ctx, h, n+1, bits, func(m []num.Num) (moments []num.Num, _ bool) {
		for k := range n + 1 {
			z, converged := derivatives(m[min(k, len(m)):], h, 0, bits)
			if !converged {
				return nil, false
			}
			moments = append(moments, z[0])
		}
		return moments, true
	})
	if err != nil {
		return nil, err
	}
	return Cumulants(moments)
}

// sum gives ever more of the m_k to some series in h, which at h = 0 need the least, until they converge.
func (r radial) sum(ctx context.Context, h num.Num, least int, bits uint, series func(m []num.Num) ([]num.Num, bool)) ([]num.Num, error) {
	tooStrong := func() error {
		return fmt.Errorf("%w: at h = %s its series in h needs more than %d terms", errTooStrong, h.Decimal(6), r.moments.most())
	}
	// Below N = 0 the denominators of the m_k fall at first.
	if r.n.Sign() < 0 && !h.IsZero() {
		least += int(min(-r.n.Float64(), maxSphereMoments))
	}
	// Spins of length r add most to the term k = h·r/2, so the terms may rise again until those of the longest are past.
	spare := 0
	if !h.IsZero() {
		length, err := r.moments.reach(ctx, h.Abs().Exact(), bits)
		if err != nil {
			return nil, err
		}
		rising := 0.6 * length * math.Abs(h.Float64())
		if !(float64(least)+rising <= float64(r.moments.most())) {
			return nil, tooStrong()
		}
		for spare = 16 + int(bits)/6; float64(spare) < rising; {
			spare *= 2
		}
	}
	for ; ; spare *= 2 {
		count := min(least+spare, r.moments.most())
		m, err := r.moments.reduced(ctx, count, bits, !h.IsZero())
		if err != nil {
			return nil, err
		}
		if sums, converged := series(m[:count]); converged {
			return sums, nil
		}
		if count == r.moments.most() || spare == 0 {
			return nil, tooStrong()
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
}

// derivatives returns Z(h), …, Z⁽ⁿ⁾(h). The terms of each sum fall ever faster in the
// end, so once they halve, the last one bounds the rest.
func derivatives(m []num.Num, h num.Num, n int, bits uint) (z []num.Num, converged bool) {
	if len(m) <= n/2 {
		return nil, false
	}
	// Z⁽²ᵏ⁾(0) = (2k−1)!!·m_k
	atZero, pairings := make([]num.Num, len(m)), num.Int(1)
	for k := range m {
		if atZero[k], pairings = m[k].Mul(pairings), pairings.MulInt(int64(2*k+1)); !h.IsZero() {
			pairings = pairings.Approx(bits)
		}
	}
	z = make([]num.Num, n+1)
	if h.IsZero() {
		for j := 0; j <= n; j += 2 {
			z[j] = atZero[j/2]
		}
		return z, true
	}
	powers := []num.Num{num.Int(1).Approx(bits)} // hⁱ/i!
	for i := 1; i < 2*len(m); i++ {
		powers = append(powers, powers[i-1].Mul(h).QuoInt(int64(i)))
	}
	for j := range z {
		var sum num.Sum
		var before, last num.Num
		for k := (j + 1) / 2; k < len(m); k++ {
			before, last = last, atZero[k].Mul(powers[2*k-j])
			sum.Add(last)
		}
		z[j] = sum.Value()
		negligible := last.Log2() < max(z[j].Log2()-float64(bits), z[j].Radius().Log2())
		if !last.IsZero() && !(negligible && last.Log2() < before.Log2()-1) {
			return nil, false
		}
		z[j] = z[j].Widen(last)
	}
	return z, true
}

// maxSphereMoments allows h·|s| up to about 10⁴.
const maxSphereMoments = 1 << 14

func poleError(n num.Num, k int) error {
	return fmt.Errorf("a spin of fixed length has a pole at N = %v, from its cumulant of rank %d on", n, 2*k)
}

// fixedLength has |s|² = N, whose first factor cancels that of the denominator.
type fixedLength struct{ n num.Num }

func (fixedLength) most() int { return maxSphereMoments }

func (f fixedLength) reach(context.Context, num.Num, uint) (float64, error) {
	return math.Sqrt(math.Abs(f.n.Float64())), nil
}

func (f fixedLength) reduced(_ context.Context, count int, bits uint, inField bool) ([]num.Num, error) {
	m := []num.Num{num.Int(1), num.Int(1)}
	for k := 2; k < count; k++ {
		next, err := m[k-1].Mul(f.n).Quo(f.n.Add(num.Int(int64(2*k - 2))))
		if err != nil {
			return nil, poleError(f.n, k)
		}
		if inField && !next.IsZero() {
			next = next.Approx(bits)
		}
		m = append(m, next)
	}
	return m[:count], nil
}

// shells are spheres, whose radii are the values of the states.
type shells struct {
	n      num.Num
	states []state
}

func (s shells) most() int { return max(MaxOrder, min(maxSphereMoments, 1<<22/len(s.states))) }

func (s shells) reach(context.Context, num.Num, uint) (float64, error) {
	return s.states[len(s.states)-1].value.Float64(), nil
}

func (s shells) reduced(ctx context.Context, count int, bits uint, inField bool) ([]num.Num, error) {
	sums, least := newMomentSums(2*count-2, true), math.Inf(1)
	for _, state := range s.states {
		least = min(least, state.action.Float64())
	}
	for _, state := range s.states {
		weight, err := num.Ball(least, 0).Exact().Sub(state.action).Exp(bits)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		if weight = weight.Mul(state.weight); inField {
			weight = weight.Approx(bits)
		}
		sums.add(weight, state.value)
	}
	powers := sums.times(num.Int(1))
	m, norm := make([]num.Num, count), powers[0]
	for k := range m {
		var err error
		if m[k], err = powers[2*k].Quo(norm); err != nil {
			return nil, poleError(s.n, k)
		}
		norm = norm.Mul(s.n.Add(num.Int(int64(2 * k))))
	}
	return m, nil
}
