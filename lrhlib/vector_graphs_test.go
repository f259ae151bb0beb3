package lrh_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

// perSiteAt evaluates e on a box, at a uniform φ. The Ising model only stands in for the hopping.
func perSiteAt(e lrh.Expansion, box lrh.Lattice, model lrh.Model, phi any) lrh.Number {
	numeric := e.MapWeights(func(w lrh.Poly) lrh.Poly { return lrh.ConstPoly(lrh.Num(w.AtMean(model, phi).Decimal(30)).Rat()) })
	system := lrh.NewSystem(box, lrh.Ising())
	if e.NumRoots() == 1 {
		return system.Evaluate(numeric, 0)
	}
	return system.Evaluate(numeric).Div(system.Len())
}

func checkVectorGamma(t *testing.T, order int, models ...lrh.Model) {
	box := lrh.ParseLattice("bonds:1=1 2=-1/3").OnBox(5)
	for _, model := range models {
		spec := lrh.SeriesSpec{Model: model, Lattice: box, Order: order, Phi: "2/5", Quantity: lrh.QuantityPotential}
		potential := spec.Series()
		spec.Quantity = lrh.QuantityField
		field := spec.Series()
		for l := 2; l <= order; l++ {
			e := lrh.VectorGamma(l)
			if got := perSiteAt(e, box, model, spec.Phi); got.Sub(potential.Coefficient(l)).Abs().Cmp("1e-20") > 0 {
				t.Errorf("%v: Γ_%d is %v, want %v", model, l, got, potential.Coefficient(l))
			}
			if l > 5 {
				continue
			}
			if got := perSiteAt(e.Derivative(1), box, model, spec.Phi); got.Sub(field.Coefficient(l)).Abs().Cmp("1e-20") > 0 {
				t.Errorf("%v: the derivative of Γ_%d is %v, want %v", model, l, got, field.Coefficient(l))
			}
		}
	}
}

func TestVectorGraphsGiveThePotential(t *testing.T) {
	checkVectorGamma(t, 6, lrh.Heisenberg(), lrh.Vector(0))
}

func TestVectorGraphsWithOneComponentAreThePapers(t *testing.T) {
	for l := range 8 {
		one := lrh.VectorGamma(l).MapWeights(func(w lrh.Poly) lrh.Poly { return w.Substitute("N", lrh.ParsePoly("1")) })
		wantEqualExpansions(t, fmt.Sprint("order ", l), one, lrh.Gamma(l))
	}
}

// At φ = 0 no direction is special, so the choices of lines add up to a graph's own factor of N.
func TestVectorGraphsAtZeroFieldHaveTheirFactorOfN(t *testing.T) {
	model := lrh.Vector(5)
	for _, scalar := range lrh.Gamma(6).Terms() {
		got, want := lrh.Num(0), scalar.Graph().FactorOfN().AtMean(model, 0).Mul(scalar.Coefficient())
		for _, v := range scalar.Graph().Vertices() {
			want = want.Mul(lrh.ParsePoly(fmt.Sprint("omega0t", scalar.Graph().Degree(v)&^1)).AtMean(model, 0))
		}
		for _, term := range lrh.VectorGamma(6).On(scalar.Graph()).Terms() {
			product := lrh.Num(term.Coefficient())
			for _, w := range term.Weights() {
				product = product.Mul(w.AtMean(model, 0))
			}
			got = got.Add(product)
		}
		if !got.Equal(want) {
			t.Errorf("%v: got %v, want %v", scalar.Graph(), got, want)
		}
	}
}

