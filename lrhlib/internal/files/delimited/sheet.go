// Package delimited cuts CSV, TSV and whitespace tables into cells, tells their
// data from what stands above, and reads the numbers.
//
// It keeps one invariant: a line is passed over only if it is plainly a title, a
// heading or a comment. Whatever might be damaged data stays among the data,
// where it fails to parse and is reported with its line.
//
// encoding/csv does not serve: it must be told the separator, and knows neither
// runs of blanks nor comments after data.
package delimited

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lrh/lrhlib/internal/fault"
)

// MaxCells is the size of the largest table, which holds a matrix of 2048 sites with labels.
const MaxCells = 4_200_000

// Blanks is the separator of a table whose cells stand between runs of white space.
const Blanks = ' '

// Row is a line that holds data. Empty cells at its end are left out.
type Row struct {
	Line  int
	Cells []string
	// Trailing counts the separators after the last cell, which may stand before missing values.
	Trailing int
	// Gap is an empty line directly above, unless a comment shows it to be layout; else 0.
	Gap int
	// Quoted says that the first cell stood in quotes.
	Quoted bool
	// InArray says that Line counts the rows of an array or of a JSON list.
	InArray bool
}

// Place returns where the row stands, such as "line 3".
func (r Row) Place() string {
	if r.InArray {
		return fmt.Sprint("row ", r.Line)
	}
	return fmt.Sprint("line ", r.Line)
}

// Errorf returns an error that names the row's place.
func (r Row) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", r.Place(), fmt.Errorf(format, args...))
}

// Cell returns the cell in column c, or "" past the row's end.
func (r Row) Cell(c int) string {
	if c < len(r.Cells) {
		return r.Cells[c]
	}
	return ""
}

// Sheet is a table without its comments and blank lines.
type Sheet struct {
	Rows      []Row // never empty
	Separator rune  // ',', ';', '\t' or Blanks

	comments []line // among the first lines, without their marks
	emptied  []int  // the lines that hold only empty cells in quotes
}

type line struct {
	number int
	text   string
	gap    int // as in Row
}

// maxPreamble is how many titles may stand above the data, and how many comments are searched for headings.
const maxPreamble = 1000

// Split cuts decoded text into cells.
func Split(text string) (Sheet, error) {
	var lines []line
	var s Sheet
	number, gap, commented, open := 0, 0, false, false
	rest := text
	for whole := range strings.Lines(text) {
		number, rest = number+1, rest[len(whole):]
		// Excel reads a first line "sep=;" as naming the separator.
		declared, declares := strings.CutPrefix(whole, "sep=")
		switch text := WithoutComment(whole); {
		// A cell in quotes runs on from the line before.
		case open:
			lines[len(lines)-1].text += " " + strings.TrimSuffix(whole, "\n")
			open = strings.Count(whole, `"`)%2 == 0
		case declares && number == 1:
			s.Separator, _ = utf8.DecodeRuneInString(declared)
		case strings.TrimFunc(text, isFiller) != "":
			lines = append(lines, line{number, text, gap})
			gap, commented, open = 0, false, opensQuotedCell(text, rest)
		case strings.TrimFunc(whole, isFiller) != "":
			if gap, commented = 0, true; len(s.comments) < maxPreamble {
				s.comments = append(s.comments, line{number: number, text: strings.Trim(whole, "#%/ \t\n")})
			}
		case gap == 0 && !commented:
			gap = number
		}
		if len(lines) > MaxCells {
			return Sheet{}, ErrTooManyCells
		}
	}
	if !strings.ContainsRune(",;\t", s.Separator) {
		s.Separator = findSeparator(lines)
	}
	room := MaxCells
	for _, l := range lines {
		row, err := splitLine(l, s.Separator, room)
		if err != nil {
			return Sheet{}, row.Errorf("%w", err)
		}
		if room -= len(row.Cells); len(row.Cells) > 0 {
			s.Rows = append(s.Rows, row)
		} else {
			s.emptied = append(s.emptied, l.number)
		}
	}
	if len(s.Rows) == 0 {
		return Sheet{}, errors.New("there are no data")
	}
	s.dropEmptyColumns()
	return s, nil
}

