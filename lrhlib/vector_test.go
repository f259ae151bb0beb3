package lrh_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	lrh "lrh/lrhlib"
)

// wantCloseSeries asks for equality within the errors, and for errors too small to make that easy.
func wantCloseSeries(t *testing.T, claim string, got, want lrh.Series, digits int) {
	t.Helper()
	wantSameSeries(t, claim, got, want)
	for l, c := range got.Sub(want).Coefficients() {
		if limit := math.Pow10(-digits) * max(1, math.Abs(want.Coefficient(l).Float64())); c.Radius().Float64() > limit {
			t.Errorf("%s: order %d is uncertain by %v", claim, l, c.Radius())
			return
		}
	}
}

func checkOneComponentIsScalar(t *testing.T, order int) {
	for _, pair := range [][2]lrh.Model{{lrh.Vector(1), lrh.Ising()}, {lrh.Phi4("1/2").WithComponents(1), lrh.Phi4("1/2")}} {
		for _, spec := range []lrh.SeriesSpec{
			{Quantity: "chi6"}, {Quantity: "chi4"}, {Quantity: "chi2"}, {Quantity: "mu2"}, {Quantity: "free-energy"}, {Quantity: "correlation at 1,1"},
			{Quantity: "chi3", Field: "2/3"}, {Quantity: "mu2", Field: "-1/3"}, {Quantity: "potential", Phi: "1/3"}, {Quantity: "field", Phi: "1/3"},
		} {
			spec.Lattice, spec.Order, spec.Model = lrh.Triangular(), order, pair[0]
			got := spec.Series()
			spec.Model = pair[1]
			wantCloseSeries(t, fmt.Sprint(spec), got, spec.Series(), 25)
		}
	}
}

func TestOneComponentIsScalar(t *testing.T) { checkOneComponentIsScalar(t, 6) }

// At N = −2 a spin does not feel its own quartic term.
func checkMinusTwoIsGaussian(t *testing.T, order int) {
	for _, l := range []lrh.Lattice{lrh.SC(), lrh.BCC()} {
		variance, neighbours := lrh.Num("5/6"), lrh.Susceptibility(lrh.Ising(), l, 1).Coefficient(1) // 1/(2 − 4λ)
		want := lrh.Polynomial("K", 1, variance.Mul(neighbours).Neg()).Truncate(order).Inverse().Mul(variance)
		wantCloseSeries(t, l.String(), lrh.Susceptibility(lrh.Phi4("1/5").WithComponents(-2), l, order), want, 25)
	}
}

func TestMinusTwoComponentsAreGaussian(t *testing.T) { checkMinusTwoIsGaussian(t, 10) }

// The spherical model has χ = 1/(z − 6K) with ⟨1/(z − K·J(p))⟩ = 1. If P(u) counts
// the closed walks, that is z = P(u) and K = u·P(u).
func checkSphericalLimit(t *testing.T, order int) {
	closed := make([]any, order+1)
	for l := range closed {
		ways := new(big.Int)
		for k := int64(0); l%2 == 0 && k <= int64(l/2); k++ {
			term := new(big.Int).Binomial(int64(l/2), k)
			ways.Add(ways, term.Mul(term, term).Mul(term, new(big.Int).Binomial(2*k, k)))
		}
		closed[l] = ways.Mul(ways, new(big.Int).Binomial(int64(l), int64(l/2)))
	}
	p := lrh.NewSeries("u", closed)
	want := p.Compose(p.Shift(1).Revert("K")).Sub(lrh.Polynomial("K", 0, 6)).Inverse()
	got := lrh.Susceptibility(lrh.Vector("N"), lrh.SC(), order).Substitute("N", "1e60")
	for l, difference := range got.Sub(want).Coefficients() {
		if difference.Abs().Cmp("1e-30") > 0 {
			t.Errorf("order %d is off by %.3g", l, difference)
		}
	}
}

func TestManyComponentsAreSpherical(t *testing.T) { checkSphericalLimit(t, 10) }

