package lrh_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

func ExampleDashedTrees() {
	for _, t := range lrh.DashedTrees(4) {
		fmt.Println(t, t.Aut())
	}
	// Output:
	// ○–○–○–○ 2
	// ○–○(○)–○ 6
	// ○–∗(○)–○–○ 2
	// ○–∗(○)(○)–○ 24
}

func ExamplePartitions() {
	for _, p := range lrh.Partitions(3, "a", "b", "c", "c") {
		fmt.Println(p)
	}
	// Output:
	// {{a},{b},{c,c}}
	// {{a},{b,c},{c}}
	// {{a,b},{c},{c}}
	// {{a,c},{b},{c}}
}

// The symmetry factors are those of the paper's (45).
func ExampleWeightTrees() {
	fmt.Println(lrh.WeightTrees(2, 2, 3))
	// Output:
	// B = {b,b,b′}, d(b) = 2, d(b′) = 3, |Perm(B)| = 2
	// tree             sign  |Aut(T)|  |fix|  Sym(T)  |Perm|/Sym  μ(T)
	// {b,b,b′}         +     1         2      2       1           ω₇
	// {b,b′}–{b}       −     1         1      1       2           γ₂ω₃ω₆
	// {b,b}–{b′}       −     1         2      2       1           γ₂ω₄ω₅
	// {b}–{b′}–{b}     +     2         1      2       1           γ₂²ω₃²ω₅
	// {b}–{b}–{b′}     +     1         1      1       2           γ₂²ω₃ω₄²
	// {b}–∗({b})–{b′}  +     2         1      2       1           γ₃ω₃²ω₄
	// sum = ω₇ − 2γ₂ω₃ω₆ − γ₂ω₄ω₅ + γ₂²ω₃²ω₅ + 2γ₂²ω₃ω₄² + γ₃ω₃²ω₄
}

func ExampleIntegerTrees() {
	fmt.Println(lrh.IntegerTrees(2, 2, 3))
	// Output:
	// D = {2,2,3}
	// tree      sign  Dₙ       ρₙ       P  |ν₀|  |Aut(t)|  c  μ(t,ρₙ)
	// 7         +     {7}      {7}      1  1     1         1  ω₇
	// 2–5       −     {2,5}    {3,6}    2  2     2         2  γ₂ω₃ω₆
	// 3–4       −     {3,4}    {4,5}    1  2     2         1  γ₂ω₄ω₅
	// 2–3–2     +     {2,2,3}  {3,3,5}  1  2     2         1  γ₂²ω₃²ω₅
	// 2–2–3     +     {2,2,3}  {3,4,4}  1  4     2         2  γ₂²ω₃ω₄²
	// 2–∗(3)–2  +     {2,2,3}  {3,3,4}  1  6     6         1  γ₃ω₃²ω₄
	// sum = ω₇ − 2γ₂ω₃ω₆ − γ₂ω₄ω₅ + γ₂²ω₃²ω₅ + 2γ₂²ω₃ω₄² + γ₃ω₃²ω₄
}

// The trees and their automorphisms are those of the paper's (B9).
func ExampleGammaTrees() {
	fmt.Println(lrh.GammaTrees(5))
	// Output:
	// the trees of γ₅
	// tree                sign  |Aut(t)|  5!/|Aut(t)|  μ(t)
	// ·–∗(·)(·)(·)–·      −     120       1            ω₂⁻⁵ω₅
	// ·–∗(·)–∗(·)(·)–·    +     12        10           ω₂⁻⁶ω₃ω₄
	// ·–∗(·)–∗(·)–∗(·)–·  −     8         15           ω₂⁻⁷ω₃³
	// sum = −ω₂⁻⁵ω₅ + 10ω₂⁻⁶ω₃ω₄ − 15ω₂⁻⁷ω₃³
}

