package dense

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"testing"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/embed"
	"lrh/lrhlib/internal/lattices/lattice"
)

func sitesOf(sides []int) []lattice.Vector {
	sites := []lattice.Vector{{}}
	for axis, n := range sides {
		var longer []lattice.Vector
		for _, x := range sites {
			for x[axis] = 0; x[axis] < n; x[axis]++ {
				longer = append(longer, x)
			}
		}
		sites = longer
	}
	return sites
}

func minus(x, y lattice.Vector) lattice.Vector {
	for i := range x {
		x[i] -= y[i]
	}
	return x
}

// Sums of small whole numbers are exact in floating point, so the error is the transform's alone.
func TestConvolutionKeepsItsBound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, sides := range [][]int{{1}, {2}, {1021}, {360}, {1, 9}, {14, 1}, {25, 12}, {3, 31}, {7, 5, 3}, {16, 2, 6}, {2, 3, 4, 5}, {2, 1, 3, 2, 2, 3}} {
		b, sites := newBox(sides), sitesOf(sides)
		f, even := b.blank(), b.blank()
		for i, x := range sites {
			f.values[i], even.values[i] = float64(random.IntN(2001)-900), float64(random.IntN(2001)-900)
			even.values[b.site(minus(lattice.Vector{}, x))] = even.values[i]
		}
		f.measure()
		even.measure()
		by := lattice.Vector{-1, 8, 2, 1, -3, 4}
		got, off := b.shifted(f, by), 0.0
		b.convolve(got, b.propagator(even))
		for i, x := range sites {
			want := 0.0
			for j, y := range sites {
				want += f.values[j] * even.values[b.site(minus(minus(x, by), y))]
			}
			off = math.Hypot(off, got.values[i]-want)
		}
		if off > got.err2 || got.err2 > 1e-11*got.norm {
			t.Errorf("on %v the error is %g and its bound %g, in a norm of %g", sides, off, got.err2, got.norm)
		}
	}
}

func kernelOn(t *testing.T, sides ...int) *lattice.Lattice {
	l, _, err := lattice.FromKernel(sides, func(p []float64) float64 {
		return 1/(1.5+math.Cos(p[0])*math.Cos(p[1])) + math.Cos(p[0]+2*p[1])
	}, true)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func eachBlock(t *testing.T, order int, visit func(g *enum.Graph)) {
	blocks := enum.Blocks{Edges: order, MaxOdd: order + 2}
	units, err := blocks.Units(context.Background())
	for walker, i := blocks.NewWalker(), 0; err == nil && i < len(units); i++ {
		err = walker.WalkMultigraphs(context.Background(), &units[i], func(g *enum.Graph) error { visit(g); return nil })
	}
	if err != nil {
		t.Fatal(err)
	}
}

func counterOn(t *testing.T, l *lattice.Lattice, order int, w embed.Weighting) *Counter {
	newCounter, err := Counters(l, order, w)
	if err != nil {
		t.Fatal(err)
	}
	return newCounter().(*Counter)
}

// Each vertex is put on each site, also for the blocks with three pins and a root among those or in the forest.
func TestPlacesAgainstEveryPlacement(t *testing.T) {
	const order = 11
	l, sites := kernelOn(t, 3, 2), sitesOf([]int{3, 2})
	c, random := counterOn(t, l, order, embed.Places), rand.New(rand.NewPCG(3, 4))
	seen := map[[2]int]int{} // by pins and target, or by 0 and the size of a hanging part
	eachBlock(t, order, func(g *enum.Graph) {
		if g.N > 7 {
			return
		}
		u := random.IntN(g.N)
		roots := embed.Roots{U: u, V: (u + 1 + random.IntN(g.N-1)) % g.N}
		c.network.load(&c.algebra, g, 1<<roots.U|1<<roots.V)
		hanging, _, _ := c.network.hanging(1<<roots.U | 1<<roots.V)
		p := c.network.plan(1<<roots.U | 1<<roots.V)
		kind := [2]int{p.pins, min(p.target, p.pins)}
		if hanging != 0 {
			kind = [2]int{0, len(members(hanging))}
		}
		if seen[kind]++; seen[kind] > 6 {
			return
		}
		want, at, edges := make([]float64, len(sites)), make([]lattice.Vector, g.N), 0
		for choice := range int(math.Pow(float64(len(sites)), float64(g.N-1))) {
			for v := range at {
				if v != roots.U {
					at[v], choice = sites[choice%len(sites)], choice/len(sites)
				}
			}
			product := 1.0
			edges = 0
			for _, pair := range g.Pairs {
				for range pair.Mult {
					product, edges = product*l.Dense().J[c.algebra.site(minus(at[pair.U], at[pair.V]))], edges+1
				}
			}
			want[c.algebra.site(at[roots.V])] += product
		}
		terms, err := c.Count(context.Background(), g, roots)
		if err != nil {
			t.Fatal(err)
		}
		for i := range terms {
			value, _ := new(big.Float).SetInt(&terms[i].Value).Float64()
			got, want := math.Ldexp(value, -edges*c.bits), want[c.algebra.site(c.orbits[i][0].By)]
			if math.Abs(got-want) > 1e-9*(1+math.Abs(want)) {
				t.Errorf("%v with roots %v has %g at place %d, want %g", g.Pairs, roots, got, i, want)
			}
		}
	})
	for _, kind := range [][2]int{{1, 1}, {2, 1}, {2, 2}, {3, 1}, {3, 3}, {0, 2}, {0, 3}} {
		if seen[kind] == 0 {
			t.Errorf("no block was of the kind %v", kind)
		}
	}
}

func TestBlocksShareTheirSkeleton(t *testing.T) {
	c, blocks, plans := counterOn(t, kernelOn(t, 3, 2), 8, embed.Plain), 0, map[string]bool{}
	eachBlock(t, 8, func(g *enum.Graph) {
		if c.network.load(&c.algebra, g, 0); len(members(c.network.vertices)) == 4 {
			blocks, plans[c.network.plan(0).name] = blocks+1, true
		}
	})
	if blocks != 13 || len(plans) != 5 {
		t.Errorf("%d blocks on K₄ need %d sums, want 13 and 5", blocks, len(plans))
	}
}

func TestSameBitsOnAnyNumberOfCores(t *testing.T) {
	l := kernelOn(t, 14, 12)
	all := func(cores int) (text string) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		c := counterOn(t, l, 7, embed.Plain)
		eachBlock(t, 7, func(g *enum.Graph) {
			terms, err := c.Count(context.Background(), g, embed.Roots{})
			text += fmt.Sprintln(&terms[0].Value, c.Radius(0), err)
		})
		return text
	}
	if one, five := all(1), all(5); one != five {
		t.Errorf("one core gives\n%s\nand five\n%s", one, five)
	}
}
