package delimited

import (
	"slices"
	"strconv"
	"strings"
)

// Grid is the rectangle of data in a sheet, still as text.
type Grid struct {
	Rows      []Row
	Headings  []string // one for each column, or nil; "" stands over an index without a name
	Separator rune

	Above []Row    // the titles and headings
	above []string // the cells of the last of them, however many
}

// Width returns the number of columns.
func (g Grid) Width() int { return len(g.Rows[0].Cells) }

// Grid sets aside titles and headings. A row that holds the heading named, if
// that is not "", is the row of headings even if it does not look like one.
func (s Sheet) Grid(named string) (Grid, error) {
	first := s.firstData(named)
	g := Grid{Rows: slices.Clone(s.Rows[first:]), Separator: s.Separator, Above: s.Rows[:first]}
	top := g.Rows[0].Line
	if first > 0 {
		g.above, top = s.Rows[first-1].Cells, s.Rows[first-1].Line
	}
	// A parameter, such as "H = 0", heads no columns.
	if len(g.above) > 1 && g.above[1] == "=" {
		g.above = nil
	}
	// Below headings a cell may be empty, as long as nobody reads its column.
	if len(g.above) > 2 && !slices.ContainsFunc(g.Rows, func(r Row) bool { return len(r.Cells)+r.Trailing != len(g.above) }) {
		width := len(slices.MaxFunc(g.Rows, func(a, b Row) int { return len(a.Cells) - len(b.Cells) }).Cells)
		for i, row := range g.Rows {
			if width > 2 || named != "" {
				g.Rows[i].Cells = append(slices.Clip(row.Cells), make([]string, row.Trailing)...)
			}
		}
	}
	if s.Separator == Blanks {
		g.joinRemarks()
	}
	if err := g.checkWidths(); err != nil {
		return Grid{}, err
	}
	// In a lone column, a line with only "" is a missing value.
	if i := slices.IndexFunc(s.emptied, func(line int) bool { return line > top || first == 0 }); i >= 0 && g.Width() == 1 {
		return Grid{}, Row{Line: s.emptied[i]}.Errorf("an entry is empty")
	}
	switch len(g.above) {
	case g.Width():
		g.Headings = g.above
	case g.Width() - 1:
		// R, and pandas when it prints, put no heading over the names of the rows.
		if g.above != nil && (g.Rows[0].Quoted || len(g.Rows) > 1 && (g.IsLabelled() || g.Width() > 2 && Counts(g.Column(0)))) {
			g.Headings = append([]string{""}, g.above...)
		}
	}
	return g, nil
}

// joinRemarks makes one cell of the words under the last heading, if only numbers stand before them.
func (g Grid) joinRemarks() {
	last := len(g.above) - 1
	if last < 2 || slices.ContainsFunc(g.Rows, func(r Row) bool { return slices.IndexFunc(r.Cells, IsWord) != last }) {
		return
	}
	for i, row := range g.Rows {
		g.Rows[i].Cells = append(slices.Clone(row.Cells[:last]), strings.Join(row.Cells[last:], " "))
	}
}

func (g Grid) checkWidths() error {
	top := g.Rows[0]
	for _, row := range g.Rows {
		short := row
		if len(top.Cells) < len(row.Cells) {
			short = top
		}
		switch {
		// Rows of unlike width are always an error. The cases only find its likeliest cause.
		case len(row.Cells) == len(top.Cells):
		case len(top.Cells) > len(row.Cells) && IsTitle(top.Cells) && !IsWord(top.Cells[0]):
			return top.Errorf("this may be a title, or a value with a remark; start either with #")
		case short.Trailing > 0:
			return short.Errorf("the last entry is empty")
		case g.Separator == ',' && len(short.Cells) == 1 && LooksNumeric(short.Cells[0]):
			return row.Errorf("%s", CommaAmbiguity)
		case len(short.Cells) == 1 && IsWord(short.Cells[0]):
			return short.Errorf("%.40q stands alone, but other lines have %d entries", short.Cells[0], max(len(row.Cells), len(top.Cells)))
		default:
			return row.Errorf("%d entries, but %s has %d", len(row.Cells), top.Place(), len(top.Cells))
		}
	}
	if len(g.above) > g.Width() && top.Trailing > 0 {
		return top.Errorf("the column %.20q is empty", g.above[g.Width()])
	}
	return nil
}

