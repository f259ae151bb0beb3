package draw

import (
	"fmt"
	"math"
	"strings"

	"lrh/lrhlib/internal/typeset"
)

// centimetresPerPixel makes a plain edge about 8 mm long.
const centimetresPerPixel = 0.022

// TikZ returns the picture as a tikzpicture that needs no TikZ library. It is
// centred on the axis of a formula, so it can stand in one.
func (p Picture) TikZ() string {
	// TeX cannot hold a length of more than a few metres.
	const maxCentimetres = 100
	unit := math.Min(centimetresPerPixel, maxCentimetres/math.Max(p.Width, p.Height))
	cm := func(x float64) string { return number(x*unit, 3) }
	place := func(at point) string { return "(" + cm(real(at)) + "," + cm(imag(at)) + ")" }

	var out strings.Builder
	out.WriteString(`\begin{tikzpicture}[semithick, baseline={([yshift=-0.6ex]current bounding box.center)}]` + "\n")
	fmt.Fprintf(&out, "  \\useasboundingbox (0,0) rectangle %s;\n", place(complex(p.Width, p.Height)))
	for _, c := range p.curves {
		style, join := "", "--"
		if c.dashed {
			style = "[densely dashed]"
		}
		if !c.straight {
			join = ".. controls " + place(c.points[1]) + " and " + place(c.points[2]) + " .."
		}
		fmt.Fprintf(&out, "  \\draw%s %s %s %s;\n", style, place(c.points[0]), join, place(c.points[3]))
	}
	for _, v := range p.vertices {
		command, colour := `\fill`, ""
		if v.Open {
			command = `\draw`
		}
		if v.Marked {
			colour = "[orange!85!black]"
		}
		if !v.Bare {
			fmt.Fprintf(&out, "  %s%s %s circle (%s);\n", command, colour, place(v.at), cm(v.radius()))
		}
		if label := tikzLabel(v.Label); label != "" {
			fmt.Fprintf(&out, "  \\node[font=\\scriptsize, inner sep=0pt] at %s {%s};\n", place(v.labelAt), label)
		}
	}
	out.WriteString(`\end{tikzpicture}`)
	return out.String()
}

func tikzLabel(l Label) string {
	if l.Latex != "" {
		return "$" + l.Latex + "$"
	}
	return typeset.Latex(l.Text)
}
