package circuit

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"lrh/lrhlib/internal/graphs/graph"
)

// contract sums the product of the tensors Σ δδ…δ over n components on each line. Such a
// tensor is the product of (k−1)!! over the components, each of which occurs k times.
func contract(lines [][2]int, n int) (total uint64) {
	var count [8][4]int
	var next func(i int)
	next = func(i int) {
		if i < len(lines) {
			for component := range n {
				count[lines[i][0]][component]++
				count[lines[i][1]][component]++
				next(i + 1)
				count[lines[i][0]][component]--
				count[lines[i][1]][component]--
			}
			return
		}
		product := uint64(1)
		for _, components := range count {
			for _, k := range components {
				for product *= uint64(1 - k&1); k > 0; k -= 2 {
					product *= uint64(k - 1)
				}
			}
		}
		total += product
	}
	next(0)
	return total
}

func TestCircuitPolynomialContractsTensors(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var c Counter
	for range 60 {
		// A closed walk has even degrees, and may have loops.
		var lines [][2]int
		var pairs []graph.Pair
		for at := 0; len(lines) < 7 || at != 0; {
			to := random.IntN(5)
			if len(lines) >= 7 {
				to = 0
			}
			lines, pairs, at = append(lines, [2]int{at, to}), append(pairs, graph.Pair{U: at, V: to, Mult: 1}), to
		}
		for n := 1; n <= 3; n++ {
			at := func(p Polynomial) (value uint64) {
				for i := len(p) - 1; i >= 0; i-- {
					value = value*uint64(n) + p[i].SetInt(new(big.Int), new(big.Int)).Uint64()
				}
				return value
			}
			if want := contract(lines, n); at(c.Of(pairs)) != want || pairs[0].V != 0 && at(c.Of(pairs[1:]))*uint64(n) != want {
				t.Fatalf("%v with n = %d: got %v closed and %v open, want %d", lines, n, c.Of(pairs), c.Of(pairs[1:]), want)
			}
		}
	}
}
