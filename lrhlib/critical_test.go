package lrh_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

func ExampleCriticalPoint() {
	chi := lrh.Susceptibility(lrh.Ising(), lrh.Hypercubic(3), 14)
	critical := lrh.CriticalPoint(chi)
	fmt.Println(critical.Kc(), critical.Kc().Covers(0.2216546))
	fmt.Println(critical.Exponent())
	// Output:
	// 0.22174 ± 0.00028 true
	// 1.253 ± 0.043
}

func ExampleSeries_Pade() {
	exp := lrh.NewSeries("x", 0, 1, 0, 0, 0).Exp()
	fmt.Println(exp.Pade(2, 2))
	fmt.Println(exp.Pade(2, 2).At(1))
	// Output:
	// (1 + (1/2) x + (1/12) x²) / (1 − (1/2) x + (1/12) x²)
	// 19/7
}

// powerLaw returns (1 − x/point)^−exponent.
func powerLaw(x lrh.Series, point, exponent any) lrh.Series {
	return x.Div(point).Neg().Add(1).Pow(lrh.Num(exponent).Neg())
}

func TestPadeMatchesItsSeries(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	polynomial := func(c []lrh.Number, order int) lrh.Series {
		return lrh.NewSeries("K", append(c, make([]lrh.Number, order+1-len(c))...))
	}
	for m := range 7 {
		for n := range 7 {
			s := randomSeries(random, m+n, 1).Add(linearSeries("K", 12).Exp())
			p := s.Pade(m, n)
			if len(p.Numerator()) > m+1 || len(p.Denominator()) > n+1 {
				t.Fatalf("[%d/%d] is %v", m, n, p)
			}
			wantSameSeries(t, "Padé", polynomial(p.Numerator(), m+n).Div(polynomial(p.Denominator(), m+n)), s)
		}
	}
	x := linearSeries("x", 12)
	rational := x.Add(3).Div(x.Mul(x).Add(4))
	if p := rational.Pade(6, 6); p.String() != "(3/4 + (1/4) x) / (1 + (1/4) x²)" || cmplx.Abs(p.Poles()[0]-2i) > 1e-14 || p.Zeros()[0] != -3 {
		t.Errorf("got %v with poles %v and zeros %v", p, p.Poles(), p.Zeros())
	}
}

func TestApproximantsSolveWhatTheyCan(t *testing.T) {
	x := linearSeries("x", 16)
	product := powerLaw(x, "1/3", "7/4").Mul(powerLaw(x, "-1/2", "-1/2"))
	sum := powerLaw(x, "1/3", "7/4").Add(powerLaw(x, "-1/2", "-1/2"))
	for _, a := range []lrh.Approximant{
		product.DlogPade(1, 2), product.DlogPade(7, 8), product.Add(x).Differential([]int{4, 4}, 3), sum.Differential([]int{4, 4, 4}, -1),
	} {
		found := 0
		for _, s := range a.Singularities() {
			for _, want := range []lrh.Singularity{{Point: 1.0 / 3, Exponent: 1.75}, {Point: -0.5, Exponent: -0.5}} {
				if cmplx.Abs(s.Point-want.Point)+cmplx.Abs(s.Exponent-want.Exponent) < 1e-12 {
					found++
				}
			}
		}
		if found != 2 {
			t.Errorf("%v", a)
		}
	}
}

func TestCriticalPointOfKnownFunctions(t *testing.T) {
	x := linearSeries("x", 18)
	y := linearSeries("x", 28).Pow(2)
	physical := powerLaw(x, "2/5", "5/4").Mul(x.Exp())
	// A file's decimals are read as exact, so their rounding comes as noise.
	rounded := func(s lrh.Series) lrh.Series {
		var decimals []string
		for _, c := range s.Coefficients() {
			decimals = append(decimals, c.Decimal(14))
		}
		return lrh.NewSeries("x", decimals)
	}
	for name, s := range map[string]lrh.Series{
		"an exact power":         powerLaw(x, "2/5", "5/4"),
		"a background":           physical.Add(x.Neg().Exp()),
		"antiferromagnetic":      physical.Add(powerLaw(x, "-2/5", "-8/9")),
		"a nearer negative one":  physical.Mul(powerLaw(x, "-1/4", "1/2")).Add(x.Exp()),
		"a nearer complex pair":  physical.Add(powerLaw(x.Pow(2), "-1/9", "-1/2")),
		"a confluent correction": physical.Add(powerLaw(x, "2/5", "3/4").Div(20)),
		"leading zeros":          physical.Add(x.Exp()).Shift(3).Neg(),
		"even":                   powerLaw(y, "4/25", "5/4").Mul(y.Exp()).Add(y.Neg().Exp()),
		"odd":                    powerLaw(y, "4/25", "5/4").Add(y.Exp()).Shift(1),
		"inexact":                physical.Mul(lrh.Num(2).Sqrt()),
		"two powers":             powerLaw(x, "2/5", "5/4").Add(powerLaw(x, "2/5", "3/4")),
		"rounded decimals":       rounded(physical),
		"a rounded power":        rounded(powerLaw(x, "2/5", "5/4").Div(7)),
		"an inexact power":       powerLaw(x, "2/5", "5/4").Mul(math.Pi),
	} {
		c, err := lrh.CriticalPointContext(t.Context(), s)
		if err != nil || !c.Point().Covers(0.4) || !c.Exponent().Covers(1.25) || c.Point().Uncertainty > 0.004 {
			t.Errorf("%s: got %v, %v", name, c, err)
		}
	}
	for _, scale := range []string{"1e-40", "1e40"} {
		c := lrh.CriticalPoint(physical.Add(x.Neg().Exp()).Compose(x.Div(scale)))
		if want := lrh.Num(scale).Mul("2/5").Float64(); !c.Point().Covers(want) || c.Point().Uncertainty > 1e-4*want {
			t.Errorf("scale %s: %v", scale, c)
		}
	}
}

