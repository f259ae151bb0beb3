package treesum

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/rules/legendre"
	"lrh/lrhlib/internal/typeset"
)

func legendreTable(ctx context.Context, l int, of, in legendre.Basis) (t Table, err error) {
	shapes, err := tree.Reduced(ctx, l)
	if err != nil {
		return t, err
	}
	t.Title = []typeset.Formula{typeset.New("the trees of "+of(l).String(), `\text{the trees of }`+of(l).Latex())}
	t.Headings = []typeset.Formula{autHeading, typeset.Join("!/", typeset.Int(l), autHeading), typeset.New("μ(t)", `\mu(t)`)}
	for _, shape := range shapes {
		t.Rows = append(t.Rows, legendreRow{shape, in})
	}
	return t, nil
}

type legendreRow struct {
	tree.Shape
	in legendre.Basis
}

func (r legendreRow) Labelled() Tree { return Tree{Tree: r.Tree} }

func (r legendreRow) Term() (int, poly.Monomial) {
	return legendre.Sign(r.Tree) * legendre.Labellings(r.Shape), legendre.Monomial(r.Tree, r.in)
}

func (r legendreRow) Cells() []typeset.Formula {
	c, m := r.Term()
	return []typeset.Formula{typeset.Int(r.Aut), typeset.Int(max(c, -c)), monomial(m)}
}

func pointedTable(l int) (t Table, err error) {
	trees, err := tree.Pointed(l)
	if err != nil {
		return t, err
	}
	t.Title = []typeset.Formula{typeset.Join("", vertexHead(l), typeset.New("Σ ± contraction", `\sum \pm \text{contraction}`))}
	t.Headings = []typeset.Formula{typeset.Words("contraction"), typeset.Words("on one site")}
	for _, shape := range trees {
		t.Rows = append(t.Rows, pointedRow{shape})
	}
	return t, nil
}

// VertexFormula writes out the vertex function with the first of its trees, which
// come from [tree.Pointed].
func VertexFormula(trees []tree.Tree, limit int) typeset.Formula {
	if len(trees) == 0 {
		return typeset.Int(0)
	}
	sum := typeset.FirstTerms(len(trees), limit, func(i int) typeset.Formula {
		c := pointedRow{trees[i]}.contraction()
		c.Negative, c.Width = legendre.Sign(trees[i]) < 0, 2.5+1.55*float64(strings.Count(c.Latex, "_"))
		return c
	})
	head, lines := vertexHead(trees[0].Count(tree.End)), sum.Lines(typeset.LineWidth-6)
	lines[0] = `\times \big[` + lines[0]
	lines[len(lines)-1] += ` \big]`
	for i := range lines {
		lines[i] = `\quad ` + lines[i]
	}
	return typeset.New(head.Text+"["+sum.String()+"]", typeset.Aligned(append([]string{head.Latex}, lines...)))
}

// site is an external point x, the inner end y of its line, or a summed site z.
type site struct {
	letter string
	n      int
}

func tensor(name typeset.Formula, sites ...site) typeset.Formula {
	indices := make([]typeset.Formula, len(sites))
	for i, s := range sites {
		indices[i] = typeset.Indexed(s.letter, s.n)
	}
	return typeset.New(name.Text+"("+typeset.Join(",", indices...).Text+")", name.Latex+"_{"+typeset.Join(" ", indices...).Latex+"}")
}

var propagator, cumulant = typeset.Plain("G"), typeset.Plain("W")

// vertexHead returns the left side, and the external lines that all terms share.
func vertexHead(l int) typeset.Formula {
	points, lines := make([]site, l), make([]typeset.Formula, l+1) // the last, empty line leaves a space
	for i := range l {
		points[i], lines[i] = site{"x", i + 1}, tensor(propagator, site{"x", i + 1}, site{"y", i + 1})
	}
	return equation(tensor(typeset.New("Γ̃", `\tilde\Gamma`), points...), typeset.Join(" ", lines...))
}

type pointedRow struct{ tree.Tree }

func (r pointedRow) Labelled() Tree {
	t := newTree(r.Tree)
	for i, v := range r.Vertices(tree.End) {
		t.Labels[v], t.keys[v] = typeset.Indexed("x", i+1), fmt.Sprint("x", i+1)
	}
	return t
}

func (r pointedRow) Term() (int, poly.Monomial) {
	return legendre.Sign(r.Tree), legendre.Monomial(r.Tree, poly.OmegaSymbol)
}

func (r pointedRow) Cells() []typeset.Formula {
	_, m := r.Term()
	return []typeset.Formula{r.contraction(), monomial(m)}
}

// contraction returns the tree without its external lines, which end at y₁ … y_l:
// a cumulant for each inner vertex and a propagator for each inner line, depth first.
func (r pointedRow) contraction() typeset.Formula {
	if r.Len() == 2 { // G W G is the single line
		return tensor(cumulant, site{"y", 1}, site{"y", 2})
	}
	neighbours, ends := r.Neighbours(), r.Vertices(tree.End)
	var factors []typeset.Formula
	summed := 0
	var visit func(v, from int, entry site)
	visit = func(v, from int, entry site) {
		indices, at := []site{entry}, len(factors)
		factors = append(factors, typeset.Formula{}) // filled in once its indices are known
		for _, u := range neighbours[v] {
			if end := slices.Index(ends, u); u != from && end >= 0 {
				indices = append(indices, site{"y", end + 1})
			} else if u != from {
				summed += 2
				near, far := site{"z", summed - 1}, site{"z", summed}
				indices, factors = append(indices, near), append(factors, tensor(propagator, near, far))
				visit(u, v, far)
			}
		}
		slices.SortStableFunc(indices, func(a, b site) int { return cmp.Or(strings.Compare(a.letter, b.letter), a.n-b.n) })
		factors[at] = tensor(cumulant, indices...)
	}
	visit(neighbours[0][0], 0, site{"y", 1})
	return typeset.Join(" ", factors...)
}
