package lrh

import (
	"errors"
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/models/finite"
	"lrh/lrhlib/internal/models/singlesite"
)

type savedModel struct {
	Kind       string         `json:"kind"`
	Parameters [][]num.Stored `json:"parameters,omitempty"`
	Digits     int            `json:"digits,omitempty"`
}

func saveModel(m Model) savedModel {
	recipe := must(must(m.site()).Recipe())
	return savedModel{recipe.Kind, mapAll(recipe.Lists, saveNums), m.digits}
}

func (s savedModel) load() (Model, error) {
	model, err := singlesite.FromRecipe(singlesite.Recipe{Kind: s.Kind, Lists: mapAll(s.Parameters, loadNums)})
	if err == nil && s.Digits != 0 {
		err = checkDigits(s.Digits)
	}
	return Model{model: model, digits: s.Digits}, err
}

type savedSystem struct {
	Hopping  [][]num.Stored `json:"hopping"`
	Models   []savedModel   `json:"models"`
	Sites    []int          `json:"sites"` // for each site, a place in the list of models
	Phi      []num.Stored   `json:"phi,omitempty"`
	Field    []num.Stored   `json:"field,omitempty"`
	Digits   int            `json:"digits"`
	Floating bool           `json:"floating,omitempty"`
}

func saveSystem(s System) savedSystem {
	system := must(s.checked())
	saved := savedSystem{Hopping: saveMatrix(s.Hopping()), Digits: system.Digits(), Floating: system.IsFloating()}
	places := map[*singlesite.Model]int{}
	saved.Sites = mapAll(system.Models(), func(m *singlesite.Model) int {
		if _, known := places[m]; !known {
			places[m], saved.Models = len(saved.Models), append(saved.Models, saveModel(Model{model: m}))
		}
		return places[m]
	})
	if system.AtMean() {
		saved.Phi = saveNums(system.Values())
	} else {
		saved.Field = saveNums(system.Values())
	}
	return saved
}

func (s savedSystem) load() (System, error) {
	if (s.Phi == nil) == (s.Field == nil) {
		return System{}, errors.New(`a system has either "phi" or "field"`)
	}
	check(checkDigits(s.Digits))
	models := must(tryAll(s.Models, savedModel.load))
	sites := mapAll(s.Sites, func(place int) *singlesite.Model {
		if place < 0 || place >= len(models) {
			failf("there is no model %d", place)
		}
		return models[place].model
	})
	system := must(finite.New(must(finite.NewHopping(mapAll(s.Hopping, loadNums))), sites, s.Digits))
	if s.Floating {
		system = system.Floating(s.Digits)
	}
	if s.Phi != nil {
		return System{must(system.WithMeans(loadNums(s.Phi)))}, nil
	}
	return System{must(system.WithFields(loadNums(s.Field)))}, nil
}

type savedEquilibrium struct {
	W     *num.Stored  `json:"w"`
	Gamma *num.Stored  `json:"gamma"`
	Phi   []num.Stored `json:"phi"`
	Field []num.Stored `json:"field"`
}

func saveEquilibrium(e equilibrium) savedEquilibrium {
	if e.state.Means == nil {
		failf("the zero value is no result, and has nothing to save")
	}
	return savedEquilibrium{new(saveNumber(e.W())), new(saveNumber(e.Gamma())), saveNumbers(e.Means()), saveNumbers(e.Fields())}
}

func (s savedEquilibrium) state() finite.Equilibrium {
	if s.W == nil || s.Gamma == nil || len(s.Phi) == 0 || len(s.Phi) != len(s.Field) {
		failf(`the result needs "w", "gamma", and a "phi" and a "field" for each site`)
	}
	return finite.Equilibrium{Fields: loadNums(s.Field), Means: loadNums(s.Phi), W: s.W.Num, Gamma: s.Gamma.Num}
}

type savedSolution struct {
	savedEquilibrium
	Order  int   `json:"order"`
	Stable *bool `json:"stable"`
}

func saveSolution(s Solution) savedSolution {
	return savedSolution{saveEquilibrium(s.equilibrium), s.order, &s.stable}
}

func (s savedSolution) load() (Solution, error) {
	if s.Stable == nil || s.Order < 0 {
		return Solution{}, errors.New(`a solution has an "order" and says whether it is "stable"`)
	}
	return newSolution(s.state(), s.Order, *s.Stable), nil
}

type savedStateSum struct {
	savedEquilibrium
	Correlations [][]num.Stored `json:"correlations"`
}

func saveStateSum(s StateSum) savedStateSum {
	return savedStateSum{saveEquilibrium(s.equilibrium), saveMatrix(s.correlations)}
}

func (s savedStateSum) load() (StateSum, error) {
	if len(s.Correlations) != len(s.Phi) {
		return StateSum{}, fmt.Errorf("there are %d sites, but %d rows of correlations", len(s.Phi), len(s.Correlations))
	}
	return newStateSum(s.state(), must(loadMatrix(s.Correlations))), nil
}
