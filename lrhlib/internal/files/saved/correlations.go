package saved

import (
	"errors"

	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/renormalize"
)

// Correlations is the form of a two-point function.
type Correlations struct {
	Name    string        `json:"name"`
	Lattice Lattice       `json:"lattice"`
	Digits  int           `json:"digits"`
	Only    []int         `json:"only,omitempty"` // the sublattices over which it is averaged
	Pairs   []Correlation `json:"pairs"`
}

// Correlation is G between two sites, and between all that the lattice's symmetry makes of them.
type Correlation struct {
	Between [2]int        `json:"between"`
	By      []int         `json:"by"`
	G       series.Stored `json:"G"`
}

// FromCorrelations returns the form of c.
func FromCorrelations(name string, c *renormalize.Correlations) (Correlations, error) {
	parts := c.Parts()
	form := Correlations{Name: name, Lattice: FromLattice(parts.Lattice), Digits: parts.Digits, Only: parts.Only}
	for i, place := range parts.Places {
		g, err := series.Store(parts.G[i])
		if err != nil {
			return form, err
		}
		form.Pairs = append(form.Pairs, Correlation{*place.Between, place.By, g})
	}
	return form, nil
}

// Load returns the two-point function.
func (s Correlations) Load() (*renormalize.Correlations, error) {
	l, errLattice := s.Lattice.Load()
	g, errSeries := Each(s.Pairs, func(c Correlation) (series.Series, error) { return c.G.Load() })
	if err := errors.Join(errLattice, errSeries); err != nil {
		return nil, err
	}
	places := Map(s.Pairs, func(c Correlation) renormalize.Place { return renormalize.Place{By: c.By, Between: &c.Between} })
	return renormalize.Parts{Lattice: l, Digits: s.Digits, Only: s.Only, Places: places, G: g}.Join()
}
