package lrh

import (
	"strings"

	"lrh/lrhlib/internal/graphs/graph"
)

// GraphList is a slice of graphs that shows as a gallery.
type GraphList []Graph

// Len returns the number of graphs.
func (list GraphList) Len() int { return len(list) }

// Filter returns the graphs for which keep is true.
func (list GraphList) Filter(keep func(Graph) bool) GraphList {
	var kept GraphList
	for _, g := range list {
		if keep(g) {
			kept = append(kept, g)
		}
	}
	return kept
}

// String returns the graphs, one a line.
func (list GraphList) String() string {
	if len(list) == 0 {
		return "no graphs"
	}
	return strings.Join(mapAll(list, Graph.String), "\n")
}

func (list GraphList) named() []graph.Named { return mapAll(list, Graph.named) }