var (
	quoteOpens  = Pattern(`[,;\t]"([^"]|"")*$`)
	quoteCloses = Pattern(`^([^"]|"")*"([,;\t\n]|$)`)
)

// opensQuotedCell reports whether line ends within a remark in quotes, which rest soon closes.
func opensQuotedCell(line, rest string) bool {
	return strings.Count(line, `"`)%2 == 1 && quoteOpens().MatchString(line) && quoteCloses().MatchString(rest[:min(len(rest), 1000)])
}

// ErrTooManyCells reports a table or an array past [MaxCells].
var ErrTooManyCells = fault.Limitf("the file is past the limit of %d entries", MaxCells)

// Comments returns the comments above a line, the nearest first, cut as if they
// were headings. NumPy writes its header so, with whatever separator the user typed.
func (s Sheet) Comments(above int) []Row {
	var rows []Row
	for _, l := range slices.Backward(s.comments) {
		if l.number >= above {
			continue
		}
		if label, rest, found := strings.Cut(l.text, ": "); found && !strings.ContainsAny(label, " ,;\t") {
			l.text = rest // as in "columns: n chi"
		}
		for _, separator := range ";,\t " {
			if separator != Blanks && !strings.ContainsRune(l.text, separator) {
				continue
			}
			if row, err := splitLine(l, separator, MaxCells); err == nil && len(row.Cells) > 0 {
				rows = append(rows, row)
			}
		}
	}
	return rows
}

func isFiller(r rune) bool { return r == ',' || r == ';' || isBlank(r) }

// isBlank includes the invisible characters that come along with pasted text.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// WithoutComment returns a line without its ending and its comment. A line that
// starts with #, % or // is a comment, and so is the rest after a blank and #.
func WithoutComment(text string) string {
	text = strings.TrimSuffix(text, "\n")
	if start := strings.TrimLeftFunc(text, isBlank); strings.HasPrefix(start, "%") || strings.HasPrefix(start, "//") || isFence(start) {
		return ""
	}
	quoted, previous := false, ' '
	for i, r := range text {
		if r == '"' {
			quoted = !quoted
		}
		if r == '#' && !quoted && isBlank(previous) && !spreadsheetError().MatchString(text[i:]) {
			return text[:i]
		}
		previous = r
	}
	return text
}

// isFence tells the line of Markdown that comes along with a pasted block. As
// graph6 it would be too short for its 33 vertices.
func isFence(line string) bool { return strings.HasPrefix(line, "```") && len(line) < 20 }

// findSeparator judges by the last line, since a title may hold any punctuation.
func findSeparator(lines []line) rune {
	if len(lines) == 0 {
		return Blanks
	}
	last := outsideQuotes(lines[len(lines)-1].text)
	inner := strings.TrimSpace(last)
	// A mark that the line before lacks, where that has another, is part of a remark in the last cell.
	if len(lines) > 2 {
		before := outsideQuotes(lines[len(lines)-2].text)
		for _, mark := range []string{";", ","} {
			if i := strings.Index(last, mark); i > 0 && !strings.Contains(before, mark) && strings.ContainsAny(strings.TrimSpace(before), ",\t ") &&
				strings.ContainsFunc(last[:i], unicode.IsLetter) {
				last = strings.ReplaceAll(last, mark, "x")
			}
		}
	}
	switch {
	// Semicolons and tabs go before commas, which beside them are decimal.
	case strings.Contains(last, ";"):
		return ';'
	case strings.Contains(inner, "\t") && !strings.Contains(inner, ",\t"):
		if tabsOnlyAlign(lines) {
			return Blanks
		}
		return '\t'
	case strings.Contains(last, ",") && !hasBlanksBetweenNumbers(last):
		return ','
	}
	return Blanks
}

// tabsOnlyAlign reports whether tabs are mixed with spaces, or doubled, to line up columns.
func tabsOnlyAlign(lines []line) bool {
	doubled := func(l line) bool { return strings.Contains(strings.TrimSpace(l.text), "\t\t") }
	tabs := func(l line) int { return strings.Count(l.text, "\t") }
	// Under as many single tabs, or in a line alone, doubled ones enclose an empty cell.
	last := lines[len(lines)-1]
	alone := len(lines) == 1 && strings.Contains(strings.ReplaceAll(strings.TrimSpace(last.text), "\t\t", ""), "\t")
	if doubled(last) && !alone && (doubled(lines[0]) || tabs(lines[0]) != tabs(last)) {
		return true
	}
	return slices.ContainsFunc(lines, func(l line) bool {
		return slices.ContainsFunc(strings.Split(l.text, "\t"), hasBlanksBetweenNumbers)
	})
}

