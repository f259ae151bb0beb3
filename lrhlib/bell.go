package lrh

import (
	"fmt"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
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

// Bell returns B̌_{mk} of GamvsW6: the order κᵐ of (κH₁ + κ²H₂ + ⋯)ᵏ/k!. m is at
// most 40.
func Bell(m, k int) BellPolynomial {
	if m < 0 || k < 0 || m > maxBellOrder {
		failf("a Bell polynomial needs 0 ≤ m ≤ %d and k ≥ 0, not m = %d and k = %d", maxBellOrder, m, k)
	}
	if k > m {
		return BellPolynomial{}
	}
	return BellPolynomial{recursion.Bell(m, k, 1)}
}

// Terms returns the terms.
func (b BellPolynomial) Terms() []BellTerm {
	terms := make([]BellTerm, len(b.terms))
	for i, t := range b.terms {
		terms[i] = BellTerm{new(big.Rat).Set(t.Coefficient), slices.Clone(t.Parts)}
	}
	return terms
}

func (b BellPolynomial) pieces(limit int) []poly.Piece {
	var pieces []poly.Piece
	for _, t := range b.terms[:min(limit, len(b.terms))] {
		piece := poly.Rat(t.Coefficient).Pieces(1)[0]
		if !t.Coefficient.IsInt() {
			piece.Text = "(" + piece.Text + ")"
		} else if len(t.Parts) > 0 {
			piece.Text, piece.Latex = "", ""
		}
		for i, power := 0, 1; i < len(t.Parts); i, power = i+1, power+1 {
			if i+1 < len(t.Parts) && t.Parts[i+1] == t.Parts[i] {
				continue
			}
			piece.Text += "H" + poly.Subscript(t.Parts[i])
			piece.Latex += fmt.Sprintf("H_{%d}", t.Parts[i])
			if power > 1 {
				piece.Text += poly.Superscript(power)
				piece.Latex += fmt.Sprintf("^{%d}", power)
			}
			piece.Width, power = piece.Width+3, 0
		}
		pieces = append(pieces, piece)
	}
	if len(b.terms) > limit {
		note := "(" + moreItems(len(b.terms)-limit, "term") + ")"
		pieces = append(pieces, poly.Piece{Text: "… " + note, Latex: `\cdots\ \text{` + note + "}", Width: 22})
	}
	return pieces
}

// String returns the polynomial in full, as H₁H₃ + (1/2)H₂².
func (b BellPolynomial) String() string { return poly.JoinText(b.pieces(len(b.terms))) }

// Latex returns the polynomial in full.
func (b BellPolynomial) Latex() string {
	return poly.Aligned(poly.BreakLatex(b.pieces(len(b.terms)), poly.LineWidth))
}

// Preview returns the first terms as text and as LaTeX, and how many remain.
func (b BellPolynomial) Preview() (text, latex string) {
	pieces := b.pieces(poly.PreviewTerms)
	return poly.JoinText(pieces), poly.Aligned(poly.BreakLatex(pieces, poly.LineWidth))
}
