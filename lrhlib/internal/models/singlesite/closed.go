package singlesite

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
)

// gaussian is the action constant + linear·χ + χ²/(2·variance).
type gaussian struct{ constant, linear, variance num.Num }

func (g gaussian) tilt(_ context.Context, h num.Num, n int, bits uint) (tilted, error) {
	force := h.Sub(g.linear)
	omega := make([]num.Num, n+1)
	omega[1], omega[2] = force.Mul(g.variance), g.variance
	log, err := num.Pi(bits).Mul(g.variance).Scale(1).Log(bits)
	return tilted{logZ: log.Add(force.Mul(omega[1])).Scale(-1).Sub(g.constant), omega: omega}, err
}

func (g gaussian) atMean(phi num.Num, n int, bits uint) (Point, bool, error) {
	force, err := phi.Quo(g.variance)
	if err != nil {
		return Point{}, false, err
	}
	h := force.Add(g.linear)
	t, err := g.tilt(context.Background(), h, n, bits)
	return t.point(h), true, err
}

// listed is a measure known only by its first cumulants at h = 0.
type listed []num.Num

// Listed returns the model whose cumulants at h = 0 are ω₁, ω₂, …. It answers
// only for those: cumulants that are not listed are unknown, not zero.
func Listed(cumulants []num.Num) (*Model, error) {
	if len(cumulants) < 2 {
		return nil, errors.New("a list of cumulants needs at least ω₁ and ω₂")
	}
	switch variance := cumulants[1]; variance.Sign() {
	case 0:
		return nil, errors.New("the list of cumulants has zero variance ω₂")
	case -1:
		return nil, fmt.Errorf("the variance ω₂ must be positive, not %s", brief(variance))
	}
	even := true
	for k := 0; k < len(cumulants); k += 2 {
		even = even && cumulants[k].IsZero()
	}
	name := fmt.Sprintf("a list of %d cumulants", len(cumulants))
	return &Model{
		name: name, latex: `\text{` + name + `}`, recipe: recipeOf("cumulants", cumulants),
		even: even, measure: append(listed{{}}, cumulants...),
	}, nil
}

func (l listed) tilt(_ context.Context, h num.Num, n int, _ uint) (tilted, error) {
	if !h.IsZero() {
		return tilted{}, fmt.Errorf("a list of cumulants gives the measure only at h = 0, where φ = %s", brief(l[1]))
	}
	if n >= len(l) {
		return tilted{}, fmt.Errorf("ω_%d is needed, but the list of cumulants ends at ω_%d", n, len(l)-1)
	}
	return tilted{omega: slices.Clone(l[:n+1])}, nil
}

// symbolic is a measure whose cumulants stay symbols, and so have no values.
type symbolic struct{}

// Symbolic returns the model whose cumulants stay symbols.
func Symbolic(even bool) *Model {
	if even {
		return &Model{name: "symbolic-even", latex: `\text{any even measure}`, recipe: recipeOf("symbolic-even"), even: true, measure: symbolic{}}
	}
	return &Model{name: "symbolic", latex: `\text{any measure}`, recipe: recipeOf("symbolic"), measure: symbolic{}}
}

// IsSymbolic reports whether the cumulants stay symbols.
func (m *Model) IsSymbolic() bool {
	_, is := m.measure.(symbolic)
	return is
}

func (symbolic) tilt(context.Context, num.Num, int, uint) (tilted, error) {
	return tilted{}, errors.New("the cumulants of a symbolic model have no values: choose a model such as ising")
}
