package poly

import (
	"context"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/progress"
)

// MaxTerms is the size past which the methods with a context give up.
const MaxTerms = 1_000_000

// ErrTooLarge reports a result of more than [MaxTerms] terms.
var ErrTooLarge = fault.Limitf("the polynomial would have more than %d terms, which is the limit", MaxTerms)

// The limits on polynomials that users make. They are far below what a Monomial
// holds, so that no single operation on such polynomials overflows.
const (
	MaxPower           = 10_000
	MaxUserIndex       = 2_000
	maxCoefficientBits = 1 << 18
)

var errLargeCoefficient = fault.Limitf("a coefficient is past the limit of %d bits", maxCoefficientBits)

// CheckLimits returns an error if p is past the limits for users' polynomials.
func (p Poly) CheckLimits() error {
	for _, t := range p.terms {
		if t.coefficient.bits() > maxCoefficientBits {
			return errLargeCoefficient
		}
		for i := range t.Len() {
			if err := t.At(i).checkLimits(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f Factor) checkLimits() error {
	switch {
	case f.Power > MaxPower || f.Power < -MaxPower:
		return fault.Limitf("the power %d of %v is past the limit of %d", f.Power, f.Symbol, MaxPower)
	case f.Symbol.Kind() == KindTransverse:
		return fault.Range("the rank of a transverse cumulant", f.Symbol.Degree(), 0, maxUserRank)
	case f.Symbol.Index() > MaxUserIndex:
		return fault.Limitf("the index of %v is past the limit of %d", f.Symbol, MaxUserIndex)
	}
	return nil
}

const pollEvery = 256

// budget bounds the time and size of a computation. A nil budget is unbounded.
type budget struct {
	task     *progress.Task
	unpolled int
}

// bounded runs work under a budget, as a task of that name. The first step polls,
// so that an ended context is always seen.
func bounded(ctx context.Context, name string, work func(*budget) (Poly, error)) (Poly, error) {
	task := progress.Start(ctx, name, 0)
	defer task.Finish()
	return work(&budget{task: task, unpolled: pollEvery})
}

// spend accounts for steps of work that left a result of the given size.
func (b *budget) spend(steps, size int) error {
	if b == nil {
		return nil
	}
	if size > MaxTerms {
		return ErrTooLarge
	}
	if b.unpolled += steps; b.unpolled < pollEvery {
		return nil
	}
	steps, b.unpolled = b.unpolled, 0
	return b.task.Advance(int64(steps))
}

// unbounded unwraps a result computed without a budget, where only the
// caller's mistake can cause an error.
func unbounded(p Poly, err error) Poly {
	if err != nil {
		panic("poly: " + err.Error())
	}
	return p
}
