package renormalize

import (
	"fmt"
	"strconv"
	"strings"
)

// MaxDerivative is the highest derivative of the free energy in the field.
const MaxDerivative = 16

type kind int

const (
	derivative kind = iota
	secondMoment
	potential
	fullPotential
	field
)

// Quantity is what a series expands. The zero value is the free energy.
type Quantity struct {
	kind kind
	n    int // which derivative of W
}

// ParseQuantity reads a name as the command line has it.
func ParseQuantity(name string) (Quantity, error) {
	switch name {
	case "free-energy":
		return Quantity{}, nil
	case "magnetisation", "magnetization":
		return Quantity{n: 1}, nil
	case "mu2":
		return Quantity{secondMoment, 2}, nil
	case "potential":
		return Quantity{kind: potential}, nil
	case "full-potential":
		return Quantity{kind: fullPotential}, nil
	case "field":
		return Quantity{kind: field}, nil
	}
	if n, err := strconv.Atoi(strings.TrimPrefix(name, "chi")); err == nil && name == "chi"+strconv.Itoa(n) {
		if n < 1 || n > MaxDerivative {
			return Quantity{}, fmt.Errorf("the quantity %s is out of range: want chi1 to chi%d", name, MaxDerivative)
		}
		return Quantity{n: n}, nil
	}
	return Quantity{}, fmt.Errorf("unknown quantity %q: want free-energy, magnetisation, chi2, chi4, chi6 or another chiN, mu2, potential, full-potential or field", name)
}

// AtFixedMean reports whether q is a function of φ, and not of the field.
func (q Quantity) AtFixedMean() bool { return q.kind >= potential }

// width returns how many orders in δ the solver needs: W⁽ⁿ⁾ is derivative n−1 of M₁.
func (q Quantity) width() int { return max(1, q.n) }

// degree returns how many spins q has beyond the two for each power of K.
func (q Quantity) degree() int {
	if q.kind == field {
		return -1
	}
	return q.n
}

// reach returns by how much the highest cumulant in q exceeds the order.
func (q Quantity) reach() int {
	if q.kind == secondMoment || q.kind == field {
		return 1
	}
	return q.n
}
