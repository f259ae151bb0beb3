package lrh_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

func ExampleWeight() {
	fmt.Println(lrh.Weight(2, 2))
	fmt.Println(lrh.Weight(2, 2, 3))
	// Output:
	// ω₄ − γ₂ω₃²
	// ω₇ − 2γ₂ω₃ω₆ − γ₂ω₄ω₅ + γ₂²ω₃²ω₅ + 2γ₂²ω₃ω₄² + γ₃ω₃²ω₄
}

func ExampleGammaInOmega() {
	fmt.Println(lrh.GammaInOmega(5))
	fmt.Println(lrh.OmegaInGamma(4))
	fmt.Println(lrh.ByReversion.GammaInOmega(5).Equal(lrh.SiteGamma(5)))
	// Output:
	// −ω₂⁻⁵ω₅ + 10ω₂⁻⁶ω₃ω₄ − 15ω₂⁻⁷ω₃³
	// −γ₂⁻⁴γ₄ + 3γ₂⁻⁵γ₃²
	// true
}

func ExamplePoly() {
	p := lrh.ParsePoly("omega4 - omega3^2/omega2")
	fmt.Println(p.Equal(lrh.Weight(2, 2)), p.Degree())
	fmt.Println(p.DH())
	fmt.Println(p.Substitute("omega3", lrh.Poly{}))
	fmt.Println(p.Evaluate(map[string]any{"omega2": "3/4", "omega3": "-3/4", "omega4": "-3/8"}))
	// Output:
	// true 4
	// ω₅ − 2ω₂⁻¹ω₃ω₄ + ω₂⁻²ω₃³
	// ω₄
	// -9/8
}

func ExamplePoly_Terms() {
	for _, term := range lrh.Weight(2, 2).Terms() {
		fmt.Println(term.Coefficient().RatString(), term.Monomial(), term.Power("omega3"))
	}
	// Output:
	// 1 ω₄ 0
	// -1 γ₂ω₃² 2
}

func TestPolyAccess(t *testing.T) {
	mu := lrh.Weight(3, 2, 2)
	lines := mu.Filter(func(term lrh.PolyTerm) bool { return term.Power("γ₂") == 1 })
	if got := lines.String(); got != "−2γ₂ω₃ω₆ − γ₂ω₄ω₅" || !slices.Equal(lines.Symbols(), []string{"gamma2", "omega3", "omega4", "omega5", "omega6"}) {
		t.Errorf("got %s in %v", got, lines.Symbols())
	}
	mu.Coefficient("omega6 omega3 gamma2").SetInt64(5)
	if got := lrh.Weight(2, 2, 3).Coefficient("gamma2*omega3*omega6"); got.Cmp(big.NewRat(-2, 1)) != 0 {
		t.Errorf("got %v, want -2", got)
	}
	if one := lrh.SiteGamma(2).Mul(lrh.Omega(2)); one.Simplify().String() != "1" || !one.Sub(lrh.ConstPoly(big.NewRat(1, 1))).IsZero() {
		t.Errorf("%v is not 1", one)
	}
}

// checkWeightRefusals takes, for each call, a part of the message that it must fail with.
func checkWeightRefusals(t *testing.T, calls map[string]func()) {
	t.Helper()
	for want, call := range calls {
		if err := lrh.Try(call); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPolyRefusals(t *testing.T) {
	p := lrh.Weight(2, 2)
	checkWeightRefusals(t, map[string]func(){
		"from 0 to 2000, not -1":  func() { lrh.Omega(-1) },
		"index of ω₂₀₀₁":          func() { lrh.Omega(2000).DH() },
		"cannot divide by ω₄ −":   func() { p.Pow(-1) },
		"would have more than":    func() { lrh.Weight(2, 2, 3).Pow(200) },
		"past the limit of 10000": func() { p.Pow(1 << 40) },
		"by 1/0":                  func() { p.Scale(1, 0) },
		"no single degree":        func() { p.Add(lrh.Omega(3)).Degree() },
		`unknown symbol "w3"`:     func() { p.Substitute("w3", p) },
		"not a monomial":          func() { p.Coefficient("2 omega4") },
		"given for gamma2":        func() { p.Evaluate(map[string]any{"omega3": 1, "omega4": 1}) },
		"limited to order 40":     func() { lrh.SiteGamma(41).InOmega() },
		"from 2 to 40, not -5":    func() { lrh.GammaInOmega(-5) },
		"none of LegendreRoutes":  func() { lrh.LegendreRoute(7).GammaInOmega(3) },
		"block degree 1 is below": func() { lrh.Weight(2, 1) },
		"at least one block":      func() { lrh.Weight() },
	})
}

func TestPolyExports(t *testing.T) {
	p, q := lrh.ParsePoly("omega3^2 gamma12 * 3 / 4 - omega5/omega2^5 - 1 + D^2 phi"), lrh.ParsePoly("3N^2 + J1 J2")
	for _, c := range [][2]string{
		{p.SymPy(), "-1 + D**2*phi - omega2**(-5)*omega5 + Rational(3, 4)*gamma12*omega3**2"},
		{p.Mathematica(), "-1 + dim^2*phi - omega[2]^(-5)*omega[5] + 3/4*gamma[12]*omega[3]^2"},
		{p.FORM("N"), "Symbols D, phi, gamma12, omega2, omega3, omega5;\nLocal N =\n  - 1\n  + D^2*phi\n  - omega2^(-5)*omega5\n  + 3/4*gamma12*omega3^2;\n.sort\n"},
		{q.SymPy(), "3*Symbol('N')**2 + J1*J2"},
		{q.Mathematica(), "3*ncomp^2 + J[1]*J[2]"},
		{lrh.Poly{}.SymPy() + lrh.Poly{}.Mathematica() + lrh.Poly{}.FORM("F"), "00Local F =\n  + 0;\n.sort\n"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
	for _, name := range []string{"", "2F", "F;#system ls", "omega3", "N"} {
		if lrh.Try(func() { q.FORM(name) }) == nil {
			t.Errorf("FORM name %q is accepted", name)
		}
	}
}
