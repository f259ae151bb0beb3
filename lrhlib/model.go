package lrh

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/models/singlesite"
)

// Model is a single-site measure dχ·exp(−s(χ)). It gives the derivatives ω_n of
//
//	ω(h) = log ∫dχ exp(−s(χ) + hχ)
//
// and the derivatives γ_n of its Legendre transform γ(φ) = φh − ω(h). Results are
// exact where they are rational, as for a discrete measure at h = 0, and for a
// two-valued or Gaussian one at any rational φ. Others have 30 digits as far as the
// data allow; see [Model.WithDigits]. For a continuous measure each distinct h or φ
// costs several integrals. The zero value is no model, and gives errors.
type Model struct {
	model  *singlesite.Model
	digits int
	// sublattices stands in the place of model if those differ.
	sublattices *[]*singlesite.Model
}

// Ising returns the model with χ = ±1.
func Ising() Model { return Model{model: singlesite.Ising()} }

// Spin returns the model with the equally likely values χ = −S, −S+1, …, S.
// They are not rescaled: Spin("1/2") is the Ising model with χ = ±1/2.
func Spin(s any) Model { return Model{model: must(singlesite.Spin(Num(s).value))} }

// BlumeCapel returns the model with χ = −1, 0, 1 and s = Dχ², so that a positive
// D favours χ = 0.
func BlumeCapel(d any) Model { return Model{model: singlesite.BlumeCapel(Num(d).value)} }

// Gaussian returns the model with s = χ², which is [Phi4] at λ = 0. Its variance
// is 1/2; for variance 1 use PolynomialAction(0, 0, "1/2").
func Gaussian() Model { return Model{model: singlesite.Gaussian()} }

// Phi4 returns the model with s = χ² + λ(χ²−1)².
func Phi4(lambda any) Model { return Model{model: must(singlesite.Phi4(Num(lambda).value))} }

// Discrete returns the model in which χ takes the values with the weights
// exp(−s), which need not add up to 1. Both are slices of numbers.
func Discrete(values, weights any) Model {
	return Model{model: must(singlesite.Discrete(must(toNums(values)), must(toNums(weights))))}
}

// PolynomialAction returns the model on the real line with s = c₀ + c₁χ + c₂χ² + ….
func PolynomialAction(coefficients ...any) Model {
	return Model{model: must(singlesite.Polynomial(must(listedNums(coefficients))))}
}

// Cumulants returns the model whose cumulants at h = 0 are ω₁, ω₂, ….
// Those that are not listed are unknown, not zero: asking for a higher one, or
// for another field, is an error.
func Cumulants(omega ...any) Model {
	return Model{model: must(singlesite.Listed(must(listedNums(omega))))}
}

// listedNums converts variadic numbers, or one slice that stands for them.
func listedNums(arguments []any) ([]num.Num, error) {
	if len(arguments) == 1 && isList(arguments[0]) {
		return toNums(arguments[0])
	}
	return toNums(arguments)
}

// ParseModel returns the model of a name as on the command line: "ising",
// "spin:S", "blume-capel:D", "phi4:λ", "gaussian", "xy", "heisenberg" or "vector:N".
func ParseModel(name string) Model { return Model{model: must(singlesite.Parse(name))} }

// BySublattice returns one model for each sublattice of a lattice, for its series.
// They have the most digits that any of the models has.
func BySublattice(models ...Model) (m Model) {
	if len(models) == 1 {
		return models[0]
	}
	if len(models) == 0 {
		failf("BySublattice needs a model for each sublattice, and was given none")
	}
	m.sublattices = new([]*singlesite.Model)
	for _, model := range models {
		*m.sublattices, m.digits = append(*m.sublattices, must(model.site())), max(m.digits, model.Digits())
	}
	return m
}

// sites returns the one model, or that of each sublattice.
func (m Model) sites() []*singlesite.Model {
	if m.sublattices != nil {
		return *m.sublattices
	}
	return []*singlesite.Model{must(m.site())}
}

func (m Model) site() (*singlesite.Model, error) {
	if m.sublattices != nil {
		return nil, fmt.Errorf("%v is a model for each sublattice, which only a series takes: use one of them", m)
	}
	if m.model == nil {
		return nil, errors.New("the zero Model is no model: use lrh.Ising(), lrh.Phi4(λ) or another constructor")
	}
	return m.model, nil
}

// WithDigits returns the model set to give inexact results, and all that is
// computed from them, to that many significant digits, up to 1000.
func (m Model) WithDigits(digits int) Model {
	check(num.CheckDigits(digits))
	m.digits = digits
	return m
}

// Digits returns the significant digits that inexact results aim at.
func (m Model) Digits() int {
	if m.digits == 0 {
		return num.DefaultDigits
	}
	return m.digits
}

// IsEven reports whether the measure is symmetric under χ → −χ.
func (m Model) IsEven() bool { return must(m.site()).Even() }

// Omega returns ω_n(h), the n-th cumulant of χ in the field h; ω₀ is ω itself.
// For its value at a given mean, use Omega(n).AtMean(m, phi).
func (m Model) Omega(n int, h any) Number { return must(m.OmegaContext(DefaultContext(), n, h)) }

// OmegaContext is [Model.Omega] under a context.
func (m Model) OmegaContext(ctx context.Context, n int, h any) (_ Number, err error) {
	defer catch(&err)
	check(singlesite.CheckOrder(n))
	return m.evaluate(ctx, poly.Omega(n), (*singlesite.Model).AtField, h), nil
}

// Field returns h(φ), the field in which the mean of χ is phi. It is γ₁.
func (m Model) Field(phi any) Number { return m.Gamma(1, phi) }

// Gamma returns γ_n(φ), the n-th derivative of γ(φ) = φh − ω(h).
func (m Model) Gamma(n int, phi any) Number { return must(m.GammaContext(DefaultContext(), n, phi)) }

// GammaContext is [Model.Gamma] under a context.
func (m Model) GammaContext(ctx context.Context, n int, phi any) (_ Number, err error) {
	defer catch(&err)
	check(singlesite.CheckOrder(n))
	return m.evaluate(ctx, poly.Gamma(n), (*singlesite.Model).AtMean, phi), nil
}

// String returns the name of the model.
func (m Model) String() string {
	if m.sublattices != nil {
		var names []string
		for _, model := range *m.sublattices {
			names = append(names, model.String())
		}
		return strings.Join(names, ", ")
	}
	if m.model == nil {
		return "no model"
	}
	return m.model.String()
}

// Latex describes the model by a formula.
func (m Model) Latex() string {
	_, latex := m.describe(math.MaxInt)
	return latex
}

// previewEntries is how many values or cumulants the preview of a model lists.
const previewEntries = 10

// Preview returns the name and the formula, with the first entries of any list.
func (m Model) Preview() (text, latex string) { return m.describe(previewEntries) }

func (m Model) describe(most int) (text, latex string) {
	if m.sublattices != nil {
		var lines []string
		for i, model := range *m.sublattices {
			_, latex = model.Describe(most)
			lines = append(lines, fmt.Sprintf("%d: &\\quad %s", i, latex))
		}
		return m.String(), `\begin{aligned}` + strings.Join(lines, ` \\ `) + `\end{aligned}`
	}
	if m.model == nil {
		return "no model", `\text{no model}`
	}
	return m.model.Describe(most)
}
