package lrh

import (
	"reflect"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/lattices/lattice"
)

// UnitCell describes any periodic lattice. Its symmetry is found from the bonds.
//
// Basis and Positions are slices of slices of numbers, in any form that [Num]
// accepts. They matter only to distances, momenta and pictures. Without Positions,
// each site lies at the centre of its neighbours. Without either, the lattice takes
// its most symmetric shape, in which the bonds are isotropic and the shortest has
// length 1; that is how the named lattices look. With Positions alone, the primitive
// vectors are orthonormal. A rounded position or scalar product, as from 1.0/3 or
// math.Sqrt(3)/2, is read as the small fraction that it stands for.
type UnitCell struct {
	Name      string
	Basis     any // the primitive vectors, in orthonormal coordinates
	Positions any // of the sites 0, 1, …, in primitive vectors
	Bonds     []CellBond
}

// CellBond joins site From of each cell to site To of the cell By further on. List each bond once.
type CellBond struct {
	From, To int
	By       []int
	J        any // as in a [Bond]; 1 if nil
}

// Lattice returns the infinite lattice that repeats the cell. It warns if that falls into pieces.
func (c UnitCell) Lattice() Lattice {
	cell := lattice.Cell{Name: c.Name, Positions: vectorList(c.Positions, "Positions")}
	if c.Basis != nil {
		cell.Metric = must(lattice.MetricOf(vectorList(c.Basis, "Basis")))
	}
	for _, b := range c.Bonds {
		bond := lattice.Bond{From: b.From, To: b.To, By: slices.Clone(b.By), J: num.Int(1)}
		if b.J != nil {
			if err := setCoupling(&bond, b.J); err != nil {
				failf("the coupling of bond %v: %w", bond, err)
			}
		}
		cell.Bonds = append(cell.Bonds, bond)
	}
	return newLattice(must(lattice.FromCell(cell)))
}

func setCoupling(bond *lattice.Bond, j any) (err error) {
	switch j := j.(type) {
	case string:
		return bond.SetCoupling(j)
	case Poly:
		return bond.SetPolynomial(j.p)
	}
	bond.J, err = toNum(j)
	return err
}

func vectorList(list any, name string) (vectors [][]num.Num) {
	if list == nil {
		return nil
	}
	if !isList(list) {
		failf("%s must be a list of vectors such as [][]float64, not a %T", name, list)
	}
	for i, value := 0, reflect.ValueOf(list); i < value.Len(); i++ {
		vector, err := toNums(value.Index(i).Interface())
		if err != nil {
			failf("vector %d of %s: %w", i, name, err)
		}
		vectors = append(vectors, vector)
	}
	return vectors
}
