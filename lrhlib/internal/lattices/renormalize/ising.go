package renormalize

import (
	"context"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/series"
)

// IsingPotential is [Expand] for the potential of the Ising model, with φ as a
// symbol. Order l is a polynomial of degree l in φ², so Lagrange's interpolation
// through Order + 1 values of φ gives it exactly.
func IsingPotential(ctx context.Context, p Problem) (total series.Series, err error) {
	if err := p.Check(); err != nil {
		return series.Series{}, err
	}
	points := int64(p.Order + 1)
	square := func(i int64) *big.Rat { return big.NewRat(i*i, points*points) }
	// Downwards, because the table for φ ≠ 0 also serves for φ = 0.
	for i := points - 1; i >= 0; i-- {
		basis := poly.One()
		for j := range points {
			if gap := square(i); j != i {
				factor := poly.Var(poly.Phi).Pow(2).Sub(poly.Rat(square(j)))
				basis = basis.Mul(factor).Scale(gap.Inv(gap.Sub(gap, square(j))))
			}
		}
		p.Sites = []Site{{p.model(), num.Frac(i, points)}}
		s, err := Expand(ctx, p)
		if err == nil {
			s, err = s.Mul(ctx, s.Constant(series.FromPoly(basis)))
		}
		if err == nil && i < points-1 {
			s, err = s.Add(ctx, total)
		}
		if err != nil {
			return series.Series{}, err
		}
		total = s
	}
	return total, nil
}
