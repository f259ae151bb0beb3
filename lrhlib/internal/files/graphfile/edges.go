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
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
)

// sheetParser reads the one graph of a table.
type sheetParser func(delimited.Sheet, *doubts) (Graph, error)

// doubts collects the warnings of a reading, which count only if that reading is taken.
type doubts []error

func (d *doubts) add(row delimited.Row, format string, args ...any) {
	*d = append(*d, row.Errorf(format, args...))
}

func onSheet(parse sheetParser) func(context.Context, string, func(Graph) error) error {
	return func(ctx context.Context, text string, visit func(Graph) error) error {
		s, err := delimited.Split(text)
		if err != nil {
			return err
		}
		var warnings doubts
		g, err := parse(s, &warnings)
		if err != nil {
			return err
		}
		for _, warning := range warnings {
			progress.Warn(ctx, "%v", warning)
		}
		return visit(g)
	}
}

// parseTable reads an edge list, a list of neighbours or an adjacency matrix. If
// the table has a second likely reading, it refuses or warns.
func parseTable(s delimited.Sheet, warnings *doubts) (Graph, error) {
	if isDIMACS(s) {
		return parseCounted(s, warnings)
	}
	asMatrix, matrixErr := parseMatrix(s, nil)
	var edgeWarnings doubts
	asEdges, edgesErr := parseEdges(s, &edgeWarnings)
	rows, headed, arrangeErr := edgeRows(s, new(doubts))
	// pandas heads a matrix and a list of edges alike, and a symmetric table is more likely the matrix.
	if matrixErr == nil && (edgesErr != nil || hasNumberedColumns(s)) {
		return asMatrix, nil
	}
	if arrangeErr != nil {
		return Graph{}, arrangeErr
	}
	if matrixErr == nil && !headed {
		return Graph{}, rows[0].Errorf("this may be an edge list or an adjacency matrix; name the format: edges or matrix")
	}
	lists, listsErr := readNeighbours(s)
	if !headed && listsErr == nil && (lists.marked || edgesErr != nil && lists.isLikely()) {
		return lists.graph()
	}
	asCounted, countedErr := Graph{}, errors.ErrUnsupported
	if _, counts := countLine(s); counts {
		asCounted, countedErr = parseCounted(s, new(doubts))
	}
	switch {
	case edgesErr != nil && countedErr == nil:
		return asCounted, nil
	case edgesErr != nil && !headed && len(rows[len(rows)-1].Cells) > 3 && len(rows[0].Cells) > 3:
		return Graph{}, matrixErr
	case edgesErr != nil && !headed && listsErr == nil && lists.isRagged():
		return Graph{}, fmt.Errorf("%w; %s", edgesErr, neighboursHint)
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
	*warnings = edgeWarnings
	if countedErr == nil {
		warnings.add(rows[0], "this is read as an edge; if it counts the vertices and edges, name the format: counted-edges, and else: edges")
	}
	if !headed && listsErr == nil && lists.isLikely() {
		warnings.add(rows[0], "each line is read as an edge and its multiplicity; %s, and else: edges", neighboursHint)
	}
	return asEdges, nil
}

const bothDirections = "each edge is listed in both directions, which may mean one edge or two"

func inBothDirections(rows []delimited.Row) bool {
	balance := map[[2]string]int{}
	for _, row := range rows {
		u, v := vertexName(row.Cells[0]), vertexName(row.Cells[1])
		balance[[2]string{u, v}]++
		balance[[2]string{v, u}]--
	}
	return !slices.ContainsFunc(slices.Collect(maps.Values(balance)), func(excess int) bool { return excess != 0 })
}

// doubtAbout says what else the rows of an edge list might mean.
func doubtAbout(rows []delimited.Row, headed bool) string {
	others := map[string]bool{}
	for _, row := range rows[1:] {
		others[vertexName(row.Cells[0])], others[vertexName(row.Cells[1])] = true, true
	}
	first := rows[0].Cells
	switch {
	case !headed && (isPunctuation(first[0]) || isPunctuation(first[1])):
		return fmt.Sprintf("%.20q and %.20q do not look like two vertices", first[0], first[1])
	case inBothDirections(rows):
		return bothDirections
	case !headed && len(rows) == 1 && asHeading(rows[0]) != nil:
		return "this may be a heading with no edges below it"
	case headed || len(rows) == 1:
		return ""
	case len(first) == 2 && first[0] == strconv.Itoa(len(others)) && first[1] == strconv.Itoa(len(rows)-1):
		return "the first line may be an edge, or may count the vertices and edges as in the format counted-edges"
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
	mult := 1
	if len(cells) == 3 {
		var err error
		if mult, err = multiplicity(cells[2]); err != nil {
			return err
		}
	}
	return b.edge(vertexName(cells[0]), vertexName(cells[1]), mult)
}

func mayCountEdges(attribute string) bool {
	count, _ := delimited.Whole(attribute)
	return delimited.LooksNumeric(attribute) && count != 1
}

func multiplicity(cell string) (int, error) {
	mult, ok := delimited.Whole(cell)
	if !ok || mult < 1 || mult > graph.MaxEdges {
		return 0, fmt.Errorf("the multiplicity %.20q is not a whole number from 1 to %d", cell, graph.MaxEdges)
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
	if v := slices.Index(g.Graph.Degrees(), 0); v >= 0 {
		return "", fmt.Errorf("an edge list cannot hold the isolated vertex %s", name(g, v))
	}
	return checkedTable(g, edgeLines(g), parseEdges)
}

func edgeLines(g Graph) (lines []string) {
	for _, p := range g.Graph.Pairs {
		lines = append(lines, slices.Repeat([]string{delimited.Quote(name(g, p.U)) + " " + delimited.Quote(name(g, p.V))}, p.Mult)...)
	}
	return lines
}

// checkedTable joins the lines of a table, unless the names of g make it read back as another graph.
func checkedTable(g Graph, lines []string, parse sheetParser) (string, error) {
	text := strings.Join(lines, "\n")
	sorted := func(names []string) []string { return slices.Sorted(slices.Values(names)) }
	quiet := progress.WithWarnings(context.Background(), func(string) {})
	err := onSheet(parse)(quiet, text, func(read Graph) error {
		if read.Graph.N != g.Graph.N || read.Graph.Edges() != g.Graph.Edges() || g.Names != nil && !slices.Equal(sorted(read.Names), sorted(g.Names)) {
			return errors.ErrUnsupported
		}
		return nil
	})
	if _, textErr := textfile.Decode([]byte(text)); err != nil || textErr != nil || strings.Contains(text, "\r") {
		return "", errors.New("a table cannot hold the names of these vertices; use text or json")
	}
	return text, nil
}
