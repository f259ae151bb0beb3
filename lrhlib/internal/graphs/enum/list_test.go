package enum

import (
	"encoding/json"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"
)

type reference struct {
	Class  string
	Counts map[string]uint64
	Sums   map[string]string `json:"sum_of_inverse_sym"`
}

var classes = []Class{Connected, OneLI, OneVI}

func referenceFor(t *testing.T, class Class) reference {
	t.Helper()
	data, err := os.ReadFile("testdata/graphs.json")
	if err != nil {
		t.Fatal(err)
	}
	var all []reference
	if err := json.Unmarshal(data, &all); err != nil {
		t.Fatal(err)
	}
	for _, r := range all {
		if strings.EqualFold(r.Class, class.String()) {
			return r
		}
	}
	t.Fatalf("no reference for %v", class)
	return reference{}
}

func checkCounts(t *testing.T, class Class, from, to int) {
	t.Helper()
	r := referenceFor(t, class)
	for edges := from; edges <= to; edges++ {
		got, err := Count(t.Context(), Spec{Class: class, Edges: edges})
		if want := r.Counts[strconv.Itoa(edges)]; err != nil || got != want {
			t.Errorf("%v, %d edges: got %d, %v; want %d", class, edges, got, err, want)
		}
	}
}

func TestCountsMatchReference(t *testing.T) {
	checkCounts(t, Connected, 1, 13)
	checkCounts(t, OneLI, 1, 13)
	checkCounts(t, OneVI, 1, 16)
}

func TestInverseSymSumsMatchReference(t *testing.T) {
	for _, class := range classes {
		r := referenceFor(t, class)
		for edges := 1; edges <= 13; edges++ {
			bySym, count := map[uint64]int64{}, uint64(0)
			err := Each(t.Context(), Spec{Class: class, Edges: edges}, func(g *Graph) bool {
				sym := g.Aut
				for _, p := range g.Pairs {
					for m := 2; m <= p.Mult; m++ {
						sym *= uint64(m)
					}
				}
				bySym[sym]++
				count++
				return true
			})
			sum := new(big.Rat)
			for sym, n := range bySym {
				sum.Add(sum, big.NewRat(n, int64(sym)))
			}
			key := strconv.Itoa(edges)
			if err != nil || sum.RatString() != r.Sums[key] || count != r.Counts[key] {
				t.Errorf("%v, %d edges: %d graphs, Σ1/Sym = %v, %v; want %d and %s", class, edges, count, sum, err, r.Counts[key], r.Sums[key])
			}
		}
	}
}

// The figures are nauty's for three or more vertices; the graph on two adds one.
func TestBipartiteBlockCounts(t *testing.T) {
	for edges, want := range map[int]uint64{14: 12_077, 16: 152_882, 18: 2_204_257, 20: 35_201_720} {
		if got, err := Count(t.Context(), Spec{Class: OneVI, Edges: edges, Bipartite: true}); err != nil || got != want+1 {
			t.Errorf("%d edges: got %d, %v; want %d", edges, got, err, want+1)
		}
	}
}
