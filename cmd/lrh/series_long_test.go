//go:build long

package main

import (
	"cmp"
	"os"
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

// TestLongPrecision holds the figures of docs/analysis.md, from series of order 24 at most.
// The known values are those of knownCritical.
func TestLongPrecision(t *testing.T) {
	t.Setenv("LRH_CACHE", cmp.Or(os.Getenv("LRH_CACHE"), t.TempDir()))
	check := func(what string, e lrh.Estimate, known, widest float64) {
		if t.Logf("%s = %v, known: %v", what, e, known); !e.Covers(known) || e.Uncertainty > widest {
			t.Errorf("%s must be covered to within %.2g", what, widest)
		}
	}
	sc, four := knownCritical["sc"], knownCritical["hypercubic:4"]
	ising := lrh.Susceptibility(lrh.Ising(), lrh.SC(), 24)
	for _, variable := range []string{"K", "v"} {
		check("K_c on sc from "+variable, lrh.Analysis{Exponent: sc.gamma, Theta: 0.5227}.CriticalPoint(ising.In(variable)).Kc(), sc.kc, 2e-5*sc.kc)
	}
	check("K_c in 4D", lrh.Analysis{Exponent: 1, Log: "1/3"}.CriticalPoint(lrh.Susceptibility(lrh.Ising(), lrh.Hypercubic(4), 24)).Kc(), four.kc, 5e-5*four.kc)

	improved, model := lrh.Analysis{Improved: true}, lrh.Phi4(1.1)
	chi, xi2 := lrh.Susceptibility(model, lrh.SC(), 24), lrh.SeriesSpec{Model: model, Lattice: lrh.SC(), Quantity: "xi2", Order: 22}.Series()
	check("γ", improved.SharedExponent(chi, lrh.Susceptibility(lrh.BlumeCapel("0.655"), lrh.SC(), 24)).Estimate, sc.gamma, 0.001)
	check("ν", improved.SharedPoint(chi, xi2).Each()[1].Exponent().Div(2), sc.nu, 0.001)
}
