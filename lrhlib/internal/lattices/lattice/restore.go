package lattice

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
)

// Rounded is a lattice on a periodic box of ℤᵈ as it is held, for one that has no cell to be built from.
type Rounded struct {
	Name        string     `json:"name"`
	Sides       []int      `json:"sides"`
	Weights     []*big.Int `json:"weights"` // by displacement in the box, the last coordinate running fastest
	Denominator *big.Int   `json:"denominator"`
	Tolerance   float64    `json:"tolerance"`
	Uncertain   int        `json:"uncertain"`
}

// Rounded returns all that makes up the lattice of a kernel.
func (l *Lattice) Rounded() Rounded {
	weights := slices.Repeat([]*big.Int{new(big.Int)}, int(volume(1, l.period)))
	for _, h := range l.hops {
		weights[cellIndex(h.By, l.period)] = h.Weight
	}
	return Rounded{l.name, l.Periods(), weights, l.denominator, l.tolerance, l.uncertain}
}

// Lattice is the inverse of [Lattice.Rounded].
func (r Rounded) Lattice() (*Lattice, error) {
	l, err := newBox(r.Sides)
	if err != nil {
		return nil, err
	}
	cells := l.boxSites()
	tooLong := func(n *big.Int) bool { return n == nil || n.BitLen() > 2*maxWeightBits }
	if len(r.Weights) != len(cells) || slices.ContainsFunc(r.Weights, tooLong) || tooLong(r.Denominator) || r.Denominator.Sign() <= 0 {
		return nil, fmt.Errorf("the %v needs %d weights and a positive denominator", l, len(cells))
	}
	if r.Weights[0].Sign() != 0 {
		return nil, errors.New("the first weight joins a site to itself")
	}
	for i, cell := range cells {
		if r.Weights[i].Cmp(r.Weights[cellIndex(cell.negative(), l.period)]) != 0 {
			return nil, fmt.Errorf("the hopping is asymmetric at displacement %v", cell[:l.dim])
		}
		if r.Weights[i].Sign() != 0 {
			l.hops = append(l.hops, Hop{Pair: Pair{By: l.wrap(cell)}, Weight: r.Weights[i]})
		}
	}
	if r.Tolerance < 0 || math.IsInf(r.Tolerance, 0) || r.Uncertain < 0 || r.Tolerance > 0 && r.Uncertain < len(l.hops) {
		return nil, errors.New("the tolerance does not fit the couplings")
	}
	slices.SortFunc(l.hops, func(a, b Hop) int { return comparePairs(a.Pair, b.Pair) })
	l.name, l.denominator, l.tolerance, l.uncertain = r.Name, r.Denominator, r.Tolerance, r.Uncertain
	return l, nil
}
