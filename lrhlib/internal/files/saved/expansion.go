package saved

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/rules/expansion"
)

// Expansion is the form of a sum of graphs. It lists each distinct weight once,
// since few serve many terms.
type Expansion struct {
	Name    expansion.Name `json:"name,omitzero"`
	Field   string         `json:"field"`
	Roots   int            `json:"roots"`
	Weights []poly.Poly    `json:"weights"`
	Terms   []term         `json:"terms"`
}

type term struct {
	Coefficient num.Stored `json:"coefficient"`
	Graph       Graph      `json:"graph"`
	Weights     []int      `json:"weights"` // for each vertex, a place in the list of weights
}

var fields = [...]string{expansion.H: "H", expansion.Phi: "phi"}

// FromExpansion returns the form of e under its name, which may be empty.
func FromExpansion(ctx context.Context, e expansion.Expansion, name expansion.Name) (s Expansion, err error) {
	s = Expansion{Name: name.Checked(), Field: fields[e.Field], Roots: e.Roots, Weights: []poly.Poly{}}
	places := map[string]int{}
	place := func(w poly.Poly) int {
		key := w.String()
		if _, known := places[key]; !known {
			places[key], s.Weights = len(s.Weights), append(s.Weights, w)
		}
		return places[key]
	}
	s.Terms, err = Each(e.Terms, func(t expansion.Term) (term, error) {
		return term{num.Stored{Num: num.FromRat(t.Coefficient)}, FromGraph(t.Rooted()), Map(t.Weights, place)}, ctx.Err()
	})
	return s, err
}

// Load returns the expansion, with its terms collected anew.
func (s Expansion) Load(ctx context.Context) (expansion.Expansion, error) {
	field := slices.Index(fields[:], s.Field)
	if field < 0 || s.Terms == nil {
		return expansion.Expansion{}, errors.New(`an expansion has "terms", and the "field" H or phi`)
	}
	terms, err := Each(s.Terms, s.loadTerm)
	if err != nil {
		return expansion.Expansion{}, err
	}
	return expansion.New(ctx, expansion.Field(field), s.Roots, terms)
}

func (s Expansion) loadTerm(t term) (expansion.Term, error) {
	g, err := t.Graph.Load()
	if err != nil {
		return expansion.Term{}, err
	}
	if !t.Coefficient.IsExact() || t.Coefficient.IsZero() {
		return expansion.Term{}, errors.New("the coefficient must be exact and not 0")
	}
	weights, err := Each(t.Weights, func(place int) (poly.Poly, error) {
		if place < 0 || place >= len(s.Weights) {
			return poly.Poly{}, fmt.Errorf("there is no weight %d", place)
		}
		return s.Weights[place], nil
	})
	return expansion.Term{Graph: g.Graph, Roots: g.Roots, Coefficient: t.Coefficient.Rat(), Weights: weights}, err
}
