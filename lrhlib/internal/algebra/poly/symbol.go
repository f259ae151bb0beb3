package poly

import (
	"fmt"
	"strconv"
	"strings"
)

// Kind tells the families of symbols apart, in the order in which a monomial
// writes them.
type Kind uint8

// The families of symbols.
const (
	KindD     Kind = iota // the dimension of a hypercubic lattice
	KindPhi               // the mean field φ
	KindGamma             // γ_n, the derivatives of the single-site effective action
	KindOmega             // ω_n, the single-site cumulants
)

const indexBits = 14

// MaxIndex is the largest n of ω_n and γ_n.
const MaxIndex = 1<<indexBits - 1

// Symbol is one variable. Symbols sort by kind, then by index.
type Symbol uint16

// The symbols without an index.
const (
	D   = Symbol(KindD) << indexBits
	Phi = Symbol(KindPhi) << indexBits
)

// OmegaSymbol returns the symbol ω_n. It panics unless 0 ≤ n ≤ MaxIndex.
func OmegaSymbol(n int) Symbol { return indexed(KindOmega, n) }

// GammaSymbol returns the symbol γ_n. It panics unless 0 ≤ n ≤ MaxIndex.
func GammaSymbol(n int) Symbol { return indexed(KindGamma, n) }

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

// Index returns the n of ω_n or γ_n, and 0 for D and φ.
func (s Symbol) Index() int { return int(s & MaxIndex) }

// Invertible reports whether s may have a negative power, as ω₂ and γ₂ may.
func (s Symbol) Invertible() bool { return s == omega2 || s == gamma2 }

// Degree returns the paper's grading: n for ω_n, −n for γ_n, 1 for φ = ω₁.
func (s Symbol) Degree() int {
	return [...]int{KindD: 0, KindPhi: 1, KindGamma: -s.Index(), KindOmega: s.Index()}[s.Kind()]
}

func (s Symbol) hasIndex() bool { return s.Kind() >= KindGamma }

// Name returns an ASCII name: omega4, gamma2, phi or D.
func (s Symbol) Name() string {
	name := [...]string{"D", "phi", "gamma", "omega"}[s.Kind()]
	if s.hasIndex() {
		name += strconv.Itoa(s.Index())
	}
	return name
}

// String returns s as ω₄, γ₂, φ or D.
func (s Symbol) String() string {
	name := [...]string{"D", "φ", "γ", "ω"}[s.Kind()]
	if s.hasIndex() {
		name += Subscript(s.Index())
	}
	return name
}

// Latex returns s in the paper's notation.
func (s Symbol) Latex() string {
	name := [...]string{"D", `\varphi`, `\gamma`, `\omega`}[s.Kind()]
	if s.hasIndex() {
		name += "_" + latexGroup(s.Index())
	}
	return name
}

// ParseSymbol is the inverse of [Symbol.Name].
func ParseSymbol(name string) (Symbol, error) {
	switch name {
	case "D":
		return D, nil
	case "phi":
		return Phi, nil
	}
	n, err := strconv.Atoi(strings.TrimLeft(name, "aegmo"))
	if err == nil && 0 <= n && n <= MaxIndex {
		for _, s := range []Symbol{OmegaSymbol(n), GammaSymbol(n)} {
			if s.Name() == name {
				return s, nil
			}
		}
	}
	return 0, fmt.Errorf("unknown symbol %q: want a name such as omega4, gamma2, phi or D", name)
}
