package lrh_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

// checkGraphCounts compares the graphs of each class, and the Sym that this
// package finds for them, with the figures from OEIS and nauty.
func checkGraphCounts(t *testing.T, from, to int) {
	data, err := os.ReadFile("internal/graphs/enum/testdata/graphs.json")
	if err != nil {
		t.Fatal(err)
	}
	var classes []struct {
		Class  string
		Counts map[string]int
		Sums   map[string]string `json:"sum_of_inverse_sym"`
	}
	if err := json.Unmarshal(data, &classes); err != nil || len(classes) != 3 {
		t.Fatal(len(classes), err)
	}
	for _, want := range classes {
		class := lrh.ParseClass(want.Class)
		member := map[lrh.Class]func(lrh.Graph) bool{
			lrh.Connected: lrh.Graph.IsConnected, lrh.OneLI: lrh.Graph.IsOneLI, lrh.OneVI: lrh.Graph.IsOneVI,
		}[class]
		for l := from; l <= to; l++ {
			distinct, sum := map[string]bool{}, new(big.Rat)
			for _, g := range lrh.Graphs(class, l).Filter(member) {
				distinct[g.String()] = true
				sum.Add(sum, new(big.Rat).SetFrac(big.NewInt(1), g.Sym()))
			}
			if key := strconv.Itoa(l); len(distinct) != want.Counts[key] || sum.RatString() != want.Sums[key] {
				t.Errorf("%v, %d edges: %d graphs with Σ1/Sym = %v, want %d and %s", class, l, len(distinct), sum, want.Counts[key], want.Sums[key])
			}
		}
	}
}

func TestGraphCountsAndSymmetryFactors(t *testing.T) { checkGraphCounts(t, 1, 10) }

func TestVerticesKeepTheirNumbers(t *testing.T) {
	fromOne := lrh.ParseGraph("3-2 2-3 2-1 1-2")
	if got := fmt.Sprint(fromOne.Vertices(), fromOne.Articulations(), lrh.VertexWeight(fromOne, 2), fromOne.Blocks()[1]); got != "[1 2 3] [2] ω₄ − γ₂ω₃² 2-3 2-3" {
		t.Error(got)
	}
	named := lrh.ParseGraph("left-0^2 0-right^2")
	if named.Vertex("0") != 0 || named.Degree(named.Vertex("right")) != 2 || !named.Isomorphic(fromOne) || named.Equal(fromOne) {
		t.Error(named.Names(), named.Vertices())
	}
	if !lrh.NewGraph([2]int{1, 2}, [2]int{2, 1}, [2]int{2, 3}, [2]int{3, 2}).Equal(fromOne) {
		t.Error("NewGraph and ParseGraph disagree")
	}
}

func TestGraphStringReadsBack(t *testing.T) {
	for _, text := range []string{"0-1^7 1-2", `"a b"-c "a b"-"x-y" (z) [z c z]`, "<b>&$x_1%-7", "(0)", `"1<"-"a*2" 1'-v′`} {
		g := lrh.ParseGraph(text)
		if again := lrh.ParseGraph(g.String()); !again.Equal(g) {
			t.Errorf("%s reads back as %v", g, again)
		}
		var decoded lrh.Graph
		if data, err := json.Marshal(g); err != nil || json.Unmarshal(data, &decoded) != nil || !decoded.Equal(g) {
			t.Errorf("%s reads back from JSON as %v", g, decoded)
		}
	}
}

func TestRootsBreakSymmetry(t *testing.T) {
	square := lrh.ParseGraph("0-1-2-3-0")
	if got := fmt.Sprint(square.Sym(), square.Rooted(0).Sym(), square.Rooted(0, 2).Sym(), square.Rooted(0, 1).Sym(), square.Rooted(0).Orbits()); got != "8 2 2 1 [[0] [1 3] [2]]" {
		t.Error(got)
	}
	if !square.Rooted(0, 1, 0).Isomorphic(square.Rooted(3, 2, 3)) || square.Rooted(0, 1, 0).Isomorphic(square.Rooted(0, 1, 1)) {
		t.Error("roots that share a vertex are confused")
	}
}

func TestListingEachStops(t *testing.T) {
	seen := 0
	for g := range (lrh.Listing{Class: lrh.OneVI, Edges: 16}).Each {
		if seen++; seen == 100 || g.NumEdges() != 16 {
			break
		}
	}
	if seen != 100 {
		t.Error(seen)
	}
}

