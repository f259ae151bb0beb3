package numfile

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/progress"
)

// request says which list is wanted of a table.
type request struct {
	series bool   // the indices are orders, not sites
	column string // the heading of the values, or ""
}

// list is a column of values and, if the file numbers them, their distinct indices.
type list struct {
	values    []num.Num
	indices   []int
	rows      []delimited.Row // where each stands
	indexName string          // for messages, such as `the column "n"`
	variable  string          // in labels such as K^4
	warnings  []error
}

// readList finds the list in a file, and has place put the values at their indices.
func readList(ctx context.Context, c content, want request, place func(list) ([]num.Num, error)) ([]num.Num, error) {
	try := func(t table) ([]num.Num, error) {
		l, err := t.list(want)
		var values []num.Num
		if err == nil {
			values, err = place(l)
		}
		// Three orders that count up are too unlikely a set of decimals to ask about.
		if t.mayBeDecimalCommas() && (!want.series || err != nil || len(t.Rows) < 3) {
			return nil, t.Rows[0].Errorf("%s", delimited.CommaAmbiguity)
		}
		for i := 0; err == nil && i < len(l.warnings); i++ {
			progress.Warn(ctx, "%v", l.warnings[i])
		}
		return values, err
	}
	switch {
	// JSON comes as a grid, an array as values, and only text needs its headings found.
	case c.grid != nil:
		return try(table{Grid: *c.grid})
	case c.sheet == nil && len(c.values) == 1:
		return c.values[0], nil
	case c.sheet == nil && (len(c.values[0]) > 2 || c.sparse && len(c.values[0]) > 1):
		return nil, fmt.Errorf("the array has the size %d×%d, but a list has one column, or an index and a value", len(c.values), len(c.values[0]))
	case c.sheet == nil:
		want.column = "" // it has chosen the array
		return try(binaryTable(c.values))
	}
	grid, err := c.sheet.Grid(want.column)
	if err != nil {
		return nil, err
	}
	if err := checkLoneColumn(ctx, grid, want.column); err != nil {
		return nil, err
	}
	t := table{Grid: grid}
	comment, found := headingComment(*c.sheet, t, want.column)
	if !found {
		return try(t)
	}
	headed := t
	headed.Headings = comment.Cells
	values, err := try(headed)
	if err == nil || want.column != "" || t.Width() > 2 {
		return values, err
	}
	// "# second order" only looks like headings.
	if values, plainErr := try(t); plainErr == nil {
		progress.Warn(ctx, "%v", comment.Errorf("this comment is not taken for headings, since under them: %v", err))
		return values, nil
	}
	return nil, err
}

// headingComment finds headings in a # line, as numpy.savetxt writes them. A
// comment counts only if it holds the column wanted, or says where the orders are.
func headingComment(s delimited.Sheet, t table, column string) (delimited.Row, bool) {
	if t.Headings != nil && (column == "" || slices.Contains(t.Headings, column)) {
		return delimited.Row{}, false
	}
	for _, row := range s.Comments(t.Rows[0].Line) {
		_, variable, _ := parseLabels(row.Cells)
		if len(row.Cells) == t.Width() && (slices.Contains(row.Cells, column) && column != "" ||
			column == "" && t.Width() > 1 && !slices.ContainsFunc(row.Cells[1:], delimited.LooksNumeric) && (slices.ContainsFunc(row.Cells, numbersRows) || variable != "" && len(t.Rows) == 1)) {
			return row, true
		}
	}
	return delimited.Row{}, false
}

// checkLoneColumn looks for values that a table of one column would lose without a
// trace: an empty line is how a spreadsheet writes a missing one, and a first one may pass for a title.
func checkLoneColumn(ctx context.Context, g delimited.Grid, column string) error {
	if g.Width() > 1 {
		return nil
	}
	rest := g.Rows[1:]
	// An empty line between all values is double spacing.
	spaced := len(rest) > 1 && !slices.ContainsFunc(rest, func(r delimited.Row) bool { return r.Gap == 0 })
	if i := slices.IndexFunc(rest, func(r delimited.Row) bool { return r.Gap > 0 }); i >= 0 && !spaced {
		return delimited.Row{Line: rest[i].Gap}.Errorf("this empty line may be a missing value; fill it in, remove it, or start it with #")
	}
	if gap := g.Rows[0].Gap; gap > 0 && g.Headings != nil && !spaced {
		progress.Warn(ctx, "line %d: this empty line is passed over, but may be a missing first value", gap)
	}
	isLoneWord := func(r delimited.Row) bool { return len(r.Cells) == 1 && !strings.Contains(r.Cells[0], " ") }
	if n := len(g.Above); n > 0 && g.Rows[0].Gap == 0 {
		last := g.Above[n-1]
		text := strings.Join(last.Cells, " ")
		secondHeading := n > 1 && isLoneWord(last) && isLoneWord(g.Above[n-2]) && last.Gap == 0
		if text != column && (secondHeading || last.IsWordAndNumber() || doubtfulName().MatchString(text)) {
			progress.Warn(ctx, "%v", last.Errorf("%.40q is taken for a heading, not for a value; start titles with #", text))
		}
	}
	return nil
}

