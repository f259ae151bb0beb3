package lrh

import (
	"context"

	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/render/diagram"
	"lrh/lrhlib/internal/render/draw"
	"lrh/lrhlib/internal/rules/treesum"
)

// Tree is a tree of dashed lines. In Sections III and IV it joins open circles,
// which may carry labels, directly or at dashed vertices, where three or more
// lines meet. In Appendix B it has external lines and no circles. The zero
// value has no vertices.
type Tree struct {
	shape treesum.Tree
}

// DashedTrees returns T_n, the dashed trees with n open circles. There are 1, 1,
// 2, 4, 9, 22, … of them.
func DashedTrees(n int) []Tree { return must(DashedTreesContext(DefaultContext(), n)) }

// DashedTreesContext is [DashedTrees] under ctx.
func DashedTreesContext(ctx context.Context, n int) (_ []Tree, err error) {
	defer catch(&err)
	return mapAll(must(tree.Dashed(ctx, n)), func(s tree.Shape) Tree { return Tree{treesum.Tree{Tree: s.Tree}} }), nil
}

// NumCircles returns the number of open circles.
func (t Tree) NumCircles() int { return t.shape.Count(tree.Circle) }

// NumDashedVertices returns the number of vertices without a circle at which
// three or more lines meet.
func (t Tree) NumDashedVertices() int { return t.shape.Count(tree.Junction) }

// NumLines returns the number of dashed lines.
func (t Tree) NumLines() int { return t.shape.Lines() }

// S returns s(T), the number of dashed lines plus that of dashed vertices.
func (t Tree) S() int { return t.shape.S() }

// Lines returns the ends of each line. Vertices are numbered from 0.
func (t Tree) Lines() [][2]int {
	lines := make([][2]int, t.NumLines())
	for i := range lines {
		lines[i] = [2]int{t.shape.Parent[i+1], i + 1}
	}
	return lines
}

// Circles returns the vertices that are open circles.
func (t Tree) Circles() []int { return t.shape.Vertices(tree.Circle) }

// Valences returns the number of lines at each vertex.
func (t Tree) Valences() []int { return t.shape.Valences() }

// Labels returns the label of each vertex, or "" where there is none.
func (t Tree) Labels() []string { return t.shape.Texts() }

// Unlabelled returns the tree without its labels.
func (t Tree) Unlabelled() Tree { return Tree{treesum.Tree{Tree: t.shape.Tree}} }

// Aut returns the number of automorphisms, which keep any labels.
func (t Tree) Aut() int {
	_, aut := t.shape.Canonical()
	return aut
}

// Isomorphic reports whether t and u are the same tree with the same labels.
func (t Tree) Isomorphic(u Tree) bool {
	a, _ := t.shape.Canonical()
	b, _ := u.shape.Canonical()
	return a == b
}

// Monomial returns μ(τ) of (38) for the tree whose circles carry the given
// integers, in the order of [Tree.Circles].
func (t Tree) Monomial(integers ...int) Poly {
	circles := t.Circles()
	if len(circles) == 0 || len(integers) != len(circles) {
		failf("Monomial needs one integer for each open circle: the tree has %d, and there are %d integers", len(circles), len(integers))
	}
	sums := make([]int, t.shape.Len())
	for i, v := range circles {
		sums[v] = symbolIndex(integers[i])
	}
	return must(limitedPoly(monomialPoly(t.shape.Monomial(sums)).p, nil))
}

// String returns the tree on one line, along a longest path and with side
// branches in brackets, as in ○–∗(○)–○. ∗ is a dashed vertex, and · the end of
// an external line.
func (t Tree) String() string { return t.shape.String() }

// SVG returns a drawing.
func (t Tree) SVG() string {
	if t.shape.Len() == 0 {
		return draw.Sheet{Note: t.String()}.SVG()
	}
	return diagram.TreePicture(t.shape).SVG()
}

// TikZ returns the drawing as a tikzpicture.
func (t Tree) TikZ() string {
	if t.shape.Len() == 0 {
		failf("the tree is empty")
	}
	return diagram.TreePicture(t.shape).TikZ()
}
