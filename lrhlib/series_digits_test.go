package lrh_test

import (
	"math/big"
	"testing"

	lrh "lrh/lrhlib"
)

// Equal holds within the errors, however large they are. So each coefficient must
// also have 30 certain digits, and agree with a constant from Python's decimal module.
func TestInexactLogAndPowerHaveCorrectDigits(t *testing.T) {
	const order = 10
	line := make([]any, order+1)
	for n := range line {
		line[n] = max(0, 3-2*n) // 3 + K
	}
	s := lrh.NewSeries("K", line...)
	wantLog := []lrh.Number{lrh.Num("1.09861228866810969139524523692252570464749056")}
	wantPower := []lrh.Number{lrh.Num("0.693361274350634704843352274785961795445935113")} // 3^(−1/3)
	for n := 1; n <= order; n++ {
		wantLog = append(wantLog, lrh.Num("-1/3").Pow(n).Div(-n))
		wantPower = append(wantPower, wantPower[n-1].Mul(big.NewRat(int64(2-3*n), int64(9*n))))
	}
	for name, c := range map[string]struct {
		got  lrh.Series
		want []lrh.Number
	}{
		"log":            {s.Log(), wantLog},
		"power":          {s.Pow("-1/3"), wantPower},
		"exp of the log": {s.Log().Mul("-1/3").Exp(), wantPower},
	} {
		for n, want := range c.want {
			got := c.got.Coefficient(n)
			if got.Digits() < 30 || got.Div(want).Sub(1).Abs().Cmp("1e-30") >= 0 {
				t.Errorf("%s at order %d: got %v with %d digits, want %s", name, n, got, got.Digits(), want.Decimal(30))
			}
		}
	}
}
