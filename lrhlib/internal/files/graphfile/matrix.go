package graphfile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/files/numfile"
	"lrh/lrhlib/internal/graphs/graph"
)

// parseMatrix reads a symmetric matrix of multiplicities. Labels of its rows,
// or else of its columns, name the vertices.
func parseMatrix(s delimited.Sheet, _ *doubts) (Graph, error) {
	grid, err := s.Grid("")
	if err == nil {
		grid, err = grid.Square()
	}
	if err != nil {
		return Graph{}, err
	}
	if len(grid.Rows) > graph.MaxVertices {
		return Graph{}, errTooManyVertices
	}
	entries, err := grid.Numbers()
	if err != nil {
		return Graph{}, err
	}
	g, err := fromAdjacency(entries, func(v int) delimited.Row { return grid.Rows[v] })
	if err != nil {
		return Graph{}, err
	}
	g.Names = grid.Headings
	return g, checkDistinct(g.Names)
}

// fromAdjacency takes a square matrix, and where each of its rows stands.
func fromAdjacency(entries [][]num.Num, row func(v int) delimited.Row) (Graph, error) {
	if len(entries) > graph.MaxVertices {
		return Graph{}, errTooManyVertices
	}
	var pairs []graph.Pair
	for v := range entries {
		for u, entry := range entries[v] {
			mult, ok := 0, entry.IsZero()
			if !ok && entry.IsExact() {
				mult, ok = delimited.Whole(entry.String())
			}
			switch {
			case !ok:
				return Graph{}, row(v).Errorf("%.20q is not a number of edges", entry.String())
			case u < v && entry.Cmp(entries[u][v]) != 0:
				return Graph{}, row(v).Errorf("the matrix is not symmetric: entry %d is %d, but entry %d of %s is %v", u+1, mult, v+1, row(u).Place(), entries[u][v])
			case u == v && mult > 0:
				return Graph{}, row(v).Errorf("%w", graph.SelfLoopError(strconv.Itoa(v)))
			case u < v && mult > 0:
				pairs = append(pairs, graph.Pair{U: u, V: v, Mult: mult})
			}
		}
	}
	return numbered(len(entries), pairs)
}

// parseArray reads a .npy, .npz or Matrix Market file: an adjacency matrix if it is square, and else edges.
func parseArray(ctx context.Context, data []byte, format *Format, visit func(Graph) error) error {
	entries, sparse, err := numfile.Array(ctx, data)
	if err != nil {
		return err
	}
	row := func(v int) delimited.Row { return delimited.Row{Line: v + 1, InArray: true} }
	var g Graph
	switch height, width := len(entries), len(entries[0]); {
	case height == width && (format == nil || format == matrixFormat):
		if g, err = fromAdjacency(entries, row); err != nil && format == nil && !sparse && width <= 3 {
			err = fmt.Errorf("%w; if each row is an edge, name the format: edges", err)
		}
	case !sparse && (width == 2 || width == 3) && (format == nil || format == edgesFormat):
		var b builder
		rows := make([]delimited.Row, min(height, graph.MaxEdges+1))
		for v := range rows {
			rows[v] = row(v)
			for _, entry := range entries[v] {
				if _, whole := delimited.Whole(entry.String()); !whole {
					return rows[v].Errorf("%.20q is not a whole number from 0 on", entry.String())
				}
				rows[v].Cells = append(rows[v].Cells, entry.String())
			}
		}
		if err = b.edgeRows(rows); err == nil {
			g, err = b.graph()
		}
		if err == nil && format == nil && inBothDirections(rows) {
			err = errors.New(bothDirections + "; if each row is an edge, name the format: edges")
		}
	default:
		err = fmt.Errorf("the array has the size %d×%d; a graph is a square array in the format matrix, or two or three columns in the format edges", height, width)
	}
	if err != nil {
		return err
	}
	return visit(g)
}

// writeMatrix heads the columns with the names, unless all are numbers. A numeral
// among them would read as an entry, so then the rows get labels too, as in pandas.
func writeMatrix(_ context.Context, g Graph) (string, error) {
	var lines, names []string
	for v := range g.Names {
		if !g.isNumber(v) {
			names = quotedNames(g)
			break
		}
	}
	labelled := names != nil && (len(names) > 1 && slices.ContainsFunc(g.Names, func(name string) bool { return !delimited.IsName(name) }))
	switch {
	case labelled:
		lines = append(lines, ","+strings.Join(names, ","))
	case names != nil && delimited.IsName(g.Names[0]):
		lines = append(lines, strings.Join(names, " "))
	default:
		g.Names = nil
	}
	for u := range g.N {
		row := make([]int, g.N)
		for v := range row {
			row[v] = g.Mult(u, v)
		}
		line := strings.Trim(fmt.Sprint(row), "[]")
		if labelled {
			line = names[u] + "," + strings.ReplaceAll(line, " ", ",")
		}
		lines = append(lines, line)
	}
	return checkedTable(g, lines, parseMatrix)
}

// quotedNames returns the names of the vertices as cells of a table.
func quotedNames(g Graph) []string {
	names := make([]string, g.N)
	for v := range names {
		names[v] = delimited.Quote(g.Name(v))
	}
	return names
}
