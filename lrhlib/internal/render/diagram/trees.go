// Package tabular writes tables whose rows start with a drawing, as plain text,
// HTML and LaTeX.
package tabular

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/render/draw"
	"lrh/lrhlib/internal/typeset"
)

// MaxDrawn is the most rows that are drawn for LaTeX.
const MaxDrawn = 5000

// Cell is a short formula. Text may hold what a user wrote; Latex is for math
// mode and is already escaped.
type Cell struct {
	Text, Latex string
}

// Table makes its rows on demand, as only the first few of many may be shown.
type Table struct {
	Title    []Cell // parts that a line may break between
	Headings []Cell // the first is that of the drawings
	Len      int
	Cells    func(row int) []Cell // the first describes the drawing
	Picture  func(row int) draw.Picture
	Total    string // the sum of the rows, as text
}

func texts(cells []Cell) []string {
	texts := make([]string, len(cells))
	for i, c := range cells {
		texts[i] = c.Text
	}
	return texts
}

func (t Table) footer(limit int) (lines []string) {
	if t.Len > limit {
		lines = append(lines, fmt.Sprintf("… and %d more of %d rows", t.Len-limit, t.Len))
	}
	return append(lines, "sum = "+t.Total)
}

// Text returns at most limit rows, in aligned columns.
func (t Table) Text(limit int) string {
	rows := [][]string{texts(t.Headings)}
	for i := range min(limit, t.Len) {
		rows = append(rows, texts(t.Cells(i)))
	}
	widths := make([]int, len(t.Headings))
	for _, row := range rows {
		for j, text := range row {
			widths[j] = max(widths[j], utf8.RuneCountInString(text))
		}
	}
	lines := []string{strings.Join(texts(t.Title), ", ")}
	for _, row := range rows {
		for j := range len(row) - 1 {
			row[j] += strings.Repeat(" ", widths[j]-utf8.RuneCountInString(row[j]))
		}
		lines = append(lines, strings.Join(row, "  "))
	}
	return strings.Join(append(lines, t.footer(limit)...), "\n")
}

// HTML returns at most limit rows. It needs no typesetter for mathematics, so it
// shows the same in each front end.
func (t Table) HTML(limit int) string {
	var out strings.Builder
	out.WriteString(`<div style="font-family:Times New Roman,serif;font-size:110%"><p>` + scripted(strings.Join(texts(t.Title), ", ")) + `</p><table style="margin-left:0;font-size:100%"><thead><tr>`)
	for _, heading := range t.Headings {
		out.WriteString(`<th style="text-align:center;font-weight:normal">` + scripted(heading.Text) + "</th>")
	}
	out.WriteString("</tr></thead><tbody>\n")
	const cell = `<td style="text-align:center;padding:4px 10px">`
	for i := range min(limit, t.Len) {
		cells := t.Cells(i)
		out.WriteString("<tr>" + cell + t.Picture(i).Img(cells[0].Text) + "</td>")
		for _, c := range cells[1:] {
			out.WriteString(cell + scripted(c.Text) + "</td>")
		}
		out.WriteString("</tr>\n")
	}
	out.WriteString("</tbody></table>")
	for _, line := range t.footer(limit) {
		out.WriteString("<p>" + scripted(line) + "</p>")
	}
	return out.String() + "</div>"
}

// Compiled on first use, to keep the start of each command quick.
var scriptPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`([₀₁₂₃₄₅₆₇₈₉ₙ]*)([⁰¹²³⁴⁵⁶⁷⁸⁹⁻]*)`)
})

// scripted escapes text and sets it like a formula. Unicode's scripts are tiny in
// most fonts, and an index and a power would not stand one above the other.
func scripted(text string) string {
	fullSize := func(r rune) rune {
		return []rune("0123456789n0123456789−")[slices.Index([]rune("₀₁₂₃₄₅₆₇₈₉ₙ⁰¹²³⁴⁵⁶⁷⁸⁹⁻"), r)]
	}
	text = scriptPattern().ReplaceAllStringFunc(typeset.HTML(text), func(match string) string {
		parts := scriptPattern().FindStringSubmatch(match)
		index, power := strings.Map(fullSize, parts[1]), strings.Map(fullSize, parts[2])
		switch {
		case match == "":
			return ""
		case power == "":
			return `<sub style="font-size:70%">` + index + "</sub>"
		case index == "":
			return `<sup style="font-size:70%">` + power + "</sup>"
		}
		return `<span style="display:inline-block;vertical-align:middle;text-align:left;font-size:70%;line-height:1.1">` + power + "<br>" + index + "</span>"
	})
	return strings.NewReplacer("γ", "<i>γ</i>", "ω", "<i>ω</i>").Replace(text)
}

// TikZ returns the title and all rows for a LaTeX document with amsmath and
// tikz. A long table is cut into several, so that pages can break.
func (t Table) TikZ(ctx context.Context) (string, error) {
	if t.Len > MaxDrawn {
		return "", fmt.Errorf("%d rows are past the limit of %d for TikZ: Filter the table first", t.Len, MaxDrawn)
	}
	task := progress.Start(ctx, "drawing a table", int64(t.Len))
	defer task.Finish()
	const tallest, rowGap = 520, 16 // pixels: about half a page
	math := func(cells []Cell, separator string) string {
		formulas := make([]string, len(cells))
		for i, c := range cells {
			formulas[i] = "$" + c.Latex + "$"
		}
		return strings.Join(formulas, separator)
	}
	begin := `\noindent\begin{tabular}{` + strings.Repeat("c", len(t.Headings)) + "}\n" + math(t.Headings, " & ") + ` \\[2pt] \hline \noalign{\smallskip}` + "\n"
	const end = "\\hline\n\\end{tabular}\\par\\medskip\n"
	var out strings.Builder
	out.WriteString(`\par\noindent ` + math(t.Title, ", ") + "\\par\\nopagebreak\\medskip\n" + begin)
	height := 0.0
	for i := range t.Len {
		picture := t.Picture(i)
		if height += picture.Height + rowGap; height > tallest && i > 0 {
			out.WriteString(end + begin)
			height = picture.Height + rowGap
		}
		out.WriteString(picture.TikZ() + " & " + math(t.Cells(i)[1:], " & ") + ` \\ \noalign{\medskip}` + "\n")
		if err := task.Advance(1); err != nil {
			return "", err
		}
	}
	return out.String() + end, nil
}
