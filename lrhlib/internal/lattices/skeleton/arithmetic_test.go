package skeleton

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"lrh/lrhlib/internal/lattices/lattice"
)

func TestResiduesMatchIntegers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		got, want := one, big.NewInt(1)
		for range 3 {
			n, m := random.Uint64()>>random.UintN(64), random.Uint64()
			got = got.times(whole(n)).plus(whole(m).negative())
			want.Sub(want.Mul(want, new(big.Int).SetUint64(n)), new(big.Int).SetUint64(m))
		}
		divisor := 1 + random.IntN(1000)
		if got := got.times(reciprocal(divisor)).times(whole(uint64(divisor))).integer(); got.Cmp(want) != 0 {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestAccumulateMatchesItsPortableTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	terms := make([]term, 100)
	for i := range terms {
		for j, p := range primes {
			terms[i].coefficient[j] = math.Round(p * 0.7 * (1 - 2*float64(i%2)) * math.Pow(random.Float64(), float64(i%3)))
		}
	}
	var fast, portable polynomial
	for range 300 {
		summands := make([]summand, 1+random.IntN(batchSize))
		for i := range summands {
			m := monomial{random.Uint64N(10) << 50, random.Uint64N(10), random.Uint64N(10) << 12, random.IntN(10)}
			summands[i] = summand{m, random.Uint32N(100), random.Uint32N(50)}
		}
		fast.reserve(len(summands))
		fast.accumulate(summands, terms, terms[50:])
		portable.accumulatePortably(summands, terms, terms[50:])
	}
	if len(fast.terms) != len(portable.terms) {
		t.Fatalf("%d terms, want %d", len(fast.terms), len(portable.terms))
	}
	for _, want := range portable.terms {
		if got := fast.at(want.monomial); got.integer().Cmp(want.coefficient.integer()) != 0 {
			t.Fatalf("%v: got %v, want %v", want.monomial, got, want.coefficient)
		}
	}
}

// Scaling each bond of a skeleton scales its embedding number, here to beyond 2⁵³ and 2⁶⁴.
func TestLargeEmbeddingNumbersAreExact(t *testing.T) {
	l, err := lattice.Named("fcc")
	if err != nil {
		t.Fatal(err)
	}
	table, err := New(t.Context(), l, 18, 0, false)
	if err != nil {
		t.Fatal(err)
	}
	var prism []bond
	for v := range uint8(3) {
		prism = append(prism, bond{v, (v + 1) % 3, 0}, bond{v + 3, (v+1)%3 + 3, 0}, bond{v, v + 3, 0})
	}
	neighbours := table.networks.functions[0]
	count := func(factor uint64) *big.Int {
		f := table.ball.inSeries(neighbours, neighbours)
		for o := range f {
			f[o] *= factor
		}
		e := newEmbedder(table.ball)
		e.learn([]function{f})
		number, err := e.count(t.Context(), 6, prism, 3)
		if err != nil {
			t.Fatal(err)
		}
		return number.integer()
	}
	base := count(1)
	for _, factor := range []int64{3, 7, 11, 23, 101} {
		want := new(big.Int).Exp(big.NewInt(factor), big.NewInt(int64(len(prism))), nil)
		if got := count(uint64(factor)); got.Cmp(want.Mul(want, base)) != 0 || factor == 101 && got.BitLen() < 80 {
			t.Errorf("factor %d: got %v, want %v", factor, got, want)
		}
	}
}

// The pairs are the most neighbours that package blocktable allows at each order.
func TestEntriesWithinTheLimitsFitTheirResidues(t *testing.T) {
	for order, neighbours := range map[int]float64{28: 6, 26: 10, 23: 17, 20: 35} {
		var extend func(degrees []int, ends int)
		extend = func(degrees []int, ends int) {
			if ends == 0 {
				m := monomial{open: uint64(order)}
				for _, d := range degrees {
					m.closed += place[d]
				}
				s := newScale(m, math.Log2(neighbours), 0)
				if roots := maxNormBits + 2*math.Log2(float64(len(degrees))); !slices.Equal(s.degrees, degrees) || s.bits+roots > residueBits {
					t.Fatalf("%v is read as %v and needs %v bits", degrees, s.degrees, s.bits+roots)
				}
			}
			for d := min(ends, slices.Min(append(degrees, order))); d >= 2; d-- {
				extend(append(degrees, d), ends-d)
			}
		}
		extend(nil, 2*order)
	}
}
