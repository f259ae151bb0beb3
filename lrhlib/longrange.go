package lrh

import (
	"lrh/lrhlib/internal/lattices/lattice"
)

// Bond couples each site of ℤᵈ to those displaced by By and by −By.
type Bond struct {
	By []int
	J  any // a number in any form that [Num] accepts, or symbols as in "J1" or "2*J1-J2"; positive is ferromagnetic
}

// LongRange returns ℤᵈ with the given couplings. A displacement and its opposite
// may both be listed if their couplings agree.
func LongRange(bonds ...Bond) Lattice {
	converted := make([]lattice.Bond, len(bonds))
	for i, bond := range bonds {
		converted[i] = lattice.Bond{By: bond.By}
		if err := setCoupling(&converted[i], bond.J); err != nil {
			failf("the coupling of displacement %v: %w", bond.By, err)
		}
	}
	return newLattice(must(lattice.FromBonds(converted)))
}
