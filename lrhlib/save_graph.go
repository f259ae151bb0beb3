package lrh

import (
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/graphs/graph"
)

// savedGraph refers to vertices by their numbers.
type savedGraph struct {
	Vertices []int    `json:"vertices"`
	Names    []string `json:"names,omitempty"`
	Edges    [][]int  `json:"edges"` // u, v, multiplicity
	Roots    []int    `json:"roots,omitempty"`
}

func saveGraph(g Graph) savedGraph {
	edges := mapAll(g.shape.Pairs, func(p graph.Pair) []int { return []int{g.number(p.U), g.number(p.V), p.Mult} })
	return savedGraph{g.Vertices(), g.names, edges, g.Roots()}
}

func (s savedGraph) load() (Graph, error) {
	if s.Vertices == nil || s.Edges == nil {
		return Graph{}, errors.New(`a graph has "vertices" and "edges"`)
	}
	for i, number := range s.Vertices {
		if number < 0 || i > 0 && number <= s.Vertices[i-1] {
			return Graph{}, errors.New("the vertices must be ascending numbers from 0 on")
		}
	}
	index := func(number int) (int, error) {
		v, found := slices.BinarySearch(s.Vertices, number)
		if !found {
			return 0, fmt.Errorf("unknown vertex %d", number)
		}
		return v, nil
	}
	pairs, err := tryAll(s.Edges, func(edge []int) (graph.Pair, error) {
		if len(edge) != 3 {
			return graph.Pair{}, errors.New("an edge is two vertices and a multiplicity")
		}
		u, uErr := index(edge[0])
		v, vErr := index(edge[1])
		return graph.Pair{U: u, V: v, Mult: edge[2]}, errors.Join(uErr, vErr)
	})
	if err != nil {
		return Graph{}, err
	}
	g := Graph{numbers: s.Vertices}
	if g.shape, err = graph.New(len(s.Vertices), pairs); err != nil {
		return Graph{}, err
	}
	err = Try(func() {
		if g = g.Rooted(s.Roots...); s.Names != nil {
			g = g.WithNames(s.Names...)
		}
	})
	return g, err
}
