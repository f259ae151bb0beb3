package renormalize

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
)

// TestRadiiBoundErrors follows exact arithmetic at a precision so low that
// rounding matters, from inputs that are off by their whole radius.
func TestRadiiBoundErrors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		r := &fixedRing{precision: 20}
		u := &units{numbers: r}
		var exact []num.Num
		var rounded []*fixed
		for range 4 {
			mid, radius := big.NewRat(1+random.Int64N(999), 2*random.Int64N(300)-301), num.Frac(random.Int64N(3), 1e5)
			exact = append(exact, num.FromRat(mid).Add(radius.MulInt(2*random.Int64N(2)-1)))
			rounded = append(rounded, u.fraction(mid.Num(), mid.Denom(), radius))
		}
		for step := range 9 {
			i, j, k := random.IntN(len(exact)), random.IntN(len(exact)), random.IntN(4)
			var want num.Num
			var got *fixed
			switch step % 3 {
			case 0:
				r.Accumulate(rounded[i], rounded[j])
				r.Accumulate(rounded[k], r.integer(1))
				want, got = exact[i].Mul(exact[j]).Add(exact[k]), r.Take()
			case 1:
				want, got = exact[i].MulInt(-7), r.Times(rounded[i], -7)
			default:
				want, _ = exact[i].Quo(exact[k])
				got = r.Over(rounded[i], rounded[k])
			}
			ball, err := u.number(got, big.NewRat(1, 1))
			if err != nil || ball.Cmp(want) != 0 || step == 0 && ball.Radius().Cmp(num.Int(1)) > 0 {
				t.Fatalf("step %d: %v ± %v misses %v, or is too wide: %v", step, ball.Mid(), ball.Radius(), want.Float64(), err)
			}
			exact, rounded = append(exact, want), append(rounded, got)
		}
	}
}

func TestCoverFindsASmallRoot(t *testing.T) {
	root := big.NewInt(1)
	for n, d := range []int64{1, 3, 9, 2 * 27, 1 << 9, 7 * 243} {
		cover(root, max(n, 1), big.NewInt(d))
	}
	if root.Int64() != 3*8*7 {
		t.Errorf("got %v", root)
	}
}
