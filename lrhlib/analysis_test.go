package lrh_test

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

// The Ising model in three dimensions: K_c on sc (Ferrenberg et al., arXiv:1806.03558), and
// the exponents of the conformal bootstrap (Chang et al., arXiv:2411.15300).
const isingKc, isingGamma, isingNu, isingTheta = 0.221654626, 1.2370755, 0.629971, 0.5227

var squareKc = math.Atanh(math.Sqrt2 - 1)

func ExampleAnalysis() {
	chi := lrh.Susceptibility(lrh.Ising(), lrh.SC(), 16)
	fmt.Println(lrh.Analysis{Exponent: "1.2371(4)", Theta: 0.52}.CriticalPoint(chi))
	// Output:
	// K_c = 0.221659 ± 0.000055
	// exponent = 1.23710 ± 0.00040 (given)
	// from a fit to the asymptotic form through order 16
}

func wantCovered(t *testing.T, what string, e lrh.Estimate, known, widest float64) {
	t.Helper()
	if !e.Covers(known) || e.Uncertainty > widest {
		t.Errorf("%s: got %v, want %v to within %v", what, e, known, widest)
	}
}

// confluent returns t^−5/4·(1 + c·√t)·e^x with t = 1 − x/(2/5).
func confluent(order int, c any) lrh.Series {
	x := linearSeries("x", order)
	return powerLaw(x, "2/5", "5/4").Add(powerLaw(x, "2/5", "3/4").Mul(c)).Mul(x.Exp())
}

func TestWhatIsKnownSharpensTheRest(t *testing.T) {
	chi := lrh.Susceptibility(lrh.Ising(), lrh.SC(), 16)
	biased := lrh.Analysis{Exponent: isingGamma, Theta: isingTheta}.CriticalPoint(chi)
	wantCovered(t, "K_c from γ", biased.Kc(), isingKc, 7e-5)
	wantCovered(t, "γ from K_c", lrh.Analysis{Point: isingKc, Theta: isingTheta}.CriticalPoint(chi).Exponent(), isingGamma, 0.035)
	if loose := (lrh.Analysis{Exponent: "1.237 ± 0.02", Theta: isingTheta}).CriticalPoint(chi); loose.Kc().Uncertainty < 2*biased.Kc().Uncertainty {
		t.Errorf("the uncertainty of γ is lost: %v", loose)
	}
	four := lrh.Analysis{Exponent: 1, Log: "1/3"}.CriticalPoint(lrh.Susceptibility(lrh.Ising(), lrh.Hypercubic(4), 16))
	wantCovered(t, "four dimensions", four.Kc(), 0.149693785, 6e-5)

	// A nearer singularity leaves only the approximants, and an even series has its own variable.
	x := linearSeries("x", 16)
	nearer := confluent(16, 0).Add(powerLaw(x, "-1/4", "1/2"))
	wantCovered(t, "a nearer singularity", lrh.Analysis{Exponent: 1.25}.CriticalPoint(nearer).Point(), 0.4, 0.01)
	even := confluent(12, "1/3").Compose(lrh.Polynomial("x", 0, 0, "5/2"))
	wantCovered(t, "an even series", lrh.Analysis{Point: 0.4, Theta: 0.5}.CriticalPoint(even).Exponent(), 1.25, 0.07)
}

func TestAntiferromagneticSingularity(t *testing.T) {
	// It is as weak as that of the energy, whose exponent is α − 1.
	chi := lrh.Susceptibility(lrh.Ising(), lrh.SC(), 16)
	wantCovered(t, "point", lrh.Analysis{Antiferromagnetic: true}.CriticalPoint(chi.In("v")).Kc(), -isingKc, 0.03)
	wantCovered(t, "exponent", lrh.Analysis{Antiferromagnetic: true, Point: isingKc}.CriticalPoint(chi).Exponent(), 1-3*isingNu, 1)
}

func TestACrossoverIsNotTakenForTheEnd(t *testing.T) {
	plane := lrh.CriticalPoint(lrh.Susceptibility(lrh.Phi4(0.1), lrh.Square(), 17))
	if !plane.Exponent().Covers(1.75) || !strings.Contains(plane.String(), "too short") {
		t.Errorf("%v", plane)
	}
	// One loop gives 3·K_c = 1 + (3·1.516386 − 2)·λ, with Watson's integral.
	weak := lrh.Susceptibility(lrh.Phi4(0.0001), lrh.SC(), 18)
	c := lrh.CriticalPoint(weak.Truncate(14))
	if wantCovered(t, "K_c", c.Kc(), 0.333418, 1e-4); !c.Exponent().Covers(isingGamma) || c.Caution() == "" {
		t.Errorf("%v", c)
	}
	wantSeriesErrors(t, map[string]func(){
		"too short":      func() { lrh.CriticalPoint(weak) },
		"faster than at": func() { lrh.Analysis{Exponent: isingGamma}.CriticalPoint(weak.Truncate(12)) },
	})
}

