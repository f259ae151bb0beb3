package cell_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"lrh/kernel/cell"
)

func BenchmarkFirstCell(b *testing.B) {
	for b.Loop() {
		mustEval(b, cell.New(cell.Options{}), "lrh.Weight(2, 2)")
	}
}

// The cost of a cell should not depend on how many came before.
func BenchmarkTrivialCell(b *testing.B) {
	for _, earlier := range []int{0, 1000} {
		b.Run(fmt.Sprint("after=", earlier), func(b *testing.B) {
			session, _ := newSession(b)
			mustEval(b, session, "x := 0")
			for i := range earlier {
				mustEval(b, session, fmt.Sprintf("v%d := %[1]d\nfunc f%[1]d() int { return v%[1]d + x }", i))
			}
			for b.Loop() {
				mustEval(b, session, "x + 1")
			}
		})
	}
}

// BenchmarkScript is for profiling the scripts that bench/scripts.py times, or those in $SCRIPTS.
func BenchmarkScript(b *testing.B) {
	paths, _ := filepath.Glob(filepath.Join(cmp.Or(os.Getenv("SCRIPTS"), "../../bench/scripts"), "*.go"))
	for _, path := range paths {
		b.Run(filepath.Base(path), func(b *testing.B) {
			text, err := os.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				session, _ := newSession(b)
				mustEval(b, session, string(text))
			}
		})
	}
}

func BenchmarkInterpreted(b *testing.B) {
	for _, c := range []struct{ name, body string }{
		{"arithmetic", "total += xs[i&7] * xs[0]"},
		{"call", "total = add(total, 1)"},
		{"map", "counts[i&7]++"},
		{"big", "sum.Add(sum, one)"},
	} {
		b.Run(c.name, func(b *testing.B) {
			session, _ := newSession(b)
			loop := mustEval(b, session, `
				func add(a, b float64) float64 { return a + b }
				func loop(n int) {
					total, xs, counts, sum, one := 0.0, make([]float64, 8), map[int]int{}, new(big.Int), big.NewInt(1)
					for i := range n { `+c.body+` }
				}
				loop`).Values[0].(func(int))
			b.ResetTimer()
			loop(b.N)
		})
	}
}
