package renormalize

// The chain at one momentum.
//
// Balls that hold G(x) site by site know nothing of how their errors cancel, so that on a kernel
// their sum S(q) keeps several digits fewer than χ₂. But a convolution is a product in momentum space. With
// one site a cell, S(q) is therefore the G of a lattice of a single site, whose blocks are the Σₓ B(x)·cos q·x.

import (
	"fmt"
	"math"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/lattices/lattice"
)

// atOneMomentum reports whether the chain runs at the momentum that is asked for, and not at all displacements.
func (p Problem) atOneMomentum() bool { return p.Quantity.NeedsMomentum() && p.Lattice.Dense() != nil }

// transformRooted puts all blocks with two roots on the pair of a site with itself, and makes that the only orbit.
func (e *expansion) transformRooted() error {
	orbits, err := e.Lattice.Orbits(max(1, e.Order))
	if err != nil {
		return err
	}
	const bits = 128 // far more than a kernel has
	phases, sumOfCosines := make([]num.Num, len(orbits.Pairs)), cosineSums(e.Lattice, e.Momentum, bits)
	for orbit := range phases {
		if phases[orbit], err = sumOfCosines(orbits.Members(orbit)); err != nil {
			return err
		}
	}
	var (
		transformed []blocktable.Entry
		sums        []num.Num
	)
	index := map[string]int{}
	for _, entry := range e.rooted {
		orbit, found := orbits.Find(entry.Place)
		if !found {
			return errForeignTable
		}
		for _, t := range entry.Terms {
			name := fmt.Sprint(entry.Vertices, entry.Roots, t.Powers)
			if _, known := index[name]; !known {
				entry.Place, entry.Terms = lattice.Pair{}, []blocktable.Term{{Powers: t.Powers}}
				index[name], transformed, sums = len(sums), append(transformed, entry), append(sums, num.Num{})
			}
			value := num.FromRat(t.Value).Approx(bits).Widen(num.Ball(t.Radius, 0))
			sums[index[name]] = sums[index[name]].Add(value.Mul(phases[orbit]))
		}
	}
	for i, sum := range sums {
		t := &transformed[i].Terms[0]
		t.Value, t.Radius = sum.Rat(), math.Nextafter(sum.Radius().Float64(), math.Inf(1))
	}
	e.rooted = transformed
	e.orbits, err = e.Lattice.Orbits(0)
	return err
}
