package typeset

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Table is rows of cells.
type Table [][]string

// Text returns the table with its columns flush left.
func (t Table) Text() string { return t.aligned("%-*s") }

// TextRight returns the table with its columns flush right, as suits numbers.
func (t Table) TextRight() string { return t.aligned("%*s") }

func (t Table) aligned(format string) string {
	widths, lines := map[int]int{}, make([]string, len(t))
	for _, row := range t {
		for j, cell := range row {
			widths[j] = max(widths[j], utf8.RuneCountInString(cell))
		}
	}
	for i, row := range t {
		padded := make([]string, len(row))
		for j, cell := range row {
			padded[j] = fmt.Sprintf(format, widths[j], cell)
		}
		lines[i] = strings.TrimRight(strings.Join(padded, "  "), " ")
	}
	return strings.Join(lines, "\n")
}

// Latex returns cells that are formulas as an array, flush right.
func (t Table) Latex() string {
	columns, lines := 1, make([]string, len(t))
	for i, row := range t {
		columns, lines[i] = len(row), strings.Join(row, " & ")
	}
	return `\begin{array}{` + strings.Repeat("r", columns) + "}\n" + strings.Join(lines, " \\\\[2pt]\n") + "\n" + `\end{array}`
}

// HTML returns the first 30 rows of plain text, below a row that names the columns.
func (t Table) HTML() string {
	const shown = 30
	var text strings.Builder
	text.WriteString("<table><thead>")
	for i, row := range t[:min(len(t), shown+1)] {
		tag, end := "td", ""
		if i == 0 {
			tag, end = "th", "</thead><tbody>"
		}
		text.WriteString("<tr>")
		for _, cell := range row {
			fmt.Fprintf(&text, "<%s>%s</%[1]s>", tag, HTML(cell))
		}
		text.WriteString("</tr>" + end)
	}
	text.WriteString("</tbody></table>")
	if rest := len(t) - 1 - shown; rest > 0 {
		fmt.Fprintf(&text, "<p>… and %d more</p>", rest)
	}
	return text.String()
}
