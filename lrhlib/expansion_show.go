package lrh

import (
	"context"

	"lrh/lrhlib/internal/render/diagram"
	"lrh/lrhlib/internal/render/draw"
)

func (e Expansion) shown() diagram.Sum { return diagram.Sum{Expansion: e.sum, Name: e.name} }

// String returns e in full, a term a line. Σ runs over the sites x₁, x₂, ….
func (e Expansion) String() string { return e.shown().Text(diagram.Whole) }

// Latex returns e in full, in the notation of the paper's Appendix A.
func (e Expansion) Latex() string { return e.shown().Latex(diagram.Whole) }

// Preview returns the first terms as text and as LaTeX, and how many remain.
func (e Expansion) Preview() (text, latex string) {
	return e.shown().Text(diagram.Preview), e.shown().Latex(diagram.Preview)
}

// Markdown returns what a notebook shows: the first terms drawn, then their
// formula. JupyterLab and VS Code both typeset Markdown, trusted or not.
func (e Expansion) Markdown() string { return must(e.shown().Markdown(DefaultContext())) }

// SVG is [Diagrams.SVG].
func (e Expansion) SVG() string { return e.Diagrams().SVG() }

// TikZ is [Diagrams.TikZ].
func (e Expansion) TikZ() string { return must(e.TikZContext(DefaultContext())) }

// TikZContext is [Expansion.TikZ] under ctx.
func (e Expansion) TikZContext(ctx context.Context) (_ string, err error) {
	defer catch(&err)
	return must(e.shown().Sheet(ctx, diagram.Whole)).TikZ(), nil
}

// Document returns a LaTeX file that pdflatex compiles: e as a sum of diagrams,
// then each term's formula beside its graph. It holds up to 2000 terms.
func (e Expansion) Document() string { return must(e.DocumentContext(DefaultContext())) }

// DocumentContext is [Expansion.Document] under ctx.
func (e Expansion) DocumentContext(ctx context.Context) (_ string, err error) {
	defer catch(&err)
	return e.shown().Document(ctx)
}

// Diagrams is an expansion as a sum of drawn graphs with their coefficients. As
// in the paper's figures, the weights of the vertices are implied.
type Diagrams struct {
	of Expansion
}

// Diagrams returns e as a sum of drawn graphs, without its formula.
func (e Expansion) Diagrams() Diagrams { return Diagrams{e} }

// String returns each coefficient with the edges of its graph.
func (d Diagrams) String() string { return d.of.shown().DiagramText(diagram.Whole) }

// Preview returns the first terms as text, and no formula.
func (d Diagrams) Preview() (text, latex string) {
	return d.of.shown().DiagramText(diagram.Preview), ""
}

// HTML draws the first 40 terms.
func (d Diagrams) HTML() string { return d.drawn(draw.Sheet.HTML) }

// SVG draws the first 40 terms as one image.
func (d Diagrams) SVG() string { return d.drawn(draw.Sheet.SVG) }

func (d Diagrams) drawn(write func(draw.Sheet) string) string {
	if !d.of.shown().Drawable() {
		return ""
	}
	return write(must(d.of.shown().Sheet(DefaultContext(), diagram.Preview)))
}

// TikZ returns the whole sum as a paragraph of LaTeX that breaks between terms.
// It needs the packages amsmath and tikz, and holds up to 2000 terms.
func (d Diagrams) TikZ() string { return d.of.TikZ() }

// alone returns t as it is written, for display.
func (t Term) alone() Expansion {
	if t.Coefficient().Sign() == 0 {
		return Expansion{}
	}
	return singleTerm(t.field, t.term)
}

// String returns the term on one line. Σ runs over the sites x₁, x₂, ….
func (t Term) String() string { return t.alone().String() }

// Latex returns the term in the notation of the paper's Appendix A.
func (t Term) Latex() string { return t.alone().Latex() }

// Preview returns the term as text and as LaTeX, with long weights cut short.
func (t Term) Preview() (text, latex string) { return t.alone().Preview() }

// TikZ draws the term's graph, with the sites that [Term.Latex] names.
func (t Term) TikZ() string { return must(diagram.TermPicture(DefaultContext(), t.term)).TikZ() }

// Markdown returns what a notebook shows: the graph with its sites, and the formula.
func (t Term) Markdown() string {
	if !diagram.Drawable(t.term.Graph) {
		return ""
	}
	return must(diagram.TermMarkdown(DefaultContext(), t.term, t.alone().shown().Latex(diagram.Preview)))
}
