package diagram

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/rules/treesum"
	"lrh/lrhlib/internal/typeset"

	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/render/draw"
)

const (
	// PreviewRows is the most trees that a notebook shows; four distinct blocks have 61.
	PreviewRows = 64
	maxTikZRows = 5000
)

// TreePicture draws a dashed tree that is not empty.
func TreePicture(t treesum.Tree) draw.Picture {
	f := draw.Figure{Dashed: true, Vertices: make([]draw.Vertex, t.Len()), Edge: 30}
	var pairs []graph.Pair
	for v, kind := range t.Kinds {
		if f.Vertices[v] = (draw.Vertex{Open: kind == tree.Circle, Bare: kind != tree.Circle}); v > 0 {
			pairs = append(pairs, graph.Pair{U: t.Parent[v], V: v, Mult: 1})
		}
	}
	if f.Graph = graph.Build(t.Len(), pairs); t.Count(tree.Circle) == 0 {
		f.Edge = 24
	}
	for v, label := range t.Labels {
		f.Vertices[v].Label = label
		// Long labels of neighbours need long lines between them.
		f.Edge = max(f.Edge, 36, min(float64(14+6*utf8.RuneCountInString(label.Text)), 110))
	}
	return draw.Lay(f)
}

// Trees shows a sum over trees as a table whose rows start with a drawing.
type Trees treesum.Table

func (t Trees) title() []typeset.Formula {
	if t.Title == nil {
		return []typeset.Formula{typeset.Words("no trees")}
	}
	return t.Title
}

func (t Trees) headings() []typeset.Formula {
	return append([]typeset.Formula{typeset.Words("tree"), typeset.Words("sign")}, t.Headings...)
}

// cells returns the columns after the drawing.
func cells(row treesum.Row) []typeset.Formula {
	sign := typeset.Plain("+")
	if c, _ := row.Term(); c < 0 {
		sign = typeset.New("−", "-")
	}
	return append([]typeset.Formula{sign}, row.Cells()...)
}

func texts(cells []typeset.Formula) (texts []string) {
	for _, c := range cells {
		texts = append(texts, c.Text)
	}
	return texts
}

func (t Trees) footer(rows, terms int) (lines []string) {
	if len(t.Rows) > rows {
		lines = append(lines, fmt.Sprintf("… and %d more of %d rows", len(t.Rows)-rows, len(t.Rows)))
	}
	return append(lines, "sum = "+t.Sum.Pieces(terms).String())
}

// Text returns at most so many rows, in aligned columns, and so many terms of the sum.
func (t Trees) Text(rows, terms int) string {
	table := typeset.Table{texts(t.headings())}
	for _, row := range t.Rows[:min(rows, len(t.Rows))] {
		table = append(table, append([]string{row.Labelled().String()}, texts(cells(row))...))
	}
	return strings.Join(append([]string{typeset.Join(", ", t.title()...).Text, table.Text()}, t.footer(rows, terms)...), "\n")
}

// HTML returns the first rows. It needs no typesetter for mathematics, so it
// shows the same in each front end.
func (t Trees) HTML() string {
	var out strings.Builder
	out.WriteString(`<div style="font-family:Times New Roman,serif;font-size:110%"><p>` + scripted(typeset.Join(", ", t.title()...).Text) + `</p><table style="margin-left:0;font-size:100%"><thead><tr>`)
	for _, heading := range t.headings() {
		out.WriteString(`<th style="text-align:center;font-weight:normal">` + scripted(heading.Text) + "</th>")
	}
	out.WriteString("</tr></thead><tbody>\n")
	const cell = `<td style="text-align:center;padding:4px 10px">`
	for _, row := range t.Rows[:min(PreviewRows, len(t.Rows))] {
		labelled := row.Labelled()
		out.WriteString("<tr>" + cell + TreePicture(labelled).Img(labelled.String()) + "</td>")
		for _, c := range cells(row) {
			out.WriteString(cell + scripted(c.Text) + "</td>")
		}
		out.WriteString("</tr>\n")
	}
	out.WriteString("</tbody></table>")
	for _, line := range t.footer(PreviewRows, typeset.PreviewTerms) {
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
func (t Trees) TikZ(ctx context.Context) (string, error) {
	if len(t.Rows) > maxTikZRows {
		return "", fault.Limitf("%d rows are past the limit of %d for TikZ: Filter the table first", len(t.Rows), maxTikZRows)
	}
	task := progress.Start(ctx, "drawing a table", int64(len(t.Rows)))
	defer task.Finish()
	const tallest, rowGap = 520, 16 // pixels: about half a page
	math := func(cells []typeset.Formula, separator string) string {
		return "$" + typeset.Join("$"+separator+"$", cells...).Latex + "$"
	}
	begin := `\noindent\begin{tabular}{` + strings.Repeat("c", len(t.headings())) + "}\n" + math(t.headings(), " & ") + ` \\[2pt] \hline \noalign{\smallskip}` + "\n"
	const end = "\\hline\n\\end{tabular}\\par\\medskip\n"
	var out strings.Builder
	out.WriteString(`\par\noindent ` + math(t.title(), ", ") + "\\par\\nopagebreak\\medskip\n" + begin)
	height := 0.0
	for i, row := range t.Rows {
		picture := TreePicture(row.Labelled())
		if height += picture.Height + rowGap; height > tallest && i > 0 {
			out.WriteString(end + begin)
			height = picture.Height + rowGap
		}
		out.WriteString(picture.TikZ() + " & " + math(cells(row), " & ") + ` \\ \noalign{\medskip}` + "\n")
		if err := task.Advance(1); err != nil {
			return "", err
		}
	}
	return out.String() + end, nil
}
