package typeset

import (
	"fmt"
	"strings"
	"unicode"
)

// special gives the characters that TeX treats specially, or that its default
// font lacks, in text mode and in math mode.
var special = map[rune]struct{ text, math string }{
	'#':  {`\#`, `\#`},
	'$':  {`\$`, `\$`},
	'%':  {`\%`, `\%`},
	'&':  {`\&`, `\&`},
	'_':  {`\_`, `\_`},
	'{':  {`\{`, `\{`},
	'}':  {`\}`, `\}`},
	'\\': {`\textbackslash{}`, `{\backslash}`},
	'^':  {`\textasciicircum{}`, `{\hat{\ }}`},
	'~':  {`\textasciitilde{}`, `{\sim}`},
	'<':  {`\textless{}`, `{<}`},
	'>':  {`\textgreater{}`, `{>}`},
	'|':  {`\textbar{}`, `{\vert}`},
	'"':  {`\texttt{"}`, `\texttt{"}`},
	'`':  {"{`}", "\\text{`}"},
}

const (
	greekLetters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩℓ∂∞"
	greekNames   = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau " +
		"upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega ell partial infty"
	// Letters that pdflatex sets from UTF-8 with no package loaded.
	accented = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"
)

// mathSymbol returns the math-mode form of a character beyond ASCII.
func mathSymbol(r rune) (string, bool) {
	for i, letter := range []rune(greekLetters) {
		if letter == r {
			return `{\` + strings.Fields(greekNames)[i] + `}`, true
		}
	}
	switch {
	case r >= '₀' && r <= '₉':
		return fmt.Sprintf("{}_{%d}", r-'₀'), true
	case r == '−':
		return "{-}", true
	case r == '′':
		return "{}'", true
	}
	return "", false
}

// plain returns r for text mode. pdflatex stops at a character that it does
// not know, so such a one is named by its code point.
func plain(r rune) string {
	if r <= unicode.MaxASCII || strings.ContainsRune(accented, r) {
		return string(r)
	}
	return fmt.Sprintf("[U+%04X]", r)
}

// Latex escapes text for LaTeX's text mode, as in a document or a TikZ node.
func Latex(text string) string {
	var out strings.Builder
	for _, r := range printable(text) {
		if forms, found := special[r]; found {
			out.WriteString(forms.text)
		} else if symbol, found := mathSymbol(r); found {
			out.WriteString(`\ensuremath{` + symbol + `}`)
		} else {
			out.WriteString(plain(r))
		}
	}
	return out.String()
}

// Math returns text as upright words for math mode, in a form that pdflatex,
// KaTeX and MathJax all read. They disagree on escapes inside \text, so special
// characters stand outside it.
func Math(text string) string {
	var out, words strings.Builder
	flush := func() {
		if words.Len() > 0 {
			out.WriteString(`\text{` + words.String() + `}`)
			words.Reset()
		}
	}
	for _, r := range printable(text) {
		symbol, found := mathSymbol(r)
		if forms, isSpecial := special[r]; isSpecial {
			symbol, found = forms.math, true
		}
		if found {
			flush()
			out.WriteString(symbol)
		} else {
			words.WriteString(plain(r))
		}
	}
	flush()
	return out.String()
}
