package lrh

import (
	"context"
	"strconv"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/lattices/renormalize"
	"lrh/lrhlib/internal/models/singlesite"
)

// FreeEnergy returns W = log Z per site at H = 0, without its value at K = 0,
// as a series in K. For a field, or a context, see [SeriesSpec].
func FreeEnergy(model Model, lattice Lattice, order int) Series {
	return SeriesSpec{Model: model, Lattice: lattice, Quantity: QuantityFreeEnergy, Order: order}.Series()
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
	return SeriesSpec{Model: model, Lattice: lattice, Quantity: QuantityMu2, Order: order}.Series()
}

// Magnetisation returns the mean of χ in the field h as a series in K.
func Magnetisation(model Model, lattice Lattice, order int, h any) Series {
	return SeriesSpec{Model: model, Lattice: lattice, Quantity: QuantityMagnetisation, Order: order, Field: h}.Series()
}

// Potential returns Γ per site at the uniform magnetisation phi as a series in K.
// As in the paper, it starts at order 2; [EffectivePotential] has the rest too.
// For the Ising model phi may be the symbol "phi", and for [AnyModel] it is nil.
func Potential(model Model, lattice Lattice, order int, phi any) Series {
	return SeriesSpec{Model: model, Lattice: lattice, Quantity: QuantityPotential, Order: order, Phi: phi}.Series()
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
	if _, vector := must(model.site()).Components(); vector {
		failf("symbolic cumulants are those of one component, so they cannot take %v: expand for that model itself", model)
	}
	ctx, x := DefaultContext(), Num(at).value
	return Series{must(renormalize.Specialise(ctx, s.s, model.Digits(), func(n, digits int) (singlesite.Point, error) {
		return point(ctx, x, n, digits)
	}))}
}
