package lrh

import (
	"context"

	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/rules/treesum"
)

// Partition is a way to split a set, or a multiset, into cells that are not
// empty. The zero value has no cells.
type Partition struct {
	names treesum.Alphabet
	cells []tree.Multiset
}

// Partitions returns S(B, n), the partitions into n cells of the elements B.
// Elements with the same name are alike, and each partition is listed once:
// Partitions(3, "a", "b", "c", "c") has four.
func Partitions(n int, elements ...string) []Partition {
	return must(PartitionsContext(DefaultContext(), n, elements...))
}

// PartitionsContext is [Partitions] under ctx.
func PartitionsContext(ctx context.Context, n int, elements ...string) (_ []Partition, err error) {
	defer catch(&err)
	names, whole, err := treesum.NewAlphabet(elements)
	check(err)
	return mapAll(must(tree.Partitions(ctx, whole, n)), func(cells []tree.Multiset) Partition { return Partition{names, cells} }), nil
}

// Cells returns the elements of each cell.
func (p Partition) Cells() [][]string { return mapAll(p.cells, p.names.Names) }

// Fix returns |fix(π)|, the number of permutations of like elements that keep
// each cell.
func (p Partition) Fix() int { return tree.Fix(p.cells) }

// Stab returns |stab(π)|, the number of permutations of like elements that keep
// the partition, and may exchange its equal cells.
func (p Partition) Stab() int { return tree.Stab(p.cells) }

// String returns the partition as {{a},{b,c}}.
func (p Partition) String() string { return p.names.Partition(p.cells).Text }

// Latex returns the partition as a formula.
func (p Partition) Latex() string { return p.names.Partition(p.cells).Latex }
