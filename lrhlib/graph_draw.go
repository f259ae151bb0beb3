package lrh

import (
	"context"
	"slices"

	"lrh/lrhlib/internal/render/diagram"
	"lrh/lrhlib/internal/render/draw"
)

// SVG returns a drawing of g with the name of each vertex. Articulation vertices
// are large and orange, and roots are open circles. It is empty for more than
// 300 vertices or 2000 edges.
func (g Graph) SVG() string {
	if !diagram.Drawable(g.shape) {
		return ""
	}
	return must(diagram.Picture(DefaultContext(), g.named(), true)).SVG()
}

// TikZ returns a drawing of g as a tikzpicture, which can stand in text or in a
// formula and needs only \usepackage{tikz}. Vertices that have names show them.
func (g Graph) TikZ() string {
	return must(diagram.Picture(DefaultContext(), g.named(), g.names != nil)).TikZ()
}

// Preview returns the beginning of [Graph.String], and no formula.
func (g Graph) Preview() (text, latex string) { return g.named().Brief(), "" }

// HTML returns a gallery of the first 60 graphs, each with its index.
func (list GraphList) HTML() string { return list.drawn(draw.Sheet.HTML) }

// SVG returns the gallery of [GraphList.HTML] as one image.
func (list GraphList) SVG() string { return list.drawn(draw.Sheet.SVG) }

func (list GraphList) drawn(write func(draw.Sheet) string) string {
	first := list[:min(diagram.PreviewGraphs, len(list))]
	if len(list) == 0 || slices.ContainsFunc(first, func(g Graph) bool { return !diagram.Drawable(g.shape) }) {
		return ""
	}
	return write(must(diagram.Gallery(DefaultContext(), first.named(), len(list))))
}

// TikZ returns all the graphs, up to 2000, as a paragraph of tikzpictures.
func (list GraphList) TikZ() string { return must(list.TikZContext(DefaultContext())) }

// TikZContext is [GraphList.TikZ] under ctx.
func (list GraphList) TikZContext(ctx context.Context) (_ string, err error) {
	defer catch(&err)
	return must(diagram.Gallery(ctx, list.named(), len(list))).TikZ(), nil
}

// Preview returns the first graphs, one a line, and how many remain.
func (list GraphList) Preview() (text, latex string) {
	if len(list) == 0 {
		return list.String(), ""
	}
	return diagram.List(list[:min(diagram.PreviewGraphs, len(list))].named(), len(list)), ""
}
