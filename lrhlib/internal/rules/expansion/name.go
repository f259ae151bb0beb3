package expansion

import (
	"fmt"

	"lrh/lrhlib/internal/algebra/poly"
)

// Name is the left-hand side of a formula, such as Γ₄⁽²⁾. An expansion that comes
// from arithmetic has none, and an empty Symbol.
type Name struct {
	Symbol      string `json:"symbol"` // W, Γ or H
	Order       int    `json:"order"`
	Derivatives int    `json:"derivatives"`
}

var symbolLatex = map[string]string{"W": "W", "Γ": `\Gamma`, "H": "H"}

// Checked returns n if it is one of lrh's own names and else none, so that no
// file puts its text into a formula.
func (n Name) Checked() Name {
	if symbolLatex[n.Symbol] == "" || n.Order < 0 || n.Derivatives < 0 || n.Derivatives > MaxRoots {
		return Name{}
	}
	return n
}

// LeftSide returns the name with its argument and "=", or nothing.
func (n Name) LeftSide(field Field) (text, latex string) {
	if n.Symbol == "" {
		return "", ""
	}
	text, latex = n.Symbol+poly.Subscript(n.Order), fmt.Sprintf("%s_{%d}", symbolLatex[n.Symbol], n.Order)
	if n.Derivatives > 0 {
		text += "⁽" + poly.Superscript(n.Derivatives) + "⁾"
		latex += fmt.Sprintf("^{(%d)}", n.Derivatives)
	}
	return text + "[" + field.String() + "] =", latex + "[" + field.Latex() + "] ="
}
