package graphfile

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/graphs/graph"
)

// isDIMACS reports whether the table has a line "p edge n m", below any that start with c.
func isDIMACS(s delimited.Sheet) bool {
	i := slices.IndexFunc(s.Rows, func(row delimited.Row) bool { return row.Cells[0] != "c" })
	return i >= 0 && len(s.Rows[i].Cells) == 4 && s.Rows[i].Cells[0] == "p" && (s.Rows[i].Cells[1] == "edge" || s.Rows[i].Cells[1] == "col")
}

// countLine returns the rows from the line "n m" on, and whether there is one and m rows follow.
func countLine(s delimited.Sheet) (rows []delimited.Row, counts bool) {
	// Without its letters, DIMACS is the same format: "p edge n m", then "e u v".
	if rows = withoutProse(s.Rows); isDIMACS(s) {
		rows = slices.DeleteFunc(slices.Clone(s.Rows), func(row delimited.Row) bool { return row.Cells[0] == "c" })
		for i, row := range rows {
			if i == 0 {
				rows[i].Cells = row.Cells[2:]
			} else if row.Cells[0] == "e" {
				rows[i].Cells = row.Cells[1:]
			}
		}
	}
	m, ok := delimited.Whole(rows[0].Cell(1))
	return rows, ok && len(rows[0].Cells) == 2 && m == len(rows)-1 && m > 0
}

// mayBeMETIS reports whether line v below the count line may instead list the neighbours of vertex v.
func mayBeMETIS(rows []delimited.Row) bool {
	for v, row := range rows[1:] {
		for _, cell := range row.Cells {
			if u, _ := delimited.Whole(cell); u < 1 || u >= len(rows) || !slices.Contains(rows[u].Cells, strconv.Itoa(v+1)) {
				return false
			}
		}
	}
	return true
}

// parseCounted reads edges below a line "n m", which counts the vertices and the
// lines that follow. Vertices are 0…n−1, or 1…n if none is 0, so some may be isolated.
func parseCounted(s delimited.Sheet, _ *doubts) (Graph, error) {
	rows, _ := countLine(s)
	head := rows[0]
	n, nOK := delimited.Whole(head.Cell(0))
	m, mOK := delimited.Whole(head.Cell(1))
	switch {
	case !nOK || !mOK || len(head.Cells) != 2:
		return Graph{}, head.Errorf("the first line must count the vertices and the edges")
	case m != len(rows)-1:
		return Graph{}, head.Errorf("%d edges are announced, but %d lines follow", m, len(rows)-1)
	case n > graph.MaxVertices:
		return Graph{}, errTooManyVertices
	}
	var b builder
	if err := b.edgeRows(rows[1:]); err != nil {
		return Graph{}, err
	}
	// Named vertices cannot be isolated, as the file would have to name them.
	if len(b.names) == n && slices.ContainsFunc(b.names, delimited.IsWord) {
		return b.graph()
	}
	start := 1
	if _, hasZero := b.index["0"]; hasZero || m == 0 {
		start = 0
	}
	// Declare the whole range. That adds the isolated vertices, and a stray one shows as too
	// many.
	for v := range n {
		if _, err := b.vertex(strconv.Itoa(start + v)); err != nil {
			return Graph{}, err
		}
	}
	if len(b.names) > n {
		return Graph{}, head.Errorf("%d vertices are announced, but the edges join others than %d to %d", n, start, start+n-1)
	}
	return b.graph()
}

// writeCounted numbers the vertices from 0.
func writeCounted(_ context.Context, g Graph) (string, error) {
	g.Names = nil
	return checkedTable(g, append([]string{fmt.Sprint(g.N, g.Edges())}, edgeLines(g)...), parseCounted)
}
