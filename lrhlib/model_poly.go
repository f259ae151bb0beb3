package lrh

import (
	"context"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/models/singlesite"
)

// pointFinder is singlesite.Model's AtField or AtMean.
type pointFinder func(*singlesite.Model, context.Context, num.Num, int, int) (singlesite.Point, error)

// AtField returns the value of p for a model in the field h.
func (p Poly) AtField(model Model, h any) Number {
	return must(p.AtFieldContext(DefaultContext(), model, h))
}

// AtFieldContext is [Poly.AtField] under a context.
func (p Poly) AtFieldContext(ctx context.Context, model Model, h any) (_ Number, err error) {
	defer catch(&err)
	return model.evaluate(ctx, p.p, (*singlesite.Model).AtField, h), nil
}

// AtMean returns the value of p for a model at the mean phi.
func (p Poly) AtMean(model Model, phi any) Number {
	return must(p.AtMeanContext(DefaultContext(), model, phi))
}

// AtMeanContext is [Poly.AtMean] under a context.
func (p Poly) AtMeanContext(ctx context.Context, model Model, phi any) (_ Number, err error) {
	defer catch(&err)
	return model.evaluate(ctx, p.p, (*singlesite.Model).AtMean, phi), nil
}

// evaluate computes a polynomial in ω_n and γ_n to the model's digits.
func (m Model) evaluate(ctx context.Context, p poly.Poly, find pointFinder, at any) Number {
	model, x, polys := must(m.site()), Num(at).value, []poly.Poly{p}
	values := must(num.Refine(m.Digits(), func(work int) ([]num.Num, error) {
		return must(find(model, ctx, x, singlesite.OrderOf(polys), work)).Evaluate(ctx, polys)
	}))
	return Number{values[0].Show(m.Digits())}
}
