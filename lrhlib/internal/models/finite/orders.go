package finite

import (
	"context"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/models/contract"
	"lrh/lrhlib/internal/rules/expansion"
)

// Functional is W or Γ, order by order.
type Functional struct {
	name     string
	rule     func(ctx context.Context, l int) (expansion.Expansion, error)
	maxOrder int
	// Over two orders or more, the work of the sums grows by at least this factor
	// an order. That is measured, by TestLongWorkGrowsAsForecast.
	growth float64
}

// The free energy at given fields, and the effective action at given means.
var (
	W     = Functional{"W", expansion.W, expansion.MaxOrderW, 5.8}
	Gamma = Functional{"Γ", expansion.Gamma, expansion.MaxOrderGamma, 5.2}
)

// The orders from which work is forecast: below the first it is not yet in step
// with their number of graphs, and past so many graphs planning takes too long.
const (
	firstForecast  = 7
	forecastGraphs = 4000
)

// checkOrder refuses an order that is past a limit, for the functional or for its
// derivative. Merely to list and plan the highest orders takes many seconds and
// gigabytes, so their work is first forecast from the plans of lower ones.
func (s *System) checkOrder(ctx context.Context, f Functional, order, derivative int) error {
	err := expansion.CheckOrder(f.name, order, f.maxOrder)
	// The bound on growth holds only over two orders or more, as odd and even ones differ.
	for l, graphs := firstForecast, 0; l <= order-2 && graphs < forecastGraphs && err == nil; l++ {
		var work float64
		if work, graphs, err = s.workOf(ctx, f, l, derivative); err == nil {
			err = s.checkWork("at least", work*math.Pow(f.growth, float64(order-l)))
		}
	}
	return err
}

// workOf plans one order, and returns its multiplications and its number of graphs.
func (s *System) workOf(ctx context.Context, f Functional, l, derivative int) (work float64, graphs int, err error) {
	sum, err := f.rule(ctx, l)
	for ; derivative > 0 && err == nil; derivative-- {
		sum, err = sum.Derivative(ctx)
	}
	if err != nil {
		return 0, 0, err
	}
	p, err := contract.Compile(ctx, []expansion.Expansion{sum}, nil, s.hopping.size)
	if err != nil {
		return 0, 0, err
	}
	return p.Work, len(sum.Terms), nil
}

// orders returns the orders lowest…highest, if the system can afford that derivative of them.
func (s *System) orders(ctx context.Context, f Functional, lowest, highest, derivative int) (sums []expansion.Expansion, err error) {
	err = s.checkOrder(ctx, f, highest, derivative)
	for l := lowest; l <= highest && err == nil; l++ {
		var sum expansion.Expansion
		sum, err = f.rule(ctx, l)
		sums = append(sums, sum)
	}
	return sums, err
}

// Coefficients returns the orders lowest…highest of a functional.
func (s *System) Coefficients(ctx context.Context, f Functional, lowest, highest int) ([]num.Num, error) {
	sums, err := s.orders(ctx, f, lowest, highest, 0)
	if err != nil {
		return nil, err
	}
	if lowest > 0 {
		values, err := s.Evaluate(ctx, sums, nil)
		return slices.Concat(values...), err
	}
	higher, err := s.Evaluate(ctx, sums[1:], nil)
	if err != nil {
		return nil, err
	}
	// Order 0 holds logarithms, and is summed apart so that the rest can stay exact.
	first, err := s.Evaluate(ctx, sums[:1], nil)
	return slices.Concat(append(first, higher...)...), err
}

// truncated returns Γ₀ + Γ₂ + … + Γ_order and its functional derivatives up to the given one.
func (s *System) truncated(ctx context.Context, order, derivative int) ([]expansion.Expansion, error) {
	orders, err := s.orders(ctx, Gamma, 0, order, derivative)
	sums := make([]expansion.Expansion, derivative+1)
	if err == nil {
		sums[0], err = expansion.Sum(ctx, orders...)
	}
	for i := 0; i < derivative && err == nil; i++ {
		sums[i+1], err = sums[i].Derivative(ctx)
	}
	return sums, err
}

// Derivative returns the gradient (1) or the Hessian (2), row by row, of Γ up
// to the order, at κ = 1.
func (s *System) Derivative(ctx context.Context, order, derivative int) ([]num.Num, error) {
	sums, err := s.truncated(ctx, order, derivative)
	if err != nil {
		return nil, err
	}
	results, err := s.Evaluate(ctx, sums[derivative:], nil)
	return slices.Concat(results...), err
}
