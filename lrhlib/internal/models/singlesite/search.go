package singlesite

import (
	"context"
	"errors"
	"fmt"
	"math"

	"lrh/lrhlib/internal/algebra/num"
)

const (
	// coarseBits is the precision at which the search for a field starts.
	coarseBits = 64
	// maxSearchSteps bounds the steps at each precision.
	maxSearchSteps = 400
	// maxRefusals bounds the fields tried at which the measure has infinite weight.
	maxRefusals = 60
	// maxOvershoots bounds those that are too strong for the series of an O(N) model.
	maxOvershoots = 4
)

var errPastMaximum = errors.New("below N = 1 the mean stops rising with the field")

// fieldSearch solves ω₁(h) = φ for an exact φ, and keeps its progress for a
// later call at a higher precision.
type fieldSearch struct {
	model *Model
	phi   num.Num
	h     num.Num // exact
	bits  uint    // the precision to which h has been found
}

// A recogniser can tell from a close field that the data at phi are rational.
type recogniser interface {
	recognise(h, phi num.Num, n int, bits uint) (p Point, ok bool, err error)
}

// point returns a point near the mean and the amount by which its ω₁ misses it.
// The point has n+extra cumulants, or n+2 if it may miss.
func (s *fieldSearch) point(ctx context.Context, n, extra int, bits uint) (p Point, miss num.Num, err error) {
	measure := s.model.measure
	if direct, can := measure.(invertible); can {
		if p, ok, err := direct.atMean(s.phi, n+extra, bits); ok || err != nil {
			return p, num.Num{}, err
		}
	}
	for s.bits < bits {
		s.bits = min(max(3*s.bits, coarseBits), bits)
		if err := s.solve(ctx); err != nil {
			return Point{}, num.Num{}, err
		}
	}
	if rational, can := measure.(recogniser); can && extra == 0 {
		if p, ok, err := rational.recognise(s.h, s.phi, n, bits); ok || err != nil {
			return p, num.Num{}, err
		}
	}
	t, err := measure.tilt(ctx, s.h, n+2, bits)
	if err != nil {
		return Point{}, num.Num{}, err
	}
	return t.point(s.h), s.miss(t), nil
}

// miss subtracts the exact parts first, which keeps its digits when φ is close
// to the end of its range.
func (s *fieldSearch) miss(t tilted) num.Num { return t.centre.Sub(s.phi).Add(t.omega[1]) }

// solve runs Newton's method until a step is below the cube root of the
// precision. As ω₁ rises with h, every trial narrows a bracket, which catches
// the overshoots of double wells and fields too strong for the tails.
func (s *fieldSearch) solve(ctx context.Context) error {
	var bracket fieldBracket
	refusals := 0
	for try := range maxSearchSteps {
		if err := ctx.Err(); err != nil {
			return err
		}
		t, err := s.model.measure.tilt(ctx, s.h, 4, s.bits)
		// Below N = 1 the mean has a maximum, and only the branch that rises from h = 0 counts.
		if err == nil && s.model.continued() && t.omega[2].Sign() <= 0 {
			if err = errPastMaximum; try == 0 {
				return fmt.Errorf("φ = %s is outside the range of %s: %w", brief(s.phi), s.model.name, err)
			}
		}
		// A step may overshoot into such a field, but not many.
		if errors.Is(err, errTooStrong) && refusals < maxOvershoots {
			refusals, s.h = refusals+1, bracket.refuse(s.h)
			continue
		}
		if (errors.Is(err, ErrNotNormalisable) || errors.Is(err, errPastMaximum)) && try > 0 {
			if refusals++; refusals > maxRefusals {
				return fmt.Errorf("φ = %s is outside the range of %s: no field gives that mean, since %w", brief(s.phi), s.model.name, err)
			}
			s.h = bracket.refuse(s.h)
			continue
		}
		if err != nil {
			return err
		}
		miss := s.miss(t)
		if miss.Sign() == 0 {
			return nil
		}
		bracket.lastAllowed = s.h
		bracket.narrow(s.h, miss.Sign())
		step, err := miss.Approx(s.bits).Neg().Quo(t.omega[2])
		if err != nil && !bracket.closed() {
			return s.model.lostVariance(t.point(s.h))
		}
		// Over a change in h of 2^scale the variance changes by about its own size.
		variance := t.omega[2].Log2()
		scale := -max(variance/2, t.omega[3].Log2()-variance, (t.omega[4].Log2()-variance)/2)
		if err == nil && step.Log2() < scale-1 {
			if step = refineStep(step, t.omega); step.Log2() < scale-float64(s.bits)/3 {
				s.h = s.h.Add(step.Exact())
				return nil
			}
		}
		s.h = bracket.next(s.h, step, scale)
	}
	return fmt.Errorf("found no field at which the mean of %s is φ = %s", s.model.name, brief(s.phi))
}

// refineStep adds two more terms of the inverse series of ω₁ to a short step of
// Newton's, which saves half the integrals.
func refineStep(step num.Num, omega []num.Num) num.Num {
	inverse, err := omega[2].Inv()
	if err != nil {
		return step
	}
	skew, bend := omega[3].Mul(inverse).Mul(step), omega[4].Mul(inverse).Mul(step.Pow(2))
	return step.Mul(num.Int(1).Add(skew.Pow(2).Sub(skew).Scale(-1)).Sub(bend.QuoInt(6)))
}

// fieldBracket holds the closest fields known to be too weak and too strong,
// and the history from which it tells whether Newton's method is converging.
type fieldBracket struct {
	below, above         *num.Num
	lastNewton, lastMove num.Num
	lastAllowed          num.Num // the last field at which the weight was finite
}

func (b *fieldBracket) narrow(h num.Num, side int) {
	if side > 0 {
		b.above = &h
	} else {
		b.below = &h
	}
}

func (b *fieldBracket) closed() bool { return b.below != nil && b.above != nil }

// refuse returns the field to try after h has proved too strong for the tails.
func (b *fieldBracket) refuse(h num.Num) num.Num {
	b.narrow(h, h.Cmp(b.lastAllowed))
	return b.next(h, num.Num{}, 0)
}

// next returns the field to try after h, given Newton's step from it, or 0.
func (b *fieldBracket) next(h, newton num.Num, scale float64) num.Num {
	move, size := newton.Exact(), newton.Log2()
	slow := !b.lastNewton.IsZero() && size > b.lastNewton.Log2()-1
	switch limit := math.Max(h.Log2(), scale) + 4; {
	case b.closed():
		if slow || newton.IsZero() || size >= b.above.Sub(*b.below).Log2()-0.1 {
			move = b.below.Add(*b.above).Scale(-1).Sub(h)
		}
	case size > limit: // on a plateau
		move = num.Int(int64(move.Sign())).Scale(int(limit))
	case slow && size < b.lastMove.Log2()+1: // near the end of the range the steps are all alike
		move = b.lastMove.Scale(1)
	}
	b.lastNewton, b.lastMove = newton, move
	return h.Add(move)
}
