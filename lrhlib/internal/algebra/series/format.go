package series

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/typeset"
)

// greek holds the Greek letters that can name a variable.
var greek = map[string]string{
	"α": `\alpha`, "β": `\beta`, "δ": `\delta`, "ε": `\epsilon`, "κ": `\kappa`, "λ": `\lambda`,
	"μ": `\mu`, "ξ": `\xi`, "ρ": `\rho`, "τ": `\tau`,
}

// isName reports whether name is a Latin letter followed by letters and digits.
func isName(name string) bool {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	return strings.IndexAny(name, letters) == 0 && strings.Trim(name, letters+"0123456789") == ""
}

// checkVariable admits only names that are safe in every output format.
func checkVariable(name string) error {
	if isName(name) && len(name) <= 16 || greek[name] != "" {
		return nil
	}
	return fmt.Errorf("cannot name a variable %q: want up to 16 Latin letters and digits, or one of αβδεκλμξρτ", name)
}

// VariableLatex returns the name of a variable as a formula.
func VariableLatex(name string) string {
	switch {
	case greek[name] != "":
		return greek[name]
	case len(name) > 1:
		return `\mathit{` + name + `}`
	}
	return name
}

func powerPiece(variable string, p num.Num) typeset.Formula {
	latex := fmt.Sprintf("%s^{%v}", VariableLatex(variable), p)
	switch {
	case !isWhole(p):
		return typeset.Formula{Text: variable + "^(" + strings.Replace(p.String(), "-", "−", 1) + ")", Latex: latex, Width: 5}
	case p.IsZero():
		return typeset.Formula{}
	case floor(p) == 1:
		return typeset.Formula{Text: variable, Latex: VariableLatex(variable), Width: 2}
	}
	return typeset.Formula{Text: variable + typeset.Superscript(floor(p)), Latex: latex, Width: 3.5}
}

// followedBy returns the product of two pieces, of which b has no sign.
func followedBy(a, b typeset.Formula) typeset.Formula {
	switch {
	case b.Text == "":
		return a
	case a.Text == "1":
		a.Text, a.Latex = b.Text, b.Latex
	default:
		if strings.Contains(a.Text, "/") && !strings.Contains(a.Text, ")") {
			a.Text = "(" + a.Text + ")"
		}
		a.Text, a.Latex = a.Text+" "+b.Text, a.Latex+`\,`+b.Latex
	}
	a.Width += b.Width
	return a
}

func (t Term) piece() typeset.Formula {
	if t.Factor.IsExact() {
		return poly.New(t.Factor.Rat(), t.Monomial).Pieces(1)[0]
	}
	size := t.Factor
	negative := strings.HasPrefix(size.String(), "-")
	if negative {
		size = size.Neg()
	}
	piece := typeset.Formula{Negative: negative, Text: size.String(), Latex: size.Latex(), Width: float64(len(size.String())) + 3}
	if t.Monomial.Len() == 0 {
		return piece
	}
	return followedBy(piece, Term{t.Monomial, num.Int(1)}.piece())
}

func (c Coefficient) pieces() typeset.Sum {
	pieces := make(typeset.Sum, len(c))
	for i, t := range c.Sorted() {
		pieces[i] = t.piece()
	}
	return pieces
}

// String returns a number as "-3/4" or a decimal, and otherwise a polynomial.
func (c Coefficient) String() string {
	if x, ok := c.Number(); ok {
		return x.String()
	}
	return c.pieces().String()
}

// bracket encloses the pieces of a sum. Its brackets need no partner, so a line
// may break between them.
func bracket(pieces typeset.Sum) typeset.Sum {
	first, last := &pieces[0], &pieces[len(pieces)-1]
	size := `\big`
	if slices.ContainsFunc(pieces, func(p typeset.Formula) bool { return strings.Contains(p.Latex, `\frac`) }) {
		size = `\Big`
	}
	sign := pieces.Sign(0)
	first.Negative, first.Text, first.Latex = false, "("+sign.Text+first.Text, size+"l("+sign.Latex+first.Latex
	last.Text, last.Latex = last.Text+")", last.Latex+size+"r)"
	first.Width += 2
	last.Width++
	return pieces
}

// pieces returns the whole orders that fit in the limit of terms, and any remainder.
func (s Series) pieces(limit int) typeset.Sum {
	var pieces typeset.Sum
	for n, c := range s.Coefficients {
		if len(c) == 0 {
			continue
		}
		if len(pieces)+len(c) > limit {
			note := fmt.Sprintf("orders %v to %v not shown", s.PowerAt(n), s.PowerAt(s.Order()))
			if n == s.Order() {
				note = fmt.Sprintf("order %v not shown", s.PowerAt(n))
			}
			return append(pieces, typeset.Ellipsis(note))
		}
		terms := c.pieces()
		if len(terms) > 1 && !s.PowerAt(n).IsZero() {
			terms = bracket(terms)
		}
		terms[len(terms)-1] = followedBy(terms[len(terms)-1], powerPiece(s.Variable, s.PowerAt(n)))
		pieces = append(pieces, terms...)
	}
	if s.Complete {
		return pieces
	}
	rest := powerPiece(s.Variable, s.PowerAt(s.Order()+1))
	if rest.Text == "" {
		rest = typeset.Int(1)
	}
	return append(pieces, typeset.Formula{Text: "O(" + rest.Text + ")", Latex: "O(" + rest.Latex + ")", Width: rest.Width + 6})
}

// String returns s in full, as 1 + 6 v + 30 v² + O(v³).
func (s Series) String() string { return s.pieces(math.MaxInt).String() }

// Latex returns s in full, in lines that fit a notebook.
func (s Series) Latex() string { return s.pieces(math.MaxInt).Latex() }

// Preview returns the first orders as text and as LaTeX, and says which remain.
func (s Series) Preview() (text, latex string) { return s.pieces(typeset.PreviewTerms).Both() }
