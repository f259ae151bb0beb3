package lrh

import (
	"context"
	"errors"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/models/singlesite"
)

// ActionOptions tells [Action] and [PreciseAction] more about a function.
type ActionOptions struct {
	// Min and Max are the ends of the range of χ, as numbers. Where one is nil
	// or infinite the range is open. The action is never called at an end.
	Min, Max any

	// Points are places that the integration must look at closely: kinks, jumps,
	// singularities, and wells too narrow for the scan to be sure to find.
	Points []float64
}

// Action returns the model with the action s, which must depend on nothing but
// χ. As s has the accuracy of a float64, results have about 14 digits; for more
// use [PreciseAction] or [PolynomialAction].
//
// A function shows only its values. It is scanned out to |χ| = 10¹⁰⁰, in steps
// of about max(1, |χ|)/2000 up to 1000, and a well that leaves no trace at any
// step is missed unless it is named in the options. Where s overflows to -Inf,
// as χ²/2 − log cosh χ does, the scan ends if the weight has long died and s is still
// rising as fast as before. Otherwise the weight is taken to diverge.
func Action(s func(chi float64) float64, options ...ActionOptions) Model {
	return must(ActionContext(DefaultContext(), s, options...))
}

// ActionContext is [Action] under a context.
func ActionContext(ctx context.Context, s func(chi float64) float64, options ...ActionOptions) (_ Model, err error) {
	defer catch(&err)
	var action singlesite.Action
	if s != nil {
		action.Float = func(chi float64) float64 {
			defer blameUser()
			return s(chi)
		}
	}
	return modelOfAction(ctx, action, options), nil
}

// PreciseAction is [Action] for a function of Numbers, and gives any number of
// digits. Its scan takes steps eight times as long.
func PreciseAction(s func(chi Number) Number, options ...ActionOptions) Model {
	return must(PreciseActionContext(DefaultContext(), s, options...))
}

// PreciseActionContext is [PreciseAction] under a context.
func PreciseActionContext(ctx context.Context, s func(chi Number) Number, options ...ActionOptions) (_ Model, err error) {
	defer catch(&err)
	var action singlesite.Action
	if s != nil {
		action.Precise = func(chi num.Num) (value num.Num, err error) {
			err = Try(func() { value = s(Number{chi}).value })
			return value, err
		}
	}
	return modelOfAction(ctx, action, options), nil
}

func modelOfAction(ctx context.Context, action singlesite.Action, options []ActionOptions) Model {
	option := must(oneOption(options))
	action.Min, action.Max = rangeEnd("Min", option.Min, -1), rangeEnd("Max", option.Max, 1)
	action.Points = slices.Clone(option.Points)
	return Model{model: must(singlesite.FromAction(ctx, action))}
}

// oneOption returns the optional last argument of a call, or its zero value.
func oneOption[T any](options []T) (option T, err error) {
	if len(options) > 1 {
		return option, errors.New("give all the options in one struct")
	}
	if len(options) == 1 {
		option = options[0]
	}
	return option, nil
}

func rangeEnd(name string, end any, sign int) *num.Num {
	if f, isFloat := end.(float64); end == nil || isFloat && math.IsInf(f, sign) {
		return nil
	}
	x, err := toNum(end)
	if err != nil {
		failf("the option %s: %w", name, err)
	}
	return &x
}
