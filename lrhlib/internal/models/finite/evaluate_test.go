package finite

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/models/singlesite"
	"lrh/lrhlib/internal/rules/expansion"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(text string) num.Num { return must(num.Parse(text)) }

// agree checks that got holds want and has the digits; -1 asks for exact equality.
func agree(t *testing.T, what string, got, want []num.Num, digits int) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s has %d entries, want %d", what, len(got), len(want))
	}
	for i := range got {
		if got[i].Cmp(want[i]) != 0 || digits < 0 && !got[i].IsExact() || want[i].Sign() != 0 && got[i].Digits() < digits {
			t.Errorf("%s[%d] = %s, want %s to %d digits", what, i, got[i].Decimal(50), want[i].Decimal(50), digits)
			return
		}
	}
}

// randomSystem has n sites of one model, at random means, and entries drawn by number.
func randomSystem(seed uint64, n int, model string, number func(*rand.Rand) num.Num) *System {
	random := rand.New(rand.NewPCG(seed, 0))
	rows, means := make([][]num.Num, n), make([]num.Num, n)
	for x := range rows {
		rows[x], means[x] = make([]num.Num, n), number(random)
		for y := range x {
			rows[x][y] = number(random)
			rows[y][x] = rows[x][y]
		}
	}
	return must(must(New(must(NewHopping(context.Background(), rows)), []*singlesite.Model{must(singlesite.Parse(model))}, 30)).WithMeans(means))
}

func (s *System) scaled(kappa num.Num) *System { return must(s.Scaled(context.Background(), kappa)) }

func tenths(random *rand.Rand) num.Num { return num.Frac(random.Int64N(19)-9, 10) }

func longDecimal(random *rand.Rand) num.Num { return num.Frac(random.Int64N(18e15)-9e15, 1e16) }

func rounded(random *rand.Rand) num.Num {
	return must(num.FromFloat64(longDecimal(random).Float64()))
}

type referenceEntry struct {
	System   json.RawMessage
	Order    int
	W, Gamma map[string]string
}

func referenceSystems() []referenceEntry {
	var file struct{ Entries []referenceEntry }
	if err := json.Unmarshal(must(os.ReadFile("testdata/systems.json")), &file); err != nil {
		panic(err)
	}
	return file.Entries
}

func checkOrders(t *testing.T, what string, got []num.Num, want map[string]string) {
	t.Helper()
	for order, value := range want {
		if x := got[must(strconv.Atoi(order))]; x.String() != value {
			t.Errorf("%s_%s = %v, want %s", what, order, x, value)
		}
	}
}

func bothSeries(t testing.TB, s *System, order int) [2][]num.Num {
	return [2][]num.Num{must(s.Coefficients(t.Context(), W, 0, order)), must(s.Coefficients(t.Context(), Gamma, 0, order))}
}

func TestReferenceSystems(t *testing.T) {
	for _, entry := range referenceSystems() {
		got := bothSeries(t, must(Parse(string(entry.System))), entry.Order)
		checkOrders(t, "W", got[0], entry.W)
		checkOrders(t, "Γ", got[1], entry.Gamma)
	}
}

// bruteForce sums a term over all places of its vertices, with the roots at the sites.
func bruteForce(s *System, term expansion.Term, sites []int) num.Num {
	points := must(s.sites.pointsTo(context.Background(), singlesite.OrderOf(term.Weights), 30))
	weights := make([][]num.Num, s.N())
	for x := range weights {
		weights[x] = must(points[x].Evaluate(context.Background(), term.Weights))
	}
	var total num.Sum
	places := make([]int, term.Graph.N)
	var visit func(v int, product num.Num)
	visit = func(v int, product num.Num) {
		if v == len(places) {
			total.Add(product)
			return
		}
		for places[v] = range s.N() {
			next := product.Mul(weights[places[v]][v])
			for i, root := range term.Roots {
				if root == v && sites[i] != places[v] {
					next = num.Num{}
				}
			}
			for _, pair := range term.Graph.Pairs {
				if pair.V == v {
					next = next.Mul(s.hopping.Row(places[pair.U])[places[v]].Pow(uint(pair.Mult)))
				}
			}
			if !next.IsZero() {
				visit(v+1, next)
			}
		}
	}
	visit(0, num.FromRat(term.Coefficient))
	return total.Value()
}

