package lrh

import (
	"context"
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/rules/treesum"
)

// IntegerTrees returns the integer-labelled trees of Section IV that add up, by
// (68), to [Weight] of the same degrees. A row stands for all labellings of
// one tree t by the degree sums D_n that give the indices ρ_n, and draws one of
// them. Its factor is |ν₀|·P/|Aut(t)|.
func IntegerTrees(degrees ...int) TreeTable {
	return must(IntegerTreesContext(DefaultContext(), degrees...))
}

// IntegerTreesContext is [IntegerTrees] under ctx.
func IntegerTreesContext(ctx context.Context, degrees ...int) (_ TreeTable, err error) {
	defer catch(&err)
	return treeTable(ctx, treesum.Origin{Kind: "integers", Integers: degrees})
}

func (r TreeRow) ofIntegers(method string) treesum.IntegerRow {
	row, ok := r.checked().(treesum.IntegerRow)
	if !ok {
		failf("%s is for trees labelled by integers, as from IntegerTrees", method)
	}
	return row
}

// DegreeSums returns D_n, the degree sums of the cells in ascending order, for a
// row of [IntegerTrees] or [WeightTrees].
func (r TreeRow) DegreeSums() []int {
	row, ok := r.row.(treesum.BlockRow)
	if !ok {
		return slices.Clone(r.ofIntegers("DegreeSums").Sums)
	}
	return slices.Sorted(slices.Values(tree.Sums(r.Partition().cells, row.Degrees)))
}

// Rho returns ρ_n, the indices of the ω in the monomial in ascending order.
func (r TreeRow) Rho() []int {
	var rho []int
	_, m := r.checked().Term()
	for _, f := range m.Factors() {
		if f.Symbol.Kind() == poly.KindOmega && f.Power > 0 {
			rho = append(rho, slices.Repeat([]int{f.Symbol.Index()}, f.Power)...)
		}
	}
	return rho
}

// P returns P(D, D_n), the number of set partitions of the blocks with the degree
// sums D_n, for a row of [IntegerTrees].
func (r TreeRow) P() int { return r.ofIntegers("P").P }

// Nu0 returns |ν₀(D_n, ρ_n)|, the number of ways to give the circles the n cells
// so that the indices are ρ_n, for a row of [IntegerTrees].
func (r TreeRow) Nu0() int { return r.ofIntegers("Nu0").Nu0 }
