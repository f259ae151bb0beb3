package lattice

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

const (
	// maxSpatialDim is the highest hypercubic lattice that is held as hops. Above
	// it, boxes of sites grow too large and the polynomial in D is cheaper.
	maxSpatialDim = 4
	maxHypercubic = 1_000_000
)

// primitive gives a lattice in primitive coordinates: its neighbours are ± the
// axes and ± the further vectors.
type primitive struct {
	dim, along, across int
	further            []Vector
	directed           bool
}

var primitives = map[string]primitive{
	"chain":      {dim: 1, along: 1},
	"square":     {dim: 2, along: 1},
	"sc":         {dim: 3, along: 1},
	"triangular": {dim: 2, along: 2, across: 1, further: []Vector{{1, -1}}},
	"fcc":        {dim: 3, along: 2, across: 1, further: []Vector{{1, -1, 0}, {1, 0, -1}, {0, 1, -1}}},
	"bcc":        {dim: 3, along: 3, across: -1, further: []Vector{{-1, -1, -1}}},
	"honeycomb":  {dim: 2, along: 2, across: -1, further: []Vector{{-1, -1}}, directed: true},
	"diamond":    {dim: 3, along: 3, across: -1, further: []Vector{{-1, -1, -1}}, directed: true},
}

func (p primitive) lattice(name string) *Lattice {
	l := &Lattice{name: name, dim: p.dim, along: p.along, across: p.across, directed: p.directed, denominator: big.NewInt(1)}
	steps := slices.Clone(p.further)
	for i := range p.dim {
		steps = append(steps, axis(i))
	}
	for _, step := range steps {
		l.hops = append(l.hops, Hop{step, l.denominator})
		if !p.directed {
			l.hops = append(l.hops, Hop{step.negative(), l.denominator})
		}
	}
	slices.SortFunc(l.hops, compareHops)
	return l
}

func axis(i int) (v Vector) {
	v[i] = 1
	return v
}

// Named returns the lattice with a name of the command line.
func Named(name string) (*Lattice, error) {
	key := strings.ToLower(strings.TrimSpace(name))
	if p, ok := primitives[key]; ok {
		return p.lattice(key), nil
	}
	if dimension, ok := strings.CutPrefix(key, "hypercubic:"); ok {
		if dimension == "d" {
			return SymbolicHypercubic(), nil
		}
		d, err := strconv.Atoi(dimension)
		if err != nil {
			return nil, fmt.Errorf("lattice %q: the dimension must be a whole number or the letter D", name)
		}
		return Hypercubic(d)
	}
	if list, ok := strings.CutPrefix(key, "bonds:"); ok {
		return parseBonds(list)
	}
	return nil, fmt.Errorf("unknown lattice %q: the lattices are chain, square, triangular, honeycomb, sc, bcc, fcc, diamond, hypercubic:D and bonds:LIST", name)
}

// Hypercubic returns ℤᵈ with nearest neighbours coupled.
func Hypercubic(d int) (*Lattice, error) {
	if d < 1 || d > maxHypercubic {
		return nil, fmt.Errorf("a hypercubic lattice has from 1 to %d dimensions, not %d", maxHypercubic, d)
	}
	name := "hypercubic:" + strconv.Itoa(d)
	if d > maxSpatialDim {
		return &Lattice{name: name, hypercubic: d, along: 1, denominator: big.NewInt(1)}, nil
	}
	return primitive{dim: d, along: 1}.lattice(name), nil
}

// SymbolicHypercubic returns the hypercubic lattice whose dimension is the symbol D.
func SymbolicHypercubic() *Lattice {
	return &Lattice{name: "hypercubic:D", hypercubic: symbolicD, along: 1, denominator: big.NewInt(1)}
}