// mayBeDecimalCommas reports whether each line, like "1,5", could also be one number.
func (t table) mayBeDecimalCommas() bool {
	return t.Separator == ',' && t.Width() == 2 && t.Headings == nil && !t.repeatsIndexZero() && !slices.ContainsFunc(t.Rows, func(r delimited.Row) bool {
		_, err := num.Parse(r.Cells[0] + "." + r.Cells[1])
		return err != nil || strings.Contains(r.Cells[0]+r.Cells[1], "/")
	})
}

// repeatsIndexZero reports whether "0,1" is followed by the indices 0, 1, …, so that it can only be headings.
func (t table) repeatsIndexZero() bool {
	return t.startsWithColumnNumbers() && len(t.Rows) > 3 && t.Rows[1].Cells[0] == "0" && isProgression(t.Column(0)[1:])
}

func (t table) list(want request) (l list, err error) {
	// A first row 0,1,… is pandas' headings if it cannot be data: it is too wide, or the index
	// 0 comes again.
	if t.startsWithColumnNumbers() {
		switch {
		case t.Width() > 2 || t.Width() == 2 && slices.Contains(t.Column(0)[1:], "0"):
			t = t.withFirstRowAsHeadings()
		case t.floatsFollow():
			l.warn(t.Rows[0], "%q is read as data, but pandas writes it over columns without names; if it is a heading, remove it", strings.Join(t.Rows[0].Cells, ","))
		}
	}
	if t.last == nil {
		if t, want, err = t.upright(want, &l); err != nil {
			return l, err
		}
	}
	chosen, err := t.valueColumn(want)
	if err != nil {
		return l, err
	}
	if want.series {
		t = t.withoutUnknownEnd(chosen, &l)
	}
	l.rows = t.Rows
	if l.values, err = t.numbers(chosen); err != nil {
		return l, err
	}
	return l, t.findIndices(chosen, want, &l)
}

func (l *list) warn(row delimited.Row, format string, args ...any) {
	l.warnings = append(l.warnings, row.Errorf(format, args...))
}

// doubtfulName is a number in Mathematica or SymPy, a mistyped 0, or a product of lrh's symbols.
var doubtfulName = delimited.Pattern(`^([EeIO]|((omega|gamma|ω|γ)[0-9₀-₉]+ ?)+)$`)

// upright turns a list that runs along a row into a column, beside its headings if they are orders.
func (t table) upright(want request, l *list) (table, request, error) {
	if len(t.Rows) > 1 && t.Headings == nil && t.Width() > 2 && t.IsLabelled() && numbersRows(t.Rows[0].Cells[0]) {
		t = t.withFirstRowAsHeadings()
	}
	row, first := t.Rows[0], 0
	// In "n,0,1,2", the orders head the columns and the names stand before the rows.
	ordersAcross := t.Headings != nil && t.IsLabelled() && isProgression(t.Headings[1:])
	named := slices.Index(t.Column(0), want.column)
	_, variable, _ := parseLabels(row.Cells[:1])
	switch {
	// The name asked for starts a row, so that row is the list.
	case want.column != "" && named >= 0 && t.IsLabelled() && !slices.Contains(t.Headings, want.column):
		row, first, want.column = t.Rows[named], 1, ""
	// It is upright already.
	case len(t.Rows) > 1 || t.Width() == 1 || want.column != "" || variable != "",
		!ordersAcross && slices.ContainsFunc(t.Headings, delimited.IsIndexHeading):
		return t, want, nil
	case t.HasBareIndex():
		first = 1
	case t.IsLabelled() && delimited.IsName(row.Cells[0]) && !row.InArray:
		if first = 1; t.Headings == nil && (doubtfulName().MatchString(row.Cells[0]) || len(row.Cells[0]) == 1) {
			l.warn(row, "%q is taken for the name of the row, not for a number", row.Cells[0])
		}
	}
	var labels []string
	if t.Headings != nil {
		labels = t.Headings[first:]
	}
	_, _, areLabels := parseLabels(labels)
	switch {
	case areLabels && len(labels) > 1, want.series && areLabels && strings.Contains(labels[0], "^"):
	case t.Headings != nil && t.Width() == 2:
		return t, want, nil // an index and its value
	case want.series && labels != nil && !slices.ContainsFunc(labels, func(s string) bool { return !strings.ContainsAny(s, "0123456789") }):
		return t, want, row.Errorf("the headings %.20q do not say which order each coefficient has", labels)
	default:
		labels = nil
	}
	column := table{Grid: delimited.Grid{Separator: t.Separator}}
	for c, cell := range row.Cells[first:] {
		entry := delimited.Row{Line: row.Line, InArray: row.InArray, Cells: []string{cell}}
		if labels != nil {
			entry.Cells = []string{labels[c], cell}
		}
		column.Rows = append(column.Rows, entry)
	}
	return column, want, nil
}

