// Package delimited cuts CSV, TSV and whitespace tables into cells, finding the
// separator by itself. encoding/csv does not serve: it must be told the
// separator, and knows neither runs of blanks nor comments after data.
package delimited

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxCells is the size of the largest table, which holds a matrix of 2000 sites.
const MaxCells = 4_100_000

// Blanks is the separator of a table whose cells stand between runs of white space.
const Blanks = ' '

// Row is a line that holds data. Empty cells at its end are left out.
type Row struct {
	Line  int
	Cells []string
	// OpenEnded says that a separator follows the last cell, perhaps before a missing value.
	OpenEnded bool
}

// Errorf returns an error that names the row's line.
func (r Row) Errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", r.Line, fmt.Errorf(format, args...))
}

// Sheet is a table without its comments and blank lines.
type Sheet struct {
	Rows      []Row // never empty
	Separator rune  // ',', ';', '\t' or Blanks
}

type line struct {
	number int
	text   string
}

// Split cuts decoded text into cells.
func Split(text string) (Sheet, error) {
	if strings.HasPrefix(text, "%%MatrixMarket") {
		return Sheet{}, errors.New("line 1: the Matrix Market format is not read; save the whole matrix as CSV or with numpy.save")
	}
	var lines []line
	var s Sheet
	number := 0
	for text := range strings.Lines(text) {
		number++
		if declared, ok := strings.CutPrefix(text, "sep="); ok && number == 1 {
			s.Separator, _ = utf8.DecodeRuneInString(declared)
		} else if text = WithoutComment(text); strings.TrimFunc(text, isFiller) != "" {
			lines = append(lines, line{number, text})
		}
		if len(lines) > MaxCells {
			return Sheet{}, errTooManyCells
		}
	}
	if !strings.ContainsRune(",;\t", s.Separator) {
		s.Separator = findSeparator(lines)
	}
	room := MaxCells
	for _, l := range lines {
		cells, err := splitLine(l.text, s.Separator, room)
		if err != nil {
			return Sheet{}, fmt.Errorf("line %d: %w", l.number, err)
		}
		if room -= len(cells); len(cells) > 0 {
			s.Rows = append(s.Rows, Row{l.number, cells, s.Separator != Blanks && strings.HasSuffix(strings.TrimRight(l.text, " "), string(s.Separator))})
		}
	}
	if len(s.Rows) == 0 {
		return Sheet{}, errors.New("there are no data")
	}
	s.dropEmptyColumns()
	return s, nil
}

var errTooManyCells = fmt.Errorf("the table is past the limit of %d cells", MaxCells)

func isFiller(r rune) bool { return r == ',' || r == ';' || isBlank(r) }

// isBlank includes the invisible characters that come along with pasted text.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

// spreadsheetErrors look like comments, but stand where a value should be.
var spreadsheetErrors = []string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}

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
		if r == '#' && !quoted && isBlank(previous) &&
			!slices.ContainsFunc(spreadsheetErrors, func(e string) bool { return strings.HasPrefix(text[i:], e) }) {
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
	switch {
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
	if strings.Contains(strings.TrimSpace(lines[len(lines)-1].text), "\t\t") {
		return true
	}
	return slices.ContainsFunc(lines, func(l line) bool {
		return slices.ContainsFunc(strings.Split(l.text, "\t"), hasBlanksBetweenNumbers)
	})
}

// outsideQuotes returns text with an x for each quoted part.
func outsideQuotes(text string) string {
	parts := strings.Split(text, `"`)
	for i := 1; i < len(parts); i += 2 {
		parts[i] = "x"
	}
	return strings.Join(parts, "")
}

// hasBlanksBetweenNumbers tells "0,5 1,5", whose commas are decimal, from "0, 5, 1, 5".
func hasBlanksBetweenNumbers(text string) bool {
	count := 0
	for field := range strings.FieldsSeq(text) {
		if !LooksNumeric(field) || strings.Trim(field, ",") != field {
			return false
		}
		count++
	}
	return count > 1
}

func splitLine(text string, separator rune, room int) ([]string, error) {
	ends := func(r rune) bool { return r == separator || separator == Blanks && isBlank(r) }
	pads := func(r rune) bool { return isBlank(r) && (r != separator || separator == Blanks) }
	var cells []string
	for text = strings.TrimLeftFunc(text, pads); text != ""; text = strings.TrimLeftFunc(text, pads) {
		if len(cells) >= room {
			return nil, errTooManyCells
		}
		cell, rest, quoted := cutQuoted(text)
		if after := strings.TrimLeftFunc(rest, pads); quoted && separator != Blanks {
			rest = after
		}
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
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, nil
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

// LooksNumeric reports whether a cell is meant as a number, be it malformed or
// a mark for a missing one. Such a cell is never taken for a heading.
func LooksNumeric(cell string) bool {
	body := strings.TrimLeft(cell, "+-−–.,($")
	if body != "" && '0' <= body[0] && body[0] <= '9' {
		return true
	}
	switch strings.ToLower(body) {
	case "", "nan", "na", "n/a", "null", "none", "inf", "infinity", "∞", "?", "—":
		return cell != ""
	}
	return slices.Contains(spreadsheetErrors, cell)
}

// IsWord reports whether a cell is neither empty nor meant as a number.
func IsWord(cell string) bool { return cell != "" && !LooksNumeric(cell) }
