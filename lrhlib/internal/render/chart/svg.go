package chart

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"lrh/lrhlib/internal/typeset"
)

// svgCanvas writes SVG that is small enough to store in notebooks: coordinates
// have one decimal, and paths of one style share an element. gonum's own canvas
// writes an element with a full style for each tick and marker.
//
// A chart only strokes and fills polygons and circles and places pictures, so the
// rest of vg.Canvas is left out.
type svgCanvas struct {
	vg.Canvas
	height vg.Length
	out    strings.Builder

	colour, dashes string
	width          vg.Length
	openStyle      string // of the path element being written
}

func coordinate(x vg.Length) string {
	// Adding 0 turns −0 into 0. The small shift keeps exact ties, where platforms
	// that fuse multiply and add could round apart, on one side.
	return strconv.FormatFloat(math.Round(float64(x)*10+1e-6)/10+0, 'f', -1, 64)
}

func (c *svgCanvas) point(p vg.Point) string { return coordinate(p.X) + " " + coordinate(c.height-p.Y) }

func (c *svgCanvas) SetLineWidth(width vg.Length) { c.width = width }

func (c *svgCanvas) SetLineDash(pattern []vg.Length, _ vg.Length) {
	c.dashes = ""
	if len(pattern) > 0 {
		c.dashes = fmt.Sprintf(` stroke-dasharray="%s %s"`, coordinate(pattern[0]), coordinate(pattern[1]))
	}
}

func (c *svgCanvas) SetColor(colour color.Color) {
	r, g, b, _ := colour.RGBA()
	c.colour = fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}

func (c *svgCanvas) Stroke(path vg.Path) {
	c.path(fmt.Sprintf(`fill="none" stroke="%s" stroke-width="%s"%s`, c.colour, coordinate(c.width), c.dashes), path)
}

func (c *svgCanvas) Fill(path vg.Path) { c.path(`fill="`+c.colour+`"`, path) }

func (c *svgCanvas) DrawImage(place vg.Rectangle, picture image.Image) {
	c.closePath()
	var data bytes.Buffer
	_ = png.Encode(&data, picture) // a buffer takes any picture that is not empty
	fmt.Fprintf(&c.out, `<image x="%s" y="%s" width="%s" height="%s" preserveAspectRatio="none" `+
		`xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="data:image/png;base64,%s"/>`+"\n", coordinate(place.Min.X),
		coordinate(c.height-place.Max.Y), coordinate(place.Size().X), coordinate(place.Size().Y), base64.StdEncoding.EncodeToString(data.Bytes()))
}

func (c *svgCanvas) path(style string, path vg.Path) {
	if style != c.openStyle {
		c.closePath()
		c.openStyle = style
		c.out.WriteString("<path " + style + ` d="`)
	}
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.out.WriteString("M" + c.point(part.Pos))
		case vg.LineComp:
			c.out.WriteString(" " + c.point(part.Pos))
		case vg.ArcComp: // a full circle from its rightmost point
			fmt.Fprintf(&c.out, "a%[1]s %[1]s 0 0 0-%[2]s 0 %[1]s %[1]s 0 0 0 %[2]s 0", coordinate(part.Radius), coordinate(2*part.Radius))
		case vg.CloseComp:
			c.out.WriteString("z")
		}
	}
}

func (c *svgCanvas) closePath() {
	if c.openStyle != "" {
		c.out.WriteString("\"/>\n")
		c.openStyle = ""
	}
}

// label anchors text as the style aligns it, so that a viewer with another font
// still puts it in the right place. Only the label of the y axis is rotated.
func (c *svgCanvas) label(spans []span, style text.Style, at vg.Point, baseline vg.Length) {
	c.closePath()
	place := fmt.Sprintf(`x="%s" y="%s"`, coordinate(at.X), coordinate(c.height-at.Y-baseline))
	if style.Rotation != 0 {
		place = fmt.Sprintf(`transform="translate(%s) rotate(-90)" y="%s"`, c.point(at), coordinate(-baseline))
	}
	anchor := map[text.XAlignment]string{text.XCenter: ` text-anchor="middle"`, text.XRight: ` text-anchor="end"`}[style.XAlign]
	size := style.Font.Size
	fmt.Fprintf(&c.out, `<text %s%s font-size="%s" fill="%s">`, place, anchor, coordinate(size), c.colour)
	rise := 0.0
	for _, s := range spans {
		if s.rise == 0 && rise == 0 {
			c.out.WriteString(typeset.XML(s.text))
		} else {
			fmt.Fprintf(&c.out, `<tspan dy="%s" font-size="%s">%s</tspan>`,
				coordinate(vg.Length(rise-s.rise)*size), coordinate(vg.Length(s.size())*size), typeset.XML(s.text))
		}
		rise = s.rise
	}
	c.out.WriteString("</text>\n")
}

func (c *svgCanvas) document(width vg.Length) string {
	c.closePath()
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" `+
		`font-family="Liberation Sans,Arial,Helvetica,DejaVu Sans,sans-serif" stroke-linejoin="round">`+"\n%[3]s</svg>\n",
		coordinate(width), coordinate(c.height), c.out.String())
}
