package lrh

import (
	"context"
	"slices"
	"strings"

	"lrh/lrhlib/internal/render/draw"
	"lrh/lrhlib/internal/rules/expansion"
)

// previewDiagrams is the number of terms that are drawn in a notebook.
const previewDiagrams = 40

// Diagrams is an expansion as a sum of drawn graphs with their coefficients. As
// in the paper's figures, the weights of the vertices are implied.
type Diagrams struct {
	of Expansion
}

// Diagrams returns e as a sum of drawn graphs, without its formula.
func (e Expansion) Diagrams() Diagrams { return Diagrams{e} }

func (d Diagrams) sheet(ctx context.Context, limit int) (draw.Sheet, error) {
	var sheet draw.Sheet
	if sheet.Heading.Text, sheet.Heading.Latex = d.of.name.LeftSide(d.of.sum.Field); d.of.IsZero() {
		sheet.Note = "0"
	}
	var err error
	sheet.Items, err = drawEach(ctx, min(limit, d.of.Len()), func(i int) (draw.Item, error) {
		t := d.of.Term(i)
		g := t.Graph()
		picture, err := layOut(ctx, g.figure())
		description, _ := g.Preview()
		return draw.Item{Picture: picture.Centred(), Description: description, Coefficient: t.term.Coefficient}, err
	})
	if d.of.Len() > limit {
		sheet.Note = "+ … (" + moreItems(d.of.Len()-limit, "term") + ")"
	}
	return sheet, err
}

// drawable reports whether the terms of a preview are small enough to draw.
func (e Expansion) drawable() bool {
	return !slices.ContainsFunc(e.sum.Terms[:min(previewDiagrams, e.Len())], func(t expansion.Term) bool {
		return !Graph{shape: t.Graph}.drawable()
	})
}

func (d Diagrams) text(limit int) string {
	return d.of.textLines(limit, func(t expansion.Term) string {
		g, _ := Term{term: t}.Graph().Preview()
		return strings.TrimPrefix(t.Coefficient.RatString(), "-") + " {" + g + "}"
	})
}

// String returns each coefficient with the edges of its graph.
func (d Diagrams) String() string { return d.text(d.of.Len()) }

// Preview returns the first terms as text, and no formula.
func (d Diagrams) Preview() (text, latex string) { return d.text(previewDiagrams), "" }

// HTML draws the first 40 terms.
func (d Diagrams) HTML() string {
	if !d.of.drawable() {
		return ""
	}
	return must(d.sheet(DefaultContext(), previewDiagrams)).HTML()
}

// SVG draws the first 40 terms as one image.
func (d Diagrams) SVG() string {
	if !d.of.drawable() {
		return ""
	}
	return must(d.sheet(DefaultContext(), previewDiagrams)).SVG()
}

// TikZ returns the whole sum as a paragraph of LaTeX that breaks between terms.
// It needs the packages amsmath and tikz, and holds up to 2000 terms.
func (d Diagrams) TikZ() string { return must(d.sheet(DefaultContext(), d.of.Len())).TikZ() }

// SVG is [Diagrams.SVG].
func (e Expansion) SVG() string { return e.Diagrams().SVG() }

// TikZ is [Diagrams.TikZ].
func (e Expansion) TikZ() string { return e.Diagrams().TikZ() }

// markdownFormula sets a formula at full size and flush left, on one line of
// source, with room between its rows for the limits of sums.
func markdownFormula(latex string) string {
	return `$\displaystyle ` + strings.NewReplacer("\n", " ", `\\`, `\\[3pt]`).Replace(latex) + "$"
}

// Markdown returns what a notebook shows: the first terms drawn, then their
// formula. JupyterLab and VS Code both typeset Markdown, trusted or not.
func (e Expansion) Markdown() string {
	_, latex := e.Preview()
	switch {
	case e.IsZero() || !e.drawable():
		return markdownFormula(latex)
	case e.Len() == 1 && e.name.Symbol == "":
		return e.Term(0).Markdown()
	}
	return e.Diagrams().HTML() + "\n\n" + markdownFormula(latex)
}

// picture draws the graph with the site that each vertex has in the formula.
func (t Term) picture(ctx context.Context) (draw.Picture, error) {
	f := t.Graph().figure()
	sites, _ := t.term.Sites()
	for v, site := range sites {
		if !f.Vertices[v].Open {
			f.Vertices[v].Label = draw.Label{Text: site.String(), Latex: site.Latex()}
		}
	}
	return layOut(ctx, f)
}

func (t Term) pictureHTML() string {
	description, _ := t.Graph().Preview()
	return `<div style="margin:10px 0 6px 0">` + must(t.picture(DefaultContext())).Img(description) + "</div>"
}

// TikZ draws the term's graph, with the sites that [Term.Latex] names.
func (t Term) TikZ() string { return must(t.picture(DefaultContext())).TikZ() }

// Markdown returns what a notebook shows: the graph with its sites, and the formula.
func (t Term) Markdown() string {
	if !t.Graph().drawable() {
		return ""
	}
	_, latex := t.Preview()
	return t.pictureHTML() + "\n\n" + markdownFormula(latex)
}