// A bond of the chain has Z = ₀F₁(N/2; (NK/2)²), and u = Z′/(N·Z) is I_{N/2}(NK)/I_{N/2−1}(NK).
func TestVectorChainHasBesselFunctions(t *testing.T) {
	const order = 10
	anyN := lrh.Susceptibility(lrh.Vector("N"), lrh.Chain(), order)
	for _, n := range []lrh.Number{lrh.Num(2), lrh.Num(3), lrh.Num("7/3"), lrh.Num(-3)} {
		terms, term := []any{}, lrh.Num(1)
		for k := 1; len(terms) <= order+1; k++ {
			terms, term = append(terms, term, 0), term.Mul(n).Mul(n).Div(n.Add(2*k-2)).Div(2*k)
		}
		w := lrh.NewSeries("K", terms).Log()
		u, model := w.Derivative().Div(n), lrh.Vector(n)
		chi := u.Add(1).Div(u.Neg().Add(1))
		wantSameSeries(t, "χ₂", lrh.Susceptibility(model, lrh.Chain(), order), chi)
		wantSameSeries(t, "χ₂ for any N", anyN.Substitute("N", n), chi)
		wantSameSeries(t, "W", lrh.FreeEnergy(model, lrh.Chain(), order), w.Truncate(order))
		wantSameSeries(t, "G(3)", lrh.TwoPoint(model, lrh.Chain(), order).At(3), u.Pow(3).Truncate(order))
		wantSameSeries(t, "μ₂", lrh.SecondMoment(model, lrh.Chain(), order), chi.Mul(u).Mul(2).Div(u.Neg().Add(1).Pow(2)))
	}
}

func checkWardIdentity(t *testing.T, order int, models ...lrh.Model) {
	for _, model := range models {
		spec := lrh.SeriesSpec{Model: model, Lattice: lrh.SC(), Order: order, Phi: "2/5"}
		of := func(quantity string) lrh.Series {
			spec.Quantity = quantity
			return spec.Series()
		}
		wantCloseSeries(t, "at fixed φ, "+model.String(), of("transverse chi2"), of("field").Inverse().Mul("2/5"), 20)
		spec.Phi, spec.Field = nil, "-3/4"
		wantCloseSeries(t, "at fixed H, "+model.String(), of("transverse chi2"), of("magnetisation").Div("-3/4"), 20)
	}
}

func TestTransverseSusceptibilityIsPhiOverH(t *testing.T) {
	checkWardIdentity(t, 7, lrh.XY(), lrh.Vector(1), lrh.Vector(0), lrh.Vector("5/2"), lrh.Vector(-1), lrh.Phi4(1).WithComponents(4))
}

// Four sites have no distances, so these are held to G(x) and χ₄, which explicit components check.
func TestVectorMomentsFollowFromCorrelations(t *testing.T) {
	const order = 6
	for _, model := range []lrh.Model{lrh.Heisenberg(), lrh.Vector("N"), lrh.BySublattice(lrh.XY(), lrh.Vector(2))} {
		g, moment := lrh.TwoPoint(model, sawtooth(), order), seriesOn(sawtooth(), model, "mu2", order)
		sum := moment.Mul(0)
		for pair := range 4 {
			for x := -order; x <= order; x++ {
				distance := lrh.Num(2*x + pair%2 - pair/2).Div(2)
				sum = sum.Add(g.At(fmt.Sprintf("%d-%d@%d", pair/2, pair%2, x)).Mul(distance.Pow(2).Div(2)))
			}
		}
		wantSameSeries(t, model.String(), moment, sum)
	}
	for _, spec := range []lrh.SeriesSpec{{Model: lrh.XY()}, {Model: lrh.Vector(3), Field: "1/2"}} {
		for _, prefix := range []string{"", "transverse "} {
			spec.Lattice, spec.Order, spec.Quantity = lrh.Triangular(), 5, prefix+"correlation"
			g := spec.Correlations()
			spec.Quantity = prefix + "mu2"
			sum := g.At(0, 0).Mul(0)
			// Either sign of the mixed term is a choice of primitive vectors, which the nearest neighbours tell.
			mixed := 1 - 2*g.At(1, 1).Coefficient(1).Sign()
			for i := range 11 * 11 {
				x, y := i/11-5, i%11-5
				sum = sum.Add(g.At(x, y).Mul(x*x + y*y + mixed*x*y))
			}
			wantCloseSeries(t, fmt.Sprint(spec), spec.Series(), sum, 20)
		}
	}
	of := func(quantity string) lrh.Series { return seriesOn(lrh.Square(), lrh.Vector("N"), quantity, order) }
	wantSameSeries(t, "g₄", of("g4"), of("chi4").Mul(-4).Div(of("chi2").Mul(of("mu2"))))
}

