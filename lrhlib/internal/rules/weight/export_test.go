package weight

import (
	"context"

	"lrh/lrhlib/internal/algebra/poly"
)

// Afresh is [Mixed] without the memory, and with the blocks in the order given.
func Afresh(ctx context.Context, degrees []int) (poly.Poly, error) {
	return attachAll(ctx, degrees, new(memo))
}
