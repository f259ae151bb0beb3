package chart

import (
	"errors"
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Heat is a function on a grid of equal cells, shown in colour under the curves.
// A unit is as long on one axis as on the other.
type Heat struct {
	Values                   []float64 // by rows from the bottom up
	Columns                  int
	Left, Right, Bottom, Top float64 // the outer edges of the cells
}

// The room for the bar that explains the colours, and the bar's own width, in pixels.
const barRoom, barWidth = 84, 14

// shades is the number of colours.
const shades = 128

func (h *Heat) check(x, y Axis) error {
	switch {
	case h == nil:
		return nil
	case x.Log || y.Log:
		return errors.New("a heat map has no logarithmic axes")
	case slices.ContainsFunc(h.Values, func(v float64) bool { return y.problem(v) != "" }):
		return errors.New("the heat map has a value that cannot be plotted")
	}
	return nil
}

// frame makes the edges of the grid the ranges of axes that have none.
func (h *Heat) frame(x, y Axis) (Axis, Axis) {
	if h != nil && !x.fixed() {
		x.Min, x.Max = h.Left, h.Right
	}
	if h != nil && !y.fixed() {
		y.Min, y.Max = h.Bottom, h.Top
	}
	return x, y
}

func (h *Heat) colourScale() scale {
	if low, high := slices.Min(h.Values), slices.Max(h.Values); resolvable(low, high) {
		return scale{min: low, max: high}
	}
	return newScale(Axis{}, h.Values)
}

// paint returns a picture of shade, which goes from 0 to 1 as its arguments do, or is NaN where nothing is.
// The colours rise evenly in brightness, and stop short of black and white, which a theme would swallow.
func paint(width, height int, shade func(right, up float64) float64) image.Image {
	colours, ramp := color.Palette{color.Transparent}, moreland.ExtendedBlackBody()
	ramp.SetMax(1)
	for i := range shades {
		colour, _ := ramp.At(0.12 + 0.8*float64(i)/(shades-1)) // within the ramp's range
		colours = append(colours, colour)
	}
	picture := image.NewPaletted(image.Rect(0, 0, width, height), colours)
	for row := range height {
		for column := range width {
			if s := shade((float64(column)+0.5)/float64(width), 1-(float64(row)+0.5)/float64(height)); !math.IsNaN(s) {
				picture.SetColorIndex(column, row, uint8(1+min(shades-1, int(s*shades+1e-6))))
			}
		}
	}
	return picture
}

// heatLayer is a Heat on the scales of the axes.
type heatLayer struct {
	*Heat
	x, y scale
}

func (h heatLayer) Plot(c draw.Canvas, _ *plot.Plot) {
	const pixels = 400
	rows, colours := len(h.Values)/h.Columns, h.colourScale()
	c.DrawImage(c.Rectangle, paint(pixels, pixels, func(right, up float64) float64 {
		column := (h.x.min + right*(h.x.max-h.x.min) - h.Left) / (h.Right - h.Left) * float64(h.Columns)
		row := (h.y.min + up*(h.y.max-h.y.min) - h.Bottom) / (h.Top - h.Bottom) * float64(rows)
		if min(column, row) < 0 || column >= float64(h.Columns) || row >= float64(rows) {
			return math.NaN()
		}
		return colours.place(h.Values[int(row)*h.Columns+int(column)])
	}))
}

// fit shrinks the area of a plot until its axes have the same unit, but leaves neither under a quarter of the other.
func (h heatLayer) fit(area draw.Canvas, data vg.Point) draw.Canvas {
	aspect := vg.Length(max(0.25, min((h.y.max-h.y.min)/(h.x.max-h.x.min), 4)))
	return draw.Crop(area, 0, min(0, data.Y/aspect-data.X), 0, min(0, data.X*aspect-data.Y))
}

// drawBar explains the colours to the right of the data.
func (h *Heat) drawBar(c draw.Canvas, data vg.Rectangle, stroke draw.LineStyle, style text.Style) {
	left, right, height := data.Max.X+12, data.Max.X+12+barWidth, data.Size().Y
	c.DrawImage(vg.Rectangle{Min: vg.Point{X: left, Y: data.Min.Y}, Max: vg.Point{X: right, Y: data.Max.Y}},
		paint(shades/16, shades, func(_, up float64) float64 { return up }))
	style.XAlign, style.YAlign = text.XLeft, text.YCenter
	for _, tick := range h.colourScale().ticks(float64(height), func(string) float64 { return tickSize }) {
		y := data.Min.Y + vg.Length(tick.Value)*height
		c.StrokeLine2(stroke, right, y, right+4, y)
		c.FillText(style, vg.Point{X: right + 7, Y: y}, tick.Label)
	}
}
