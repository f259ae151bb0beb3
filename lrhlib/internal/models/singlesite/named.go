package singlesite

import (
	"fmt"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// Ising returns the measure with weight 1 on χ = ±1.
func Ising() *Model {
	one := num.Int(1)
	return newDiscrete("ising", `\text{Ising: } \chi = \pm 1`, recipeOf("ising"),
		[]state{{value: one.Neg(), weight: one}, {value: one, weight: one}})
}

// IsIsing reports whether χ takes the values ±1 with equal weights, however the
// model was made. The weights need not be 1, which changes only ω₀.
func (m *Model) IsIsing() bool {
	d, is := m.measure.(*discrete)
	return is && d.even && len(d.states) == 2 && d.states[1].value.Sub(num.Int(1)).IsZero()
}

// Spin returns the measure with weight 1 on χ = −S, −S+1, …, S.
func Spin(s num.Num) (*Model, error) {
	twice := s.Scale(1).Rat()
	if !s.IsExact() || !twice.IsInt() || s.Sign() <= 0 {
		return nil, fmt.Errorf("the spin must be one of 1/2, 1, 3/2, …, not %s", brief(s))
	}
	if s.Cmp(num.Int(MaxValues/2)) > 0 {
		return nil, fault.Limitf("the spin must be at most %d, not %s", MaxValues/2, brief(s))
	}
	states := make([]state, twice.Num().Int64()+1)
	for i := range states {
		states[i] = state{value: num.Int(int64(i)).Sub(s), weight: num.Int(1)}
	}
	return newDiscrete("spin:"+s.String(), `\text{spin: } \chi = -S, \ldots, S, \quad S = `+s.Latex(), recipeOf("spin", []num.Num{s}), states), nil
}

// BlumeCapel returns the measure on χ = −1, 0, 1 with s = Dχ².
func BlumeCapel(d num.Num) *Model {
	one := num.Int(1)
	return newDiscrete("blume-capel:"+parameter(d),
		`\text{Blume--Capel: } \chi = 0, \pm 1, \quad s = D\chi^2, \quad D = `+parameterLatex(d),
		recipeOf("blume-capel", []num.Num{d}), []state{{one.Neg(), one, d}, {weight: one}, {one, one, d}})
}

// Gaussian returns the measure with s = χ², whose variance is 1/2.
func Gaussian() *Model {
	return &Model{
		name: "gaussian", latex: `\text{Gaussian: } s = \chi^2`, recipe: recipeOf("gaussian"),
		even: true, measure: gaussian{variance: num.Frac(1, 2)},
	}
}

// Phi4 returns the measure with s = χ² + λ(χ²−1)².
func Phi4(lambda num.Num) (*Model, error) {
	if lambda.Sign() <= 0 && !lambda.IsZero() {
		return nil, fmt.Errorf("%w: λ = %s is negative", ErrNotNormalisable, brief(lambda))
	}
	m, err := Polynomial([]num.Num{lambda, {}, num.Int(1).Sub(lambda.Scale(1)), {}, lambda})
	if err != nil {
		return nil, err
	}
	m.name, m.recipe = "phi4:"+parameter(lambda), recipeOf("phi4", []num.Num{lambda})
	m.latex = `s = \chi^2 + \lambda(\chi^2 - 1)^2, \quad \lambda = ` + parameterLatex(lambda)
	return m, nil
}

// parameter writes 11/10 as 1.1, the way it was most likely typed.
func parameter(x num.Num) string {
	if places, finite := x.Rat().FloatPrec(); x.IsExact() && finite && places <= 20 {
		return x.Rat().FloatString(places)
	}
	return x.String()
}

func parameterLatex(x num.Num) string {
	if text := parameter(x); !strings.ContainsAny(text, "/e") {
		return text
	}
	return x.Latex()
}

// plain and parametrised make the named models.
var (
	plain = map[string]func() *Model{
		"ising":         Ising,
		"gaussian":      Gaussian,
		"xy":            XY,
		"heisenberg":    Heisenberg,
		"vector:N":      AnyVector,
		"symbolic":      func() *Model { return Symbolic(false) },
		"symbolic-even": func() *Model { return Symbolic(true) },
	}
	parametrised = map[string]func(num.Num) (*Model, error){
		"spin":        Spin,
		"blume-capel": func(d num.Num) (*Model, error) { return BlumeCapel(d), nil },
		"phi4":        Phi4,
		"vector":      Vector,
	}
)

// Parse reads a model's name: ising, spin:S, blume-capel:D, phi4:λ, gaussian,
// xy, heisenberg, vector:N, symbolic or symbolic-even.
func Parse(text string) (*Model, error) {
	kind, argument, hasArgument := strings.Cut(strings.ToLower(strings.TrimSpace(text)), ":")
	switch {
	case kind == "vector" && argument == "n":
		return AnyVector(), nil
	case plain[kind] != nil && hasArgument:
		return nil, fmt.Errorf("the model %s takes no parameter", kind)
	case plain[kind] != nil:
		return plain[kind](), nil
	case parametrised[kind] == nil:
		return nil, fmt.Errorf("unknown model %.40q: the models are ising, spin:S, blume-capel:D, phi4:λ, gaussian, xy, heisenberg and vector:N", text)
	case !hasArgument:
		return nil, fmt.Errorf("the model %s needs a parameter, as in %s:1", kind, kind)
	}
	value, err := num.Parse(argument)
	if err != nil {
		return nil, fmt.Errorf("model %s: %w", kind, err)
	}
	return parametrised[kind](value)
}
