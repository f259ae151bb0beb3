package singlesite

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"strings"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(text string) num.Num { return must(num.Parse(text)) }

func parseAll(text string) (values []num.Num) {
	for field := range strings.FieldsSeq(text) {
		values = append(values, parse(field))
	}
	return values
}

// agree checks that got holds want, and has the digits unless want is zero.
func agree(t *testing.T, what string, got, want num.Num, digits int) {
	t.Helper()
	if got.Cmp(want) != 0 || want.Sign() != 0 && got.Digits() < digits {
		t.Errorf("%s = %s, want %s to %d digits", what, got.Decimal(60), want.Decimal(60), digits)
	}
}

// checkReference compares a model with mpmath's quadrature, at the field and at the mean.
func checkReference(t *testing.T, name string, m *Model, digits int) {
	t.Helper()
	var reference map[string]struct {
		H     string
		Omega []string
	}
	if err := json.Unmarshal(must(os.ReadFile("testdata/cumulants.json")), &reference); err != nil {
		t.Fatal(err)
	}
	want := parseAll(strings.Join(reference[name].Omega, " "))
	for k := range want {
		want[k] = want[k].Widen(want[k].Mul(parse("1e-44")))
	}
	h, n := parse(reference[name].H), len(want)-1
	for _, p := range []Point{must(m.AtField(t.Context(), h, n, digits)), must(m.AtMean(t.Context(), want[1], n, digits))} {
		agree(t, name+": h", p.Field, h, digits)
		agree(t, name+": ω", p.LogZ, want[0], digits)
		for k := 1; k <= n; k++ {
			agree(t, name+": a cumulant", p.Omega[k], want[k], digits)
		}
	}
}

func TestPhi4AgainstQuadrature(t *testing.T) {
	for _, name := range []string{"phi4:1.1", "phi4:0.001", "phi4:1e6", "phi4:2"} {
		checkReference(t, name, must(Parse(name)), 30)
	}
}

// The Schwinger–Dyson equation ⟨s′(χ)⟩ = h, differentiated k times in h, ties
// each cumulant to lower ones, at any precision.
func TestPhi4ObeysItsEquationOfMotion(t *testing.T) {
	for _, c := range [][2]string{{"1.1", "0"}, {"0.3", "2.5"}, {"1e-9", "1"}, {"1e15", "-0.7"}, {"5", "1e9"}} {
		lambda, h := parse(c[0]), parse(c[1])
		w := must(must(Phi4(lambda)).AtField(t.Context(), h, 4, 80)).Omega
		linear := num.Int(2).Sub(lambda.MulInt(4))
		cube := w[3].Add(w[1].Mul(w[2]).MulInt(3)).Add(w[1].Pow(3))
		agree(t, "⟨s′⟩ at λ = "+c[0], linear.Mul(w[1]).Add(lambda.Mul(cube).MulInt(4)), h, 60)
		slope := w[4].Add(w[2].Pow(2).Add(w[1].Mul(w[3])).Add(w[1].Pow(2).Mul(w[2])).MulInt(3))
		agree(t, "∂⟨s′⟩ at λ = "+c[0], linear.Mul(w[2]).Add(lambda.Mul(slope).MulInt(4)), num.Int(1), 60)
	}
}

func TestRationalDataStayExact(t *testing.T) {
	for _, c := range [][3]string{
		{"ising", "0", "0 1 0 -2 0 16"},
		{"ising", "1/2", "1/2 3/4 -3/4 -3/8"},
		{"spin:1", "3/7", "3/7 26/49"}, // exp h = 2
		{"spin:3/2", "0", "0 5/4 0 -17/8"},
		{"blume-capel:0", "0", "0 2/3 0 -2/3"},
		{"gaussian", "3", "3 1/2 0 0"},
		{"phi4:0", "3", "3 1/2 0 0"},
	} {
		want := parseAll(c[2])
		p := must(must(Parse(c[0])).AtMean(t.Context(), parse(c[1]), len(want), 30))
		for k, omega := range p.Omega[1:] {
			if !omega.Sub(want[k]).IsZero() {
				t.Errorf("%s at φ = %s: ω_%d = %v, want %v", c[0], c[1], k+1, omega, want[k])
			}
		}
	}
}

func TestIsingVertexFunctions(t *testing.T) {
	phi := parse("1/3")
	gamma := must(must(Ising().AtMean(t.Context(), phi, 9, 30)).Gammas(t.Context()))
	agree(t, "γ₁", gamma[1], must(phi.Atanh(200)), 30)
	factorial := num.Int(1)
	for n := 2; n <= 9; n++ {
		// γ_n = (n−2)!/2 · ((1−φ)^(1−n) − (−1−φ)^(1−n))
		want := parse("3/2").Pow(uint(n - 1)).Sub(parse("-3/4").Pow(uint(n - 1))).Mul(factorial).Scale(-1)
		agree(t, "γ_n", gamma[n], want, 1000)
		factorial = factorial.MulInt(int64(n - 1))
	}
}