func TestExactSolutionsDecide(t *testing.T) {
	// The Catalan numbers: dlog-Padé approximants miss their square root, and all others solve it.
	c := lrh.CriticalPoint(lrh.NewSeries("x", 1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786))
	if !c.Point().Covers(0.25) || !c.Exponent().Covers(-0.5) || c.Exponent().Uncertainty > 1e-8 {
		t.Errorf("Catalan numbers: %v", c)
	}
	// Terms that leave a simple function late must not pass for that function.
	late := lrh.NewSeries("x", 1, 3, 6, 12, 24, 48, 96, 192, 384, 768, 1536, 3072, 6114, 12198, 24330)
	for order := 12; order <= 14; order++ {
		if c, err := lrh.CriticalPointContext(t.Context(), late.Truncate(order)); err == nil && c.Point().Uncertainty < 1e-6 {
			t.Errorf("order %d: %v", order, c)
		}
	}
}

func TestCriticalPointInBothVariables(t *testing.T) {
	chi := lrh.Susceptibility(lrh.Ising(), lrh.Square(), 16)
	inK, inV := lrh.CriticalPoint(chi), lrh.CriticalPoint(chi.In("v"))
	kc := math.Log(1+math.Sqrt2) / 2
	if !inK.Kc().Covers(kc) || !inV.Kc().Covers(kc) || !inV.Point().Covers(math.Sqrt2-1) || inV.Kc().Uncertainty > 0.002 || inK.Point() != inK.Kc() {
		t.Errorf("%v\n%v", inK, inV)
	}
	defective := inV.Defective()
	if len(defective) == 0 || len(defective) == len(inV.Approximants()) || !strings.Contains(defective.HTML(), defective[0].Defect) {
		t.Errorf("%v", defective)
	}
}

func TestNoCriticalPointIsInvented(t *testing.T) {
	field := lrh.SeriesSpec{Model: lrh.Ising(), Lattice: lrh.Square(), Quantity: "chi2", Order: 14, Field: "1/2"}
	for name, s := range map[string]lrh.Series{
		"Ising chain":  lrh.Susceptibility(lrh.Ising(), lrh.Chain(), 14),
		"spin-1 chain": lrh.Susceptibility(lrh.Spin(1), lrh.Chain(), 14),
		"φ⁴ chain":     lrh.Susceptibility(lrh.Phi4(1), lrh.Chain(), 14),
		"in a field":   field.Series(),
	} {
		for _, variable := range []string{"K", "v"} {
			for order := 10; order <= 14; order += 2 {
				if c, err := lrh.CriticalPointContext(t.Context(), s.In(variable).Truncate(order)); err == nil || !strings.Contains(err.Error(), "singularity") {
					t.Errorf("%s: got %v, %v", name, c, err)
				}
			}
		}
	}
	// The first terms on the honeycomb lattice are those of a tree, with v_c = 1/2.
	for order := 8; order <= 11; order++ {
		c, err := lrh.CriticalPointContext(t.Context(), lrh.Susceptibility(lrh.Ising(), lrh.Honeycomb(), order).In("v"))
		if err == nil && !c.Point().Covers(1/math.Sqrt(3)) {
			t.Errorf("honeycomb: %v", c)
		}
	}
}

// Near the Gaussian model nearly all approximants of order 18 are defective,
// and the few others agree far better than their result stays put.
func TestAFewSurvivorsDoNotMakeASmallUncertainty(t *testing.T) {
	chi := lrh.Susceptibility(lrh.Phi4(0.02), lrh.SC(), 18)
	few, before := lrh.CriticalPoint(chi), lrh.CriticalPoint(chi.Truncate(16))
	if len(few.Defective()) < 100 || !few.Kc().Covers(before.Kc().Value) {
		t.Errorf("order 18 gives\n%v\nand order 16\n%v", few, before)
	}
}

func TestRatiosAreExactForAPowerLaw(t *testing.T) {
	x := linearSeries("x", 16)
	for _, s := range []lrh.Series{powerLaw(x, "2/5", "5/4"), powerLaw(x.Pow(2), "4/25", "5/4")} {
		ratios := s.Ratios()
		for _, r := range ratios[2:] {
			if math.Abs(r.Point-0.4)+math.Abs(r.Exponent-1.25) > 1e-14 || ratios[len(ratios)-1].Order != 16 {
				t.Errorf("%v", ratios)
			}
		}
	}
}

