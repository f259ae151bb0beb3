package lrh

import (
	"context"

	"lrh/lrhlib/internal/rules/weight"
)

// Weight returns μ(v|D), the weight in Γ of a vertex at which blocks of the
// given degrees meet, in the paper's mixed form: Weight(2, 2) is ω₄ − γ₂ω₃².
// Each degree is at least 2, and their order does not matter.
//
// It attaches one block at a time by a derivation, which is far faster than the
// sums over trees that [WeightTrees] and [IntegerTrees] show.
func Weight(degrees ...int) Poly { return must(WeightContext(DefaultContext(), degrees...)) }

// WeightContext is [Weight] under ctx.
func WeightContext(ctx context.Context, degrees ...int) (_ Poly, err error) {
	defer catch(&err)
	check(weight.CheckBlocks(degrees))
	return Poly{must(weight.Mixed(ctx, degrees))}, nil
}
