package finite

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/models/newton"
	"lrh/lrhlib/internal/rules/expansion"
)

func TestStateSeriesMatchTheReference(t *testing.T) {
	for _, entry := range referenceSystems() {
		s := must(Parse(string(entry.System)))
		w, _, err := s.StateSeriesAtFields(t.Context(), entry.Order)
		if err != nil {
			t.Fatal(err)
		}
		checkOrders(t, "W", w, entry.W)
		checkOrders(t, "Γ", must(s.StateSeriesAtMeans(t.Context(), entry.Order)), entry.Gamma)
	}
}

func TestGraphsEqualTheSumOverStates(t *testing.T) {
	const order = 7
	for model, digits := range map[string]int{"ising": -1, "spin:3/2": 30, "blume-capel:-0.4": 30} {
		s := randomSystem(7, 4, model, tenths)
		graphs := bothSeries(t, s, order)
		w, means, err := s.StateSeriesAtFields(t.Context(), order)
		if err != nil {
			t.Fatal(err)
		}
		gamma := must(s.StateSeriesAtMeans(t.Context(), order))
		agree(t, model+": W₀ and Γ₀", []num.Num{graphs[0][0], graphs[1][0]}, []num.Num{w[0], gamma[0]}, 30)
		agree(t, model+": W", graphs[0][1:], w[1:], digits)
		agree(t, model+": Γ", graphs[1][1:], gamma[1:], digits)
		slope := must(must(expansion.W(t.Context(), 4)).Derivative(t.Context()))
		agree(t, model+": mean", must(s.Evaluate(t.Context(), []expansion.Expansion{slope}, []int{2}))[0], means[2][4:5], digits)
	}
}

func seriesAt(coefficients []num.Num, kappa num.Num) (value num.Num) {
	for _, c := range slices.Backward(coefficients) {
		value = value.Mul(kappa).Add(c)
	}
	return value.Widen(parse("1e-32"))
}

func TestSumOverStatesEqualsItsSeries(t *testing.T) {
	ctx, kappa := t.Context(), parse("0.01")
	s := randomSystem(8, 4, "spin:1", tenths)
	atMeans := must(s.scaled(kappa).SumOverStates(ctx))
	agree(t, "Γ", []num.Num{atMeans.Gamma}, []num.Num{seriesAt(must(s.StateSeriesAtMeans(ctx, 20)), kappa)}, 30)
	s = must(s.WithFields(s.sites.values))
	w, means, err := s.StateSeriesAtFields(ctx, 20)
	if err != nil {
		t.Fatal(err)
	}
	atFields := must(s.scaled(kappa).SumOverStates(ctx))
	agree(t, "W and a mean", []num.Num{atFields.W, atFields.Means[3]}, []num.Num{seriesAt(w, kappa), seriesAt(means[3], kappa)}, 30)
}

func TestTwoSpinsInClosedForm(t *testing.T) {
	e := must(must(Parse(`{"hopping": [[0, -2], [-2, 0]], "model": "ising"}`)).SumOverStates(t.Context()))
	bond, one := must(num.Int(2).Tanh(300)), num.Int(1)
	agree(t, "correlations", e.Correlations, []num.Num{one, bond, bond, one}, 30)
	agree(t, "means", e.Means, make([]num.Num, 2), -1)
}

func TestStrongCouplingAtGivenMeans(t *testing.T) {
	s := randomSystem(9, 6, "ising", tenths).scaled(num.Int(3))
	e := must(s.SumOverStates(t.Context()))
	agree(t, "means", must(must(s.WithFields(e.Fields)).SumOverStates(t.Context())).Means, s.sites.values, 28)
}

