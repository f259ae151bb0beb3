package typeset

import (
	"html"
	"strings"
	"unicode"
)

// printable replaces line breaks and tabs by spaces, and what no format can
// hold, such as control characters and broken UTF-8, by U+FFFD.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsPrint(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// XML escapes text for the content or a quoted attribute of an SVG element.
func XML(text string) string { return html.EscapeString(printable(text)) }

// HTML escapes text for HTML in a notebook. Jupyter typesets mathematics in
// HTML after it has decoded entities, so each character that could open a
// formula gets an element of its own. For attributes use XML.
func HTML(text string) string {
	return strings.NewReplacer("$", "<span>$</span>", `\`, `<span>\</span>`).Replace(XML(text))
}

// DOT returns text as a quoted Graphviz string that shows as written.
func DOT(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(printable(text)) + `"`
}
