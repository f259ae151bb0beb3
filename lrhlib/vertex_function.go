package lrh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"lrh/lrhlib/internal/typeset"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/render/tabular"
	"lrh/lrhlib/internal/rules/legendre"
)

// VertexFormula gives a vertex function Γ̃ of many sites, a derivative of the
// plain Legendre transform of W, in terms of the cumulants of W. G is the inverse
// of the matrix of second cumulants, and repeated indices are summed over. The
// zero value is empty.
type VertexFormula struct {
	trees []tree.Tree
}

// VertexFunction returns the formula for the vertex function of l points, which
// has a term for each tree whose external lines are labelled x₁ … x_l: 1, 4, 26,
// 236, … of them from l = 3 on.
func VertexFunction(l int) VertexFormula { return VertexFormula{must(tree.Pointed(l))} }

// Len returns the number of terms.
func (f VertexFormula) Len() int { return len(f.trees) }

// Trees returns the drawn trees with their contractions. The terms of its rows,
// and its sum, are those of a single site.
func (f VertexFormula) Trees() TreeTable {
	if f.Len() == 0 {
		return TreeTable{}
	}
	left, legs := f.frame()
	table := TreeTable{
		origin:   treeOrigin{kind: "points", integers: []int{f.trees[0].Count(tree.End)}},
		title:    []tabular.Cell{equation(left, tabular.Cell{Text: legs.Text + "Σ ± contraction", Latex: legs.Latex + `\sum \pm \text{contraction}`})},
		headings: []tabular.Cell{words("contraction"), words("on one site")},
	}
	for _, t := range f.trees {
		table.rows = append(table.rows, pointedRow{t})
	}
	return must(table.summed(DefaultContext()))
}

// Evaluate returns the vertex function at the given points, exactly, for a system
// whose sites are numbered from 0. cumulant gets two or more sites, in ascending
// order, and returns the derivative of W by the sources there.
func (f VertexFormula) Evaluate(sites int, cumulant func(at ...int) *big.Rat, points ...int) *big.Rat {
	return must(f.EvaluateContext(DefaultContext(), sites, cumulant, points...))
}

// EvaluateContext is [VertexFormula.Evaluate] under ctx.
func (f VertexFormula) EvaluateContext(ctx context.Context, sites int, cumulant func(at ...int) *big.Rat, points ...int) (_ *big.Rat, err error) {
	defer catch(&err)
	if f.Len() == 0 || cumulant == nil {
		return nil, errors.New("evaluating needs a formula from VertexFunction and a function for the cumulants")
	}
	return legendre.VertexFunction(ctx, f.trees, sites, cumulant, points)
}

// siteIndex is a summed or an external site, such as y₂.
type siteIndex struct {
	letter string
	n      int
}

func tensor(name tabular.Cell, indices ...siteIndex) tabular.Cell {
	var texts, formulas []string
	for _, i := range indices {
		texts, formulas = append(texts, i.letter+poly.Subscript(i.n)), append(formulas, fmt.Sprintf("%s_{%d}", i.letter, i.n))
	}
	return tabular.Cell{Text: name.Text + "(" + strings.Join(texts, ",") + ")", Latex: name.Latex + "_{" + strings.Join(formulas, " ") + "}"}
}

func propagator(a, b siteIndex) tabular.Cell {
	return tensor(tabular.Cell{Text: "G", Latex: "G"}, a, b)
}

func sideBySide(factors []tabular.Cell) (product tabular.Cell) {
	for _, f := range factors {
		product.Text += f.Text + " "
		product.Latex += f.Latex + " "
	}
	return product
}

// frame returns the left side, and the external lines that all terms share.
func (f VertexFormula) frame() (left, legs tabular.Cell) {
	var points []siteIndex
	var lines []tabular.Cell
	for n := 1; n <= f.trees[0].Count(tree.End); n++ {
		points, lines = append(points, siteIndex{"x", n}), append(lines, propagator(siteIndex{"x", n}, siteIndex{"y", n}))
	}
	return tensor(tabular.Cell{Text: "Γ̃", Latex: `\tilde\Gamma`}, points...), sideBySide(lines)
}

