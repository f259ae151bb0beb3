package lrh_test

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

func seriesOf(model lrh.Model, lattice lrh.Lattice, quantity string, order int) lrh.Series {
	return lrh.SeriesSpec{Model: model, Lattice: lattice, Quantity: quantity, Order: order}.Series()
}

// The figures are exact sums over finite clusters, by moments and self-avoiding embeddings.
func TestCorrelationsMatchClusterSums(t *testing.T) {
	for _, c := range [][4]string{
		{"ising", "square", "correlation at 1,1", "0 0 2 0 8/3 0 244/45 0"},
		{"spin:1", "sc", "correlation at 0,0,0", "2/3 0 4/9 0 23/27 0 30199/7290 0"},
		{"ising", "triangular", "correlation at 1,0", "0 1 2 11/3 20/3 212/15 1624/45 31147/315"},
		{"spin:1", "square", "structure-factor at 1,1/2", "2/3 -8/9 8/27 52/81 -574/243 12293/3645 -39221/10935 440191/459270"},
		{"ising", "sc", "vertex2 at 1,0,0", "1 -2 6 -4/3 26 -244/15 4204/15 -67208/315"},
	} {
		got := seriesOf(lrh.ParseModel(c[0]), lrh.ParseLattice(c[1]), c[2], 7)
		if wantSameSeries(t, fmt.Sprint(c[:3]), got, lrh.NewSeries("K", strings.Fields(c[3]))); !got.IsExact() {
			t.Errorf("%v is not exact", c[:3])
		}
	}
}

func TestCorrelationsSumToTheirMoments(t *testing.T) {
	for _, c := range []struct {
		spec       lrh.SeriesSpec
		transverse string
		across     int // twice the scalar product of the primitive vectors
	}{
		{spec: lrh.SeriesSpec{Model: lrh.Ising(), Lattice: lrh.Square(), Order: 16, Variable: "v"}},
		{spec: lrh.SeriesSpec{Model: lrh.Phi4(1), Lattice: lrh.Triangular(), Order: 9}, across: 1},
		{spec: lrh.SeriesSpec{Model: lrh.Spin(1), Lattice: lrh.Square(), Order: 10, Field: "1/3"}},
		{spec: lrh.SeriesSpec{Model: lrh.Ising(), Lattice: lrh.Triangular(), Order: 8, Phi: "1/3"}, across: 1},
		{spec: lrh.SeriesSpec{Model: lrh.AnyModel(), Lattice: lrh.Square(), Order: 5}},
		{spec: lrh.SeriesSpec{Model: lrh.Heisenberg(), Lattice: lrh.Square(), Order: 9}},
		{spec: lrh.SeriesSpec{Model: lrh.XY(), Lattice: lrh.Square(), Order: 6, Field: "1/2"}, transverse: "transverse "},
	} {
		spec := c.spec
		spec.Quantity = c.transverse + "correlation"
		g := spec.Correlations()
		sum, moment := g.At(0, 0).Mul(0), g.At(0, 0).Mul(0)
		for x := -spec.Order; x <= spec.Order; x++ {
			for y := -spec.Order; y <= spec.Order; y++ {
				at := g.At(x, y)
				sum, moment = sum.Add(at), moment.Add(at.Mul(x*x+y*y+c.across*x*y))
			}
		}
		name, _ := g.Preview()
		spec.Quantity = c.transverse + "chi2"
		wantSameSeries(t, "ΣG of "+name, sum, spec.Series())
		wantSameSeries(t, "S(0) of "+name, g.StructureFactor(0, 0), sum)
		spec.Quantity = c.transverse + "mu2"
		wantSameSeries(t, "Σx²G of "+name, moment, spec.Series())
	}
}

