package series

import (
	"testing"

	"lrh/lrhlib/internal/algebra/poly"
)

// BenchmarkProduct is why Coefficient and poly.Poly are two types: each wins on
// its own kind of number.
func BenchmarkProduct(b *testing.B) {
	for _, c := range []struct{ name, text string }{
		{"small integers", "(1 + omega3 - omega4 + 2omega5 + D)^5"},
		{"long fractions", "(1234567/7654321 + 1111111/9999991 D)^40"},
	} {
		p, err := poly.Parse(b.Context(), c.text)
		if err != nil {
			b.Fatal(err)
		}
		b.Run(c.name+"/Poly", func(b *testing.B) {
			for b.Loop() {
				p.Mul(p)
			}
		})
		b.Run(c.name+"/Coefficient", func(b *testing.B) {
			for q := FromPoly(p); b.Loop(); {
				newSum(b.Context()).product(q, q)
			}
		})
	}
}