func TestJointAnalyses(t *testing.T) {
	model, improved := lrh.Phi4(1.1), lrh.Analysis{Improved: true}
	chi, mu := lrh.Susceptibility(model, lrh.SC(), 14), lrh.SecondMoment(model, lrh.SC(), 14)
	point := improved.SharedPoint(chi, mu.Div(chi))
	wantCovered(t, "2ν", point.Each()[1].Exponent(), 2*isingNu, 0.02)
	exponent := improved.SharedExponent(chi, lrh.Susceptibility(lrh.BlumeCapel(0.655), lrh.SC(), 14))
	wantCovered(t, "γ", exponent.Estimate, isingGamma, 0.015)
	wantCovered(t, "2ν without K_c", improved.ExponentDifference(mu, chi).Estimate, 2*isingNu, 0.03)
	if !strings.Contains(point.String(), "exponent of series 2") || !strings.Contains(exponent.Latex(), `K_c\text{ of series 2}`) {
		t.Errorf("%v\n%v", point, exponent.Latex())
	}
}

func TestImprovedCouplingIsWhereTheCorrectionVanishes(t *testing.T) {
	couplings := []float64{0, 0.5, 1, 1.5}
	var models []lrh.Series
	for _, g := range couplings {
		models = append(models, confluent(16, math.Round(500*(g-0.7)/(1+g))/1000))
	}
	a := lrh.Analysis{Exponent: 1.25, Theta: 0.5}
	found := a.ImprovedCoupling(couplings, models...)
	if wantCovered(t, "coupling", found.Estimate, 0.7, 0.3); !strings.Contains(found.Plot().String(), "4 points") {
		t.Error(found.Plot())
	}
	wantSeriesErrors(t, map[string]func(){
		"needs the exponent": func() { lrh.Analysis{}.ImprovedCoupling(couplings, models...) },
		"change its sign":    func() { a.ImprovedCoupling(couplings[2:], models[2:]...) },
		"not improved": func() {
			lrh.Analysis{Exponent: 1.25, Improved: true}.CriticalPoint(models[0].Add(powerLaw(linearSeries("x", 16), "2/5", "1/7")))
		},
	})
}

func TestResummation(t *testing.T) {
	sum := lrh.Analysis{Point: 0.4, Exponent: 1.25, Theta: 0.5}.Resum(confluent(14, "1/3").Shift(-1))
	wantCovered(t, "amplitude", sum.Amplitude().Estimate, math.Exp(0.4)/0.4, 1e-3)
	for _, x := range []float64{0.1, 0.39, 0.3999} {
		want := math.Pow(1-x/0.4, -1.25) * (1 + math.Sqrt(1-x/0.4)/3) * math.Exp(x) / x
		wantCovered(t, "value", sum.At(x), want, 1e-3*want)
	}
	// Onsager's free energy at the critical point has Catalan's constant.
	free := lrh.Analysis{Point: squareKc, Exponent: 0, Theta: 1}.Resum(lrh.FreeEnergy(lrh.Ising(), lrh.Square(), 20).Add(1))
	wantCovered(t, "free energy", free.At(squareKc), 1+2*0.915965594177219/math.Pi-math.Ln2/2, 0.003)
	if plot := sum.Plot(0.1, 0.39).String(); !strings.Contains(plot, "resummed") {
		t.Error(plot)
	}
	wantSeriesErrors(t, map[string]func(){
		"diverges at":      func() { sum.At(0.4) },
		"and not to 0.5":   func() { sum.At(0.5) },
		"zero Resummation": func() { lrh.Resummation{}.At(0) },
	})
}

func TestPredictedCoefficients(t *testing.T) {
	chi := lrh.Susceptibility(lrh.Ising(), lrh.SC(), 16).In("v")
	known := chi.Coefficient(16).Float64()
	wantCovered(t, "order 16", chi.Truncate(14).Predict(16).Estimate, known, 3e-4*known)
}