func TestNStaysASymbol(t *testing.T) {
	for _, quantity := range []string{"free-energy", "energy", "specific-heat", "chi2", "chi4", "chi6", "mu2", "xi2", "mass2", "g4", "r6", "vertex2 at 1,1/2"} {
		s := seriesOn(lrh.Triangular(), lrh.Vector("N"), quantity, 4)
		for _, n := range []any{0, 3, "-7/3"} {
			wantSameSeries(t, fmt.Sprint(quantity, " at ", n), s.Substitute("N", n), seriesOn(lrh.Triangular(), lrh.Vector(n), quantity, 4))
		}
	}
	s := lrh.Chi(4, lrh.Vector("N"), lrh.HypercubicD(), 6)
	for d := 1; d <= 3; d++ {
		wantSameSeries(t, "with D", s.Substitute("D", d).Substitute("N", 4), lrh.Chi(4, lrh.Vector(4), lrh.Hypercubic(d), 6))
	}
	for _, read := range storedAndRead(t, s) {
		if !read.Equal(s) || read.String() != s.String() {
			t.Errorf("got %v\nwant %v", read, s)
		}
	}
}

// A loop of the graph adds to the power of N, which N = 0 and 1 must allow for as they extrapolate.
func TestEveryNOnAKernel(t *testing.T) {
	l := lrh.LitimKernel(4, 4).WholeAt(1.5)
	for _, quantity := range []string{"free-energy", "chi2", "chi4", "structure-factor at 1,1/2"} {
		anyN := seriesOn(l, lrh.Vector("N"), quantity, 4)
		wantCloseSeries(t, quantity, anyN.Substitute("N", 0), seriesOn(l, lrh.Vector(0), quantity, 4), 5)
		wantCloseSeries(t, quantity, anyN.Substitute("N", 1), seriesOn(l, lrh.Ising(), quantity, 4), 5)
	}
	wantCloseSeries(t, "potential", lrh.Potential(lrh.Vector(1), l, 4, "1/2"), lrh.Potential(lrh.Ising(), l, 4, "1/2"), 8)
}

func TestArithmeticWithPolesInN(t *testing.T) {
	chi2, chi4 := lrh.Susceptibility(lrh.Vector("N"), lrh.Square(), 7), lrh.Chi(4, lrh.Vector("N"), lrh.Square(), 7)
	for name, f := range map[string]func(a, b lrh.Series) lrh.Series{
		"product":  func(a, b lrh.Series) lrh.Series { return a.Mul(b).Sub(b.Derivative()) },
		"quotient": func(a, b lrh.Series) lrh.Series { return a.Div(b) },
		"log":      func(a, _ lrh.Series) lrh.Series { return a.Log().Mul(3).Exp().Pow("1/2") },
		"revert":   func(a, b lrh.Series) lrh.Series { return b.Compose(a.Sub(1).Revert("x")) },
		"v":        func(_, b lrh.Series) lrh.Series { return b.In("v").Integral() },
	} {
		wantSameSeries(t, name, f(chi2, chi4).Substitute("N", "5/3"), f(chi2.Substitute("N", "5/3"), chi4.Substitute("N", "5/3")))
	}
	wantSameSeries(t, "a unique form", chi2.Mul(chi4).Div(chi4), chi2)
	if got := chi4.Mul(lrh.ParsePoly("N + 2")).Poly(0); got.String() != "−6" {
		t.Errorf("the pole does not cancel: %v", got)
	}
	if chi2.Equal(chi2.Add(chi4.Mul("1e-20"))) {
		t.Error("series that differ only in their poles are equal")
	}
	wantSeriesErrors(t, map[string]func(){
		"pole at N = -4": func() { chi2.Substitute("N", -4) },
		"has poles in N": func() { chi2.Poly(3) },
		"symbol":         func() { lrh.CriticalPoint(chi2) },
	})
}