func randomTerm(random *rand.Rand, roots int) expansion.Term {
	n, alike := 1+random.IntN(6), random.IntN(3) == 0
	density := []float64{0.3, 0.7, 1}[random.IntN(3)]
	term := expansion.Term{Coefficient: big.NewRat(-3, 7)}
	var pairs []graph.Pair
	for v := range n {
		weight, mult := poly.Omega(2), 1
		if !alike {
			weight, mult = poly.Omega(1+random.IntN(4)).Add(poly.Gamma(2+random.IntN(2))), 1+random.IntN(2)
		}
		term.Weights = append(term.Weights, weight)
		for u := range v {
			if u == v/2 || random.Float64() < density {
				pairs = append(pairs, graph.Pair{U: u, V: v, Mult: mult})
			}
		}
	}
	for range roots {
		term.Roots = append(term.Roots, random.IntN(n))
	}
	term.Graph = graph.Build(n, pairs)
	return term
}

func TestContractionEqualsPlainLoops(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for trial := range 120 {
		s, roots := randomSystem(uint64(trial), 2+trial%5, "ising", tenths), trial%4
		term := randomTerm(random, roots)
		sums := []expansion.Expansion{{Roots: roots, Terms: []expansion.Term{term}}}
		sites, index := make([]int, roots), 0
		for i := range sites {
			sites[i] = random.IntN(s.N())
			index = index*s.N() + sites[i]
		}
		want := []num.Num{bruteForce(s, term, sites)}
		agree(t, "at fixed sites", must(s.Evaluate(t.Context(), sums, sites))[0], want, -1)
		if roots <= 2 {
			agree(t, "exactly", must(s.Evaluate(t.Context(), sums, nil))[0][index:index+1], want, -1)
			agree(t, "in floating point", must(s.Floating(8).Evaluate(t.Context(), sums, nil))[0][index:index+1], want, 8)
		}
	}
}

// The three arithmetics share no kernel but combine, and limbs need a dozen sites.
func TestArithmeticsAgree(t *testing.T) {
	for _, c := range []struct {
		number func(*rand.Rand) num.Num
		kappa  string
	}{{tenths, "1"}, {longDecimal, "1e-300"}, {tenths, "-1e200"}} {
		s := randomSystem(1, 14, "ising", c.number).scaled(parse(c.kappa))
		sums := append(must(s.orders(t.Context(), W, 1, 6, 0)), must(s.orders(t.Context(), Gamma, 2, 6, 0))...)
		exact := must(s.Evaluate(t.Context(), sums, nil))
		fast, _, err := s.evaluateAt(t.Context(), must(s.compile(t.Context(), sums, nil)), floatWork)
		if err != nil {
			t.Fatal(err)
		}
		for i, fine := range must(s.Floating(60).Evaluate(t.Context(), sums, nil)) {
			agree(t, "float64", fast[i], exact[i], 9)
			agree(t, "60 digits", fine, exact[i], 60)
		}
	}
}

func TestRoundedDataGiveOnlyTheirDigits(t *testing.T) {
	want := must(randomSystem(2, 9, "spin:1", longDecimal).Coefficients(t.Context(), Gamma, 0, 5))
	got := must(randomSystem(2, 9, "spin:1", rounded).Coefficients(t.Context(), Gamma, 0, 5))
	agree(t, "Γ", got, want, 10)
	if digits := got[5].Digits(); digits > 16 {
		t.Errorf("float64 data gave %d digits", digits)
	}
}

// For the Gaussian model Γ_l = −tr(−ω₂ℓ)^l/(2l), whatever φ is.
func TestGaussianClosedForm(t *testing.T) {
	s := randomSystem(3, 15, "gaussian", tenths)
	got := must(s.Coefficients(t.Context(), Gamma, 0, 8))
	step := s.scaled(num.Frac(-1, 2)).hopping.Matrix
	power := step
	for l := 2; l <= 8; l++ {
		power = must(power.Mul(t.Context(), step))
		agree(t, "Γ", got[l:l+1], []num.Num{power.Trace().QuoInt(int64(-2 * l))}, -1)
	}
}

func TestDerivativesEqualFiniteDifferences(t *testing.T) {
	const order, n = 6, 3
	ctx, step := t.Context(), parse("1e-12")
	s := randomSystem(4, n, "blume-capel:0.655", tenths)
	gradient, hessian := must(s.Derivative(ctx, order, 1)), must(s.Derivative(ctx, order, 2))
	for x := range n {
		var gamma [2]num.Num
		var slopes [2][]num.Num
		for side := range 2 {
			means := append([]num.Num(nil), s.sites.values...)
			means[x] = means[x].Add(step.MulInt(int64(2*side - 1)))
			moved := must(s.WithMeans(means))
			gamma[side], slopes[side] = sum(must(moved.Coefficients(ctx, Gamma, 0, order))), must(moved.Derivative(ctx, order, 1))
		}
		difference := func(a, b num.Num) []num.Num {
			return []num.Num{must(b.Sub(a).Quo(step.Scale(1))).Widen(parse("1e-21"))}
		}
		agree(t, "gradient", gradient[x:x+1], difference(gamma[0], gamma[1]), 30)
		for y := range n {
			agree(t, "Hessian", hessian[x*n+y:][:1], difference(slopes[0][y], slopes[1][y]), 30)
		}
	}
}

