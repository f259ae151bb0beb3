package lattice

import (
	"fmt"
	"math/big"
	"slices"
)

// byOrigin lists the pairs that sorted hops join, by the site that they leave.
func byOrigin(sites int, hops []Hop) [][]Pair {
	leaving := make([][]Pair, sites)
	for i, h := range hops {
		if i == 0 || h.Pair != hops[i-1].Pair {
			leaving[h.From] = append(leaving[h.From], h.Pair)
		}
	}
	return leaving
}

// treeStep reaches the site To of the cell: as the root of a tree, or from an earlier site.
type treeStep struct {
	Pair
	root bool
}

// spanningForest reaches each site of the cell once, breadth first from the given
// one. Each further tree starts at the least site that is left.
func spanningForest(leaving [][]Pair, first int) []treeStep {
	steps, seen := make([]treeStep, 0, len(leaving)), make([]bool, len(leaving))
	for next, root := 0, first; root >= 0; root = slices.Index(seen, false) {
		steps, seen[root] = append(steps, treeStep{Pair{From: root, To: root}, true}), true
		for ; next < len(steps); next++ {
			for _, p := range leaving[steps[next].To] {
				if !seen[p.To] {
					steps, seen[p.To] = append(steps, treeStep{Pair: p}), true
				}
			}
		}
	}
	return steps
}

// treeRoots returns for each site the least one that bonds connect it to, in whatever cell.
func treeRoots(leaving [][]Pair) []int {
	roots := make([]int, len(leaving))
	for _, step := range spanningForest(leaving, 0) {
		if roots[step.To] = roots[step.From]; step.root {
			roots[step.To] = step.To
		}
	}
	return roots
}

// Pieces says how the lattice falls into pieces that no bond joins, boxes aside,
// or returns "" if it is connected.
//
// It is connected if a tree spans the sites of the cell, and the translations that
// the other hops add to that tree generate ℤᵈ. Euclid's algorithm brings those to
// triangular form, whose diagonal multiplies to the number of pieces.
func (l *Lattice) Pieces() string {
	if l.cell == nil {
		return ""
	}
	leaving := l.cell.leaving(func(b Bond) bool { return !b.J.IsZero() || !b.Symbols.IsZero() })
	cells := make([]Vector, len(leaving))
	for _, step := range spanningForest(leaving, 0)[1:] {
		if step.root {
			return fmt.Sprintf("no path of bonds leads from site 0 to site %d", step.To)
		}
		cells[step.To] = cells[step.From].plus(step.By, 1)
	}
	var basis [MaxDim]*[MaxDim]big.Int
	for i := range basis {
		basis[i] = new([MaxDim]big.Int)
	}
	var times, product big.Int
	for _, p := range slices.Concat(leaving...) {
		v := new([MaxDim]big.Int)
		for i, x := range cells[p.From].plus(p.By, 1).plus(cells[p.To], -1) {
			v[i].SetInt64(int64(x))
		}
		for i := range l.dim {
			for v[i].Sign() != 0 {
				if basis[i][i].Sign() != 0 {
					times.Quo(&v[i], &basis[i][i])
					for j := i; j < l.dim; j++ {
						v[j].Sub(&v[j], product.Mul(&times, &basis[i][j]))
					}
				}
				if v[i].Sign() != 0 {
					basis[i], v = v, basis[i]
				}
			}
		}
	}
	pieces := big.NewInt(1)
	for i := range l.dim {
		pieces.Mul(pieces, &basis[i][i])
	}
	switch pieces.Abs(pieces); {
	case pieces.Sign() == 0:
		return fmt.Sprintf("its bonds do not reach out in all %d directions", l.dim)
	case pieces.BitLen() > 1:
		return fmt.Sprintf("its bonds form %v separate lattices", pieces)
	}
	return ""
}
