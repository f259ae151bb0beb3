package lrh_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	lrh "lrh/lrhlib"
)

func ExampleNewSeries() {
	chi := lrh.NewSeries("v", 1, 4, 12, 36, 100)
	fmt.Println(chi.In("K"))
	fmt.Println(chi.Log())
	fmt.Println(chi.At("1/10"))
	// Output:
	// 1 + 4 K + 12 K² + (104/3) K³ + 92 K⁴ + O(K⁵)
	// 4 v + 4 v² + (28/3) v³ + 12 v⁴ + O(v⁵)
	// 783/500
}

func ExampleSeries_Revert() {
	fmt.Println(lrh.NewSeries("x", 0, 1, -1, 0, 0, 0).Revert("y"))
	// Output: y + y² + 2 y³ + 5 y⁴ + 14 y⁵ + O(y⁶)
}

func randomSeries(random *rand.Rand, order int, leading ...any) lrh.Series {
	for len(leading) <= order {
		leading = append(leading, big.NewRat(random.Int64N(19)-9, 1+random.Int64N(4)))
	}
	return lrh.NewSeries("K", leading)
}

func wantSameSeries(t *testing.T, claim string, got, want lrh.Series) {
	t.Helper()
	if !got.Equal(want) {
		t.Errorf("%s:\n got %v\nwant %v", claim, got, want)
	}
}

func TestSeriesIdentities(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for order := 2; order < 12; order++ {
		a, unit := randomSeries(random, order, 3), randomSeries(random, order, 1)
		f, g := randomSeries(random, order, 0, 2), randomSeries(random, order, 0, "-1/3")
		x := f.Mul(0).Add(1).Shift(1).Truncate(order)
		for claim, pair := range map[string][2]lrh.Series{
			"division":        {a.Mul(unit).Div(a), unit},
			"shared zero":     {a.Mul(f).Div(f), a.Truncate(order - 1)},
			"inverse":         {a.Inverse().Mul(a), a.Pow(0)},
			"difference":      {a.Add(f).Sub(a), f},
			"exp of log":      {unit.Log().Exp(), unit},
			"inexact log":     {a.Log().Exp(), a},
			"exp of a sum":    {f.Add(g).Exp(), f.Exp().Mul(g.Exp())},
			"fractional":      {unit.Pow("2/3").Pow(3), unit.Mul(unit)},
			"inexact power":   {a.Pow("-1/3").Pow(-3), a},
			"product rule":    {a.Mul(f).Derivative(), a.Derivative().Mul(f).Add(f.Derivative().Mul(a))},
			"chain rule":      {a.Compose(f).Derivative(), a.Derivative().Compose(f).Mul(f.Derivative())},
			"integral":        {f.Derivative().Integral(), f},
			"reversion":       {f.Compose(f.Revert("K")), x},
			"there and back":  {a.In("v").In("K"), a},
			"tanh":            {x.In("v").Mul(2).Exp().In("K"), x.Mul(2).Exp()},
			"e²ᴷ=(1+v)/(1−v)": {x.Mul(2).Exp().In("v").Mul(lrh.NewSeries("v", 1, -1, 0)), lrh.NewSeries("v", 1, 1, 0)},
		} {
			wantSameSeries(t, claim, pair[0], pair[1])
		}
		// Equal is lenient with wide errors, so the digits must be there too.
		for _, inexact := range []lrh.Series{a.Log().Exp(), a.Pow("-1/3").Pow(-3)} {
			for n, c := range inexact.Sub(a).Coefficients() {
				if c.Abs().Cmp("1e-25") >= 0 {
					t.Errorf("order %d of %v is off by %v", n, inexact, c)
				}
			}
		}
		if !a.Pow(2).Pow("1/2").IsExact() || a.Log().IsExact() {
			t.Error("a root of a square is exact, and log 3 is not")
		}
		if a.Equal(a.Add(x.Pow(order))) || a.Equal(a.Truncate(order-1)) || a.Equal(a.In("v")) {
			t.Error("different series are equal")
		}
	}
}

