package draw

import (
	"encoding/base64"
	"fmt"
	"math"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/typeset"
)

// A picture in an img element cannot know the page's theme, so these colours
// stand out both on white and on near-black.
const (
	inkColour  = "#3a7fc4"
	markColour = "#dd6b12"
	textColour = "#7b7f86"
)

// number writes x with the given decimals, less its trailing zeros.
func number(x float64, decimals int) string {
	power := math.Pow10(decimals)
	// The tolerance rounds near-ties alike on all machines, and adding 0 turns −0 into 0.
	return strconv.FormatFloat(math.Round(x*power+tolerance)/power+0, 'f', -1, 64)
}

// xy returns a point in SVG's coordinates, where y runs downwards.
func (p Picture) xy(at point) (x, y string) {
	return number(real(at), 1), number(p.Height-imag(at), 1)
}

// svgDocument wraps content in an SVG image of the given size.
func svgDocument(width, height float64, content string) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s">%s</svg>`,
		number(width, 0), number(height, 0), content)
}

// svgText writes text, with the middle of its line at the height y.
func svgText(x, y, size float64, anchor, text string) string {
	return fmt.Sprintf(`<text x="%s" y="%s" font-family="sans-serif" font-size="%s" text-anchor="%s" fill="%s">%s</text>`,
		number(x, 1), number(y+0.35*size, 1), number(size, 1), anchor, textColour, typeset.XML(text))
}

// SVG returns the picture as an image with no background.
func (p Picture) SVG() string { return svgDocument(p.Width, p.Height, p.svgContent()) }

func (p Picture) svgContent() string {
	var out strings.Builder
	for _, dashes := range []string{"", ` stroke-dasharray="4 3"`} {
		if path := p.svgPath(dashes != ""); path != "" {
			fmt.Fprintf(&out, `<path d="%s" fill="none" stroke="%s" stroke-width="1.5"%s/>`, path, inkColour, dashes)
		}
	}
	for _, v := range p.vertices {
		x, y := p.xy(v.at)
		colour := inkColour
		if v.Marked {
			colour = markColour
		}
		if v.Open && !v.Bare {
			fmt.Fprintf(&out, `<circle cx="%s" cy="%s" r="%s" fill="none" stroke="%s" stroke-width="1.4"/>`, x, y, number(v.radius(), 1), colour)
		} else if !v.Bare {
			fmt.Fprintf(&out, `<circle cx="%s" cy="%s" r="%s" fill="%s"/>`, x, y, number(v.radius(), 1), colour)
		}
		if v.Label.Text != "" {
			out.WriteString(svgText(real(v.labelAt), p.Height-imag(v.labelAt), fontSize, "middle", v.Label.Text))
		}
	}
	return out.String()
}

func (p Picture) svgPath(dashed bool) string {
	var path strings.Builder
	step := func(command string, at point) {
		x, y := p.xy(at)
		path.WriteString(command + x + " " + y)
	}
	for _, c := range p.curves {
		if c.dashed != dashed {
			continue
		}
		step("M", c.points[0])
		if c.straight {
			step("L", c.points[3])
			continue
		}
		step("C", c.points[1])
		step(" ", c.points[2])
		step(" ", c.points[3])
	}
	return path.String()
}

// Img returns the picture as an HTML element, in the one form that a notebook
// shows whether or not it is trusted.
func (p Picture) Img(description string) string {
	// A dollar sign or backslash in an attribute could open a formula in Markdown.
	alt := strings.NewReplacer("$", "&#36;", `\`, "&#92;", "`", "&#96;").Replace(typeset.XML(fmt.Sprintf("%.120s", description)))
	return fmt.Sprintf(`<img src="data:image/svg+xml;base64,%s" alt="%s" style="vertical-align:middle;margin:0">`,
		base64.StdEncoding.EncodeToString([]byte(p.SVG())), alt)
}
