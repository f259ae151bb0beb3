package saved

import (
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/graphs/graph"
)

// Graph is the form of a graph. It refers to vertices by the numbers that users see.
type Graph struct {
	Vertices []int    `json:"vertices"`
	Names    []string `json:"names,omitempty"`
	Edges    [][]int  `json:"edges"` // u, v, multiplicity
	Roots    []int    `json:"roots,omitempty"`
}

// FromGraph returns the form of g.
func FromGraph(g graph.Named) Graph {
	edges := Map(g.Pairs, func(p graph.Pair) []int { return []int{g.Number(p.U), g.Number(p.V), p.Mult} })
	return Graph{g.Vertices(), g.Names, edges, Map(g.Roots, g.Number)}
}

// Load returns the graph.
func (s Graph) Load() (g graph.Named, err error) {
	if s.Vertices == nil || s.Edges == nil {
		return g, errors.New(`a graph has "vertices" and "edges"`)
	}
	for i, number := range s.Vertices {
		if number < 0 || i > 0 && number <= s.Vertices[i-1] {
			return g, errors.New("the vertices must be ascending numbers from 0 on")
		}
	}
	index := func(number int) (int, error) {
		v, found := slices.BinarySearch(s.Vertices, number)
		if !found {
			return 0, fmt.Errorf("unknown vertex %d", number)
		}
		return v, nil
	}
	pairs, err := Each(s.Edges, func(edge []int) (graph.Pair, error) {
		if len(edge) != 3 {
			return graph.Pair{}, errors.New("an edge is two vertices and a multiplicity")
		}
		u, uErr := index(edge[0])
		v, vErr := index(edge[1])
		return graph.Pair{U: u, V: v, Mult: edge[2]}, errors.Join(uErr, vErr)
	})
	if g.Numbers = s.Vertices; err == nil {
		g.Graph, err = graph.New(len(s.Vertices), pairs)
	}
	if err == nil && len(s.Roots) > 0 {
		g.Roots, err = Each(s.Roots, index)
	}
	if err == nil && s.Names != nil {
		return g.WithNames(s.Names)
	}
	return g, err
}
