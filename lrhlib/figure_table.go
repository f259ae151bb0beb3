package lrh

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"lrh/lrhlib/internal/render/typeset"
)

// figureTable is a table of plain text whose first row names the columns.
type figureTable [][]string

func (t figureTable) text() string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range t {
		_, _ = fmt.Fprintln(columns, strings.Join(row, "\t")) // a Builder cannot fail
	}
	_ = columns.Flush()
	lines := strings.Split(strings.TrimSuffix(text.String(), "\n"), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " ")
	}
	return strings.Join(lines, "\n")
}

func (t figureTable) html() string {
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
			fmt.Fprintf(&text, "<%s>%s</%[1]s>", tag, typeset.HTML(cell))
		}
		text.WriteString("</tr>" + end)
	}
	text.WriteString("</tbody></table>")
	if rest := len(t) - 1 - shown; rest > 0 {
		fmt.Fprintf(&text, "<p>… and %d more</p>", rest)
	}
	return text.String()
}
