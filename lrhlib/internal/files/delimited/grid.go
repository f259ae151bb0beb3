package delimited

import (
	"slices"
	"strconv"
	"strings"
)

// Grid is the rectangle of numbers in a sheet, still as text.
type Grid struct {
	Rows     []Row
	Headings []string // of the columns; nil if there are none
	Labels   []string // of the rows; nil if there are none
}

// Width returns the number of columns.
func (g Grid) Width() int { return len(g.Rows[0].Cells) }

// Grid sets aside titles, column headings and a first column of names. A row
// that might be damaged data is kept, so that it is reported and not lost.
func (s Sheet) Grid() (Grid, error) {
	last := s.Rows[len(s.Rows)-1]
	width := len(last.Cells)
	labelled := width > 1 && IsWord(last.Cells[0]) && LooksNumeric(last.Cells[1])
	first := 0
	for first < len(s.Rows)-1 && isHeading(s.Rows[first].Cells, width, labelled) {
		first++
	}
	g := Grid{Rows: slices.Clone(s.Rows[first:])}
	if first > 0 {
		g.Headings = s.Rows[first-1].Cells
	}
	for _, row := range g.Rows {
		if len(row.Cells) == g.Width() {
			continue
		}
		if row.OpenEnded && len(row.Cells) < g.Width() || g.Rows[0].OpenEnded && len(row.Cells) > g.Width() {
			return Grid{}, g.Rows[slices.IndexFunc(g.Rows, func(r Row) bool { return len(r.Cells) == min(len(row.Cells), g.Width()) })].Errorf("the last entry is empty")
		}
		if s.Separator == ',' && min(len(row.Cells), g.Width()) == 1 {
			return Grid{}, row.Errorf("%s", CommaAmbiguity)
		}
		return Grid{}, row.Errorf("%d entries, but line %d has %d", len(row.Cells), g.Rows[0].Line, g.Width())
	}
	if len(g.Headings) > g.Width() && g.Rows[0].OpenEnded {
		return Grid{}, g.Rows[0].Errorf("the column %.20q is empty", g.Headings[g.Width()])
	}
	if labelled {
		g = g.withLabels()
	}
	if len(g.Headings) != g.Width() && len(g.Headings) != g.Width()-1 {
		g.Headings = nil
	}
	return g, nil
}

// CommaAmbiguity is the message for a comma that has two readings.
const CommaAmbiguity = "a comma here may be a decimal comma or may separate entries; write decimal points, or separate entries by semicolons or blanks"

func isHeading(cells []string, width int, labelled bool) bool {
	if len(cells) != width || width == 1 {
		return IsTitle(cells)
	}
	values := cells
	if labelled {
		values = cells[1:]
	}
	if slices.ContainsFunc(cells, IsWord) && !slices.ContainsFunc(values, LooksNumeric) {
		return true
	}
	// Columns may be headed by their numbers, beside an empty or a named corner.
	return counts(cells[1:]) && (cells[0] == "" && (width > 2 || cells[1] == "0") || IsWord(cells[0]) && !labelled && width > 2)
}

// IsTitle reports whether a row starts with a word, or is at least half words.
func IsTitle(cells []string) bool {
	parts := strings.Fields(strings.Join(cells, " "))
	words := 0
	for _, part := range parts {
		if IsWord(part) {
			words++
		}
	}
	return words > 0 && (IsWord(parts[0]) || 2*words >= len(parts))
}

// counts reports whether cells are 0, 1, 2, … or 1, 2, 3, ….
func counts(cells []string) bool {
	if len(cells) == 0 || cells[0] != "0" && cells[0] != "1" {
		return false
	}
	start, _ := strconv.Atoi(cells[0])
	for i, cell := range cells {
		if cell != strconv.Itoa(start+i) {
			return false
		}
	}
	return true
}

// Column returns the cells of column i.
func (g Grid) Column(i int) []string {
	cells := make([]string, len(g.Rows))
	for r, row := range g.Rows {
		cells[r] = row.Cells[i]
	}
	return cells
}

// withLabels takes the first column for the names of the rows.
func (g Grid) withLabels() Grid {
	if len(g.Headings) == g.Width() {
		g.Headings = g.Headings[1:]
	}
	g.Labels = g.Column(0)
	g.Rows = slices.Clone(g.Rows)
	for i := range g.Rows {
		g.Rows[i].Cells = g.Rows[i].Cells[1:]
	}
	return g
}

// Square returns the square matrix in g, without a row or column that only numbers the others.
func (g Grid) Square() (Grid, error) {
	if len(g.Rows) == g.Width()+1 && g.Headings == nil && g.Labels == nil && counts(g.Rows[0].Cells) {
		g.Headings, g.Rows = g.Rows[0].Cells, g.Rows[1:]
	}
	if g.Width() == len(g.Rows)+1 && g.Labels == nil && counts(g.Column(0)) {
		g = g.withLabels()
	}
	if g.Width() != len(g.Rows) {
		return Grid{}, g.Rows[len(g.Rows)-1].Errorf("the matrix ends here with the size %d×%d, but it must be square", len(g.Rows), g.Width())
	}
	if len(g.Headings) != g.Width() {
		g.Headings = nil
	}
	if g.Labels != nil && !slices.Equal(g.Labels, g.Headings) &&
		slices.Equal(slices.Sorted(slices.Values(g.Labels)), slices.Sorted(slices.Values(g.Headings))) {
		return Grid{}, g.Rows[0].Errorf("the rows are not in the order of the column headings")
	}
	return g, nil
}
