package graphfile

import (
	"context"
	"slices"
	"strings"

	"lrh/lrhlib/internal/files/delimited"
)

const neighboursHint = "if each line is a vertex and its neighbours, name the format: neighbours"

// neighbourLists is a table whose rows are a vertex and its neighbours.
type neighbourLists struct {
	rows   []delimited.Row // without colons and semicolons
	listed map[[2]string]int
	// bothWays says that each edge stands at both its ends. Else each stands at one, as networkx writes it.
	bothWays bool
	// marked says that colons or networkx's comments leave no doubt of the format.
	marked bool
}

func parseNeighbours(s delimited.Sheet, _ *doubts) (Graph, error) {
	lists, err := readNeighbours(s)
	if err != nil {
		return Graph{}, err
	}
	return lists.graph()
}

func readNeighbours(s delimited.Sheet) (neighbourLists, error) {
	l := neighbourLists{listed: map[[2]string]int{}, marked: true}
	heads, starts := map[string]bool{}, map[string]bool{}
	for _, row := range s.Rows {
		starts[row.Cells[0]] = true
	}
	for i, row := range s.Rows {
		cells, colon := neighbourCells(row, starts)
		if len(cells) == 0 || slices.ContainsFunc(cells, func(cell string) bool { return cell == "{}" || strings.HasPrefix(cell, "{'") }) {
			return l, row.Errorf("this is not a vertex and its neighbours")
		}
		if l.rows == nil && i < lookahead && !colon && isTitleOverNumbers(row, s.Rows) {
			continue
		}
		if heads[cells[0]] {
			return l, row.Errorf("the vertex %.20q has a second line", cells[0])
		}
		for _, neighbour := range cells[1:] {
			l.listed[[2]string{cells[0], neighbour}]++
		}
		row.Cells, heads[cells[0]] = cells, true
		l.rows, l.marked = append(l.rows, row), l.marked && colon
	}
	// networkx heads its lists with a comment that starts with GMT and the time.
	l.marked = l.marked || slices.ContainsFunc(s.Comments(l.rows[0].Line), func(r delimited.Row) bool { return r.Cells[0] == "GMT" })
	var once *delimited.Row
	for i, row := range l.rows {
		for _, neighbour := range row.Cells[1:] {
			back := l.listed[[2]string{neighbour, row.Cells[0]}]
			if l.bothWays = l.bothWays || back > 0; once == nil && back != l.listed[[2]string{row.Cells[0], neighbour}] {
				once = &l.rows[i]
			}
		}
	}
	if l.bothWays && once != nil {
		return l, once.Errorf("a neighbour here does not list this vertex as often in turn, though others do")
	}
	return l, nil
}

// isTitleOverNumbers reports whether row is words, in a table whose vertices are numbers.
func isTitleOverNumbers(row delimited.Row, rows []delimited.Row) bool {
	last := rows[len(rows)-1]
	return delimited.IsTitle(row.Cells) && !slices.Contains(row.Cells, last.Cells[0]) &&
		!slices.ContainsFunc(last.Cells, func(cell string) bool { return cell != ":" && delimited.IsWord(cell) }) &&
		!namesComeAgain(rows, row, row.Cells[0], row.Cells[0]) && row.Line != last.Line
}

// neighbourCells takes "0 1 2", "0: 1, 2" and nauty's "0 : 1 2;". A name that starts a line keeps its punctuation.
func neighbourCells(row delimited.Row, starts map[string]bool) (cells []string, colon bool) {
	cells = slices.Clone(row.Cells)
	head, rest, colon := strings.Cut(cells[0], ":")
	switch {
	case colon && !row.Quoted && (rest == "" || rest[0] == ' '):
		cells = slices.Concat([]string{strings.TrimSpace(head)}, strings.Fields(rest), cells[1:])
	case row.Cell(1) == ":":
		cells, colon = slices.Delete(cells, 1, 2), true
	default:
		colon = false
	}
	for i, cell := range cells {
		if colon && !starts[cell] {
			cell = strings.TrimRight(cell, ",;")
		}
		cells[i] = vertexName(cell)
	}
	if colon {
		cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	}
	return cells, colon
}

// isLikely reports whether the table is too consistent to be anything else by chance.
func (l neighbourLists) isLikely() bool {
	return l.bothWays && slices.ContainsFunc(l.rows, func(row delimited.Row) bool { return len(row.Cells) > 2 })
}

func (l neighbourLists) isRagged() bool {
	return slices.ContainsFunc(l.rows, func(row delimited.Row) bool { return len(row.Cells) < 2 || len(row.Cells) > 3 })
}

func (l neighbourLists) graph() (Graph, error) {
	var b builder
	for _, row := range l.rows {
		if _, err := b.vertex(row.Cells[0]); err != nil {
			return Graph{}, row.Errorf("%w", err)
		}
	}
	for _, row := range l.rows {
		for _, neighbour := range row.Cells[1:] {
			// Take each edge from one of its two ends.
			if l.bothWays && neighbour < row.Cells[0] {
				continue
			}
			if err := b.edge(row.Cells[0], neighbour, 1); err != nil {
				return Graph{}, row.Errorf("%w", err)
			}
		}
	}
	return b.graph()
}

// writeNeighbours lists each edge at both ends. The colons keep it from being read as edges.
func writeNeighbours(_ context.Context, g Graph) (string, error) {
	names := quotedNames(g)
	lines := make([]string, g.N)
	for v, neighbours := range g.Neighbours() {
		cells := []string{names[v], ":"}
		for _, neighbour := range neighbours {
			cells = append(cells, slices.Repeat(names[neighbour.Vertex:][:1], neighbour.Mult)...)
		}
		lines[v] = strings.Join(cells, " ")
	}
	return checkedTable(g, lines, parseNeighbours)
}
