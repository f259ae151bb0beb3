package graphfile

import (
	"slices"
	"strings"

	"lrh/lrhlib/internal/files/delimited"
)

var (
	// endHeadings are the usual headings over the two ends of the edges, without digits and punctuation.
	endHeadings          = []string{"source target", "from to", "src dst", "start end", "tail head", "u v", "i j", "node node", "vertex vertex", "site site", "nodea nodeb", "vertexa vertexb", "sitea siteb"}
	multiplicityHeadings = []string{"multiplicity", "mult", "m", "count", "n", "edges", "lines", "weight", "w"}
	// tagHeadings stand over columns that only tell the rows apart, as pandas and Gephi add them.
	tagHeadings = []string{"", "id", "index", "key", "label", "name"}

	withoutDigits = strings.NewReplacer("_", "", " ", "", "0", "", "1", "", "2", "")
)

// heading is a row that calls the rows below it edges.
type heading struct {
	delimited.Row
	from, to int // the columns of the two ends
}

// findHeading returns the heading, if there is one below any titles, and the rows after it.
func findHeading(rows []delimited.Row) (*heading, []delimited.Row) {
	for i, row := range rows[:min(len(rows)-1, lookahead)] {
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
	names := row.Cells[:min(len(row.Cells), lookahead)]
	// Prose, such as "edges from 0 to 5", has the words too.
	if slices.ContainsFunc(names, delimited.LooksNumeric) {
		return nil
	}
	for from := range names {
		for to := range names {
			if from != to && slices.Contains(endHeadings, strings.ToLower(withoutDigits.Replace(names[from])+" "+withoutDigits.Replace(names[to]))) {
				return &heading{row, from, to}
			}
		}
	}
	return nil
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
		if canBeEdge && (!numbered || !delimited.IsWord(cells[0]) || !delimited.IsWord(cells[1]) || namesComeAgain(rows, rows[0], cells[0], cells[1])) {
			break
		}
		if rows = rows[1:]; len(all)-len(rows) > lookahead {
			return all
		}
	}
	return rows
}
