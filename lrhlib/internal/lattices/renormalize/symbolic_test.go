package renormalize

import (
	"testing"

	"lrh/lrhlib/internal/algebra/poly"
)

// BenchmarkMonomials shows why the solver has monomials of its own. It multiplies
// two and looks the product up, which is all that the solver does with them.
func BenchmarkMonomials(b *testing.B) {
	var packed []monomial
	var general []poly.Monomial
	for i := range 32 {
		m := variable(0, i%3).times(variable(4, 1+i%4)).times(variable(6+2*(i%5), 1)).times(variable(16+i, 1))
		packed, general = append(packed, m), append(general, m.symbols(nil))
	}
	b.Run("packed", func(b *testing.B) { multiplyAll(b, packed, monomial.times) })
	b.Run("general", func(b *testing.B) { multiplyAll(b, general, poly.Monomial.Mul) })
}

func multiplyAll[M comparable](b *testing.B, monomials []M, times func(M, M) M) {
	counts := map[M]int{}
	for b.Loop() {
		for _, m := range monomials {
			for _, n := range monomials {
				counts[times(m, n)]++
			}
		}
	}
}
