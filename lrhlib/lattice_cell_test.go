package lrh_test

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

func ExampleUnitCell() {
	dimers := lrh.UnitCell{Bonds: []lrh.CellBond{
		{From: 0, To: 1, By: []int{0}, J: "J1"},
		{From: 1, To: 0, By: []int{1}, J: "J2"},
	}}.Lattice()
	fmt.Println(lrh.Susceptibility(lrh.Ising(), dimers, 2))
	// Output: 1 + (J₁ + J₂) K + 2J₁J₂ K² + O(K³)
}

func seriesOn(l lrh.Lattice, model lrh.Model, quantity string, order int) lrh.Series {
	return lrh.SeriesSpec{Model: model, Lattice: l, Quantity: lrh.Quantity(quantity), Order: order}.Series()
}

func TestUnitCellsMatchFiniteClusters(t *testing.T) {
	var cases []struct {
		Model, Lattice, Quantity string
		Coefficients             []string
	}
	data, err := os.ReadFile("testdata/unit-cells.json")
	if err = errors.Join(err, json.Unmarshal(data, &cases)); err != nil || len(cases) == 0 {
		t.Fatal("no cases: ", err)
	}
	for _, c := range cases {
		got := seriesOn(lrh.ParseLattice(c.Lattice), lrh.ParseModel(c.Model), c.Quantity, len(c.Coefficients)-1)
		wantSameSeries(t, c.Lattice, got, lrh.NewSeries("K", c.Coefficients))
	}
}

func TestTheChoiceOfCellChangesNoSeries(t *testing.T) {
	frustrated := lrh.ParseLattice("bonds:1,0=1 0,1=1 1,1=-1/3")
	skewed := lrh.UnitCell{Basis: [][]float64{{1.5, math.Sqrt(3) / 2}, {1.5, -math.Sqrt(3) / 2}}, Positions: [][]float64{{0, 0}, {1.0 / 3, 1.0 / 3}}, Bonds: []lrh.CellBond{
		{From: 0, To: 1, By: []int{0, 0}}, {From: 1, To: 0, By: []int{1, 0}}, {From: 1, To: 0, By: []int{0, 1}},
	}}
	for _, pair := range [][2]lrh.Lattice{
		{lrh.Square(), lrh.Square().Doubled()},
		{lrh.BCC(), lrh.BCC().Doubled()},
		{lrh.Kagome(), lrh.Kagome().Supercell([]int{2, 0}, []int{0, 1})},
		{lrh.Lieb(), lrh.Lieb().Supercell([]int{1, 1}, []int{1, -1})},
		{frustrated, frustrated.Supercell([]int{3, 0}, []int{-1, 1})},
		{lrh.Chain(), lrh.ParseLattice("cell:0-1@0;1-0@1")},
		{lrh.Honeycomb(), skewed.Lattice()},
		{lrh.Ladder(), lrh.Square().OnOpenBox(lrh.Infinite, 2)},
		{lrh.Kagome(), lrh.ParseLattice("testdata/kagome.json").Substitute("J1", 1)},
	} {
		for _, quantity := range []string{"free-energy", "chi3", "mu2"} {
			wantSameSeries(t, fmt.Sprint(quantity, " on ", pair[1]), seriesOn(pair[1], lopsided, quantity, 6), seriesOn(pair[0], lopsided, quantity, 6))
		}
		wantSameSeries(t, fmt.Sprint("g4 on ", pair[1]), factored(seriesOn(pair[1], lrh.Ising(), "g4", 4)), factored(seriesOn(pair[0], lrh.Ising(), "g4", 4)))
	}
}

func factored(s lrh.Series) lrh.Series {
	_, rest := s.Factor()
	return rest
}

// Finite systems sum over all states, with a model and a field for each site.
func TestRandomCellsMatchFiniteSystems(t *testing.T) {
	const order = 5
	kinds := []lrh.Model{lrh.Ising(), lopsided, lrh.Spin(1)}
	for seed, found := uint64(0), 0; found < 12; seed++ {
		random := rand.New(rand.NewPCG(seed, 15))
		sites := 2 + random.IntN(2)
		var cell lrh.UnitCell
		for i := range sites + 2 {
			cell.Bonds = append(cell.Bonds, lrh.CellBond{
				From: i % sites, To: random.IntN(sites), By: []int{random.IntN(3) - 1, random.IntN(2)},
				J: []any{1, 1, -1, "2/3"}[random.IntN(1+3*int(seed%2))],
			})
		}
		var box lrh.Lattice
		sides := []string{"2,1", "open:2,1", "1,3", "open:1,open:2", "open:1,3"}[random.IntN(5)]
		if lrh.Try(func() { box = lrh.ParseLattice(cellText(cell)).WithBox(sides) }) != nil {
			continue // a bond twice, or one that returns to its site
		}
		found++
		models, n := make([]lrh.Model, sites), box.HoppingMatrix().Len()
		for i := range models {
			models[i] = kinds[random.IntN(len(kinds))]
		}
		repeated := func(n int) (all []lrh.Model) {
			for len(all) < n {
				all = append(all, models...)
			}
			return all
		}
		system, model := lrh.NewSystem(box, repeated(n)...).AtField(0), lrh.BySublattice(repeated(box.Sublattices())...)
		want := system.ExactWSeries(order)
		wantSameSeries(t, fmt.Sprint(cellText(cell), " on ", sides), seriesOn(box, model, "free-energy", order), want.Sub(want.Coefficient(0)).Div(n).Rescale(1, "K"))
		wantSameSeries(t, fmt.Sprint("M of ", cellText(cell), " on ", sides), seriesOn(box, model, "magnetisation on 0", order), system.ExactMeanSeries(order)[0].Rescale(1, "K"))
	}
}