func TestBadSystemsNameTheirCause(t *testing.T) {
	const pair = `"hopping": [[0, 1], [1, 0]], `
	for cause, text := range map[string]string{
		"not symmetric: ℓ[0][1] = 1 but ℓ[1][0] = 2": `{"hopping": [[0, 1], [2, 0]], "model": "ising"}`,
		"non-zero diagonal":                     `{"hopping": [[0, 1], [1, 1e-30]], "model": "ising"}`,
		"not square":                            `{"hopping": [[0, 1], [1]], "model": "ising"}`,
		"hopping[1][0]":                         `{"hopping": [[0, 1], [null, 0]], "model": "ising"}`,
		"ends too soon":                         ``,
		"line 2":                                "{\n,",
		"unknown field":                         `{` + pair + `"model": "ising", "means": 0}`,
		"site 1: φ = 1 is outside":              `{` + pair + `"model": "ising", "phi": [0, 1]}`,
		"3 fields":                              `{` + pair + `"model": "ising", "field": [0, 1, 2]}`,
		"has 1 entries":                         `{` + pair + `"sites": [{"model": "ising"}]}`,
		"site 0: the measure has zero variance": `{` + pair + `"sites": [{"values": [1, 2], "probabilities": [1, 0]}, {}]}`,
		"add up to 2":                           `{` + pair + `"sites": [{"values": [1, 2], "probabilities": [1, 1]}, {}]}`,
		"version 2":                             `{` + pair + `"model": "ising", "version": 2}`,
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want an error about %q", err, cause)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(string(referenceSystems()[0].System))
	f.Add(`{"hopping": [[0, 1.5], ["3/2", 0]], "sites": [{"model": "phi4:1"}, {"cumulants": [0, 1, 0]}], "field": 0}`)
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := Parse(text); err == nil && len(s.Models()) != s.N() {
			t.Errorf("%d models for %d sites", len(s.Models()), s.N())
		}
	})
}

func TestTooMuchWorkIsRefusedAndWorkCanBeStopped(t *testing.T) {
	s := randomSystem(1, 250, "ising", func(*rand.Rand) num.Num { return num.Frac(1, 2) })
	if _, err := s.Derivative(t.Context(), 99, 1); err == nil {
		t.Error("order 99 was accepted")
	}
	var pairs []graph.Pair
	for v := range 8 {
		for u := range v {
			pairs = append(pairs, graph.Pair{U: u, V: v, Mult: 1})
		}
	}
	clique := expansion.Term{Graph: graph.Build(8, pairs), Coefficient: big.NewRat(1, 1), Weights: make([]poly.Poly, 8)}
	if _, err := s.Evaluate(t.Context(), []expansion.Expansion{{Terms: []expansion.Term{clique}}}, nil); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("K₈ on 250 sites gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.Coefficients(ctx, Gamma, 0, 6); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled sum gave %v", err)
	}
}

func benchmarkOrders(b *testing.B, order int, s *System) {
	for b.Loop() {
		bothSeries(b, s.at(s.sites.values, s.sites.atMean), order)
	}
}

func BenchmarkOrder6On200Sites(b *testing.B) {
	b.Run("float64", func(b *testing.B) { benchmarkOrders(b, 6, randomSystem(1, 200, "ising", rounded)) })
	b.Run("exact", func(b *testing.B) { benchmarkOrders(b, 6, randomSystem(1, 200, "ising", tenths)) })
	b.Run("exact-16-digit-data", func(b *testing.B) { benchmarkOrders(b, 6, randomSystem(1, 200, "ising", longDecimal)) })
	b.Run("phi4-30-digits", func(b *testing.B) { benchmarkOrders(b, 6, randomSystem(1, 200, "phi4:1.1", tenths)) })
}

func BenchmarkOrder10On5ExactSites(b *testing.B) {
	benchmarkOrders(b, 10, must(Parse(string(referenceSystems()[2].System))))
}

// Only a forecast says "at least".
func TestHighOrdersAreRefusedUnplanned(t *testing.T) {
	s := randomSystem(1, 200, "ising", tenths)
	for _, f := range []Functional{W, Gamma} {
		if _, err := s.Coefficients(t.Context(), f, 0, 12); !errors.Is(err, fault.ErrLimit) || !strings.Contains(err.Error(), "at least") {
			t.Errorf("%s gave %v", f.name, err)
		}
	}
	if err := s.checkOrder(t.Context(), W, 11, 0); err != nil {
		t.Errorf("W₁₁ takes 9·10¹² multiplications, but gave %v", err)
	}
}
