package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"
)

// checkVectorReferences runs the entries of testdata/vector.json, which name their sources, through an order for each lattice.
func checkVectorReferences(t *testing.T, orders map[string]int) {
	t.Setenv("LRH_CACHE", t.TempDir())
	var all []referenceSeries
	data, err := os.ReadFile("testdata/vector.json")
	if err == nil {
		err = json.Unmarshal(data, &all)
	}
	if err != nil || len(all) == 0 {
		t.Fatalf("no reference series: %v", err)
	}
	for _, p := range all {
		_, lattice, _ := strings.Cut(p.Args, "--lattice ")
		p.check(t, orders[strings.Fields(lattice)[0]])
	}
}

func TestVectorSeriesMatchTheReferences(t *testing.T) {
	checkVectorReferences(t, map[string]int{"square": 12, "sc": 12, "triangular": 10})
}

func TestVectorFlags(t *testing.T) {
	t.Setenv("LRH_CACHE", t.TempDir())
	for args, want := range map[string]string{
		"--model gaussian --components 3 --order 2 --quantity free-energy": "(3/8) K² + O(K³)",
		"--model gaussian --components 3 --order 1 --phi 1 --transverse":   "1/2 + (1/2) K + O(K²)",
		"--model vector:N --order 0 --quantity chi4":                       "−6(N+2)⁻¹ + O(K)",
	} {
		if got, err := execute(t, "", strings.Fields("series --lattice chain "+args)...); err != nil || got != want+"\n" {
			t.Errorf("%s: got %q, %v; want %q", args, got, err, want)
		}
	}
}

func TestGammaCommandWithComponents(t *testing.T) {
	const want = "− 1/4 (N−1) Σ ω₀,₂(x₁) ω₀,₂(x₂) ℓ(x₁,x₂)²"
	if got, err := execute(t, "", "gamma", "2", "--vector"); err != nil || !strings.Contains(got, want) {
		t.Errorf("got %q, %v; want the term %s", got, err, want)
	}
	if _, err := execute(t, "", "gamma", "2", "--vector", "--by", "flow"); err == nil {
		t.Error("the flow equation is scalar, and must be refused")
	}
}
