// Package draw lays out multigraphs and writes them as SVG and TikZ, alone, in
// galleries and in sums.
//
// Each block is drawn inside a regular polygon, without crossings where that is
// found, and the blocks fan out from their articulation vertices. A drawing
// depends only on the isomorphism class of the graph, as it starts from the
// canonical labelling and breaks ties with a tolerance. The inside of a polygon is
// Tutte's barycentric embedding, relaxed by a local search. That is a heuristic: a
// large planar graph may get crossings.
package draw

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lrh/lrhlib/internal/typeset"

	"lrh/lrhlib/internal/graphs/graph"
)

// Label is the text beside a vertex. Its Text is escaped for each format. Its Latex,
// if not empty, is what TikZ shows instead, and never holds a user's text.
type Label = typeset.Formula

// Vertex says how one vertex is drawn. The zero value is a dot.
type Vertex struct {
	Open   bool // an open circle, as for a root or in a dashed tree
	Marked bool // larger and orange, as for an articulation vertex
	Bare   bool // no symbol: the lines just meet or end
	Label  Label
}

// Figure is a graph to draw.
type Figure struct {
	Graph    graph.Graph
	Vertices []Vertex // one for each vertex, or nil
	Dashed   bool     // all lines are dashed
	Dashes   []int    // if not nil, how many lines of each pair are
	Edge     float64  // the length of a typical edge in pixels; 0 suits the labels
}

// Picture is a figure laid out in pixels, with y upwards and the origin at the
// lower left.
type Picture struct {
	Width, Height float64
	vertices      []placedVertex
	curves        []curve
}

type placedVertex struct {
	Vertex
	at      point
	labelAt point // the centre of the label
}

// Sizes in pixels.
const (
	plainEdge    = 38.0
	labelledEdge = 54.0
	dotRadius    = 3.0
	openRadius   = 4.0
	markRadius   = 4.4
	fontSize     = 12.0
	margin       = 2.0
)

func (v Vertex) radius() float64 {
	switch {
	case v.Bare:
		return 0
	case v.Marked:
		return markRadius
	case v.Open:
		return openRadius
	}
	return dotRadius
}

// Lay lays the figure out.
func Lay(f Figure) Picture {
	p, _ := LayContext(context.Background(), f) // fails only when its context ends
	return p
}

// LayContext is Lay for graphs that may be large.
func LayContext(ctx context.Context, f Figure) (Picture, error) {
	if f.Vertices == nil {
		f.Vertices = make([]Vertex, f.Graph.N)
	}
	if f.Edge == 0 {
		f.Edge = plainEdge
		if slices.ContainsFunc(f.Vertices, func(v Vertex) bool { return v.Label.Text != "" }) {
			f.Edge = labelledEdge
		}
	}
	var p Picture
	positions, err := f.positions(ctx)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return Picture{}, err
	}
	for v, at := range positions {
		p.vertices = append(p.vertices, placedVertex{Vertex: f.Vertices[v], at: scale(at, f.Edge)})
	}
	for i, bends := range bendEdges(f.Graph, positions) {
		pair := f.Graph.Pairs[i]
		for line, bend := range bends {
			c := arcBetween(p.vertices[pair.U], p.vertices[pair.V], bend)
			c.dashed = f.Dashed || f.Dashes != nil && line < f.Dashes[i]
			p.curves = append(p.curves, c)
		}
	}
	p.placeLabels()
	p.crop()
	return p, nil
}

// positions places the vertices, with the components side by side, in units of
// a typical edge.
func (f Figure) positions(ctx context.Context) ([]point, error) {
	positions := make([]point, f.Graph.N)
	left := 0.0
	for _, vertices := range f.Graph.Components() {
		colours := make([]int, len(vertices))
		for i, v := range vertices {
			if f.Vertices[v].Open {
				colours[i] = -1
			}
		}
		placed, err := layConnected(ctx, f.Graph.Induced(vertices), colours)
		if err != nil {
			return nil, err
		}
		bounds := boxAround(placed)
		for i, v := range vertices {
			positions[v] = placed[i] + complex(left-real(bounds.low), -imag(bounds.centre()))
		}
		left += bounds.width() + 1
	}
	return positions, nil
}

// crop moves the drawing to the origin and sets its size.
func (p *Picture) crop() {
	var extremes []point
	for _, v := range p.vertices {
		r := v.radius() + 1
		extremes = append(extremes, v.at-complex(r, r), v.at+complex(r, r))
		if v.Label.Text != "" {
			extremes = append(extremes, v.labelAt-labelCorner(v.Label), v.labelAt+labelCorner(v.Label))
		}
	}
	for _, c := range p.curves {
		extremes = append(extremes, c.samples(12)...)
	}
	bounds := boxAround(extremes)
	p.Width, p.Height = math.Ceil(bounds.width()+2*margin-tolerance), math.Ceil(bounds.height()+2*margin-tolerance)
	p.shift(complex(p.Width/2, p.Height/2) - bounds.centre())
}

func (p *Picture) shift(by point) {
	for i := range p.vertices {
		p.vertices[i].at += by
		p.vertices[i].labelAt += by
	}
	for i := range p.curves {
		for j := range p.curves[i].points {
			p.curves[i].points[j] += by
		}
	}
}

// Centred returns p with room added above or below, so that a label on one side
// does not move the graph off the axis of a formula.
func (p Picture) Centred() Picture {
	var extremes []point
	for _, v := range p.vertices {
		extremes = append(extremes, v.at)
	}
	for _, c := range p.curves {
		extremes = append(extremes, c.samples(12)...)
	}
	above := math.Round(2*imag(boxAround(extremes).centre()) - p.Height)
	p.Height += math.Abs(above)
	p.vertices, p.curves = slices.Clone(p.vertices), slices.Clone(p.curves)
	p.shift(complex(0, math.Max(0, -above)))
	return p
}
