package graphfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/graphs/graph"
)

func onSheet(parse func(delimited.Sheet) (Graph, error)) func(string, func(Graph) error) error {
	return func(text string, visit func(Graph) error) error {
		s, err := delimited.Split(text)
		if err != nil {
			return err
		}
		g, err := parse(s)
		if err != nil {
			return err
		}
		return visit(g)
	}
}

// parseTable reads an edge list or an adjacency matrix, and refuses a table
// that has a second likely reading.
func parseTable(s delimited.Sheet) (Graph, error) {
	asMatrix, matrixErr := parseMatrix(s)
	asEdges, edgesErr := parseEdges(s)
	h, rows := findHeading(s.Rows)
	headed := h != nil
	if !headed {
		rows = withoutProse(rows)
	} else if edgesErr == nil {
		rows, edgesErr = h.arrange(rows)
	}
	switch {
	case matrixErr == nil && edgesErr == nil && !headed:
		return Graph{}, rows[0].Errorf("this may be an edge list or an adjacency matrix; name the format: edges or matrix")
	case matrixErr == nil && edgesErr != nil:
		return asMatrix, nil
	case edgesErr != nil && !headed && len(rows[len(rows)-1].Cells) > 3 && len(rows[0].Cells) > 3 && !strings.HasPrefix(rows[0].Cells[2], "{"):
		return Graph{}, matrixErr
	case edgesErr != nil:
		return Graph{}, edgesErr
	}
	doubt := doubtAbout(rows, headed)
	if !headed {
		doubt = cmp.Or(doubt, doubtAboutColumns(s.Rows, rows))
	}
	if doubt != "" {
		return Graph{}, rows[0].Errorf("%s; if each line is an edge, name the format: edges", doubt)
	}
	return asEdges, nil
}

// doubtAbout says what else the rows of an edge list might mean.
func doubtAbout(rows []delimited.Row, headed bool) string {
	balance := map[[2]string]int{}
	others := map[string]bool{}
	for i, row := range rows {
		u, v := vertexName(row.Cells[0]), vertexName(row.Cells[1])
		balance[[2]string{u, v}]++
		balance[[2]string{v, u}]--
		if i > 0 {
			others[u], others[v] = true, true
		}
	}
	first := rows[0].Cells
	switch {
	case !headed && (isPunctuation(first[0]) || isPunctuation(first[1])):
		return fmt.Sprintf("%.20q and %.20q do not look like two vertices", first[0], first[1])
	case !slices.ContainsFunc(slices.Collect(maps.Values(balance)), func(excess int) bool { return excess != 0 }):
		return "each edge is listed in both directions, which may mean one edge or two"
	case !headed && len(rows) == 1 && asHeading(rows[0]) != nil:
		return "this may be a heading with no edges below it"
	case headed || len(rows) == 1:
		return ""
	case len(first) == 2 && first[0] == strconv.Itoa(len(others)) && first[1] == strconv.Itoa(len(rows)-1):
		return "the first line may be an edge, or may count the vertices and edges"
	case len(first) == 2 && !others[first[0]] && !others[first[1]] && (delimited.IsWord(first[0]) || delimited.IsWord(first[1])):
		return "the first line may be a heading, as its names do not come again"
	}
	return ""
}

// doubtAboutColumns says why three columns may not be two ends and a multiplicity.
func doubtAboutColumns(all, rows []delimited.Row) string {
	if len(all) == len(rows) || len(rows[0].Cells) != 3 {
		return ""
	}
	above := all[len(all)-len(rows)-1].Cells
	if len(above) != 3 || slices.Contains(multiplicityHeadings, strings.ToLower(above[2])) {
		return ""
	}
	return fmt.Sprintf("the headings %.20q do not say which columns are the source, target and multiplicity", above)
}

// isPunctuation tells the pieces of another notation, such as "(0," or "--", from names.
func isPunctuation(name string) bool {
	opened := strings.Count(name, "(") + strings.Count(name, "[") + strings.Count(name, "{")
	closed := strings.Count(name, ")") + strings.Count(name, "]") + strings.Count(name, "}")
	return opened != closed || strings.Trim(name, "-–−<>=~→↔:") == ""
}

