package graph

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
)

func randomGraph(r *rand.Rand, n int) Graph {
	var pairs []Pair
	density, maxMult := r.Float64(), 1+r.IntN(2)
	for u := range n {
		for v := range u {
			if r.Float64() < density {
				pairs = append(pairs, Pair{u, v, 1 + r.IntN(maxMult)})
			}
		}
	}
	return Build(n, pairs)
}

func fromRule(n int, joined func(u, v int) bool) Graph {
	var pairs []Pair
	for v := range n {
		for u := range v {
			if joined(u, v) {
				pairs = append(pairs, Pair{u, v, 1})
			}
		}
	}
	return Build(n, pairs)
}

func star(n int) Graph     { return fromRule(n, func(u, _ int) bool { return u == 0 }) }
func cycle(n int) Graph    { return fromRule(n, func(u, v int) bool { return v-u == 1 || v-u == n-1 }) }
func complete(n int) Graph { return fromRule(n, func(_, _ int) bool { return true }) }

func union(parts ...Graph) Graph {
	var g Graph
	for _, part := range parts {
		for _, p := range part.Pairs {
			g.Pairs = append(g.Pairs, Pair{g.N + p.U, g.N + p.V, p.Mult})
		}
		g.N += part.N
	}
	return g
}

func permute(values, label []int) []int {
	moved := make([]int, len(values))
	for v, value := range values {
		moved[label[v]] = value
	}
	return moved
}

func eachPermutation(label []int, from int, visit func()) {
	if from == len(label) {
		visit()
	}
	for i := from; i < len(label); i++ {
		label[from], label[i] = label[i], label[from]
		eachPermutation(label, from+1, visit)
		label[from], label[i] = label[i], label[from]
	}
}

func TestCanonicalAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	classOfKey, keyOfClass := map[string]string{}, map[string]string{}
	for range 600 {
		g := randomGraph(r, 1+r.IntN(6))
		colours, palette := make([]int, g.N), 1+r.IntN(2)
		for v := range colours {
			colours[v] = r.IntN(palette)
		}
		aut, orbit, label := int64(0), []int(newUnionFind(g.N)), []int(newUnionFind(g.N))
		least, leastColours := g, colours
		eachPermutation(label, 0, func() {
			h, moved := g.Relabel(label), permute(colours, label)
			if order := Compare(h, least); order < 0 || order == 0 && slices.Compare(moved, leastColours) < 0 {
				least, leastColours = h, moved
			}
			if Compare(h, g) == 0 && slices.Equal(moved, colours) {
				aut++
				for v := range orbit {
					orbit[v] = min(orbit[v], label[v])
				}
			}
		})
		form, class := g.Canonical(colours), fmt.Sprint(least, leastColours)
		if form.Aut.Int64() != aut || !slices.Equal(form.Orbit, orbit) {
			t.Fatalf("%v %v: Aut %v and orbits %v, want %d and %v", g, colours, form.Aut, form.Orbit, aut, orbit)
		}
		if known, found := classOfKey[form.Key]; found && known != class {
			t.Fatalf("%s and %s share a key", known, class)
		}
		if known, found := keyOfClass[class]; found && known != form.Key {
			t.Fatalf("%s has two keys", class)
		}
		classOfKey[form.Key], keyOfClass[class] = class, form.Key
	}
}

