package poly

import (
	"strconv"
	"strings"

	"lrh/lrhlib/internal/typeset"
)

// String returns m as γ₂ω₃², and 1 for the empty product.
func (m Monomial) String() string {
	if m.Len() == 0 {
		return "1"
	}
	var text strings.Builder
	for _, f := range m.Factors() {
		text.WriteString(f.Symbol.String())
		if f.Power != 1 {
			text.WriteString(typeset.Superscript(f.Power))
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
			parts[i] += "^" + typeset.Group(f.Power)
		}
	}
	return strings.Join(parts, " ")
}

// width estimates the typeset width of m, in digits.
func (m Monomial) width() float64 {
	width := 0.0
	for _, f := range m.Factors() {
		script := len(strconv.Itoa(f.Symbol.Index()))
		if f.Symbol.Kind() == KindTransverse {
			script = 3
		}
		if f.Power != 1 {
			script = max(script, len(strconv.Itoa(f.Power)))
		}
		if f.Symbol.shifted() {
			width += 5
		}
		width += 1.3 + 0.85*float64(script)
	}
	return width
}

// Formula returns the term as one of a sum, with a factor 1 left out.
func (t Term) Formula() typeset.Formula {
	f := typeset.Rat(t.coefficient.view())
	switch {
	case t.Len() == 0:
		return f
	case f.Text == "1":
		f.Text, f.Latex, f.Width = "", "", 2.5
	case strings.Contains(f.Text, "/"):
		f.Text = "(" + f.Text + ")"
		fallthrough
	default:
		f.Latex += `\,`
	}
	f.Text, f.Latex, f.Width = f.Text+t.Monomial.String(), f.Latex+t.Monomial.Latex(), f.Width+t.width()
	return f
}

// String returns the term with its coefficient, which the embedded method would leave out.
func (t Term) String() string { return t.Poly().String() }

// Latex does the same in the paper's notation.
func (t Term) Latex() string { return t.Poly().Latex() }

// Pieces returns the first terms in reading order, at most limit of them, and
// after them one that says how many remain.
func (p Poly) Pieces(limit int) typeset.Sum {
	terms := p.Terms()
	return typeset.FirstTerms(len(terms), limit, func(i int) typeset.Formula { return terms[i].Formula() })
}

// String returns p in full, as ω₄ − γ₂ω₃².
func (p Poly) String() string { return p.Pieces(p.Len()).String() }

// Latex returns p in full, without delimiters, in lines that fit a notebook.
func (p Poly) Latex() string { return p.Pieces(p.Len()).Latex() }

// Preview returns the first terms as text and as LaTeX, and how many remain.
func (p Poly) Preview() (text, latex string) { return p.Pieces(typeset.PreviewTerms).Both() }
