package lrh

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"regexp"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/lattices/renormalize"
)

// SeriesSpec describes a high-temperature series for the weight
// exp(K Σ⟨xy⟩ J_xy χₓχᵧ + H Σχₓ), per site. [Susceptibility] and its kin are
// short forms of it. An inexact series has the model's digits; see [Model.WithDigits].
//
// Numbers may have any form that [Num] accepts. A list of them is a slice, or a
// string with commas such as "1,1/2".
type SeriesSpec struct {
	Model    Model
	Lattice  Lattice
	Quantity Quantity
	Order    int
	Variable string // "K", the default, or "v" for tanh K
	// Field is H, or a list with one for each sublattice; 0 if nil.
	Field any
	// Phi is the magnetisation φ, or a list with one for each sublattice. It takes the
	// place of Field, which then varies with K. For the Ising model's potential it may be the symbol "phi".
	Phi any

	// At is the displacement of a correlation, as a list of steps along the primitive vectors.
	// On a unit cell both ends are on one sublattice; "0-1@1,0" goes from sublattice 0 to 1 of the cell at 1,0.
	At any
	// Momentum is a list of exact numbers q, for the phase π·Σqᵢxᵢ with x in primitive
	// vectors. So all ones give the staggered susceptibility of a hypercubic lattice.
	Momentum any
	// Models is a []Model with one for each sublattice, in the place of Model.
	Models any
	// Sublattice is one of those, counted from 0, or a list of them. The result is then
	// averaged over their sites only. A derivative in H still moves the field on all.
	Sublattice any
	// Transverse takes a two-point quantity of an O(N) model across the field.
	Transverse bool
}

// Series computes the series. The first for a lattice and order builds a table,
// which is cached and serves all models.
func (spec SeriesSpec) Series() Series { return must(spec.SeriesContext(DefaultContext())) }

// SeriesContext is [SeriesSpec.Series] under a context.
func (spec SeriesSpec) SeriesContext(ctx context.Context) (s Series, err error) {
	defer catch(&err)
	if spec.Phi != "phi" && spec.Phi != "φ" {
		return Series{must(renormalize.Expand(ctx, spec.problem()))}, nil
	}
	spec.Phi = 0
	problem := spec.problem()
	if spec.Quantity != QuantityPotential || len(problem.Sites) > 1 || !problem.Sites[0].Model.IsIsing() {
		failf("φ can stay a symbol only in the potential of the Ising model: leave the cumulants as symbols instead")
	}
	return Series{must(renormalize.IsingPotential(ctx, problem))}, nil
}

func (spec SeriesSpec) problem() renormalize.Problem {
	models := spec.models()
	p := renormalize.Problem{
		Lattice: must(spec.Lattice.checked()), Quantity: must(renormalize.ParseQuantity(spec.Quantity)),
		Order: spec.Order, Variable: cmp.Or(spec.Variable, "K"), Transverse: spec.Transverse, Tables: new(renormalize.Tables),
	}
	for _, model := range models {
		p.Digits = max(p.Digits, model.Digits())
	}
	p.FixedMean = p.Quantity.AtFixedMean() || spec.Phi != nil
	switch {
	case p.Quantity.AtFixedMean() && spec.Field != nil:
		failf("the quantity %s depends on φ, and takes no field", spec.Quantity)
	case spec.Phi != nil && spec.Field != nil:
		failf("the quantity %s is taken in a field or at fixed φ, and takes no φ beside the field", spec.Quantity)
	case p.FixedMean && spec.Phi == nil && !models[0].model.IsSymbolic():
		failf("the quantity %s needs a value of φ (phi)", spec.Quantity)
	case p.Quantity.NeedsPlace() != (spec.At != nil):
		failf("a displacement (at) goes with the quantity correlation, and only with that")
	case p.Quantity.NeedsMomentum() != (spec.Momentum != nil):
		failf("a momentum goes with the quantities structure-factor and vertex2, and only with those")
	}
	if p.FixedMean {
		p.Sites = sitesOf(models, spec.Phi, "φ")
	} else {
		p.Sites = sitesOf(models, spec.Field, "the field")
	}
	if spec.Sublattice != nil {
		p.Only = wholeNumbers(spec.Sublattice, "the sublattice")
	}
	if spec.At != nil {
		p.Place = placeOf(spec.At)
	}
	if spec.Momentum != nil {
		p.Momentum = momentumOf(spec.Momentum)
	}
	return p
}

func (spec SeriesSpec) models() []Model {
	models, isList := spec.Models.([]Model)
	switch {
	case spec.Models == nil:
		models = []Model{spec.Model}
	case !isList || len(models) == 0:
		failf("Models must be a []lrh.Model with one for each sublattice, not %T %[1]v", spec.Models)
	case spec.Model.model != nil:
		failf("give Model or Models, not both")
	}
	for _, model := range models {
		must(model.site())
	}
	return models
}

var decimalComma = regexp.MustCompile(`^\s*[-+−]?\d+,\d+([eE][-+]?\d+)?\s*$`)

// sitesOf pairs models with values. One of either serves all.
func sitesOf(models []Model, at any, name string) []renormalize.Site {
	values := []num.Num{{}}
	if text, is := at.(string); is && decimalComma.MatchString(text) {
		failf("%s: %q could have a decimal comma: write a point, or for two sublattices put a space after the comma", name, text)
	}
	if at != nil {
		values = numberList(at, name)
	}
	if len(models) > 1 && len(values) > 1 && len(models) != len(values) {
		failf("there are %d models, but %d values of %s", len(models), len(values), name)
	}
	sites := make([]renormalize.Site, max(len(models), len(values)))
	for i := range sites {
		sites[i] = renormalize.Site{Model: models[i%len(models)].model, At: values[i%len(values)]}
	}
	return sites
}

// numberList reads one number, a slice of them, or a string of them between commas.
func numberList(list any, name string) []num.Num {
	if text, is := list.(string); is {
		list = strings.Split(text, ",")
		if !strings.Contains(text, ",") {
			list = text
		}
	}
	values, err := []num.Num{{}}, error(nil)
	if isList(list) {
		values, err = toNums(list)
	} else {
		values[0], err = toNum(list)
	}
	if err != nil {
		failf("%s: %w", name, err)
	}
	if len(values) == 0 {
		failf("%s: the list is empty", name)
	}
	return values
}

func wholeNumbers(list any, name string) (whole []int) {
	for _, x := range numberList(list, name) {
		if !x.IsExact() || !x.Rat().IsInt() || math.Abs(x.Float64()) > 1e9 {
			failf("%s takes whole numbers up to 10⁹, not %.40v", name, x)
		}
		whole = append(whole, int(x.Float64()))
	}
	return whole
}

func placeOf(at any) (place renormalize.Place) {
	if text, is := at.(string); is && strings.Contains(text, "@") {
		ends, by, _ := strings.Cut(text, "@")
		between := wholeNumbers(strings.ReplaceAll(ends, "-", ","), "a pair of sublattices")
		if len(between) != 2 {
			failf("%q is not two sublattices and a displacement, such as 0-1@1,0", text)
		}
		place.Between, at = (*[2]int)(between), by
	}
	place.By = wholeNumbers(at, "a displacement")
	return place
}

func momentumOf(list any) (q []*big.Rat) {
	for _, x := range numberList(list, "the momentum") {
		if !x.IsExact() {
			failf(`a momentum is given exactly and in units of π, such as 1 or "2/3", not %.40v`, x)
		}
		q = append(q, x.Rat())
	}
	return q
}
