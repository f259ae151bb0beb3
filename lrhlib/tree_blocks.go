package lrh

import (
	"context"
	"slices"

	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/rules/treesum"
)

// WeightTrees returns the labelled dashed trees of Section III that add up, by
// (48), to [Weight] of the same degrees. Blocks of equal degree are taken to
// be isomorphic; [BlockTrees] tells them apart.
func WeightTrees(degrees ...int) TreeTable {
	return must(WeightTreesContext(DefaultContext(), degrees...))
}

// WeightTreesContext is [WeightTrees] under ctx.
func WeightTreesContext(ctx context.Context, degrees ...int) (_ TreeTable, err error) {
	defer catch(&err)
	return treeTable(ctx, must(treesum.OfDegrees(degrees)))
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
	return treeTable(ctx, treesum.Origin{Kind: "blocks", Integers: degrees, Names: names})
}

// VertexTrees returns the trees that add up to [VertexWeight] of the vertex v of
// the 1LI graph g. Blocks share a name when an isomorphism between them keeps v.
func VertexTrees(g Graph, v int) TreeTable { return must(VertexTreesContext(DefaultContext(), g, v)) }

// VertexTreesContext is [VertexTrees] under ctx.
func VertexTreesContext(ctx context.Context, g Graph, v int) (_ TreeTable, err error) {
	defer catch(&err)
	index := g.index(v)
	check(g.checkOneLI())
	return treeTable(ctx, must(treesum.OfVertex(ctx, g.shape, index)))
}

func (r TreeRow) ofBlocks(method string) treesum.BlockRow {
	row, ok := r.checked().(treesum.BlockRow)
	if !ok {
		failf("%s is for trees labelled by blocks, as from WeightTrees", method)
	}
	return row
}

// Perm returns |Perm(B)|, the number of permutations of isomorphic blocks, for a
// row of [WeightTrees].
func (r TreeRow) Perm() int { return r.ofBlocks("Perm").Whole.Perm() }

// Fix returns |fix(ν₀)|, the number of those permutations that keep each label,
// for a row of [WeightTrees].
func (r TreeRow) Fix() int { return r.ofBlocks("Fix").Fix() }

// Sym returns Sym(T) = |Aut(T)|·|fix(ν₀)| for a row of [WeightTrees].
func (r TreeRow) Sym() int { return r.ofBlocks("Sym").Sym() }

// Partition returns the partition of the blocks that labels a row of [WeightTrees].
func (r TreeRow) Partition() Partition {
	row := r.ofBlocks("Partition")
	_, cells := row.Tree()
	cells = slices.DeleteFunc(cells, func(cell tree.Multiset) bool { return cell == 0 })
	slices.SortFunc(cells, tree.CompareCells)
	return Partition{row.Alphabet, cells}
}
