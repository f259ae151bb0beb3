package lrh

import (
	"context"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/files/jsonfile"
)

// savedType is a type that Save takes, under the name that it has in files.
type savedType struct {
	name string
	save func(value any) (stored any, ok bool)
	load func(text string) (any, error)
}

// savedTypes lists vector before number, so that a []Number is a vector.
func savedTypes(ctx context.Context) []savedType {
	return slices.Concat(
		withSlice("vector", saveNumbers, loadNumbers),
		withSlice("number", saveNumber, func(x num.Stored) (Number, error) { return Number{x.Num}, nil }),
		withSlice("matrix", saveMatrix, loadMatrix),
		withSlice("polynomial", func(p Poly) poly.Poly { return p.p }, func(p poly.Poly) (Poly, error) { return Poly{p}, nil }),
		withSlice("graph", saveGraph, savedGraph.load),
		withSlice("graphs", func(list GraphList) []savedGraph { return mapAll(list, saveGraph) },
			func(list []savedGraph) (GraphList, error) { return tryAll(list, savedGraph.load) }),
		withSlice("expansion", saveExpansion, func(e savedExpansion) (Expansion, error) { return e.load(ctx) }),
		withSlice("trees", saveTrees, savedTrees.load),
		withSlice("series", saveSeries, savedSeries.load),
		withSlice("pade", savePade, savedPade.load),
		withSlice("critical", saveCritical, savedCritical.load),
		withSlice("model", saveModel, savedModel.load),
		withSlice("system", saveSystem, savedSystem.load),
		withSlice("solution", saveSolution, savedSolution.load),
		withSlice("state-sum", saveStateSum, savedStateSum.load),
	)
}

// withSlice returns a type and its slice. A loader may return its error or panic with it.
func withSlice[Value, Stored any](name string, save func(Value) Stored, load func(Stored) (Value, error)) []savedType {
	return []savedType{
		newSavedType(name, save, load),
		newSavedType(name+"[]",
			func(list []Value) []Stored { return mapAll(list, save) },
			func(list []Stored) ([]Value, error) { return tryAll(list, load) }),
	}
}

func newSavedType[Value, Stored any](name string, save func(Value) Stored, load func(Stored) (Value, error)) savedType {
	return savedType{
		name: name,
		save: func(value any) (any, bool) {
			if typed, ok := value.(Value); ok {
				return save(typed), true
			}
			return nil, false
		},
		load: func(text string) (value any, err error) {
			var stored Stored
			if err := jsonfile.Decode(text, &stored); err != nil {
				return nil, err
			}
			err = Try(func() { value = must(load(stored)) })
			return value, err
		},
	}
}

// toSaved returns the name of the type of value, and its form in the present version.
func toSaved(value any) (name string, stored any) {
	for _, t := range savedTypes(DefaultContext()) {
		if stored, ok := t.save(value); ok {
			return t.name, stored
		}
	}
	failf("cannot save a %T: Save takes a Number, Matrix, Poly, Graph, GraphList, Expansion, TreeTable, "+
		"Series, Pade, Critical, Model, System, Solution or StateSum, or a slice of one of them", value)
	return "", nil
}

func fromSaved(ctx context.Context, name, text string) (any, error) {
	for _, t := range savedTypes(ctx) {
		if t.name == name {
			return t.load(text)
		}
	}
	return nil, fmt.Errorf("this lrh does not know the type %.20q", name)
}

func mapAll[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

func tryAll[From, To any](list []From, convert func(From) (To, error)) ([]To, error) {
	converted := make([]To, len(list))
	for i, item := range list {
		var err error
		if converted[i], err = convert(item); err != nil {
			return nil, fmt.Errorf("entry %d: %w", i+1, err)
		}
	}
	return converted, nil
}

func saveNumber(x Number) num.Stored                  { return num.Stored{Num: x.value} }
func saveNumbers(list []Number) []num.Stored          { return mapAll(list, saveNumber) }
func loadNumbers(list []num.Stored) ([]Number, error) { return numbers(loadNums(list)), nil }
func saveNums(list []num.Num) []num.Stored            { return saveNumbers(numbers(list)) }

func loadNums(list []num.Stored) []num.Num {
	return mapAll(list, func(x num.Stored) num.Num { return x.Num })
}

func saveMatrix(m Matrix) [][]num.Stored { return mapAll(m.Rows(), saveNumbers) }

func loadMatrix(rows [][]num.Stored) (Matrix, error) {
	return NewMatrix(must(tryAll(rows, loadNumbers))), nil
}
