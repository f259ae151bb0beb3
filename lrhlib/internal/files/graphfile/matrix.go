package graphfile

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/graphs/graph"
)

// parseMatrix reads a symmetric matrix of multiplicities. Labels of its rows,
// or else of its columns, name the vertices.
func parseMatrix(s delimited.Sheet) (Graph, error) {
	grid, err := s.Grid()
	if err == nil {
		grid, err = grid.Square()
	}
	if err != nil {
		return Graph{}, err
	}
	if len(grid.Rows) > graph.MaxVertices {
		return Graph{}, errTooManyVertices
	}
	entries, err := grid.Numbers(s.Separator)
	if err != nil {
		return Graph{}, err
	}
	var pairs []graph.Pair
	for v, row := range grid.Rows {
		for u := range row.Cells {
			mult, ok := count(entries[v][u])
			switch {
			case !ok:
				return Graph{}, row.Errorf("%.20q is not a number of edges", row.Cells[u])
			case u < v && entries[v][u].Cmp(entries[u][v]) != 0:
				return Graph{}, row.Errorf("the matrix is not symmetric: entry %d is %d, but entry %d of line %d is %v", u+1, mult, v+1, grid.Rows[u].Line, entries[u][v])
			case u == v && mult > 0:
				return Graph{}, row.Errorf("%w", graph.SelfLoopError(strconv.Itoa(v)))
			case u < v && mult > 0:
				pairs = append(pairs, graph.Pair{U: u, V: v, Mult: mult})
			}
		}
	}
	g, err := numbered(len(grid.Rows), pairs)
	if err != nil {
		return Graph{}, err
	}
	if g.Names = grid.Labels; g.Names == nil {
		g.Names = grid.Headings
	}
	return g, checkDistinct(g.Names)
}

// writeMatrix names the vertices only if all their names are words: numbers would read as entries.
func writeMatrix(_ context.Context, g Graph) (string, error) {
	var lines []string
	if slices.ContainsFunc(g.Names, delimited.LooksNumeric) {
		g.Names = nil
	}
	if g.Names != nil {
		headings := make([]string, g.Graph.N)
		for v, name := range g.Names {
			headings[v] = delimited.Quote(name)
		}
		lines = append(lines, strings.Join(headings, " "))
	}
	for u := range g.Graph.N {
		row := make([]int, g.Graph.N)
		for v := range row {
			row[v] = g.Graph.Mult(u, v)
		}
		lines = append(lines, strings.Trim(fmt.Sprint(row), "[]"))
	}
	return checkedTable(g, lines, parseMatrix)
}
