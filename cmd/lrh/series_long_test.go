//go:build long

package main

import (
	"maps"
	"slices"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

func TestLongSeriesMatchTheReferences(t *testing.T) {
	t.Setenv("LRH_CACHE", t.TempDir())
	orders := map[string]int{"sc": 20, "square": 22, "honeycomb": 22, "hypercubic:4": 20, "triangular": 18, "chain": 8}
	for _, p := range readReferenceSeries(t) {
		order := orders[p.option("--lattice")]
		if p.Args == "--model ising --lattice sc --quantity chi2 --variable v" || p.option("--quantity") == "free-energy" {
			order = 24
		}
		p.check(t, order)
	}
}

func (p referenceSeries) option(name string) string {
	args := strings.Fields(p.Args)
	return args[slices.Index(args, name)+1]
}

// TestLongCoverage prints the table of docs/series.md. The rule for the
// uncertainties was chosen on the published series, before the others were tried.
func TestLongCoverage(t *testing.T) {
	t.Setenv("LRH_CACHE", t.TempDir())
	groups := map[string]*coverage{}
	add := func(group, lattice, quantity string, s lrh.Series) {
		known, d := knownCritical[lattice], lrh.ParseLattice(lattice).Dimension()
		group += map[int]string{2: ", 2D", 3: ", 3D", 4: ", 4D", 5: ", 5D and 6D", 6: ", 5D and 6D"}[d]
		if quantity == "chi4" || quantity == "mu2" {
			group += ", χ₄ and μ₂"
		}
		if groups[group] == nil {
			groups[group] = new(coverage)
		}
		dNu := float64(min(d, 4)) * known.nu
		exponents := map[string]float64{"chi2": known.gamma, "mu2": known.gamma + 2*known.nu, "chi4": 2*known.gamma + dNu}
		if quantity == "blume-capel" {
			// From the public repository spyder73/Blume-Capel-3D.
			known.kc, exponents[quantity] = 0.387721735, known.gamma
		}
		groups[group].add(t, s.Truncate(min(s.Order(), 26)), 9, known.kc, exponents[quantity])
	}
	for _, p := range readReferenceSeries(t) {
		lattice, quantity, variable := p.option("--lattice"), p.option("--quantity"), p.option("--variable")
		if p.option("--model") == "ising" && (quantity == "chi2" && variable == "v" || quantity == "chi4" || quantity == "mu2") {
			add("published", lattice, quantity, lrh.NewSeries(variable, p.Coefficients))
		}
	}
	for _, c := range []struct {
		lattice, quantities string
		order               int
	}{
		{"square", "chi4 mu2", 18}, {"triangular", "chi4 mu2", 14}, {"honeycomb", "chi4 mu2", 18},
		{"bcc", "chi2 chi4 mu2", 18}, {"fcc", "chi2 chi4 mu2", 15}, {"diamond", "chi2 chi4 mu2", 18},
		{"hypercubic:4", "chi4 mu2", 14}, {"hypercubic:5", "chi2", 16}, {"hypercubic:6", "chi2", 16},
	} {
		for quantity := range strings.FieldsSeq(c.quantities) {
			spec := lrh.SeriesSpec{Model: lrh.Ising(), Lattice: lrh.ParseLattice(c.lattice), Quantity: quantity, Order: c.order}
			add("others", c.lattice, quantity, spec.Series())
		}
	}
	add("others", "sc", "blume-capel", lrh.Susceptibility(lrh.BlumeCapel("0.655"), lrh.SC(), 20))

	for _, group := range slices.Sorted(maps.Keys(groups)) {
		c := groups[group]
		t.Logf("%-30s %+v", group, *c)
		percent := 95
		if strings.HasSuffix(group, "μ₂") {
			percent = 75
		}
		if 100*c.kc < percent*c.cases || 5*c.refused > c.cases {
			t.Errorf("%s: K_c is covered too seldom", group)
		}
	}
}