func TestEffectivePotentialHasCurvatureOneOverChi(t *testing.T) {
	const order, step = 8, "1e-12"
	model := lrh.Phi4(1.1).WithDigits(50)
	u := lrh.EffectivePotential(model, lrh.FCC(), order)
	curvature := u.Series(step).Sub(u.Series(0)).Mul(2).Div(lrh.Num(step).Pow(2))
	for n, c := range curvature.Mul(lrh.Susceptibility(model, lrh.FCC(), order)).Sub(1).Coefficients() {
		if c.Abs().Cmp("1e-15") >= 0 {
			t.Errorf("order %d of U″·χ₂ − 1 is %v", n, c)
		}
	}
}

func TestPlotsOfResultsNameTheirCurves(t *testing.T) {
	chi := lrh.Susceptibility(lrh.Ising(), lrh.SC(), 12)
	critical, exact := lrh.CriticalPoint(chi), lrh.CriticalPoint(lrh.Susceptibility(lrh.Gaussian(), lrh.SC(), 10))
	u := lrh.EffectivePotential(lrh.Ising(), lrh.SC(), 6)
	for want, plot := range map[string]lrh.Plot{
		"order 10":     chi.Plot(0, 0.2),
		"order 8":      lrh.FreeEnergy(lrh.Ising(), lrh.SC(), 12).Plot(0, 0.2),
		"limit 1/0.22": chi.Ratios().Plot(),
		"defective":    critical.Plot(),
		"uncertainty":  exact.Plot(),
		"|K| = K_c":    critical.PlotSingularities(),
		"K = 0.2":      u.Plot(-0.9, 0.9, 0.1, 0.2),
		"U(0.167)":     u.Plot(0, 1.0/3, 0.1),
	} {
		if !strings.Contains(plot.String(), want) || !strings.Contains(plot.SVG(), "<path") {
			t.Errorf("%v: want %q", plot, want)
		}
	}
}

func TestAnalysisErrors(t *testing.T) {
	x := linearSeries("x", 12)
	s := powerLaw(x, 1, "1/2")
	wantSeriesErrors(t, map[string]func(){
		"needs 9":                    func() { lrh.CriticalPoint(s.Truncate(7)) },
		"the series has 7":           func() { lrh.CriticalPoint(s.Compose(x.Pow(2))) },
		"the series has 0":           func() { lrh.CriticalPoint(x.Mul(0)) },
		"no coefficients":            func() { lrh.CriticalPoint(lrh.Series{}) },
		"substitute numbers":         func() { lrh.CriticalPoint(s.Mul(lrh.Omega(2))) },
		"agree on one at -1":         func() { lrh.CriticalPoint(s.Compose(x.Neg())) },
		"K = ∞":                      func() { lrh.CriticalPoint(s.Compose(linearSeries("v", 12))) },
		"use Point":                  func() { lrh.CriticalPoint(s).Kc() },
		"zero Critical":              func() { lrh.Critical{}.Kc() },
		"zero Pade":                  func() { lrh.Pade{}.At(1) },
		"zero PotentialFunction":     func() { lrh.PotentialFunction{}.At(0, 0) },
		"[7/6] needs order 13":       func() { s.Pade(7, 6) },
		"dlog [6/6] needs order 13":  func() { s.DlogPade(6, 6) },
		"must be from 0":             func() { s.Pade(-1, 2) },
		"[1/1] cannot be formed":     func() { x.Pow(2).Add(1).Pade(1, 1) },
		"pole at 1":                  func() { s.Pow(2).Pade(1, 1).At(1) },
		"needs a constant term":      func() { x.DlogPade(2, 2) },
		"2 to 9 degrees":             func() { s.Differential([]int{3}, 0) },
		"to have one sign":           func() { s.Compose(x.Neg()).Ratios() },
		"ascending range":            func() { lrh.EffectivePotential(lrh.Ising(), lrh.SC(), 2).Plot(1, 0, 0.1) },
		"order must not be negative": func() { lrh.EffectivePotential(lrh.Ising(), lrh.SC(), -2) },
	})
	if _, err := json.Marshal(lrh.Critical{}); err == nil {
		t.Error("the zero Critical was written")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := lrh.CriticalPointContext(ctx, s); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want an interruption", err)
	}
}

func TestEstimatesRoundTheirUncertaintyUp(t *testing.T) {
	for want, e := range map[string]lrh.Estimate{
		`0.22174 \pm 0.00028`:               {Value: 0.221738, Uncertainty: 0.000271},
		`-2 \pm 11`:                         {Value: -2.1, Uncertainty: 10.2},
		`(4.000 \pm 0.012) \times 10^{-41}`: {Value: 4e-41, Uncertainty: 1.2e-43},
		`0 \pm 0`:                           {},
	} {
		if e.Latex() != want {
			t.Errorf("got %s, want %s", e.Latex(), want)
		}
	}
}
