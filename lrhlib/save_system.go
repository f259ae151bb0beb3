package lrh

import (
	"context"

	"lrh/lrhlib/internal/files/saved"
)

func init() {
	savable("model",
		func(_ context.Context, m Model) saved.Model { return must(saved.FromModel(must(m.site()), m.digits)) },
		func(_ context.Context, s saved.Model) Model { return Model{model: must(s.Load()), digits: s.Digits} })
	savable("system",
		func(_ context.Context, s System) saved.System { return must(saved.FromSystem(must(s.checked()))) },
		func(ctx context.Context, s saved.System) System { return System{must(s.Load(ctx))} })
	savable("solution",
		func(_ context.Context, s Solution) saved.Equilibrium {
			form := must(saved.FromEquilibrium(s.state))
			form.Order, form.Stable = &s.order, &s.stable
			return form
		},
		func(_ context.Context, s saved.Equilibrium) Solution {
			if s.Stable == nil || s.Order == nil || *s.Order < 0 {
				failf(`a solution has an "order" and says whether it is "stable"`)
			}
			return newSolution(must(s.Load()), *s.Order, *s.Stable)
		})
	savable("state-sum",
		func(ctx context.Context, s StateSum) saved.Equilibrium {
			form := must(saved.FromEquilibrium(s.state))
			form.Correlations = saveMatrix(ctx, s.correlations)
			return form
		},
		func(ctx context.Context, s saved.Equilibrium) StateSum {
			if len(s.Correlations) != len(s.Phi) {
				failf("there are %d sites, but %d rows of correlations", len(s.Phi), len(s.Correlations))
			}
			return newStateSum(must(s.Load()), loadMatrix(ctx, s.Correlations))
		})
}
