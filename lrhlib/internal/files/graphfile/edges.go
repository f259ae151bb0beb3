package graphfile

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
)

// parseEdges reads rows "u v" or "u v multiplicity", or the columns that headings name.
func parseEdges(s delimited.Sheet, warnings *doubts) (Graph, error) {
	rows, _, err := edgeRows(s, warnings)
	if err != nil {
		return Graph{}, err
	}
	var b builder
	if err := b.edgeRows(rows); err != nil {
		return Graph{}, err
	}
	return b.graph()
}

func (b *builder) edgeRows(rows []delimited.Row) error {
	counted := slices.ContainsFunc(rows, func(row delimited.Row) bool { return len(row.Cells) > 2 })
	for _, row := range rows {
		// "0,1," among rows with a third column has lost its value, and need not be a single
		// edge.
		if counted && row.Trailing > 0 && len(row.Cells) == 2 {
			return row.Errorf("the multiplicity is empty")
		}
		if err := b.edgeRow(row.Cells); err != nil {
			return row.Errorf("%w", err)
		}
	}
	return nil
}

func (b *builder) edgeRow(cells []string) error {
	if len(cells) == 2 && strings.HasPrefix(cells[1], "{") && strings.HasSuffix(cells[1], "}") && (cells[1] == "{}" || strings.HasPrefix(cells[1], "{'")) {
		return errors.New("networkx's multiline adjacency list is not read; use write_adjlist or write_edgelist")
	}
	// networkx ends each line with the edge's attributes.
	if len(cells) > 2 && strings.HasPrefix(cells[2], "{") {
		attributes, ok := delimited.Attributes(cells[2])
		cells = slices.Delete(slices.Clone(cells), 2, 3)
		if mult, given := attributes["multiplicity"]; given {
			cells = append(cells, mult)
		} else if !ok || slices.ContainsFunc(slices.Collect(maps.Values(attributes)), mayCountEdges) {
			return errors.New(`the edge has attributes that may count parallel edges; in networkx call that one "multiplicity", or write the list with data=False`)
		}
	}
	if len(cells) < 2 || len(cells) > 3 {
		return fmt.Errorf("an edge is two vertices and perhaps a multiplicity, not %.20q", cells[:min(len(cells), 6)])
	}
	return b.edgeTimes(vertexName(cells[0]), vertexName(cells[1]), cells[2:])
}

// edgeTimes adds an edge once, or as often as the first of the cells says.
func (b *builder) edgeTimes(from, to string, cells []string) (err error) {
	mult := 1
	if len(cells) > 0 {
		if mult, err = multiplicity(cells[0]); err != nil {
			return err
		}
	}
	return b.edge(from, to, mult)
}

func mayCountEdges(attribute string) bool {
	count, _ := delimited.Whole(attribute)
	return delimited.LooksNumeric(attribute) && count != 1
}

func multiplicity(cell string) (int, error) {
	mult, ok := delimited.Whole(cell)
	if !ok || mult < 1 || mult > graph.MaxEdges {
		return 0, fault.LimitIf(ok && mult > graph.MaxEdges, "the multiplicity %.20q is not a whole number from 1 to %d", cell, graph.MaxEdges)
	}
	return mult, nil
}

// vertexName makes the same vertex of 1, 01 and 1.0, as arrays of floats write it.
func vertexName(cell string) string {
	if number, ok := delimited.Whole(cell); ok && !strings.ContainsAny(cell, "/,") && (!strings.ContainsAny(cell, "dDeE") || strings.Contains(cell, ".")) {
		return strconv.Itoa(number)
	}
	return cell
}

func writeEdges(_ context.Context, g Graph) (string, error) {
	if v := slices.Index(g.Degrees(), 0); v >= 0 {
		return "", fmt.Errorf("an edge list cannot hold the isolated vertex %s", g.Name(v))
	}
	return checkedTable(g, edgeLines(g), parseEdges)
}

func edgeLines(g Graph) (lines []string) {
	for _, p := range g.Pairs {
		lines = append(lines, slices.Repeat([]string{delimited.Quote(g.Name(p.U)) + " " + delimited.Quote(g.Name(p.V))}, p.Mult)...)
	}
	return lines
}

// checkedTable joins the lines of a table, unless the names of g make it read back as another graph.
func checkedTable(g Graph, lines []string, parse sheetParser) (string, error) {
	text := strings.Join(lines, "\n")
	sorted := func(names []string) []string { return slices.Sorted(slices.Values(names)) }
	// Reading the text back is the one sure test, given how much the reader guesses.
	quiet := progress.WithWarnings(context.Background(), func(string) {})
	err := onSheet(parse)(quiet, text, func(read Graph) error {
		if read.N != g.N || read.Edges() != g.Edges() || g.Names != nil && !slices.Equal(sorted(read.Names), sorted(g.Names)) {
			return errors.ErrUnsupported
		}
		return nil
	})
	if _, textErr := textfile.Decode([]byte(text)); err != nil || textErr != nil || strings.Contains(text, "\r") {
		return "", errors.New("a table cannot hold the names of these vertices; use text or json")
	}
	return text, nil
}