// For the Blume–Capel model exp h solves a quadratic equation.
func TestMeanCloseToTheEndsOfItsRange(t *testing.T) {
	const bits = 4000
	one := num.Int(1)
	for _, d := range []string{"0", "0.655", "-30", "200", "1e5"} {
		for _, phi := range []num.Num{parse("0.4"), parse("1e-25"), one.Sub(parse("1e-300"))} {
			b := must(parse(d).Exp(bits)).Mul(phi)
			root := must(b.Mul(b).Add(one.Sub(phi.Mul(phi)).MulInt(4)).Sqrt(bits))
			want := must(must(b.Add(root).Quo(one.Sub(phi).Scale(1))).Log(bits))
			agree(t, "h at D = "+d, must(BlumeCapel(parse(d)).AtMean(t.Context(), phi, 4, 30)).Field, want, 30)
		}
	}
}

func TestRoundedInputLimitsTheDigits(t *testing.T) {
	third := must(num.FromFloat64(1.0 / 3))
	for _, m := range []*Model{Ising(), must(Phi4(num.Int(1)))} {
		got := must(m.AtMean(t.Context(), third, 6, 30)).Omega[6]
		agree(t, m.name, got, must(m.AtMean(t.Context(), parse("1/3"), 6, 30)).Omega[6], 13)
	}
	got := must(must(Phi4(third)).AtField(t.Context(), num.Num{}, 6, 30)).Omega[6]
	agree(t, "rounded λ", got, must(must(Phi4(parse("1/3"))).AtField(t.Context(), num.Num{}, 6, 30)).Omega[6], 12)
}

func TestBadInputNamesItsCause(t *testing.T) {
	ctx := t.Context()
	failure := func(_ any, err error) error { return err }
	list := must(Listed(parseAll("0 1 0 -2")))
	for cause, err := range map[string]error{
		"outside the range":    failure(Ising().AtMean(ctx, num.Int(1), 2, 30)),
		"zero variance":        failure(Discrete(parseAll("1 1 2"), parseAll("1 2 0"))),
		"cannot be negative":   failure(Discrete(parseAll("1 2"), parseAll("1 -1"))),
		"cannot be normalised": failure(Parse("phi4:-1")),
		"must be even":         failure(Polynomial(parseAll("0 0 1 1"))),
		"spin must be":         failure(Parse("spin:0.7")),
		"unknown model":        failure(Parse("potts")),
		"needs a parameter":    failure(Parse("phi4")),
		"ends at ω_4":          failure(list.AtField(ctx, num.Num{}, 5, 30)),
		"only at h = 0":        failure(list.AtMean(ctx, num.Int(1), 2, 30)),
		"zero within":          failure(Ising().AtField(ctx, parse("1e30"), 2, 30)),
		"too uncertain":        failure(Ising().AtField(ctx, num.Ball(1, 0.5), 2, 30)),
	} {
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an error about %q", err, cause)
		}
	}
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := must(Parse("phi4:1")).AtField(cancelled, num.Num{}, 4, 30); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled integral gave %v", err)
	}
}

func TestRecipesMakeTheSameModel(t *testing.T) {
	models := []*Model{
		must(Discrete(parseAll("2 -1 0"), parseAll("1 3 0"))), must(Polynomial(parseAll("0 1 0 0 2 0"))), must(Listed(parseAll("1 2 3"))),
	}
	for name := range strings.FieldsSeq("ising gaussian spin:3/2 blume-capel:0.6 phi4:1.1 phi4:0 symbolic symbolic-even") {
		models = append(models, must(Parse(name)))
	}
	for _, m := range models {
		again := must(FromRecipe(must(m.Recipe())))
		if again.String() != m.String() {
			t.Errorf("%v came back as %v", m, again)
		}
		if !m.IsSymbolic() {
			agree(t, m.name, must(again.AtField(t.Context(), num.Num{}, 2, 10)).Omega[2], must(m.AtField(t.Context(), num.Num{}, 2, 10)).Omega[2], 10)
		}
	}
	if _, err := FromRecipe(Recipe{Kind: "spin"}); err == nil {
		t.Error("a spin model was made without its spin")
	}
}

func BenchmarkPhi4Order50(b *testing.B) {
	for b.Loop() {
		must(must(Parse("phi4:1.1")).AtField(b.Context(), num.Num{}, 50, 50))
	}
}

func BenchmarkPhi4AtMean(b *testing.B) {
	one, lambda := num.Int(1), parse("1.1")
	action := func(x num.Num) (num.Num, error) { return x.Pow(2).Add(lambda.Mul(x.Pow(2).Sub(one).Pow(2))), nil }
	for name, m := range map[string]*Model{"trapezoid": must(Phi4(lambda)), "tanh-sinh": must(FromAction(b.Context(), Action{Precise: action}))} {
		b.Run(name, func(b *testing.B) {
			for i := int64(1); b.Loop(); i++ {
				must(m.AtMean(b.Context(), num.Frac(i, 2*i+1), 8, 30))
			}
		})
	}
}

func TestIsingIsKnownByItsMeasure(t *testing.T) {
	pair := func(low, weight int64) *Model {
		m, _ := Discrete([]num.Num{num.Int(1), num.Int(low)}, []num.Num{num.Int(3), num.Int(weight)})
		return m
	}
	half, _ := Spin(num.Frac(1, 2))
	for m, want := range map[*Model]bool{
		Ising(): true, pair(-1, 3): true, pair(-1, 2): false, pair(0, 3): false, half: false, BlumeCapel(num.Int(-50)): false, Symbolic(true): false,
	} {
		if m.IsIsing() != want {
			t.Errorf("%v: want %v", m, want)
		}
	}
}