func cellText(cell lrh.UnitCell) string {
	text := "cell:"
	for _, b := range cell.Bonds {
		text += fmt.Sprintf("%d-%d@%d,%d=%v;", b.From, b.To, b.By[0], b.By[1], b.J)
	}
	return text
}

func TestAStaggeredFieldReversesTheCoupling(t *testing.T) {
	staggered := lrh.SeriesSpec{Model: lrh.Spin(1), Lattice: lrh.SC().Doubled(), Quantity: "free-energy", Order: 7, Field: []string{"1/3", "-1/3"}}
	uniform := staggered
	uniform.Lattice, uniform.Field = lrh.SC(), "1/3"
	wantSameSeries(t, "W", staggered.Series(), uniform.Series().Rescale(-1, "K"))
}

func TestSlabs(t *testing.T) {
	const order = 5
	// No graph of this order winds around six layers, and μ₂ leaves out one direction of three.
	periodic := lrh.SC().OnBox(lrh.Infinite, lrh.Infinite, order+1)
	wantSameSeries(t, "χ₂", seriesOn(periodic, lopsided, "chi2", order), seriesOn(lrh.SC(), lopsided, "chi2", order))
	wantSameSeries(t, "μ₂", seriesOn(periodic, lopsided, "mu2", order).Mul("3/2"), seriesOn(lrh.SC(), lopsided, "mu2", order))
	// Nor does any reach a surface from the middle layer.
	film := lrh.FCC().WithBox("inf,inf,open:7")
	wantSameSeries(t, "middle layer", seriesOn(film, lopsided, "chi2 on 3", 3), seriesOn(lrh.FCC(), lopsided, "chi2", 3))
	wantSameSeries(t, "one layer", seriesOn(lrh.FCC().WithBox("inf,inf,open:1"), lopsided, "mu2", order), seriesOn(lrh.Triangular(), lopsided, "mu2", order))
}

func TestSymbolsGiveTheSeriesOfEachNumber(t *testing.T) {
	for _, l := range []lrh.Lattice{
		lrh.ParseLattice("bonds:1,0=J1 0,1=J1 1,1=J2 1,-1=J2"),
		lrh.ParseLattice("cell:0-1@0=J1 1-0@1=J2 0-0@1=1/2-J1 1-1@1"),
	} {
		for _, quantity := range []string{"chi2", "mu2"} {
			got := seriesOn(l, lrh.Spin(1), quantity, 7).Substitute("J1", 3).Substitute("J2", "-2/7")
			wantSameSeries(t, fmt.Sprint(quantity, " on ", l), got, seriesOn(l.Substitute("J1", 3).Substitute("J2", "-2/7"), lrh.Spin(1), quantity, 7))
		}
	}
}

func TestInexactCouplingsOnACellKeepTheirBounds(t *testing.T) {
	cell := func(strong, weak any) lrh.Lattice {
		return lrh.UnitCell{Bonds: []lrh.CellBond{
			{From: 0, To: 1, By: []int{0}, J: strong}, {From: 1, To: 0, By: []int{1}}, {From: 0, To: 0, By: []int{1}, J: weak},
		}}.Lattice()
	}
	for _, quantity := range []string{"chi2", "mu2"} {
		got := seriesOn(cell(math.Pi, 1e-20*math.E), lrh.Ising(), quantity, 5)
		want := seriesOn(cell("J1", "J2"), lrh.Ising(), quantity, 5).Substitute("J1", "3.14159265358979323846").Substitute("J2", "2.718281828459045e-20")
		if wantSameSeries(t, quantity, got, want); got.Coefficient(5).Digits() < 8 {
			t.Errorf("%s: %v has few digits", quantity, got)
		}
	}
}

func TestKagomeIsingCriticalPoint(t *testing.T) {
	exact := math.Log(3+2*math.Sqrt(3)) / 4
	if kc := lrh.CriticalPoint(lrh.Susceptibility(lrh.Ising(), lrh.Kagome(), 16).In("v")).Kc(); !kc.Covers(exact) || kc.Uncertainty > 0.02 {
		t.Errorf("K_c = %v, want %v", kc, exact)
	}
}

