package diagram

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/render/draw"
	"lrh/lrhlib/internal/rules/expansion"
	"lrh/lrhlib/internal/typeset"
)

var fieldLatex = [...]string{expansion.H: "H", expansion.Phi: `\phi`}

func site(letter string, n int) typeset.Formula {
	return typeset.New(letter+typeset.Subscript(n), letter+"_"+typeset.Group(n))
}

// sites returns the site of each vertex: y_i for root i, and x_i for those that
// are summed over, whose number it returns too.
func sites(t expansion.Term) (sites []typeset.Formula, summed int) {
	for v := range t.Graph.N {
		if root := slices.Index(t.Roots, v); root >= 0 {
			sites = append(sites, site("y", root+1))
		} else {
			summed++
			sites = append(sites, site("x", summed))
		}
	}
	return sites, summed
}

// termFigure has the transverse lines dashed.
func termFigure(t expansion.Term) draw.Figure {
	f := figure(t.Rooted())
	if t.Lines != nil {
		f.Dashes = t.Lines.Transverse
	}
	return f
}

// apart takes the factor of N out of the weights of t, if it has one, and puts its number into the coefficient.
func apart(t expansion.Term) (_ expansion.Term, factor typeset.Formula) {
	if t.Lines != nil {
		var number *big.Rat
		number, factor = t.Lines.Factor.FactoredInN()
		t.Coefficient, t.Weights = number.Mul(number, t.Coefficient), append([]poly.Poly{t.Lines.First}, t.Weights[1:]...)
	}
	return t, factor
}

// TermPicture draws the graph of t with the site that each vertex has in its formula.
func TermPicture(ctx context.Context, t expansion.Term) (draw.Picture, error) {
	f := termFigure(t)
	at, _ := sites(t)
	for v, site := range at {
		if !f.Vertices[v].Open {
			f.Vertices[v].Label = site
		}
	}
	return layOut(ctx, f)
}

// formula is a term written out in the notation of the paper's Appendix A.
type formula struct {
	negative bool
	parts    []typeset.Formula // a line may break between them
	hops     int               // where the factors ℓ begin among the parts
}

// newFormula writes t out, with at most limit vertices, pairs, and terms of a weight.
func newFormula(t expansion.Term, field expansion.Field, limit int) formula {
	t, factor := apart(t)
	c := typeset.Rat(t.Coefficient)
	f := formula{negative: c.Negative}
	if c.Text != "1" {
		f.add(" "+c.Text, c.Latex, c.Width)
	}
	if factor.Text != "" {
		f.add(" "+factor.Text, factor.Latex, factor.Width)
	}
	at, summed := sites(t)
	if summed > 0 {
		ranges := []string{"x_1", "x_1,x_2", "x_1,x_2,x_3", `x_1,\ldots,` + site("x", summed).Latex}
		f.add(" Σ", `\sum_{`+ranges[min(summed, 4)-1]+"}", min(1.5+1.6*float64(summed), 6.5))
	}
	// A vertex has the site of its first root; its further roots are tied to that.
	for i, v := range t.Roots {
		if own := site("y", i+1); at[v] != own {
			f.add(" δ("+at[v].Text+","+own.Text+")", `\,\delta_{`+at[v].Latex+" "+own.Latex+"}", 4.6)
		}
	}
	for v, w := range t.Weights[:min(limit, len(t.Weights))] {
		f.addWeight(w, "("+at[v].Text+")", "("+fieldLatex[field]+"_{"+at[v].Latex+"})", limit)
	}
	f.hops = len(f.parts)
	for _, p := range t.Graph.Pairs[:min(limit, len(t.Graph.Pairs))] {
		text, latex := " ℓ("+at[p.U].Text+","+at[p.V].Text+")", `\ell_{`+at[p.U].Latex+" "+at[p.V].Latex+"}"
		if p.Mult > 1 {
			f.add(text+typeset.Superscript(p.Mult), `\,(`+latex+")^"+typeset.Group(p.Mult), 7.1)
		} else {
			f.add(text, `\,`+latex, 4.6)
		}
	}
	if max(len(t.Weights), len(t.Graph.Pairs)) > limit {
		f.add(" …", `\cdots`, 3)
	}
	if len(f.parts) == 0 {
		f.add(" 1", "1", 1)
	}
	return f
}

func (f *formula) add(text, latex string, width float64) {
	f.parts = append(f.parts, typeset.Formula{Text: text, Latex: latex, Width: width})
}

// addWeight adds w, followed by its argument as text and as LaTeX.
func (f *formula) addWeight(w poly.Poly, text, latex string, limit int) {
	const argumentWidth = 4.6
	if w.Identical(poly.One()) {
		return
	}
	if s, alone := w.Symbol(); alone { // it needs no brackets
		f.add(" "+s.String()+text, `\,`+s.Latex()+latex, 2.2+argumentWidth)
		return
	}
	terms := w.PiecesInN(limit)
	if w.IsZero() {
		terms = typeset.Sum{typeset.Int(0)}
	}
	for i, term := range terms {
		sign := terms.Sign(i)
		if i == 0 {
			sign = typeset.New(" ["+sign.Text, `\,\bigl[`+sign.Latex)
		}
		f.add(sign.Text+term.Text, sign.Latex+term.Latex, term.Width)
	}
	last := &f.parts[len(f.parts)-1]
	last.Text, last.Latex, last.Width = last.Text+"]"+text, last.Latex+`\bigr]`+latex, last.Width+argumentWidth
}

// text returns the formula on one line, without its sign.
func (f formula) text() string { return strings.TrimPrefix(typeset.Join("", f.parts...).Text, " ") }

// lines returns the formula in LaTeX lines of about the given width, indented after
// the first. Unless it is the first of its sum it has its sign even if that is +.
func (f formula) lines(first bool, width float64) []string {
	const indent = 7
	lines, used := []string{""}, 0.0
	switch {
	case f.negative && first:
		lines[0] = "-"
	case f.negative:
		lines[0] = "{}-"
	case !first:
		lines[0] = "{}+"
	}
	hopsWidth := 0.0
	for _, p := range f.parts[f.hops:] {
		hopsWidth += p.Width
	}
	for i, p := range f.parts {
		needed := p.Width
		if i == f.hops && indent+hopsWidth <= width { // they read best on one line
			needed = hopsWidth
		}
		if i > 0 && used+needed > width {
			start := `\qquad{}`
			if !strings.HasPrefix(p.Latex, " ") { // a factor, not a summand of a weight
				start += `\times`
			}
			lines, used = append(lines, start), indent
		}
		lines[len(lines)-1] += p.Latex
		used += p.Width
	}
	return lines
}
