//go:build long

package main

import (
	"slices"
	"strings"
	"testing"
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
