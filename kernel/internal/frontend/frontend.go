// Package frontend connects package display to whatever shows its values: a
// notebook, a terminal or a script's standard output.
package frontend

import (
	"math"
	"math/big"
	"strconv"
	"sync/atomic"
)

// A Frontend shows values. Its methods may be called from any goroutine.
type Frontend interface {
	// Show adds an output. A non-empty id lets Update replace it later.
	Show(value any, id string)
	// Update replaces the output that was shown under id.
	Update(value any, id string)
	// Clear removes the cell's outputs, at once or when the next one arrives.
	Clear(wait bool)
}

// An Interactor is a frontend that can show controls.
type Interactor interface {
	// Interact shows the controls, and below them what draw shows. It calls draw
	// once before it returns, and again whenever they have moved.
	Interact(controls []Control, draw func(positions []int) error)
}

// A Control chooses one of the positions 0 to Last.
type Control struct {
	Kind           ControlKind
	Label          string
	Position, Last int

	Min, Step float64  // a slider stands for Min + Position·Step,
	Decimals  int      // which has so many decimal places
	Options   []string // of a menu
}

// Exact returns a slider's value at a position.
func (c Control) Exact(position int) *big.Rat {
	x := big.NewRat(int64(position), 1)
	return x.Add(x.Mul(x, AsTyped(c.Step)), AsTyped(c.Min))
}

// At returns the float64 nearest to a slider's value at a position.
func (c Control) At(position int) float64 {
	x, _ := c.Exact(position).Float64()
	return x
}

// AsTyped returns the number that a finite x stands for: a small fraction such
// as 1.0/3 that rounds to it, or else the shortest decimal that does.
func AsTyped(x float64) *big.Rat {
	// Up to 10⁶, such fractions lie too far apart for a float64 to take one for another.
	for denominator := 1.0; denominator <= 1000 && math.Abs(x) <= 1e6; denominator++ {
		if numerator := math.Round(x * denominator); numerator/denominator == x {
			return big.NewRat(int64(numerator), int64(denominator))
		}
	}
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return r
}

// A ControlKind is the look of a control.
type ControlKind int

// The kinds of control.
const (
	FloatSlider ControlKind = iota + 1
	IntSlider
	Menu
	Checkbox
)

var current atomic.Pointer[Frontend]

// Current returns the frontend in use, or nil if there is none.
func Current() Frontend {
	if f := current.Load(); f != nil {
		return *f
	}
	return nil
}

// Use makes f the frontend, and returns a function that puts the previous one back.
func Use(f Frontend) (restore func()) {
	previous := current.Swap(&f)
	return func() { current.Store(previous) }
}
