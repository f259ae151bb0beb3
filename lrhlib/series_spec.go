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
	"lrh/lrhlib/internal/models/singlesite"
)

// SeriesSpec describes a high-temperature series for the weight
// exp(K Σ⟨xy⟩ J_xy χₓχᵧ + H Σχₓ), per site. [Susceptibility] and its kin are
// short forms of it. An inexact series has the model's digits; see [Model.WithDigits].
//
// Numbers may have any form that [Num] accepts. A list of them is a slice, or a
// string with commas such as "1/2,-1/2".
type SeriesSpec struct {
	Model    Model // see [BySublattice] for unlike sites
	Lattice  Lattice
	Quantity Quantity
	Order    int
	Variable string // "K", the default, or "v" for tanh K
	// Field is H, or a list with one for each sublattice; 0 if nil.
	Field any
	// Phi is the magnetisation φ, or a list with one for each sublattice. It takes the
	// place of Field, which then varies with K. For the Ising model's potential it may be the symbol "phi".
	Phi any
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
	models, q := spec.Model.sites(), parseQuantity(spec.Quantity)
	p := renormalize.Problem{
		Lattice: must(spec.Lattice.checked()), Quantity: q.Quantity, Transverse: q.transverse, FixedMean: q.AtFixedMean() || spec.Phi != nil,
		Order: spec.Order, Variable: cmp.Or(spec.Variable, "K"), Digits: spec.Model.Digits(), Tables: new(renormalize.Tables),
	}
	switch {
	case q.vector:
		failf("the quantity %q names a table: in a series the model tells whether the spin is a vector", spec.Quantity)
	case q.AtFixedMean() && spec.Field != nil:
		failf("the quantity %s depends on φ, and takes no field", spec.Quantity)
	case spec.Phi != nil && spec.Field != nil:
		failf("the quantity %s is taken in a field or at fixed φ, and takes no φ beside the field", spec.Quantity)
	case p.FixedMean && spec.Phi == nil && !models[0].IsSymbolic():
		failf("the quantity %s needs a value of φ (phi)", spec.Quantity)
	case q.NeedsPlace() && q.at != "":
		p.Place = placeOf(q.at)
	case q.NeedsMomentum() && q.at != "":
		p.Momentum = momentumOf(q.at)
	case q.at != "":
		failf("the quantity %q is taken at no displacement or momentum", spec.Quantity)
	}
	if p.FixedMean {
		p.Sites = sitesOf(models, spec.Phi, "φ")
	} else {
		p.Sites = sitesOf(models, spec.Field, "the field")
	}
	if q.on != "" {
		p.Only = wholeNumbers(q.on, "the sublattice")
	}
	return p
}

var decimalComma = regexp.MustCompile(`^\s*[-+−]?\d+,\d+([eE][-+]?\d+)?\s*$`)

// sitesOf pairs models with values. One of either serves all.
func sitesOf(models []*singlesite.Model, at any, name string) []renormalize.Site {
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
		sites[i] = renormalize.Site{Model: models[i%len(models)], At: values[i%len(values)]}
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
