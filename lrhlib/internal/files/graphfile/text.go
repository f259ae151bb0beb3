package graphfile

import (
	"context"
	"errors"
	"strings"
)

func isOneEdge(g Graph) bool { return g.Edges() == 1 && g.N == 2 && len(g.Roots) == 0 }

// parseEdgeLines reads one graph from lines such as "0-1".
func parseEdgeLines(_ context.Context, text string, visit func(Graph) error) error {
	var lines []line
	for number, text := range strings.Split(text, "\n") {
		if text = data(text); text != "" {
			lines = append(lines, line{number + 1, text})
		}
	}
	var b builder
	s := scanner{format: textFormat, visit: func(edge Graph) error {
		if !isOneEdge(edge) {
			return errors.New("the lines before each hold one edge of a graph, and this one does not; for a graph a line, name the format: text")
		}
		return b.edge(edge.Names[0], edge.Names[1], 1)
	}}
	for _, l := range withoutTitles(lines, textFormat) {
		if err := s.parse(l); err != nil {
			return err
		}
	}
	g, err := b.graph()
	if err != nil {
		return err
	}
	return visit(g)
}
