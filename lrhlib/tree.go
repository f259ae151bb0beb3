package lrh

import (
	"context"
	"slices"
	"unicode/utf8"

	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/render/draw"
)

// Tree is a tree of dashed lines. In Sections III and IV it joins open circles,
// which may carry labels, directly or at dashed vertices, where three or more
// lines meet. In Appendix B it has external lines and no circles. The zero
// value has no vertices.
type Tree struct {
	shape  tree.Tree
	labels []treeLabel // one for each vertex, or nil
}

// treeLabel is what a vertex carries. Labels are equal when their keys are.
type treeLabel struct {
	key, text, latex string
}

// DashedTrees returns T_n, the dashed trees with n open circles. There are 1, 1,
// 2, 4, 9, 22, … of them.
func DashedTrees(n int) []Tree { return must(DashedTreesContext(DefaultContext(), n)) }

// DashedTreesContext is [DashedTrees] under ctx.
func DashedTreesContext(ctx context.Context, n int) (_ []Tree, err error) {
	defer catch(&err)
	shapes, err := tree.Dashed(ctx, n)
	var trees []Tree
	for _, shape := range shapes {
		trees = append(trees, Tree{shape: shape.Tree})
	}
	return trees, err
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
func (t Tree) Circles() []int {
	var circles []int
	for v, kind := range t.shape.Kinds {
		if kind == tree.Circle {
			circles = append(circles, v)
		}
	}
	return circles
}

// Valences returns the number of lines at each vertex.
func (t Tree) Valences() []int { return t.shape.Valences() }

// Labels returns the label of each vertex, or "" where there is none.
func (t Tree) Labels() []string { return t.eachLabel(func(l treeLabel) string { return l.text }) }

func (t Tree) eachLabel(part func(treeLabel) string) []string {
	parts := make([]string, t.shape.Len())
	for v, label := range t.labels {
		parts[v] = part(label)
	}
	return parts
}

// Unlabelled returns the tree without its labels.
func (t Tree) Unlabelled() Tree { return Tree{shape: t.shape} }

func (t Tree) canonical() (code string, aut int) {
	return t.shape.Canonical(t.eachLabel(func(l treeLabel) string { return l.key }))
}

// Aut returns the number of automorphisms, which keep any labels.
func (t Tree) Aut() int {
	_, aut := t.canonical()
	return aut
}

// Isomorphic reports whether t and u are the same tree with the same labels.
func (t Tree) Isomorphic(u Tree) bool {
	a, _ := t.canonical()
	b, _ := u.canonical()
	return a == b
}

// Monomial returns μ(τ) of ddeg3 for the tree whose circles carry the given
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
func (t Tree) String() string { return t.shape.Notation(t.Labels()) }

// SVG returns a drawing.
func (t Tree) SVG() string {
	if t.shape.Len() == 0 {
		return draw.Sheet{Note: t.String()}.SVG()
	}
	return t.picture().SVG()
}

// TikZ returns the drawing as a tikzpicture.
func (t Tree) TikZ() string {
	if t.shape.Len() == 0 {
		failf("the tree is empty")
	}
	return t.picture().TikZ()
}

func (t Tree) picture() draw.Picture {
	figure := draw.Figure{Dashed: true, Vertices: make([]draw.Vertex, t.shape.Len()), Edge: 30}
	for v, kind := range t.shape.Kinds {
		figure.Vertices[v] = draw.Vertex{Open: kind == tree.Circle, Bare: kind != tree.Circle}
	}
	if !slices.Contains(t.shape.Kinds, tree.Circle) {
		figure.Edge = 24
	}
	for v, label := range t.labels {
		figure.Vertices[v].Label = draw.Label{Text: label.text, Latex: label.latex}
		// Long labels of neighbours need long lines between them.
		figure.Edge = max(figure.Edge, 36, min(float64(14+6*utf8.RuneCountInString(label.text)), 110))
	}
	var pairs []graph.Pair
	for _, line := range t.Lines() {
		pairs = append(pairs, graph.Pair{U: min(line[0], line[1]), V: max(line[0], line[1]), Mult: 1})
	}
	figure.Graph = must(graph.New(t.shape.Len(), pairs))
	return draw.Lay(figure)
}
