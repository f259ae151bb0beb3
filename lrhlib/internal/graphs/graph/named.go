package graph

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Named is a graph as its user knows it: with numbers or names for its vertices,
// and with roots.
type Named struct {
	Graph
	Numbers []int    // of the vertices, ascending; nil for 0, 1, 2, …
	Names   []string // nil when each is its number
	Roots   []int    // vertices of Graph
}

// Number returns the number by which users know vertex v.
func (g Named) Number(v int) int {
	if g.Numbers == nil {
		return v
	}
	return g.Numbers[v]
}

// Name returns the name of vertex v.
func (g Named) Name(v int) string {
	if g.Names == nil {
		return strconv.Itoa(g.Number(v))
	}
	return g.Names[v]
}

// Vertices returns the numbers of the vertices in ascending order.
func (g Named) Vertices() []int {
	numbers := make([]int, g.N)
	for v := range numbers {
		numbers[v] = g.Number(v)
	}
	return numbers
}

// WithNames checks the names, one for each vertex, and returns g with a copy of them.
func (g Named) WithNames(names []string) (Named, error) {
	if len(names) != g.N {
		return Named{}, fmt.Errorf("%d names for %d vertices", len(names), g.N)
	}
	for v, name := range names {
		if name == "" {
			return Named{}, fmt.Errorf("the name of vertex %d is empty", g.Number(v))
		}
		if slices.Contains(names[:v], name) {
			return Named{}, fmt.Errorf("two vertices are named %q", name)
		}
	}
	g.Names = slices.Clone(names)
	return g, nil
}

// String returns the graph as [Parse] reads it.
func (g Named) String() string {
	if g.N == 0 {
		return "empty graph"
	}
	const longestRepeat = 4
	name := func(v int) string { return QuoteName(g.Name(v)) }
	var words []string
	for _, p := range g.Pairs {
		edge := name(p.U) + "-" + name(p.V)
		if p.Mult > longestRepeat {
			words = append(words, edge+"^"+strconv.Itoa(p.Mult))
		} else {
			words = append(words, slices.Repeat([]string{edge}, p.Mult)...)
		}
	}
	for v, degree := range g.Degrees() {
		if degree == 0 {
			words = append(words, "("+name(v)+")")
		}
	}
	if len(g.Roots) > 0 {
		roots := make([]string, len(g.Roots))
		for i, root := range g.Roots {
			roots[i] = name(root)
		}
		words = append(words, "["+strings.Join(roots, " ")+"]")
	}
	return strings.Join(words, " ")
}

// Brief returns the beginning of [Named.String].
func (g Named) Brief() string {
	const longest = 400
	letters := []rune(g.String())
	if len(letters) > longest {
		return fmt.Sprintf("%s … (%d vertices, %d edges)", string(letters[:longest]), g.N, g.Edges())
	}
	return string(letters)
}
