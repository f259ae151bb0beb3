package singlesite

import (
	"context"
	"fmt"
	"sync"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
)

// OrderOf returns how many cumulants the polynomials need, which is 2 at least.
func OrderOf(polys []poly.Poly) int {
	order := 2
	for _, p := range polys {
		for _, symbol := range p.Symbols() {
			order = max(order, symbol.Degree(), -symbol.Degree())
		}
	}
	return order
}

// Evaluate returns the values of polynomials in ω_n, γ_n and φ at a point that
// has the cumulants they need.
func (p Point) Evaluate(ctx context.Context, polys []poly.Poly) (values []num.Num, err error) {
	gammas := sync.OnceValues(func() ([]num.Num, error) { return p.Gammas(ctx) })
	transverse := sync.OnceValues(func() ([][]num.Num, error) { return p.Transverse(ctx) })
	known := map[poly.Factor]num.Num{}
	power := func(factor poly.Factor) (value num.Num, err error) {
		if value, is := known[factor]; is {
			return value, ctx.Err()
		}
		if value, err = p.valueOf(factor.Symbol, gammas, transverse); err == nil && factor.Power < 0 {
			value, err = value.Inv()
		}
		known[factor] = value.Pow(uint(max(factor.Power, -factor.Power)))
		return known[factor], err
	}
	values = make([]num.Num, len(polys))
	for i := 0; i < len(polys) && err == nil; i++ {
		values[i], err = polys[i].Evaluate(power)
	}
	return values, err
}

func (p Point) valueOf(symbol poly.Symbol, gammas func() ([]num.Num, error), transverse func() ([][]num.Num, error)) (num.Num, error) {
	switch {
	case symbol == poly.N && p.spin != nil:
		return p.spin.components(), nil
	case symbol.Kind() == poly.KindTransverse:
		t, err := transverse()
		if err != nil {
			return num.Num{}, fmt.Errorf("%v has no value: %w", symbol, err)
		}
		along, across := symbol.Legs()
		return t[across/2][along], nil
	case symbol.IsParameter():
		return num.Num{}, fmt.Errorf("%v has no value at a single site", symbol)
	case symbol == poly.Phi:
		return p.Omega[1], nil
	case symbol == poly.OmegaSymbol(0):
		return p.LogZ, nil
	case symbol.Kind() == poly.KindOmega:
		return p.Omega[symbol.Index()], nil
	}
	gamma, err := gammas()
	if err != nil {
		return num.Num{}, err
	}
	return gamma[symbol.Index()], nil
}
