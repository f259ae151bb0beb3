package lrh

import (
	"fmt"
	"strings"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/rules/expansion"
)

// How much of a large expansion a preview holds.
const (
	previewFormulas = 12 // terms
	previewFactors  = 24 // vertices and pairs of a term, and terms of a weight
)

// previewWidth is that of a notebook, which is wider than the page of a paper.
const previewWidth = 1.2 * poly.LineWidth

// moreItems says how many items of the given kind were left out.
func moreItems(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d more %s", count, noun)
}

// formulaText writes the first terms, one a line.
func (e Expansion) formulaText(terms, factors int) string {
	return e.textLines(terms, func(t expansion.Term) string { return t.Formula(e.sum.Field, factors).Text() })
}

// textLines lists the first terms, each as its sign and what unsigned gives.
func (e Expansion) textLines(terms int, unsigned func(expansion.Term) string) string {
	left, _ := e.name.LeftSide(e.sum.Field)
	var lines []string
	for i, t := range e.sum.Terms[:min(terms, e.Len())] {
		sign := "+ "
		switch {
		case t.Coefficient.Sign() < 0:
			sign = "− "
		case e.Len() == 1:
			sign = ""
		case i == 0:
			sign = "  "
		}
		lines = append(lines, sign+unsigned(t))
	}
	switch {
	case e.IsZero():
		lines = []string{"0"}
	case e.Len() > terms:
		lines = append(lines, "+ … ("+moreItems(e.Len()-terms, "term")+")")
	}
	switch {
	case left == "":
		return strings.Join(lines, "\n")
	case len(lines) == 1:
		return left + " " + lines[0]
	}
	return left + "\n  " + strings.Join(lines, "\n  ")
}

// signedLines returns the LaTeX lines of a term; one that is not the first of its
// sum has its sign even if that is +.
func signedLines(f expansion.Formula, first bool, width float64) []string {
	lines := f.Lines(width)
	switch {
	case f.Negative && first:
		lines[0] = "-" + lines[0]
	case f.Negative:
		lines[0] = "{}-" + lines[0]
	case !first:
		lines[0] = "{}+" + lines[0]
	}
	return lines
}

// latexLines writes the first terms, each from the start of a line.
func (e Expansion) latexLines(terms, factors int, width float64) []string {
	var lines []string
	for i, t := range e.sum.Terms[:min(terms, e.Len())] {
		lines = append(lines, signedLines(t.Formula(e.sum.Field, factors), i == 0, width)...)
	}
	switch {
	case e.IsZero():
		lines = []string{"0"}
	case e.Len() > terms:
		lines = append(lines, `{}+\cdots\ \text{(`+moreItems(e.Len()-terms, "term")+")}")
	}
	return lines
}

func (e Expansion) formulaLatex(terms, factors int, width float64) string {
	_, left := e.name.LeftSide(e.sum.Field)
	lines := e.latexLines(terms, factors, width)
	switch {
	case left == "":
		return poly.Aligned(lines)
	case len(lines) == 1:
		return left + " " + lines[0]
	}
	return strings.Replace(poly.Aligned(lines), "&", left+"{}&", 1)
}

// String returns e in full, a term a line. Σ runs over the sites x₁, x₂, ….
func (e Expansion) String() string { return e.formulaText(e.Len(), expansion.Complete) }

// Latex returns e in full, in the notation of the paper's Appendix A.
func (e Expansion) Latex() string { return e.formulaLatex(e.Len(), expansion.Complete, poly.LineWidth) }

// Preview returns the first terms as text and as LaTeX, and how many remain.
func (e Expansion) Preview() (text, latex string) {
	return e.formulaText(previewFormulas, previewFactors), e.formulaLatex(previewFormulas, previewFactors, previewWidth)
}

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