func TestApproximantsHaveValues(t *testing.T) {
	x := linearSeries("x", 15)
	// The sum has an equation of second order, and converges only up to 1/4.
	sum := powerLaw(x, "1/2", "7/4").Add(powerLaw(x, "-1/4", "-1/2")).Add(x)
	a := sum.Differential([]int{3, 3, 3}, 4)
	for _, at := range []float64{-0.08, 0, 0.01, 0.499} {
		want := math.Pow(1-2*at, -1.75) + math.Sqrt(1+4*at) + at
		wantCovered(t, "solution", a.At(at).Estimate(), want, 2e-8*want)
	}
	pade := powerLaw(x, "1/2", 1).Pade(0, 1)
	wantCovered(t, "at an estimate", pade.At(lrh.Estimate{Value: 0.4, Uncertainty: 0.01}).Estimate(), 1/(1-2*0.4099), 0.56)
	if !strings.Contains(a.Plot(0, 0.45).String(), "[3,3,3;4]") || !strings.Contains(pade.Plot(0, 0.45).String(), "[0/1]") {
		t.Error("the plots do not name their approximants")
	}
	wantSeriesErrors(t, map[string]func(){
		"singular at 0.5":  func() { a.At(0.6) },
		"pole at 0.5":      func() { pade.Plot(0, 1) },
		"between 0.25":     func() { pade.At(lrh.Estimate{Value: 0.5, Uncertainty: 0.25}) },
		"zero Approximant": func() { lrh.Approximant{}.At(0) },
	})
}

func ExampleEstimate() {
	twoNu := lrh.Estimate{Value: 1.2603, Uncertainty: 0.0008}
	fmt.Println(twoNu.Div(2))
	fmt.Println(lrh.Num(2).Estimate().Sub(twoNu.Mul("3/2")), twoNu.Pow(-1).Mul("1.2371(4)"))
	// Output:
	// 0.63015 ± 0.00040
	// 0.1096 ± 0.0012 0.98159 ± 0.00095
}

func TestResultsShowTheirEvidenceAndAreSavedWhole(t *testing.T) {
	c := lrh.Analysis{Point: "0.4000(1)", Theta: 0.5}.CriticalPoint(confluent(11, "1/3").Add(linearSeries("x", 11).Neg().Exp()))
	path := filepath.Join(t.TempDir(), "critical.json")
	lrh.Save(path, c)
	loaded := lrh.Load(path).(lrh.Critical)
	before, _ := json.Marshal(c)
	after, err := json.Marshal(loaded)
	if err != nil || string(before) != string(after) || loaded.String() != c.String() || !strings.Contains(c.String(), "0.40000 ± 0.00010 (given)") {
		t.Errorf("saved %v\nloaded %v, %v", c, loaded, err)
	}
	if plot := loaded.PlotExponent().String(); !strings.Contains(plot, "4 points") {
		t.Error(plot)
	}
	bars := lrh.NewPlot("", "").ErrorBars("", []int{1}, []int{2}, []float64{0.5})
	if lrh.NewPlot("", "").Points("", []int{1}, []lrh.Estimate{{Value: 2, Uncertainty: 0.5}}).SVG() != bars.SVG() {
		t.Error("an estimate is not drawn as an error bar")
	}
}

func TestBadAssumptionsAreRefused(t *testing.T) {
	s := confluent(10, 0)
	with := func(a lrh.Analysis) func() { return func() { a.CriticalPoint(s) } }
	wantSeriesErrors(t, map[string]func(){
		"given point 0.6 is not":  with(lrh.Analysis{Point: 0.6}),
		"given exponent 3 is not": with(lrh.Analysis{Exponent: 3}),
		"the point is negative":   with(lrh.Analysis{Point: -0.4}),
		"must not be zero":        with(lrh.Analysis{Point: 0}),
		"the given θ":             with(lrh.Analysis{Theta: "half"}),
		"from 0.1 to 4":           with(lrh.Analysis{Theta: 0}),
		"neither θ nor":           with(lrh.Analysis{Log: 1, Improved: true}),
		"not negative":            with(lrh.Analysis{Exponent: lrh.Estimate{Value: 1, Uncertainty: -1}}),
		"polynomial has no":       func() { lrh.CriticalPoint(lrh.Polynomial("x", 1, 2)) },
		"two series or more":      func() { lrh.Analysis{}.SharedPoint(s) },
		"do not share the value":  func() { lrh.Analysis{}.SharedPoint(s, s.Rescale(2, "x")) },
		"must diverge at 1":       func() { lrh.Analysis{}.ExponentDifference(s.Mul(s), s.Rescale(2, "x")) },
		"shows no point":          func() { lrh.Analysis{Exponent: 0}.Resum(s) },
		"needs no prediction":     func() { s.Predict(10) },
		"and not to 21":           func() { s.Predict(21) },
		"no coefficients":         func() { lrh.Series{}.Predict(3) },
		"zero within its":         func() { lrh.Estimate{Value: 1}.Div("0.1(2)") },
		"not finite":              func() { lrh.Estimate{Value: 0.1, Uncertainty: 0.2}.Pow(0.5) },
	})
}
