package lrh

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/systemfile"
	"lrh/lrhlib/internal/models/finite"
	"lrh/lrhlib/internal/models/singlesite"
)

// System is a finite set of sites, counted from 0, with the action
//
//	S = Σ s_x(χ_x) + (κ/2) Σ χ_x ℓ_xy χ_y
//
// and either a field H_x or a mean φ_x at each site. The other of the two
// follows from the site alone, by φ = ω₁(H). Thus W_l is taken at H and Γ_l at φ
// whichever was given, and they expand W and Γ = φ·H − W − (κ/2)φℓφ about κ = 0.
//
// Results are exact if the data are rational, and else have the digits of the
// models as far as the data allow. The zero value has no sites and gives errors.
type System struct {
	system *finite.System
}

// NewSystem returns the system at H = 0 with the hopping matrix ℓ, and with one
// model for all sites or one for each. The hopping is a slice of rows, a
// [Matrix], or a [Lattice] on a box. It must be symmetric with a zero diagonal,
// and is negative for a ferromagnet.
func NewSystem(hopping any, models ...Model) System {
	return must(NewSystemContext(DefaultContext(), hopping, models...))
}

// NewSystemContext is [NewSystem] under a context.
func NewSystemContext(ctx context.Context, hopping any, models ...Model) (_ System, err error) {
	defer catch(&err)
	if lattice, is := hopping.(Lattice); is {
		hopping = lattice.HoppingMatrix()
	}
	rows, err := toRows(ctx, hopping)
	if check(ctx.Err()); err != nil {
		failf("the hopping matrix: %w", err)
	}
	measures, digits := make([]*singlesite.Model, len(models)), 0
	for x, model := range models {
		measures[x], digits = must(model.site()), max(digits, model.Digits())
	}
	return System{must(finite.New(must(finite.NewHopping(ctx, rows)), measures, digits))}, nil
}

// ParseSystem reads a system from JSON, such as
//
//	{"hopping": [[0, "-2/3"], ["-2/3", 0]], "model": "ising", "phi": [0.5, 0]}
//
// In place of "phi" there may be "field", and in place of "model" a list "sites"
// of objects with "values" and "probabilities". Numbers are read exactly,
// but for unquoted floats printed in full, which count as rounded.
func ParseSystem(text string) System { return System{must(systemfile.Parse(DefaultContext(), text))} }

// ReadSystem is [ParseSystem] for a file, which may also be one of [Save].
// The path "-" is standard input.
func ReadSystem(path string) System {
	return readFile(path, orSaved(func(data []byte) (System, error) {
		text, err := textfile.Decode(data)
		if err != nil {
			return System{}, err
		}
		system, err := systemfile.Parse(DefaultContext(), text)
		return System{system}, err
	}))
}

func (s System) checked() (*finite.System, error) {
	if s.system == nil {
		return nil, errors.New("the zero System has no sites: use lrh.NewSystem")
	}
	return s.system, nil
}

// atKappa returns the system with the hopping κℓ.
func (s System) atKappa(ctx context.Context, kappa any) *finite.System {
	system := must(s.checked())
	factor, err := toNum(kappa)
	if err != nil {
		failf("κ: %w", err)
	}
	return must(system.Scaled(ctx, factor))
}

// oneOrMore converts a number or a slice of numbers.
func oneOrMore(values any) ([]num.Num, error) {
	if isList(values) {
		return toNums(values)
	}
	value, err := toNum(values)
	return []num.Num{value}, err
}

// AtField returns the system in the fields H: one number for all sites, or a
// slice with one for each.
func (s System) AtField(h any) System {
	return System{must(must(s.checked()).WithFields(must(oneOrMore(h))))}
}

// AtMean returns the system at the means φ: one number for all sites, or a slice
// with one for each.
func (s System) AtMean(phi any) System {
	return System{must(must(s.checked()).WithMeans(must(oneOrMore(phi))))}
}

// Approx returns the system set to give all results in floating point, to that
// many digits, even if its data are exact. Up to about 8 digits it mostly
// gets by with float64 arithmetic, which is the fastest.
func (s System) Approx(digits int) System {
	check(num.CheckDigits(digits))
	return System{must(s.checked()).Floating(digits)}
}

// Len returns the number of sites.
func (s System) Len() int {
	if s.system == nil {
		return 0
	}
	return s.system.N()
}

// Hopping returns the matrix ℓ.
func (s System) Hopping() Matrix {
	if s.system == nil {
		return Matrix{}
	}
	return Matrix{s.system.Hopping().Matrix}
}

// String describes the system in a line.
func (s System) String() string {
	if s.system == nil {
		return "no system"
	}
	models, given := s.system.Models(), "fields"
	model := models[0].String()
	if slices.ContainsFunc(models, func(m *singlesite.Model) bool { return m.String() != model }) {
		model = "several models"
	}
	if s.system.AtMean() {
		given = "means"
	}
	return fmt.Sprintf("a system of size %d (%s) at given %s", s.Len(), model, given)
}
