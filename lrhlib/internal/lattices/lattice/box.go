package lattice

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
)

// maxMatrixSites bounds a hopping matrix, which is dense.
const maxMatrixSites = 2048

// newBox returns a periodic box without couplings.
func newBox(sides []int) (*Lattice, error) {
	if len(sides) < 1 || len(sides) > MaxDim {
		return nil, fmt.Errorf("a periodic box has from 1 to %d sides, not %d", MaxDim, len(sides))
	}
	l, sites := &Lattice{dim: len(sides), along: 1}, 1
	for i, n := range sides {
		if n < 1 {
			return nil, fmt.Errorf("the sides of a periodic box must be positive, not %v", sides)
		}
		if n > maxSites || sites*n > maxSites {
			return nil, fmt.Errorf("a periodic box of sides %v is too large: the limit is %d sites", sides, maxSites)
		}
		l.period[i], sites = n, sites*n
	}
	l.name = "periodic " + strings.ReplaceAll(strings.Trim(fmt.Sprint(sides), "[]"), " ", "×") + " box"
	return l, nil
}

// boxSites lists the sites of a periodic lattice, the last coordinate running fastest.
func (l *Lattice) boxSites() []Vector {
	sites := []Vector{{}}
	for i := range l.dim {
		longer := make([]Vector, 0, len(sites)*l.period[i])
		for _, site := range sites {
			for x := range l.period[i] {
				longer = append(longer, site.plus(axis(i), x))
			}
		}
		sites = longer
	}
	return sites
}

// OnBox returns the lattice wrapped on a periodic box with the given sides along
// its primitive axes. Couplings that reach the same site add up.
func (l *Lattice) OnBox(sides []int) (*Lattice, error) {
	switch {
	case l.Periodic():
		return nil, fmt.Errorf("the %v is periodic already", l)
	case l.directed || l.hypercubic != 0:
		return nil, fmt.Errorf("lattice %v cannot be put on a periodic box: that needs one site per cell and displacements in at most %d dimensions", l, maxSpatialDim)
	case len(sides) != l.dim:
		return nil, fmt.Errorf("lattice %v needs a box with %d sides, not %d", l, l.dim, len(sides))
	}
	box, err := newBox(sides)
	if err != nil {
		return nil, err
	}
	box.name, box.along, box.across = l.name+" on a "+box.name, l.along, l.across
	couplings := map[Vector]num.Num{}
	// Couplings that were rounded to zero may land on any site.
	if lost := l.uncertain - len(l.hops); lost > 0 {
		for _, site := range box.boxSites()[1:] {
			couplings[box.wrap(site)] = l.widen(num.Num{}).MulInt(int64(lost))
		}
	}
	for _, h := range l.hops {
		by := box.wrap(h.By)
		if by == (Vector{}) {
			return nil, fmt.Errorf("on a box of sides %v displacement %v returns to its own site, which is a non-zero diagonal ℓₓₓ: use a larger box", sides, h.By[:l.dim])
		}
		couplings[by] = couplings[by].Add(l.Coupling(h))
	}
	return box, box.setCouplings(couplings)
}

// HoppingMatrix returns ℓ = −J between the sites of a periodic lattice, numbered
// with the last coordinate running fastest.
func (l *Lattice) HoppingMatrix() ([][]num.Num, error) {
	if !l.Periodic() {
		return nil, errors.New("an infinite lattice has no hopping matrix: put it on a periodic box first")
	}
	sites := l.boxSites()
	if len(sites) > maxMatrixSites {
		return nil, fmt.Errorf("a hopping matrix of %d sites is too large: the limit is %d", len(sites), maxMatrixSites)
	}
	hopping := map[Vector]num.Num{}
	if l.uncertain > len(l.hops) {
		for _, site := range sites[1:] {
			hopping[l.wrap(site)] = l.Coupling(Hop{Weight: new(big.Int)})
		}
	}
	for _, h := range l.hops {
		hopping[h.By] = l.Coupling(h).Neg()
	}
	matrix := make([][]num.Num, len(sites))
	for x, from := range sites {
		matrix[x] = make([]num.Num, len(sites))
		for y, to := range sites {
			matrix[x][y] = hopping[l.wrap(to.plus(from, -1))]
		}
	}
	return matrix, nil
}
