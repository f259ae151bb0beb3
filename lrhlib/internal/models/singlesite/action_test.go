package singlesite

import (
	"math"
	"strings"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
)

func end(text string) *num.Num {
	x := parse(text)
	return &x
}

func square(x float64) float64 { return x * x }

func TestActionsAgainstQuadrature(t *testing.T) {
	for name, a := range map[string]Action{
		"phi4:1.1":   {Float: func(x float64) float64 { return x*x + 1.1*square(x*x-1) }},
		"cosh":       {Float: math.Cosh},
		"kink":       {Float: func(x float64) float64 { return x*x + math.Abs(x-0.3) }},
		"semicircle": {Float: func(x float64) float64 { return -math.Log((1-x)*(1+x)) / 2 }, Min: end("-1"), Max: end("1")},
	} {
		checkReference(t, name, must(FromAction(t.Context(), a)), 10)
	}
}

func TestPreciseActionGivesThirtyDigits(t *testing.T) {
	one := num.Int(1)
	semicircle := func(x num.Num) (num.Num, error) {
		log, err := one.Sub(x).Mul(one.Add(x)).Log(0)
		return log.Scale(-1).Neg(), err
	}
	checkReference(t, "semicircle", must(FromAction(t.Context(), Action{Precise: semicircle, Min: end("-1"), Max: end("1")})), 30)
}

// mixture is the action of exp(−χ²) + height·exp(−(χ−centre)²/width²), and its mean and variance.
func mixture(height, centre, width string) (a Action, mean, variance num.Num) {
	c, w := parse(centre), parse(width)
	share := must(parse(height).Mul(w).Quo(parse(height).Mul(w).Add(num.Int(1))))
	mean = share.Mul(c)
	second := num.Int(1).Sub(share).Scale(-1).Add(share.Mul(w.Mul(w).Scale(-1).Add(c.Mul(c))))
	logHeight, at, across := math.Log(parse(height).Float64()), c.Float64(), w.Float64()
	a.Float = func(x float64) float64 {
		near, far := x*x, square((x-at)/across)-logHeight
		return math.Min(near, far) - math.Log1p(math.Exp(-math.Abs(near-far)))
	}
	return a, mean, second.Sub(mean.Mul(mean))
}

func TestAwkwardActionsGiveNoWrongDigit(t *testing.T) {
	check := func(name string, a Action, h, mean, variance num.Num, digits int) {
		t.Helper()
		m, err := FromAction(t.Context(), a)
		var p Point
		if err == nil {
			p, err = m.AtField(t.Context(), h, 2, 30)
		}
		if err != nil {
			t.Errorf("%s: %v", name, err)
			return
		}
		agree(t, name+": mean", p.Omega[1].Add(num.Int(1)), mean.Add(num.Int(1)), digits)
		agree(t, name+": variance", p.Omega[2], variance, digits)
	}
	for _, c := range [][3]string{
		{"1", "50", "1/1024"}, {"1", "1048576", "1"}, {"1e-30", "-1e15", "1e12"}, {"1e-4", "1.3125", "1/1024"}, {"1e3", "2.5", "1/4096"},
		{"1e-11", "-0.375", "1/512"},
	} {
		a, mean, variance := mixture(c[0], c[1], c[2])
		check("second peak at "+c[1], a, num.Num{}, mean, variance, 7)
	}
	for name, c := range map[string]struct {
		a      Action
		h      string
		want   string
		digits int
	}{
		"narrow":                    {Action{Float: func(x float64) float64 { return 1e12 * square(x-3) }}, "0", "3 0.5e-12", 7},
		"tiny":                      {Action{Float: func(x float64) float64 { return 1e40 * x * x }}, "1e20", "0.5e-20 0.5e-40", 12},
		"wide":                      {Action{Float: func(x float64) float64 { return 1e-40 * x * x }}, "0", "0 0.5e40", 12},
		"strong field":              {Action{Float: square}, "2000", "1000 1/2", 6},
		"offset":                    {Action{Float: func(x float64) float64 { return 1e8 + x*x }}, "1", "1/2 1/2", 5},
		"cancelling":                {Action{Float: func(x float64) float64 { return (1e8 + x*x) - 1e8 }}, "1", "1/2 1/2", 5},
		"expanded":                  {Action{Float: func(x float64) float64 { return x*x - 2000*x + 1e6 }}, "0", "1000 1/2", 7},
		"heavy tails":               {Action{Float: func(x float64) float64 { return 2 * math.Log1p(x*x) }}, "0", "0 1", 11},
		"Laplace":                   {Action{Float: math.Abs}, "1/2", "4/3 40/9", 12},
		"half line":                 {Action{Float: func(x float64) float64 { return x + math.Log(x)/2 }, Min: end("0")}, "0", "1/2 1/2", 12},
		"arcsine":                   {Action{Float: func(x float64) float64 { return math.Log((1-x)*(1+x)) / 2 }, Min: end("-1"), Max: end("1")}, "0", "0 1/2", 4},
		"flat":                      {Action{Float: func(float64) float64 { return 0 }, Min: end("1/3"), Max: end("1")}, "0", "2/3 1/27", 13},
		"spike":                     {Action{Float: func(x float64) float64 { return square(x-0.25) + math.Log(math.Abs(x-0.25))/2 }}, "0", "1/4 1/4", 4},
		"overflow in a range":       {Action{Float: isingField, Min: end("-1e4"), Max: end("1e4")}, "0", "0 2", 12},
		"overflow on one side":      {Action{Float: func(x float64) float64 { return x*x/2 - math.Log(math.Exp(x)) }}, "2", "3 1", 12},
		"overflow, then NaN":        {Action{Float: func(x float64) float64 { return isingField(x) + 0*math.Pow(x, 8) }}, "0", "0 2", 12},
		"overflow in a linear tail": {Action{Float: func(x float64) float64 { return 2*math.Abs(x) - math.Log(math.Exp(math.Abs(x))) }}, "1/2", "4/3 40/9", 11},
		"zero weight":               {Action{Float: func(x float64) float64 { return x*x - math.Log(x*x) }}, "0", "0 3/2", 12},
		"step": {Action{Float: func(x float64) float64 { return math.Ln2 * math.Floor(x+0.625) }, Min: end("0"), Max: end("1")},
			"0", "73/176 7729/92928", 12},
	} {
		want := parseAll(c.want)
		check(name, c.a, parse(c.h), want[0], want[1], c.digits)
	}
}

