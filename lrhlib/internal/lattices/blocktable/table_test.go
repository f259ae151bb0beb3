package blocktable

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/lattice"
)

func emptyCache(t testing.TB) string {
	dir := t.TempDir()
	t.Setenv("LRH_CACHE", dir)
	return dir
}

func ok[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func named(name string) *lattice.Lattice { return ok(lattice.Named(name)) }

func label(degrees []int, roots [2]int) string { return fmt.Sprint(roots, degrees) }

func (e Entry) label() string {
	var degrees []int
	for _, v := range e.Vertices {
		degrees = append(degrees, v.lines())
	}
	return label(degrees, [2]int{e.Roots[0].lines(), e.Roots[1].lines()})
}

func text(entries []Entry) string {
	var lines []string
	for _, e := range entries {
		var values []*big.Rat
		for _, term := range e.Terms {
			values = append(values, term.Value)
		}
		lines = append(lines, fmt.Sprintln(e.label(), values))
	}
	slices.Sort(lines)
	return strings.Join(lines, "")
}

// naive is a lattice in Cartesian coordinates, described apart from package lattice.
type naive struct {
	steps    map[[3]int]*big.Rat
	twoSites bool // steps lead from even to odd vertices, and back with the opposite sign
	norm     int64
	period   int
}

func unitSteps(norm int64, twoSites bool, steps ...[3]int) naive {
	n := naive{steps: map[[3]int]*big.Rat{}, twoSites: twoSites, norm: norm}
	for _, s := range steps {
		n.steps[s] = big.NewRat(1, 1)
		if !twoSites {
			n.steps[[3]int{-s[0], -s[1], -s[2]}] = big.NewRat(1, 1)
		}
	}
	return n
}

type site struct {
	at  [3]int
	odd bool
}

func (n naive) neighbours(s site) map[site]*big.Rat {
	all := map[site]*big.Rat{}
	for step, j := range n.steps {
		next := site{odd: n.twoSites && !s.odd}
		for i := range step {
			if next.at[i] = s.at[i] + step[i]; s.odd {
				next.at[i] = s.at[i] - step[i]
			}
			if n.period > 0 {
				next.at[i] = (next.at[i]%n.period + n.period) % n.period
			}
		}
		if all[next] == nil {
			all[next] = new(big.Rat)
		}
		all[next].Add(all[next], j)
	}
	return all
}

// table sums over every multigraph and every placement of its vertices.
func (n naive) table(t *testing.T, order int, moments bool) string {
	total, known := map[string]*big.Rat{}, map[site]map[site]*big.Rat{}
	around := func(s site) map[site]*big.Rat {
		if known[s] == nil {
			known[s] = n.neighbours(s)
		}
		return known[s]
	}
	add := func(degrees []int, roots [2]int, value *big.Rat) {
		slices.Sort(degrees)
		name := label(degrees, roots)
		if total[name] == nil {
			total[name] = new(big.Rat)
		}
		total[name].Add(total[name], value)
	}
	visit := func(g *enum.Graph) bool {
		degree, sym := make([]int, g.N), int64(g.Aut)
		for _, p := range g.Pairs {
			degree[p.U], degree[p.V] = degree[p.U]+p.Mult, degree[p.V]+p.Mult
			sym *= new(big.Int).MulRange(1, int64(p.Mult)).Int64()
		}
		at, plain, squares := make([]site, g.N), new(big.Rat), make([]big.Rat, g.N*g.N)
		var place func(v int, weight *big.Rat)
		place = func(v int, weight *big.Rat) {
			if v == g.N {
				plain.Add(plain, weight)
				for i := 0; moments && i < len(squares); i++ {
					var square int64
					for axis := range 3 {
						d := int64(at[i/g.N].at[axis] - at[i%g.N].at[axis])
						square += d * d
					}
					squares[i].Add(&squares[i], new(big.Rat).Mul(weight, big.NewRat(square, n.norm)))
				}
				return
			}
			earlier := slices.DeleteFunc(slices.Clone(g.Pairs), func(p enum.Pair) bool { return p.V != v })
		sites:
			for at[v] = range around(at[earlier[0].U]) {
				product := new(big.Rat).Set(weight)
				for _, p := range earlier {
					j := around(at[p.U])[at[v]]
					if j == nil {
						continue sites
					}
					for range p.Mult {
						product.Mul(product, j)
					}
				}
				place(v+1, product)
			}
		}
		place(1, big.NewRat(1, sym))
		if !moments {
			add(degree, [2]int{}, plain)
		}
		for i := 0; moments && i < len(squares); i++ {
			if u, v := i/g.N, i%g.N; u != v {
				rest := slices.Delete(slices.Clone(degree), max(u, v), max(u, v)+1)
				add(slices.Delete(rest, min(u, v), min(u, v)+1), [2]int{min(degree[u], degree[v]), max(degree[u], degree[v])}, &squares[i])
			}
		}
		return true
	}
	for edges := 1; edges <= order; edges++ {
		if err := enum.Each(t.Context(), enum.Spec{Class: enum.OneVI, Edges: edges}, visit); err != nil {
			t.Fatal(err)
		}
	}
	var lines []string
	for name, value := range total {
		if value.Sign() != 0 {
			lines = append(lines, fmt.Sprintln(name, []*big.Rat{value}))
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "")
}

func compare(t *testing.T, l *lattice.Lattice, n naive, order int, moments bool) {
	t.Helper()
	got := text(ok(Build(t.Context(), l, Request{Order: order, MaxOdd: AnyOdd, Moments: moments})))
	if want := n.table(t, order, moments); got != want || want == "" {
		t.Errorf("%v, order %d, moments %v:\n%s\nwant\n%s", l, order, moments, got, want)
	}
}

func TestNamedLatticesMatchBruteForce(t *testing.T) {
	emptyCache(t)
	for _, c := range []struct {
		name  string
		order int
		naive naive
	}{
		{"chain", 10, unitSteps(1, false, [3]int{1})},
		{"square", 8, unitSteps(1, false, [3]int{1}, [3]int{0, 1})},
		{"sc", 7, unitSteps(1, false, [3]int{1}, [3]int{0, 1}, [3]int{0, 0, 1})},
		{"triangular", 7, unitSteps(2, false, [3]int{1, -1}, [3]int{0, 1, -1}, [3]int{1, 0, -1})},
		{"honeycomb", 9, unitSteps(6, true, [3]int{2, -1, -1}, [3]int{-1, 2, -1}, [3]int{-1, -1, 2})},
		{"diamond", 8, unitSteps(3, true, [3]int{1, 1, 1}, [3]int{1, -1, -1}, [3]int{-1, 1, -1}, [3]int{-1, -1, 1})},
		{"bcc", 6, unitSteps(3, false, [3]int{1, 1, 1}, [3]int{1, -1, -1}, [3]int{-1, 1, -1}, [3]int{-1, -1, 1})},
		{"fcc", 5, unitSteps(2, false, [3]int{1, 1}, [3]int{1, -1}, [3]int{1, 0, 1}, [3]int{1, 0, -1}, [3]int{0, 1, 1}, [3]int{0, 1, -1})},
	} {
		compare(t, named(c.name), c.naive, c.order, false)
		compare(t, named(c.name), c.naive, c.order-1, true)
	}
}

// randomBonds has couplings of both signs, so large that several moduli are needed.
func randomBonds(seed uint64) ([]lattice.Bond, naive) {
	random := rand.New(rand.NewPCG(seed, 1))
	n := naive{steps: map[[3]int]*big.Rat{}, norm: 1}
	var bonds []lattice.Bond
	for _, by := range [][3]int{{1, 0}, {1, 1}, {2, 1}} {
		j := big.NewRat(random.Int64N(2e6)-1e6, 1+random.Int64N(1e4))
		n.steps[by], n.steps[[3]int{-by[0], -by[1]}] = j, j
		bonds = append(bonds, lattice.Bond{By: by[:2], J: num.FromRat(j)})
	}
	return bonds, n
}

func TestCouplingsByDisplacementMatchBruteForce(t *testing.T) {
	emptyCache(t)
	for seed := range uint64(2) {
		bonds, n := randomBonds(seed)
		l := ok(lattice.FromBonds(bonds))
		compare(t, l, n, 6, false)
		compare(t, l, n, 5, true)
		n.period = 3 + int(seed)
		compare(t, ok(l.OnBox([]int{n.period, n.period})), n, 6, false)
	}
}

func TestSymbolicDimensionMatchesEachDimension(t *testing.T) {
	emptyCache(t)
	for _, request := range []Request{{Order: 13, MaxOdd: AnyOdd}, {Order: 10, MaxOdd: AnyOdd, Moments: true}} {
		symbolic := ok(Build(t.Context(), lattice.SymbolicHypercubic(), request))
		for d := 1; d <= 5; d++ {
			var at []Entry
			for _, e := range symbolic {
				value := new(big.Rat)
				for _, term := range e.Terms {
					value.Add(value, num.Int(int64(d)).Pow(uint(term.D)).MulRat(term.Value).Rat())
				}
				e.Terms = []Term{{Value: value}}
				at = append(at, e)
			}
			if got := text(ok(Build(t.Context(), ok(lattice.Hypercubic(d)), request))); got != text(at) {
				t.Errorf("D = %d, %+v: the tables differ", d, request)
			}
		}
	}
}

func TestMaxOddOnlyLeavesEntriesOut(t *testing.T) {
	for _, name := range []string{"sc", "triangular"} {
		for _, moments := range []bool{false, true} {
			emptyCache(t)
			all := ok(Build(t.Context(), named(name), Request{Order: 11, MaxOdd: AnyOdd, Moments: moments}))
			for _, maxOdd := range []int{0, 2, 4} {
				emptyCache(t)
				want := slices.DeleteFunc(slices.Clone(all), func(e Entry) bool { return e.oddness() > maxOdd })
				if got := ok(Build(t.Context(), named(name), Request{Order: 11, MaxOdd: maxOdd, Moments: moments})); text(got) != text(want) {
					t.Errorf("%s, moments %v, MaxOdd %d: the tables differ", name, moments, maxOdd)
				}
			}
		}
	}
}

func TestInexactCouplingsStayWithinTheirRadius(t *testing.T) {
	emptyCache(t)
	bonds, _ := randomBonds(3)
	for _, moments := range []bool{false, true} {
		request := Request{Order: 6, MaxOdd: AnyOdd, Moments: moments}
		blurred := slices.Clone(bonds)
		for i, bond := range bonds {
			blurred[i].J = num.Ball(bond.J.Float64()+0.9e-9, 1e-9)
		}
		inexact := map[string]Term{}
		for _, e := range ok(Build(t.Context(), ok(lattice.FromBonds(blurred)), request)) {
			inexact[e.label()] = e.Terms[0]
		}
		for _, exact := range ok(Build(t.Context(), ok(lattice.FromBonds(bonds)), request)) {
			e := inexact[exact.label()]
			difference := new(big.Rat).Sub(e.Value, exact.Terms[0].Value)
			if off, _ := difference.Abs(difference).Float64(); off > e.Radius || off == 0 {
				t.Errorf("%v is off by %g with radius %g", exact, off, e.Radius)
			}
		}
	}
}

func TestWorkPastTheLimitsIsRefused(t *testing.T) {
	emptyCache(t)
	box := ok(named("square").OnBox([]int{4, 4}))
	for want, build := range map[string]func() ([]Entry, error){
		"the limit is 28":               func() ([]Entry, error) { return Build(t.Context(), named("sc"), Request{Order: 29}) },
		"the limit is 22":               func() ([]Entry, error) { return Build(t.Context(), named("fcc"), Request{Order: 23}) },
		"hypercubic:D: the limit is 22": func() ([]Entry, error) { return Build(t.Context(), named("hypercubic:6"), Request{Order: 23}) },
		"at least 1":                    func() ([]Entry, error) { return Build(t.Context(), named("sc"), Request{Order: -1}) },
		"needs distances":               func() ([]Entry, error) { return Build(t.Context(), box, Request{Order: 2, Moments: true}) },
	} {
		if _, err := build(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, c := range []struct {
		lattice string
		request Request
	}{
		{"sc", Request{Order: 20, MaxOdd: 2}},
		{"sc", Request{Order: 22, MaxOdd: 2}},
		{"sc", Request{Order: 18, MaxOdd: AnyOdd}},
		{"sc", Request{Order: 18, MaxOdd: 2, Moments: true}},
		{"sc", Request{Order: 18, MaxOdd: 2, Places: true}},
		{"sc", Request{Order: 18, MaxOdd: 2, Lines: Isotropic}},
		{"sc", Request{Order: 12, MaxOdd: AnyOdd, Lines: Longitudinal}},
		{"sc", Request{Order: 11, MaxOdd: AnyOdd, Lines: Transverse}},
		{"fcc", Request{Order: 14, MaxOdd: 2}},
		{"hypercubic:4", Request{Order: 18, MaxOdd: 2}},
		{"hypercubic:D", Request{Order: 16, MaxOdd: 2}},
	} {
		b.Run(fmt.Sprint(c.lattice, c.request), func(b *testing.B) {
			dir := emptyCache(b)
			for b.Loop() {
				ok(Build(b.Context(), named(c.lattice), c.request))
				if err := os.RemoveAll(dir); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