// valueColumn returns the column that is asked for, or the only one that is neither an index nor text.
func (t table) valueColumn(want request) (int, error) {
	if t.Width() == 1 && delimited.IsIndexHeading(t.heading(0)) {
		return 0, t.Rows[0].Errorf("the only column is headed %q, so the values are missing", t.heading(0))
	}
	if want.column != "" {
		c := slices.Index(t.Headings, want.column)
		switch {
		case t.Headings == nil:
			return 0, fmt.Errorf("no column is headed %q: there is no row with a heading for each of the %d columns", want.column, t.Width())
		case c < 0:
			return 0, fmt.Errorf("no column is headed %q; the headings are %.20q", want.column, t.Headings)
		case slices.Contains(t.Headings[c+1:], want.column):
			return 0, fmt.Errorf("two columns are headed %q", want.column)
		}
		return c, nil
	}
	var columns []int
	for c := range t.Width() {
		if !t.isText(c) && (c > 0 || !t.HasBareIndex()) {
			columns = append(columns, c)
		}
	}
	values := slices.DeleteFunc(slices.Clone(columns), t.isHeadedAsIndex)
	switch {
	// A first column that counts beside a column of text is more likely the index of damaged
	// values.
	case len(values) == 1 && (values[0] > 0 || t.Width() == 1 || len(columns) > 1 || t.holdsPowers(t.Width()-1) || !isProgression(t.Column(0))):
		return values[0], nil
	// Two columns of numbers are an index and a value.
	case len(values) == 2 && len(columns) == 2 && (values[0] == 0 || t.heading(values[0]) == "0"):
		return values[1], nil
	case len(values) < 2 || t.Width() == 2:
		return t.Width() - 1, nil // which then fails to parse, with its line
	case t.Headings != nil:
		return 0, t.Rows[0].Errorf("there are %d columns; name one of %.20q", t.Width(), t.Headings)
	}
	return 0, t.Rows[0].Errorf("there are %d columns, but a list has one, or an index and a value", t.Width())
}

// isText reports whether column c holds labels or remarks. Without a heading
// only labels and an equals sign do: the x in "2 3 x" may be a factor.
func (t table) isText(c int) bool {
	cells := t.Column(c)
	switch {
	case t.last != nil:
		return false
	case t.holdsPowers(c):
		return true
	case t.Headings == nil && c > 0:
		return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "=" && cell != ":" })
	}
	return t.Width() > 1 && slices.ContainsFunc(cells, delimited.IsWord) && !slices.ContainsFunc(cells, delimited.LooksNumeric)
}

// withoutUnknownEnd drops the last rows where column c is empty and a longer series beside it goes on.
func (t table) withoutUnknownEnd(c int, l *list) table {
	end := len(t.Rows)
	for ; end > 1 && t.Rows[end-1].Cells[c] == ""; end-- {
		// The row needs its order and another value, or this one is simply missing.
		if others := slices.DeleteFunc(slices.Clone(t.Rows[end-1].Cells), func(cell string) bool { return !delimited.LooksNumeric(cell) }); len(others) < 2 {
			return t
		}
	}
	if end < len(t.Rows) {
		l.warn(t.Rows[end], "the column %.20q is empty from here on, so the series ends before", t.heading(c))
		t.Rows = t.Rows[:end]
	}
	return t
}
