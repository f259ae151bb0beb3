package lrh

import (
	"context"
	"fmt"
	"math"
	"strings"

	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/rules/expansion"
)

const documentPreamble = `\documentclass{article}
\usepackage[a4paper, margin=2cm]{geometry}
\usepackage{amsmath}
\usepackage{graphicx}
\usepackage{tikz}
\setlength{\parindent}{0pt}
\begin{document}
`

const documentLegend = `\subsection*{Term by term}
Sums over sites are unconstrained, and $\ell_{xx} = 0$.
Articulation vertices are large and orange; any roots are open.\par\bigskip

`

// Document returns a LaTeX file that pdflatex compiles: e as a sum of diagrams,
// then each term's formula beside its graph. It holds up to 2000 terms.
func (e Expansion) Document() string { return must(e.DocumentContext(DefaultContext())) }

// DocumentContext is [Expansion.Document] under ctx.
func (e Expansion) DocumentContext(ctx context.Context) (_ string, err error) {
	defer catch(&err)
	sum, err := e.Diagrams().sheet(ctx, e.Len())
	if err != nil {
		return "", err
	}
	task := progress.Start(ctx, "drawing terms", int64(e.Len()))
	defer task.Finish()
	var rows strings.Builder
	for i, t := range e.Terms() {
		row, err := t.documentRow(ctx, i == 0)
		if err == nil {
			err = task.Advance(1)
		}
		if err != nil {
			return "", err
		}
		rows.WriteString(row)
	}
	return documentPreamble + sum.TikZ() + "\n\n" + documentLegend + rows.String() + `\end{document}` + "\n", nil
}

// documentRow sets the term's graph in a narrow column and its formula in a wide one.
func (t Term) documentRow(ctx context.Context, first bool) (string, error) {
	const pictureWidth, formulaWidth = 190.0, 64 // in pixels, and in digits
	picture, err := t.picture(ctx)
	if err != nil {
		return "", err
	}
	lines := signedLines(t.term.Formula(t.field, expansion.Complete), first, formulaWidth)
	return fmt.Sprintf(`\begin{minipage}{0.26\linewidth}\centering\scalebox{%.2f}{%s}\end{minipage}\hfill
\begin{minipage}{0.72\linewidth}$\begin{aligned}
&%s
\end{aligned}$\end{minipage}\par\bigskip

`, math.Min(1, pictureWidth/picture.Width), picture.TikZ(), strings.Join(lines, " \\\\\n&")), nil
}
