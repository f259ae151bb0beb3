package diagram

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"lrh/lrhlib/internal/render/draw"
	"lrh/lrhlib/internal/rules/expansion"
	"lrh/lrhlib/internal/typeset"
)

// Extent says how much of an expansion is shown.
type Extent struct {
	Terms    int     // written out
	Factors  int     // vertices and pairs of a term, and terms of a weight
	Diagrams int     // terms that are drawn
	Graphs   int     // of a comparison
	Width    float64 // of a line of LaTeX
}

// The extents. A notebook is wider than the page of a paper.
var (
	Whole   = Extent{math.MaxInt, math.MaxInt, math.MaxInt, math.MaxInt, typeset.LineWidth}
	Preview = Extent{12, 24, 40, 6, 1.2 * typeset.LineWidth}
)

// Sum is an expansion with the name, if any, under which it is shown.
type Sum struct {
	expansion.Expansion
	Name expansion.Name
}

// first returns at most n terms, and in words how many are left, if any are.
func (s Sum) first(n int) (terms []expansion.Term, rest string) {
	if len(s.Terms) <= n {
		return s.Terms, ""
	}
	return s.Terms[:n], "(" + typeset.More(len(s.Terms)-n, "term") + ")"
}

// leftSide returns the name with its argument and "=", or nothing.
func (s Sum) leftSide() typeset.Formula {
	if s.Name.Symbol == "" {
		return typeset.Formula{}
	}
	f := typeset.Indexed(s.Name.Symbol, s.Name.Order)
	f.Latex = strings.Replace(f.Latex, "Γ", `\Gamma`, 1)
	if k := s.Name.Derivatives; k > 0 {
		f = typeset.New(f.Text+"⁽"+typeset.Superscript(k)+"⁾", fmt.Sprintf("%s^{(%d)}", f.Latex, k))
	}
	return typeset.New(f.Text+"["+s.Field.String()+"] =", f.Latex+"["+fieldLatex[s.Field]+"] =")
}

// Text writes the formula, a term a line.
func (s Sum) Text(shown Extent) string {
	return s.textLines(shown.Terms, func(t expansion.Term) string { return newFormula(t, s.Field, shown.Factors).text() })
}

// DiagramText is [Sum.Sheet] in plain text: each coefficient with the edges of its graph.
func (s Sum) DiagramText(shown Extent) string {
	return s.textLines(shown.Diagrams, func(t expansion.Term) string {
		t, factor := apart(t)
		return strings.TrimSpace(typeset.Rat(t.Coefficient).Text+" "+factor.Text) + " {" + describe(t) + "}"
	})
}

// describe lists the edges of t, and then those of them that are transverse.
func describe(t expansion.Term) string {
	dashed := ""
	for i := 0; t.Lines != nil && i < len(t.Graph.Pairs); i++ {
		dashed += strings.Repeat(fmt.Sprintf(" %d-%d", t.Graph.Pairs[i].U, t.Graph.Pairs[i].V), t.Lines.Transverse[i])
	}
	if dashed != "" {
		dashed = "; dashed" + dashed
	}
	return t.Rooted().Brief() + dashed
}

// textLines lists the first terms, each as its sign and what unsigned gives.
func (s Sum) textLines(n int, unsigned func(expansion.Term) string) string {
	terms, rest := s.first(n)
	var lines []string
	for i, t := range terms {
		sign := "+ "
		switch {
		case t.Coefficient.Sign() < 0:
			sign = "− "
		case len(s.Terms) == 1:
			sign = ""
		case i == 0:
			sign = "  "
		}
		lines = append(lines, sign+unsigned(t))
	}
	if lines == nil {
		lines = []string{"0"}
	} else if rest != "" {
		lines = append(lines, "+ … "+rest)
	}
	switch left := s.leftSide().Text; {
	case left == "":
		return strings.Join(lines, "\n")
	case len(lines) == 1:
		return left + " " + lines[0]
	default:
		return left + "\n  " + strings.Join(lines, "\n  ")
	}
}

// latexLines writes the right side, each term from the start of a line.
func (s Sum) latexLines(shown Extent) (lines []string) {
	terms, rest := s.first(shown.Terms)
	for i, t := range terms {
		lines = append(lines, newFormula(t, s.Field, shown.Factors).lines(i == 0, shown.Width)...)
	}
	if lines == nil {
		return []string{"0"}
	} else if rest != "" {
		return append(lines, `{}+\cdots\ \text{`+rest+"}")
	}
	return lines
}

// Latex writes the formula.
func (s Sum) Latex(shown Extent) string {
	switch left, lines := s.leftSide().Latex, s.latexLines(shown); {
	case left == "":
		return typeset.Aligned(lines)
	case len(lines) == 1:
		return left + " " + lines[0]
	default:
		return strings.Replace(typeset.Aligned(lines), "&", left+"{}&", 1)
	}
}

// Drawable reports whether the terms of a preview are small enough to draw.
func (s Sum) Drawable() bool {
	terms, _ := s.first(Preview.Diagrams)
	return !slices.ContainsFunc(terms, func(t expansion.Term) bool { return !Drawable(t.Graph) })
}

// Sheet draws the graphs with their coefficients; as in the paper, weights are implied.
func (s Sum) Sheet(ctx context.Context, shown Extent) (sheet draw.Sheet, err error) {
	terms, rest := s.first(shown.Diagrams)
	if sheet.Heading = s.leftSide(); len(terms) == 0 {
		sheet.Note = "0"
	} else if rest != "" {
		sheet.Note = "+ … " + rest
	}
	sheet.Items, err = drawEach(ctx, len(terms), func(i int) (draw.Item, error) {
		t, factor := apart(terms[i])
		picture, err := layOut(ctx, termFigure(t))
		return draw.Item{Picture: picture.Centred(), Description: describe(t), Coefficient: t.Coefficient, Factor: factor}, err
	})
	return sheet, err
}

// Markdown returns the first terms drawn, then their formula.
func (s Sum) Markdown(ctx context.Context) (string, error) {
	switch {
	case len(s.Terms) == 0 || !s.Drawable():
		return markdownFormula(s.Latex(Preview)), nil
	case len(s.Terms) == 1 && s.Name.Symbol == "":
		return TermMarkdown(ctx, s.Terms[0], s.Latex(Preview))
	}
	sheet, err := s.Sheet(ctx, Preview)
	return sheet.HTML() + "\n\n" + markdownFormula(s.Latex(Preview)), err
}

// TermMarkdown returns the graph of t with its sites, and a formula below it.
func TermMarkdown(ctx context.Context, t expansion.Term, latex string) (string, error) {
	picture, err := TermPicture(ctx, t)
	return `<div style="margin:10px 0 6px 0">` + picture.Img(describe(t)) + "</div>\n\n" + markdownFormula(latex), err
}

// markdownFormula sets a formula at full size and flush left, on one line of
// source, with room between its rows for the limits of sums.
func markdownFormula(latex string) string {
	return `$\displaystyle ` + strings.NewReplacer("\n", " ", `\\`, `\\[3pt]`).Replace(latex) + "$"
}