func TestBadGraphsAndExpansionsNameTheCause(t *testing.T) {
	glasses, bridged := lrh.ParseGraph("0-1^2 1-2^2"), lrh.ParseGraph("a-b^2 b-c")
	for cause, call := range map[string]func(){
		"self-loop at vertex 1":      func() { lrh.NewGraph([2]int{1, 1}) },
		"negative vertex":            func() { lrh.NewGraph([2]int{-1, 1}) },
		"b-c is a bridge":            func() { lrh.VertexWeight(bridged, 0) },
		"Γ has only 1LI":             func() { lrh.GammaOfByMixed(bridged) },
		"form 127 different":         func() { lrh.GammaOfByMixed(lrh.ParseGraph("0-1^2 0-2^3 0-3^4 0-4^5 0-5^6 0-6^7 0-7^8")) },
		"not connected":              func() { lrh.WOf(lrh.ParseGraph("0-1 2-3")) },
		"is empty":                   func() { lrh.GammaOf(lrh.Graph{}) },
		"has roots":                  func() { lrh.GammaOf(glasses.Rooted(0)) },
		"unknown vertex 3":           func() { lrh.VertexWeight(glasses, 3) },
		`unknown vertex "d"`:         func() { bridged.Vertex("d") },
		`two vertices are named "a"`: func() { glasses.WithNames("a", "b", "a") },
		"cannot be negative":         func() { lrh.Gamma(-1) },
		"the limit is 14":            func() { lrh.Gamma(1 << 40) },
		"the limit is 12":            func() { lrh.W(13) },
		"the limit is 10":            func() { lrh.GammaByFlow(11) },
		"too many to hold":           func() { lrh.Graphs(lrh.Connected, 13) },
		"at least 1":                 func() { lrh.Graphs(lrh.OneLI, -2) },
		"has no root":                func() { lrh.W(2).Contract(lrh.Ell()) },
		"needs two roots":            func() { lrh.W(2).Derivative(1).Trace() },
		"0 and 1 roots":              func() { lrh.W(2).Equal(lrh.W(2).Derivative(1)) },
		"number of derivatives":      func() { lrh.W(2).Derivative(-1) },
		"by 1/0":                     func() { lrh.W(2).Scale(1, 0) },
		"no term 2":                  func() { lrh.W(2).Term(2) },
		"no single degree":           func() { lrh.W(2).Add(lrh.W(3)).Degree() },
		"2 weights for 3":            func() { lrh.NewTerm(big.NewRat(1, 1), glasses, lrh.Omega(2), lrh.Omega(2)) },
		"term 1: it has no":          func() { lrh.NewExpansion(lrh.FieldH, lrh.Term{}) },
		"too large to draw":          func() { lrh.ParseGraph("0-1^5000").TikZ() },
		"7320 graphs are too many":   func() { lrh.Graphs(lrh.OneLI, 11).TikZ() },
		"too many to draw":           func() { lrh.W(9).Document() },
		"assertion failed: 1 = 2":    func() { lrh.Assert(false, "1 = 2") },
	} {
		if err := lrh.Try(call); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestZeroGraphsAndExpansionsShowThemselves(t *testing.T) {
	var (
		g    lrh.Graph
		e    lrh.Expansion
		term lrh.Term
		c    lrh.Comparison
	)
	got := fmt.Sprint(g, g.Sym(), g.Blocks(), e, e.Diagrams(), term, c, lrh.BellPolynomial{}) + g.SVG() + e.Markdown() + term.Markdown() + c.Markdown()
	if got != "empty graph 1 no graphs 0 0 0 the expansions are equal 0$\\displaystyle 0$" || !e.Add(lrh.Ell()).Equal(lrh.Ell()) {
		t.Error(got)
	}
	if !strings.Contains(g.TikZ()+e.Document(), `\end{document}`) {
		t.Error("no document")
	}
}

func TestGalleryIsBounded(t *testing.T) {
	list := lrh.Graphs(lrh.OneLI, 8)
	text, _ := list.Preview()
	if html := list.HTML(); strings.Count(html, "<img") != 60 || !strings.Contains(html, "115 more graphs") || !strings.HasSuffix(text, "115 more graphs") {
		t.Errorf("%d pictures; text ends %q", strings.Count(html, "<img"), text[len(text)-30:])
	}
}
