package lrh

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/rules/expansion"
)

// savedExpansion lists each distinct weight once, since few serve many terms.
type savedExpansion struct {
	Name    *savedName  `json:"name,omitempty"`
	Field   string      `json:"field"`
	Roots   int         `json:"roots"`
	Weights []poly.Poly `json:"weights"`
	Terms   []savedTerm `json:"terms"`
}

type savedName struct {
	Symbol      string `json:"symbol"`
	Order       int    `json:"order"`
	Derivatives int    `json:"derivatives"`
}

type savedTerm struct {
	Coefficient num.Stored `json:"coefficient"`
	Graph       savedGraph `json:"graph"`
	Weights     []int      `json:"weights"` // for each vertex, a place in the list of weights
}

var (
	savedFields = [...]string{expansion.H: "H", expansion.Phi: "phi"}
	savedNames  = [...]expansionName{nameW, nameGamma, nameSource}
)

func saveExpansion(e Expansion) savedExpansion {
	s := savedExpansion{Field: savedFields[e.sum.Field], Roots: e.sum.Roots, Weights: []poly.Poly{}}
	if e.name.text != "" {
		s.Name = &savedName{e.name.text, e.name.order, e.name.derivatives}
	}
	places := map[string]int{}
	place := func(w poly.Poly) int {
		key := w.String()
		if _, known := places[key]; !known {
			places[key], s.Weights = len(s.Weights), append(s.Weights, w)
		}
		return places[key]
	}
	s.Terms = mapAll(e.sum.Terms, func(t expansion.Term) savedTerm {
		check(DefaultContext().Err())
		return savedTerm{num.Stored{Num: num.FromRat(t.Coefficient)}, saveGraph(Graph{shape: t.Graph, roots: t.Roots}), mapAll(t.Weights, place)}
	})
	return s
}

func (s savedExpansion) load(ctx context.Context) (Expansion, error) {
	field := slices.Index(savedFields[:], s.Field)
	if field < 0 || s.Terms == nil {
		return Expansion{}, errors.New(`an expansion has "terms", and the "field" H or phi`)
	}
	terms, err := tryAll(s.Terms, func(t savedTerm) (expansion.Term, error) { return t.load(s.Weights) })
	if err != nil {
		return Expansion{}, err
	}
	return s.Name.load().give(expansion.New(ctx, expansion.Field(field), s.Roots, terms))
}

// load gives only names of lrh's own, so that no file puts its text into a formula.
func (s *savedName) load() expansionName {
	for _, name := range savedNames {
		if s != nil && s.Symbol == name.text && s.Order >= 0 && s.Derivatives >= 0 && s.Derivatives <= expansion.MaxRoots {
			name.order, name.derivatives = s.Order, s.Derivatives
			return name
		}
	}
	return expansionName{}
}

func (t savedTerm) load(weights []poly.Poly) (expansion.Term, error) {
	g, err := t.Graph.load()
	if err != nil {
		return expansion.Term{}, err
	}
	if !t.Coefficient.IsExact() || t.Coefficient.IsZero() {
		return expansion.Term{}, errors.New("the coefficient must be exact and not 0")
	}
	term := expansion.Term{Graph: g.shape, Roots: g.roots, Coefficient: t.Coefficient.Rat()}
	term.Weights, err = tryAll(t.Weights, func(place int) (poly.Poly, error) {
		if place < 0 || place >= len(weights) {
			return poly.Poly{}, fmt.Errorf("there is no weight %d", place)
		}
		return weights[place], nil
	})
	return term, err
}
