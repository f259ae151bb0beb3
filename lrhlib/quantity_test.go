package lrh_test

import (
	"math"
	"testing"

	lrh "lrh/lrhlib"
)

// The Ising chain has G(x) = vˣ, and sinh H = a·φ/√(1 − φ²) with a = exp(−2K).
func TestNamedQuantitiesOfTheIsingChain(t *testing.T) {
	const order = 10
	v := linearSeries("v", order)
	inV := func(quantity string) lrh.Series {
		return lrh.SeriesSpec{Model: lrh.Ising(), Lattice: lrh.Chain(), Quantity: quantity, Order: order, Variable: "v"}.Series()
	}
	a, xi2 := v.Neg().Add(1).Div(v.Add(1)), v.Div(v.Sub(1).Pow(2))
	u4, u6, u8 := lrh.Polynomial("v", 0, 3, 0, -1), lrh.Polynomial("v", 0, 45, 0, -30, 0, 9), lrh.Polynomial("v", 0, 1575, 0, -1575, 0, 945, 0, -225)
	at := func(p lrh.Series) lrh.Series {
		sum := a.Mul(0)
		for n, c := range p.Coefficients() {
			sum = sum.Add(a.Pow(n).Mul(c))
		}
		return sum
	}
	for quantity, want := range map[string]lrh.Series{
		"correlation at -3":     v.Pow(3).Truncate(order),
		"vertex2 at 1/3":        v.Pow(2).Sub(v).Add(1).Div(v.Pow(2).Neg().Add(1)),
		"energy":                v.Neg(),
		"specific-heat":         linearSeries("K", order).In("v").Pow(2).Mul(v.Pow(2).Neg().Add(1)).Truncate(order),
		lrh.QuantityXi2:         xi2,
		lrh.QuantityMass2:       xi2.Inverse(),
		lrh.QuantityG4:          at(u4).Div(a.Pow(2)).Mul(xi2.Pow("-1/2")),
		lrh.QuantityR6:          at(u6).Mul(a).Div(at(u4).Pow(2)),
		lrh.QuantityR8:          at(u8).Mul(a.Pow(2)).Div(at(u4).Pow(3)),
		"structure-factor at 1": a,
	} {
		wantSameSeries(t, quantity, inV(quantity), want)
	}
}

// Away from φ = 0 the odd derivatives count too. Here they are differences of H(φ), which no χ enters.
func TestCouplingsAreDerivativesOfThePotential(t *testing.T) {
	spec := lrh.SeriesSpec{Model: lrh.Ising().WithDigits(130), Lattice: lrh.Triangular(), Order: 4}
	step, u := lrh.Num("1e-12"), map[int]lrh.Series{}
	at := func(quantity string, steps int) lrh.Series {
		spec.Quantity, spec.Phi = quantity, step.Mul(steps).Add("1/3")
		return spec.Series()
	}
	var differences []lrh.Series
	for steps := -7; steps <= 7; steps += 2 {
		differences = append(differences, at(lrh.QuantityField, steps))
	}
	for n := 2; n <= 8; n++ {
		for i := range 9 - n {
			differences[i] = differences[i+1].Sub(differences[i]).Div(step.Mul(2))
		}
		u[n] = differences[(8-n)/2]
	}
	for quantity, want := range map[string]lrh.Series{
		"vertex2 at 0,0":   u[2],
		lrh.QuantityEnergy: at("correlation at 1,0", 0).Add("1/9").Mul(-3),
		lrh.QuantityG4:     u[4].Div(u[2].Pow(2)).Mul(at(lrh.QuantityMass2, 0)).Mul(lrh.Num(3).Sqrt().Div(2)),
		lrh.QuantityR6:     u[6].Mul(u[2]).Div(u[4].Pow(2)),
		lrh.QuantityR8:     u[8].Mul(u[2].Pow(2)).Div(u[4].Pow(3)),
	} {
		if got := at(quantity, 0); got.Order() != want.Order() || math.Abs(got.Sub(want).At(1).Float64()) > 1e-14 {
			t.Errorf("%s:\n got %.200v\nwant %.200v", quantity, got, want)
		}
	}
}

func TestRenormalizedCouplingHasTheVolumeOfASite(t *testing.T) {
	const order = 4
	for _, c := range []struct {
		name, box     string
		dimension     int
		squaredVolume string // with nearest neighbours at distance 1
	}{
		{"square", "", 2, "1"},
		{"triangular", "", 2, "3/4"},
		{"honeycomb", "", 2, "27/16"},
		{"kagome", "", 2, "4/3"},
		{"lieb", "", 2, "16/9"},
		{"ladder", "", 1, "1/4"},
		{"bcc", "", 3, "16/27"},
		{"fcc", "", 3, "1/2"},
		{"hcp", "", 3, "1/2"},
		{"diamond", "", 3, "64/27"},
		{"pyrochlore", "", 3, "2"},
		{"hypercubic:5", "", 5, "1"},
		{"hypercubic:8", "", 8, "1"},
		{"sc", "inf,inf,4", 2, "1/16"},
		{"sc", "open:3,inf,inf", 2, "1/9"},
		{"triangular", "inf,4", 1, "3/64"},
		{"triangular", "inf,open:3", 1, "1/9"},
	} {
		model, lattice := lrh.Spin(1), lrh.ParseLattice(c.name)
		if c.box != "" {
			lattice = lattice.WithBox(c.box)
		}
		chi2 := lrh.Susceptibility(model, lattice, order)
		xi2 := lrh.SecondMoment(model, lattice, order).Div(chi2).Div(2 * c.dimension)
		want := lrh.Chi(4, model, lattice, order).Neg().Div(chi2.Pow(2)).Mul(xi2.Pow(-c.dimension).Mul(c.squaredVolume).Pow("1/2"))
		wantSameSeries(t, "ξ² on "+lattice.String(), seriesOf(model, lattice, lrh.QuantityXi2, order), xi2)
		wantSameSeries(t, "g₄ on "+lattice.String(), seriesOf(model, lattice, lrh.QuantityG4, order), want)
	}
	symbolic := seriesOf(lrh.Ising(), lrh.HypercubicD(), lrh.QuantityXi2, 6)
	for _, d := range []int{2, 5, 9} {
		wantSameSeries(t, "ξ² in D", symbolic.Substitute("D", d), seriesOf(lrh.Ising(), lrh.Hypercubic(d), lrh.QuantityXi2, 6))
	}
}
