package lrh_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

// printedTerm is a term as the paper prints it, with the weights of x₁, x₂, ….
func printedTerm(num, den int64, edges, weights string) lrh.Term {
	var polys []lrh.Poly
	for weight := range strings.SplitSeq(weights, ",") {
		polys = append(polys, lrh.ParsePoly(weight))
	}
	return lrh.NewTerm(big.NewRat(num, den), lrh.ParseGraph(edges), polys...)
}

// appendixA holds (A4) and (A5) of Banerjee and Niedermaier,
// with firstDenominator in the first term of Γ₅, where they print 120.
func appendixA(firstDenominator int64) map[int][]lrh.Term {
	return map[int][]lrh.Term{
		2: {printedTerm(-1, 4, "1-2^2", "ω₂,ω₂")},
		3: {printedTerm(1, 12, "1-2^3", "ω₃,ω₃"), printedTerm(1, 6, "1-2-3-1", "ω₂,ω₂,ω₂")},
		4: {
			printedTerm(-1, 48, "1-2^4", "ω₄,ω₄"),
			printedTerm(-1, 4, "1-2^2 1-3 2-3", "ω₃,ω₃,ω₂"),
			printedTerm(-1, 8, "1-2^2 2-3^2", "ω₂,ω₄ − ω₃γ₂ω₃,ω₂"),
			printedTerm(-1, 8, "1-2-3-4-1", "ω₂,ω₂,ω₂,ω₂"),
		},
		5: {
			printedTerm(1, firstDenominator, "1-2^5", "ω₅,ω₅"),
			printedTerm(1, 12, "1-2^3 1-3 2-3", "ω₄,ω₄,ω₂"),
			printedTerm(1, 12, "1-2^2 2-3^3", "ω₂,ω₅ − ω₃γ₂ω₄,ω₃"),
			printedTerm(1, 8, "1-2 1-3^2 2-3^2", "ω₃,ω₃,ω₄"),
			printedTerm(1, 4, "1-2 2-3 3-4^2 4-1", "ω₂,ω₂,ω₃,ω₃"),
			printedTerm(1, 4, "1-2-3-4-1 1-3", "ω₃,ω₂,ω₃,ω₂"),
			printedTerm(1, 4, "1-2-3-1 3-4^2", "ω₂,ω₂,ω₄ − ω₃γ₂ω₃,ω₂"),
			printedTerm(1, 10, "1-2-3-4-5-1", "ω₂,ω₂,ω₂,ω₂,ω₂"),
		},
	}
}

func wantEqualExpansions(t *testing.T, claim string, got, want lrh.Expansion) {
	t.Helper()
	if err := got.Compare(want).Err(); err != nil {
		t.Errorf("%s: %v", claim, err)
	}
}

func TestGammaMatchesAppendixA(t *testing.T) {
	for l, terms := range appendixA(240) {
		wantEqualExpansions(t, fmt.Sprint("order ", l), lrh.Gamma(l), lrh.NewExpansion(lrh.FieldPhi, terms...))
	}
	misprint := lrh.NewExpansion(lrh.FieldPhi, appendixA(120)[5]...).Compare(lrh.GammaByFlow(5))
	if got := misprint.Difference().String(); got != "1/240 Σ ω₅(x₁) ω₅(x₂) ℓ(x₁,x₂)⁵" {
		t.Errorf("the printed Γ₅ is off by %s", got)
	}
}

var gammaRecursions = map[string]func(context.Context, int) (lrh.Expansion, error){
	"(A2)": lrh.GammaByFlowContext, "(14)": lrh.GammaByLegendreContext, "(22)": lrh.GammaByMixedContext,
}

func checkRecursions(t *testing.T, from, to int) {
	for l := from; l <= to; l++ {
		rule := lrh.Gamma(l)
		for name, recursion := range gammaRecursions {
			got, err := recursion(t.Context(), l)
			if err != nil {
				t.Fatal(name, l, err)
			}
			wantEqualExpansions(t, fmt.Sprint(name, " at order ", l), got, rule)
			if got.Len() != rule.Len() || got.Field() != lrh.FieldPhi {
				t.Errorf("%s at order %d: %d terms in %v, want one for each of %d graphs", name, l, got.Len(), got.Field(), rule.Len())
			}
		}
		wantEqualExpansions(t, fmt.Sprint("(6) at order ", l), lrh.WByFlow(l), lrh.W(l))
	}
}

