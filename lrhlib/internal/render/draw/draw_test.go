package draw

import (
	"encoding/xml"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/graphs/graph"
)

func eachGraph(t *testing.T, class enum.Class, edges int, visit func(graph.Graph)) {
	err := enum.Each(t.Context(), enum.Spec{Class: class, Edges: edges}, func(g *enum.Graph) bool {
		var pairs []graph.Pair
		for _, p := range g.Pairs {
			pairs = append(pairs, graph.Pair(p))
		}
		visit(graph.Build(g.N, pairs))
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
}

func parse(t *testing.T, text string) graph.Graph {
	parsed, err := graph.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return parsed.Graph
}

// flaws measures the curves as they are drawn: how many pairs of them cross, and
// the least distance in pixels from a vertex to a curve that does not end in it.
func flaws(p Picture) (crossed int, room float64) {
	room = math.Inf(1)
	paths := make([][]point, len(p.curves))
	for i, c := range p.curves {
		if paths[i] = c.samples(12); c.straight {
			paths[i] = []point{c.points[0], c.points[3]}
		}
		for _, v := range p.vertices {
			if length(v.at-c.points[0]) < tolerance || length(v.at-c.points[3]) < tolerance {
				continue
			}
			for s := 1; s < len(paths[i]); s++ {
				room = math.Min(room, distanceToSegment(v.at, paths[i][s-1], paths[i][s]))
			}
		}
		for _, other := range paths[:i] {
			if pathsCross(paths[i], other) {
				crossed++
			}
		}
	}
	return crossed, room
}

func pathsCross(a, b []point) bool {
	for i := 1; i < len(a); i++ {
		for j := 1; j < len(b); j++ {
			// Rounding must not make two curves cross in the vertex that they share.
			if segmentsCross(a[i-1], a[i], b[j-1], b[j]) && length(a[i-1]-b[j-1])*length(a[i-1]-b[j])*length(a[i]-b[j-1])*length(a[i]-b[j]) > tolerance {
				return true
			}
		}
	}
	return false
}

// Every graph with fewer than nine edges is planar, and with nine all but K₃,₃.
func TestSmallGraphsAreDrawnClearly(t *testing.T) {
	k33 := parse(t, "0-3 0-4 0-5 1-3 1-4 1-5 2-3 2-4 2-5").Canonical(nil).Key
	check := func(g graph.Graph) {
		crossed, room := flaws(Lay(Figure{Graph: g}))
		if g.Canonical(nil).Key == k33 {
			crossed--
		}
		if crossed != 0 || room < 2*markRadius {
			t.Errorf("%v: %d needless crossings, and an edge %.1f pixels from a vertex", g, crossed, room)
		}
	}
	for edges := 1; edges <= 8; edges++ {
		eachGraph(t, enum.Connected, edges, check)
	}
	eachGraph(t, enum.OneLI, 9, check)
}

func TestTreesAreDrawnClearly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var pairs []graph.Pair
		n := 5 + r.IntN(25)
		for v := 1; v < n; v++ {
			pairs = append(pairs, graph.Pair{U: r.IntN(v), V: v, Mult: 1})
		}
		g := graph.Build(n, pairs)
		if crossed, room := flaws(Lay(Figure{Graph: g})); crossed != 0 || room < 2*markRadius {
			t.Errorf("%v: %d crossings, and an edge %.1f pixels from a vertex", g, crossed, room)
		}
	}
}

func TestDrawingDoesNotDependOnTheLabelling(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	eachGraph(t, enum.Connected, 6, func(g graph.Graph) {
		p, q := Lay(Figure{Graph: g}), Lay(Figure{Graph: g.Relabel(r.Perm(g.N))})
		for _, v := range p.vertices {
			found := false
			for _, w := range q.vertices {
				found = found || length(v.at-w.at) < tolerance
			}
			if !found {
				t.Fatalf("%v is drawn in two ways", g)
			}
		}
	})
}

func TestLargeGraphsGetFiniteDrawings(t *testing.T) {
	rules := map[string]func(u, v int) bool{
		"star":     func(u, _ int) bool { return u == 0 },
		"path":     func(u, v int) bool { return v == u+1 },
		"wheel":    func(u, v int) bool { return u == 0 || v == u+1 },
		"complete": func(_, v int) bool { return v < 30 },
		"grid":     func(u, v int) bool { return v < 36 && (v == u+6 || v == u+1 && v%6 > 0) },
	}
	for name, joined := range rules {
		var pairs []graph.Pair
		for v := range 200 {
			for u := range v {
				if joined(u, v) {
					pairs = append(pairs, graph.Pair{U: u, V: v, Mult: 1})
				}
			}
		}
		if svg := Lay(Figure{Graph: graph.Build(200, pairs)}).SVG(); strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
			t.Errorf("%s: %.200s", name, svg)
		}
	}
}

func TestCentredPutsAChainOnTheAxis(t *testing.T) {
	p := Lay(Figure{Graph: parse(t, "0-1-2"), Vertices: []Vertex{{}, {Label: Label{Text: "y"}}, {}}})
	offAxis := func(p Picture) float64 { return math.Abs(imag(p.vertices[0].at) - p.Height/2) }
	if centred := p.Centred(); offAxis(centred) > 0.5 || offAxis(p) < 3 {
		t.Errorf("the chain was %.1f pixels off the axis, and is now %.1f", offAxis(p), offAxis(centred))
	}
}

func TestLabelsStayText(t *testing.T) {
	const name = `<b>&$x_1%`
	p := Lay(Figure{Graph: parse(t, "0-1"), Vertices: []Vertex{{Open: true, Label: Label{Text: name}}, {}}, Dashed: true})
	sheet := Sheet{Heading: Label{Text: name}, Note: name, Items: []Item{{p, name, name, big.NewRat(-1, 2), Label{}}}}
	var texts []string
	decoder := xml.NewDecoder(strings.NewReader(sheet.SVG()))
	for token, err := decoder.Token(); err != io.EOF; token, err = decoder.Token() {
		if err != nil {
			t.Fatal(err)
		}
		if text, isText := token.(xml.CharData); isText {
			texts = append(texts, string(text))
		}
	}
	if got, want := strings.Join(texts, " "), name+" − 1 2 "+name+" "+name+" "+name; got != want {
		t.Errorf("the SVG reads %q, want %q", got, want)
	}
	if html := sheet.HTML(); strings.Contains(html, "<b>") || strings.Contains(html, "$x") {
		t.Errorf("markup in %s", html)
	}
	if tikz := sheet.TikZ(); strings.Count(tikz, `\textless{}b\textgreater{}\&\$x\_1\%`) != 3 || !strings.Contains(tikz, "dashed") {
		t.Errorf("markup in %s", tikz)
	}
}
