package lrh

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/render/draw"
	"lrh/lrhlib/internal/render/tabular"
)

// TreeTable is a sum over trees, shown as a table: each row has a drawn tree,
// its sign, its counting factor and its monomial. [WeightTrees], [IntegerTrees]
// and [GammaTrees] make one. The zero value is an empty sum.
type TreeTable struct {
	title    []tabular.Cell
	headings []tabular.Cell // of the columns after the sign
	rows     []treeRow
	sum      poly.Poly
	origin   treeOrigin
}

// treeOrigin is the call that made a table, from which [Load] makes it again.
type treeOrigin struct {
	kind     string // blocks, integers, gamma, omega or points
	integers []int  // the degrees, or the one order
	names    []string
}

// TreeRow is one tree of a [TreeTable], with its term. The zero value has no
// tree, and its methods fail.
type TreeRow struct {
	row treeRow
}

// treeRow is what each kind of table knows of its rows.
type treeRow interface {
	tree() Tree
	term() (coefficient int, m poly.Monomial)
	cells() []tabular.Cell
}

// shownTreeRows is the most that a notebook shows; four distinct blocks have 61.
const shownTreeRows = 64

// summed returns the table with the sum of its rows.
func (t TreeTable) summed(ctx context.Context) (TreeTable, error) {
	task := progress.Start(ctx, "adding up trees", int64(len(t.rows)))
	defer task.Finish()
	var sum poly.Sum
	for _, row := range t.rows {
		c, m := row.term()
		sum.AddTerm(new(big.Rat).SetInt64(int64(c)), m)
		if err := task.Advance(1); err != nil {
			return TreeTable{}, err
		}
	}
	t.sum = sum.Poly()
	return t, nil
}

// Len returns the number of trees.
func (t TreeTable) Len() int { return len(t.rows) }

// Rows returns the rows, with the smaller trees first.
func (t TreeTable) Rows() []TreeRow {
	rows := make([]TreeRow, len(t.rows))
	for i, row := range t.rows {
		rows[i] = TreeRow{row}
	}
	return rows
}

// Sum returns the sum of the terms of the rows.
func (t TreeTable) Sum() Poly { return Poly{t.sum} }

// Filter returns the table of the rows that keep accepts.
func (t TreeTable) Filter(keep func(TreeRow) bool) TreeTable {
	if keep == nil {
		failf("Filter needs a function, not nil")
	}
	ctx, all := DefaultContext(), len(t.rows)
	t.rows = slices.DeleteFunc(slices.Clone(t.rows), func(row treeRow) bool {
		check(ctx.Err())
		return !keep(TreeRow{row})
	})
	if note := words("selected rows"); len(t.rows) < all && !slices.Contains(t.title, note) {
		t.title = append(slices.Clip(t.title), note)
	}
	return must(t.summed(ctx))
}

func (r TreeRow) checked() treeRow {
	if r.row == nil {
		failf("the TreeRow is a zero value: take one from the Rows of a table")
	}
	return r.row
}

// Tree returns the tree with its labels.
func (r TreeRow) Tree() Tree { return r.checked().tree() }

// Sign returns 1 or −1.
func (r TreeRow) Sign() int {
	c, _ := r.checked().term()
	return cmp.Compare(c, 0)
}

// Factor returns the positive integer that counts the tree, such as
// |Perm(B)|/Sym(T).
func (r TreeRow) Factor() int {
	c, _ := r.checked().term()
	return max(c, -c)
}

// Monomial returns the product of ω and γ that the tree stands for.
func (r TreeRow) Monomial() Poly {
	_, m := r.checked().term()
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

// words is a cell of fixed text that needs no escaping.
func words(text string) tabular.Cell { return tabular.Cell{Text: text, Latex: `\text{` + text + "}"} }

func labelCell(l treeLabel) tabular.Cell { return tabular.Cell{Text: l.text, Latex: l.latex} }

func integerCell(n int) tabular.Cell { return labelCell(integerLabel(n)) }

func monomialCell(m poly.Monomial) tabular.Cell {
	return tabular.Cell{Text: m.String(), Latex: m.Latex()}
}

func equation(left, right tabular.Cell) tabular.Cell {
	return tabular.Cell{Text: left.Text + " = " + right.Text, Latex: left.Latex + " = " + right.Latex}
}

func (t TreeTable) layout(total string) tabular.Table {
	title := t.title
	if title == nil {
		title = []tabular.Cell{words("no trees")}
	}
	return tabular.Table{
		Title:    title,
		Headings: append([]tabular.Cell{words("tree"), words("sign")}, t.headings...),
		Len:      len(t.rows),
		Total:    total,
		Picture:  func(i int) draw.Picture { return t.rows[i].tree().picture() },
		Cells: func(i int) []tabular.Cell {
			sign := tabular.Cell{Text: "+", Latex: "+"}
			if (TreeRow{t.rows[i]}).Sign() < 0 {
				sign = tabular.Cell{Text: "−", Latex: "-"}
			}
			return append([]tabular.Cell{{Text: t.rows[i].tree().String()}, sign}, t.rows[i].cells()...)
		},
	}
}

// String returns the whole table, with each tree as [Tree.String] writes it.
func (t TreeTable) String() string { return t.layout(t.sum.String()).Text(t.Len()) }

// Latex returns the sum as a formula. For the table itself see [TreeTable.TikZ].
func (t TreeTable) Latex() string { return t.sum.Latex() }

// Preview returns the first rows as text and the first terms as a formula.
func (t TreeTable) Preview() (text, latex string) {
	total, latex := t.sum.Preview()
	return t.layout(total).Text(shownTreeRows), latex
}

// HTML returns the first rows with their drawings, and the sum of all.
func (t TreeTable) HTML() string {
	total, _ := t.sum.Preview()
	return t.layout(total).HTML(shownTreeRows)
}

// TikZ returns the whole table with its drawings, ready to paste into a LaTeX
// document that loads amsmath and tikz.
func (t TreeTable) TikZ() string { return must(t.TikZContext(DefaultContext())) }

// TikZContext is [TreeTable.TikZ] under ctx.
func (t TreeTable) TikZContext(ctx context.Context) (_ string, err error) {
	defer catch(&err)
	return t.layout("").TikZ(ctx)
}