// Refinement alone cannot tell the vertices of these regular graphs apart.
func TestRegularGraphs(t *testing.T) {
	rook := fromRule(16, func(u, v int) bool { return u/4 == v/4 || u%4 == v%4 })
	shrikhande := fromRule(16, func(u, v int) bool {
		step := [2]int{(v/4 - u/4 + 4) % 4, (v%4 - u%4 + 4) % 4}
		return slices.Contains([][2]int{{0, 1}, {0, 3}, {1, 0}, {3, 0}, {1, 1}, {3, 3}}, step)
	})
	cases := []struct {
		name string
		g    Graph
		aut  *big.Int
	}{
		{"star", star(30), num.Factorial(29)},
		{"large star", star(MaxVertices), num.Factorial(MaxVertices - 1)},
		{"cycle", cycle(30), big.NewInt(60)},
		{"complete", complete(30), num.Factorial(30)},
		{"rook", rook, big.NewInt(1152)},
		{"Shrikhande", shrikhande, big.NewInt(192)},
		{"both", union(rook, shrikhande, shrikhande), big.NewInt(1152 * 192 * 192 * 2)},
		{"6-cube", fromRule(64, func(u, v int) bool { return (u^v)&(u^v-1) == 0 }), big.NewInt(64 * 720)},
		{"Paley 29", fromRule(29, func(u, v int) bool { return big.Jacobi(big.NewInt(int64(v-u)), big.NewInt(29)) == 1 }), big.NewInt(29 * 14)},
		{"cycles", union(cycle(3), cycle(4), cycle(5), cycle(3), cycle(6), cycle(4), cycle(3)), big.NewInt(6 * 216 * 2 * 64 * 10 * 12)},
	}
	r := rand.New(rand.NewPCG(3, 4))
	for _, c := range cases {
		standard := c.g.Standard()
		for range 5 {
			h := c.g.Relabel(r.Perm(c.g.N))
			if aut := h.Canonical(nil).Aut; aut.Cmp(c.aut) != 0 {
				t.Errorf("%s: Aut = %v, want %v", c.name, aut, c.aut)
			}
			if Compare(h.Standard(), standard) != 0 {
				t.Errorf("%s: the standard form depends on the labelling", c.name)
			}
		}
	}
	if rook.Canonical(nil).Key == shrikhande.Canonical(nil).Key {
		t.Error("the rook's graph is taken for Shrikhande's")
	}
}

func TestCanonicalStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := cycle(30).CanonicalContext(ctx, nil); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}

func TestBridgesAndArticulationsFollowTheirDefinitions(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 500 {
		g := randomGraph(r, 1+r.IntN(8))
		components := len(g.Components())
		var bridges []Pair
		for i, p := range g.Pairs {
			cut := Graph{g.N, slices.Delete(slices.Clone(g.Pairs), i, i+1)}
			if p.Mult == 1 && len(cut.Components()) > components {
				bridges = append(bridges, p)
			}
		}
		var articulations []int
		for v := range g.N {
			if len(g.Induced(slices.Delete(newUnionFind(g.N), v, v+1)).Components()) > components {
				articulations = append(articulations, v)
			}
		}
		edges := 0
		for _, block := range g.Blocks() {
			edges += g.Induced(block).Edges()
		}
		if !slices.Equal(g.Bridges(), bridges) || !slices.Equal(g.Articulations(), articulations) || edges != g.Edges() {
			t.Fatalf("%v: bridges %v, articulations %v, blocks %v", g, g.Bridges(), g.Articulations(), g.Blocks())
		}
	}
}

func TestParseNamesTheCause(t *testing.T) {
	for text, cause := range map[string]string{
		"":                 "empty",
		"0-1 1-1":          "self-loop at vertex 1",
		"0 1":              "0 is not an edge",
		"0-":               "expected a vertex at the end",
		"0--1":             "expected a vertex",
		"0-1 -2-3":         "negative vertex",
		"0-1^0":            "multiplicity",
		"0-1^99999 1-2^99": "at most 100000 edges",
		"0-1 [2]":          "unknown vertex",
		"0-1 [0":           `expected a root or "]"`,
		"0-1 [0] 1-2":      "nothing after the roots",
		"1<->2":            "cannot read 1< as a vertex",
		"a->b":             "cannot read >b",
		"{a-b, b-c, c-a}":  "cannot read {a",
		"a-b*2 b-c":        "cannot read b*2",
		"0-1x2 1-2":        "cannot read 1x2",
		"0-1² 1-2":         "cannot read 1²",
		"0-1 1-2 2-0.":     "cannot read 0.",
		"0-1/2":            "cannot read 1/2",
		`"a-b`:             "expected a vertex",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got %v, want %q", text, err, cause)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"0-1 0-1", `a-"b c"^3-d (e) [a a]`, "<b>&$x_1%–y", "\xff-\x00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := Parse(text)
		if err != nil {
			return
		}
		for _, name := range parsed.Names {
			if again, err := Parse("(" + QuoteName(name) + ")"); err != nil || again.Names[0] != name {
				t.Fatalf("%q reads back as %q, %v", name, again.Names, err)
			}
		}
	})
}

func benchmarkSym(b *testing.B, g Graph) {
	for b.Loop() {
		g.Sym(g.Canonical(nil))
	}
}

func BenchmarkSymStar30(b *testing.B)     { benchmarkSym(b, star(30)) }
func BenchmarkSymCycle30(b *testing.B)    { benchmarkSym(b, cycle(30)) }
func BenchmarkSymComplete30(b *testing.B) { benchmarkSym(b, complete(30)) }
