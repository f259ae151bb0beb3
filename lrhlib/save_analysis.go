package lrh

import (
	"context"

	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/files/saved"
)

func init() {
	savable("series",
		func(_ context.Context, s Series) series.Stored { return must(series.Store(s.s)) },
		func(_ context.Context, s series.Stored) Series { return Series{s: must(s.Load())} })
	savable("pade",
		func(_ context.Context, p Pade) saved.Pade {
			return saved.Pade{Variable: p.variable, Numerator: saveVector(p.Numerator()), Denominator: saveVector(p.Denominator())}
		},
		func(_ context.Context, s saved.Pade) Pade {
			check(s.Check())
			return Pade{s.Variable, s.Numerator.Load(), s.Denominator.Load()}
		})
	savable("critical",
		func(_ context.Context, c Critical) saved.Critical {
			return must(saved.FromCritical(c.variable, c.checked(), c.source, c.known))
		},
		func(_ context.Context, s saved.Critical) Critical {
			source, known, err := s.Source()
			check(err)
			return Critical{s.Variable, must(s.Load()), source, known}
		})
}
