package lattice

import (
	"math"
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

func TestNamedLatticesHaveTheirCoordinationAndSiteSymmetry(t *testing.T) {
	for name, want := range map[string]struct {
		neighbours, symmetries int
		bipartite              bool
	}{
		"chain": {2, 2, true}, "square": {4, 8, true}, "triangular": {6, 12, false}, "honeycomb": {3, 6, true},
		"sc": {6, 48, true}, "bcc": {8, 48, true}, "fcc": {12, 48, false}, "diamond": {4, 24, true},
		"hypercubic:4": {8, 384, true}, "bonds:1,0=1;0,1=1/2": {4, 4, true}, "bonds:1,0=1 0,1=1 1,1=1": {6, 4, false},
	} {
		l := named(t, name)
		if n, s := len(l.hops), len(l.pointGroup()); n != want.neighbours || s != want.symmetries || l.Bipartite() != want.bipartite {
			t.Errorf("%s: %d neighbours, %d symmetries, bipartite %v; want %+v", name, n, s, l.Bipartite(), want)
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
	})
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
		_, _, err := FromKernel(sides, func(p []float64) float64 { return f(p[0]) })
		return err
	}
	_, tooSmall := named(t, "bonds:2=1").OnBox([]int{2})
	for want, err := range map[string]error{
		"unknown lattice":         byName("kagome"),
		"dimensions, not 0":       byName("hypercubic:0"),
		"asymmetric: displacem":   byName("bonds:1=1 -1=2"),
		"non-zero diagonal":       byName("bonds:0,0=1"),
		"listed twice":            byName("bonds:1=1 1=1"),
		"has 1 components":        byName("bonds:1,0=1 1=1"),
		"such as 1,0=1/2":         byName("bonds:1,0"),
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
