package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// palette has a contrast of at least 3:1 on white and on near-black.
var palette = []color.Color{
	color.RGBA{0x2b, 0x7b, 0xd6, 0xff}, color.RGBA{0xdd, 0x66, 0x11, 0xff},
	color.RGBA{0x1a, 0x96, 0x6a, 0xff}, color.RGBA{0xc4, 0x4f, 0xa8, 0xff},
	color.RGBA{0xa0, 0x84, 0x10, 0xff}, color.RGBA{0x84, 0x68, 0xe0, 0xff},
	color.RGBA{0xe0, 0x3e, 0x4e, 0xff}, color.RGBA{0x14, 0x96, 0xae, 0xff},
}

var markers = []draw.GlyphDrawer{
	draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{},
	draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{},
}

// resolution is the number of steps along an axis below which points merge.
const resolution = 2000

func step(at float64) int { return int(math.Round(at * resolution)) }

// layer is a curve as gonum draws it, in the plot and in the legend.
type layer interface {
	plot.Plotter
	plot.Thumbnailer
}

// layers gives each curve its colour and marker. Rules have the colour of the axes.
func (c Chart) layers(x, y scale, ink color.Color) []layer {
	layers := make([]layer, len(c.Curves))
	var coloured, marked, ruled int
	for i, curve := range c.Curves {
		stroke := draw.LineStyle{Color: palette[coloured%len(palette)], Width: 1.7}
		if curve.Dashed {
			stroke.Dashes = []vg.Length{6, 4}
		} else if coloured >= len(palette) {
			stroke.Dashes = []vg.Length{2, 2 * vg.Length(coloured/len(palette))}
		}
		switch curve.Style {
		case Line:
			layers[i] = &plotter.Line{XYs: thinLine(curve.placed(x, y)), LineStyle: stroke}
			coloured++
		case Points:
			glyph := draw.GlyphStyle{Color: stroke.Color, Radius: 3, Shape: markers[marked%len(markers)]}
			layers[i] = curve.scatter(x, y, glyph)
			coloured, marked = coloured+1, marked+1
		case Rule:
			dashes := [][]vg.Length{{5, 4}, {1.5, 3}, {12, 4}}[ruled%3]
			layers[i] = &plotter.Line{XYs: curve.placed(x, y), LineStyle: draw.LineStyle{Color: ink, Width: 1, Dashes: dashes}}
			if curve.Name != "" {
				ruled++
			}
		}
	}
	return layers
}

func (c Curve) placed(x, y scale) plotter.XYs {
	switch {
	case len(c.X) == 0:
		return plotter.XYs{{X: 0, Y: y.place(c.Y[0])}, {X: 1, Y: y.place(c.Y[0])}}
	case len(c.Y) == 0:
		return plotter.XYs{{X: x.place(c.X[0]), Y: 0}, {X: x.place(c.X[0]), Y: 1}}
	}
	points := make(plotter.XYs, len(c.X))
	for i := range points {
		points[i] = plotter.XY{X: x.place(c.X[i]), Y: y.place(c.Y[i])}
	}
	return points
}

// thinLine keeps the first, lowest, highest and last of the points that follow
// each other at one x, so that no spike is lost, and drops those that lie on the
// straight line between their neighbours.
func thinLine(points plotter.XYs) (thin plotter.XYs) {
	for start, end := 0, 0; start < len(points); start = end {
		low, high := start, start
		for ; end < len(points) && step(points[end].X) == step(points[start].X); end++ {
			if points[end].Y < points[low].Y {
				low = end
			} else if points[end].Y > points[high].Y {
				high = end
			}
		}
		for _, i := range slices.Compact([]int{start, min(low, high), max(low, high), end - 1}) {
			thin = append(thin, points[i])
		}
	}
	return straighten(thin)
}

// straighten drops each point within a quarter of a step of the chord that replaces it.
func straighten(points plotter.XYs) plotter.XYs {
	const longestRun = 32
	near := func(a, b, p plotter.XY) bool {
		dx, dy := b.X-a.X, b.Y-a.Y
		t := max(0, min(((p.X-a.X)*dx+(p.Y-a.Y)*dy)/(dx*dx+dy*dy), 1))
		return math.Hypot(p.X-a.X-t*dx, p.Y-a.Y-t*dy) < 0.25/resolution
	}
	kept, anchor := plotter.XYs{points[0]}, 0
	for i := 2; i < len(points); i++ {
		if i-anchor > longestRun || slices.ContainsFunc(points[anchor+1:i], func(p plotter.XY) bool { return !near(points[anchor], points[i], p) }) {
			kept, anchor = append(kept, points[i-1]), i-1
		}
	}
	return append(kept, points[len(points)-1])
}

// marks are points with their error bars. Unlike plotter.Scatter they claim no
// margin, so the axes stay joined.
type marks struct {
	scatter *plotter.Scatter
	bars    [][3]float64 // x, lowest y, highest y
}

func (c Curve) scatter(x, y scale, glyph draw.GlyphStyle) marks {
	m := marks{scatter: &plotter.Scatter{GlyphStyle: glyph}}
	seen := map[[3]int]bool{}
	for i, p := range c.placed(x, y) {
		bar := [3]float64{p.X, p.Y, p.Y}
		if c.Errors != nil {
			bar[1], bar[2] = y.place(c.Y[i]-c.Errors[i]), y.place(c.Y[i]+c.Errors[i])
		}
		// Markers are larger than lines, so they merge on a coarser grid.
		if spot := [3]int{step(p.X / 4), step(bar[1] / 4), step(bar[2] / 4)}; !seen[spot] {
			seen[spot] = true
			m.scatter.XYs = append(m.scatter.XYs, p)
			if bar[1] < bar[2] {
				m.bars = append(m.bars, bar)
			}
		}
	}
	if len(m.scatter.XYs) > 200 {
		m.scatter.Radius = 1.5
	}
	return m
}

func (m marks) Plot(c draw.Canvas, p *plot.Plot) {
	const capWidth = 3.5
	for _, bar := range m.bars {
		x, low, high := c.X(bar[0]), c.Y(bar[1]), c.Y(bar[2])
		c.StrokeLines(draw.LineStyle{Color: m.scatter.Color, Width: 1.1}, c.ClipLinesXY(
			[]vg.Point{{X: x, Y: low}, {X: x, Y: high}},
			[]vg.Point{{X: x - capWidth, Y: low}, {X: x + capWidth, Y: low}},
			[]vg.Point{{X: x - capWidth, Y: high}, {X: x + capWidth, Y: high}})...)
	}
	m.scatter.Plot(c, p)
}

func (m marks) Thumbnail(c *draw.Canvas) { m.scatter.Thumbnail(c) }