// outsideQuotes returns text with an x for each quoted part, and for networkx's attributes.
func outsideQuotes(text string) string {
	if before, _, found := strings.Cut(text, "{'"); found {
		text = before + "x"
	}
	parts := strings.Split(text, `"`)
	for i := 1; i < len(parts); i += 2 {
		parts[i] = "x"
	}
	return strings.Join(parts, "")
}

var commaBeforeWord = Pattern(`,\pL{2}`)

// hasBlanksBetweenNumbers tells "0,5 1,5", whose commas are decimal, from "0, 5, 1, 5".
func hasBlanksBetweenNumbers(text string) bool {
	count := 0
	for field := range strings.FieldsSeq(text) {
		if !LooksNumeric(field) || strings.Trim(field, ",") != field || commaBeforeWord().MatchString(field) {
			return false
		}
		count++
	}
	return count > 1
}

func splitLine(l line, separator rune, room int) (Row, error) {
	text := l.text
	row := Row{Line: l.number, Gap: l.gap, Quoted: strings.HasPrefix(strings.TrimLeftFunc(text, isBlank), `"`)}
	ends := func(r rune) bool { return r == separator || separator == Blanks && isBlank(r) }
	pads := func(r rune) bool { return isBlank(r) && (r != separator || separator == Blanks) }
	var cells []string
	for text = strings.TrimLeftFunc(text, pads); text != ""; text = strings.TrimLeftFunc(text, pads) {
		if len(cells) >= room {
			return row, ErrTooManyCells
		}
		// networkx's attributes hold blanks and commas, and are one cell to the end of the
		// line.
		if len(cells) > 1 && strings.HasPrefix(text, "{'") {
			cells = append(cells, strings.TrimFunc(text, isBlank))
			break
		}
		cell, rest, quoted := cutQuoted(text)
		if after := strings.TrimLeftFunc(rest, pads); quoted && separator != Blanks {
			rest = after
		}
		// Quotes count only if they enclose the whole cell.
		if next, _ := utf8.DecodeRuneInString(rest); !quoted || rest != "" && !ends(next) {
			end := strings.IndexFunc(text, ends)
			if end < 0 {
				end = len(text)
			}
			cell, rest = text[:end], text[end:]
		}
		cells = append(cells, strings.TrimFunc(cell, isBlank))
		_, size := utf8.DecodeRuneInString(rest)
		text = rest[size:]
	}
	if separator != Blanks && strings.HasSuffix(strings.TrimRight(l.text, " "), string(separator)) {
		row.Trailing++
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
		row.Trailing++
	}
	row.Cells = cells
	return row, nil
}

// cutQuoted cuts a cell in double quotes, in which "" is a quote, off the start of text.
func cutQuoted(text string) (cell, rest string, ok bool) {
	if text[0] != '"' {
		return "", "", false
	}
	for i := 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i+1:], `"`) {
			return strings.ReplaceAll(text[1:i], `""`, `"`), text[i+1:], true
		}
		i++
	}
	return "", "", false
}

// Quote returns text as a cell that reads back the same with any separator.
func Quote(text string) string {
	plain := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }
	if text != "" && strings.TrimFunc(text, plain) == "" {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

// dropEmptyColumns removes the margin of a table that does not start in the first column.
func (s *Sheet) dropEmptyColumns() {
	margin := MaxCells
	for _, row := range s.Rows {
		if len(row.Cells) > 1 || len(s.Rows) == 1 || LooksNumeric(row.Cells[0]) {
			margin = min(margin, slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" }))
		}
	}
	for i, row := range s.Rows {
		// A lone row that starts with an empty cell lacks a value.
		if margin < len(row.Cells) && row.Cells[0] == "" && len(s.Rows) > 1 {
			s.Rows[i].Cells = row.Cells[margin:]
		}
	}
}
