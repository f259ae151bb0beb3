package renormalize

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/lattices/lattice"
	"lrh/lrhlib/internal/models/singlesite"
)

// Problem describes a series.
type Problem struct {
	Quantity Quantity
	Order    int
	Variable string // K or v
	Digits   int    // of an inexact result

	Lattice   *lattice.Lattice
	Sites     []Site // one for all, or one for each sublattice
	FixedMean bool   // Site.At is the magnetisation φ, and not the field
	Only      []int  // the sublattices over which the result is averaged; nil for all

	Transverse bool       // the quantity is that of a component across the field
	Place      Place      // of a correlation
	Momentum   []*big.Rat // of a structure factor, in units of π

	Tables *Tables
}

// Site is the measure of some sites, with their field or magnetisation.
type Site struct {
	Model *singlesite.Model
	At    num.Num
}

// Tables keeps the tables that were fetched. It is safe for concurrent use.
type Tables struct{ known sync.Map }

func (t *Tables) get(ctx context.Context, l *lattice.Lattice, r blocktable.Request) ([]blocktable.Entry, error) {
	type name struct {
		lattice string
		blocktable.Request
	}
	key := name{l.Fingerprint(), r}
	if entries, found := t.known.Load(key); found {
		return entries.([]blocktable.Entry), nil
	}
	entries, err := blocktable.Build(ctx, l, r)
	if err == nil {
		t.known.Store(key, entries)
	}
	return entries, err
}

// model is one that stands for all in what they must share.
func (p Problem) model() *singlesite.Model { return p.Sites[0].Model }

// highestDegree bounds the lines at a vertex. A loop has both its ends at one.
func (p Problem) highestDegree() int {
	if p.Lattice.OnSite().IsZero() {
		return p.Order
	}
	return 2 * p.Order
}

// symbolicLimit returns the highest order with symbolic cumulants, which takes
// some seconds. Without parity a coefficient has about as many terms as its degree
// in the spins has partitions; with parity, as half its degree has.
func (p Problem) symbolicLimit() int {
	degree := 34
	if p.model().Even() {
		degree = 54
	} else if p.Lattice.Symbolic() {
		degree = 28
	}
	if p.Quantity.byPlaces(p.Lattice) || len(p.Lattice.Symbols()) > 0 {
		degree = degree * 3 / 4
	}
	return (degree - p.Quantity.n) / 2
}

// Check refuses a problem that is malformed or too large, before any work is done.
func (p Problem) Check() error {
	_, vector := p.model().Components()
	symbolic := p.model().IsSymbolic()
	switch {
	case p.Order < 0:
		return fmt.Errorf("the order must not be negative, but is %d", p.Order)
	case p.Order > blocktable.MaxOrder:
		return fault.Limitf("order %d is past the limit of %d", p.Order, blocktable.MaxOrder)
	case p.Variable != "K" && p.Variable != "v":
		return fmt.Errorf("unknown variable %q: want K, or v for tanh K", p.Variable)
	case len(p.Sites) != 1 && len(p.Sites) != p.Lattice.Sites():
		return fmt.Errorf("lattice %v has %d sublattices, but %d models, fields or values of φ are given", p.Lattice, p.Lattice.Sites(), len(p.Sites))
	case symbolic && p.Order > p.symbolicLimit():
		return fault.Limitf("order %d is past the limit for symbolic cumulants, which is %d for this quantity and lattice", p.Order, p.symbolicLimit())
	case p.Transverse && !vector:
		return fmt.Errorf("%v has one component, and so no transverse one", p.model())
	case p.Transverse && !p.Quantity.twoPoint():
		return errors.New("only a two-point quantity has a transverse part")
	case p.Only != nil && (p.Quantity.n == 0 && p.Quantity.kind != field || p.Quantity.kind == coupling):
		return errors.New("this quantity belongs to the whole lattice, and cannot be asked for one sublattice")
	}
	for _, only := range p.Only {
		if only < 0 || only >= p.Lattice.Sites() {
			return fmt.Errorf("lattice %v has no sublattice %d: they are numbered from 0 to %d", p.Lattice, only, p.Lattice.Sites()-1)
		}
	}
	return p.checkSites()
}

func (p Problem) checkSites() error {
	n, vector := p.model().Components()
	for _, site := range p.Sites {
		other, otherVector := site.Model.Components()
		switch {
		case site.Model.IsSymbolic() && !site.At.IsZero():
			return errors.New("symbolic cumulants take no value of the field or of φ: they stand for the cumulants at any, and an even model's for those at 0")
		case site.Model.IsSymbolic() != p.model().IsSymbolic() || site.Model.IsSymbolic() && site.Model.Even() != p.model().Even():
			return errors.New("symbolic cumulants stand for all sites, and do not mix with other models")
		case site.Model.IsAnyVector() && !site.At.IsZero():
			return errors.New("the number of components N can stay a symbol only at zero field, where the coefficients are rational in it")
		case site.Model.IsAnyVector() != p.model().IsAnyVector() || otherVector != vector || other.Cmp(n) != 0:
			return fmt.Errorf("the models %v and %v differ in their number of components", p.model(), site.Model)
		}
	}
	return nil
}

// class is a set of sites that the symmetry of the lattice and of the problem makes alike.
type class struct {
	Site
	size   int // its sites in a cell
	chosen int // those of them over which the result is averaged
}

// classify returns the lattice on which unlike sites are told apart, and its classes.
func (p Problem) classify() (*lattice.Lattice, []class, error) {
	siteOf := func(i int) Site { return p.Sites[i%len(p.Sites)] }
	labels := make([]int, p.Lattice.Sites())
	for i := range labels {
		labels[i] = slices.IndexFunc(p.Sites, siteOf(i).same)
	}
	l, err := p.Lattice.WithLabels(labels)
	if err != nil {
		return nil, nil, err
	}
	classes := make([]class, slices.Max(l.Classes())+1)
	for i, c := range l.Classes() {
		classes[c].Site = siteOf(i)
		classes[c].size++
		if p.chooses(i) {
			classes[c].chosen++
		}
	}
	return l, classes, nil
}

func (p Problem) chooses(site int) bool {
	return p.Only == nil || slices.Contains(p.Only, site)
}

// chosenSites lists the sites of a cell over which the result is averaged.
func (p Problem) chosenSites() (sites []int) {
	for site := range p.Lattice.Sites() {
		if p.chooses(site) {
			sites = append(sites, site)
		}
	}
	return sites
}

// same may miss that two sites are alike, which costs time only.
func (s Site) same(t Site) bool {
	equal := func(x, y num.Num) bool {
		return x.Rat().Cmp(y.Rat()) == 0 && x.Radius().Rat().Cmp(y.Radius().Rat()) == 0
	}
	a, errA := s.Model.Recipe()
	b, errB := t.Model.Recipe()
	sameRecipe := errA == nil && errB == nil && a.Kind == b.Kind &&
		slices.EqualFunc(a.Lists, b.Lists, func(x, y []num.Num) bool { return slices.EqualFunc(x, y, equal) })
	return equal(s.At, t.At) && (s.Model == t.Model || sameRecipe)
}
