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
	highest, vertices := 2, false
	for _, symbol := range symbols {
		if !symbol.IsParameter() {
			highest = max(highest, symbol.Index())
		}
		vertices = vertices || symbol.Kind() == poly.KindGamma
	}
	if s.Even {
		if err := checkEven(ctx, max(highest+1, s.Order()+highestDerivative), point); err != nil {
			return series.Series{}, err
		}
		s.Even = false // no cumulant stays a symbol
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

// highestDerivative bounds how far past the order the cumulants in a series reach.
const highestDerivative = 16

// checkEven refuses data with an odd cumulant up to ω_n that is not zero. The
// series has no symbol left of those that it took for zero, and a model given by
// its cumulants may end early, so the check goes as far as the model does.
func checkEven(ctx context.Context, n int, point func(n, digits int) (singlesite.Point, error)) error {
	const digits = 15
	if _, err := point(2, digits); err != nil {
		return err // the model's own fault, which no fewer cumulants would mend
	}
	p, err := point(n, digits)
	for err != nil && ctx.Err() == nil && n > 2 {
		n--
		p, err = point(n, digits)
	}
	if err != nil {
		return err
	}
	for odd := 1; odd <= n; odd += 2 {
		if p.Omega[odd].Sign() != 0 {
			return errors.New("the series has no odd cumulants, as it assumes an even measure at H = 0, but here they are not zero: expand for any model instead")
		}
	}
	return nil
}
