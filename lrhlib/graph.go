package lrh

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/graphs/graph"
)

// Graph is a multigraph without self-loops, which may have roots.
//
// A vertex is known by its number. A vertex that was written as a number keeps
// that number, also in the blocks of the graph; [Graph.Vertex] finds the number
// of a named one. The zero Graph has no vertices.
type Graph struct {
	shape   graph.Graph
	numbers []int    // of shape's vertices, ascending; nil for 0, 1, 2, …
	names   []string // of shape's vertices; nil when each is its number
	roots   []int    // vertices of shape
	quoted  []string // numerals that a file gave as strings, and that go back as such
}

// NewGraph returns the graph with the given edges, each a pair of vertex
// numbers. An edge that is repeated is a multiple edge.
func NewGraph(edges ...[2]int) Graph {
	if len(edges) == 0 {
		return Graph{}
	}
	words := make([]string, len(edges))
	for i, e := range edges {
		if min(e[0], e[1]) < 0 {
			failf("edge {%d, %d} has a negative vertex number", e[0], e[1])
		}
		words[i] = fmt.Sprintf("%d-%d", e[0], e[1])
	}
	return ParseGraph(strings.Join(words, " "))
}

// ParseGraph reads a graph from a list of edges, such as "0-1 0-1 1-2 1-2".
//
// Vertices are numbers or names; a name with spaces or punctuation goes in
// double quotes. "a-b-c-a" is a path, "a-b^3" a triple edge, "(a)" an isolated
// vertex, and a final "[a b]" lists the roots.
func ParseGraph(text string) Graph { return namedGraph(must(graph.Parse(text))) }

// namedGraph wraps a graph as it was read, whose vertices have distinct names or none.
// A name that is a numeral is its vertex's number, and the other vertices take
// the free numbers in turn.
func namedGraph(read graph.Named) Graph {
	if read.Names == nil {
		return graphOf(read)
	}
	numbers, named := vertexNumbers(read.Names)
	g := Graph{numbers: slices.Sorted(slices.Values(numbers))}
	// Inside, the vertices are in the order of their numbers.
	label := make([]int, read.N)
	for v, number := range numbers {
		label[v], _ = slices.BinarySearch(g.numbers, number)
	}
	g.shape = read.Relabel(label)
	for _, root := range read.Roots {
		g.roots = append(g.roots, label[root])
	}
	if named {
		g.names = make([]string, read.N)
		for v, name := range read.Names {
			g.names[label[v]] = name
		}
	}
	return g
}

func vertexNumbers(names []string) (numbers []int, named bool) {
	numbers = slices.Repeat([]int{-1}, len(names))
	taken := map[int]bool{}
	for v, name := range names {
		if number, err := strconv.Atoi(name); err == nil && number >= 0 && strconv.Itoa(number) == name {
			numbers[v], taken[number] = number, true
		}
	}
	// Names take their numbers only now, when all numerals are known.
	free := 0
	for v := range numbers {
		if numbers[v] < 0 {
			for taken[free] {
				free++
			}
			numbers[v], taken[free], named = free, true, true
		}
	}
	return numbers, named
}

func (g Graph) named() graph.Named {
	return graph.Named{Graph: g.shape, Numbers: g.numbers, Names: g.names, Roots: g.roots}
}

func graphOf(g graph.Named) Graph {
	return Graph{shape: g.Graph, numbers: g.Numbers, names: g.Names, roots: g.Roots}
}

// number returns the number by which users know vertex v of the shape.
func (g Graph) number(v int) int { return g.named().Number(v) }

func (g Graph) numbersOf(vertices []int) []int { return mapAll(vertices, g.number) }

// name returns the name of vertex v of the shape.
func (g Graph) name(v int) string { return g.named().Name(v) }

// index returns the vertex of the shape that has the given number.
func (g Graph) index(number int) int {
	v, found := number, 0 <= number && number < g.shape.N
	if g.numbers != nil {
		v, found = slices.BinarySearch(g.numbers, number)
	}
	if !found {
		failf("unknown vertex %d: the graph has %s", number, briefList(g.Vertices()))
	}
	return v
}

// briefList prints the first items of a list for an error message.
func briefList[T any](items []T) string {
	const shown = 12
	switch {
	case len(items) == 0:
		return "none"
	case len(items) > shown:
		return fmt.Sprintf("%v and %d more", items[:shown], len(items)-shown)
	}
	return fmt.Sprint(items)
}

// NumVertices returns the number of vertices.
func (g Graph) NumVertices() int { return g.shape.N }

// NumEdges returns the number of edges, parallel ones included. It is the order
// in κ at which the graph contributes.
func (g Graph) NumEdges() int { return g.shape.Edges() }

// Vertices returns the numbers of the vertices in ascending order.
func (g Graph) Vertices() []int { return g.named().Vertices() }

// Edges returns the edges in ascending order; a multiple edge is repeated.
func (g Graph) Edges() [][2]int { return g.edgesOf(g.shape.Pairs) }

func (g Graph) edgesOf(pairs []graph.Pair) [][2]int {
	var edges [][2]int
	for _, p := range pairs {
		for range p.Mult {
			edges = append(edges, [2]int{g.number(p.U), g.number(p.V)})
		}
	}
	return edges
}

// Degree returns the number of edges at vertex v.
func (g Graph) Degree(v int) int { return g.shape.Degrees()[g.index(v)] }

// Multiplicity returns the number of edges between the vertices u and v.
func (g Graph) Multiplicity(u, v int) int { return g.shape.Mult(g.index(u), g.index(v)) }

// Name returns the name of vertex v, which is its number unless it was given
// another.
func (g Graph) Name(v int) string { return g.name(g.index(v)) }

// Names returns the names of the vertices in the order of [Graph.Vertices].
func (g Graph) Names() []string {
	names := make([]string, g.shape.N)
	for v := range names {
		names[v] = g.name(v)
	}
	return names
}

// Vertex returns the number of the vertex with the given name.
func (g Graph) Vertex(name string) int {
	names := g.Names()
	v := slices.Index(names, name)
	if v < 0 {
		failf("unknown vertex %q: the graph has %s", name, briefList(names))
	}
	return g.number(v)
}

// WithNames returns g with a name for each vertex, in the order of
// [Graph.Vertices]. The vertices keep their numbers.
func (g Graph) WithNames(names ...string) Graph { return graphOf(must(g.named().WithNames(names))) }

// Rooted returns g with the given roots in place of its own. Isomorphisms leave
// each root fixed. A vertex may be several roots, as in a second derivative at
// one site.
func (g Graph) Rooted(roots ...int) Graph {
	g.roots = nil
	for _, root := range roots {
		g.roots = append(g.roots, g.index(root))
	}
	return g
}

// Roots returns the roots in their order.
func (g Graph) Roots() []int { return g.numbersOf(g.roots) }

// String returns the graph as [ParseGraph] reads it.
func (g Graph) String() string { return g.named().String() }

// MarshalText writes g as [Graph.String] does, and the zero Graph as nothing.
// It lets a Graph be a field in JSON.
func (g Graph) MarshalText() ([]byte, error) {
	if g.shape.N == 0 {
		return nil, nil
	}
	return []byte(g.String()), nil
}

// UnmarshalText reads what [Graph.MarshalText] writes.
func (g *Graph) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		*g = Graph{}
		return nil
	}
	return Try(func() { *g = ParseGraph(string(text)) })
}