func (f VertexFormula) formula(limit int) (text, latex string) {
	if f.Len() == 0 {
		return "0", "0"
	}
	pieces := typeset.FirstTerms(f.Len(), limit, func(i int) typeset.Formula {
		c := pointedRow{f.trees[i]}.contraction()
		width := 2.5 + 1.55*float64(strings.Count(c.Latex, "_"))
		return typeset.Formula{Negative: legendre.Sign(f.trees[i]) < 0, Text: c.Text, Latex: c.Latex, Width: width}
	})
	left, legs := f.frame()
	head := equation(left, legs)
	lines := poly.BreakLatex(pieces, poly.LineWidth-6)
	lines[0] = `\times \big[` + lines[0]
	lines[len(lines)-1] += ` \big]`
	for i := range lines {
		lines[i] = `\quad ` + lines[i]
	}
	return head.Text + "[" + poly.JoinText(pieces) + "]", poly.Aligned(append([]string{head.Latex}, lines...))
}

// String returns the whole formula as plain text.
func (f VertexFormula) String() string {
	text, _ := f.formula(f.Len())
	return text
}

// Latex returns the whole formula.
func (f VertexFormula) Latex() string {
	_, latex := f.formula(f.Len())
	return latex
}

// Preview returns the first terms and says how many remain.
func (f VertexFormula) Preview() (text, latex string) { return f.formula(26) }

type pointedRow struct {
	shape tree.Tree
}

// points returns n at the end xₙ, and 0 at each inner vertex.
func (r pointedRow) points() []int {
	points, n := make([]int, r.shape.Len()), 0
	for v, kind := range r.shape.Kinds {
		if kind == tree.End {
			n++
			points[v] = n
		}
	}
	return points
}

func (r pointedRow) tree() Tree {
	labels := make([]treeLabel, r.shape.Len())
	for v, n := range r.points() {
		if n > 0 {
			labels[v] = alphabet{fmt.Sprint("x", n)}.element(0)
		}
	}
	return Tree{r.shape, labels}
}

func (r pointedRow) term() (int, poly.Monomial) {
	return legendre.Sign(r.shape), legendre.Monomial(r.shape, poly.OmegaSymbol)
}

// contraction returns the tree without its external lines, which end at y₁ … y_l.
func (r pointedRow) contraction() tabular.Cell {
	w := tabular.Cell{Text: "W", Latex: "W"}
	if r.shape.Len() == 2 { // G W G is the single line
		return tensor(w, siteIndex{"y", 1}, siteIndex{"y", 2})
	}
	neighbours, points := r.shape.Neighbours(), r.points()
	var factors []tabular.Cell
	summed := 0
	var visit func(v, from int, entry siteIndex)
	visit = func(v, from int, entry siteIndex) {
		indices, at := []siteIndex{entry}, len(factors)
		factors = append(factors, tabular.Cell{})
		for _, u := range neighbours[v] {
			if u != from && points[u] > 0 {
				indices = append(indices, siteIndex{"y", points[u]})
			} else if u != from {
				summed += 2
				near, far := siteIndex{"z", summed - 1}, siteIndex{"z", summed}
				indices, factors = append(indices, near), append(factors, propagator(near, far))
				visit(u, v, far)
			}
		}
		slices.SortStableFunc(indices, func(a, b siteIndex) int { return cmp.Or(strings.Compare(a.letter, b.letter), a.n-b.n) })
		factors[at] = tensor(w, indices...)
	}
	visit(neighbours[0][0], 0, siteIndex{"y", 1})
	product := sideBySide(factors)
	return tabular.Cell{Text: strings.TrimSpace(product.Text), Latex: strings.TrimSpace(product.Latex)}
}

func (r pointedRow) cells() []tabular.Cell {
	_, m := r.term()
	return []tabular.Cell{r.contraction(), monomialCell(m)}
}