func TestCompositionKeepsOnlyKnownOrders(t *testing.T) {
	square := lrh.NewSeries("y", 0, 0, 1, 0, 0, 0, 0, 0, 0, 0)
	if got := lrh.NewSeries("x", 1, 2, 3).Compose(square).String(); got != "1 + 2 y² + 3 y⁴ + O(y⁶)" {
		t.Error(got)
	}
}

func TestSymbolicSeries(t *testing.T) {
	s := lrh.NewSeries("K", lrh.Omega(2), lrh.ParsePoly("-2*D*omega2^2 + omega4/3"), lrh.ParsePoly("omega4*omega2^-1"))
	at := func(s lrh.Series) lrh.Series {
		return s.Substitute("D", 3).Substitute("omega2", "2/3").Substitute("omega4", lrh.Num(2).Sqrt())
	}
	wantSameSeries(t, "inverse", at(s.Inverse()), at(s).Inverse())
	wantSameSeries(t, "change of variable", at(s.In("v")), at(s).In("v"))
	small := s.Truncate(1).Substitute("omega2", 1)
	if got, want := small.String(), "1 + (−2D + (1/3)ω₄) K + O(K²)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	data, err := json.Marshal(small.Substitute("omega4", 0))
	want := `{"variable":"K","coefficients":[[{"coefficient":"1","powers":{}}],[{"coefficient":"-2","powers":{"D":1}}]],"exact":true}`
	if err != nil || string(data) != want {
		t.Errorf("got %s, %v", data, err)
	}
}

func TestSeriesPreviewSaysWhatRemains(t *testing.T) {
	long := randomSeries(rand.New(rand.NewPCG(3, 4)), 300)
	text, latex := long.Preview()
	if len(text) > 1000 || !strings.Contains(text, "to 300 not shown") || !strings.Contains(latex, "to 300 not shown") {
		t.Error(text)
	}
	if !strings.HasSuffix(long.String(), "O(K³⁰¹)") || !strings.Contains(long.Latex(), "O(K^{301})") {
		t.Error("the full forms are cut short")
	}
}