func TestFactorOfN(t *testing.T) {
	double := lrh.ParseGraph("0-1 0-1")
	for _, c := range []struct {
		g    lrh.Graph
		want string
	}{
		{double, "N"}, {lrh.ParseGraph("0-1 0-1 0-1 0-1"), "3 N (N+2)"}, {lrh.ParseGraph("0-1 0-1 1-2 1-2"), "N (N+2)"},
		{lrh.ParseGraph("0-1 0-1 1-2 1-2 0-2 0-2"), "N (N+2) (N+8)"}, {lrh.ParseGraph("0-1 0-1 0-1"), "0"},
		{lrh.ParseGraph("0-1 0-1 0-1").Rooted(0, 1), "3 (N+2)"}, {double.Rooted(0, 0), "N+2"}, {double.Rooted(0, 1), "0"},
		{lrh.ParseGraph(strings.Repeat("0-1 ", 28)), "213458046676875 N (N+2) (N+4) (N+6) (N+8) (N+10) (N+12) (N+14) (N+16) (N+18) (N+20) (N+22) (N+24) (N+26)"},
	} {
		if got := c.g.FactorOfN(); !got.Equal(lrh.ParsePoly(c.want)) {
			t.Errorf("%v: got %v, want %s", c.g, got, c.want)
		}
	}
	wantSeriesErrors(t, map[string]func(){
		"no roots or two":         func() { double.Rooted(0).FactorOfN() },
		"28":                      func() { lrh.ParseGraph(strings.Repeat("0-1 ", 30)).FactorOfN() },
		"the limit is 10":         func() { lrh.VectorGamma(11) },
		"no transverse cumulants": func() { lrh.ParsePoly("omega0t2").AtMean(lrh.Ising(), 0) },
		"has no value":            func() { lrh.NewSystem(lrh.Chain().OnBox(3), lrh.Ising()).Evaluate(lrh.VectorGamma(2)) },
		"an even number":          func() { lrh.ParsePoly("omega1t3") },
		"up to 100":               func() { lrh.ParsePoly("omega1t99999999999999999998") },
		"rank of a transverse":    func() { lrh.ParsePoly("omega98t2").DPhi() },
	})
}

func TestTransverseCumulantsReadAsTheyPrint(t *testing.T) {
	p := lrh.ParsePoly("N omega0t4 - gamma2*omega1t2^2 + omega3t0")
	var read lrh.Poly
	data, _ := json.Marshal(p)
	if err := json.Unmarshal(data, &read); err != nil || !read.Equal(p) || !lrh.ParsePoly(p.String()).Equal(p) {
		t.Errorf("%v came back from %s as %v, %v", p, data, read, err)
	}
	const want = `Nω₀,₄ + ω₃ − γ₂ω₁,₂²; N \omega_{0,4} + \omega_3 - \gamma_2 \omega_{1,2}^2; ncomp*omega[0, 4] + omega[3] - gamma[2]*omega[1, 2]^2`
	if got := p.String() + "; " + p.Latex() + "; " + p.Mathematica(); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	// The transverse γ₂ is h/φ.
	if got := lrh.ParsePoly("gamma1 omega0t2 - phi").AtMean(lrh.XY(), "1/3"); got.Abs().Cmp("1e-28") > 0 {
		t.Errorf("h·ω₀,₂ − φ is %v", got)
	}
}

func TestVectorGraphsShowTheirLines(t *testing.T) {
	eight := lrh.VectorGamma(4).On(lrh.ParseGraph("0-1 0-1 1-2 1-2"))
	last := eight.Filter(func(term lrh.Term) bool { return !strings.Contains(term.String(), "ω₂") })
	if got, want := last.String(), "− 1/8 (N−1) Σ ω₀,₂(x₁) [(N+1)ω₀,₄ − (N−1)γ₂ω₁,₂²](x₂) ω₀,₂(x₃) ℓ(x₁,x₂)² ℓ(x₂,x₃)²"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if eight.Len() != 3 || strings.Count(eight.TikZ(), "dashed") != 6 || strings.Count(eight.SVG(), "(N−1)") != 2 {
		t.Errorf("the lines or factors are missing in %s", eight.TikZ())
	}
	doubled := last.MapWeights(func(w lrh.Poly) lrh.Poly { return w.Mul(lrh.ConstPoly(big.NewRat(2, 1))) })
	if !strings.Contains(doubled.String(), "[2(N−1)ω₀,₂]") {
		t.Errorf("new weights are shown as %v", doubled)
	}
	var read lrh.Expansion
	data, _ := json.Marshal(lrh.VectorGamma(5))
	if err := json.Unmarshal(data, &read); err != nil {
		t.Fatal(err)
	}
	wantEqualExpansions(t, "saved", read, lrh.VectorGamma(5))
}
