// Package treesum holds the paper's sums over trees as tables: each row is a
// labelled tree with its sign, its counting factor and its monomial.
//
//	blocks         (48)   (−1)^s(T) |Perm(B)|/Sym(T) μ(T), over T(B,n)
//	integers       (68)   (−1)^s(t) |ν₀| P/|Aut(t)| μ(t,ρ_n)
//	gamma, omega   (B8)   (−1)^vertices l!/|Aut(t)| μ(t)
//	points         after (B16)   the same trees with their ends told apart
//
// Package tree lists the trees. A table can have half a million, so a row keeps
// only what tree gave, and finds its labels and factors when asked. The first two
// sums are independent checks of package weight.
package treesum

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/typeset"
)

// Origin says which table to make. Saved files hold it.
type Origin struct {
	Kind     string   `json:"kind"`            // blocks, integers, gamma, omega or points
	Integers []int    `json:"integers"`        // the degrees of the blocks, or the one order
	Names    []string `json:"names,omitempty"` // of the blocks
}

// Table is a sum over trees. The zero value is an empty sum.
type Table struct {
	Origin   Origin
	Title    []typeset.Formula // parts that a line may break between
	Headings []typeset.Formula // of the cells of a row
	Rows     []Row
	Sum      poly.Poly
}

// Row is one tree of a table.
type Row interface {
	Labelled() Tree
	Term() (coefficient int, m poly.Monomial)
	Cells() []typeset.Formula
}

// New returns the whole table of that origin.
func New(ctx context.Context, o Origin) (t Table, err error) {
	switch ofOrder := len(o.Integers) == 1; {
	case o.Kind == "blocks":
		t, err = blockTable(ctx, o.Integers, o.Names)
	case o.Kind == "integers":
		t, err = integerTable(ctx, o.Integers)
	case o.Kind == "gamma" && ofOrder:
		t, err = legendreTable(ctx, o.Integers[0], poly.GammaSymbol, poly.OmegaSymbol)
	case o.Kind == "omega" && ofOrder:
		t, err = legendreTable(ctx, o.Integers[0], poly.OmegaSymbol, poly.GammaSymbol)
	case o.Kind == "points" && ofOrder:
		t, err = pointedTable(o.Integers[0])
	default:
		err = fmt.Errorf("there is no table of trees of the kind %.20q with %d integers", o.Kind, len(o.Integers))
	}
	if err != nil {
		return Table{}, err
	}
	t.Origin = Origin{o.Kind, slices.Clone(o.Integers), slices.Clone(o.Names)}
	// Filter is what adds the rows up.
	return t.Filter(ctx, func(Row) bool { return true })
}

// Filter returns the rows that keep accepts, in order, with their sum.
func (t Table) Filter(ctx context.Context, keep func(Row) bool) (Table, error) {
	task := progress.Start(ctx, "adding up trees", int64(len(t.Rows)))
	defer task.Finish()
	var kept []Row
	var sum poly.Sum
	for _, row := range t.Rows {
		if err := task.Advance(1); err != nil {
			return Table{}, err
		}
		if keep(row) {
			c, m := row.Term()
			sum.AddTerm(new(big.Rat).SetInt64(int64(c)), m)
			kept = append(kept, row)
		}
	}
	if note := typeset.Words("selected rows"); len(kept) < len(t.Rows) && !slices.Contains(t.Title, note) {
		t.Title = append(slices.Clip(t.Title), note)
	}
	t.Rows, t.Sum = kept, sum.Poly()
	return t, nil
}

func equation(left, right typeset.Formula) typeset.Formula { return typeset.Join(" = ", left, right) }

func monomial(m poly.Monomial) typeset.Formula { return typeset.New(m.String(), m.Latex()) }
