package diagram

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"lrh/lrhlib/internal/progress"
)

const document = `\documentclass{article}
\usepackage[a4paper, margin=2cm]{geometry}
\usepackage{amsmath}
\usepackage{graphicx}
\usepackage{tikz}
\setlength{\parindent}{0pt}
\begin{document}
%s

\subsection*{Term by term}
Sums over sites are unconstrained, and $\ell_{xx} = 0$.
Articulation vertices are large and orange; any roots are open, and any transverse lines dashed.\par\bigskip

%s\end{document}
`

// documentRow sets a term's graph in a narrow column and its formula in a wide one.
const documentRow = `\begin{minipage}{0.26\linewidth}\centering\scalebox{%.2f}{%s}\end{minipage}\hfill
\begin{minipage}{0.72\linewidth}$\begin{aligned}
&%s
\end{aligned}$\end{minipage}\par\bigskip

`

// Document returns a LaTeX file: the sum of diagrams, then each term's formula beside its graph.
func (s Sum) Document(ctx context.Context) (string, error) {
	const pictureWidth, formulaWidth = 190.0, 64 // in pixels, and in digits
	sheet, tooLarge := s.Sheet(ctx, Whole)
	rows := make([]string, len(sheet.Items))
	err := progress.Each(ctx, "drawing terms", len(rows), func(i int) error {
		picture, err := TermPicture(ctx, s.Terms[i])
		lines := newFormula(s.Terms[i], s.Field, Whole.Factors).lines(i == 0, formulaWidth)
		rows[i] = fmt.Sprintf(documentRow, min(1, pictureWidth/picture.Width), picture.TikZ(), strings.Join(lines, " \\\\\n&"))
		return err
	})
	if err = cmp.Or(tooLarge, err); err != nil {
		return "", err
	}
	return fmt.Sprintf(document, sheet.TikZ(), strings.Join(rows, "")), nil
}
