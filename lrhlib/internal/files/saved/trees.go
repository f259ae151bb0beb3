package saved

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/rules/treesum"
)

// Trees is the form of a table of trees: its origin, from which Load makes it
// again, and the rows that were kept, which Load must find there.
type Trees struct {
	treesum.Origin
	Rows []treeRow `json:"rows"`
}

type treeRow struct {
	Tree string    `json:"tree"`
	Term poly.Poly `json:"term"`
}

func fromRow(row treesum.Row) treeRow {
	c, m := row.Term()
	return treeRow{row.Labelled().String(), poly.New(big.NewRat(int64(c), 1), m)}
}

// FromTrees returns the form of t.
func FromTrees(ctx context.Context, t treesum.Table) (Trees, error) {
	if t.Origin.Kind == "" {
		return Trees{}, errors.New("the zero TreeTable has nothing to save")
	}
	rows, err := Each(t.Rows, func(row treesum.Row) (treeRow, error) { return fromRow(row), ctx.Err() })
	return Trees{t.Origin, rows}, err
}

// Load returns the table.
func (s Trees) Load(ctx context.Context) (treesum.Table, error) {
	if s.Rows == nil {
		return treesum.Table{}, errors.New(`a table of trees has "rows"`)
	}
	table, err := treesum.New(ctx, s.Origin)
	if err != nil {
		return table, err
	}
	// The saved rows are a subsequence of the whole table. Terms are compared as functions, so
	// the file need not write them as this release does.
	found := 0
	table, err = table.Filter(ctx, func(row treesum.Row) bool {
		if found == len(s.Rows) {
			return false
		}
		got, want := fromRow(row), s.Rows[found]
		if got.Tree != want.Tree {
			return false
		}
		difference, err := got.Term.Sub(want.Term).InOmegaContext(ctx)
		if err != nil || !difference.IsZero() {
			return false
		}
		found++
		return true
	})
	if err == nil && found < len(s.Rows) {
		err = fmt.Errorf("row %d is not a row of this table of trees, or is out of order", found+1)
	}
	return table, err
}
