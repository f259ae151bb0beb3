package poly

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"lrh/lrhlib/internal/typeset"
)

func TestNotations(t *testing.T) {
	p := parse(t, "omega3^2 gamma12 * 3 / 4 - omega5/omega2^5 - 1 + D^2 phi")
	for _, c := range [][2]string{
		{p.String(), "−1 + D²φ − ω₂⁻⁵ω₅ + (3/4)γ₁₂ω₃²"},
		{p.Latex(), `-1 + D^2 \varphi - \omega_2^{-5} \omega_5 + \frac{3}{4}\,\gamma_{12} \omega_3^2`},
		{Poly{}.String() + Poly{}.Latex(), "00"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestParameters(t *testing.T) {
	p := parse(t, "J_2^2 + 2 J1 J₂ + J[1]^2 + N + 3N^2 + D")
	for _, c := range [][2]string{
		{p.String(), "D + 3N² + N + J₁² + 2J₁J₂ + J₂²"},
		{p.Latex(), `D + 3\,N^2 + N + J_1^2 + 2\,J_1 J_2 + J_2^2`},
		{p.DH().String(), "0"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
	if degree, shared := p.Degree(); degree != 0 || !shared {
		t.Errorf("the degree is %d, %v", degree, shared)
	}
}

func TestLongPolynomialsBreakAndAbridge(t *testing.T) {
	p := Gamma(14).InOmega() // 77 terms, the partitions of 12
	text, latex := p.Preview()
	if !strings.HasSuffix(text, "(37 more terms)") || !strings.Contains(latex, "(37 more terms)") {
		t.Errorf("the preview is %s", text)
	}
	lines := p.Pieces(p.Len()).Lines(typeset.LineWidth)
	if got := strings.Count(strings.Join(lines, ""), `\omega_2^`); got != 77 || len(lines) < 15 {
		t.Errorf("%d terms in %d lines", got, len(lines))
	}
}

func TestTextAndJSONReadBack(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 1000 {
		p := randomPoly(r)
		var read Poly
		data, _ := json.Marshal(p)
		if err := json.Unmarshal(data, &read); err != nil || !read.Identical(p) || !parse(t, p.String()).Identical(p) {
			t.Fatalf("%v does not read back: %v", p, err)
		}
	}
}

func TestSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"omega_4 - gamma[2] * omega_{3}**2": "ω₄ − γ₂ω₃²",
		"-omega3^2":                         "−ω₃²",
		"010 + 0.25 omega2^(-1)":            "10 + (1/4)ω₂⁻¹",
		"2(ω₃ + 1)(ω₃ − 1)":                 "−2 + 2ω₃²",
		"1/2/2":                             "1/4",
	} {
		if got := parse(t, text).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestBadTextIsExplained(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "text ends",
		"omega":                              "need an index",
		"omega99999":                         "need an index",
		"omega3 2":                           "character 8",
		"x + 1":                              "unexpected 'x'",
		"(omega3":                            "closing bracket",
		"1/omega3":                           "cannot divide by ω₃",
		"1/0":                                "division by zero",
		"omega3^1.5":                         "unexpected '.'",
		"omega3^2^3":                         "unexpected '^'",
		"1.0D-3":                             "Fortran",
		"(omega3^9000)^9000":                 "past the limit",
		"(9^9000)^9000":                      "past the limit",
		"(1+omega3+omega4+omega5+phi)^10000": "more than 1000000 terms",
		strings.Repeat("(", 1000):            "nest",
	} {
		if _, err := Parse(t.Context(), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", text, err, want)
		}
	}
	for _, text := range []string{
		`[{"coefficient":"010","powers":{}}]`, `[{"coefficient":"1/0","powers":{}}]`, `[{"coefficient":"1"}]`, `{}`,
		`[{"coefficient":"1","powers":{"omega03":1}}]`, `[{"coefficient":"1","powers":{"omega3":-1}}]`,
	} {
		if err := json.Unmarshal([]byte(text), new(Poly)); err == nil {
			t.Errorf("%s is accepted", text)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"ω₄ − γ₂ω₃²", "(1/2)omega_{2}^(-3)*D + 0.5phi", "(gamma[3]+1)**4/omega2", "N J1^2", "(9^9000)^9"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		if p, err := Parse(ctx, text); err == nil && p.CheckLimits() == nil && p.Len() < 100 {
			if again, err := Parse(t.Context(), p.String()); err != nil || !again.Identical(p) {
				t.Errorf("%q reads as %.200v and then as %.200v, %v", text, p, again, err)
			}
		}
	})
}