func TestRecursionsEqualTheGraphRules(t *testing.T) { checkRecursions(t, 0, 8) }

func TestMixedRecursionForOneGraph(t *testing.T) {
	graphs := append(lrh.Graphs(lrh.OneLI, 8), lrh.ParseGraph("(0)"),
		lrh.ParseGraph("0-1^2 1-2^3 2-3^2 2-4^2"), lrh.ParseGraph("0-1-2-0 0-3^2 1-4^2 2-5^2"), // (31), (32)
		lrh.ParseGraph("0-1^2 0-2^2 0-3^3 0-4^4 0-5-6-0 5-7^3"),
		lrh.ParseGraph("0-1^2 1-2^3 2-3^2 3-4^4 4-5^2 5-6^3 6-7^2 7-8^2 8-9^2 9-10^3"))
	for _, g := range graphs {
		wantEqualExpansions(t, g.String(), lrh.GammaOfByMixed(g), lrh.GammaOf(g))
	}
}

func TestSourceIsTheGradientOfGamma(t *testing.T) {
	for l := range 7 {
		want := lrh.Gamma(l).Derivative(1)
		if l == 1 { // ℓ·φ
			want = lrh.Ell().Contract(lrh.W(0).Derivative(1))
		}
		wantEqualExpansions(t, fmt.Sprint("H at order ", l), lrh.SourceH(l), want)
	}
}

