package expansion

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/graphs/graph"
)

// system is a few sites with arbitrary whole-number cumulants and hoppings.
type system struct {
	ell   [sites][sites]int64
	omega [sites][12]int64
}

const sites = 4

func randomSystem(r *rand.Rand) *system {
	var s system
	for x := range sites {
		for y := range x {
			s.ell[x][y] = 1 + r.Int64N(50)
			s.ell[y][x] = s.ell[x][y]
		}
		for n := range s.omega[x] {
			s.omega[x][n] = 1 + r.Int64N(50)
		}
	}
	return &s
}

func (s *system) weight(w poly.Poly, x int) *big.Rat {
	sum := new(big.Rat)
	for t := range w.InOmega().All() {
		value := t.Coefficient()
		for _, f := range t.Factors() {
			base := big.NewRat(s.omega[x][f.Symbol.Index()], 1)
			if f.Power < 0 {
				base.Inv(base)
			}
			for range max(f.Power, -f.Power) {
				value.Mul(value, base)
			}
		}
		sum.Add(sum, value)
	}
	return sum
}

// value sums the terms over all placements with root i at the site roots[i].
func (s *system) value(terms []Term, roots ...int) *big.Rat {
	sum := new(big.Rat)
	for _, t := range terms {
		weights := make([][sites]*big.Rat, t.Graph.N)
		for v, w := range t.Weights {
			for x := range sites {
				weights[v][x] = s.weight(w, x)
			}
		}
		at := make([]int, t.Graph.N)
		var place func(v int, product *big.Rat)
		place = func(v int, product *big.Rat) {
			if v == len(at) {
				sum.Add(sum, product)
				return
			}
			for x := range sites {
				at[v] = x
				hops := int64(1)
				for i, root := range t.Roots {
					if root == v && roots[i] != x {
						hops = 0
					}
				}
				for _, p := range t.Graph.Pairs {
					for i := 0; p.V == v && i < p.Mult; i++ {
						hops *= s.ell[at[p.U]][x]
					}
				}
				if hops != 0 {
					next := big.NewRat(hops, 1)
					place(v+1, next.Mul(next, product).Mul(next, weights[v][x]))
				}
			}
		}
		place(0, t.Coefficient)
	}
	return sum
}

var (
	testShapes  = []string{"0-1^2", "0-1-2-0", "0-1^2 1-2^2", "0-1-2-3-0", "0-1 0-2 0-3", "0-1^2 1-2"}
	testWeights = []poly.Poly{
		poly.Omega(2), poly.Omega(3), poly.Omega(2).Add(poly.Omega(3)), poly.Omega(2).Sub(poly.Omega(3).ScaleInt(2)),
		poly.Gamma(3), poly.Product(poly.Factor{Symbol: poly.OmegaSymbol(2), Power: -3}).Mul(poly.Omega(3)),
	}
)

func randomTerms(r *rand.Rand, roots int) []Term {
	parsed, _ := graph.Parse(testShapes[r.IntN(len(testShapes))])
	terms := make([]Term, 1+r.IntN(4))
	for i := range terms {
		t := Term{Graph: parsed.Relabel(r.Perm(parsed.N)), Coefficient: big.NewRat(r.Int64N(5)-2, 1+r.Int64N(2))}
		for range t.Graph.N {
			t.Weights = append(t.Weights, testWeights[r.IntN(len(testWeights))])
		}
		for range roots {
			t.Roots = append(t.Roots, r.IntN(t.Graph.N))
		}
		terms[i] = t
	}
	return terms
}

func succeed(t *testing.T) func(Expansion, error) Expansion {
	return func(e Expansion, err error) Expansion {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return e
	}
}

func TestCollectingKeepsTheValue(t *testing.T) {
	r, ok := rand.New(rand.NewPCG(1, 1)), succeed(t)
	for range 300 {
		s, roots := randomSystem(r), r.IntN(2)
		terms := randomTerms(r, roots)
		e := ok(New(t.Context(), Phi, roots, terms))
		want := s.value(terms, 1)
		for _, got := range []Expansion{e, ok(e.Tidy(t.Context()))} {
			if s.value(got.Terms, 1).Cmp(want) != 0 || (want.Sign() == 0) != (len(got.Terms) == 0) {
				t.Fatalf("%v became %v", terms, got.Terms)
			}
		}
	}
}

// A product is split into its monomials, each relabelled at random and put in
// the other basis. They must cancel it, and come together again if it is symmetric.
func TestScatteredMonomialsEqualTheirProduct(t *testing.T) {
	r, ok := rand.New(rand.NewPCG(2, 2)), succeed(t)
	for round := range 200 {
		product := randomTerms(r, r.IntN(2))[0]
		product.Coefficient = big.NewRat(3, 7)
		symmetric := round%2 == 0
		for v, least := range product.Graph.Canonical(graph.RootColours(product.Graph.N, product.Roots)).Orbit {
			if symmetric {
				product.Weights[v] = product.Weights[least]
			}
		}
		pieces := []Term{product}
		for v, w := range product.Weights {
			var split []Term
			for _, piece := range pieces {
				for monomial := range w.All() {
					piece.Weights = slices.Clone(piece.Weights)
					piece.Weights[v] = monomial.Poly().InGamma()
					split = append(split, piece)
				}
			}
			pieces = split
		}
		for i := range pieces {
			pieces[i] = pieces[i].relabel(r.Perm(product.Graph.N))
		}
		gathered := ok(New(t.Context(), Phi, len(product.Roots), pieces))
		whole := ok(New(t.Context(), Phi, len(product.Roots), []Term{product}))
		if rest := ok(Sum(t.Context(), gathered, whole.Scale(big.NewRat(-1, 1)))); len(rest.Terms) > 0 {
			t.Fatalf("%v leaves %v", product, rest.Terms)
		}
		if symmetric && len(gathered.Terms) != 1 {
			t.Fatalf("%v came back as %v", product, gathered.Terms)
		}
	}
}

func TestContractAndTraceAreSumsOverASite(t *testing.T) {
	r, ok := rand.New(rand.NewPCG(3, 3)), succeed(t)
	for range 40 {
		s := randomSystem(r)
		a, b := ok(New(t.Context(), H, 2, randomTerms(r, 2))), ok(New(t.Context(), H, 2, randomTerms(r, 2)))
		product, trace, y := new(big.Rat), new(big.Rat), r.IntN(2)
		for x := range sites {
			product.Add(product, new(big.Rat).Mul(s.value(a.Terms, 0, x), s.value(b.Terms, x, y)))
			trace.Add(trace, s.value(a.Terms, x, x))
		}
		if got := s.value(ok(a.Contract(t.Context(), b)).Terms, 0, y); got.Cmp(product) != 0 {
			t.Fatalf("%v · %v is %v, want %v", a, b, got, product)
		}
		if got := s.value(ok(a.Trace(t.Context())).Terms); got.Cmp(trace) != 0 {
			t.Fatalf("Tr %v is %v, want %v", a, got, trace)
		}
	}
}

func TestSortKeyAgreesWithCompareGraphs(t *testing.T) {
	ok := succeed(t)
	w := ok(Sum(t.Context(), ok(W(t.Context(), 5)), ok(W(t.Context(), 4))))
	if terms := ok(ok(w.Derivative(t.Context())).Derivative(t.Context())).Terms; !slices.IsSortedFunc(terms, CompareGraphs) {
		t.Fatal("the terms are out of order")
	}
}
