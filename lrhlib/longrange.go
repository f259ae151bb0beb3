package lrh

import (
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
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

// Kernel gives couplings on a periodic box in momentum space, for each value of a scale k.
type Kernel struct {
	// Box holds the number of sites along each axis.
	Box []int
	// J is Σₓ Jₓ₀·exp(−ipx), with each component of p in (−π, π]; the paper's ℓ(p)
	// is its negative. Nearest neighbours have J = 2Σcos pᵢ. It must be even in p,
	// and is taken to be right to 14 digits of its largest value.
	J func(p []float64, k float64) float64
	// DropOnSite takes the mean of J over momenta away, where otherwise a mean that
	// is not zero is an error. That mean is a coupling Jₓₓ of a site to itself. To
	// keep it in the model, add −K·OnSite(k)·χ²/2 to the single-site action.
	DropOnSite bool
}

func (kernel Kernel) transform(k float64) (*lattice.Lattice, num.Num) {
	if kernel.J == nil {
		failf("the Kernel has no function J")
	}
	l, mean, err := lattice.FromKernel(kernel.Box, func(p []float64) float64 { return kernel.J(p, k) })
	if err != nil {
		check(fmt.Errorf("at k = %g: %w", k, err))
	}
	return l, mean
}

// At returns the lattice at the scale k.
func (kernel Kernel) At(k float64) Lattice {
	l, mean := kernel.transform(k)
	if mean.Sign() != 0 && !kernel.DropOnSite {
		failf("at k = %g the kernel's mean over momenta is %.6g, which is a non-zero diagonal ℓₓₓ: "+
			"move that term into the single-site action and set DropOnSite", k, mean.Float64())
	}
	return Lattice{l}
}

// OnSite returns the mean of J over momenta at the scale k.
func (kernel Kernel) OnSite(k float64) Number {
	_, mean := kernel.transform(k)
	return Number{mean}
}