// isingField is the action of a unit Gaussian about an Ising spin, which overflows at |χ| = 710.
func isingField(x float64) float64 { return x*x/2 - math.Log(math.Cosh(x)) }

// Its ω(h) is h²/2 + log cosh h, up to a constant.
func TestOverflowBeyondTheWeightIsNoDivergence(t *testing.T) {
	precise := func(x num.Num) (num.Num, error) {
		cosh, err := x.Cosh(0)
		if err == nil {
			cosh, err = cosh.Log(0)
		}
		return x.Mul(x).Scale(-1).Sub(cosh), err
	}
	for digits, a := range map[int]Action{10: {Float: isingField}, 20: {Precise: precise}} {
		m := must(FromAction(t.Context(), a))
		p := must(m.AtField(t.Context(), num.Num{}, 4, 20))
		if agree(t, "ω₄", p.Omega[4], num.Int(-2), digits); !m.Even() {
			t.Error("the measure is not even")
		}
	}
	m, h := must(FromAction(t.Context(), Action{Float: isingField})), num.Int(30)
	agree(t, "h", must(m.AtMean(t.Context(), h.Add(must(h.Tanh(200))), 2, 20)).Field, h, 10)
}

func TestMeanNearTheLimitOfTheField(t *testing.T) {
	// For s = |χ| only |h| < 1 is allowed, and φ = 2h/(1−h²).
	m := must(FromAction(t.Context(), Action{Float: math.Abs}))
	agree(t, "h", must(m.AtMean(t.Context(), parse("19800/199"), 2, 30)).Field, parse("0.99"), 10)
}

func TestBadActionsNameTheirCause(t *testing.T) {
	for _, c := range []struct {
		a        Action
		h, cause string
	}{
		{Action{Float: func(x float64) float64 { return -x * x }}, "0", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return x * x * x }}, "0", "cannot be normalised"},
		{Action{Float: func(float64) float64 { return 1 }}, "0", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return x*x - 1e-12*x*x*x*x }}, "0", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return x*x - math.Exp(x-100) }}, "0", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return x + math.Log(x) }, Min: end("0")}, "0", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return x*x + math.Log(math.Abs(x)) }}, "0", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return x*x + 2*math.Log(math.Abs(x-0.3)) }}, "0", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return x*x - math.Exp(x-1e6) }}, "0", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return math.Abs(x)/2 - math.Log(math.Cosh(x)) }}, "0", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return x * x * (1500 - math.Log(math.Cosh(x))) }}, "0", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return x*x + math.Log(math.Floor(1/(1+x*x/36)+0.5)) }}, "0", "falls to -Inf at χ = -6"},
		{Action{Float: isingField}, "800", "falls to -Inf at χ = 7"},
		{Action{Float: math.Abs}, "1", "cannot be normalised at h = 1"},
		{Action{Float: func(x float64) float64 { return math.Log(math.Cosh(x)) }}, "1.5", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return 9 * math.Log1p(x*x) }}, "1e-9", "cannot be normalised"},
		{Action{Float: func(x float64) float64 { return math.Log1p(x * x) }}, "0", "ω_1 does not exist"},
		{Action{Float: func(x float64) float64 { return 2.5 * math.Log1p(x*x) }}, "0", "ω_4 does not exist"},
		{Action{Float: math.Sqrt}, "0", "is NaN at"},
		{Action{Float: func(float64) float64 { return math.NaN() }}, "0", "no finite value"},
		{Action{Float: func(x float64) float64 { return 1e40 * square(x-0.3) }}, "0", "too narrow"},
		{Action{Float: square, Min: end("1"), Max: end("1")}, "0", "is empty"},
		{Action{}, "0", "nil function"},
	} {
		m, err := FromAction(t.Context(), c.a)
		if err == nil {
			_, err = m.AtField(t.Context(), parse(c.h), 4, 30)
		}
		if err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("got %v, want an error about %q", err, c.cause)
		}
	}
}

func TestChangedClosureIsNoticed(t *testing.T) {
	mass := 1.0
	m := must(FromAction(t.Context(), Action{Float: func(x float64) float64 { return mass * x * x }}))
	mass = 2
	if _, err := m.AtField(t.Context(), num.Num{}, 2, 30); err == nil {
		t.Error("a stale scan was used")
	}
}

func BenchmarkActionAtMean(b *testing.B) {
	m := must(FromAction(b.Context(), Action{Float: func(x float64) float64 { return x*x + 1.1*square(x*x-1) }}))
	for i := int64(1); b.Loop(); i++ {
		must(m.AtMean(b.Context(), num.Frac(i, 2*i+1), 8, 30))
	}
}
