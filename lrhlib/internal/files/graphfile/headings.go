package graphfile

import (
	"slices"
	"strings"

	"lrh/lrhlib/internal/files/delimited"
)

var (
	multiplicityHeadings = []string{"multiplicity", "mult", "m", "count", "n", "edges", "lines", "weight", "w"}
	// tagHeadings stand over columns that only tell the rows apart, as pandas and Gephi add them.
	tagHeadings = []string{"", "id", "index", "key", "label", "name"}
)

// heading is a row that calls the rows below it edges.
type heading struct {
	delimited.Row
	from, to int // the columns of the two ends
}

// findHeading returns the heading, if there is one below any titles, and the rows after it.
func findHeading(rows []delimited.Row) (*heading, []delimited.Row) {
	for i, row := range rows[:min(len(rows)-1, lookahead)] {
		// "u v" is an edge and no heading if u or v is a vertex further down.
		if h := asHeading(row); h != nil && !namesComeAgain(rows, row, row.Cells[h.from], row.Cells[h.to]) {
			return h, rows[i+1:]
		}
		if !delimited.IsTitle(row.Cells) {
			break
		}
	}
	return nil, rows
}

func asHeading(row delimited.Row) *heading {
	if from, to, ok := delimited.EndColumns(row.Cells); ok {
		return &heading{row, from, to}
	}
	return nil
}

// hasNumberedColumns reports whether the table starts with ",0,1" or ",0,1,2", as
// pandas heads its index and columns without names.
func hasNumberedColumns(s delimited.Sheet) bool {
	first := strings.Join(s.Rows[0].Cells, ",")
	return len(s.Rows) > 1 && (first == ",0,1" || first == ",0,1,2")
}

// mayStartWithColumnNumbers reports whether a first line "0,1" is unlike the edges
// below: their vertices have names, or it alone is repeated.
func mayStartWithColumnNumbers(s delimited.Sheet) bool {
	if s.Separator == delimited.Blanks || len(s.Rows) < 3 || strings.Join(s.Rows[0].Cells, ",") != "0,1" {
		return false
	}
	edges := map[[2]string]bool{}
	for _, row := range s.Rows[1:] {
		edges[[2]string{row.Cell(0), row.Cell(1)}] = true
	}
	return edges[[2]string{"0", "1"}] && len(edges) == len(s.Rows)-1 || delimited.IsWord(s.Rows[1].Cell(0)) && !namesComeAgain(s.Rows, s.Rows[0], "0", "1")
}

// edgeRows returns the rows below titles and headings as "u v" or "u v multiplicity".
func edgeRows(s delimited.Sheet, warnings *doubts) (rows []delimited.Row, headed bool, err error) {
	h, rows := findHeading(s.Rows)
	if hasNumberedColumns(s) {
		h, rows = &heading{s.Rows[0], 1, 2}, s.Rows[1:]
		h.Cells = []string{"", "source", "target", "multiplicity"}[:len(h.Cells)]
	}
	if h != nil {
		rows, err = h.arrange(rows)
		return rows, true, err
	}
	rows = withoutProse(rows)
	// NumPy writes headings as a comment.
	for _, comment := range s.Comments(rows[0].Line) {
		if h := asHeading(comment); h != nil && len(h.Cells) == len(rows[0].Cells) && len(rows) == len(s.Rows) {
			arranged, err := h.arrange(rows)
			// A comment is weak evidence. It may reorder the columns, but never alone drop a
			// third one that would be read as the multiplicity.
			if err == nil && (len(h.Cells) != 3 || len(arranged[0].Cells) == 3 || h.from+h.to > 1) {
				return arranged, len(h.Cells) > 3 || h.from+h.to > 1, nil
			}
			if err != nil && len(h.Cells) > 2 {
				warnings.add(comment, "the columns are read as two vertices and a multiplicity, whatever this comment calls them")
			}
			break
		}
	}
	return rows, false, nil
}

// namesComeAgain reports whether a row other than row holds one of the names.
func namesComeAgain(rows []delimited.Row, row delimited.Row, u, v string) bool {
	return slices.ContainsFunc(rows, func(other delimited.Row) bool {
		return other.Line != row.Line && (slices.Contains(other.Cells, u) || slices.Contains(other.Cells, v))
	})
}

// arrange returns the rows as "u v" or "u v multiplicity". It passes over tags
// and remarks, and refuses any other numbers, which may count edges.
func (h heading) arrange(rows []delimited.Row) ([]delimited.Row, error) {
	columns := []int{h.from, h.to}
	for c, name := range h.Cells {
		has := func(match func(string) bool) bool {
			return slices.ContainsFunc(rows, func(row delimited.Row) bool { return c < len(row.Cells) && match(row.Cells[c]) })
		}
		switch name = strings.ToLower(name); {
		case c == h.from || c == h.to || slices.Contains(tagHeadings, name) && (name != "" || c == 0):
		// Before the ends, an n may as well number the rows.
		case len(columns) == 2 && slices.Contains(multiplicityHeadings, name) && (len(name) > 1 || c > h.from):
			columns = append(columns, c)
		case has(func(cell string) bool { return strings.EqualFold(cell, "directed") }):
			return nil, h.Errorf("%w", errDirected)
		case has(delimited.LooksNumeric):
			return nil, h.Errorf("the column %.20q is not a multiplicity; remove it, or head it multiplicity", h.Cells[c])
		}
	}
	arranged := make([]delimited.Row, len(rows))
	for i, row := range rows {
		cells := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "{}" })
		if len(cells) > len(h.Cells) {
			return nil, row.Errorf("%d entries, but there are %d headings on line %d", len(cells), len(h.Cells), h.Line)
		}
		arranged[i].Line = row.Line
		for _, c := range columns {
			if c >= len(cells) || cells[c] == "" {
				return nil, row.Errorf("the entry under %.20q is empty", h.Cells[c])
			}
			arranged[i].Cells = append(arranged[i].Cells, cells[c])
		}
	}
	return arranged, nil
}

// withoutProse drops the first rows while they cannot be edges of the graph below.
func withoutProse(all []delimited.Row) []delimited.Row {
	rows, last := all, all[len(all)-1].Cells
	numbered := !slices.ContainsFunc(last[:min(2, len(last))], delimited.IsWord)
	for len(rows) > 1 && delimited.IsTitle(rows[0].Cells) {
		cells := rows[0].Cells
		canBeEdge := len(cells) == 2 || len(cells) > 2 && (!delimited.IsWord(cells[2]) || strings.HasPrefix(cells[2], "{"))
		// With a word for its multiplicity, or without its second end, an edge is damaged and no title.
		comesAgain := func(c int) bool { return c < len(cells) && namesComeAgain(rows, rows[0], cells[c], cells[c]) }
		if len(cells) <= 3 && comesAgain(0) && (len(cells) == 1 || comesAgain(1) || len(last) == 3) {
			break
		}
		if canBeEdge && (!numbered || !delimited.IsWord(cells[0]) || !delimited.IsWord(cells[1]) || namesComeAgain(rows, rows[0], cells[0], cells[1])) {
			break
		}
		if rows = rows[1:]; len(all)-len(rows) > lookahead {
			return all
		}
	}
	return rows
}
