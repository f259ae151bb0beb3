package finite

import (
	"context"
	"errors"
	"fmt"
	"math"

	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/models/contract"
)

// MaxSites is the size of the largest system.
const MaxSites = contract.MaxSites

// Hopping is a symmetric matrix ℓ with a zero diagonal.
type Hopping struct {
	linalg.Matrix
	size     contract.Size
	accuracy float64 // bits, relative to the largest entry; +Inf if exact
}

// CheckSize refuses a system that is empty or too large.
func CheckSize(n int) error {
	if n == 0 {
		return errors.New("the hopping matrix is empty")
	}
	if n > MaxSites {
		return fault.Limitf("a system may have %d sites, not %d", MaxSites, n)
	}
	return nil
}

// NewHopping checks and copies a matrix. Its errors count sites from 0.
func NewHopping(ctx context.Context, rows [][]num.Num) (*Hopping, error) {
	n := len(rows)
	if err := CheckSize(n); err != nil {
		return nil, err
	}
	entries := make([]num.Num, n*n)
	for x, row := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(row) != n {
			return nil, fmt.Errorf("the hopping matrix is not square: it has %d rows, but row %d has %d entries", n, x, len(row))
		}
		if row[x].Sign() != 0 {
			return nil, fmt.Errorf("the hopping matrix has a non-zero diagonal: ℓ[%d][%d] = %s; put such terms into the single-site action", x, x, row[x])
		}
		for y := range x {
			entry, ok := reconcile(row[y], rows[y][x])
			if !ok {
				return nil, fmt.Errorf("the hopping matrix is not symmetric: ℓ[%d][%d] = %s but ℓ[%d][%d] = %s", y, x, rows[y][x], x, y, row[y])
			}
			entries[x*n+y], entries[y*n+x] = entry, entry
		}
	}
	return newHopping(ctx, n, entries)
}

// reconcile returns a number that holds both of two mirrored entries, if they
// are equal or differ only as two float64 computations of one value may.
func reconcile(a, b num.Num) (num.Num, bool) {
	if a.IsExact() && b.IsExact() {
		return a, a.Cmp(b) == 0
	}
	// Take the wider ball, and let the other differ from it by up to 32 radii.
	if a.IsExact() || a.Radius().Cmp(b.Radius()) < 0 {
		a, b = b, a
	}
	gap := a.Mid().Sub(b.Mid())
	return a.Widen(gap), gap.Log2() <= a.Radius().Log2()+5
}

func newHopping(ctx context.Context, n int, entries []num.Num) (*Hopping, error) {
	h := &Hopping{Matrix: linalg.Matrix{N: n, Entries: entries}, size: contract.Size{Sites: n}, accuracy: accuracy(ctx, entries)}
	for x := range n {
		count := 0
		for _, entry := range h.Row(x) {
			if !entry.IsZero() {
				count++
			}
		}
		h.size.Neighbours = max(h.size.Neighbours, count)
	}
	return h, ctx.Err()
}

// accuracy returns the bits by which the largest radius lies below the largest value.
// It stops early when ctx ends, and its result is then void.
func accuracy(ctx context.Context, values []num.Num) float64 {
	largest, widest := math.Inf(-1), math.Inf(-1)
	for _, value := range values {
		if !value.IsExact() && ctx.Err() == nil {
			widest = max(widest, value.Radius().Log2())
		}
	}
	if math.IsInf(widest, -1) {
		return math.Inf(1)
	}
	for _, value := range values {
		if !value.IsZero() && ctx.Err() == nil {
			largest = max(largest, value.Log2())
		}
	}
	return largest - widest
}

func (h *Hopping) times(ctx context.Context, kappa num.Num) (*Hopping, error) {
	entries := make([]num.Num, len(h.Entries))
	for x := range h.N {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for y, entry := range h.Row(x)[:x] {
			entries[x*h.N+y] = entry.Mul(kappa)
			entries[y*h.N+x] = entries[x*h.N+y]
		}
	}
	return newHopping(ctx, h.N, entries)
}
