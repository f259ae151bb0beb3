package renormalize

import (
	"context"
	"errors"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/models/singlesite"
)

// Specialise puts single-site data for the symbols ω_n, γ_n and φ in s. point
// gives the data up to ω_n with some working digits.
func Specialise(ctx context.Context, s series.Series, digits int, point func(n, digits int) (singlesite.Point, error)) (series.Series, error) {
	if s.Order() < 0 {
		return series.Series{}, series.ErrEmpty
	}
	symbols := s.Symbols()
	highest, vertices, cumulants, odd := 2, false, false, false
	for _, symbol := range symbols {
		highest = max(highest, symbol.Index())
		vertices = vertices || symbol.Kind() == poly.KindGamma
		cumulants = cumulants || symbol.Kind() == poly.KindOmega
		odd = odd || symbol.Degree()%2 != 0
	}
	return refine(digits, func(digits int) (series.Series, error) {
		p, err := point(highest, digits)
		var gamma []num.Num
		if err == nil && vertices {
			gamma, err = p.Gammas(ctx)
		}
		if err != nil {
			return series.Series{}, err
		}
		// Only the lowest orders can lack odd cumulants without having assumed them zero.
		for n := 1; n <= highest; n += 2 {
			if cumulants && !odd && p.Omega[n].Sign() != 0 {
				return series.Series{}, errors.New("the series has no odd cumulants, as for an even measure at H = 0, but here they are not zero: expand for any model, or substitute each symbol by name")
			}
		}
		p.Omega = append([]num.Num{p.LogZ}, p.Omega[1:]...)
		images := map[poly.Symbol]series.Coefficient{poly.Phi: series.Number(p.Omega[1])}
		for _, symbol := range symbols {
			switch symbol.Kind() {
			case poly.KindOmega:
				images[symbol] = series.Number(p.Omega[symbol.Index()])
			case poly.KindGamma:
				images[symbol] = series.Number(gamma[symbol.Index()])
			}
		}
		return s.Substitute(ctx, images)
	})
}
