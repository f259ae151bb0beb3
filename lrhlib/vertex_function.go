package lrh

import (
	"context"
	"errors"
	"math/big"

	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/rules/legendre"
	"lrh/lrhlib/internal/rules/treesum"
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
	return must(treeTable(DefaultContext(), treesum.Origin{Kind: "points", Integers: []int{f.trees[0].Count(tree.End)}}))
}

// Evaluate returns the vertex function at the given points, exactly, for a system
// whose sites are numbered from 0. cumulant gets two or more sites, in ascending
// order, and returns the derivative of W by the sources there.
func (f VertexFormula) Evaluate(sites int, cumulant func(at ...int) *big.Rat, points ...int) *big.Rat {
	return must(f.EvaluateContext(DefaultContext(), sites, cumulant, points...))
}

// EvaluateContext is [VertexFormula.Evaluate] under ctx.
func (f VertexFormula) EvaluateContext(ctx context.Context, sites int, cumulant func(at ...int) *big.Rat, points ...int) (_ *big.Rat, err error) {
	defer classify(&err)
	if f.Len() == 0 || cumulant == nil {
		return nil, errors.New("evaluating needs a formula from VertexFunction and a function for the cumulants")
	}
	return legendre.VertexFunction(ctx, f.trees, sites, cumulant, points)
}

// String returns the whole formula as plain text.
func (f VertexFormula) String() string { return treesum.VertexFormula(f.trees, f.Len()).Text }

// Latex returns the whole formula.
func (f VertexFormula) Latex() string { return treesum.VertexFormula(f.trees, f.Len()).Latex }

// Preview returns the first terms and says how many remain.
func (f VertexFormula) Preview() (text, latex string) {
	first := treesum.VertexFormula(f.trees, 26) // all those of five points
	return first.Text, first.Latex
}