func wantSeriesErrors(t *testing.T, cases map[string]func()) {
	t.Helper()
	for want, f := range cases {
		if err := lrh.Try(f); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestSeriesErrors(t *testing.T) {
	s, x := lrh.NewSeries("K", 1, 2, 3), lrh.NewSeries("K", 0, 1, 0)
	symbolic := s.Mul(lrh.ParsePoly("D"))
	wantSeriesErrors(t, map[string]func(){
		"no coefficients":       func() { lrh.Series{}.Add(1) },
		"cannot name":           func() { lrh.NewSeries("<b>$", 1) },
		"coefficient 1":         func() { lrh.NewSeries("x", 1, "two") },
		"in K with one in v":    func() { s.Add(s.In("v")) },
		"orders 0 to 2, not 3":  func() { s.Coefficient(3) },
		"zero through order 2":  func() { s.Div(x.Mul(0)) },
		"division by zero":      func() { s.Div(0) },
		"has no logarithm":      func() { s.Neg().Log() },
		"not positive":          func() { x.Neg().Pow("1/2") },
		"no constant term":      func() { s.Compose(s) },
		"a linear term":         func() { x.Mul(x).Revert("y") },
		"only K and v":          func() { s.In("t") },
		"starts with K⁻¹":       func() { x.Shift(-2).Exp() },
		"fractional powers":     func() { x.Pow("1/2").Coefficient(0) },
		"by the fraction 1/2":   func() { x.Pow("1/2").Add(x) },
		"is a logarithm":        func() { s.Div(x).Integral() },
		"no order for the exp":  func() { lrh.Polynomial("K", 0, 1).Exp() },
		"no order for a quot":   func() { lrh.Polynomial("K", 1, 1).Inverse() },
		"must be exact":         func() { x.Pow(lrh.Num(2).Sqrt()) },
		"no value at 0":         func() { x.Inverse().At(0) },
		"cannot rescale K^":     func() { x.Pow("1/2").Rescale(-1, "K") },
		"name of a symbol":      func() { symbolic.Rescale(1, "D").SymPy() },
		"name the FORM":         func() { s.FORM("a;b") },
		"substitute numbers":    func() { symbolic.At(1) },
		"D may not have":        func() { symbolic.Inverse() },
		"past the limit":        func() { s.Pow(1 << 40) },
		"bits":                  func() { s.Add("1/7").Pow(10000).Pow(10000) },
		"by the value of ω₂":    func() { s.Div(lrh.Omega(2)).Substitute("omega2", 0) },
		"so it is not a Poly":   func() { s.Approx(5).Poly(0) },
		"order 1 holds symbols": func() { symbolic.Coefficient(1) },
	})
}

func TestSeriesArithmeticStops(t *testing.T) {
	x := randomSeries(rand.New(rand.NewPCG(5, 6)), 2000, 0, 1)
	s := x.Add(1)
	second := func(_ any, err error) error { return err }
	for name, call := range map[string]func(context.Context) error{
		"Mul":          func(ctx context.Context) error { return second(s.MulContext(ctx, s)) },
		"Div":          func(ctx context.Context) error { return second(x.DivContext(ctx, s)) },
		"Pow":          func(ctx context.Context) error { return second(s.PowContext(ctx, "1/3")) },
		"Log":          func(ctx context.Context) error { return second(s.LogContext(ctx)) },
		"Exp":          func(ctx context.Context) error { return second(x.ExpContext(ctx)) },
		"Compose":      func(ctx context.Context) error { return second(s.ComposeContext(ctx, x)) },
		"Revert":       func(ctx context.Context) error { return second(x.RevertContext(ctx, "y")) },
		"In":           func(ctx context.Context) error { return second(s.InContext(ctx, "v")) },
		"Pade":         func(ctx context.Context) error { return second(s.PadeContext(ctx, 60, 60)) },
		"DlogPade":     func(ctx context.Context) error { return second(s.DlogPadeContext(ctx, 59, 60)) },
		"Differential": func(ctx context.Context) error { return second(s.DifferentialContext(ctx, []int{39, 39, 39}, 0)) },
		"a short call": func(ctx context.Context) error {
			defer lrh.SetDefaultContext(ctx)()
			return lrh.Try(func() { x.Exp() })
		},
	} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		if err := call(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v, want an interruption", name, err)
		}
		cancel()
	}
}

func ExamplePolynomial() {
	chi := lrh.NewSeries("K", 1, 6, 30, 148)
	fmt.Println(chi.Compose(lrh.Polynomial("κ", 0, 2)))
	fmt.Println(chi.Mul(lrh.Polynomial("K", 1, -6)))
	// Output:
	// 1 + 12 κ + 120 κ² + 1184 κ³ + O(κ⁴)
	// 1 − 6 K² − 32 K³ + O(K⁴)
}

func ExampleSeries_Factor() {
	xi2 := lrh.NewSeries("v", 0, 1, 6, 31)
	fmt.Println(xi2.Inverse())
	fmt.Println(xi2.Pow("1/2"))
	fmt.Println(xi2.Pow("1/2").Factor())
	// Output:
	// v⁻¹ − 6 + 5 v + O(v²)
	// v^(1/2) + 3 v^(3/2) + 11 v^(5/2) + O(v^(7/2))
	// 1/2 1 + 3 v + 11 v² + O(v³)
}

func TestLeadingPowersAndPolynomials(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for order := 3; order < 9; order++ {
		a, f := randomSeries(random, order, 3), randomSeries(random, order, 0, 4)
		root, p, q := f.Pow("1/2"), lrh.Polynomial("K", 2, -1, 3), lrh.Polynomial("K", 0, 1, 1)
		for claim, pair := range map[string][2]lrh.Series{
			"root":                {root.Mul(root), f},
			"powers add":          {f.Pow("-3/2").Mul(f).Mul(f), root},
			"pole":                {a.Div(f).Mul(f), a.Truncate(order - 1)},
			"poles cancel":        {a.Div(f).Sub(a.Sub(f).Div(f)), a.Pow(0).Truncate(order - 2)},
			"derivative":          {root.Derivative().Mul(2), f.Derivative().Div(root)},
			"integral":            {root.Derivative().Integral(), root},
			"change of variable":  {root.In("v"), f.In("v").Pow("1/2")},
			"pole in v":           {f.Inverse().In("v"), f.In("v").Inverse()},
			"rescaled root":       {root.Rescale(9, "y"), f.Rescale(9, "y").Pow("1/2")},
			"mirrored pole":       {f.Inverse().Rescale(-1, "K"), f.Rescale(-1, "K").Inverse()},
			"rescaling":           {a.Rescale("-2/3", "y"), a.Compose(lrh.Polynomial("y", 0, "-2/3"))},
			"inner polynomial":    {a.Compose(q), a.Compose(q.Truncate(order))},
			"root of polynomial":  {root.Compose(q), f.Compose(q).Pow("1/2")},
			"outer polynomial":    {p.Compose(a), a.Mul(a).Mul(3).Sub(a).Add(2)},
			"polynomial product":  {p.Mul(q).Sub(p.Shift(1)), p.Shift(2)},
			"polynomial power":    {q.Pow(2).Derivative(), q.Mul(q.Derivative()).Mul(2)},
			"polynomial quotient": {a.Mul(q).Div(q), a},
			"monomial":            {lrh.Polynomial("K", 0, 0, 0, 1).Pow("1/2").Mul(a), a.Pow(2).Shift(3).Pow("1/2")},
		} {
			wantSameSeries(t, claim, pair[0], pair[1])
		}
		if a.Div(f).Coefficient(-1).Cmp("3/4") != 0 || a.Div(f).Order() != order-2 || p.Coefficient(7).Sign() != 0 || p.Equal(p.Truncate(2)) {
			t.Errorf("the orders of %v or %v are wrong", a.Div(f), p)
		}
	}
	if got := lrh.Polynomial("K", 0, 4).Pow("-1/2").Mul(lrh.Polynomial("K", 1, 1)).At(9); got.String() != "5/3" {
		t.Errorf("got %v, want 10/6", got)
	}
}

func TestAShortInnerSeriesWarns(t *testing.T) {
	var warning string
	ctx := lrh.WithWarnings(t.Context(), func(message string) { warning = message })
	s, err := lrh.NewSeries("K", 1, 6, 30, 148).ComposeContext(ctx, lrh.NewSeries("kappa", 0, 2))
	if err != nil || s.Order() != 1 || !strings.Contains(warning, "lrh.Polynomial") {
		t.Errorf("got %v, %v and the warning %q", s, err, warning)
	}
}

// storedAndRead returns s after a round trip through Save, and through its JSON.
func storedAndRead(t *testing.T, s lrh.Series) []lrh.Series {
	t.Helper()
	path := filepath.Join(t.TempDir(), "series.json")
	lrh.Save(path, s)
	var read lrh.Series
	data, err := json.Marshal(s)
	if err = errors.Join(err, json.Unmarshal(data, &read)); err != nil {
		t.Fatalf("%s: %v", data, err)
	}
	return []lrh.Series{lrh.Load(path).(lrh.Series), read}
}

func TestSeriesComeBackAsTheyWent(t *testing.T) {
	f := lrh.NewSeries("κ", 0, 2, "1/3", -5)
	for _, s := range []lrh.Series{
		f, f.Inverse(), f.Pow("1/2"), f.Mul(math.Pi), f.Exp().Approx(6), f.Pow("1/3").Mul(lrh.ParsePoly("D - omega2")),
		f.Mul(math.Pi).Sub(f.Mul(math.Pi)), lrh.Polynomial("x", 1, 0, "1e40").Mul(lrh.Num(2).Sqrt()),
	} {
		for _, read := range storedAndRead(t, s) {
			if !read.Equal(s) || read.IsExact() != s.IsExact() || read.String() != s.String() {
				t.Errorf("got %v\nwant %v", read, s)
			}
		}
	}
	var s lrh.Series
	rounded := `{"variable":"K","coefficients":["1","1.2500"],"exact":false`
	if err := json.Unmarshal([]byte(rounded+"}"), &s); err != nil || !s.Equal(lrh.NewSeries("K", 1, 1.25009)) || s.Equal(lrh.NewSeries("K", 1, 1.2502)) {
		t.Errorf("got %v, %v", s, err)
	}
	if err := json.Unmarshal([]byte(rounded+`,"intervals":["1","1.3 +/- 1e-9"]}`), &s); err == nil {
		t.Error("coefficients that differ from their intervals were read")
	}
}

func TestSeriesRememberAnEvenMeasure(t *testing.T) {
	general := lrh.Potential(lrh.AnyModel(), lrh.SC(), 2, nil)
	for _, s := range append(storedAndRead(t, general), general) {
		wantSameSeries(t, "no odd symbol, and no assumption", s.AtMean(lrh.Ising(), "1/2"), lrh.Potential(lrh.Ising(), lrh.SC(), 2, "1/2"))
	}
	chi2, chi3 := lrh.Susceptibility(lrh.AnyEvenModel(), lrh.SC(), 3), lrh.Chi(3, lrh.AnyEvenModel(), lrh.SC(), 3)
	x, skewed := lrh.NewSeries("K", 0, 1, 0, 0), lrh.Cumulants(0, 1, 1, 0, 0, 0, 0, 0)
	for _, derived := range []lrh.Series{
		chi3, x.Add(chi3).Revert("K"), x.Mul(chi2).In("v"), x.Div(chi2).Exp(), x.Compose(chi2.Shift(1)), chi2.Derivative().Rescale(2, "y"),
		lrh.Magnetisation(lrh.AnyModel(), lrh.SC(), 3, nil).Add(chi2),
	} {
		for _, s := range append(storedAndRead(t, derived), derived) {
			wantSeriesErrors(t, map[string]func(){
				"even measure":     func() { s.AtField(lrh.Ising(), "1/2") },
				"no odd cumulants": func() { s.AtField(skewed, 0) },
			})
			if symbols := s.AtField(lrh.Ising(), 0).AtField(lrh.Ising(), 1).Symbols(); symbols != nil {
				t.Errorf("%v are left", symbols)
			}
		}
	}
}

func ExampleSeries_SymPy() {
	s := lrh.NewSeries("κ", "1/2", lrh.ParsePoly("2*D*omega2^2 - omega4"), lrh.Num(-2e-9).Div(math.Pi).Approx(4))
	fmt.Println(s.SymPy())
	fmt.Println(s.Mathematica())
	fmt.Print(s.FORM("chi"), s.CSV())
	// Output:
	// Rational(1, 2) + (-omega4 + 2*D*omega2**2)*Symbol('kappa') - Float('6.366e-10', 4)*Symbol('kappa')**2 + O(Symbol('kappa')**3)
	// 1/2 + (-omega[4] + 2*dim*omega[2]^2)*kappa - 6.366`4*^-10*kappa^2 + O[kappa]^3
	// * Known through order 2 in kappa.
	// * Numbers with a power of 10 are rounded.
	// Symbols kappa, D, omega2, omega4;
	// Local chi =
	//   1/2
	//   + (-omega4
	//     + 2*D*omega2^2)*kappa
	//   - 6366*10^(-13)*kappa^2;
	// .sort
	// order,coefficient
	// 0,1/2
	// 1,-omega4 + 2*D*omega2^2
	// 2,-6.366e-10
}

func ExampleSeries_LatexTable() {
	fmt.Print(lrh.NewSeries("K", 1, 0, "-4/3").LatexTable())
	// Output:
	// \begin{tabular}{rr}
	// \hline
	// $n$ & coefficient of $K^n$ \\
	// \hline
	// $0$ & $1$ \\
	// $1$ & $0$ \\
	// $2$ & $-\frac{4}{3}$ \\
	// \hline
	// \end{tabular}
}