func TestRadialActionsAgree(t *testing.T) {
	const order = 6
	quartic := func(r float64) float64 { return r*r + 0.75*(r*r-1)*(r*r-1) }
	for _, n := range []any{0, "1/2"} {
		function, polynomial := lrh.Action(quartic).WithComponents(n), lrh.Phi4("3/4").WithComponents(n)
		for _, spec := range []lrh.SeriesSpec{{Quantity: "chi4"}, {Quantity: "potential", Phi: "1/3"}, {Quantity: "transverse chi2", Field: "1/1000"}} {
			spec.Lattice, spec.Order, spec.Model = lrh.Square(), order, function
			got := spec.Series()
			spec.Model = polynomial
			wantCloseSeries(t, fmt.Sprint(spec), got, spec.Series(), 6)
		}
	}
}

func TestRoundedRadialActionsCoverTheTruth(t *testing.T) {
	for _, n := range []any{-3, 4} {
		rounded, precise := lrh.Phi4(math.Pi).WithComponents(n), lrh.Phi4(lrh.Pi(40)).WithComponents(n).WithDigits(20)
		got, want := lrh.Chi(4, rounded, lrh.Square(), 4), lrh.Chi(4, precise, lrh.Square(), 4)
		if wantCloseSeries(t, fmt.Sprint(n), got, want, 8); got.Coefficient(0).Digits() > 17 {
			t.Errorf("%v has more digits than λ", got)
		}
	}
}

func TestRadialActionsHaveTheirClosedForms(t *testing.T) {
	wantNumber := func(claim string, got lrh.Number, want float64) {
		t.Helper()
		if !(math.Abs(got.Float64()-want) <= 1e-11*math.Abs(want)) {
			t.Errorf("%s: got %v, want %v", claim, got, want)
		}
	}
	// For s = r⁴, ⟨r²ᵏ⟩ = Γ((N+2k)/4)/Γ(N/4), which continues to any N.
	for _, n := range []float64{-7, -3.5, -1, 0.25, 3, 40} {
		model := lrh.PolynomialAction(0, 0, 0, 0, 1).WithComponents(new(big.Rat).SetFloat64(n))
		variance := math.Gamma((n+2)/4) / math.Gamma(n/4) / n
		wantNumber(fmt.Sprint("ω₂ at ", n), model.Omega(2, 0), variance)
		wantNumber(fmt.Sprint("ω₄ at ", n), model.Omega(4, 0), 3/(4*(n+2))-3*variance*variance)
	}
	wantNumber("ω₂ at 0", lrh.PolynomialAction(0, 0, 0, 0, 1).WithComponents(0).Omega(2, 0), math.SqrtPi/4)
	ball := lrh.Action(func(float64) float64 { return 0 }, lrh.ActionOptions{Min: 0, Max: 1}).WithComponents(3)
	wantNumber("a ball", ball.Omega(0, 2), math.Log(3*(2*math.Cosh(2)-math.Sinh(2))/8))
	exponential := lrh.Action(func(r float64) float64 { return r }, lrh.ActionOptions{Min: 0}).WithComponents(2)
	wantNumber("s = r", exponential.Omega(2, 0), 3)
	wantNumber("s = r in a field", exponential.Omega(0, "1/4"), -1.5*math.Log(1-1.0/16))
	for _, h := range []float64{0.5, 40} {
		wantNumber("Langevin's function", lrh.Heisenberg().Omega(1, h), 1/math.Tanh(h)-1/h)
	}
	// The series in h has all but died before a far shell takes it over.
	far := lrh.Discrete([]int{-1000, -1, 1, 1000}, []string{"1e-400", "1", "1", "1e-400"})
	wantNumber("a far shell", far.WithComponents(1).Omega(1, 1), 1000)
	wantNumber("walks in a field", lrh.Vector(0).Field("1/2"), 2-math.Sqrt2)
	wantSameSeries(t, "independent components",
		lrh.Potential(lrh.Gaussian().WithComponents(5), lrh.SC(), 6, "1/2"), lrh.Potential(lrh.Gaussian(), lrh.SC(), 6, "1/2").Mul(5))
}

