package lrh

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/render/tabular"
)

// WeightTrees returns the labelled dashed trees of Section III that add up, by
// grule2, to [Weight] of the same degrees. Blocks of equal degree are taken to
// be isomorphic; [BlockTrees] tells them apart.
func WeightTrees(degrees ...int) TreeTable {
	return must(WeightTreesContext(DefaultContext(), degrees...))
}

// WeightTreesContext is [WeightTrees] under ctx.
func WeightTreesContext(ctx context.Context, degrees ...int) (_ TreeTable, err error) {
	defer catch(&err)
	if err := checkBlockDegrees(degrees); err != nil {
		return TreeTable{}, err
	}
	degrees = slices.Sorted(slices.Values(degrees))
	return BlockTreesContext(ctx, degrees, blockNames(degrees)...)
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

// BlockTrees is [WeightTrees] with a name for each block. Blocks with the same
// name are isomorphic, so BlockTrees([]int{2, 2, 3}, "b1", "b2", "b3") has the
// eight trees of three distinct blocks. The names change the trees and their
// factors, but not the sum.
func BlockTrees(degrees []int, names ...string) TreeTable {
	return must(BlockTreesContext(DefaultContext(), degrees, names...))
}

// BlockTreesContext is [BlockTrees] under ctx.
func BlockTreesContext(ctx context.Context, degrees []int, names ...string) (_ TreeTable, err error) {
	defer catch(&err)
	b, err := newBlockSet(degrees, names)
	if err != nil {
		return TreeTable{}, err
	}
	nodes, err := tree.Labelled(ctx, b.whole)
	if err != nil {
		return TreeTable{}, fmt.Errorf("%d blocks: %w; Weight needs no trees", len(degrees), err)
	}
	table := TreeTable{title: b.title(), headings: []tabular.Cell{
		{Text: "|Aut(T)|", Latex: `|\mathrm{Aut}(T)|`}, {Text: "|fix|", Latex: `|\mathrm{fix}|`},
		{Text: "Sym(T)", Latex: `\mathrm{Sym}(T)`}, {Text: "|Perm|/Sym", Latex: `|\mathrm{Perm}|/\mathrm{Sym}`},
		{Text: "μ(T)", Latex: `\mu(T)`},
	}}
	table.origin = treeOrigin{"blocks", slices.Clone(degrees), slices.Clone(names)}
	for _, node := range nodes {
		table.rows = append(table.rows, blockRow{b, node})
	}
	return table.summed(ctx)
}

// VertexTrees returns the trees that add up to [VertexWeight] of the vertex v of
// the 1LI graph g. Blocks share a name when an isomorphism between them keeps v.
func VertexTrees(g Graph, v int) TreeTable {
	type block struct {
		degree int
		key    string
	}
	index := g.index(v)
	check(g.checkOneLI())
	var blocks []block
	for _, vertices := range g.shape.Blocks() {
		if at := slices.Index(vertices, index); at >= 0 {
			shape, colours := g.shape.Induced(vertices), make([]int, len(vertices))
			colours[at] = 1
			blocks = append(blocks, block{shape.Degrees()[at], must(shape.CanonicalContext(DefaultContext(), colours)).Key})
		}
	}
	slices.SortStableFunc(blocks, func(a, b block) int { return a.degree - b.degree })
	degrees := make([]int, len(blocks))
	for i, b := range blocks {
		degrees[i] = b.degree
	}
	return BlockTrees(degrees, blockNames(blocks)...)
}

// blockSet is B(v): the blocks at a vertex, with the degree of each kind.
type blockSet struct {
	names   alphabet
	degrees []int
	whole   tree.Multiset
}

func newBlockSet(degrees []int, names []string) (*blockSet, error) {
	if err := checkBlockDegrees(degrees); err != nil {
		return nil, err
	}
	if len(names) != len(degrees) {
		return nil, fmt.Errorf("each block needs a name: there are %d degrees and %d names", len(degrees), len(names))
	}
	kinds, whole, err := newAlphabet(names)
	if err != nil {
		return nil, err
	}
	b := &blockSet{kinds, make([]int, len(kinds)), whole}
	for i, name := range names {
		kind := slices.Index(kinds, name)
		if known := b.degrees[kind]; known != 0 && known != degrees[i] {
			return nil, fmt.Errorf("the blocks named %q have the degrees %d and %d, so they cannot be isomorphic", name, known, degrees[i])
		}
		b.degrees[kind] = degrees[i]
	}
	return b, nil
}

func (b *blockSet) title() []tabular.Cell {
	title := []tabular.Cell{equation(tabular.Cell{Text: "B", Latex: "B"}, labelCell(b.names.cell(b.whole)))}
	for kind, degree := range b.degrees {
		name := b.names.element(kind)
		title = append(title, equation(tabular.Cell{Text: "d(" + name.text + ")", Latex: "d(" + name.latex + ")"}, integerCell(degree)))
	}
	return append(title, equation(tabular.Cell{Text: "|Perm(B)|", Latex: `|\mathrm{Perm}(B)|`}, integerCell(b.whole.Perm())))
}

type blockRow struct {
	blocks *blockSet
	node   *tree.Node
}

func (r blockRow) tree() Tree {
	shape, cells := r.node.Tree()
	labels := make([]treeLabel, len(cells))
	for v, cell := range cells {
		if cell != 0 {
			labels[v] = r.blocks.names.cell(cell)
		}
	}
	return Tree{shape, labels}
}

func (r blockRow) sym() int { return r.node.Aut() * r.node.Fix() }

func (r blockRow) term() (int, poly.Monomial) {
	shape, cells := r.node.Tree()
	return shape.Sign() * r.blocks.whole.Perm() / r.sym(), shape.Monomial(tree.Sums(cells, r.blocks.degrees))
}

func (r blockRow) cells() []tabular.Cell {
	c, m := r.term()
	return []tabular.Cell{integerCell(r.node.Aut()), integerCell(r.node.Fix()), integerCell(r.sym()), integerCell(max(c, -c)), monomialCell(m)}
}

func (r TreeRow) ofBlocks(method string) blockRow {
	row, ok := r.checked().(blockRow)
	if !ok {
		failf("%s is for trees labelled by blocks, as from WeightTrees", method)
	}
	return row
}

// Perm returns |Perm(B)|, the number of permutations of isomorphic blocks, for a
// row of [WeightTrees].
func (r TreeRow) Perm() int { return r.ofBlocks("Perm").blocks.whole.Perm() }

// Fix returns |fix(ν₀)|, the number of those permutations that keep each label,
// for a row of [WeightTrees].
func (r TreeRow) Fix() int { return r.ofBlocks("Fix").node.Fix() }

// Sym returns Sym(T) = |Aut(T)|·|fix(ν₀)| for a row of [WeightTrees].
func (r TreeRow) Sym() int { return r.ofBlocks("Sym").sym() }

// Partition returns the partition of the blocks that labels a row of [WeightTrees].
func (r TreeRow) Partition() Partition {
	row := r.ofBlocks("Partition")
	_, cells := row.node.Tree()
	cells = slices.DeleteFunc(cells, func(cell tree.Multiset) bool { return cell == 0 })
	slices.SortFunc(cells, tree.CompareCells)
	return Partition{row.blocks.names, cells}
}
