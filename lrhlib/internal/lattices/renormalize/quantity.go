package renormalize

import (
	"fmt"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/lattices/lattice"
)

// MaxDerivative is the highest derivative of the free energy in the field.
const MaxDerivative = 16

type kind int

const (
	derivative kind = iota
	secondMoment
	correlation
	structureFactor
	vertex2

	// These follow from the others by arithmetic; see derived.go.
	energy
	specificHeat
	correlationLength
	mass
	coupling

	// These are functions of φ alone.
	potential
	fullPotential
	field
)

// Quantity is what a series expands. The zero value is the free energy.
type Quantity struct {
	kind kind
	n    int // the most derivatives of W in the field that it needs
}

var quantities = map[string]Quantity{
	"free-energy": {}, "magnetisation": {n: 1}, "magnetization": {n: 1},
	"mu2": {secondMoment, 2}, "correlation": {correlation, 2}, "structure-factor": {structureFactor, 2}, "vertex2": {vertex2, 2},
	"energy": {kind: energy}, "specific-heat": {kind: specificHeat}, "xi2": {correlationLength, 2}, "mass2": {mass, 2},
	"g4": {coupling, 4}, "r6": {coupling, 6}, "r8": {coupling, 8},
	"potential": {kind: potential}, "full-potential": {kind: fullPotential}, "field": {kind: field},
}

// ParseQuantity reads a name as the command line has it.
func ParseQuantity(name string) (Quantity, error) {
	if q, known := quantities[name]; known {
		return q, nil
	}
	if n, err := strconv.Atoi(strings.TrimPrefix(name, "chi")); err == nil && name == "chi"+strconv.Itoa(n) {
		const outOfRange = "the quantity %s is out of range: want chi1 to chi%d"
		switch {
		case n < 1:
			return Quantity{}, fmt.Errorf(outOfRange, name, MaxDerivative)
		case n > MaxDerivative:
			return Quantity{}, fault.Limitf(outOfRange, name, MaxDerivative)
		}
		return Quantity{n: n}, nil
	}
	return Quantity{}, fmt.Errorf("unknown quantity %q: want free-energy, magnetisation, chi2, chi4 or another chiN, mu2, "+
		"correlation, structure-factor, vertex2, energy, specific-heat, xi2, mass2, g4, r6, r8, potential, full-potential or field", name)
}

// AtFixedMean reports whether q is a function of φ only, and not of the field.
func (q Quantity) AtFixedMean() bool { return q.kind >= potential }

// NeedsPlace reports whether q is taken at a displacement.
func (q Quantity) NeedsPlace() bool { return q.kind == correlation }

// NeedsMomentum reports whether q is taken at a momentum.
func (q Quantity) NeedsMomentum() bool { return q.kind == structureFactor || q.kind == vertex2 }

// twoPoint reports whether q follows from G(x) alone.
func (q Quantity) twoPoint() bool { return q.n == 2 }

// byPlaces reports whether q needs G(x) itself. The second moment of a chain is the
// sum of those of its blocks only if their first moments vanish.
func (q Quantity) byPlaces(l *lattice.Lattice) bool {
	return q.NeedsPlace() || q.NeedsMomentum() || q.needsDistances() && !l.Centred()
}

func (q Quantity) needsDistances() bool {
	return q.kind == secondMoment || q.kind == correlationLength || q.kind == mass || q == Quantity{coupling, 4}
}

// Setting is what the tables of a quantity depend on, besides the lattice and the order.
type Setting struct {
	Even       bool // the measure is even, and the field zero
	Vector     bool // the spin has N components
	Transverse bool // the quantity is that of a component across the field
}

// TableRequest returns the least table that is particular to q. With an even
// measure at zero field, each vertex of odd degree needs a derivative in the field.
func (q Quantity) TableRequest(l *lattice.Lattice, order int, s Setting) blocktable.Request {
	request := blocktable.Request{Order: order, MaxOdd: blocktable.AnyOdd, Places: q.byPlaces(l)}
	request.Moments = q.needsDistances() && !request.Places
	if q.kind == energy {
		request.Order++
	}
	n := q.n
	if q.needsDistances() {
		n = 2
	}
	if s.Even {
		request.MaxOdd = n &^ 1
	}
	switch {
	case !s.Vector:
	case s.Even && n <= 2:
		request.Lines = blocktable.Isotropic
	case s.Transverse:
		request.Lines = blocktable.Transverse
	default:
		request.Lines = blocktable.Longitudinal
	}
	return request
}

// degree returns how many spins q has beyond the two for each power of K.
func (q Quantity) degree() int {
	if q.kind == field {
		return -1
	}
	return q.n
}

// reach returns by how much the highest cumulant in q exceeds the highest degree of a vertex.
func (q Quantity) reach() int {
	if q.kind == secondMoment || q.kind == field {
		return 1
	}
	return q.n
}