func ExampleVertexFunction() {
	fmt.Println(lrh.VertexFunction(3))
	// For the Poisson measure with mean 2 each cumulant is 2, and γ₃ = −1/φ².
	fmt.Println(lrh.VertexFunction(3).Evaluate(1, func(...int) *big.Rat { return big.NewRat(2, 1) }, 0, 0, 0))
	// Output:
	// Γ̃(x₁,x₂,x₃) = G(x₁,y₁) G(x₂,y₂) G(x₃,y₃) [−W(y₁,y₂,y₃)]
	// -1/4
}

func TestTablesAddUp(t *testing.T) {
	degrees := []int{3, 2, 2, 4, 2}
	for name, c := range map[string]struct {
		table lrh.TreeTable
		want  lrh.Poly
	}{
		"WeightTrees":    {lrh.WeightTrees(degrees...), lrh.Weight(degrees...)},
		"BlockTrees":     {lrh.BlockTrees(degrees, "p", "q", "r", "s", "q"), lrh.Weight(degrees...)},
		"IntegerTrees":   {lrh.IntegerTrees(degrees...), lrh.Weight(degrees...)},
		"GammaTrees":     {lrh.GammaTrees(8), lrh.GammaInOmega(8)},
		"OmegaTrees":     {lrh.OmegaTrees(8), lrh.OmegaInGamma(8)},
		"VertexFunction": {lrh.VertexFunction(6).Trees(), lrh.GammaInOmega(6)},
	} {
		var byRows lrh.Poly
		for _, row := range c.table.Rows() {
			byRows = byRows.Add(row.Term())
		}
		plus := c.table.Filter(func(r lrh.TreeRow) bool { return r.Sign() > 0 })
		minus := c.table.Filter(func(r lrh.TreeRow) bool { return r.Sign() < 0 })
		for _, got := range []lrh.Poly{c.table.Sum(), byRows, plus.Sum().Add(minus.Sum())} {
			if got.String() != c.want.String() || plus.Sum().Equal(c.want) {
				t.Errorf("%s: got %v, want %v", name, got, c.want)
			}
		}
	}
}

func TestRowsAgreeWithTheirTrees(t *testing.T) {
	for _, row := range lrh.WeightTrees(2, 2, 2, 2, 3).Rows() {
		if row.Sym() != row.Tree().Aut()*row.Partition().Fix() || row.Factor()*row.Sym() != row.Perm() || row.Partition().Stab()%row.Sym() != 0 {
			t.Errorf("%v has Sym %d and Perm %d", row, row.Sym(), row.Perm())
		}
	}
	for _, row := range lrh.IntegerTrees(2, 2, 2, 3, 4).Rows() {
		if row.Factor()*row.Tree().Unlabelled().Aut() != row.Nu0()*row.P() || len(row.Rho()) != len(row.DegreeSums()) {
			t.Errorf("%v has |ν₀| %d and P %d", row, row.Nu0(), row.P())
		}
	}
}

func TestVertexTreesTellRootedBlocksApart(t *testing.T) {
	for text, perm := range map[string]int{
		"0-1 0-1 0-2 0-2":                 2,
		"0-1 0-1 0-2 2-3 3-0":             1,
		"0-1 1-2 1-2 2-0 0-3 0-3 3-4 4-0": 1, // isomorphic blocks, joined at unlike vertices
		"0-1 1-2 1-2 2-0 0-3 3-4 3-4 4-0": 2,
	} {
		g := lrh.ParseGraph(text)
		table := lrh.VertexTrees(g, 0)
		if got := table.Rows()[0].Perm(); got != perm || !table.Sum().Equal(lrh.VertexWeight(g, 0)) {
			t.Errorf("%s: |Perm| = %d, want %d; sum %v", text, got, perm, table.Sum())
		}
	}
}

