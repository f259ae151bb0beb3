package lrh

import (
	"math/big"
	"slices"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/typeset"

	"lrh/lrhlib/internal/rules/recursion"
)

const maxBellOrder = 40

// BellPolynomial is a modified Bell polynomial in the sources H₁, H₂, …. The zero
// value is 0.
type BellPolynomial struct {
	terms []recursion.BellTerm
}

// BellTerm is Coefficient times the product of H_m over the Orders m.
type BellTerm struct {
	Coefficient *big.Rat
	Orders      []int // ascending
}

// Bell returns B̌_{mk} of (16): the order κᵐ of (κH₁ + κ²H₂ + ⋯)ᵏ/k!. m is at
// most 40.
func Bell(m, k int) BellPolynomial {
	if m < 0 || k < 0 || m > maxBellOrder {
		check(fault.LimitIf(m > maxBellOrder, "a Bell polynomial needs 0 ≤ m ≤ %d and k ≥ 0, not m = %d and k = %d", maxBellOrder, m, k))
	}
	if k > m {
		return BellPolynomial{}
	}
	return BellPolynomial{recursion.Bell(m, k, 1)}
}

// Terms returns the terms.
func (b BellPolynomial) Terms() []BellTerm {
	return mapAll(b.terms, func(t recursion.BellTerm) BellTerm {
		return BellTerm{new(big.Rat).Set(t.Coefficient), slices.Clone(t.Parts)}
	})
}

func (b BellPolynomial) sum(limit int) typeset.Sum {
	return typeset.FirstTerms(len(b.terms), limit, func(i int) typeset.Formula { return b.terms[i].Formula() })
}

// String returns the polynomial in full, as H₁H₃ + (1/2)H₂².
func (b BellPolynomial) String() string { return b.sum(len(b.terms)).String() }

// Latex returns the polynomial in full.
func (b BellPolynomial) Latex() string { return b.sum(len(b.terms)).Latex() }

// Preview returns the first terms as text and as LaTeX, and how many remain.
func (b BellPolynomial) Preview() (text, latex string) { return b.sum(typeset.PreviewTerms).Both() }
