package lattice

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
)

func named(t *testing.T, name string) *Lattice {
	t.Helper()
	l, err := Named(name)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func ok[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestLatticesHaveTheirCoordinationAndSymmetry(t *testing.T) {
	type facts struct {
		neighbours, siteSymmetries, classes int
		bipartite, centred                  bool
	}
	for name, want := range map[string]facts{
		"chain": {2, 2, 1, true, true}, "ladder": {3, 2, 1, true, true}, "square": {4, 8, 1, true, true},
		"triangular": {6, 12, 1, false, true}, "honeycomb": {3, 6, 1, true, true}, "kagome": {4, 4, 1, false, true},
		"lieb": {4, 8, 2, true, false}, "sc": {6, 48, 1, true, true}, "bcc": {8, 48, 1, true, true},
		"fcc": {12, 48, 1, false, true}, "hcp": {12, 12, 1, false, true}, "diamond": {4, 24, 1, true, true},
		"pyrochlore": {6, 12, 1, false, true}, "hypercubic:4": {8, 384, 1, true, true},
		"bonds:1,0=1;0,1=1/2": {4, 4, 1, true, true}, "bonds:1,0=1 0,1=1 1,1=1": {6, 4, 1, false, true},
		"hypercubic:5 on inf,inf,inf,inf,4":  {10, 768, 1, true, true},
		"bonds:1,0=J1 0,1=J2":                {4, 4, 1, true, true},
		"cell:0-0@1,0 0-0@0,1 0-0@1,1":       {6, 12, 1, false, true},
		"cell:0-1@0 1-0@1=2":                 {2, 1, 1, true, false},
		"sc on inf,inf,open:5":               {6, 8, 3, true, false},
		"sc on inf,inf,5":                    {6, 16, 1, false, true},
		"fcc on inf,inf,open:2":              {9, 6, 1, false, true},
		"square on open:3,open:3":            {4, 2, 3, true, false},
		"honeycomb on 3,3":                   {3, 6, 1, true, true},
		"cell:0-1@0 0-2@0 1-0@1 2-0@1 1-2@0": {4, 4, 2, false, false},
	} {
		base, box, boxed := strings.Cut(name, " on ")
		l := named(t, base)
		if boxed {
			l = ok(l.ParseBox(box))
		}
		got := facts{l.Coordination(), len(ok(l.Space(1)).Stabiliser(0)), slices.Max(l.Classes()) + 1, l.Bipartite(), l.Centred()}
		if got != want {
			t.Errorf("%s: %+v, want %+v", name, got, want)
		}
	}
}

func TestNamedLatticesHaveBondsOfLengthOne(t *testing.T) {
	for _, c := range namedCells {
		l := named(t, c.name)
		for _, h := range l.hops {
			rung, length := c.name == "ladder" && h.From != h.To, 0.0
			for _, x := range l.Cartesian(h.Pair) {
				length += x * x
			}
			if square := l.SquaredDistance(h.Pair); !rung && (square.Cmp(num.Int(1)) != 0 || math.Abs(length-1) > 1e-12) {
				t.Errorf("%v: bond %v has squared length %v and %v", l, h.Pair, square, length)
			}
		}
	}
}

// Stored tables are found by these, and scaled by NormScale.
func TestFingerprintsOfTheFirstRelease(t *testing.T) {
	inexact := ok(FromBonds([]Bond{{By: []int{1}, J: ok(num.FromFloat64(math.Pi))}, {By: []int{2}, J: ok(num.FromFloat64(math.Pi * 1e-30))}}))
	for want, l := range map[string]*Lattice{
		"6fbc4b0219ce8a6e73b299c1 1": named(t, "chain"), "ac71d7e487cadeb1a5343b1d 1": named(t, "square"),
		"647285b91207402eeab550e5 2": named(t, "triangular"), "b40675713a654695202a9124 2": named(t, "honeycomb"),
		"29f749f3d6baa31d4f06483b 1": named(t, "sc"), "afc4b506c1ccf9a050fef2af 3": named(t, "bcc"),
		"49560bc27f8759d3a799127c 2": named(t, "fcc"), "b692fe7722cc367ee75aeba9 3": named(t, "diamond"),
		"d7aab7d8d4daf30606ad4e11 1": named(t, "hypercubic:4"), "d215d38e64d88de1321598bf 1": named(t, "hypercubic:D"),
		"43a6bc7c84243e8f4e384c5c 1": named(t, "bonds:1,0=1 0,1=1 1,1=-1/2"),
		"9947c5ddff7fa22fdead3e03 1": ok(named(t, "triangular").OnBox([]int{2, 3})),
		"725445028eeb6cb7b91bfecf 1": inexact, "0b3b056563743a91f5d3f197 1": ok(inexact.OnBox([]int{5})),
	} {
		if got := fmt.Sprint(l.Fingerprint(), " ", l.NormScale()); got != want {
			t.Errorf("%v: %s, want %s", l, got, want)
		}
	}
}

func TestUnlikeLatticesHaveUnlikeFingerprints(t *testing.T) {
	doubled, seen := ok(named(t, "square").Doubled()), map[string]*Lattice{}
	for _, l := range []*Lattice{
		doubled, ok(doubled.WithLabels([]int{0, 1})), named(t, "honeycomb"), ok(named(t, "honeycomb").WithLabels([]int{0, 1})),
		named(t, "bonds:1=1"), named(t, "bonds:1=J1"), named(t, "bonds:1=J1 2=J2"), named(t, "bonds:1=J2 2=J1"),
		ok(named(t, "square").ParseBox("inf,3")), ok(named(t, "square").ParseBox("inf,open:3")),
	} {
		if other := seen[l.Fingerprint()]; other != nil {
			t.Errorf("%v and %v have one fingerprint", l, other)
		}
		seen[l.Fingerprint()] = l
	}
}

// Walks of two and three hops, counted through Splits, must be those counted hop by hop.
func TestSplitsConvolve(t *testing.T) {
	for _, l := range []*Lattice{named(t, "sc"), named(t, "kagome"), named(t, "lieb"), ok(named(t, "diamond").ParseBox("inf,3,open:2"))} {
		o, small := ok(l.Orbits(4)), ok(l.Orbits(2))
		if !slices.Equal(small.Pairs, o.Pairs[:len(small.Pairs)]) {
			t.Errorf("%v: the orbits depend on the radius", l)
		}
		walks := []map[Pair]int64{{}}
		for a := range l.sites {
			walks[0][Pair{From: a, To: a}] = 1
		}
		for length := range 4 {
			walks = append(walks, map[Pair]int64{})
			for p, n := range walks[length] {
				for _, q := range byOrigin(l.sites, l.hops)[p.To] {
					walks[length+1][Pair{p.From, q.To, l.wrap(p.By.plus(q.By, 1))}] += n
				}
			}
		}
		for orbit, pair := range o.Pairs {
			var sum int64
			for _, s := range o.Splits(orbit, 2) {
				sum += s.Count * walks[2][o.Pairs[s.First]] * walks[2][o.Pairs[s.Second]]
			}
			back, _ := o.Find(pair.reversed())
			for _, member := range o.Members(orbit) {
				if found, _ := o.Find(member); found != orbit || sum != walks[4][member] || walks[o.Hops[orbit]][member] == 0 || back != o.Reverse[orbit] {
					t.Fatalf("%v: pair %v of orbit %d is found in %d, with %d walks, want %d", l, member, orbit, found, sum, walks[4][member])
				}
			}
		}
		if _, found := o.Find(Pair{By: Vector{9}}); found {
			t.Errorf("%v: a pair beyond the radius has an orbit", l)
		}
	}
}

func TestPieces(t *testing.T) {
	for name, want := range map[string]string{
		"kagome": "", "bonds:2=1 3=1": "", "bonds:1=0 2=1": "2 separate", "bonds:1,1=1 1,-2=1": "3 separate",
		"bonds:1,0=1": "all 2 directions", "cell:0-0@1 1-1@1": "from site 0 to site 1", "cell:0-1@0 0-1@2": "2 separate",
	} {
		if got := named(t, name).Pieces(); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: %q, want %q", name, got, want)
		}
	}
}

func TestOddBoxIsNotBipartite(t *testing.T) {
	for side, want := range map[int]bool{4: true, 5: false} {
		if box, err := named(t, "square").OnBox([]int{4, side}); err != nil || box.Bipartite() != want {
			t.Errorf("4×%d: %v; want bipartite %v", side, err, want)
		}
	}
}

func TestKernelGivesTheHoppingOfItsBonds(t *testing.T) {
	sides := []int{6, 5}
	fromKernel, mean, err := FromKernel(sides, func(p []float64) float64 {
		return 7 + 2*math.Cos(p[0]) - math.Cos(p[1]) + 0.5*math.Cos(2*p[0]+p[1])
	}, false)
	if err != nil || mean.Cmp(num.Int(7)) != 0 || mean.Digits() < 12 {
		t.Fatalf("mean %v, %v", mean, err)
	}
	fromBonds, err := named(t, "bonds:1,0=1 0,1=-1/2 2,1=1/4").OnBox(sides)
	if err != nil {
		t.Fatal(err)
	}
	got, _ := fromKernel.HoppingMatrix()
	want, _ := fromBonds.HoppingMatrix()
	if want[0][5].Cmp(num.Int(-1)) != 0 {
		t.Errorf("ℓ between sites (0,0) and (1,0) is %v, want −1", want[0][5])
	}
	for x := range want {
		for y := range want {
			if got[x][y].Cmp(want[x][y]) != 0 || got[x][y].Radius().Float64() > 1e-12 {
				t.Errorf("ℓ[%d][%d] = %v, want %v", x, y, got[x][y], want[x][y])
			}
		}
	}
}

func TestBadLatticesAreRefused(t *testing.T) {
	byName := func(name string) error { _, err := Named(name); return err }
	byKernel := func(f func(float64) float64, sides ...int) error {
		_, _, err := FromKernel(sides, func(p []float64) float64 { return f(p[0]) }, false)
		return err
	}
	_, tooSmall := named(t, "bonds:2=1").OnBox([]int{2})
	for want, err := range map[string]error{
		"unknown lattice":         byName("kagame"),
		"dimensions, not 0":       byName("hypercubic:0"),
		"asymmetric: displacem":   byName("bonds:1=1 -1=2"),
		"non-zero diagonal":       byName("bonds:0,0=1"),
		"listed twice":            byName("bonds:1=1 1=1"),
		"has 1 components":        byName("bonds:1,0=1 1=1"),
		"such as 1,0=1/2":         byName("bonds:1,0"),
		"joins a site to itself":  byName("cell:0-1@0 1-1@0"),
		"0-1@1 is given twice":    byName("cell:0-1@1 0-1@1"),
		"from its other end":      byName("cell:0-1@1 1-0@-1"),
		"unknown site 3":          byName("cell:0-1@0 1-3@1"),
		"mixed length":            byName("cell:0-1@0 1-0@1,0"),
		"such as 0-1@1,0":         byName("cell:0-1"),
		"must be linear":          byName("cell:0-0@1=J1*J2"),
		"8 symbols":               byName("bonds:1=J1+J2+J3+J4+J5+J6+J7+J8"),
		"returns to its own site": tooSmall,
		"asymmetric: the kernel":  byKernel(math.Sin, 4),
		"the kernel is NaN":       byKernel(math.Sqrt, 4),
		"the limit is 262144":     byKernel(math.Cos, 1000, 1000),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func FuzzNamed(f *testing.F) {
	f.Add("cell:0-1@0,0;0-1@-1,0=J1;0-1@0,-1=-1/2", "inf,open:2")
	f.Add("cell:0-1@0 2-2@3=0 1-0@2", "3")
	f.Add("bonds:1,0,0=1 0,2,1=2*J1-J2", "2,inf,3")
	f.Fuzz(func(t *testing.T, name, box string) {
		l, err := Named(name)
		if err != nil {
			return
		}
		l.Pieces()
		if boxed, err := l.ParseBox(box); err == nil {
			l = boxed
		} else if doubled, err := l.Doubled(); err == nil {
			l = doubled
		}
		if volume(l.sites, l.period) > 64 || l.dim > 3 || l.reach > 20 {
			return
		}
		l.Patch()
		l.Centred()
		s, err := l.Space(2)
		if err != nil {
			return
		}
		// Each symmetry must take hops to equal hops.
		weights := map[int32]string{}
		for i, h := range l.hops {
			weights[s.Hops[i]] += fmt.Sprintln(h.Symbol, h.Weight)
		}
		for p, weight := range weights {
			if least := s.Least[s.Orbit[p]]; weights[least] != weight {
				t.Errorf("pairs %v and %v share an orbit but not their coupling", s.Pair(p), s.Pair(least))
			}
		}
	})
}
