package finite

import (
	"context"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/rules/expansion"
)

// Rule gives one order of a functional: expansion.W or expansion.Gamma.
type Rule func(ctx context.Context, l int) (expansion.Expansion, error)

// orders returns the orders 0…highest. It starts at the top, so that an order
// past the limit is refused at once.
func orders(ctx context.Context, highest int, rule Rule) (sums []expansion.Expansion, err error) {
	for l := highest; l >= min(0, highest) && err == nil; l-- {
		var sum expansion.Expansion
		sum, err = rule(ctx, l)
		sums = append(sums, sum)
	}
	slices.Reverse(sums)
	return sums, err
}

// Coefficients returns the orders 0…order of a functional.
func (s *System) Coefficients(ctx context.Context, order int, rule Rule) ([]num.Num, error) {
	sums, err := orders(ctx, order, rule)
	if err != nil {
		return nil, err
	}
	higher, err := s.Evaluate(ctx, sums[1:], nil)
	if err != nil {
		return nil, err
	}
	// Order 0 holds logarithms, and is summed apart so that the rest can stay exact.
	lowest, err := s.Evaluate(ctx, sums[:1], nil)
	return slices.Concat(append(lowest, higher...)...), err
}

// truncated returns the given functional derivative of Γ₀ + Γ₂ + … + Γ_order.
func truncated(ctx context.Context, order, derivative int) (expansion.Expansion, error) {
	sums, err := orders(ctx, order, expansion.Gamma)
	if err != nil {
		return expansion.Expansion{}, err
	}
	sum, err := expansion.Sum(ctx, sums...)
	for i := 0; i < derivative && err == nil; i++ {
		sum, err = sum.Derivative(ctx)
	}
	return sum, err
}

// Derivative returns the gradient (1) or the Hessian (2), row by row, of Γ up
// to the order, at κ = 1.
func (s *System) Derivative(ctx context.Context, order, derivative int) ([]num.Num, error) {
	sum, err := truncated(ctx, order, derivative)
	if err != nil {
		return nil, err
	}
	results, err := s.Evaluate(ctx, []expansion.Expansion{sum}, nil)
	if err != nil {
		return nil, err
	}
	return results[0], nil
}
