package expansion

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/poly"
)

// String returns H or φ.
func (f Field) String() string { return [...]string{"H", "φ"}[f] }

// Latex returns the field's symbol.
func (f Field) Latex() string { return [...]string{"H", `\phi`}[f] }

// Site is the lattice site of a vertex: x_i if it is summed over, y_i for root i.
type Site struct {
	Letter string
	Index  int
}

// String returns the site as x₁.
func (s Site) String() string { return s.Letter + poly.Subscript(s.Index) }

// Latex returns the site as x_1.
func (s Site) Latex() string { return s.Letter + "_" + latexGroup(s.Index) }

func latexGroup(n int) string {
	if n > 9 {
		return "{" + strconv.Itoa(n) + "}"
	}
	return strconv.Itoa(n)
}

// Sites returns the site of each vertex, and how many are summed over.
func (t Term) Sites() (sites []Site, summed int) {
	for v := range t.Graph.N {
		if root := slices.Index(t.Roots, v); root >= 0 {
			sites = append(sites, Site{"y", root + 1})
		} else {
			summed++
			sites = append(sites, Site{"x", summed})
		}
	}
	return sites, summed
}

// Formula is a term written out in the notation of the paper's Appendix A.
type Formula struct {
	Negative bool
	parts    []part
	hops     int // where the factors ℓ begin among the parts
}

// part is a stretch of a formula that is never broken.
type part struct {
	text, latex string
	width       float64 // in the units of poly.Piece
}

// Complete is the limit under which a formula leaves nothing out.
const Complete = 1 << 30

// Formula writes t out, with at most limit vertices, pairs, and terms of a weight.
func (t Term) Formula(field Field, limit int) Formula {
	f := Formula{Negative: t.Coefficient.Sign() < 0}
	sites, summed := t.Sites()
	f.addCoefficient(t.Coefficient)
	f.addSum(summed)
	for i, v := range t.Roots {
		if own := (Site{"y", i + 1}); sites[v] != own {
			f.add(fmt.Sprintf(" δ(%v,%v)", sites[v], own), `\,\delta_{`+sites[v].Latex()+" "+own.Latex()+"}", 4.6)
		}
	}
	for v, w := range t.Weights[:min(limit, len(t.Weights))] {
		f.addWeight(w, field, sites[v], limit)
	}
	f.hops = len(f.parts)
	for _, p := range t.Graph.Pairs[:min(limit, len(t.Graph.Pairs))] {
		text, latex := " ℓ("+sites[p.U].String()+","+sites[p.V].String()+")", `\ell_{`+sites[p.U].Latex()+" "+sites[p.V].Latex()+"}"
		if p.Mult > 1 {
			f.add(text+poly.Superscript(p.Mult), `\,(`+latex+")^"+latexGroup(p.Mult), 7.1)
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

func (f *Formula) add(text, latex string, width float64) {
	f.parts = append(f.parts, part{text, latex, width})
}

func (f *Formula) addCoefficient(c *big.Rat) {
	piece := poly.Rat(c).Pieces(1)[0]
	if piece.Text != "1" {
		f.add(" "+piece.Text, piece.Latex, piece.Width)
	}
}

func (f *Formula) addSum(summed int) {
	if summed == 0 {
		return
	}
	ranges := []string{"x_1", "x_1,x_2", "x_1,x_2,x_3", `x_1,\ldots,` + Site{"x", summed}.Latex()}
	f.add(" Σ", `\sum_{`+ranges[min(summed, 4)-1]+"}", min(1.5+1.6*float64(summed), 6.5))
}

func (f *Formula) addWeight(w poly.Poly, field Field, site Site, limit int) {
	if w.Identical(poly.One()) {
		return
	}
	const argumentWidth = 4.6
	text, latex := "("+site.String()+")", "("+field.Latex()+"_{"+site.Latex()+"})"
	if symbol, alone := loneSymbol(w); alone {
		f.add(" "+symbol.String()+text, `\,`+symbol.Latex()+latex, 2.2+argumentWidth)
		return
	}
	pieces := w.Pieces(limit)
	if w.IsZero() {
		pieces = []poly.Piece{{Text: "0", Latex: "0"}}
	}
	for i, piece := range pieces {
		signs := [...]part{{text: " [", latex: `\,\bigl[`}, {text: " [−", latex: `\,\bigl[-`}, {text: " + ", latex: " + "}, {text: " − ", latex: " - "}}
		sign := 2 * min(i, 1)
		if piece.Negative {
			sign++
		}
		f.add(signs[sign].text+piece.Text, signs[sign].latex+piece.Latex, piece.Width)
	}
	last := &f.parts[len(f.parts)-1]
	*last = part{last.text + "]" + text, last.latex + `\bigr]` + latex, last.width + argumentWidth}
}

// loneSymbol returns the symbol that w is, if it is one and so needs no brackets.
func loneSymbol(w poly.Poly) (poly.Symbol, bool) {
	for t := range w.All() {
		if c, whole := t.Int64(); w.Len() == 1 && whole && c == 1 && t.Len() == 1 && t.At(0).Power == 1 {
			return t.At(0).Symbol, true
		}
	}
	return 0, false
}

// Text returns the formula on one line, without its sign.
func (f Formula) Text() string {
	var text strings.Builder
	for _, p := range f.parts {
		text.WriteString(p.text)
	}
	return strings.TrimPrefix(text.String(), " ")
}

// Lines returns the formula without its sign, in LaTeX lines of about the given
// width. Those after the first are indented.
func (f Formula) Lines(width float64) []string {
	const indent = 7
	lines, used := []string{""}, 0.0
	hopsWidth := 0.0
	for _, p := range f.parts[f.hops:] {
		hopsWidth += p.width
	}
	for i, p := range f.parts {
		needed := p.width
		if i == f.hops && indent+hopsWidth <= width { // they read best on one line
			needed = hopsWidth
		}
		if i > 0 && used+needed > width {
			start := `\qquad{}`
			if !strings.HasPrefix(p.latex, " ") { // a factor, not a summand of a weight
				start += `\times`
			}
			lines, used = append(lines, start), indent
		}
		lines[len(lines)-1] += p.latex
		used += p.width
	}
	return lines
}