func TestVectorModelsComeBackAsTheyWent(t *testing.T) {
	path := filepath.Join(t.TempDir(), "model.json")
	for _, model := range []lrh.Model{
		lrh.XY(), lrh.Heisenberg(), lrh.Vector("-1/3"), lrh.Vector("N"), lrh.Phi4("1.1").WithComponents(4).WithDigits(12), lrh.Gaussian().WithComponents(2),
		lrh.BlumeCapel(1).WithComponents(2), lrh.PolynomialAction(0, 0, 1, 0, 0, 0, 2).WithComponents(0),
		lrh.Discrete([]int{-2, -1, 1, 2}, []int{1, 3, 3, 1}).WithComponents(3),
	} {
		lrh.Save(path, model)
		read := lrh.Load(path).(lrh.Model)
		if got, want := lrh.Chi(4, read, lrh.Square(), 3), lrh.Chi(4, model, lrh.Square(), 3); read.Latex() != model.Latex() || got.String() != want.String() {
			t.Errorf("%v came back as %v, with %v", model, read, got)
		}
	}
}

func TestShardedTablesServeEveryN(t *testing.T) {
	for _, c := range []struct {
		table, quantity string
		phi             any
	}{{"vector chi2", "chi2", nil}, {"vector chi4", "chi4", nil}, {"vector potential", "potential", "1/3"}, {"transverse chi2", "transverse chi2", "1/3"}} {
		spec := lrh.SeriesSpec{Model: lrh.XY(), Lattice: lrh.Square(), Order: 8, Quantity: c.quantity, Phi: c.phi}
		t.Setenv("LRH_CACHE", t.TempDir())
		want := spec.Series()
		t.Setenv("LRH_CACHE", t.TempDir())
		var paths []string
		for i := range 3 {
			paths = append(paths, filepath.Join(t.TempDir(), "shard"))
			lrh.BlockTable{Lattice: spec.Lattice, Order: spec.Order, Quantity: c.table}.WriteShard(lrh.ParseShard(fmt.Sprintf("%d/3", i)), paths[i])
		}
		lrh.Merge(io.Discard, paths...)
		merged := lrh.CacheFiles()
		if got := spec.Series(); got.String() != want.String() {
			t.Errorf("%s: got %v from shards, want %v", c.table, got, want)
		}
		for _, spec.Model = range []lrh.Model{lrh.Vector(0), lrh.Vector(1), lrh.Vector("9/2"), lrh.Phi4(1).WithComponents(3)} {
			spec.Series()
		}
		if files := lrh.CacheFiles(); len(files) != 1 || !slices.Equal(files, merged) {
			t.Errorf("%s: the cache holds %v, and after the merge held %v", c.table, files, merged)
		}
	}
}