// At so small a coupling the sum over all states tells each coefficient to six places.
func TestCorrelationsMatchFiniteSystems(t *testing.T) {
	const order, k, tolerance = 6, "1e-12", "1e-78"
	ising, spin1 := lrh.Ising().WithDigits(100), lrh.Spin(1).WithDigits(100)
	skew := lrh.Discrete([]int{-1, 0, 2}, []int{3, 1, 2}).WithDigits(100)
	for _, c := range []struct {
		lattice    lrh.Lattice
		sides      [2]int // of the periodic directions
		models     []lrh.Model
		field, phi []string
		positions  [][2]float64 // to compare S(q) too
	}{
		{lattice: lrh.Square().OnBox(3, 4), sides: [2]int{3, 4}, models: []lrh.Model{ising}, field: []string{"0"}, positions: [][2]float64{{}}},
		{lattice: lrh.Triangular().OnBox(3, 2), sides: [2]int{3, 2}, models: []lrh.Model{spin1}, field: []string{"2/5"}, positions: [][2]float64{{}}},
		{lattice: lrh.Square().OnBox(2, 3), sides: [2]int{2, 3}, models: []lrh.Model{skew}, phi: []string{"1/4"}},
		{
			lattice: lrh.Kagome().OnBox(3, 1), sides: [2]int{3, 1}, models: []lrh.Model{ising}, field: []string{"1/3"},
			positions: [][2]float64{{0, 0}, {0.5, 0}, {0, 0.5}},
		},
		{lattice: lrh.Honeycomb().OnBox(3, 1), sides: [2]int{3, 1}, models: []lrh.Model{ising, skew}, field: []string{"1/2", "-1/5"}},
		{lattice: lrh.Lieb().OnBox(1, 3), sides: [2]int{1, 3}, models: []lrh.Model{ising}, phi: []string{"1/2", "-1/5", "0"}},
		{lattice: lrh.Triangular().WithBox("3,open:3"), sides: [2]int{3, 1}, models: []lrh.Model{ising}, field: []string{"1/7"}},
	} {
		spec := lrh.SeriesSpec{Model: c.models[0], Lattice: c.lattice, Order: order}
		if len(c.models) > 1 {
			spec.Model = lrh.BySublattice(c.models...)
		}
		inCell := c.lattice.Sublattices()
		sites := inCell * c.sides[0] * c.sides[1]
		models, at := make([]lrh.Model, sites), make([]string, sites)
		for x := range sites {
			models[x], at[x] = c.models[x%len(c.models)], append(c.field, c.phi...)[x%len(append(c.field, c.phi...))]
		}
		system := lrh.NewSystem(c.lattice, models...).Approx(100)
		if c.phi != nil {
			spec.Phi, system = c.phi, system.AtMean(at)
		} else {
			spec.Field, system = c.field, system.AtField(at)
		}
		g, exact := spec.Correlations(), system.Exact(k).Correlations().Rows()
		var factor float64
		for from := range inCell {
			for y, want := range exact[from] {
				to, by := y%inCell, [2]int{y / inCell / c.sides[1], y / inCell % c.sides[1]}
				place := fmt.Sprintf("%d-%d@%d,%d", from, to, by[0], by[1])
				if got := g.At(place).At(k); got.Sub(want).Abs().Cmp(tolerance) >= 0 {
					t.Errorf("on %v G(%s) is off by %.3v", c.lattice, place, got.Sub(want))
				}
				if c.positions != nil {
					x := float64(by[0]) + c.positions[to][0] - c.positions[from][0]
					factor += g.At(place).At(0.3).Float64() * math.Cos(math.Pi*2/3*x) / float64(inCell)
				}
			}
		}
		if c.positions == nil {
			continue
		}
		if got := g.StructureFactor("2/3", 0).At(0.3).Float64(); math.Abs(got-factor) > 1e-12 {
			t.Errorf("on %v S(2/3,0) is %v, want %v", c.lattice, got, factor)
		}
	}
}

// Onsager's energy, with the complete elliptic integral as a series in the square of its modulus.
func TestSquareIsingHasOnsagersEnergy(t *testing.T) {
	const order = 17
	ising, square, grow := lrh.Ising(), lrh.Square(), linearSeries("K", order+1).Mul(2).Exp()
	cosh, sinh := grow.Add(grow.Inverse()).Div(2), grow.Sub(grow.Inverse()).Div(2)
	modulus2, integral := sinh.Mul(2).Div(cosh.Pow(2)).Pow(2).Truncate(order+1), grow.Mul(0)
	for n, term := 0, grow.Pow(0); n <= order; n++ {
		integral, term = integral.Add(term), term.Mul(modulus2).Mul(lrh.Num(2*n+1).Div(2*n+2).Pow(2)).Truncate(order+1)
	}
	neighbours := sinh.Div(cosh).Pow(2).Mul(2).Sub(1).Mul(integral).Add(1).Mul(cosh).Div(sinh).Div(2)
	wantSameSeries(t, "G(1,0)", seriesOf(ising, square, "correlation at 0,-1", order), neighbours)
	wantSameSeries(t, "energy", seriesOf(ising, square, lrh.QuantityEnergy, order), neighbours.Mul(-2))
	wantSameSeries(t, "specific heat", seriesOf(ising, square, lrh.QuantitySpecificHeat, order+1), neighbours.Derivative().Mul(2).Shift(2))
	wantSameSeries(t, "staggered χ", seriesOf(ising, square, "structure-factor at 1,1", 12), lrh.Susceptibility(ising, square, 12).Rescale(-1, "K"))
}

