package singlesite

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// maxComponentsBits bounds the numerator and the denominator of N.
const maxComponentsBits = 64

// An isotropic measure is that of one component of an O(N)-invariant spin. It is
// normalised to 1, as the area of the sphere vanishes at N = 0.
type isotropic interface {
	components() num.Num
	// inU returns the derivatives 0 to n of ω by u = h²/2, of which the first is left at 0.
	inU(ctx context.Context, h num.Num, n int, bits uint) ([]num.Num, error)
}

// Components returns N, if the model is one component of an O(N)-invariant spin.
// The cumulants of that component determine all others.
func (m *Model) Components() (n num.Num, vector bool) {
	if measure, is := m.measure.(isotropic); is {
		return measure.components(), true
	}
	return num.Int(1), false
}

// continued reports whether m is no measure, but a continuation to N < 1. Its variance may then be negative.
func (m *Model) continued() bool {
	n, _ := m.Components()
	return n.Cmp(num.Int(1)) < 0
}

func checkComponents(n num.Num) error {
	if !n.IsExact() {
		return fmt.Errorf("the number of components must be rational, not %s: give it as a fraction, in a string", brief(n))
	}
	if n.Size() > 2*maxComponentsBits {
		return fault.Limitf("the number of components may have %d bits in its numerator and denominator together", 2*maxComponentsBits)
	}
	return nil
}

// Vector returns the spin of N components with |s|² = N.
func Vector(n num.Num) (*Model, error) {
	if err := checkComponents(n); err != nil {
		return nil, err
	}
	m := &Model{
		name: "vector:" + n.String(), latex: `|\mathbf{s}|^2 = N, \quad N = ` + n.Latex(), recipe: recipeOf("vector", []num.Num{n}),
		even: true, measure: radial{n, fixedLength{n}},
	}
	if n.Cmp(num.Int(1)) >= 0 {
		length, err := n.Sqrt(num.Bits(num.MaxDigits))
		if err != nil {
			return nil, err
		}
		m.setRange(length)
	}
	return m, nil
}

func (m *Model) setRange(length num.Num) {
	opposite := length.Neg()
	m.low, m.high = &opposite, &length
}

// unitVector returns the spin of length 1 with n components.
func unitVector(name, title string, n int64) *Model {
	one := num.Int(1)
	m := &Model{
		name: name, latex: fmt.Sprintf(`\text{%s: } |\mathbf{s}| = 1, \quad N = %d`, title, n), recipe: recipeOf(name),
		even: true, measure: radial{num.Int(n), shells{num.Int(n), []state{{value: one, weight: one}}}},
	}
	m.setRange(one)
	return m
}

// XY returns the unit vector of two components.
func XY() *Model { return unitVector("xy", "XY", 2) }

// Heisenberg returns the unit vector of three components.
func Heisenberg() *Model { return unitVector("heisenberg", "Heisenberg", 3) }

// anyVector is Vector with N as a symbol, which has no cumulants of its own.
type anyVector struct{}

// AnyVector returns the spin with |s|² = N, for N a symbol.
func AnyVector() *Model {
	return &Model{name: "vector:N", latex: `|\mathbf{s}|^2 = N`, recipe: recipeOf("vector:N"), even: true, measure: anyVector{}}
}

// IsAnyVector reports whether N is a symbol.
func (m *Model) IsAnyVector() bool { return m.measure == anyVector{} }

func (anyVector) components() num.Num { return num.Num{} }

func (anyVector) tilt(context.Context, num.Num, int, uint) (tilted, error) {
	return tilted{}, errAnyN
}

func (anyVector) inU(context.Context, num.Num, int, uint) ([]num.Num, error) { return nil, errAnyN }

var errAnyN = errors.New("with N a symbol the cumulants have no values: give N, as in vector:3")

// componentsKind begins the kind of a recipe whose last list is N.
const componentsKind = "components:"

// WithComponents returns the spin of n components with the action s(|χ|). Each value
// of a discrete measure becomes a sphere of that radius, with the same weight in all.
func (m *Model) WithComponents(ctx context.Context, n num.Num) (*Model, error) {
	if err := checkComponents(n); err != nil {
		return nil, err
	}
	if _, vector := m.Components(); vector {
		return nil, fmt.Errorf("%s has its number of components already", m.name)
	}
	if f, is := m.measure.(*function); !m.even && (!is || f.Min == nil || f.Min.Sign() < 0) {
		return nil, fmt.Errorf("%s is not even, and so no function of the spin's length", m.name)
	}
	_, latex := m.Describe(MaxDegree)
	v := &Model{
		name: fmt.Sprintf("%s with N = %v", m.name, n), latex: latex + `, \quad \chi = |\mathbf{s}|, \quad N = ` + n.Latex(),
		recipe: recipeOf(componentsKind+m.recipe.Kind, append(slices.Clone(m.recipe.Lists), []num.Num{n})...), even: true,
	}
	if m.high != nil && n.Cmp(num.Int(1)) >= 0 {
		v.setRange(*m.high)
	}
	var moments radialMoments
	var err error
	switch scalar := m.measure.(type) {
	case gaussian:
		v.measure = vectorGaussian{scalar.variance, n}
		return v, nil
	case *discrete:
		moments = shells{n, scalar.states}
	case *polynomial:
		moments, err = newPolynomialRadius(scalar, n)
	case *function:
		moments, err = newFunctionRadius(ctx, scalar.Action, n)
	default:
		err = fmt.Errorf("%s has no action that could depend on the spin's length", m.name)
	}
	v.measure = radial{n, moments}
	return v, err
}

// withComponentsFromRecipe is FromRecipe for what WithComponents made.
func withComponentsFromRecipe(r Recipe) (*Model, error) {
	last := len(r.Lists) - 1
	scalar, err := FromRecipe(Recipe{strings.TrimPrefix(r.Kind, componentsKind), r.Lists[:last]})
	if err != nil {
		return nil, err
	}
	return scalar.WithComponents(context.Background(), r.Lists[last][0])
}

// vectorGaussian has independent components.
type vectorGaussian struct{ variance, n num.Num }

func (g vectorGaussian) components() num.Num { return g.n }

func (g vectorGaussian) tilt(_ context.Context, h num.Num, n int, _ uint) (tilted, error) {
	omega := make([]num.Num, n+1)
	omega[1], omega[2] = h.Mul(g.variance), g.variance
	return tilted{logZ: h.Mul(omega[1]).Scale(-1), omega: omega}, nil
}

func (g vectorGaussian) inU(_ context.Context, _ num.Num, n int, _ uint) ([]num.Num, error) {
	return append([]num.Num{{}, g.variance}, make([]num.Num, n)...), nil
}

func (g vectorGaussian) atMean(phi num.Num, n int, bits uint) (Point, bool, error) {
	h, err := phi.Quo(g.variance)
	t, _ := g.tilt(context.Background(), h, n, bits) // never fails
	return t.point(h), true, err
}
