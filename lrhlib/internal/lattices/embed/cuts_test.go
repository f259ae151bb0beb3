package embed

import (
	"math/big"
	"testing"

	"lrh/lrhlib/internal/graphs/enum"
)

// closedWalks counts those of so many steps in ℤᵈ, axis by axis.
func closedWalks(d, steps int) *big.Int {
	walks := make([]big.Int, steps+1)
	walks[0].SetInt64(1)
	for range d {
		for n := steps; n > 0; n -= 2 {
			for k := 2; k <= n; k += 2 {
				term := new(big.Int).Binomial(int64(n), int64(k))
				term.Mul(term, new(big.Int).Binomial(int64(k), int64(k/2)))
				walks[n].Add(&walks[n], term.Mul(term, &walks[n-k]))
			}
		}
	}
	return &walks[steps]
}

func TestLongestPolygonFitsItsWords(t *testing.T) {
	const n = MaxSymbolicEdges
	polygon := &enum.Graph{N: n, Pairs: []enum.Pair{{U: 0, V: n - 1, Mult: 1}}}
	for v := 1; v < n; v++ {
		polygon.Pairs = append(polygon.Pairs, enum.Pair{U: v - 1, V: v, Mult: 1})
	}
	// Two steps of a closed walk have the mean product −1/(n−1).
	for _, c := range []struct {
		roots       Roots
		times, over int64
	}{{Roots{}, 1, 1}, {Roots{0, n / 2}, n * n / 4, n - 1}, {Roots{3, 8}, 5 * (n - 5), n - 1}} {
		terms, err := new(cutCounter).Count(t.Context(), polygon, c.roots)
		if err != nil {
			t.Fatal(err)
		}
		for _, d := range []int{1, 6, 13} {
			got, want := new(big.Int), closedWalks(d, n)
			for i := len(terms) - 1; i >= 0; i-- {
				got.Mul(got, big.NewInt(int64(d))).Add(got, &terms[i].Value)
			}
			if got.Mul(got, big.NewInt(c.over)).Cmp(want.Mul(want, big.NewInt(c.times))) != 0 {
				t.Errorf("roots %v in %d dimensions: got %v, want %v", c.roots, d, got, want)
			}
		}
	}
}
