package lrh

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"lrh/lrhlib/internal/rules/expansion"
)

// previewDifferences is the number of graphs that a comparison shows.
const previewDifferences = 6

// Comparison holds the graphs on which two expansions differ, with the terms
// that each has there.
type Comparison struct {
	left, right, difference Expansion
}

// Compare returns where e, the left side, and f, the right side, differ.
func (e Expansion) Compare(f Expansion) Comparison {
	return must(e.CompareContext(DefaultContext(), f))
}

// CompareContext is [Expansion.Compare] under ctx.
func (e Expansion) CompareContext(ctx context.Context, f Expansion) (_ Comparison, err error) {
	defer catch(&err)
	difference, err := e.AddContext(ctx, f.Neg())
	if err != nil {
		return Comparison{}, err
	}
	e.sum.Field, f.sum.Field = difference.sum.Field, difference.sum.Field // as they were compared
	return Comparison{e, f, difference}, nil
}

// AssertEqual fails unless e equals f, with a message that holds the graphs and
// terms that differ.
func (e Expansion) AssertEqual(f Expansion) { check(e.Compare(f).Err()) }

// Equal reports whether the two sides agree on every graph.
func (c Comparison) Equal() bool { return c.difference.IsZero() }

// Graphs returns the graphs on which the two sides differ.
func (c Comparison) Graphs() GraphList { return c.difference.Graphs() }

// Difference returns the left side minus the right side.
func (c Comparison) Difference() Expansion { return c.difference }

// Err returns nil if the two sides agree, and else an error that shows the first
// graphs on which they do not.
func (c Comparison) Err() error {
	if c.Equal() {
		return nil
	}
	text, _ := c.Preview()
	return errors.New(text)
}

var comparisonSides = [3]string{"left", "right", "left − right"}

// on returns the comparisonSides on g, which is one of c's graphs.
func (c Comparison) on(g Graph) (sides [3]Expansion) {
	for i, e := range []Expansion{c.left, c.right, c.difference} {
		sides[i] = Expansion{sum: e.sum.On(expansion.Term{Graph: g.shape, Roots: g.roots})}
	}
	return sides
}

// report joins a headline, a section for each of the first graphs, and a count
// of the rest.
func (c Comparison) report(limit int, section func(Graph) string) string {
	graphs := c.Graphs()
	if len(graphs) == 0 {
		return "the expansions are equal"
	}
	parts := []string{"the expansions differ on 1 graph"}
	if len(graphs) > 1 {
		parts[0] = fmt.Sprintf("the expansions differ on %d graphs", len(graphs))
	}
	for _, g := range graphs[:min(limit, len(graphs))] {
		parts = append(parts, section(g))
	}
	if len(graphs) > limit {
		parts = append(parts, "… "+moreItems(len(graphs)-limit, "graph"))
	}
	return strings.Join(parts, "\n\n")
}

func (c Comparison) text(graphs, terms, factors int) string {
	return c.report(graphs, func(g Graph) string {
		section, _ := g.Preview()
		for i, side := range c.on(g) {
			formula := strings.ReplaceAll(side.formulaText(terms, factors), "\n", "\n"+strings.Repeat(" ", 16))
			section += fmt.Sprintf("\n  %-13s %s", comparisonSides[i]+":", formula)
		}
		return section
	})
}

// String lists each graph on which the sides differ, with its terms.
func (c Comparison) String() string {
	return c.text(expansion.Complete, expansion.Complete, expansion.Complete)
}

// Preview returns the first graphs of [Comparison.String], and no formula.
func (c Comparison) Preview() (text, latex string) {
	return c.text(previewDifferences, previewFormulas, previewFactors), ""
}

// Markdown returns what a notebook shows: the first graphs drawn, each with its
// terms on both sides and their difference.
func (c Comparison) Markdown() string {
	if c.Equal() || !c.difference.drawable() {
		return ""
	}
	return c.report(previewDifferences, func(g Graph) string {
		sides := c.on(g)
		var rows []string
		for i, side := range sides {
			lines := side.latexLines(previewFormulas, previewFactors, previewWidth)
			rows = append(rows, `\text{`+[]string{"left", "right", "difference"}[i]+`:}\quad&`+strings.Join(lines, ` \\ &`))
		}
		return sides[2].Term(0).pictureHTML() + "\n\n" + markdownFormula(`\begin{aligned}`+strings.Join(rows, ` \\ `)+`\end{aligned}`)
	})
}
