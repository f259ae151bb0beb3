package expansion

import "slices"

// Name is the left-hand side of a formula, such as Γ₄⁽²⁾. An expansion that comes
// from arithmetic has none, and an empty Symbol.
type Name struct {
	Symbol      string `json:"symbol"` // W, Γ or H
	Order       int    `json:"order"`
	Derivatives int    `json:"derivatives"`
}

// Checked returns n if it is one of lrh's own names and else none, so that no
// file puts its text into a formula.
func (n Name) Checked() Name {
	if !slices.Contains([]string{"W", "Γ", "H"}, n.Symbol) || n.Order < 0 || n.Derivatives < 0 || n.Derivatives > MaxRoots {
		return Name{}
	}
	return n
}
