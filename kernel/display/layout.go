package display

import (
	"fmt"
	"html"
	"strings"
	"unicode/utf8"

	"lrh/kernel/internal/valuetext"
)

// formulaList sets short formulas on one line, and others a line each after their index.
func (l layout) formulaList() string {
	const lineWidth = 70
	var line, rows []string
	fits, width := l.rest == 0, 0
	for _, r := range l.rows {
		it := r.items[0]
		width += utf8.RuneCountInString(it.text) + 2
		// Among commas, one could not tell where an equation or a table ends.
		fits = fits && width <= lineWidth && !strings.Contains(it.latex, "=") && !strings.Contains(it.latex, `\begin`)
		line = append(line, it.latex)
		rows = append(rows, fmt.Sprintf(`{\scriptstyle [%s]}\quad & %s`, r.key, it.latex))
	}
	if fits {
		return `\left[` + strings.Join(line, `,\; `) + `\right]`
	}
	if l.rest > 0 {
		rows = append(rows, fmt.Sprintf(`& \ldots\ \text{(%d more)}`, l.rest))
	}
	return `\begin{aligned}` + strings.Join(rows, ` \\[0.5em] `) + `\end{aligned}`
}

// gallery sets pictures side by side over their indices.
func (l layout) gallery() string {
	var b strings.Builder
	for _, r := range l.rows {
		fmt.Fprintf(&b, `<div style="display:inline-block;vertical-align:bottom;text-align:center;margin:4px 10px">%s<div><small>[%s]</small></div></div>`,
			r.items[0].html, r.key)
	}
	return l.withRest(b.String())
}

func (l layout) table() string {
	var b strings.Builder
	b.WriteString("<table>")
	if l.headings != nil {
		b.WriteString("<thead><tr><th></th>")
		for _, heading := range l.headings {
			b.WriteString(`<th style="text-align:left">` + html.EscapeString(heading) + "</th>")
		}
		b.WriteString("</tr></thead>")
	}
	for _, r := range l.rows {
		b.WriteString("<tr><th>" + verbatim(r.key) + "</th>")
		for _, it := range r.items {
			b.WriteString(`<td style="text-align:left">` + it.tableCell() + "</td>")
		}
		b.WriteString("</tr>")
	}
	return l.withRest(b.String() + "</table>")
}

func (l layout) withRest(content string) string {
	if l.rest > 0 {
		content += "<p>" + valuetext.More(l.rest) + "</p>"
	}
	return "<div>" + content + "</div>"
}

func (it item) tableCell() string {
	switch {
	case it.html != "":
		return it.html
	case it.latex != "":
		return html.EscapeString(inlineFormula(it.latex))
	}
	return verbatim(it.text)
}

// verbatim keeps text from being read as HTML, or as mathematics: MathJax skips code elements.
func verbatim(text string) string {
	return `<code style="background:none;padding:0">` + html.EscapeString(text) + "</code>"
}
