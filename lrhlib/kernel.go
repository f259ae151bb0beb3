package lrh

import (
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/lattices/lattice"
)

// Kernel gives couplings on a periodic box in momentum space, for each value of a scale k.
//
// The mean of J over momenta couples each site to itself. [Kernel.WholeAt] keeps that part.
type Kernel struct {
	// Box holds the number of sites along each axis.
	Box []int
	// J is Σₓ Jₓ₀·exp(−ipx), with each component of p in (−π, π]; the paper's ℓ(p)
	// is its negative. Nearest neighbours have J = 2Σcos pᵢ. It must be even in p,
	// and is taken to be right to 14 digits of its largest value.
	J func(p []float64, k float64) float64
	// DropOnSite makes At take the mean of J away, where otherwise a mean that is not zero is an error.
	DropOnSite bool
}

// LitimKernel returns nearest neighbours with Litim's regulator, which lifts each mode to at least k²:
// J = 2Σcos pᵢ − max(k² − ε, 0), with ε = Σ(2 − 2cos pᵢ). From k² = 4D up only its on-site part is left.
func LitimKernel(box ...int) Kernel {
	return regulated(box, func(energy, k2 float64) float64 { return max(k2-energy, 0) })
}

// ExponentialKernel is [LitimKernel] with the regulator ε/(exp(ε/k²) − 1).
func ExponentialKernel(box ...int) Kernel {
	return regulated(box, func(energy, k2 float64) float64 {
		if energy == 0 {
			return k2
		}
		return energy / math.Expm1(energy/k2)
	})
}

func regulated(box []int, regulator func(energy, k2 float64) float64) Kernel {
	return Kernel{Box: slices.Clone(box), J: func(p []float64, k float64) float64 {
		var energy float64
		for _, component := range p {
			energy += math.Pow(2*math.Sin(component/2), 2)
		}
		return float64(2*len(p)) - energy - regulator(energy, k*k)
	}}
}

// PowerLawKernel returns the couplings 1/|x|^(D+σ) for σ > 0, summed over all periodic images, and the same at
// every k. J(p) is that of the infinite lattice, so each site is coupled to its own images.
func PowerLawKernel(sigma float64, box ...int) Kernel {
	if !(sigma > 0) {
		failf("a power law needs σ above 0, or its couplings have no sum, not %g", sigma)
	}
	if sigma > 20 {
		check(fault.Limitf("σ = %g is past the limit of 20 for a power law", sigma))
	}
	return Kernel{Box: slices.Clone(box), J: func(p []float64, _ float64) float64 { return lattice.PowerLaw(p, sigma) }}
}

func (kernel Kernel) transform(k float64, keepOnSite bool) (*lattice.Lattice, num.Num) {
	if kernel.J == nil {
		failf("the Kernel has no function J")
	}
	l, mean, err := lattice.FromKernel(kernel.Box, func(p []float64) float64 { return kernel.J(p, k) }, keepOnSite)
	if err != nil {
		failf("at k = %g: %w", k, err)
	}
	return l, mean
}

// At returns the lattice at the scale k.
func (kernel Kernel) At(k float64) Lattice {
	l, mean := kernel.transform(k, false)
	if mean.Sign() != 0 && !kernel.DropOnSite {
		failf("at k = %g the kernel's mean over momenta is %.6g, which is a non-zero diagonal ℓₓₓ: "+
			"move that term into the single-site action and set DropOnSite, or use WholeAt", k, mean.Float64())
	}
	return Lattice{l}
}

// WholeAt returns the lattice at the scale k with its on-site part, whatever DropOnSite says. That is a factor
// exp(K·Jₓₓ·χ²/2) at each site, and is expanded in K with the rest. A series then solves the flow equation for
// the regulator as given, and the potential starts at order K. A finite [System] cannot take such a lattice.
func (kernel Kernel) WholeAt(k float64) Lattice {
	l, _ := kernel.transform(k, true)
	return Lattice{l}
}

// OnSite returns the mean of J over momenta at the scale k.
func (kernel Kernel) OnSite(k float64) Number {
	_, mean := kernel.transform(k, false)
	return Number{mean}
}