func TestCorrelationsWithSymbols(t *testing.T) {
	const order = 5
	couplings := lrh.ParseLattice("bonds:1,0=J1 0,1=1 1,1=J2")
	numbers := couplings.Substitute("J1", "1/2").Substitute("J2", -3)
	for _, quantity := range []string{"correlation at 2,1", "structure-factor at 1/3,1", "vertex2 at 1/5,0", "xi2", "energy", "specific-heat"} {
		spec := lrh.SeriesSpec{Model: lrh.Spin(1), Lattice: numbers, Quantity: quantity, Order: order, Field: "1/2"}
		want := spec.Series()
		spec.Lattice = couplings
		wantSameSeries(t, quantity+" in J", spec.Series().Substitute("J1", "1/2").Substitute("J2", -3), want)
		wantSameSeries(t, quantity+" in ω", seriesOf(lrh.AnyModel(), numbers, quantity, order).AtField(lrh.Spin(1), "1/2"), want)
		wantSameSeries(t, quantity+" in even ω", seriesOf(lrh.AnyEvenModel(), numbers, quantity, order).AtField(lrh.Spin(1), 0), seriesOf(lrh.Spin(1), numbers, quantity, order))
	}
}

// The Gaussian model has G = 1/(2 − K·J), whose orders count walks.
func TestGaussianVertexIsTheDispersion(t *testing.T) {
	cos := func(x string) lrh.Number { return lrh.Num(math.Cos(math.Pi * lrh.Num(x).Float64())) }
	for _, c := range []struct {
		lattice lrh.Lattice
		q       string
		j       lrh.Number
	}{
		{lrh.Triangular(), "1/5,2/7", cos("1/5").Add(cos("2/7")).Add(cos("3/35")).Mul(2)},
		{lrh.SC().WithBox("inf,inf,5"), "1/4,1,2/5", cos("1/4").Sub(1).Add(cos("2/5")).Mul(2)},
		{lrh.Hypercubic(5), "1,1/2,1/3,0,0", lrh.Num(3)},
	} {
		got := seriesOf(lrh.Gaussian(), c.lattice, "vertex2 at "+c.q, 5).Add(linearSeries("K", 5).Mul(c.j)).Sub(2)
		for order, x := range got.Coefficients() {
			if math.Abs(x.Float64()) > 1e-14 {
				t.Errorf("on %v Γ⁽²⁾ is off by %v at order %d", c.lattice, x, order)
			}
		}
	}
}

