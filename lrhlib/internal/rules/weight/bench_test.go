package weight_test

import (
	"slices"
	"testing"

	lrh "lrh/lrhlib"
	"lrh/lrhlib/internal/rules/weight"
)

var tenBlocks = []struct {
	name    string
	degrees []int
}{
	{"alike", slices.Repeat([]int{2}, 10)},
	{"two-kinds", append(slices.Repeat([]int{2}, 8), 3, 3)},
}

func eachTenBlocks(b *testing.B, route func(degrees []int) int) {
	for _, c := range tenBlocks {
		b.Run(c.name, func(b *testing.B) {
			want := lrh.Weight(c.degrees...).Len()
			for b.Loop() {
				if got := route(c.degrees); got != want {
					b.Fatalf("%d terms, want %d", got, want)
				}
			}
		})
	}
}

// BenchmarkWeightByDerivation times the first call of lrh.Weight, with nothing remembered.
func BenchmarkWeightByDerivation(b *testing.B) {
	eachTenBlocks(b, func(degrees []int) int {
		mu, _ := weight.Afresh(b.Context(), degrees)
		return mu.Len()
	})
}

func BenchmarkWeightByTrees(b *testing.B) {
	eachTenBlocks(b, func(degrees []int) int { return lrh.WeightTrees(degrees...).Sum().Len() })
}

// BenchmarkWeightByIntegerTrees leaves out growing the unlabelled trees, which are remembered.
func BenchmarkWeightByIntegerTrees(b *testing.B) {
	lrh.DashedTrees(10)
	eachTenBlocks(b, func(degrees []int) int { return lrh.IntegerTrees(degrees...).Sum().Len() })
}
