//go:build long

package analysis

import (
	"context"

	"lrh/lrhlib/internal/algebra/series"
)

// Locator is Locate for many assumptions, with the approximants fitted only once.
func Locator(ctx context.Context, s series.Series) (func(Assumptions) (Critical, error), error) {
	l, err := newLocator(ctx, s, false)
	return func(a Assumptions) (Critical, error) { return l.critical(ctx, a) }, err
}
