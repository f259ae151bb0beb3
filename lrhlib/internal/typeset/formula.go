// Package typeset writes formulas, sums and tables as plain text, LaTeX and HTML,
// and keeps users' text from being read as markup. It knows no mathematics and
// lies below all that does, so that each value can print itself.
//
// LaTeX is limited to what pdflatex, KaTeX and MathJax all read. None of them
// breaks a formula into lines, so that is done here, from estimated widths.
package typeset

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Formula is a short formula in two notations. Text may hold what a user wrote;
// Latex is for math mode and is already escaped.
type Formula struct {
	Text, Latex string
	Negative    bool    // as a term of a [Sum], which writes the sign
	Width       float64 // of the typeset term with its sign, in digits; only a Sum needs it
}

// New returns the formula with these notations.
func New(text, latex string) Formula { return Formula{Text: text, Latex: latex} }

// Plain returns a formula that reads the same in both notations.
func Plain(text string) Formula { return New(text, text) }

// Int returns n as a formula.
func Int(n int) Formula { return Plain(strconv.Itoa(n)) }

// Words returns fixed text that needs no escaping; for any other see [Math].
func Words(text string) Formula { return New(text, `\text{`+text+"}") }

// Indexed returns a letter with a subscript, such as x₁.
func Indexed(letter string, n int) Formula {
	return New(letter+Subscript(n), fmt.Sprintf("%s_{%d}", letter, n))
}

// Join sets the parts side by side, with the separator between them.
func Join(separator string, parts ...Formula) Formula {
	texts, formulas := make([]string, len(parts)), make([]string, len(parts))
	for i, part := range parts {
		texts[i], formulas[i] = part.Text, part.Latex
	}
	return New(strings.Join(texts, separator), strings.Join(formulas, separator))
}

// Braced returns the elements as a set, {a,b}.
func Braced(elements ...Formula) Formula {
	inner := Join(",", elements...)
	return New("{"+inner.Text+"}", `\{`+inner.Latex+`\}`)
}

// Rat returns c as a term of a sum.
func Rat(c *big.Rat) Formula {
	num, den := new(big.Int).Abs(c.Num()).String(), c.Denom().String()
	if c.IsInt() {
		return Formula{num, num, c.Sign() < 0, 2.8 + float64(len(num))}
	}
	return Formula{num + "/" + den, `\frac{` + num + "}{" + den + "}", c.Sign() < 0, 3.5 + float64(max(len(num), len(den)))}
}

// The small digits, then the minus sign.
const (
	Subscripts   = "₀₁₂₃₄₅₆₇₈₉₋"
	Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
)

// Subscript returns n in subscript digits.
func Subscript(n int) string { return smallDigits(n, []rune(Subscripts)) }

// Superscript returns n in superscript digits.
func Superscript(n int) string { return smallDigits(n, []rune(Superscripts)) }

func smallDigits(n int, small []rune) string {
	return strings.Map(func(r rune) rune { return small[strings.IndexRune("0123456789-", r)] }, strconv.Itoa(n))
}

// Group returns n as a script in LaTeX, in braces unless it is one digit.
func Group(n int) string {
	if 0 <= n && n <= 9 {
		return strconv.Itoa(n)
	}
	return "{" + strconv.Itoa(n) + "}"
}

// More says how many items of a kind were left out, as in "3 more terms".
func More(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d more %s", count, noun)
}
