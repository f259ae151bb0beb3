package diagram

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/rules/expansion"
	"lrh/lrhlib/internal/typeset"
)

// Comparison is the left side, the right side and their difference.
type Comparison [3]expansion.Expansion

// report joins a headline, a section for each of the first graphs that differ, and
// a count of the rest. section gets a term of the difference.
func (c Comparison) report(limit int, section func(expansion.Term) string) string {
	graphs := slices.Collect(c[2].ByGraph())
	if len(graphs) == 0 {
		return "the expansions are equal"
	}
	parts := []string{"the expansions differ on 1 graph"}
	if len(graphs) > 1 {
		parts[0] = fmt.Sprintf("the expansions differ on %d graphs", len(graphs))
	}
	for _, terms := range graphs[:min(limit, len(graphs))] {
		parts = append(parts, section(terms[0]))
	}
	if len(graphs) > limit {
		parts = append(parts, "… "+typeset.More(len(graphs)-limit, "graph"))
	}
	return strings.Join(parts, "\n\n")
}

// Text lists the graphs on which the sides differ, with their terms.
func (c Comparison) Text(shown Extent) string {
	return c.report(shown.Graphs, func(t expansion.Term) string {
		section := t.Rooted().Brief()
		for i, side := range []string{"left:", "right:", "left − right:"} {
			formula := Sum{Expansion: c[i].On(t)}.Text(shown)
			section += fmt.Sprintf("\n  %-13s %s", side, strings.ReplaceAll(formula, "\n", "\n"+strings.Repeat(" ", 16)))
		}
		return section
	})
}

// Markdown draws the first graphs, each with its terms. It is empty if there is nothing to draw.
func (c Comparison) Markdown(ctx context.Context) (markdown string, err error) {
	if len(c[2].Terms) == 0 || !(Sum{Expansion: c[2]}).Drawable() {
		return "", nil
	}
	markdown = c.report(Preview.Graphs, func(t expansion.Term) string {
		var rows []string
		for i, side := range []string{"left", "right", "difference"} {
			rows = append(rows, `\text{`+side+`:}\quad&`+strings.Join(Sum{Expansion: c[i].On(t)}.latexLines(Preview), ` \\ &`))
		}
		section, failed := TermMarkdown(ctx, t, `\begin{aligned}`+strings.Join(rows, ` \\ `)+`\end{aligned}`)
		err = cmp.Or(err, failed)
		return section
	})
	return markdown, err
}
