// Package diagram shows graphs, sums of graphs and sums over trees in the paper's
// notation: as plain text, LaTeX, Markdown, drawings and whole documents. It
// computes nothing; package draw does the layout.
//
// What a notebook shows is bounded: the first terms, and how many remain. What
// goes into a LaTeX file is complete, or refused.
package diagram

import (
	"context"
	"fmt"
	"strings"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/render/draw"
	"lrh/lrhlib/internal/typeset"
)

// Bounds on what is drawn.
const (
	maxVertices = 300
	maxEdges    = 2000
	maxLabel    = 40   // characters
	maxExported = 2000 // pictures in LaTeX; it allows Γ₁₀, a document of some 300 pages

	// PreviewGraphs is the number of graphs of a list that a notebook shows.
	PreviewGraphs = 60
)

// Drawable reports whether g has vertices and is small enough to draw.
func Drawable(g graph.Graph) bool { return g.N > 0 && g.N <= maxVertices && g.Edges() <= maxEdges }

// figure marks the articulation vertices of g, and opens and labels its roots.
func figure(g graph.Named) draw.Figure {
	f := draw.Figure{Graph: g.Graph, Vertices: make([]draw.Vertex, g.N)}
	for _, v := range g.Articulations() {
		f.Vertices[v].Marked = true
	}
	for i, root := range g.Roots {
		v, label := &f.Vertices[root], site("y", i+1)
		if v.Open { // it is several roots
			label = typeset.Join("", v.Label, typeset.New("=", "{=}"), label)
		}
		v.Open, v.Label = true, label
	}
	return f
}

// Picture draws g, with the name of each vertex beside it if named is set.
func Picture(ctx context.Context, g graph.Named, named bool) (draw.Picture, error) {
	f := figure(g)
	for v := 0; named && v < g.N; v++ {
		name := g.Name(v)
		if letters := []rune(name); len(letters) > maxLabel {
			name = string(letters[:maxLabel-3]) + "..."
		}
		if root := f.Vertices[v].Label.Text; root != "" {
			name += " (" + root + ")"
		}
		f.Vertices[v].Label = typeset.Formula{Text: name}
	}
	return layOut(ctx, f)
}

func layOut(ctx context.Context, f draw.Figure) (draw.Picture, error) {
	if f.Graph.N > 0 && !Drawable(f.Graph) {
		return draw.Picture{}, fault.Limitf("a graph with %d vertices and %d edges is too large to draw: the limits are %d and %d",
			f.Graph.N, f.Graph.Edges(), maxVertices, maxEdges)
	}
	return draw.LayContext(ctx, f)
}

// drawEach returns the items 0 to n−1 of a sheet.
func drawEach(ctx context.Context, n int, item func(i int) (draw.Item, error)) ([]draw.Item, error) {
	if n > maxExported {
		return nil, fault.Limitf("%d graphs are too many to draw: the limit is %d, so Filter them first", n, maxExported)
	}
	items := make([]draw.Item, n)
	return items, progress.Each(ctx, "drawing graphs", n, func(i int) (err error) {
		items[i], err = item(i)
		return err
	})
}

// Gallery draws the first graphs of a list that holds total. Those with names show
// them, as do those that keep the numbers of another graph, such as blocks.
func Gallery(ctx context.Context, first []graph.Named, total int) (sheet draw.Sheet, err error) {
	sheet.Items, err = drawEach(ctx, len(first), func(i int) (draw.Item, error) {
		g := first[i]
		picture, err := Picture(ctx, g, g.Names != nil || g.Numbers != nil)
		return draw.Item{Picture: picture, Description: g.Brief(), Caption: fmt.Sprintf("[%d]", i)}, err
	})
	if total > len(first) {
		sheet.Note = "… " + typeset.More(total-len(first), "graph")
	}
	return sheet, err
}

// List is [Gallery] in plain text, a graph a line.
func List(first []graph.Named, total int) string {
	var lines []string
	for _, g := range first {
		lines = append(lines, g.Brief())
	}
	if total > len(first) {
		lines = append(lines, "… "+typeset.More(total-len(first), "graph"))
	}
	return strings.Join(lines, "\n")
}
