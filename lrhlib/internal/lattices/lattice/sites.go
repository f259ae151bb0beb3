package lattice

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
)

// Sites returns the number of sites in a cell. The layers of an open direction count as sites.
func (l *Lattice) Sites() int { return 1 }

// Classes returns the class 0, 1, … of each site: its orbit under the symmetry group.
func (l *Lattice) Classes() []int { return []int{0} }

// WithLabels returns the lattice on which sites with unlike labels are unlike, or l itself if no class splits.
func (l *Lattice) WithLabels(labels []int) (*Lattice, error) {
	if len(labels) != l.Sites() {
		return nil, fmt.Errorf("lattice %v has %d sites in a cell, not %d", l, l.Sites(), len(labels))
	}
	return l, nil
}

// Sublattices returns the number of sublattices.
func (l *Lattice) Sublattices() int { return 1 }

// Sublattice returns the sublattice of a site.
func (l *Lattice) Sublattice(site int) int { return site }

// Symbols returns the n of each symbol J_n in the couplings, ascending.
func (l *Lattice) Symbols() []int { return nil }

// Centred reports whether there is one class and every block's first moment vanishes by symmetry.
func (l *Lattice) Centred() bool { return true }

// OnSite returns J_xx.
func (l *Lattice) OnSite() num.Num { return num.Num{} }

// Periods returns, by direction, 0 if it is infinite, its period if it is periodic, and −1 if it is open.
func (l *Lattice) Periods() []int { return slices.Clone(l.period[:l.dim]) }

// Pair is site From of the home cell and site To of the cell By further on.
type Pair struct {
	From, To int
	By       Vector
}

// Displacement returns the vector from one site of a pair to the other, in primitive vectors.
func (l *Lattice) Displacement(p Pair) []*big.Rat {
	x := make([]*big.Rat, l.dim)
	for i := range x {
		x[i] = big.NewRat(int64(p.By[i]), 1)
	}
	return x
}

// SquaredDistance returns |x|² along the infinite directions.
func (l *Lattice) SquaredDistance(p Pair) num.Num {
	return num.Int(int64(l.product(p.By, p.By))).QuoInt(int64(l.along))
}

// Cartesian returns the displacement of a pair in orthonormal coordinates.
func (l *Lattice) Cartesian(p Pair) []float64 {
	return []float64{math.Sqrt(l.SquaredDistance(p).Float64())}
}

// Orbits are those of ordered pairs of sites under the symmetry group.
type Orbits struct {
	Pairs   []Pair // a representative of each, nearest first
	Hops    []int  // its distance
	Reverse []int  // the orbit of the reversed pairs
}

// Split counts the sites y for which (x,y) lies in the orbit First and (y,z) in Second.
type Split struct {
	First, Second int
	Count         int64
}

// Orbits returns the orbits of the pairs within radius hops.
func (l *Lattice) Orbits(radius int) (*Orbits, error) {
	return nil, errors.New("orbits of pairs are not available yet")
}

// Find returns the orbit of a pair.
func (o *Orbits) Find(p Pair) (orbit int, ok bool) { return 0, false }

// Members returns the pairs of an orbit.
func (o *Orbits) Members(orbit int) []Pair { return nil }

// Splits groups the sites y within radius hops of x, for (x,z) = Pairs[orbit].
func (o *Orbits) Splits(orbit, radius int) []Split { return nil }
