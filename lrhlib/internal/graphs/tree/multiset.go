package tree

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/progress"
)

// MaxElements is the size of the largest multiset that is partitioned.
const MaxElements = 13

// Multiset holds the multiplicities of up to 16 kinds of element, four bits
// each. Sums and differences of multisets are those of the integers.
type Multiset uint64

// NewMultiset returns the multiset with one element for each entry of kinds.
// The kinds must be numbered from 0 without gaps.
func NewMultiset(kinds []int) (Multiset, error) {
	if len(kinds) > MaxElements {
		return 0, fault.Limitf("%d elements are past the limit of %d for partitions and trees", len(kinds), MaxElements)
	}
	var m Multiset
	for _, kind := range kinds {
		m += 1 << (4 * kind)
	}
	return m, nil
}

// Elements returns the kind of each element, in ascending order.
func (m Multiset) Elements() []int {
	var kinds []int
	for kind := 0; m > 0; kind, m = kind+1, m>>4 {
		for range m & 15 {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// Len returns the number of elements.
func (m Multiset) Len() int {
	n := 0
	for ; m > 0; m >>= 4 {
		n += int(m & 15)
	}
	return n
}

// Perm returns the number of permutations among equal elements.
func (m Multiset) Perm() int {
	order := 1
	for ; m > 0; m >>= 4 {
		order *= runOrders(int(m&15), func(int) bool { return true })
	}
	return order
}

// subsets yields the non-empty sub-multisets in descending order.
func (m Multiset) subsets() iter.Seq[Multiset] {
	return func(yield func(Multiset) bool) {
		for sub := m; sub > 0 && yield(sub); {
			// Take one from the lowest kind present, and refill the kinds below it.
			below := Multiset(0)
			for sub&(below<<4|15) == 0 {
				below = below<<4 | 15
			}
			sub = sub - (below + 1) + m&below
		}
	}
}

// eachPartition calls visit, until it returns false, with each partition of m
// into at most maxCells cells of at most maxSize elements. Cells descend, and the
// slice is reused.
func (m Multiset) eachPartition(maxCells, maxSize int, visit func(cells []Multiset) bool) bool {
	var split func(rest, largest Multiset, cells []Multiset) bool
	split = func(rest, largest Multiset, cells []Multiset) bool {
		if rest == 0 {
			return visit(cells)
		}
		// The last cell must take all that is left. If it cannot, the search goes on without a
		// visit.
		if len(cells) == maxCells-1 {
			return rest > largest || rest.Len() > maxSize || visit(append(cells, rest))
		}
		// Later cells are smaller, so this one must hold the highest kind left.
		highest := Multiset(1)
		for highest<<4 <= rest {
			highest <<= 4
		}
		for cell := range rest.subsets() {
			if cell < highest {
				break
			}
			if cell <= largest && cell.Len() <= maxSize && !split(rest-cell, cell, append(cells, cell)) {
				return false
			}
		}
		return true
	}
	return split(m, m, make([]Multiset, 0, m.Len()))
}

// Partitions returns S(B, n): the partitions of b into n cells, each once.
func Partitions(ctx context.Context, b Multiset, n int) ([][]Multiset, error) {
	if n < 1 || n > b.Len() {
		return nil, fmt.Errorf("cannot split %d elements into %d cells that are not empty", b.Len(), n)
	}
	task := progress.Start(ctx, "listing partitions", 0)
	defer task.Finish()
	var partitions [][]Multiset
	var err error
	// The other n − 1 cells need an element each.
	b.eachPartition(n, b.Len()-n+1, func(cells []Multiset) bool {
		if len(cells) == n {
			partitions = append(partitions, slices.SortedFunc(slices.Values(cells), CompareCells))
		}
		if err = task.Advance(1); len(partitions) > MaxRows {
			err = tooMany("partitions")
		}
		return err == nil
	})
	if err != nil {
		return nil, err
	}
	slices.SortFunc(partitions, func(a, b []Multiset) int { return slices.CompareFunc(a, b, CompareCells) })
	return partitions, ctx.Err()
}

// CompareCells orders cells as words of their elements.
func CompareCells(a, b Multiset) int {
	// Skip the kinds that both hold equally often. At the first difference, the cell with more
	// of that kind comes first, unless the other ends there and so is a prefix of it.
	for ; a&15 == b&15 && a != b; a, b = a>>4, b>>4 {
	}
	switch {
	case a == b:
		return 0
	case a>>4 == 0 && a&15 < b&15, a&15 > b&15 && b>>4 != 0:
		return -1
	}
	return 1
}

// Fix returns |fix(π)| of (76): the permutations of like elements that keep each cell.
func Fix(cells []Multiset) int {
	fix := 1
	for _, cell := range cells {
		fix *= cell.Perm()
	}
	return fix
}

// Stab returns |stab(π)| of (75), whose permutations may also exchange equal cells.
// Those must be neighbours.
func Stab(cells []Multiset) int {
	return Fix(cells) * runOrders(len(cells), func(i int) bool { return i > 0 && cells[i] == cells[i-1] })
}