func TestWrongWeightIsFoundAndShown(t *testing.T) {
	g := lrh.ParseGraph("0-1^2 0-2^2 0-3^3")
	right := lrh.GammaOf(g)
	term := right.Term(0)
	v := term.Graph().Articulations()[0]
	wrong := term.WithWeight(v, term.Weight(v).Sub(lrh.ParsePoly("γ₃ω₃²ω₄")))
	spoilt := lrh.Gamma(7).Sub(right).Add(lrh.NewExpansion(lrh.FieldPhi, wrong))
	for name, recursion := range gammaRecursions {
		truth, err := recursion(t.Context(), 7)
		if err != nil {
			t.Fatal(err)
		}
		c := spoilt.Compare(truth)
		if spoilt.Equal(truth) || len(c.Graphs()) != 1 || !c.Graphs()[0].Isomorphic(g) {
			t.Fatalf("%s: %v", name, c)
		}
		if got := c.Difference().Term(0); !got.Weight(v).Equal(lrh.ParsePoly("γ₂³ω₃³ω₄")) || got.Coefficient().RatString() != "1/48" {
			t.Errorf("%s: the difference is %v", name, got)
		}
		err = lrh.Try(func() { spoilt.AssertEqual(truth) })
		if err == nil || !strings.Contains(err.Error(), "γ₂³ω₃³ω₄") || !strings.Contains(c.Markdown(), "<img") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestEqualityIsMathematical(t *testing.T) {
	sum := func(terms ...lrh.Term) lrh.Expansion { return lrh.NewExpansion(lrh.FieldPhi, terms...) }
	square := sum(printedTerm(1, 1, "1-2^2", "ω₂ + ω₃,ω₂ + ω₃"))
	wantEqualExpansions(t, "spread over automorphic vertices", square,
		sum(printedTerm(1, 1, "1-2^2", "ω₂,ω₂ + 2ω₃"), printedTerm(1, 2, "1-2^2", "2ω₃,ω₃")))
	wantEqualExpansions(t, "basis", lrh.Gamma(7), lrh.Gamma(7).MapWeights(lrh.Poly.InGamma))
	if !sum(printedTerm(1, 1, "1-2", "γ₂ω₂ − 1,ω₃")).IsZero() || !sum(printedTerm(1, 1, "1-2", "γ₂ω₂,1")).Derivative(1).IsZero() {
		t.Error("a weight that vanishes leaves a term")
	}
	if sum(printedTerm(1, 1, "1-2-3-4-1", "ω₂,ω₂,ω₃,ω₃")).Equal(sum(printedTerm(1, 1, "1-2-3-4-1", "ω₂,ω₃,ω₂,ω₃"))) ||
		sum(printedTerm(1, 1, "1-2 [1 2]", "ω₂,ω₃")).Equal(sum(printedTerm(1, 1, "1-2 [1 2]", "ω₃,ω₂"))) {
		t.Error("weights move between vertices that no automorphism exchanges")
	}
}

// After (9): a cumulant is a sum over rooted graphs, each with its own Sym.
func TestCumulantsFollowTheRootedRule(t *testing.T) {
	for k := 1; k <= 3; k++ {
		for _, term := range lrh.W(5).Derivative(k).Terms() {
			g := term.Graph()
			if want := new(big.Rat).SetFrac(big.NewInt(-1), g.Sym()); term.Coefficient().Cmp(want) != 0 {
				t.Fatalf("%v: want the coefficient %v", term, want)
			}
			order := make([]int, g.NumVertices())
			for _, root := range g.Roots() {
				order[root]++
			}
			for v, weight := range term.Weights() {
				if !weight.Equal(lrh.Omega(g.Degree(v) + order[v])) {
					t.Fatalf("%v: vertex %d", term, v)
				}
			}
		}
	}
}

func TestGrading(t *testing.T) {
	for l := 2; l <= 6; l++ {
		for k := range 3 {
			if w, gamma := lrh.W(l).Derivative(k).Degree(), lrh.Gamma(l).Derivative(k).Degree(); w != 2*l+k || gamma != 2*l-k {
				t.Errorf("l = %d, k = %d: degrees %d and %d", l, k, w, gamma)
			}
		}
	}
}

// At H_m = 1, k!·B̌_{mk} counts the compositions of m into k parts.
func TestBellCountsCompositions(t *testing.T) {
	for m := int64(1); m <= 12; m++ {
		for k := int64(1); k <= m; k++ {
			sum := new(big.Rat)
			for _, term := range lrh.Bell(int(m), int(k)).Terms() {
				sum.Add(sum, term.Coefficient)
			}
			if want := new(big.Rat).SetFrac(new(big.Int).Binomial(m-1, k-1), new(big.Int).MulRange(1, k)); sum.Cmp(want) != 0 {
				t.Errorf("Bell(%d, %d) adds up to %v, want %v", m, k, sum, want)
			}
		}
	}
}

func TestPartsOfAnExpansion(t *testing.T) {
	gamma, glasses := lrh.Gamma(4), lrh.ParseGraph("a-b^2 b-c^2")
	wantEqualExpansions(t, "On", gamma.On(glasses), lrh.GammaOf(glasses))
	wantEqualExpansions(t, "On with free roots", gamma.Derivative(1).On(glasses), lrh.GammaOf(glasses).Derivative(1))
	if got := gamma.Derivative(1).On(glasses.Rooted(2)); got.Len() != 1 || got.Term(0).Coefficient().RatString() != "-1/4" {
		t.Error(got)
	}
	block := func(term lrh.Term) bool { return term.Graph().IsOneVI() }
	wantEqualExpansions(t, "Lemma II.2", lrh.Gamma(7).Filter(block), lrh.W(7).Filter(block).Neg())
	wantEqualExpansions(t, "∂_φ = γ₂∂_h", lrh.W(3).OneLI().AtMeanField().Derivative(1), lrh.Gamma(3).Derivative(1).Neg())
	gamma.Term(0).Coefficient().SetInt64(5)
	wantEqualExpansions(t, "immutable", gamma, lrh.Gamma(4))
}

func TestPreviewOfALargeExpansionIsBounded(t *testing.T) {
	gamma := lrh.Gamma(9)
	text, latex := gamma.Preview()
	markdown := gamma.Markdown()
	if !strings.Contains(text, "548 more terms") || !strings.Contains(latex, "548 more terms") ||
		strings.Count(markdown, "<img") != 40 || !strings.Contains(markdown, "520 more terms") {
		t.Error(text)
	}
	if lines := strings.Count(gamma.String(), "\n"); lines != 560 {
		t.Errorf("String has %d terms", lines)
	}
}

func TestExpansionsStopWithTheirContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for i, call := range []func(context.Context, int) (lrh.Expansion, error){
		lrh.WContext, lrh.GammaContext, lrh.WByFlowContext, lrh.SourceHContext, lrh.W(6).DerivativeContext,
		lrh.GammaByFlowContext, lrh.GammaByLegendreContext, lrh.GammaByMixedContext,
	} {
		if _, err := call(ctx, 9); !errors.Is(err, context.Canceled) {
			t.Errorf("call %d: %v", i, err)
		}
	}
}

func BenchmarkGamma10(b *testing.B) {
	for b.Loop() {
		lrh.Gamma(10)
	}
}
