package poly

import (
	"fmt"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/typeset"
)

// Kind tells the families of symbols apart, in the order in which a monomial
// writes them.
type Kind uint8

// The families of symbols.
const (
	KindD          Kind = iota // the dimension of a hypercubic lattice
	KindN                      // the number of components of the field
	KindCoupling               // J_n, the couplings of a lattice
	KindPhi                    // the mean field φ
	KindGamma                  // γ_n, the derivatives of the single-site effective action
	KindOmega                  // ω_n, the single-site cumulants
	KindTransverse             // ω_{a,t}, those of an O(N) model with indices across the field
)

// families holds the spellings of each kind. In Mathematica D and N are functions.
var families = [...]struct {
	name, text, latex, mathematica string
	indexed                        bool
}{
	KindD:          {"D", "D", "D", "dim", false},
	KindN:          {"N", "N", "N", "ncomp", false},
	KindCoupling:   {"J", "J", "J", "J", true},
	KindPhi:        {"phi", "φ", `\varphi`, "phi", false},
	KindGamma:      {"gamma", "γ", `\gamma`, "gamma", true},
	KindOmega:      {"omega", "ω", `\omega`, "omega", true},
	KindTransverse: {"omega", "ω", `\omega`, "omega", true},
}

// SymbolExamples ends the messages about an unknown symbol.
const SymbolExamples = "omega4, gamma2, phi, D, N or J1"

const indexBits = 13

// MaxIndex is the largest n of ω_n, γ_n and J_n.
const MaxIndex = 1<<indexBits - 1

// Symbol is one variable. Symbols sort by kind, then by index.
type Symbol uint16

// The symbols without an index.
const (
	D   = Symbol(KindD) << indexBits
	N   = Symbol(KindN) << indexBits
	Phi = Symbol(KindPhi) << indexBits
)

// OmegaSymbol returns the symbol ω_n. It panics unless 0 ≤ n ≤ MaxIndex.
func OmegaSymbol(n int) Symbol { return indexed(KindOmega, n) }

// GammaSymbol returns the symbol γ_n. It panics unless 0 ≤ n ≤ MaxIndex.
func GammaSymbol(n int) Symbol { return indexed(KindGamma, n) }

// CouplingSymbol returns the symbol J_n. It panics unless 0 ≤ n ≤ MaxIndex.
func CouplingSymbol(n int) Symbol { return indexed(KindCoupling, n) }

// ShiftedN returns the symbol N+k, whose negative powers are the poles of a series in N. A [Poly] never holds it.
func ShiftedN(k int) Symbol { return indexed(KindN, k) }

func (s Symbol) shifted() bool { return s.Kind() == KindN && s != N }

const (
	omega2 = Symbol(KindOmega)<<indexBits | 2
	gamma2 = Symbol(KindGamma)<<indexBits | 2
)

func indexed(kind Kind, n int) Symbol {
	if n < 0 || n > MaxIndex {
		panic(fmt.Sprintf("poly: index %d is outside 0…%d", n, MaxIndex))
	}
	return Symbol(kind)<<indexBits | Symbol(n)
}

// Kind returns the family of s.
func (s Symbol) Kind() Kind { return Kind(s >> indexBits) }

// Index returns the n of ω_n, γ_n, J_n or N+n, and 0 for the other symbols.
func (s Symbol) Index() int { return int(s & MaxIndex) }

// IsParameter reports whether s is D, N or a coupling. These are constants under
// differentiation, and a single site gives them no value.
func (s Symbol) IsParameter() bool { return s.Kind() < KindPhi }

// Invertible reports whether s may have a negative power, as ω₂, γ₂ and N+k may.
func (s Symbol) Invertible() bool { return s == omega2 || s == gamma2 || s.shifted() }

// Degree returns the paper's grading: n for ω_n, −n for γ_n, 1 for φ = ω₁, and 0
// for a parameter.
func (s Symbol) Degree() int {
	along, across := s.Legs()
	return [...]int{KindPhi: 1, KindGamma: -along, KindOmega: along, KindTransverse: along + across}[s.Kind()]
}

// spelled takes the ways to write one index and two.
func (s Symbol) spelled(stem string, index func(int) string, pair string) string {
	if along, across := s.Legs(); across > 0 {
		return stem + fmt.Sprintf(pair, along, across)
	}
	if s.shifted() {
		return fmt.Sprintf("(%s+%d)", stem, s.Index())
	}
	if families[s.Kind()].indexed {
		return stem + index(s.Index())
	}
	return stem
}

// Name returns an ASCII name, such as omega4, omega1t2, phi or J1.
func (s Symbol) Name() string { return s.spelled(families[s.Kind()].name, strconv.Itoa, "%dt%d") }

// String returns s as ω₄, ω₁,₂, φ or J₁.
func (s Symbol) String() string {
	if along, across := s.Legs(); across > 0 {
		return OmegaSymbol(along).String() + "," + typeset.Subscript(across)
	}
	return s.spelled(families[s.Kind()].text, typeset.Subscript, "")
}

// Latex returns s in the paper's notation.
func (s Symbol) Latex() string {
	return s.spelled(families[s.Kind()].latex, func(n int) string { return "_" + typeset.Group(n) }, "_{%d,%d}")
}

// Mathematica returns s in the Wolfram Language, such as omega[4], dim or J[1].
func (s Symbol) Mathematica() string {
	return s.spelled(families[s.Kind()].mathematica, func(n int) string { return fmt.Sprintf("[%d]", n) }, "[%d, %d]")
}

// SymPy returns s for sympy.sympify, to which a bare N is a function.
func (s Symbol) SymPy() string {
	if s.Kind() == KindN {
		return s.spelled("Symbol('N')", nil, "")
	}
	return s.Name()
}

// ParseSymbol is the inverse of [Symbol.Name].
func ParseSymbol(name string) (Symbol, error) {
	var along, across int
	if _, err := fmt.Sscanf(name, "omega%dt%d", &along, &across); err == nil {
		if s, err := userCumulant(along, across); err != nil || s.Name() == name {
			return s, err
		}
	}
	stem := strings.TrimRight(name, digits+")")
	n, _ := strconv.Atoi(strings.TrimSuffix(name[len(stem):], ")"))
	for kind := range KindTransverse {
		if s := indexed(kind, min(n, MaxIndex)); s.Name() == name {
			return s, nil
		}
	}
	return 0, fmt.Errorf("unknown symbol %q: want a name such as %s", name, SymbolExamples)
}
