package poly

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/progress"
)

// MaxTerms is the size past which the methods with a context give up.
const MaxTerms = 1_000_000

// ErrTooLarge reports a result of more than [MaxTerms] terms.
var ErrTooLarge = fmt.Errorf("the polynomial would have more than %d terms, which is the limit", MaxTerms)

// The limits on polynomials that users make. They are far below what a Monomial
// holds, so that no single operation on such polynomials overflows.
const (
	MaxPower           = 10_000
	MaxUserIndex       = 2_000
	maxCoefficientBits = 1 << 18
)

var errLargeCoefficient = fmt.Errorf("a coefficient is past the limit of %d bits", maxCoefficientBits)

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
	case f.Symbol.Index() > MaxUserIndex:
		return fault.Limitf("the index of %v is past the limit of %d", f.Symbol, MaxUserIndex)
	}
	return nil
}

// checkPower refuses pⁿ at once where it is plain that it would pass a limit.
func (p Poly) checkPower(n int) error {
	if n > MaxPower || n < -MaxPower {
		return fmt.Errorf("the power %d is past the limit of %d", n, MaxPower)
	}
	n = max(n, -n)
	uses := map[Symbol]int{}
	for _, t := range p.terms {
		if (t.coefficient.bits()-1)*n > maxCoefficientBits {
			return errLargeCoefficient
		}
		for _, f := range t.Factors() {
			if uses[f.Symbol]++; max(f.Power, -f.Power)*n > MaxPower {
				return fmt.Errorf("the power %d of %v is past the limit of %d", f.Power*n, f.Symbol, MaxPower)
			}
		}
	}
	// Exponents that span d dimensions give at least C(n+d, d) monomials. However
	// long p is, k terms that each have a symbol of their own span k−1.
	k := 0
	for _, t := range p.terms {
		if t.Len() == 0 || slices.ContainsFunc(t.Factors(), func(f Factor) bool { return uses[f.Symbol] == 1 }) {
			k++
		}
	}
	least := 1.0
	for d := range max(k-1, p.exponentDimensions()) {
		least *= float64(n+d+1) / float64(d+1)
	}
	if least > MaxTerms {
		return ErrTooLarge
	}
	return nil
}

// exponentDimensions returns the dimension of the affine hull of the first terms' exponents.
func (p Poly) exponentDimensions() int {
	const termsTried = 50
	terms := p.terms[:min(p.Len(), termsTried)]
	symbols := Poly{terms: terms}.Symbols()
	if len(symbols) == 0 {
		return 0
	}
	differences := mat.NewDense(len(terms), len(symbols), nil)
	differences.Apply(func(i, j int, _ float64) float64 {
		return float64(terms[i].Power(symbols[j]) - terms[0].Power(symbols[j]))
	}, differences)
	var svd mat.SVD
	if !svd.Factorize(differences, mat.SVDNone) {
		return 0
	}
	return svd.Rank(1e-10)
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
