package lrh

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/render/draw"
	"lrh/lrhlib/internal/rules/expansion"
)

// Bounds on what is drawn.
const (
	maxDrawnVertices = 300
	maxDrawnEdges    = 2000
	maxDrawnLabel    = 40 // characters
	maxGalleryGraphs = 60
	maxExported      = 2000 // pictures in LaTeX; it allows Γ₁₀, a document of some 300 pages
)

// figure marks the articulation vertices and opens the roots of g.
func (g Graph) figure() draw.Figure {
	f := draw.Figure{Graph: g.shape, Vertices: make([]draw.Vertex, g.shape.N)}
	for _, v := range g.shape.Articulations() {
		f.Vertices[v].Marked = true
	}
	for i, v := range g.roots {
		site, label := expansion.Site{Letter: "y", Index: i + 1}, &f.Vertices[v].Label
		if f.Vertices[v].Open {
			label.Text, label.Latex = label.Text+"=", label.Latex+"{=}"
		}
		f.Vertices[v].Open = true
		label.Text, label.Latex = label.Text+site.String(), label.Latex+site.Latex()
	}
	return f
}

// namedFigure is figure with the name of each vertex beside it.
func (g Graph) namedFigure() draw.Figure {
	f := g.figure()
	for v := range f.Vertices {
		name := g.name(v)
		if letters := []rune(name); len(letters) > maxDrawnLabel {
			name = string(letters[:maxDrawnLabel-3]) + "..."
		}
		if root := f.Vertices[v].Label.Text; root != "" {
			name += " (" + root + ")"
		}
		f.Vertices[v].Label = draw.Label{Text: name}
	}
	return f
}

// plainFigure shows the names of the vertices only if they are more than numbers.
func (g Graph) plainFigure() draw.Figure {
	if g.names != nil {
		return g.namedFigure()
	}
	return g.figure()
}

func (g Graph) drawable() bool {
	return g.shape.N > 0 && g.shape.N <= maxDrawnVertices && g.NumEdges() <= maxDrawnEdges
}

// layOut lays out a figure that is within the limit.
func layOut(ctx context.Context, f draw.Figure) (draw.Picture, error) {
	if edges := f.Graph.Edges(); edges > maxDrawnEdges || f.Graph.N > maxDrawnVertices {
		return draw.Picture{}, fmt.Errorf("a graph with %d vertices and %d edges is too large to draw: the limits are %d and %d",
			f.Graph.N, edges, maxDrawnVertices, maxDrawnEdges)
	}
	return draw.LayContext(ctx, f)
}

// drawEach returns the items 0 to n−1 of a sheet.
func drawEach(ctx context.Context, n int, item func(i int) (draw.Item, error)) ([]draw.Item, error) {
	if n > maxExported {
		return nil, fmt.Errorf("%d graphs are too many to draw: the limit is %d, so Filter them first", n, maxExported)
	}
	task := progress.Start(ctx, "drawing graphs", int64(n))
	defer task.Finish()
	items := make([]draw.Item, n)
	return items, progress.ForEach(ctx, n, func(i int) (err error) {
		if items[i], err = item(i); err != nil {
			return err
		}
		return task.Advance(1)
	})
}

// SVG returns a drawing of g with the name of each vertex. Articulation vertices
// are large and orange, and roots are open circles. It is empty for more than
// 300 vertices or 2000 edges.
func (g Graph) SVG() string {
	if !g.drawable() {
		return ""
	}
	return must(layOut(DefaultContext(), g.namedFigure())).SVG()
}

// TikZ returns a drawing of g as a tikzpicture, which can stand in text or in a
// formula and needs only \usepackage{tikz}. Vertices that have names show them.
func (g Graph) TikZ() string { return must(layOut(DefaultContext(), g.plainFigure())).TikZ() }

// Preview returns the beginning of [Graph.String], and no formula.
func (g Graph) Preview() (text, latex string) { return g.named().Brief(), "" }

// gallery draws the first graphs of the list. Those that keep the numbers of
// another graph, as blocks do, show them.
func (list GraphList) gallery(limit int) draw.Sheet {
	ctx := DefaultContext()
	sheet := draw.Sheet{Items: must(drawEach(ctx, min(limit, len(list)), func(i int) (draw.Item, error) {
		g := list[i]
		f := g.plainFigure()
		if g.numbers != nil {
			f = g.namedFigure()
		}
		description, _ := g.Preview()
		picture, err := layOut(ctx, f)
		return draw.Item{Picture: picture, Description: description, Caption: fmt.Sprintf("[%d]", i)}, err
	}))}
	if len(list) > limit {
		sheet.Note = "… " + moreItems(len(list)-limit, "graph")
	}
	return sheet
}

func (list GraphList) drawable() bool {
	return len(list) > 0 && !slices.ContainsFunc(list[:min(maxGalleryGraphs, len(list))], func(g Graph) bool { return !g.drawable() })
}

// HTML returns a gallery of the first 60 graphs, each with its index.
func (list GraphList) HTML() string {
	if !list.drawable() {
		return ""
	}
	return list.gallery(maxGalleryGraphs).HTML()
}

// SVG returns the gallery of [GraphList.HTML] as one image.
func (list GraphList) SVG() string {
	if !list.drawable() {
		return ""
	}
	return list.gallery(maxGalleryGraphs).SVG()
}

// TikZ returns all the graphs, up to 2000, as a paragraph of tikzpictures.
func (list GraphList) TikZ() string { return list.gallery(len(list)).TikZ() }

// Preview returns the first graphs, one a line, and how many remain.
func (list GraphList) Preview() (text, latex string) {
	if len(list) == 0 {
		return list.String(), ""
	}
	lines := make([]string, min(len(list), maxGalleryGraphs))
	for i := range lines {
		lines[i], _ = list[i].Preview()
	}
	if len(list) > len(lines) {
		lines = append(lines, "… "+moreItems(len(list)-len(lines), "graph"))
	}
	return strings.Join(lines, "\n"), ""
}
