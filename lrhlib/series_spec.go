package lrh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/lattices/renormalize"
	"lrh/lrhlib/internal/models/singlesite"
)

// SeriesSpec describes a high-temperature series for the weight
// exp(K Σ⟨xy⟩ J_xy χₓχᵧ + H Σχₓ), per site. [Susceptibility] and its kin are
// short forms of it. An inexact series has the model's digits; see [Model.WithDigits].
type SeriesSpec struct {
	Model   Model
	Lattice Lattice
	// Quantity is one of
	//
	//	"free-energy"     W, without its value at K = 0
	//	"magnetisation"   dW/dH
	//	"chi2", "chi4", … the derivatives of W in H, up to "chi16"
	//	"mu2"             Σ|x|²⟨χ₀χₓ⟩, of the connected correlation
	//	"potential"       Γ(φ) as the graph rules give it, from order K² on
	//	"full-potential"  the Legendre transform of W: γ₀(φ) − Kφ²·ΣJ/2 + the potential
	//	"field"           H(φ), the derivative of the full potential
	Quantity string
	Order    int
	Variable string // "K", the default, or "v" for tanh K
	Field    any    // H, as [Num] accepts it; 0 if nil
	// Phi is the magnetisation φ for the last three quantities, which take no
	// Field. For the Ising model's "potential" it may be the symbol "phi".
	Phi any
}

// Series computes the series. The first for a lattice and order builds a table,
// which is cached and serves all models.
func (spec SeriesSpec) Series() Series { return must(spec.SeriesContext(DefaultContext())) }

// SeriesContext is [SeriesSpec.Series] under a context.
func (spec SeriesSpec) SeriesContext(ctx context.Context) (Series, error) {
	problem, err := spec.problem()
	if err != nil {
		return Series{}, err
	}
	expand, at, name := renormalize.Expand, spec.Field, "the field"
	switch fixed := problem.Quantity.AtFixedMean(); {
	case !fixed && spec.Phi != nil:
		return Series{}, fmt.Errorf("the quantity %s depends on the field, and takes no φ", spec.Quantity)
	case fixed && spec.Field != nil:
		return Series{}, fmt.Errorf("the quantity %s depends on φ, and takes no field", spec.Quantity)
	case fixed && spec.Phi == nil && !problem.Model.IsSymbolic():
		return Series{}, fmt.Errorf("the quantity %s needs a value of φ (phi)", spec.Quantity)
	case spec.Phi == "phi" || spec.Phi == "φ":
		if spec.Quantity != "potential" || problem.Model.String() != singlesite.Ising().String() {
			return Series{}, errors.New("φ can stay a symbol only in the potential of the Ising model: leave the cumulants as symbols instead")
		}
		expand = renormalize.IsingPotential
	case fixed:
		at, name = spec.Phi, "φ"
	}
	if at != nil {
		if problem.At, err = toNum(at); err != nil {
			return Series{}, fmt.Errorf("%s: %w", name, err)
		}
	}
	s, err := expand(ctx, problem)
	return Series{s}, err
}

// problem returns all of the problem but its field or φ.
func (spec SeriesSpec) problem() (renormalize.Problem, error) {
	model, modelErr := spec.Model.site()
	geometry, latticeErr := spec.Lattice.checked()
	quantity, quantityErr := renormalize.ParseQuantity(spec.Quantity)
	if err := cmp.Or(modelErr, latticeErr, quantityErr); err != nil {
		return renormalize.Problem{}, err
	}
	return renormalize.Problem{
		Quantity: quantity, Order: spec.Order, Variable: cmp.Or(spec.Variable, "K"), Digits: spec.Model.Digits(), Model: model,
		Table: renormalize.Remember(func(ctx context.Context, r blocktable.Request) ([]blocktable.Entry, error) {
			return blocktable.Build(ctx, geometry, r)
		}),
		SymbolicD: geometry.Symbolic(),
	}, nil
}

// FreeEnergy returns W = log Z per site at H = 0, without its value at K = 0,
// as a series in K. For a field, or a context, see [SeriesSpec].
func FreeEnergy(model Model, lattice Lattice, order int) Series {
	return SeriesSpec{Model: model, Lattice: lattice, Quantity: "free-energy", Order: order}.Series()
}

// Susceptibility returns χ₂ = Σₓ⟨χ₀χₓ⟩ at H = 0 as a series in K. For v = tanh K
// see [Series.In]; for a field, or a context, see [SeriesSpec].
func Susceptibility(model Model, lattice Lattice, order int) Series {
	return Chi(2, model, lattice, order)
}

// Chi returns χ_n, the n-th derivative of W in the field at H = 0, as a series in K.
func Chi(n int, model Model, lattice Lattice, order int) Series {
	return SeriesSpec{Model: model, Lattice: lattice, Quantity: "chi" + strconv.Itoa(n), Order: order}.Series()
}

// SecondMoment returns μ₂ = Σₓ|x|²⟨χ₀χₓ⟩ at H = 0 as a series in K, with nearest
// neighbours at distance 1. The correlation length is given by ξ² = μ₂/(2Dχ₂).
func SecondMoment(model Model, lattice Lattice, order int) Series {
	return SeriesSpec{Model: model, Lattice: lattice, Quantity: "mu2", Order: order}.Series()
}

// Magnetisation returns the mean of χ in the field h as a series in K.
func Magnetisation(model Model, lattice Lattice, order int, h any) Series {
	return SeriesSpec{Model: model, Lattice: lattice, Quantity: "magnetisation", Order: order, Field: h}.Series()
}

// Potential returns Γ per site at the uniform magnetisation phi as a series in K.
// As in the paper, it starts at order 2; [EffectivePotential] has the rest too.
// For the Ising model phi may be the symbol "phi", and for [AnyModel] it is nil.
func Potential(model Model, lattice Lattice, order int, phi any) Series {
	return SeriesSpec{Model: model, Lattice: lattice, Quantity: "potential", Order: order, Phi: phi}.Series()
}

// AnyModel returns the model whose cumulants ω_n stay symbols in a series. They
// stand for those of any measure in any field; see [Series.AtField] and [Series.AtMean].
func AnyModel() Model { return Model{model: singlesite.Symbolic(false)} }

// AnyEvenModel is [AnyModel] for an even measure at H = 0, whose odd cumulants
// vanish. Its series have far fewer terms.
func AnyEvenModel() Model { return Model{model: singlesite.Symbolic(true)} }

// AtField puts the model's cumulants in the field h for the symbols in s.
func (s Series) AtField(model Model, h any) Series {
	return s.forModel(model, must(model.site()).AtField, h)
}

// AtMean puts the model's cumulants at the magnetisation phi for the symbols in s.
func (s Series) AtMean(model Model, phi any) Series {
	return s.forModel(model, must(model.site()).AtMean, phi)
}

func (s Series) forModel(model Model, point func(context.Context, num.Num, int, int) (singlesite.Point, error), at any) Series {
	ctx, x := DefaultContext(), Num(at).value
	return Series{must(renormalize.Specialise(ctx, s.s, model.Digits(), func(n, digits int) (singlesite.Point, error) {
		return point(ctx, x, n, digits)
	}))}
}
