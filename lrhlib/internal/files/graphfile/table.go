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

	"lrh/lrhlib/internal/files/delimited"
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
	// Try every reading first, since which of the others succeed decides how far to trust one.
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
	if counted, counts := countLine(s); counts && !mayBeMETIS(counted) {
		asCounted, countedErr = parseCounted(s, new(doubts))
	}
	switch {
	// Where it is no list of edges, report the error of the reading that its shape suggests.
	case edgesErr != nil && countedErr == nil:
		return asCounted, nil
	case edgesErr != nil && !headed && len(rows[len(rows)-1].Cells) > 3 && len(rows[0].Cells) > 3:
		return Graph{}, matrixErr
	case edgesErr != nil && !headed && listsErr == nil && lists.isRagged():
		return Graph{}, fmt.Errorf("%w; %s", edgesErr, neighboursHint)
	case edgesErr != nil:
		return Graph{}, edgesErr
	}
	// It is a valid list of edges. A strong doubt refuses it, and a weak one warns.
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
	if !headed && mayStartWithColumnNumbers(s) {
		warnings.add(rows[0], `"0,1" is read as an edge, but pandas writes it over columns without names; head them source,target or name the format: edges`)
	}
	return asEdges, nil
}

const bothDirections = "each edge is listed in both directions, which may mean one edge or two"

func inBothDirections(rows []delimited.Row) bool {
	// An edge counts up in its own direction and down in the other.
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
