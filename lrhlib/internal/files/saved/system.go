package saved

import (
	"context"
	"errors"
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/models/finite"
	"lrh/lrhlib/internal/models/singlesite"
)

// Model is the form of a single-site model: the call that makes it again.
type Model struct {
	Kind       string   `json:"kind"`
	Parameters []Vector `json:"parameters,omitempty"`
	Digits     int      `json:"digits,omitempty"`
}

// FromModel returns the form of m. Digits of 0 are the default.
func FromModel(m *singlesite.Model, digits int) (Model, error) {
	recipe, err := m.Recipe()
	return Model{recipe.Kind, Map(recipe.Lists, FromVector), digits}, err
}

// Load returns the model.
func (s Model) Load() (*singlesite.Model, error) {
	model, err := singlesite.FromRecipe(singlesite.Recipe{Kind: s.Kind, Lists: Map(s.Parameters, Vector.Load)})
	if err == nil && s.Digits != 0 {
		err = num.CheckDigits(s.Digits)
	}
	return model, err
}

// System is the form of a finite system.
type System struct {
	Hopping  []Vector `json:"hopping"`
	Models   []Model  `json:"models"`
	Sites    []int    `json:"sites"` // for each site, a place in the list of models
	Phi      Vector   `json:"phi,omitempty"`
	Field    Vector   `json:"field,omitempty"`
	Digits   int      `json:"digits"`
	Floating bool     `json:"floating,omitempty"`
}

// FromSystem returns the form of system.
func FromSystem(system *finite.System) (s System, err error) {
	s = System{Digits: system.Digits(), Floating: system.IsFloating()}
	var distinct []*singlesite.Model
	places := map[*singlesite.Model]int{}
	for x, m := range system.Models() {
		if _, known := places[m]; !known {
			places[m], distinct = len(distinct), append(distinct, m)
		}
		s.Sites, s.Hopping = append(s.Sites, places[m]), append(s.Hopping, FromVector(system.Hopping().Row(x)))
	}
	if system.AtMean() {
		s.Phi = FromVector(system.Values())
	} else {
		s.Field = FromVector(system.Values())
	}
	s.Models, err = Each(distinct, func(m *singlesite.Model) (Model, error) { return FromModel(m, 0) })
	return s, err
}

// Load returns the system.
func (s System) Load(ctx context.Context) (*finite.System, error) {
	if (s.Phi == nil) == (s.Field == nil) {
		return nil, errors.New(`a system has either "phi" or "field"`)
	}
	models, badModel := Each(s.Models, Model.Load)
	hopping, badHopping := finite.NewHopping(ctx, Map(s.Hopping, Vector.Load))
	if err := errors.Join(num.CheckDigits(s.Digits), badModel, badHopping); err != nil {
		return nil, err
	}
	sites := make([]*singlesite.Model, len(s.Sites))
	for x, place := range s.Sites {
		if place < 0 || place >= len(models) {
			return nil, fmt.Errorf("there is no model %d", place)
		}
		sites[x] = models[place]
	}
	system, err := finite.New(hopping, sites, s.Digits)
	if err != nil {
		return nil, err
	}
	if s.Floating {
		system = system.Floating(s.Digits)
	}
	if s.Phi != nil {
		return system.WithMeans(s.Phi.Load())
	}
	return system.WithFields(s.Field.Load())
}

// Equilibrium is the form of a solution of the mean-field equations, which has
// Order and Stable, and of a sum over states, which has Correlations.
type Equilibrium struct {
	W            *num.Stored `json:"w"`
	Gamma        *num.Stored `json:"gamma"`
	Phi          Vector      `json:"phi"`
	Field        Vector      `json:"field"`
	Order        *int        `json:"order,omitempty"`
	Stable       *bool       `json:"stable,omitempty"`
	Correlations []Vector    `json:"correlations,omitempty"`
}

// FromEquilibrium returns the part of the form that both kinds have.
func FromEquilibrium(e finite.Equilibrium) (Equilibrium, error) {
	if e.Means == nil {
		return Equilibrium{}, errors.New("the zero value is no result, and has nothing to save")
	}
	return Equilibrium{W: &num.Stored{Num: e.W}, Gamma: &num.Stored{Num: e.Gamma}, Phi: FromVector(e.Means), Field: FromVector(e.Fields)}, nil
}

// Load returns that part.
func (s Equilibrium) Load() (finite.Equilibrium, error) {
	if s.W == nil || s.Gamma == nil || len(s.Phi) == 0 || len(s.Phi) != len(s.Field) {
		return finite.Equilibrium{}, errors.New(`the result needs "w", "gamma", and a "phi" and a "field" for each site`)
	}
	return finite.Equilibrium{Fields: s.Field.Load(), Means: s.Phi.Load(), W: s.W.Num, Gamma: s.Gamma.Num}, nil
}
