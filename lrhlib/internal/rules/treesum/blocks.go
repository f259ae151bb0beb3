package treesum

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/rules/weight"
	"lrh/lrhlib/internal/typeset"
)

// OfDegrees returns the origin of (48) for blocks that are alike when their degrees are.
func OfDegrees(degrees []int) (Origin, error) {
	if err := weight.CheckBlocks(degrees); err != nil {
		return Origin{}, err
	}
	degrees = slices.Sorted(slices.Values(degrees))
	return Origin{"blocks", degrees, blockNames(degrees)}, nil
}

// OfVertex returns the origin of (48) for the blocks of g at v. They are alike when
// an isomorphism between them keeps v; else alike blocks could differ in degree.
func OfVertex(ctx context.Context, g graph.Graph, v int) (Origin, error) {
	type block struct {
		degree int
		key    string
	}
	var blocks []block
	for _, vertices := range g.Blocks() {
		if at := slices.Index(vertices, v); at >= 0 {
			shape := g.Induced(vertices)
			form, err := shape.CanonicalContext(ctx, graph.RootColours(shape.N, []int{at}))
			if err != nil {
				return Origin{}, err
			}
			blocks = append(blocks, block{shape.Degrees()[at], form.Key})
		}
	}
	slices.SortStableFunc(blocks, func(a, b block) int { return a.degree - b.degree })
	return Origin{"blocks", g.BlockDegrees()[v], blockNames(blocks)}, nil
}

// blockNames gives equal blocks equal names: b and b′, or else b₁, b₂, ….
func blockNames[T comparable](blocks []T) []string {
	var kinds []T
	for _, block := range blocks {
		if !slices.Contains(kinds, block) {
			kinds = append(kinds, block)
		}
	}
	names := make([]string, len(blocks))
	for i, block := range blocks {
		kind := slices.Index(kinds, block)
		if names[i] = "b" + strings.Repeat("'", kind); len(kinds) > 2 {
			names[i] = fmt.Sprint("b", kind+1)
		}
	}
	return names
}

// Blocks is B(v): the blocks at a vertex, with the degree of each kind.
type Blocks struct {
	Alphabet
	Degrees []int
	Whole   tree.Multiset
}

func newBlocks(degrees []int, names []string) (*Blocks, error) {
	if err := weight.CheckBlocks(degrees); err != nil {
		return nil, err
	}
	if len(names) != len(degrees) {
		return nil, fmt.Errorf("each block needs a name: there are %d degrees and %d names", len(degrees), len(names))
	}
	kinds, whole, err := NewAlphabet(names)
	if err != nil {
		return nil, err
	}
	b := &Blocks{kinds, make([]int, len(kinds)), whole}
	for i, name := range names {
		kind := slices.Index(kinds, name)
		if known := b.Degrees[kind]; known != 0 && known != degrees[i] {
			return nil, fmt.Errorf("the blocks named %q have the degrees %d and %d, so they cannot be isomorphic", name, known, degrees[i])
		}
		b.Degrees[kind] = degrees[i]
	}
	return b, nil
}

func blockTable(ctx context.Context, degrees []int, names []string) (t Table, err error) {
	b, err := newBlocks(degrees, names)
	if err != nil {
		return t, err
	}
	nodes, err := tree.Labelled(ctx, b.Whole)
	if err != nil {
		return t, fmt.Errorf("%d blocks: %w; Weight needs no trees", len(degrees), err)
	}
	t.Title = []typeset.Formula{equation(typeset.Plain("B"), b.Set(b.Whole))}
	for kind, name := range b.Alphabet {
		t.Title = append(t.Title, typeset.Join("", typeset.Plain("d("), element(name), typeset.Plain(") = "), typeset.Int(b.Degrees[kind])))
	}
	t.Title = append(t.Title, equation(typeset.New("|Perm(B)|", `|\mathrm{Perm}(B)|`), typeset.Int(b.Whole.Perm())))
	t.Headings = []typeset.Formula{
		typeset.New("|Aut(T)|", `|\mathrm{Aut}(T)|`), typeset.New("|fix|", `|\mathrm{fix}|`), typeset.New("Sym(T)", `\mathrm{Sym}(T)`),
		typeset.New("|Perm|/Sym", `|\mathrm{Perm}|/\mathrm{Sym}`), typeset.New("μ(T)", `\mu(T)`),
	}
	for _, node := range nodes {
		t.Rows = append(t.Rows, BlockRow{b, node})
	}
	return t, nil
}

// BlockRow is a tree whose circles are labelled by cells of blocks.
type BlockRow struct {
	*Blocks
	*tree.Node
}

// Labelled implements [Row].
func (r BlockRow) Labelled() Tree {
	shape, cells := r.Tree()
	t := newTree(shape)
	for v, cell := range cells {
		if cell != 0 {
			t.Labels[v], t.keys[v] = r.Set(cell), fmt.Sprintf("%q", slices.Sorted(slices.Values(r.Names(cell))))
		}
	}
	return t
}

// Sym returns Sym(T) by (44).
func (r BlockRow) Sym() int { return r.Aut() * r.Fix() }

// Term implements [Row]. The division is exact by (46).
func (r BlockRow) Term() (int, poly.Monomial) {
	shape, cells := r.Tree()
	return shape.Sign() * r.Whole.Perm() / r.Sym(), shape.Monomial(tree.Sums(cells, r.Degrees))
}

// Cells implements [Row].
func (r BlockRow) Cells() []typeset.Formula {
	c, m := r.Term()
	return []typeset.Formula{typeset.Int(r.Aut()), typeset.Int(r.Fix()), typeset.Int(r.Sym()), typeset.Int(max(c, -c)), monomial(m)}
}
