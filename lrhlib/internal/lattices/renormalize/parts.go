package renormalize

import (
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/lattices/lattice"
)

// Parts is what makes up [Correlations] without their model.
type Parts struct {
	Lattice *lattice.Lattice
	Digits  int
	Only    []int
	Places  []Place // one of each orbit, with its sublattices
	G       []series.Series
}

// Parts takes c apart.
func (c *Correlations) Parts() Parts {
	parts := Parts{Lattice: c.problem.Lattice, Digits: c.problem.Digits, Only: c.problem.Only, G: c.g}
	for _, pair := range c.orbits.Pairs {
		parts.Places = append(parts.Places, Place{pair.By[:parts.Lattice.Dim()], &[2]int{pair.From, pair.To}})
	}
	return parts
}

// Join is the inverse of [Correlations.Parts].
func (p Parts) Join() (*Correlations, error) {
	if len(p.G) == 0 || p.G[0].Order() < 0 || p.G[0].Order() > blocktable.MaxOrder || p.Digits < 1 || p.Digits > num.MaxDigits {
		return nil, errors.New("a two-point function needs series of an order, and digits, within the limits")
	}
	problem := Problem{Lattice: p.Lattice, Digits: p.Digits, Only: p.Only, Order: p.G[0].Order(), Variable: p.G[0].Variable}
	orbits, err := p.Lattice.Orbits(max(1, problem.Order))
	if err != nil {
		return nil, err
	}
	c := &Correlations{problem, orbits, make([]series.Series, len(orbits.Pairs)), p.Digits + 2*guardDigits}
	for i, place := range p.Places {
		if err := place.check(p.Lattice); err != nil {
			return nil, err
		}
		pair := lattice.Pair{From: place.Between[0], To: place.Between[1]}
		copy(pair.By[:], place.By)
		orbit, found := orbits.Find(pair)
		if g := p.G[i]; !found || g.Order() != problem.Order || g.Variable != problem.Variable || !g.Power.IsZero() {
			return nil, fmt.Errorf("the series at %v does not go with the others", place)
		}
		c.g[orbit] = p.G[i]
	}
	if slices.ContainsFunc(c.g, func(g series.Series) bool { return g.Order() < 0 }) || len(c.problem.chosenSites()) == 0 {
		return nil, errors.New("the two-point function lacks some pairs of sites")
	}
	return c, nil
}