func TestVectorErrors(t *testing.T) {
	chi := func(model lrh.Model) func() { return func() { lrh.Susceptibility(model, lrh.Honeycomb(), 6) } }
	bowl := lrh.Action(func(r float64) float64 { return r * r })
	wantSeriesErrors(t, map[string]func(){
		"pole at N = -2":                       chi(lrh.Vector(-2)),
		"pole at N = 0":                        chi(lrh.Ising().WithComponents(0)),
		"the cumulants have a pole":            chi(lrh.PolynomialAction(0, 0, 0, 0, 1).WithComponents(-2)),
		"differ in their number of components": chi(lrh.BySublattice(lrh.XY(), lrh.Heisenberg())),
		"ising and xy differ":                  chi(lrh.BySublattice(lrh.Ising(), lrh.XY())),
		"vector:0 and vector:N differ":         chi(lrh.BySublattice(lrh.Vector(0), lrh.Vector("N"))),
		"must be rational":                     func() { lrh.Vector(math.Pi) },
		"already":                              func() { lrh.XY().WithComponents(3) },
		"is not even":                          func() { lrh.PolynomialAction(0, 1, 1).WithComponents(2) },
		"only for Vector":                      func() { lrh.Phi4(1).WithComponents("N") },
		"has no action":                        func() { lrh.Cumulants(0, 1, 0, -2).WithComponents(2) },
		"continued only to N = 0":              func() { bowl.WithComponents(-1) },
		"cannot be saved":                      func() { lrh.Save(filepath.Join(t.TempDir(), "model"), bowl.WithComponents(2)) },
		"only at zero field":                   func() { lrh.Magnetisation(lrh.Vector("N"), lrh.SC(), 2, 1) },
		"have no values":                       func() { lrh.Vector("N").Omega(4, 0) },
		"outside the range of xy":              func() { lrh.Potential(lrh.XY(), lrh.SC(), 2, 1) },
		"stops rising":                         func() { lrh.Potential(lrh.Vector(0), lrh.SC(), 2, "4/5") },
		"no transverse one":                    func() { seriesOn(lrh.SC(), lrh.Ising(), "transverse chi2", 2) },
		"only a two-point quantity":            func() { seriesOn(lrh.SC(), lrh.XY(), "transverse chi4", 2) },
		"at h = 1e-09":                         func() { lrh.Action(math.Sqrt, lrh.ActionOptions{Min: 0}).WithComponents(3).Omega(1, "1e-9") },
		"cannot be normalised":                 func() { lrh.Action(func(r float64) float64 { return 2 * math.Log(1+r*r) }).WithComponents(5) },
		// None of these may take the model for one of a single component.
		"one component at each site": func() { lrh.NewSystem(lrh.Chain().OnBox(3), lrh.XY()) },
		"cannot take heisenberg":     func() { lrh.ParseSystem(`{"hopping": [[0, 1], [1, 0]], "model": "heisenberg"}`) },
		"those of one component":     func() { lrh.Susceptibility(lrh.AnyEvenModel(), lrh.SC(), 2).AtField(lrh.XY(), 0) },
		"only in the potential":      func() { lrh.Potential(lrh.Vector(1), lrh.SC(), 2, "phi") },
		"only a series takes":        func() { lrh.Omega(2).AtMean(lrh.BySublattice(lrh.XY(), lrh.Vector(2)), 0) },
	})
	if err := lrh.Try(func() { lrh.Heisenberg().Omega(1, 1000000) }); !errors.Is(err, lrh.ErrLimit) || !strings.Contains(err.Error(), "too strong") {
		t.Errorf("got %v, want a limit on the field", err)
	}
}

func checkVectorCriticalPoints(t *testing.T, order int) {
	for _, c := range []struct {
		model lrh.Model
		kc    float64
	}{
		{lrh.XY(), 1 / 2.2018441},        // Xu, Sun, Lv and Deng, arXiv:1908.10990
		{lrh.Vector(0), 1 / 4.684039931}, // Clisby, arXiv:1302.2106
	} {
		got := lrh.CriticalPoint(lrh.Susceptibility(c.model, lrh.SC(), order)).Kc()
		if t.Log(c.model, got); !got.Covers(c.kc) || got.Uncertainty > 5e-3*c.kc {
			t.Errorf("%v: K_c = %v, want %.7f", c.model, got, c.kc)
		}
	}
}

func TestVectorCriticalPoints(t *testing.T) { checkVectorCriticalPoints(t, 14) }
