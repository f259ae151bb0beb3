package lattice

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
)

// Stored is a lattice on a periodic box of ℤᵈ as it is held, for one that has no cell to be built from.
type Stored struct {
	Name        string     `json:"name"`
	Sides       []int      `json:"sides"`
	Weights     []*big.Int `json:"weights"` // by displacement in the box, the last coordinate running fastest
	Denominator *big.Int   `json:"denominator"`
	Tolerance   float64    `json:"tolerance"`
	Uncertain   int        `json:"uncertain"`
	// The fields of Dense, if the lattice has that.
	J      []float64   `json:"J,omitempty"`
	Error  float64     `json:"error,omitempty"`
	OnSite *num.Stored `json:"on_site,omitempty"`
}

// Stored returns all that makes up the lattice of a kernel.
func (l *Lattice) Stored() Stored {
	weights := slices.Repeat([]*big.Int{new(big.Int)}, int(volume(1, l.period)))
	for _, h := range l.hops {
		weights[cellIndex(h.By, l.period)] = h.Weight
	}
	s := Stored{Name: l.name, Sides: l.Periods(), Weights: weights, Denominator: l.denominator, Tolerance: l.tolerance, Uncertain: l.uncertain}
	if d := l.dense; d != nil {
		s.J, s.Error, s.OnSite = d.J, d.Error, &num.Stored{Num: d.OnSite}
	}
	return s
}

// Lattice is the inverse of [Lattice.Stored].
func (s Stored) Lattice() (*Lattice, error) {
	l, err := newBox(s.Sides)
	if err != nil {
		return nil, err
	}
	cells := l.boxSites()
	tooLong := func(n *big.Int) bool { return n == nil || n.BitLen() > 2*maxWeightBits }
	if len(s.Weights) != len(cells) || slices.ContainsFunc(s.Weights, tooLong) || tooLong(s.Denominator) || s.Denominator.Sign() <= 0 {
		return nil, fmt.Errorf("the %v needs %d weights and a positive denominator", l, len(cells))
	}
	if s.Weights[0].Sign() != 0 {
		return nil, errors.New("the first weight joins a site to itself")
	}
	for i, cell := range cells {
		if s.Weights[i].Cmp(s.Weights[cellIndex(cell.negative(), l.period)]) != 0 {
			return nil, fmt.Errorf("the hopping is asymmetric at displacement %v", cell[:l.dim])
		}
		if s.Weights[i].Sign() != 0 {
			l.hops = append(l.hops, Hop{Pair: Pair{By: l.wrap(cell)}, Weight: s.Weights[i]})
		}
	}
	if s.Tolerance < 0 || math.IsInf(s.Tolerance, 0) || s.Uncertain < 0 || s.Tolerance > 0 && s.Uncertain < len(l.hops) {
		return nil, errors.New("the tolerance does not fit the couplings")
	}
	if s.J != nil || s.OnSite != nil {
		if len(s.J) != len(cells) || s.OnSite == nil || s.Error < 0 || s.OnSite.Float64() != s.J[0] {
			return nil, fmt.Errorf(`the %v needs %d values of "J", of which the first is "on_site"`, l, len(cells))
		}
		l.dense = &Dense{J: s.J, Error: s.Error, OnSite: s.OnSite.Num}
	}
	slices.SortFunc(l.hops, func(a, b Hop) int { return ComparePairs(a.Pair, b.Pair) })
	l.name, l.denominator, l.tolerance, l.uncertain = s.Name, s.Denominator, s.Tolerance, s.Uncertain
	return l, nil
}