func TestInexactPositionsLimitTheDigitsOfS(t *testing.T) {
	dimers := lrh.UnitCell{Positions: [][]float64{{0}, {1 / math.Pi}}, Bonds: []lrh.CellBond{
		{From: 0, To: 1, By: []int{0}, J: 1}, {From: 1, To: 0, By: []int{1}, J: 2},
	}}.Lattice()
	got := seriesOf(lrh.Ising(), dimers, "structure-factor at 1", 2).Coefficient(1)
	if want := math.Cos(1) + 2*math.Cos(math.Pi-1); math.Abs(got.Float64()-want) > 1e-14 || got.Digits() > 17 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCorrelationErrors(t *testing.T) {
	ising, square := lrh.Ising(), lrh.Square()
	g, boxed := lrh.TwoPoint(ising, square, 4), lrh.TwoPoint(ising, square.OnBox(4, 3), 4)
	wantSeriesErrors(t, map[string]func(){
		"momentum has 3 components":          func() { g.StructureFactor(1, 1, 1) },
		"momentum has 1 component":           func() { seriesOf(ising, square, "vertex2 at 1", 4) },
		"multiple of 2/3":                    func() { boxed.StructureFactor(1, 1) },
		"multiple of 1/2":                    func() { seriesOf(ising, lrh.LitimKernel(4, 4).WholeAt(2), "vertex2 at 1/3,0", 4) },
		"in units of π":                      func() { g.StructureFactor(math.Pi, 0) },
		"needs a momentum":                   func() { seriesOf(ising, square, "structure-factor", 4) },
		"needs its displacement":             func() { seriesOf(ising, square, "correlation", 4) },
		"has 2 directions":                   func() { g.At(1, 0, 0) },
		"whole numbers":                      func() { g.At(0.5, 0) },
		"no pair of sublattices":             func() { g.At("0-1@0,0") },
		"is open":                            func() { lrh.TwoPoint(ising, square.WithBox("inf,open:2"), 2).At(0, 1) },
		"at most 6 components":               func() { lrh.TwoPoint(ising, lrh.Hypercubic(7), 4) },
		"need a number for D":                func() { seriesOf(ising, lrh.HypercubicD(), "correlation at 1,0", 4) },
		"zero Correlations":                  func() { lrh.Correlations{}.PlotPath("", 0.1) },
		"needs a coupling":                   func() { g.PlotDistance() },
		"does not fit the box":               func() { boxed.PlotPath("0,0; 1,1", 0.1) },
		"two different momenta":              func() { g.PlotPath("1,0; 1,0", 0.1) },
		"too many zones":                     func() { g.PlotPath("0,0; 1e30,0", 0.1) },
		"span no plane":                      func() { g.PlotZone("1,1; 2,2", 0.1) },
		"a plane is two momenta":             func() { g.PlotZone("1,1", 0.1) },
		"has one direction":                  func() { lrh.TwoPoint(ising, lrh.Chain(), 4).PlotZone("", 0.1) },
		"symbol":                             func() { lrh.TwoPoint(lrh.AnyModel(), square, 2).PlotDistance(0.1) },
		"a heat map has no logarithmic axes": func() { g.PlotZone("", 0.1).LogY() },
	})
}

func TestCorrelationsAreShownAndSaved(t *testing.T) {
	g := lrh.TwoPoint(lrh.Ising(), lrh.Square(), 2)
	if got := g.Displacements(); !reflect.DeepEqual(got[:2], []string{"0,0", "1,0"}) || len(got) != 4 {
		t.Errorf("got the displacements %v", got)
	}
	if !strings.Contains(g.String(), "\nG(1,1) = 2 K² + O(K³)") {
		t.Errorf("got %v", g)
	}
	wantSameSeries(t, "version 1", lrh.Load("testdata/saved/v1/correlations.json").(lrh.Correlations).StructureFactor(1, 0), g.StructureFactor(1, 0))

	path := filepath.Join(t.TempDir(), "g.json")
	for _, spec := range []lrh.SeriesSpec{
		{Model: lrh.BySublattice(lrh.Ising(), lrh.Phi4(1)), Lattice: lrh.Honeycomb(), Order: 5, Quantity: "correlation on 1", Variable: "v"},
		{Model: lrh.AnyEvenModel(), Lattice: lrh.ParseLattice("bonds:1,0=J1 0,1=1"), Order: 3},
		{Model: lrh.Spin(1), Lattice: lrh.LitimKernel(6, 4).WholeAt(2), Order: 4, Phi: 0.5},
	} {
		want := spec.Correlations()
		lrh.Save(path, want)
		got := lrh.Load(path).(lrh.Correlations)
		if got.String() != want.String() {
			t.Errorf("got %v, want %v", got, want)
		}
		wantSameSeries(t, "S", got.StructureFactor("1/3", 1), want.StructureFactor("1/3", 1))
		for _, place := range want.Displacements() {
			if line := fmt.Sprintf("G(%s) = %v", place, want.At(place)); !strings.Contains(want.String(), line) {
				t.Errorf("%s is not in %v", line, want)
			}
		}
	}
}

func TestPlotsWarnOfAnUnconvergedSeries(t *testing.T) {
	var warnings []string
	defer lrh.SetDefaultContext(lrh.WithWarnings(context.Background(), func(text string) { warnings = append(warnings, text) }))()
	lrh.TwoPoint(lrh.Ising(), lrh.Square(), 8).PlotPath("", 0.2, 0.42)
	if len(warnings) != 1 || !strings.Contains(warnings[0], "K = 0.42") {
		t.Errorf("got the warnings %q", warnings)
	}
}
