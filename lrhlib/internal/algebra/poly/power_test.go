package poly

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestLargePowersAreRefusedBeforeAnyWork(t *testing.T) {
	var symbols []string
	for n := range 200 {
		symbols = append(symbols, "omega"+strconv.Itoa(n))
	}
	for text, n := range map[string]int{
		strings.Join(symbols, " + "):                 3,
		"(1 + omega3) * (1 + omega4) * (1 + omega5)": 200,
	} {
		p, err := Parse(t.Context(), text)
		if err != nil {
			t.Fatal(err)
		}
		if err := p.checkPower(n); !errors.Is(err, ErrTooLarge) {
			t.Errorf("the power %d of %.40s: got %v, want %v", n, text, err, ErrTooLarge)
		}
	}
}

func TestPowerByRecurrenceIsRepeatedMultiplication(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 60 {
		p, n, want := randomPoly(r), 2+r.IntN(8), One()
		if p.Len() < 2 {
			p = parse(t, "omega2 - 1/omega2 + 2/3 - omega2^2 D")
		}
		for range n {
			want = want.Mul(p)
		}
		if got, err := p.powByRecurrence(nil, n); err != nil || !got.Identical(want) {
			t.Fatalf("(%v)^%d: got %v, %v", p, n, got, err)
		}
	}
}

func TestHighPowerOfABinomial(t *testing.T) {
	p, err := parse(t, "1 + omega2/3").PowContext(t.Context(), 3000)
	want := new(big.Rat).SetFrac(new(big.Int).Binomial(3000, 1234), new(big.Int).Exp(big.NewInt(3), big.NewInt(1234), nil))
	if err != nil || p.Len() != 3001 || p.Coefficient(NewMonomial(Factor{omega2, 1234})).Cmp(want) != 0 {
		t.Errorf("got %d terms, %v", p.Len(), err)
	}
}

func BenchmarkPow(b *testing.B) {
	for _, c := range []struct {
		text string
		n    int
	}{{"1 + omega2/3", 3000}, {"1 + omega2/3 + omega2^2", 1000}, {"1 + omega3 + omega4 + D", 40}, {"(1 + omega3 + omega4 + D)^3", 9}} {
		p := parse(b, c.text)
		b.Run(c.text, func(b *testing.B) {
			for b.Loop() {
				p.Pow(c.n)
			}
		})
	}
}
