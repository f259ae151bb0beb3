package display

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"lrh/kernel/internal/frontend"
	"lrh/kernel/internal/valuetext"
)

// A Control chooses one argument for [Interact]. [Slider], [Menu] and [Checkbox] make one.
type Control struct {
	look    frontend.Control
	options []any // of a menu or a check box
}

// maxPositions is as many as the browser's slider tells apart.
const maxPositions = 10_000_000

// Slider returns a control for a number from low to high, which starts at low.
// The parameter that it sets may be a float, an integer or a *big.Rat. Steps are
// added exactly, so the third step of 0.1 gives 0.3, or 3/10.
func Slider(label string, low, high, step float64) Control {
	if !(low < high && 0 < step) || math.IsInf(high-low+step, 0) {
		refuse("the slider %q needs finite low < high and step > 0, and has %v, %v and %v", label, low, high, step)
	}
	steps := new(big.Rat).Sub(frontend.AsTyped(high), frontend.AsTyped(low))
	count, _ := steps.Quo(steps, frontend.AsTyped(step)).Float64()
	// A step such as π/7 was rounded, and is still meant to reach high.
	if count = math.Floor(count + 1e-8); count < 1 || count > maxPositions {
		refuse("the slider %q has %.0f steps, and may have 1 to %d", label, count, maxPositions)
	}
	lowPlaces, lowEnds := frontend.AsTyped(low).FloatPrec()
	stepPlaces, stepEnds := frontend.AsTyped(step).FloatPrec()
	// Of 1/3 or π/20, the readout shows what tells neighbours apart and a little more.
	places := max(0, 3-int(math.Floor(math.Log10(step))))
	if typed := max(lowPlaces, stepPlaces); lowEnds && stepEnds && typed <= places+4 {
		places = typed
	}
	return Control{look: frontend.Control{Kind: frontend.FloatSlider, Label: label, Last: int(count), Min: low, Step: step, Decimals: places}}
}

// Menu returns a control for one of the options, which starts at the first. Each
// is listed under its text. A single slice stands for its elements.
func Menu(label string, options ...any) Control {
	if len(options) == 1 && reflect.ValueOf(options[0]).Kind() == reflect.Slice {
		list := reflect.ValueOf(options[0])
		options = nil
		for _, element := range list.Seq2() {
			options = append(options, element.Interface())
		}
	}
	if len(options) == 0 {
		refuse("the menu %q has no options", label)
	}
	look := frontend.Control{Kind: frontend.Menu, Label: label, Last: len(options) - 1}
	for i, option := range options {
		text := valuetext.Line(option)
		// The browser finds an option by its text, and would take the first for both.
		for slices.Contains(look.Options, text) {
			text += fmt.Sprintf(" [%d]", i)
		}
		look.Options = append(look.Options, text)
	}
	return Control{look, slices.Clone(options)}
}

// Checkbox returns a control for a bool, which starts as false.
func Checkbox(label string) Control {
	return Control{frontend.Control{Kind: frontend.Checkbox, Label: label, Last: 1}, []any{false, true}}
}

// WithValue returns the control starting at value, which must be one that it can take.
func (c Control) WithValue(value any) Control {
	position := slices.IndexFunc(c.options, func(option any) bool { return reflect.DeepEqual(option, value) })
	if v := reflect.ValueOf(value); c.look.Kind == frontend.FloatSlider && (v.CanFloat() || v.CanInt() || v.CanUint()) {
		steps := (v.Convert(reflect.TypeFor[float64]()).Float() - c.look.Min) / c.look.Step
		if math.Abs(steps-math.Round(steps)) < 1e-6 && steps < maxPositions+1 {
			position = int(math.Round(steps))
		}
	}
	if position < 0 || position > c.look.Last {
		refuse("%s is not among the values of the control %q", valuetext.Line(value), c.look.Label)
	}
	c.look.Position = position
	return c
}

// String names the control.
func (c Control) String() string { return fmt.Sprintf("display.Control(%q)", c.look.Label) }

// fit returns the control's look for a parameter of type t, and the argument
// at each position. It refuses a type that cannot hold all of them.
func (c Control) fit(t reflect.Type) (frontend.Control, func(position int) reflect.Value) {
	switch c.look.Kind {
	case 0:
		refuse("a Control must come from Slider, Menu or Checkbox")
	case frontend.FloatSlider:
		return c.fitSlider(t)
	}
	arguments := make([]reflect.Value, len(c.options))
	for i, option := range c.options {
		var ok bool
		if arguments[i], ok = convert(option, t); !ok {
			refuse("the control %q offers the %T %s to a parameter of type %v", c.look.Label, option, valuetext.Line(option), t)
		}
	}
	return c.look, func(position int) reflect.Value { return arguments[position] }
}

func (c Control) fitSlider(t reflect.Type) (frontend.Control, func(position int) reflect.Value) {
	look := c.look
	if t == reflect.TypeFor[*big.Rat]() {
		return look, func(position int) reflect.Value { return reflect.ValueOf(look.Exact(position)) }
	}
	argument := func(position int) reflect.Value {
		x := look.At(position)
		v, ok := convert(x, t)
		if !ok {
			refuse("the slider %q offers %v to a parameter of type %v", look.Label, x, t)
		}
		return v
	}
	// If the ends and one step fit, all positions do.
	argument(1)
	argument(look.Last)
	if first := argument(0); first.CanInt() || first.CanUint() {
		look.Kind = frontend.IntSlider
	}
	return look, argument
}

// convert gives value the type t, if Go would do that for a constant.
func convert(value any, t reflect.Type) (_ reflect.Value, ok bool) {
	v, zero := reflect.ValueOf(value), reflect.Zero(t)
	isNumber := func(v reflect.Value) bool { return v.CanInt() || v.CanUint() || v.CanFloat() }
	switch {
	case !v.IsValid():
		return zero, t.Kind() == reflect.Interface
	case v.Type().AssignableTo(t):
		return v, true
	case isNumber(v) && zero.CanFloat():
		return v.Convert(t), true
	case isNumber(v) && isNumber(zero):
		negative := strings.HasPrefix(fmt.Sprint(value), "-")
		return v.Convert(t), v.Convert(t).Convert(v.Type()).Equal(v) && (!negative || zero.CanInt())
	case v.Kind() == t.Kind() && (v.Kind() == reflect.String || v.Kind() == reflect.Bool):
		return v.Convert(t), true
	}
	return zero, false
}
