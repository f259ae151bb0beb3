package lrh

import (
	"cmp"
	"context"

	"lrh/lrhlib/internal/render/diagram"
	"lrh/lrhlib/internal/rules/treesum"
	"lrh/lrhlib/internal/typeset"
)

// TreeTable is a sum over trees, shown as a table: each row has a drawn tree,
// its sign, its counting factor and its monomial. [WeightTrees], [IntegerTrees]
// and [GammaTrees] make one. The zero value is an empty sum.
type TreeTable struct {
	table treesum.Table
}

func treeTable(ctx context.Context, origin treesum.Origin) (TreeTable, error) {
	table, err := treesum.New(ctx, origin)
	return TreeTable{table}, err
}

// TreeRow is one tree of a [TreeTable], with its term. The zero value has no
// tree, and its methods fail.
type TreeRow struct {
	row treesum.Row
}

// Len returns the number of trees.
func (t TreeTable) Len() int { return len(t.table.Rows) }

// Rows returns the rows, with the smaller trees first.
func (t TreeTable) Rows() []TreeRow {
	return mapAll(t.table.Rows, func(row treesum.Row) TreeRow { return TreeRow{row} })
}

// Sum returns the sum of the terms of the rows.
func (t TreeTable) Sum() Poly { return Poly{t.table.Sum} }

// Filter returns the table of the rows that keep accepts.
func (t TreeTable) Filter(keep func(TreeRow) bool) TreeTable {
	if keep == nil {
		failf("Filter needs a function, not nil")
	}
	return TreeTable{must(t.table.Filter(DefaultContext(), func(row treesum.Row) bool { return keep(TreeRow{row}) }))}
}

func (r TreeRow) checked() treesum.Row {
	if r.row == nil {
		failf("the TreeRow is a zero value: take one from the Rows of a table")
	}
	return r.row
}

// Tree returns the tree with its labels.
func (r TreeRow) Tree() Tree { return Tree{r.checked().Labelled()} }

// Sign returns 1 or −1.
func (r TreeRow) Sign() int {
	c, _ := r.checked().Term()
	return cmp.Compare(c, 0)
}

// Factor returns the positive integer that counts the tree, such as
// |Perm(B)|/Sym(T).
func (r TreeRow) Factor() int {
	c, _ := r.checked().Term()
	return max(c, -c)
}

// Monomial returns the product of ω and γ that the tree stands for.
func (r TreeRow) Monomial() Poly {
	_, m := r.checked().Term()
	return monomialPoly(m)
}

// Term returns the product of the sign, the factor and the monomial.
func (r TreeRow) Term() Poly { return r.Monomial().Scale(r.Sign()*r.Factor(), 1) }

// String returns the tree and its term.
func (r TreeRow) String() string {
	if r.row == nil {
		return "empty row"
	}
	return r.Tree().String() + ": " + r.Term().String()
}

// String returns the whole table, with each tree as [Tree.String] writes it.
func (t TreeTable) String() string { return diagram.Trees(t.table).Text(t.Len(), t.Sum().Len()) }

// Latex returns the sum as a formula. For the table itself see [TreeTable.TikZ].
func (t TreeTable) Latex() string { return t.table.Sum.Latex() }

// Preview returns the first rows as text and the first terms as a formula.
func (t TreeTable) Preview() (text, latex string) {
	_, latex = t.Sum().Preview()
	return diagram.Trees(t.table).Text(diagram.PreviewRows, typeset.PreviewTerms), latex
}

// HTML returns the first rows with their drawings, and the sum of all.
func (t TreeTable) HTML() string { return diagram.Trees(t.table).HTML() }

// TikZ returns the whole table with its drawings, ready to paste into a LaTeX
// document that loads amsmath and tikz.
func (t TreeTable) TikZ() string { return must(t.TikZContext(DefaultContext())) }

// TikZContext is [TreeTable.TikZ] under ctx.
func (t TreeTable) TikZContext(ctx context.Context) (_ string, err error) {
	defer catch(&err)
	return diagram.Trees(t.table).TikZ(ctx)
}
