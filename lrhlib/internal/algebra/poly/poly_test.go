package poly

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
)

func parse(t testing.TB, text string) Poly {
	t.Helper()
	p, err := Parse(t.Context(), text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// randomRat favours the edges of the machine words.
func randomRat(r *rand.Rand) *big.Rat {
	word := func() int64 {
		edges := []int64{0, 0, 0, 1 << 31, 3037000500, 1 << 62, math.MaxInt64 - 3, math.MinInt64 + 3}
		return edges[r.IntN(len(edges))] + r.Int64N(7) - 3
	}
	if den := word(); den != 0 && r.IntN(2) == 0 {
		return new(big.Rat).SetFrac(big.NewInt(word()), big.NewInt(den))
	}
	return new(big.Rat).SetInt64(word())
}

func randomPoly(r *rand.Rand) Poly {
	symbols := []Symbol{D, N, CouplingSymbol(1), CouplingSymbol(12), Phi, omega2, gamma2, OmegaSymbol(0), OmegaSymbol(1), OmegaSymbol(3), OmegaSymbol(4), GammaSymbol(0), GammaSymbol(1), GammaSymbol(3), GammaSymbol(4)}
	var sum Sum
	for range r.IntN(5) {
		var m Monomial
		for range r.IntN(4) {
			s, power := symbols[r.IntN(len(symbols))], 1+r.IntN(2)
			if s.Invertible() && r.IntN(2) == 0 {
				power = -power
			}
			m = m.Times(s, power)
		}
		sum.AddTerm(randomRat(r), m)
	}
	return sum.Poly()
}

func TestRationalsAgainstBigRat(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 30_000 {
		a, b := randomRat(r), randomRat(r)
		if got, want := fromRat(a).add(fromRat(b)), new(big.Rat).Add(a, b); !got.equal(fromRat(want)) {
			t.Fatalf("%v + %v = %+v", a, b, got)
		}
		if got, want := fromRat(a).mul(fromRat(b)), new(big.Rat).Mul(a, b); !got.equal(fromRat(want)) {
			t.Fatalf("%v · %v = %+v", a, b, got)
		}
	}
}

func TestArithmeticCommutesWithEvaluation(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	value := func(s Symbol) *big.Rat { return big.NewRat(int64(s)%101+2, int64(s)%7+1) }
	// at shares no arithmetic with the package.
	at := func(p Poly) *big.Rat {
		sum := new(big.Rat)
		for term := range p.All() {
			c := term.Coefficient()
			for _, f := range term.Factors() {
				for range f.Power {
					c.Mul(c, value(f.Symbol))
				}
				for range -f.Power {
					c.Quo(c, value(f.Symbol))
				}
			}
			sum.Add(sum, c)
		}
		return sum
	}
	for range 500 {
		p, q := randomPoly(r), randomPoly(r)
		a, b := at(p), at(q)
		evaluated, _ := p.Evaluate(func(f Factor) (num.Num, error) { return num.FromRat(at(Product(f))), nil })
		for name, pair := range map[string][2]*big.Rat{
			"Add":  {at(p.Add(q)), new(big.Rat).Add(a, b)},
			"Sub":  {at(p.Sub(q)), new(big.Rat).Sub(a, b)},
			"Mul":  {at(p.Mul(q)), new(big.Rat).Mul(a, b)},
			"Pow":  {at(p.Pow(3)), new(big.Rat).Mul(a, new(big.Rat).Mul(a, a))},
			"Eval": {evaluated.Rat(), a},
		} {
			if pair[0].Cmp(pair[1]) != 0 {
				t.Fatalf("%s of %v and %v", name, p, q)
			}
		}
	}
}

func TestBasesAndDerivativesCommute(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 300 {
		p, q := randomPoly(r), randomPoly(r)
		for law, holds := range map[string]bool{
			"round trip":     p.InGamma().InOmega().Identical(p.InOmega()),
			"round trip γ":   p.InOmega().InGamma().Identical(p.InGamma()),
			"Mixed":          p.Mixed().Equal(p),
			"∂_φ in a basis": p.InOmega().DPhi().Equal(p.InGamma().DPhi()),
			"chain rule":     p.DH().Equal(p.DPhi().Mul(Omega(2))),
			"product rule":   p.Mul(q).DPhi().Identical(p.DPhi().Mul(q).Add(p.Mul(q.DPhi()))),
			"inequality":     !p.Equal(p.Add(Omega(3))),
		} {
			if !holds {
				t.Fatalf("%s fails for %v and %v", law, p, q)
			}
		}
	}
}

func TestDegree(t *testing.T) {
	if d, ok := parse(t, "omega4 - gamma2 omega3^2 + omega3^2/omega2 + D phi^4").Degree(); d != 4 || !ok {
		t.Errorf("got %d, %v, want 4", d, ok)
	}
	if _, ok := parse(t, "omega4 + omega3").Degree(); ok {
		t.Error("ω₄ + ω₃ has a degree")
	}
}

func TestLongWorkStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := parse(t, "gamma9 + omega3 + omega4")
	_, err1 := p.PowContext(ctx, 500)
	_, err2 := p.InOmegaContext(ctx)
	_, err3 := p.DeriveContext(ctx, ByH)
	for i, err := range []error{err1, err2, err3} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("call %d: got %v", i+1, err)
		}
	}
}