// The solution of order 2 must obey the equations of Thouless, Anderson and Palmer.
func TestOrderTwoIsTAP(t *testing.T) {
	s := randomSystem(10, 12, "ising", tenths).scaled(parse("0.3"))
	s = must(s.WithFields(s.sites.values))
	m, one := must(s.Solve(t.Context(), 2, nil, newton.DefaultSteps)).Means, num.Int(1)
	for x := range m {
		field := s.sites.values[x]
		for y, ell := range s.hopping.Row(x) {
			field = field.Sub(ell.Mul(m[y])).Sub(ell.Mul(ell).Mul(m[x]).Mul(one.Sub(m[y].Mul(m[y]))))
		}
		agree(t, "mean", m[x:x+1], []num.Num{must(field.Tanh(0))}, 30)
	}
}

func TestHigherOrdersApproachTheExactMeans(t *testing.T) {
	s := randomSystem(11, 6, "spin:1", tenths).scaled(parse("0.01"))
	s = must(s.WithFields(s.sites.values))
	exact := must(s.SumOverStates(t.Context()))
	for order := 1; order <= 6; order++ {
		solution := must(s.Solve(t.Context(), order, nil, newton.DefaultSteps))
		bound := parse("0.02").Pow(uint(order + 1))
		agree(t, "W and a mean", []num.Num{solution.W, solution.Means[0]}, []num.Num{exact.W.Widen(bound), exact.Means[0].Widen(bound)}, 30)
	}
}

func ferromagnet(n int, coupling string) *System {
	s := randomSystem(0, n, "ising", func(*rand.Rand) num.Num { return num.Frac(-1, 2) })
	return must(s.scaled(parse(coupling).Scale(1)).WithFields([]num.Num{{}}))
}

func TestOrderedPhaseAndCriticalPoint(t *testing.T) {
	ctx, start := t.Context(), []num.Num{parse("0.01")}
	s := ferromagnet(5, "1/2") // mean-field theory: m = tanh 2m
	if symmetric := must(s.Solve(ctx, 1, nil, newton.DefaultSteps)); symmetric.Stable || !symmetric.Means[0].IsZero() {
		t.Errorf("the symmetric point is %+v", symmetric)
	}
	ordered := must(s.Solve(ctx, 1, start, newton.DefaultSteps))
	if !ordered.Stable || ordered.Means[0].Cmp(parse("0.9")) <= 0 {
		t.Errorf("the ordered point is %+v", ordered)
	}
	agree(t, "mean", ordered.Means[:1], []num.Num{must(ordered.Means[0].Scale(1).Tanh(0))}, 30)
	if solution, err := ferromagnet(5, "1/4").Solve(ctx, 1, start, newton.DefaultSteps); !errors.Is(err, newton.ErrNoConvergence) {
		t.Errorf("the critical point gave %v, %v", solution.Means, err)
	}
	if _, err := s.Solve(ctx, 1, start, 1); !errors.Is(err, newton.ErrNoConvergence) {
		t.Errorf("one step gave %v", err)
	}
}

func TestUnboundedGaussianIsReported(t *testing.T) {
	s := must(Parse(`{"hopping": [[0, -3], [-3, 0]], "model": "gaussian", "field": 1}`))
	if solution, err := s.Solve(t.Context(), 2, nil, newton.DefaultSteps); !errors.Is(err, newton.ErrNoConvergence) {
		t.Errorf("got %v, %v", solution.Means, err)
	}
	if _, err := s.SumOverStates(t.Context()); err == nil || !strings.Contains(err.Error(), "discrete") {
		t.Errorf("a sum over Gaussian states gave %v", err)
	}
}

func BenchmarkTAPOn200Sites(b *testing.B) {
	s := randomSystem(1, 200, "ising", rounded).scaled(parse("0.05"))
	s = must(s.WithFields(s.sites.values))
	for b.Loop() {
		must(s.Solve(b.Context(), 4, nil, newton.DefaultSteps))
	}
}

func BenchmarkSumOver16Spins(b *testing.B) {
	s := randomSystem(1, 16, "ising", tenths)
	s = must(s.WithFields(s.sites.values))
	for b.Loop() {
		must(s.SumOverStates(b.Context()))
	}
}