func TestLatticesAreSavedWhole(t *testing.T) {
	kernel := lrh.Kernel{Box: []int{7, 6}, DropOnSite: true, J: func(p []float64, k float64) float64 { return math.Exp(k * (math.Cos(p[0]) + math.Cos(p[1]))) }}
	lattices := []lrh.Lattice{
		lrh.Diamond(), lrh.HypercubicD(), lrh.Hypercubic(6), lrh.Hypercubic(2), kernel.At(1), kernel.At(1e-9), kernel.WholeAt(1),
		lrh.ParseLattice("testdata/kagome.json").WithBox("3,open:2"), lrh.LongRange(lrh.Bond{By: []int{1}, J: math.Pi}).OnBox(5),
	}
	path := filepath.Join(t.TempDir(), "lattices.json")
	lrh.Save(path, lattices)
	for i, got := range lrh.Load(path).([]lrh.Lattice) {
		describe := func(l lrh.Lattice) string { return fmt.Sprint(l, lrh.Susceptibility(lrh.Spin(1), l, 4), l.SVG()) }
		if describe(got) != describe(lattices[i]) {
			t.Errorf("%v came back as %.300s", lattices[i], describe(got))
		}
	}
	old, want := lrh.ReadLattice("testdata/saved/v1/lattice.json"), lrh.ParseLattice("testdata/kagome.json").WithBox("inf,open:2")
	wantSameSeries(t, "the sample of version 1", lrh.SecondMoment(lrh.Ising(), old, 4), lrh.SecondMoment(lrh.Ising(), want, 4))
}

func TestBadCellsAreRefused(t *testing.T) {
	file := func(text string) func() {
		path := filepath.Join(t.TempDir(), "cell.json")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return func() { lrh.ParseLattice(path) }
	}
	chain := []lrh.CellBond{{From: 0, To: 1, By: []int{0}}, {From: 1, To: 0, By: []int{1}}}
	for want, call := range map[string]func(){
		`unknown site "C"`:               file(`{"sites": [{"name": "A"}], "bonds": [{"from": "A", "to": "C", "by": [1]}]}`),
		`unknown field "coupling"`:       file(`{"bonds": [{"from": 0, "to": 0, "by": [1], "coupling": 2}]}`),
		"version 2":                      file(`{"version": 2, "links": []}`),
		`sites "from" and "to"`:          file(`{"bonds": [{"by": [1]}]}`),
		"to each site or to none":        file(`{"sites": [{"position": [0]}, {}], "bonds": [{"from": 0, "to": 1, "by": [1]}]}`),
		"unknown site 1: the cell has 1": func() { lrh.UnitCell{Positions: [][]int{{0}}, Bonds: chain}.Lattice() },
		"site 1 has 2 components":        func() { lrh.UnitCell{Positions: [][]int{{0}, {1, 0}}, Bonds: chain}.Lattice() },
		"not independent":                func() { lrh.UnitCell{Basis: [][]int{{0}}, Bonds: chain}.Lattice() },
		"supercell are not independent":  func() { lrh.Square().Supercell([]int{1, 1}, []int{2, 2}) },
		"not bipartite":                  func() { lrh.Kagome().Doubled() },
		"inf, a period":                  func() { lrh.SC().WithBox("inf,inf,open") },
		"must be positive":               func() { lrh.SC().OnOpenBox(lrh.Infinite, 0, 2) },
		"periodic already":               func() { lrh.Square().OnBox(lrh.Infinite, 4).OnBox(4, 4) },
		"has no symbol J2":               func() { lrh.ParseLattice("bonds:1=J1").Substitute("J2", 1) },
		"substitute one for J1":          func() { lrh.ParseLattice("bonds:1=J1").OnBox(4).HoppingMatrix() },
		"too large for a series":         func() { lrh.Susceptibility(lrh.Ising(), lrh.Square().WithBox("inf,open:300"), 4) },
		"too large for order 18":         func() { lrh.Susceptibility(lrh.Ising(), lrh.SC().WithBox("inf,inf,open:12"), 18) },
		"μ₂":                             func() { lrh.SecondMoment(lrh.Ising(), lrh.Square().OnOpenBox(3, 3), 3) },
	} {
		if err := lrh.Try(call); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestLatticePictures(t *testing.T) {
	named := lrh.UnitCell{Name: `<b>&"`, Bonds: []lrh.CellBond{{By: []int{1}, J: "J1"}, {By: []int{2}, J: -3}}}.Lattice()
	for want, l := range map[string]lrh.Lattice{
		"J = J₁": named, "J = -3": named, ">3</text>": lrh.Pyrochlore(), "a₂": lrh.Kagome().OnBox(2, 2), "open:1": lrh.Chain().OnOpenBox(1),
	} {
		svg := l.SVG()
		if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil || !strings.Contains(svg, want) || strings.Contains(svg, "NaN") {
			t.Errorf("%v: %v, or no %q in %.2000s", l, err, want, svg)
		}
	}
	if lrh.Hypercubic(4).SVG()+lrh.HypercubicD().SVG()+(lrh.Lattice{}).SVG() != "" {
		t.Error("a lattice of more than three dimensions was drawn")
	}
}
