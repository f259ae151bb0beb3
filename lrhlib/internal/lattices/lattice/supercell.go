package lattice

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

func (l *Lattice) checkEnlargeable() error {
	switch {
	case l.hypercubic != 0:
		return fault.Limitf("the cell of lattice %v cannot be enlarged: a hypercubic one needs at most %d dimensions", l, MaxDim)
	case l.Box() != "":
		return fmt.Errorf("the cell of the %v cannot be enlarged: do that before putting it on a box", l)
	}
	return nil
}

// Supercell returns the same lattice with new primitive vectors, given in the old
// ones. The new cell holds copies of the old one, the home cell first, and its sites
// are numbered copy by copy.
func (l *Lattice) Supercell(vectors [][]int) (*Lattice, error) {
	l = l.WithHops()
	if err := l.checkEnlargeable(); err != nil {
		return nil, err
	}
	basis, words := zeros(len(vectors), l.dim), []string(nil)
	for i, v := range vectors {
		if len(v) == l.dim {
			basis[i], words = moved(basis[i], Bond{By: v}.pair().By), append(words, "("+joined(v, ",")+")")
		}
	}
	if len(vectors) != l.dim || len(words) != l.dim {
		return nil, fmt.Errorf("a supercell of lattice %v needs %s of %s each", l, counted(l.dim, "vector"), counted(l.dim, "component"))
	}
	if all := slices.Concat(vectors...); slices.Max(all) > maxReach || slices.Min(all) < -maxReach {
		return nil, fault.Limitf("the vectors %v of the supercell are too long: the limit is %d along an axis", vectors, maxReach)
	}
	dual, err := inverse(basis)
	if err != nil {
		return nil, fmt.Errorf("the vectors %v of the supercell are not independent", vectors)
	}
	old := l.cell
	inNewBasis := func(x []num.Num) []num.Num {
		y := make([]num.Num, l.dim)
		for i, row := range dual {
			for j := range y {
				y[j] = y[j].Add(x[i].Mul(row[j]))
			}
		}
		return y
	}
	// locate splits an old cell into a new cell and a copy within it.
	locate := func(cell Vector) (newCell []int, within Vector) {
		within = cell
		for i, x := range inNewBasis(moved(make([]num.Num, l.dim), cell)) {
			n := int(new(big.Int).Div(x.Rat().Num(), x.Rat().Denom()).Int64())
			newCell, within = append(newCell, n), within.plus(Bond{By: vectors[i]}.pair().By, -n)
		}
		return newCell, within
	}
	copies, index := []Vector{{}}, map[Vector]int{{}: 0}
	for next := 0; next < len(copies); next++ {
		if len(copies)*old.Sites > maxCellSites {
			return nil, fault.Limitf("the supercell %v is too large: the limit is %d sites", vectors, maxCellSites)
		}
		for i := range l.dim {
			_, within := locate(copies[next].plus(axis(i), 1))
			if _, known := index[within]; !known {
				index[within], copies = len(copies), append(copies, within)
			}
		}
	}
	slices.SortFunc(copies[1:], func(v, w Vector) int { return slices.Compare(v[:], w[:]) })
	for i, within := range copies {
		index[within] = i
	}

	c := Cell{Name: fmt.Sprintf("%s with the cell %s", l, strings.Join(words, " ")), Metric: zeros(l.dim, l.dim)}
	for i, v := range basis {
		for j, w := range basis {
			c.Metric[i][j] = form(v, old.Metric, w)
		}
	}
	for i, within := range copies {
		for _, position := range old.Positions {
			c.Positions = append(c.Positions, inNewBasis(moved(position, within)))
		}
		for _, b := range old.Bonds {
			by, target := locate(within.plus(b.pair().By, 1))
			b.From, b.To, b.By = b.From+i*old.Sites, b.To+index[target]*old.Sites, by
			c.Bonds = append(c.Bonds, b)
		}
	}
	return FromCell(c)
}

// Doubled returns a bipartite lattice with the smallest cell in which each site
// keeps one colour: its own, as on the honeycomb lattice, or one of twice the size.
func (l *Lattice) Doubled() (*Lattice, error) {
	l = l.WithHops()
	if err := l.checkEnlargeable(); err != nil {
		return nil, err
	}
	axes, ok := l.alternation()
	if !ok {
		return nil, fmt.Errorf("lattice %v is not bipartite, so no doubled cell is singled out: give the vectors of a supercell", l)
	}
	if axes == 0 {
		return l, nil
	}
	// An even number of steps along the axes that flip the colour keeps it.
	var flipping []int
	vectors := make([][]int, l.dim)
	for i := range vectors {
		vectors[i] = make([]int, l.dim)
		if vectors[i][i] = 1; axes>>i&1 == 1 {
			flipping = append(flipping, i)
			vectors[i][flipping[0]]++
		}
	}
	if len(flipping) > 1 {
		first := vectors[flipping[0]]
		first[flipping[0]], first[flipping[1]] = 1, -1
	}
	return l.Supercell(vectors)
}
