package saved

import (
	"errors"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/lattices/lattice"
)

// Lattice is the form of a lattice: a cell with its box, or the couplings of a
// kernel, or the name of a hypercubic lattice that has neither.
type Lattice struct {
	Name      string          `json:"name,omitempty"`
	Metric    []Vector        `json:"metric,omitempty"`
	Positions []Vector        `json:"positions,omitempty"`
	Bonds     []Bond          `json:"bonds,omitempty"`
	Box       string          `json:"box,omitempty"`
	Labels    []int           `json:"labels,omitempty"`
	Kernel    *lattice.Stored `json:"kernel,omitempty"`
}

// Bond is the form of a bond, whose coupling is J plus a multiple of each symbol.
type Bond struct {
	From    int                   `json:"from"`
	To      int                   `json:"to"`
	By      []int                 `json:"by"`
	J       *num.Stored           `json:"J"`
	Symbols map[string]num.Stored `json:"symbols,omitempty"`
}

// FromLattice returns the form of l.
func FromLattice(l *lattice.Lattice) Lattice {
	c := l.Cell()
	if c == nil && l.Finite() {
		return Lattice{Kernel: new(l.Stored())}
	}
	if c == nil {
		return Lattice{Name: l.String()}
	}
	return Lattice{
		Name: c.Name, Metric: Map(c.Metric, FromVector), Positions: Map(c.Positions, FromVector), Box: l.Box(), Labels: l.Labels(),
		Bonds: Map(c.Bonds, func(b lattice.Bond) Bond {
			form := Bond{From: b.From, To: b.To, By: b.By, J: &num.Stored{Num: b.J}, Symbols: map[string]num.Stored{}}
			for t := range b.Symbols.All() {
				form.Symbols[t.At(0).Symbol.Name()] = num.Stored{Num: num.FromRat(t.Coefficient())}
			}
			return form
		}),
	}
}

// Load returns the lattice.
func (s Lattice) Load() (*lattice.Lattice, error) {
	switch {
	case s.Kernel != nil && s.Bonds == nil && s.Box == "":
		return s.Kernel.Lattice()
	case s.Bonds == nil && s.Box == "" && strings.HasPrefix(s.Name, "hypercubic:"):
		return lattice.Named(s.Name)
	case s.Kernel != nil || s.Metric == nil || s.Positions == nil:
		return nil, errors.New(`a lattice has "metric", "positions" and "bonds", or else "kernel"`)
	}
	bonds, err := Each(s.Bonds, Bond.load)
	if err != nil {
		return nil, err
	}
	l, err := lattice.FromCell(lattice.Cell{Name: s.Name, Metric: Map(s.Metric, Vector.Load), Positions: Map(s.Positions, Vector.Load), Bonds: bonds})
	if err == nil && s.Box != "" {
		l, err = l.ParseBox(s.Box)
	}
	if err == nil && s.Labels != nil {
		l, err = l.WithLabels(s.Labels)
	}
	return l, err
}

func (s Bond) load() (b lattice.Bond, err error) {
	if s.J == nil {
		return b, errors.New(`a bond has a coupling "J"`)
	}
	b = lattice.Bond{From: s.From, To: s.To, By: s.By, J: s.J.Num}
	for name, factor := range s.Symbols {
		symbol, err := poly.ParseSymbol(name)
		if err != nil || symbol.Kind() != poly.KindCoupling || !factor.IsExact() {
			return b, errors.New(`the "symbols" of a bond are J1, J2, …, each with an exact factor`)
		}
		b.Symbols = b.Symbols.Add(poly.Var(symbol).Mul(poly.Rat(factor.Rat())))
	}
	return b, nil
}
