package embed

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/lattice"
)

func ok[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func boxed(name, box string) *lattice.Lattice {
	l := ok(lattice.Named(name))
	if box != "" {
		l = ok(l.ParseBox(box))
	}
	return l
}

// outcome is what a Term says of an embedding. With Places it has the pair itself, not its orbit.
type outcome struct {
	classes [maxVertices]uint8
	powers  [8]uint8
	pair    lattice.Pair
}

type outcomes map[outcome]*big.Int

func (o outcomes) add(k outcome, value *big.Int) {
	if o[k] == nil {
		o[k] = new(big.Int)
	}
	if o[k].Add(o[k], value).Sign() == 0 {
		delete(o, k)
	}
}

// bruteForce sends every edge of g along every hop in turn, with vertex 0 on each site
// of the home cell. It uses no symmetry. It returns the sums for each weighting.
func bruteForce(l *lattice.Lattice, g *enum.Graph, roots Roots) [3]outcomes {
	type site struct {
		index int
		cell  lattice.Vector
	}
	periods := l.Periods()
	shifted := func(cell, by lattice.Vector, times int) lattice.Vector {
		for i, n := range periods {
			if cell[i] += times * by[i]; n > 0 {
				if cell[i] = (cell[i]%n + n) % n; 2*cell[i] > n {
					cell[i] -= n
				}
			}
		}
		return cell
	}
	var edges []enum.Pair // each from a vertex that an earlier one has reached
	for reached, rest := bit(0), slices.Clone(g.Pairs); len(rest) > 0; {
		i := slices.IndexFunc(rest, func(p enum.Pair) bool { return reached&bit(p.U) != 0 && reached&bit(p.V) != 0 })
		if i < 0 {
			i = slices.IndexFunc(rest, func(p enum.Pair) bool { return reached&(bit(p.U)|bit(p.V)) != 0 })
		}
		p := rest[i]
		if reached&bit(p.U) == 0 {
			p.U, p.V = p.V, p.U
		}
		edges, rest, reached = append(edges, slices.Repeat([]enum.Pair{p}, p.Mult)...), slices.Delete(rest, i, i+1), reached|bit(p.V)
	}
	sums, at := [3]outcomes{{}, {}, {}}, make([]site, g.N)
	var walk func(edge int, placed uint32, k outcome, weight *big.Int)
	walk = func(edge int, placed uint32, k outcome, weight *big.Int) {
		if edge == len(edges) {
			for v := range at {
				k.classes[v] = uint8(l.Classes()[at[v].index])
			}
			u, v := at[roots.U], at[roots.V]
			pair := lattice.Pair{From: u.index, To: v.index, By: shifted(v.cell, u.cell, -1)}
			sums[Plain].add(k, weight)
			sums[Moments].add(k, new(big.Int).Mul(weight, l.SquaredDistance(pair).MulInt(int64(l.NormScale())).Rat().Num()))
			k.pair = pair
			sums[Places].add(k, weight)
			return
		}
		from, to := at[edges[edge].U], edges[edge].V
		for _, h := range l.Hops() {
			if h.From != from.index {
				continue
			}
			target := site{h.To, shifted(from.cell, h.By, 1)}
			if placed&bit(to) != 0 && at[to] != target {
				continue
			}
			next := k
			if at[to] = target; h.Symbol > 0 {
				next.powers[h.Symbol]++
			}
			walk(edge+1, placed|bit(to), next, new(big.Int).Mul(weight, h.Weight))
		}
	}
	for a := range l.Sites() {
		at[0] = site{index: a}
		walk(0, bit(0), outcome{}, big.NewInt(1))
	}
	return sums
}

func compareWithBruteForce(t *testing.T, l *lattice.Lattice, order int) {
	t.Helper()
	counters := map[Weighting]Counter{}
	for _, w := range []Weighting{Plain, Moments, Places} {
		if w != Moments || l.Centred() {
			counters[w] = ok(Counters(l, order, w))()
		}
	}
	orbits, random, compared := ok(l.Orbits(order)), rand.New(rand.NewPCG(1, 2)), 0
	visit := func(g *enum.Graph) bool {
		vertices := random.Perm(g.N)
		roots := Roots{vertices[0], vertices[1]}
		want := bruteForce(l, g, roots)
		for w, counter := range counters {
			got := outcomes{}
			for _, term := range ok(counter.Count(t.Context(), g, roots)) {
				pairs := []lattice.Pair{{}}
				if w == Places {
					pairs = orbits.Members(term.Place)
				} else if slices.Max(l.Classes()) == 0 {
					pairs = make([]lattice.Pair, l.Sites())
				}
				for _, pair := range pairs {
					got.add(outcome{term.Classes, term.Powers, pair}, &term.Value)
				}
			}
			compared += len(got)
			if !maps.EqualFunc(got, want[w], func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
				t.Errorf("%v, weighting %d, block %v with roots %v:\n%.900s\nwant\n%.900s", l, w, g.Pairs, roots, fmt.Sprint(got), fmt.Sprint(want[w]))
				return false
			}
		}
		return true
	}
	for edges := 1; edges <= order; edges++ {
		if err := enum.Each(t.Context(), enum.Spec{Class: enum.OneVI, Edges: edges}, visit); err != nil {
			t.Fatal(err)
		}
	}
	if compared == 0 {
		t.Errorf("%v: nothing was compared", l)
	}
}

func TestCellsSlabsAndSymbolsMatchBruteForce(t *testing.T) {
	for _, c := range []struct {
		name, box string
		order     int
	}{
		{"kagome", "", 7}, {"honeycomb", "", 8}, {"lieb", "", 8}, {"ladder", "", 8}, {"pyrochlore", "", 6}, {"hcp", "", 4},
		{"kagome", "2,3", 6}, {"honeycomb", "1,inf", 7}, {"sc", "inf,inf,3", 6}, {"square", "inf,open:5", 7},
		{"triangular", "open:3,open:2", 7}, {"diamond", "inf,2,open:2", 7},
		{"bonds:1,0=J1 0,1=J1 1,1=J2 1,-1=J2", "", 4},
		{"bonds:1=J1+1/2 2=J3-2*J1 3=J2", "5", 4},
		{"cell:0-1@0=J1 0-2@0=J1 1-0@1=-1 2-0@1=-1 1-2@0=1000000007*J2", "", 6},
	} {
		compareWithBruteForce(t, boxed(c.name, c.box), c.order)
	}
	compareWithBruteForce(t, ok(ok(boxed("square", "").Doubled()).WithLabels([]int{0, 1})), 6)
	compareWithBruteForce(t, ok(boxed("triangular", "").Supercell([][]int{{1, 1}, {-1, 2}})), 5)
}

func TestRandomCellsMatchBruteForce(t *testing.T) {
	couplings := []string{"1", "1", "1", "-1", "J1", "J2", "987654321/7"}
	for seed, found := uint64(0), 0; found < 30; seed++ {
		random := rand.New(rand.NewPCG(seed, 0))
		sites, kinds := 1+random.IntN(4), 1+random.IntN(len(couplings))
		var bonds []string
		for range sites + 1 {
			bonds = append(bonds, fmt.Sprintf("%d-%d@%d,%d=%s", random.IntN(sites), random.IntN(sites), random.IntN(3)-1, random.IntN(2), couplings[random.IntN(kinds)]))
		}
		l, err := lattice.Named("cell:" + strings.Join(bonds, " "))
		if err == nil {
			l, err = l.ParseBox([]string{"inf,inf", "inf,inf", "inf,2", "3,open:2"}[random.IntN(4)])
		}
		if err == nil && len(l.Hops()) > 0 {
			found++
			compareWithBruteForce(t, l, 6)
		}
	}
}

func TestTooManyClassesAreRefused(t *testing.T) {
	_, err := Counters(boxed("sc", "inf,inf,open:12"), 18, Plain)
	if !errors.Is(err, fault.ErrLimit) || !strings.Contains(err.Error(), "too large for order 18: with 6 classes") {
		t.Errorf("got %v", err)
	}
}
