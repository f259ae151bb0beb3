package singlesite

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
)

// Recipe is what it takes to make a model again: its constructor and the
// arguments. Saved files hold it, so a kind keeps its name and meaning.
type Recipe struct {
	Kind  string
	Lists [][]num.Num
}

func recipeOf(kind string, lists ...[]num.Num) Recipe {
	for i := range lists {
		lists[i] = slices.Clone(lists[i])
	}
	return Recipe{kind, lists}
}

// Recipe returns how the model was made. The caller must not change the lists.
func (m *Model) Recipe() (Recipe, error) {
	if m.CallsUserCode() {
		return Recipe{}, errors.New("an action given as a function cannot be saved: keep its code, or use PolynomialAction")
	}
	return m.recipe, nil
}

// FromRecipe makes the model of a recipe, and checks it as its constructor does.
func FromRecipe(r Recipe) (*Model, error) {
	switch {
	case strings.HasPrefix(r.Kind, componentsKind) && len(r.Lists) > 0 && len(r.Lists[len(r.Lists)-1]) == 1:
		return withComponentsFromRecipe(r)
	case len(r.Lists) == 0 && plain[r.Kind] != nil:
		return plain[r.Kind](), nil
	case len(r.Lists) == 1 && len(r.Lists[0]) == 1 && parametrised[r.Kind] != nil:
		return parametrised[r.Kind](r.Lists[0][0])
	case len(r.Lists) == 1 && r.Kind == "polynomial":
		return Polynomial(r.Lists[0])
	case len(r.Lists) == 1 && r.Kind == "cumulants":
		return Listed(r.Lists[0])
	case len(r.Lists) == 2 && r.Kind == "discrete":
		return Discrete(r.Lists[0], r.Lists[1])
	}
	return nil, fmt.Errorf("there is no model of the kind %.40q with these parameters", r.Kind)
}
