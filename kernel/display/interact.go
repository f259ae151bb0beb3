package display

import (
	"fmt"
	"reflect"

	"lrh/kernel/internal/frontend"
)

// Interact shows the controls and the result of the function f, which it calls
// anew whenever one of them moves. f takes one argument from each control:
//
//	display.Interact(func(x float64, n int) any { return math.Pow(x, float64(n)) },
//		display.Slider("x", 0, 2, 0.1), display.Slider("n", 1, 8, 1).WithValue(2))
//
// What f prints or displays is replaced along with its result, and a panic or a
// final error result shows in the same place. Moves made while f runs are
// dropped, but for the last. The stop button interrupts f.
//
// The first call is part of the cell, which fails if that does. Its output is
// all that shows where there are no widgets, as in scripts and exported notebooks.
func Interact(f any, controls ...Control) {
	function := reflect.ValueOf(f)
	if function.Kind() != reflect.Func || function.IsNil() {
		refuse("Interact needs a function first, and got %T", f)
	}
	t := function.Type()
	if t.NumIn() != len(controls) || t.IsVariadic() {
		refuse("Interact needs one control for each parameter of the %v, and got %d", t, len(controls))
	}
	looks, start := make([]frontend.Control, len(controls)), make([]int, len(controls))
	argumentAt := make([]func(int) reflect.Value, len(controls))
	for i, control := range controls {
		looks[i], argumentAt[i] = control.fit(t.In(i))
		start[i] = looks[i].Position
	}
	draw := func(positions []int) error {
		arguments := make([]reflect.Value, len(positions))
		for i, position := range positions {
			arguments[i] = argumentAt[i](position)
		}
		return showResults(function.Call(arguments))
	}
	if interactor, ok := current().(frontend.Interactor); ok {
		interactor.Interact(looks, draw)
	} else if err := draw(start); err != nil {
		panic(err)
	}
}

// showResults treats a function's results as those of a cell's last call.
func showResults(results []reflect.Value) error {
	if last := len(results) - 1; last >= 0 && results[last].Type() == reflect.TypeFor[error]() {
		if err, failed := results[last].Interface().(error); failed {
			return err
		}
		results = results[:last]
	}
	for _, result := range results {
		if value := result.Interface(); value != nil {
			Show(value)
		}
	}
	return nil
}

func refuse(format string, args ...any) { panic(fmt.Errorf("display: "+format, args...)) }
