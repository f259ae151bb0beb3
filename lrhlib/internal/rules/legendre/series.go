package legendre

import (
	"context"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/progress"
)

// powers holds a power series b without a constant term, and the coefficients
// of its powers as they are needed.
type powers struct {
	b     []poly.Poly // b[0] is 0
	known map[[2]int]poly.Poly
}

// at returns the coefficient of order n in b^j, which involves b up to order n−j+1.
func (p *powers) at(ctx context.Context, j, n int) poly.Poly {
	if j == 1 {
		return p.b[n]
	}
	c, known := p.known[[2]int{j, n}]
	if !known {
		c = p.convolve(ctx, j, n, 1, n-j+1)
		p.known[[2]int{j, n}] = c
	}
	return c
}

// convolve returns the part of that coefficient whose first factor has an order
// from low to high. After an interrupt the result is wrong, so callers check ctx.
func (p *powers) convolve(ctx context.Context, j, n, low, high int) poly.Poly {
	var sum poly.Sum
	for k := low; k <= high && ctx.Err() == nil; k++ {
		sum.AddMul(p.b[k], p.at(ctx, j-1, n-k))
	}
	return sum.Poly()
}

// solve finds the series γ⁽¹⁾(φ+α) − h of (B7) one coefficient at a time, and
// returns γ_l. next gives that of order n from those before.
func solve(ctx context.Context, l int, in Basis, next func(p *powers, n int) poly.Poly) (poly.Poly, error) {
	task := progress.Start(ctx, "Legendre relations", int64(l-2))
	defer task.Finish()
	p := &powers{b: []poly.Poly{{}, inverse(in)}, known: map[[2]int]poly.Poly{}}
	for n := 2; n < l; n++ {
		p.b = append(p.b, next(p, n))
		if err := task.Advance(1); err != nil {
			return poly.Poly{}, err
		}
	}
	return timesFactorial(p.b[l-1], l-1), nil
}

// byReversion demands (B3): with a_j = ω_{j+1}/j!, the series Σ a_j b^j is α,
// so its coefficient of each higher order vanishes.
func byReversion(ctx context.Context, l int, in Basis) (poly.Poly, error) {
	return solve(ctx, l, in, func(p *powers, n int) poly.Poly {
		var sum poly.Sum
		// b_n enters order n only through a₁b_n = ω₂b_n, so it is minus the rest over ω₂.
		for j := 2; j <= n; j++ {
			sum.AddMul(overFactorial(poly.Var(in(j+1)), j), p.at(ctx, j, n))
		}
		return sum.Poly().Mul(inverse(in)).Neg()
	})
}

// byRecursion follows (B10). Its sum over k₁ + … + k_j = m is the coefficient
// of order m in b^j, where the bound k_i ≤ m−2 matters only for j = 2.
func byRecursion(ctx context.Context, l int, in Basis) (poly.Poly, error) {
	return solve(ctx, l, in, func(p *powers, n int) poly.Poly {
		m := n + 1
		var sum poly.Sum
		sum.AddMul(overFactorial(poly.Var(in(2)), 2), p.convolve(ctx, 2, m, 2, m-2))
		for j := 3; j <= m; j++ {
			sum.AddMul(overFactorial(poly.Var(in(j)), j), p.at(ctx, j, m))
		}
		return sum.Poly().ScaleInt(int64(-m)) // γ_m/(m−1)!
	})
}