// parseEdges reads rows "u v" or "u v multiplicity", or the columns that headings name.
func parseEdges(s delimited.Sheet) (Graph, error) {
	h, rows := findHeading(s.Rows)
	if h == nil {
		rows = withoutProse(rows)
	} else {
		var err error
		if rows, err = h.arrange(rows); err != nil {
			return Graph{}, err
		}
	}
	var b builder
	counted := slices.ContainsFunc(rows, func(row delimited.Row) bool { return len(row.Cells) > 2 })
	for _, row := range rows {
		if counted && row.OpenEnded && len(row.Cells) == 2 {
			return Graph{}, row.Errorf("the multiplicity is empty")
		}
		if err := b.edgeRow(row.Cells); err != nil {
			return Graph{}, row.Errorf("%w", err)
		}
	}
	return b.graph()
}

func (b *builder) edgeRow(cells []string) error {
	// networkx ends each line with the edge's attributes.
	if len(cells) > 2 && strings.HasPrefix(cells[2], "{") {
		if cells[2] != "{}" {
			return errors.New("the edge has attributes; in networkx write the list with data=False")
		}
		cells = slices.Delete(slices.Clone(cells), 2, 3)
	}
	if len(cells) < 2 || len(cells) > 3 {
		return fmt.Errorf("an edge is two vertices and perhaps a multiplicity, not %.20q", cells[:min(len(cells), 6)])
	}
	mult := 1
	if len(cells) == 3 {
		var err error
		if mult, err = multiplicity(cells[2]); err != nil {
			return err
		}
	}
	return b.edge(vertexName(cells[0]), vertexName(cells[1]), mult)
}

func multiplicity(cell string) (int, error) {
	mult, ok := wholeNumber(strings.TrimSuffix(cell, ",0"))
	if !ok || mult < 1 || mult > graph.MaxEdges {
		return 0, fmt.Errorf("the multiplicity %.20q is not a whole number from 1 to %d", cell, graph.MaxEdges)
	}
	return mult, nil
}

// vertexName makes the same vertex of 1, 01 and 1.0, as arrays of floats write it.
func vertexName(cell string) string {
	if number, ok := wholeNumber(cell); ok && !strings.Contains(cell, "/") && (!strings.ContainsAny(cell, "dDeE") || strings.Contains(cell, ".")) {
		return strconv.Itoa(number)
	}
	return cell
}

func wholeNumber(text string) (int, bool) {
	if len(text) > 40 {
		return 0, false
	}
	x, err := num.Parse(text)
	if err != nil {
		return 0, false
	}
	return count(x)
}

func count(x num.Num) (int, bool) {
	r := x.Rat()
	if !r.IsInt() || r.Sign() < 0 || r.Num().BitLen() > 30 {
		return 0, false
	}
	return int(r.Num().Int64()), true
}

func writeEdges(_ context.Context, g Graph) (string, error) {
	if v := slices.Index(g.Graph.Degrees(), 0); v >= 0 {
		return "", fmt.Errorf("an edge list cannot hold the isolated vertex %s", name(g, v))
	}
	var lines []string
	for _, p := range g.Graph.Pairs {
		lines = append(lines, slices.Repeat([]string{delimited.Quote(name(g, p.U)) + " " + delimited.Quote(name(g, p.V))}, p.Mult)...)
	}
	return checkedTable(g, lines, parseEdges)
}

// checkedTable joins the lines of a table, unless the names of g make it read back as another graph.
func checkedTable(g Graph, lines []string, parse func(delimited.Sheet) (Graph, error)) (string, error) {
	text := strings.Join(lines, "\n")
	sorted := func(names []string) []string { return slices.Sorted(slices.Values(names)) }
	err := onSheet(parse)(text, func(read Graph) error {
		if read.Graph.Edges() != g.Graph.Edges() || g.Names != nil && !slices.Equal(sorted(read.Names), sorted(g.Names)) {
			return errors.ErrUnsupported
		}
		return nil
	})
	if _, textErr := textfile.Decode([]byte(text)); err != nil || textErr != nil || strings.Contains(text, "\r") {
		return "", errors.New("a table cannot hold the names of these vertices; use text or json")
	}
	return text, nil
}
