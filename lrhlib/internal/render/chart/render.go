package chart

import (
	"bytes"
	"cmp"
	"fmt"
	"image/color"
	"io"
	"math"
	"sync"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// Sizes in pixels.
const (
	defaultWidth, defaultHeight = 520, 330
	labelSize, tickSize         = 15, 13
	legendRow, legendSample     = 20, 24
	border                      = 6
)

// grey is equally legible on white and on near-black.
var grey = color.RGBA{0x7a, 0x7a, 0x7a, 0xff}

// Inline returns SVG for a notebook of any theme: grey axes and no background.
func (c Chart) Inline() string { return c.svg(grey) }

func (c Chart) svg(ink color.Color) string {
	width, height := c.size()
	canvas := &svgCanvas{height: height}
	c.draw(canvas, &typesetter{svg: canvas}, ink)
	return canvas.document(width)
}

// fixPDF makes equal charts give equal files. gonum hides its fpdf document, so
// the package's defaults are the only way in.
var fixPDF = sync.OnceFunc(func() {
	fpdf.SetDefaultCatalogSort(true)
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
})

// File returns the chart with black axes, for print, as "svg", "pdf" or "png".
func (c Chart) File(format string) ([]byte, error) {
	width, height := c.size()
	var canvas vg.Canvas
	var file io.WriterTo
	switch format {
	case "svg":
		return []byte(c.svg(color.Black)), nil
	case "pdf":
		fixPDF()
		const points = 0.75 // to the pixel
		pdf := vgpdf.New(points*width, points*height)
		pdf.Scale(points, points)
		canvas, file = pdf, pdf
	case "png":
		image := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(3*72))
		canvas, file = image, vgimg.PngCanvas{Canvas: image}
	default:
		return nil, fmt.Errorf("a plot can be saved as .svg, .pdf or .png, not %q", "."+format)
	}
	setter := &typesetter{}
	if c.draw(canvas, setter, color.Black); setter.err != nil {
		return nil, setter.err
	}
	var data bytes.Buffer
	_, err := file.WriteTo(&data)
	return data.Bytes(), err
}

// legendSize is 0 by 0 when no curve has a name.
func (c Chart) legendSize() (width, height float64) {
	for _, curve := range c.Curves {
		if curve.Name != "" {
			width, height = max(width, textWidth(curve.Name)*tickSize+legendSample+24), height+legendRow
		}
	}
	return width, height
}

func (c Chart) barRoom() float64 {
	if c.Heat == nil {
		return 0
	}
	return barRoom
}

// size grows the picture where its labels or its legend would not fit.
func (c Chart) size() (width, height vg.Length) {
	const axisRoom = 90
	legendWidth, legendHeight := c.legendSize()
	w := max(float64(cmp.Or(c.Width, defaultWidth)), textWidth(c.Title)*labelSize+2*border, textWidth(c.X.Label)*labelSize+axisRoom)
	h := max(float64(cmp.Or(c.Height, defaultHeight)), legendHeight+axisRoom/2, textWidth(c.Y.Label)*labelSize+axisRoom)
	return vg.Length(math.Ceil(w + legendWidth + c.barRoom())), vg.Length(math.Ceil(h))
}

// scales fits y to the data within the x range, and to nothing outside it.
func (c Chart) scales() (x, y scale) {
	c.X, c.Y = c.Heat.frame(c.X, c.Y)
	var xs, ys []float64
	for _, curve := range c.Curves {
		xs = append(xs, curve.X...)
	}
	x = newScale(c.X, xs)
	for _, curve := range c.Curves {
		for i, v := range curve.Y {
			if !curve.reaches(x, i) {
				continue
			}
			if ys = append(ys, v); curve.Errors != nil {
				ys = append(ys, v-curve.Errors[i], v+curve.Errors[i])
			}
		}
	}
	return x, newScale(c.Y, ys)
}

// reaches reports whether point i, or a line from it, lies within the x range.
func (c Curve) reaches(x scale, i int) bool {
	if c.Style == Rule {
		return true
	}
	low, high := c.X[i], c.X[i]
	if c.Style == Line {
		before, after := c.X[max(i-1, 0)], c.X[min(i+1, len(c.X)-1)]
		low, high = min(low, before, after), max(high, before, after)
	}
	return low < x.max && high > x.min || x.min <= c.X[i] && c.X[i] <= x.max
}

func (c Chart) draw(canvas vg.Canvas, setter *typesetter, ink color.Color) {
	width, height := c.size()
	legendWidth, _ := c.legendSize()
	whole := draw.NewCanvas(canvas, width, height)
	area := draw.Crop(whole, border, -border-vg.Length(legendWidth+c.barRoom()), border, -border)
	restyle := func(style *text.Style, size vg.Length) {
		style.Color, style.Font, style.Handler = ink, font.Font{Size: size}, setter
	}
	stroke := draw.LineStyle{Color: ink, Width: 1}

	p := plot.New()
	p.BackgroundColor, p.Title.Text, p.Title.Padding = nil, c.Title, 4
	restyle(&p.Title.TextStyle, labelSize)
	x, y := c.scales()
	legend := plot.Legend{Top: true, Left: true, YPosition: draw.PosBottom, ThumbnailWidth: legendSample, Padding: legendRow - ascent*tickSize}
	restyle(&legend.TextStyle, tickSize)
	heat := heatLayer{c.Heat, x, y}
	if c.Heat != nil {
		p.Add(heat)
	}
	p.Add(frame(stroke))
	for i, layer := range c.layers(x, y, ink) {
		p.Add(layer)
		if name := c.Curves[i].Name; name != "" {
			legend.Add(name, layer)
		}
	}
	p.X.Label.Text, p.Y.Label.Text = c.X.Label, c.Y.Label
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Min, axis.Max, axis.Padding, axis.Label.Padding = 0, 1, -0.5, 5
		axis.LineStyle, axis.Tick.LineStyle, axis.Tick.Length = stroke, stroke, 5
		restyle(&axis.Label.TextStyle, labelSize)
		restyle(&axis.Tick.Label, tickSize)
	}
	p.Y.Tick.Marker = y.ticks(float64(p.DataCanvas(area).Size().Y), func(string) float64 { return tickSize })
	p.X.Tick.Marker = x.ticks(float64(p.DataCanvas(area).Size().X), func(label string) float64 { return textWidth(label) * tickSize })
	if c.X.Marks != nil {
		p.X.Tick.Marker = x.marks(c.X.Marks)
	}
	if c.Heat != nil {
		area = heat.fit(area, p.DataCanvas(area).Size())
		c.Heat.drawBar(whole, p.DataCanvas(area).Rectangle, stroke, p.Y.Tick.Label)
	}
	p.Draw(area)
	if legendWidth > 0 {
		legend.Draw(draw.Crop(whole, area.Max.X+10+vg.Length(c.barRoom()), 0, 0, p.DataCanvas(area).Max.Y-height))
	}
}

// frame closes the axes to a box.
type frame draw.LineStyle

func (f frame) Plot(c draw.Canvas, _ *plot.Plot) {
	c.StrokeLines(draw.LineStyle(f), []vg.Point{{X: c.Min.X, Y: c.Max.Y}, c.Max, {X: c.Max.X, Y: c.Min.Y}})
}