func TestEachContractionUsesItsIndicesRightly(t *testing.T) {
	_, bracket, _ := strings.Cut(lrh.VertexFunction(5).String(), "[")
	terms := strings.FieldsFunc(bracket, func(r rune) bool { return r == '+' || r == '−' })
	for _, term := range terms {
		for _, n := range "₁₂₃₄₅" {
			if z := strings.Count(term, "z"+string(n)); strings.Count(term, "y"+string(n)) != 1 || z != 0 && z != 2 {
				t.Errorf("the index %c is misused in %s", n, term)
			}
		}
	}
	slices.Sort(terms)
	if got := len(slices.Compact(terms)); got != 26 {
		t.Errorf("%d distinct terms, want 26", got)
	}
}

func TestTreeTablesAreBoundedAndKeepNamesAsText(t *testing.T) {
	large := lrh.WeightTrees(slices.Repeat([]int{2}, 7)...)
	text, _ := large.Preview()
	note := fmt.Sprintf("and %d more of %d rows", large.Len()-64, large.Len())
	if html := large.HTML(); strings.Count(html, "<img") != 64 || !strings.Contains(html, note) || !strings.Contains(text, note) {
		t.Errorf("the abridged table is\n%s", text)
	}
	hostile := lrh.BlockTrees([]int{2, 3}, "<b>&$x_1%", "a")
	if html := hostile.HTML(); strings.Contains(html, "<b>") || strings.Contains(html, "$x") {
		t.Errorf("a name became markup in %s", html)
	}
	if tikz := hostile.TikZ(); strings.Contains(tikz, "_1%") || strings.Contains(tikz, "&$x") {
		t.Errorf("a name became markup in %s", tikz)
	}
	// Two cells that print alike are still two labels.
	for _, row := range lrh.BlockTrees([]int{2, 2}, "b1", "b₁").Rows() {
		if row.Tree().Aut() != 1 {
			t.Errorf("%v has an automorphism", row)
		}
	}
}

func TestZeroValuesOfTrees(t *testing.T) {
	var table lrh.TreeTable
	var empty lrh.Tree
	got := fmt.Sprint(empty, empty.Aut(), empty.Lines(), table.Sum(), lrh.TreeRow{}, lrh.Partition{}, lrh.VertexFormula{}, lrh.PolyTerm{})
	if want := "empty tree 1 [] 0 empty row {} 0 0"; got != want || !strings.Contains(table.HTML()+table.TikZ()+empty.SVG(), "no trees") {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTreeRefusals(t *testing.T) {
	checkWeightRefusals(t, map[string]func(){
		"from 1 to 13, not 0":         func() { lrh.DashedTrees(0) },
		"from 2 to 15, not 16":        func() { lrh.GammaTrees(16) },
		"from 2 to 8, not 9":          func() { lrh.VertexFunction(9) },
		"block degree 0 is below":     func() { lrh.IntegerTrees(2, 0) },
		"Weight needs no trees":       func() { lrh.WeightTrees(2, 3, 4, 5, 6, 7, 8, 9) },
		"past the limit of 13":        func() { lrh.WeightTrees(slices.Repeat([]int{2}, 14)...) },
		"cannot be isomorphic":        func() { lrh.BlockTrees([]int{2, 3}, "b", "b") },
		"2 degrees and 1 names":       func() { lrh.BlockTrees([]int{2, 3}, "b") },
		"name 2 must have":            func() { lrh.Partitions(1, "a", "") },
		"2 elements into 3 cells":     func() { lrh.Partitions(3, "a", "b") },
		"P is for trees labelled by":  func() { lrh.WeightTrees(2, 2).Rows()[0].P() },
		"zero value":                  func() { lrh.TreeRow{}.Sym() },
		"one integer for each":        func() { lrh.DashedTrees(2)[0].Monomial(2) },
		"bridge":                      func() { lrh.VertexTrees(lrh.ParseGraph("0-1 0-1 1-2"), 1) },
		"past the limit of 5000 for ": func() { lrh.WeightTrees(slices.Repeat([]int{2}, 10)...).TikZ() },
	})
}
