package numfile

import (
	"cmp"
	"context"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// Vector reads a row, a column, or a column beside one that numbers the sites
// from 0 or 1, or names them.
func Vector(ctx context.Context, data []byte) ([]num.Num, error) {
	c, err := read(ctx, data, "phi", "field", "values")
	if err != nil {
		return nil, err
	}
	return readList(ctx, c, request{}, func(l list) ([]num.Num, error) {
		if l.indices == nil {
			return l.values, nil
		}
		start := min(1, slices.Min(l.indices))
		placed := make([]num.Num, len(l.values))
		for r, index := range l.indices {
			if index-start >= len(placed) {
				return nil, l.rows[r].Errorf("%s must number the %d rows from 0 or 1, but it holds %d", l.indexName, len(placed), index)
			}
			placed[index-start] = l.values[r]
		}
		return placed, nil
	})
}

// Coefficients are those of a series, from order 0 on.
type Coefficients struct {
	Values   []num.Num
	Variable string // that the file declares, or ""
	Labelled string // the variable in labels such as K^4, or ""
}

// Series reads coefficients from order 0 on, or each beside its order, as in a
// b-file. Orders before the first are 0, and so are those that a table skips at
// regular steps. A column that is not "" is the heading of the coefficients.
func Series(ctx context.Context, data []byte, column string) (Coefficients, error) {
	c, err := read(ctx, data, cmp.Or(column, "coefficients"))
	if err != nil {
		return Coefficients{}, err
	}
	series := Coefficients{Variable: c.variable}
	series.Values, err = readList(ctx, c, request{series: true, column: column}, func(l list) ([]num.Num, error) {
		series.Labelled = l.variable
		return l.byOrder()
	})
	return series, err
}

// maxOrder keeps a stray large number in the column of orders from filling memory with zeros.
const maxOrder = 100_000

// maxStep is the widest regular gap between orders that stands for zeros.
const maxStep = 4

func (l list) byOrder() ([]num.Num, error) {
	if l.indices == nil {
		return l.values, nil
	}
	sorted := slices.Sorted(slices.Values(l.indices))
	// Even steps stand for zeros, as in an even series. It takes three orders or the labels of
	// powers to show that they are even.
	step := maxOrder
	for i := 1; i < len(sorted); i++ {
		step = min(step, sorted[i]-sorted[i-1])
	}
	if step > maxStep || len(sorted) < 3 && l.variable == "" {
		step = 1
	}
	for i := 1; i < len(sorted); i++ {
		if sorted[i]-sorted[i-1] != step {
			return nil, l.rows[slices.Index(l.indices, sorted[i])].Errorf("order %d follows order %d; list the orders between, with 0 where they vanish", sorted[i], sorted[i-1])
		}
	}
	last := sorted[len(sorted)-1]
	if last > maxOrder {
		return nil, l.rows[slices.Index(l.indices, last)].Errorf("%w", fault.Limitf("order %d is past the limit of %d", last, maxOrder))
	}
	coefficients := make([]num.Num, last+1)
	for r, order := range l.indices {
		coefficients[order] = l.values[r]
	}
	return coefficients, nil
}