// CommaAmbiguity is the message for a comma that has two readings.
const CommaAmbiguity = "a comma here may be a decimal comma or may separate entries; write decimal points, or separate entries by semicolons or blanks"

// firstData returns the place of the first row that is not plainly a title or a
// heading. The last row is data in any case, and shows what data look like.
func (s Sheet) firstData(named string) int {
	last := len(s.Rows) - 1
	for i, row := range s.Rows[:last] {
		width, below := len(s.Rows[last].Cells), s.Rows[i+1:]
		switch {
		case i == maxPreamble:
			return i
		case named != "" && slices.Contains(row.Cells, named) && len(row.Cells) == width && (width == 1 || Counts(row.Cells) || !IsWord(s.Rows[last].Cells[0]) && !slices.ContainsFunc(row.Cells, LooksNumeric)):
			return i + 1
		case row.Cell(1) == "=" && s.Rows[last].Cell(1) != "=" && width > 1:
			// A parameter, such as "H = 0".
		case joinsNamedSites(row, below):
			return i
		case len(row.Cells) == width && width > 1:
			if !isHeading(row.Cells, below) {
				return i
			}
		// Below the heading of a lone column, "about 1" is a value.
		case i > 0 && width == 1 && len(s.Rows[i-1].Cells) == 1 && len(strings.Fields(s.Rows[i-1].Cells[0])) == 1 && row.IsWordAndNumber():
			return i
		// Between headings and data, a row that ends in a separator lacks a value.
		case i > 0 && row.Trailing > 0 && width > 1 && len(s.Rows[i-1].Cells) == len(row.Cells)+row.Trailing,
			!isTitleOver(row.Cells, below):
			return i
		}
	}
	return last
}

// joinsNamedSites reports whether row is a damaged "a b J", over rows that start with two names.
func joinsNamedSites(row Row, below []Row) bool {
	sample := below[len(below)-1]
	if _, _, headed := EndColumns(row.Cells); headed || len(row.Cells) < 2 || !IsWord(sample.Cell(0)) || !IsWord(sample.Cell(1)) {
		return false
	}
	comesAgain := func(r Row) bool {
		return slices.Contains(row.Cells[:2], r.Cell(0)) || slices.Contains(row.Cells[:2], r.Cell(1))
	}
	return isExpression(strings.Join(row.Cells[2:], " ")) || len(row.Cells) <= len(sample.Cells) && slices.ContainsFunc(below, comesAgain)
}

// isTitleOver reports whether cells, which are not as many as in the rows below, are plainly a title.
func isTitleOver(cells []string, below []Row) bool {
	parts, sample := strings.Fields(strings.Join(cells, " ")), below[len(below)-1].Cells
	switch {
	case !IsTitle(cells):
		return false
	case isNumber(parts[0]):
		// "3 sites" is a title only where it cannot be a value or an order with a remark.
		count, _ := Whole(parts[0])
		next, isIndex := Whole(below[0].Cells[0])
		headingFollows := len(below) > 1 && len(below[0].Cells) == len(sample) && !LooksNumeric(below[0].Cells[0]) && LooksNumeric(sample[0])
		return !slices.ContainsFunc(parts[1:], LooksNumeric) && (headingFollows || len(sample) > 2 || len(sample) == 2 && isIndex && count > next)
	case len(sample) > 1 && IsWord(sample[0]) && resembles(parts[0], sample[0]) && !slices.Contains(parts, "=") && isExpression(strings.Join(parts[1:], " ")),
		len(sample) > 1 && IsWord(sample[0]) && resembles(parts[0], sample[0]) && hasDigit(parts[0]):
		return false
	case len(sample) > 1 && IsWord(sample[0]) && !slices.ContainsFunc(parts[1:], IsWord):
		// Where rows have names, a name with too few or too many numbers is a damaged row.
		return len(parts) == 1 && !resembles(parts[0], sample[0])
	}
	return true
}

