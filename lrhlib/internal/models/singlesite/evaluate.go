package singlesite

import (
	"context"
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
)

// OrderOf returns how many cumulants the polynomials need, which is 2 at least.
func OrderOf(polys []poly.Poly) int {
	order := 2
	for _, p := range polys {
		for _, symbol := range p.Symbols() {
			if !symbol.IsParameter() {
				order = max(order, symbol.Index())
			}
		}
	}
	return order
}

// Evaluate returns the values of polynomials in ω_n, γ_n and φ at a point that
// has the cumulants they need.
func (p Point) Evaluate(ctx context.Context, polys []poly.Poly) ([]num.Num, error) {
	powers := powerTable{point: p, known: map[poly.Factor]num.Num{}}
	values := make([]num.Num, len(polys))
	for i, polynomial := range polys {
		var sum num.Sum
		for term := range polynomial.All() {
			product := num.Int(1)
			for _, factor := range term.Factors() {
				power, err := powers.get(ctx, factor)
				if err != nil {
					return nil, err
				}
				product = product.Mul(power)
			}
			sum.AddMul(product, num.FromRat(term.Coefficient()))
		}
		values[i] = sum.Value()
	}
	return values, nil
}

type powerTable struct {
	point Point
	gamma []num.Num
	known map[poly.Factor]num.Num
}

func (t *powerTable) get(ctx context.Context, factor poly.Factor) (value num.Num, err error) {
	if value, known := t.known[factor]; known {
		return value, ctx.Err()
	}
	switch symbol := factor.Symbol; {
	case symbol.IsParameter():
		return value, fmt.Errorf("%v has no value at a single site", symbol)
	case symbol == poly.Phi:
		value = t.point.Omega[1]
	case symbol == poly.OmegaSymbol(0):
		value = t.point.LogZ
	case symbol.Kind() == poly.KindOmega:
		value = t.point.Omega[symbol.Index()]
	default:
		if t.gamma == nil {
			if t.gamma, err = t.point.Gammas(ctx); err != nil {
				return value, err
			}
		}
		value = t.gamma[symbol.Index()]
	}
	if factor.Power < 0 {
		if value, err = value.Inv(); err != nil {
			return value, err
		}
	}
	t.known[factor] = value.Pow(uint(max(factor.Power, -factor.Power)))
	return t.known[factor], nil
}
