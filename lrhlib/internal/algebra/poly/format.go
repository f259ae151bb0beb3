package poly

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// LineWidth is the width of a line of LaTeX that fits a notebook and a page,
// in the units of [Piece.Width].
const LineWidth = 68

// PreviewTerms is the number of terms that [Poly.Preview] shows.
const PreviewTerms = 40

// The digits, then the minus sign.
const (
	subscripts   = "₀₁₂₃₄₅₆₇₈₉₋"
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
)

// Subscript returns n in subscript digits.
func Subscript(n int) string { return smallDigits(n, []rune(subscripts)) }

// Superscript returns n in superscript digits.
func Superscript(n int) string { return smallDigits(n, []rune(superscripts)) }

func smallDigits(n int, small []rune) string {
	return strings.Map(func(r rune) rune {
		if r == '-' {
			return small[10]
		}
		return small[r-'0']
	}, strconv.Itoa(n))
}

func latexGroup(n int) string {
	if 0 <= n && n <= 9 {
		return strconv.Itoa(n)
	}
	return "{" + strconv.Itoa(n) + "}"
}

// String returns m as γ₂ω₃², and 1 for the empty product.
func (m Monomial) String() string {
	if m.Len() == 0 {
		return "1"
	}
	var text strings.Builder
	for _, f := range m.Factors() {
		text.WriteString(f.Symbol.String())
		if f.Power != 1 {
			text.WriteString(Superscript(f.Power))
		}
	}
	return text.String()
}

// Latex returns m in the paper's notation.
func (m Monomial) Latex() string {
	if m.Len() == 0 {
		return "1"
	}
	parts := make([]string, m.Len())
	for i, f := range m.Factors() {
		parts[i] = f.Symbol.Latex()
		if f.Power != 1 {
			parts[i] += "^" + latexGroup(f.Power)
		}
	}
	return strings.Join(parts, " ")
}

// width estimates the typeset width of m, in digits.
func (m Monomial) width() float64 {
	width := 0.0
	for _, f := range m.Factors() {
		script := len(strconv.Itoa(f.Symbol.Index()))
		if f.Power != 1 {
			script = max(script, len(strconv.Itoa(f.Power)))
		}
		width += 1.3 + 0.85*float64(script)
	}
	return width
}

// Piece is one term, ready to be joined with others.
type Piece struct {
	Negative    bool
	Text, Latex string  // without the sign
	Width       float64 // an estimate of the typeset term with its sign, in digits
}

// Piece returns the term's text and LaTeX.
func (t Term) Piece() Piece {
	c := t.coefficient.view()
	num, den := new(big.Int).Abs(c.Num()).String(), c.Denom().String()
	piece := Piece{Negative: c.Sign() < 0, Width: 2.5 + t.width()}
	switch {
	case den != "1":
		piece.Text, piece.Latex = num+"/"+den, `\frac{`+num+"}{"+den+"}"
		if t.Len() > 0 {
			piece.Text = "(" + piece.Text + ")"
		}
		piece.Width += float64(max(len(num), len(den))) + 1
	case num != "1" || t.Len() == 0:
		piece.Text, piece.Latex = num, num
		piece.Width += float64(len(num)) + 0.3
	}
	if t.Len() > 0 {
		if piece.Latex != "" {
			piece.Latex += `\,`
		}
		piece.Text += t.Monomial.String()
		piece.Latex += t.Monomial.Latex()
	}
	return piece
}

// String returns the term with its coefficient.
func (t Term) String() string { return t.Poly().String() }

// Latex returns the term with its coefficient.
func (t Term) Latex() string { return t.Poly().Latex() }

// Pieces returns the first terms in reading order, at most limit of them, and
// after them a piece that says how many remain.
func (p Poly) Pieces(limit int) []Piece {
	terms := p.Terms()
	pieces := make([]Piece, min(limit, len(terms)))
	for i := range pieces {
		pieces[i] = terms[i].Piece()
	}
	return WithRest(pieces, len(terms)-len(pieces))
}

// WithRest appends a piece that says how many terms remain, if any do.
func WithRest(pieces []Piece, rest int) []Piece {
	note := fmt.Sprintf("(%d more terms)", rest)
	switch rest {
	case 0:
		return pieces
	case 1:
		note = "(1 more term)"
	}
	return append(pieces, Piece{Text: "… " + note, Latex: `\cdots\ \text{` + note + "}", Width: float64(len(note) + 5)})
}

// JoinText writes the pieces as a sum on one line.
func JoinText(pieces []Piece) string {
	if len(pieces) == 0 {
		return "0"
	}
	var text strings.Builder
	for i, piece := range pieces {
		switch {
		case i == 0 && piece.Negative:
			text.WriteString("−")
		case piece.Negative:
			text.WriteString(" − ")
		case i > 0:
			text.WriteString(" + ")
		}
		text.WriteString(piece.Text)
	}
	return text.String()
}

// BreakLatex writes the pieces as a sum in lines of at most the given width.
// Each line after the first starts with its sign.
func BreakLatex(pieces []Piece, width float64) []string {
	if len(pieces) == 0 {
		return []string{"0"}
	}
	var lines []string
	var line strings.Builder
	used := 0.0
	for i, piece := range pieces {
		if i > 0 && used+piece.Width > width {
			lines, used = append(lines, line.String()), 0
			line.Reset()
			line.WriteString("{}")
		}
		switch {
		case i == 0 && piece.Negative:
			line.WriteString("-")
		case piece.Negative:
			line.WriteString(" - ")
		case i > 0:
			line.WriteString(" + ")
		}
		line.WriteString(piece.Latex)
		used += piece.Width
	}
	return append(lines, line.String())
}

// Aligned stacks lines of LaTeX flush left. A single line stays as it is.
func Aligned(lines []string) string {
	if len(lines) == 1 {
		return lines[0]
	}
	return "\\begin{aligned}\n&" + strings.Join(lines, " \\\\\n&") + "\n\\end{aligned}"
}

// String returns p in full, as ω₄ − γ₂ω₃².
func (p Poly) String() string { return JoinText(p.Pieces(p.Len())) }

// LatexLines returns p in full, in lines of at most the given width.
func (p Poly) LatexLines(width float64) []string { return BreakLatex(p.Pieces(p.Len()), width) }

// Latex returns p in full, without delimiters, in lines that fit a notebook.
func (p Poly) Latex() string { return Aligned(p.LatexLines(LineWidth)) }

// Preview returns the first terms as text and as LaTeX, and how many remain.
func (p Poly) Preview() (text, latex string) {
	pieces := p.Pieces(PreviewTerms)
	return JoinText(pieces), Aligned(BreakLatex(pieces, LineWidth))
}