// isHeading reports whether cells, which are as many as in the rows below, head their columns.
func isHeading(cells []string, below []Row) bool {
	sample := below[len(below)-1].Cells
	labelled, corner, rest := IsWord(sample[0]), cells[0], cells[1:]
	numbered := Counts(rest) && (len(rest) > 1 || rest[0] == "0")
	switch {
	// pandas and R leave the corner above their index empty.
	case corner == "":
		names := Grid{Rows: below}.Column(0)
		return numbered || !slices.Contains(rest, "") && (slices.ContainsFunc(rest, IsWord) || len(rest) > 1 && (len(below) == 1 || slices.Equal(rest, names)))
	case !IsWord(corner):
		return labelled && IsTitle(cells) && !isNumber(strings.Fields(corner)[0]) && strings.Contains(corner, " ") && !slices.ContainsFunc(rest, LooksNumeric)
	case !labelled:
		// Where rows start with numbers, a row that starts with a name is not one of them.
		return !isConstant(corner) && (numbered && (len(rest) > 1 || IsName(corner)) || IsIndexHeading(corner)) ||
			!slices.ContainsFunc(rest, LooksNumeric) && slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && !isConstant(cell) })
	case IsIndexHeading(corner) && len(corner) > 1 && (numbered && len(below) > 1 || !slices.ContainsFunc(rest, LooksNumeric)):
		return true
	}
	// Where rows start with names, only the values tell a row from the headings.
	for c, cell := range cells {
		if LooksNumeric(cell) || isConstant(cell) || cell != "" && slices.ContainsFunc(below, func(r Row) bool { return r.Cell(c) == cell }) {
			return false
		}
	}
	return !hasDigit(corner) || !resembles(corner, sample[0])
}

// Counts reports whether cells are 0, 1, 2, … or 1, 2, 3, ….
func Counts(cells []string) bool {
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
		cells[r] = row.Cell(i)
	}
	return cells
}

// IsLabelled reports whether the rows start with names.
func (g Grid) IsLabelled() bool {
	last := g.Rows[len(g.Rows)-1].Cells
	return len(last) > 1 && IsWord(last[0]) && LooksNumeric(last[1])
}

// HasBareIndex reports whether the first column is an index without a name, as pandas and R write it.
func (g Grid) HasBareIndex() bool {
	return g.Headings != nil && g.Width() > 1 && (g.Headings[0] == "" || strings.HasPrefix(g.Headings[0], "Unnamed: "))
}

// Square returns the square matrix in g, without a row or column that only
// names or numbers the others. Its Headings are those names, or nil.
func (g Grid) Square() (Grid, error) {
	var labels []string
	// A spare first row that counts holds the headings, and a spare first column the labels.
	if len(g.Rows) == g.Width()+1 && g.Headings == nil && !g.IsLabelled() && Counts(g.Rows[0].Cells) {
		g.Headings, g.Rows = g.Rows[0].Cells, g.Rows[1:]
	}
	if column := g.Column(0); g.IsLabelled() || g.HasBareIndex() && len(g.above) != g.Width()-1 || g.Width() == len(g.Rows)+1 && (Counts(column) || g.Headings != nil && slices.Equal(g.Headings[1:], column)) {
		if labels, g.Rows = column, slices.Clone(g.Rows); g.Headings != nil {
			g.Headings = g.Headings[1:]
		}
		for i, row := range g.Rows {
			g.Rows[i].Cells = row.Cells[1:]
		}
	}
	if g.Width() != len(g.Rows) {
		return Grid{}, g.Rows[len(g.Rows)-1].Errorf("the matrix ends here with the size %d×%d, but it must be square", len(g.Rows), g.Width())
	}
	if labels != nil && !slices.Equal(labels, g.Headings) &&
		slices.Equal(slices.Sorted(slices.Values(labels)), slices.Sorted(slices.Values(g.Headings))) {
		return Grid{}, g.Rows[0].Errorf("the rows are not in the order of the column headings")
	}
	if labels != nil || g.HasBareIndex() {
		g.Headings = labels
	}
	return g, nil
}
