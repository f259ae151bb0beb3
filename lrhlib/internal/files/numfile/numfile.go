// Package numfile reads matrices, lists and series from tables, NumPy files
// and JSON. It tells the format from the content.
package numfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/files/jsonfile"
)

// array is the content of a file in any format: a rectangle of at least one number.
type array struct {
	rows     [][]num.Num
	lines    []int    // of the rows; nil unless the file is a table
	headings []string // of the columns, or nil
	variable string   // of a series, if the file names it
	// commaPairs says that each line, like "1,5", could also be one number.
	commaPairs bool
}

// errorAt returns an error that names where a row stands.
func (a array) errorAt(row int, format string, args ...any) error {
	if a.lines == nil {
		return fmt.Errorf("row %d: %w", row+1, fmt.Errorf(format, args...))
	}
	return delimited.Row{Line: a.lines[row]}.Errorf(format, args...)
}

// read takes from a JSON object the first of keys that it has.
func read(data []byte, square bool, keys ...string) (array, error) {
	if bytes.HasPrefix(data, []byte(npyMagic)) {
		return readNPY(data)
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return array{}, errors.New("this is a zip archive, such as .xlsx or .npz; save it as CSV or with numpy.save")
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return array{}, err
	}
	if jsonfile.Starts(text) {
		return readJSON(text, keys)
	}
	return readTable(text, square)
}

func readTable(text string, square bool) (array, error) {
	s, err := delimited.Split(text)
	if err != nil {
		return array{}, err
	}
	grid, err := s.Grid()
	if err == nil && square {
		grid, err = grid.Square()
	}
	if err != nil {
		return array{}, err
	}
	a := array{commaPairs: s.Separator == ',' && grid.Width() == 2 && grid.Labels == nil}
	if len(grid.Headings) == grid.Width() {
		a.headings, a.commaPairs = grid.Headings, false
	}
	for _, row := range grid.Rows {
		a.lines = append(a.lines, row.Line)
		a.commaPairs = a.commaPairs && isOneDecimal(row.Cells[0], row.Cells[1])
	}
	a.rows, err = grid.Numbers(s.Separator)
	return a, err
}

func isOneDecimal(whole, fraction string) bool {
	_, err := num.Parse(whole + "." + fraction)
	return err == nil && !strings.Contains(whole+fraction, "/")
}

// Matrix reads a square matrix.
func Matrix(data []byte) ([][]num.Num, error) {
	a, err := read(data, true, "hopping", "matrix")
	if err != nil {
		return nil, err
	}
	if len(a.rows) != len(a.rows[0]) {
		return nil, fmt.Errorf("the matrix has the size %d×%d, but it must be square", len(a.rows), len(a.rows[0]))
	}
	return a.rows, nil
}

// Vector reads a row, a column, or a column beside one that numbers it from 0
// or 1.
func Vector(data []byte) ([]num.Num, error) {
	a, err := read(data, false, "phi", "field", "values")
	if err != nil {
		return nil, err
	}
	if a.commaPairs {
		return nil, a.errorAt(0, "%s", delimited.CommaAmbiguity)
	}
	indices, values, err := a.indexed("")
	if err != nil || indices == nil {
		return values, err
	}
	start := min(1, slices.Min(indices))
	placed := make([]num.Num, len(values))
	for row, index := range indices {
		if index-start >= len(values) {
			return nil, a.errorAt(row, "the first column must number the %d rows from 0 or 1, but it holds %d", len(values), index)
		}
		placed[index-start] = values[row]
	}
	return placed, nil
}

// maxOrder keeps a stray large number in the column of orders from filling memory with zeros.
const maxOrder = 100_000

// maxStep is the widest regular gap between orders that stands for zeros.
const maxStep = 4

// Series reads coefficients from order 0 on, or pairs of an order and its
// coefficient, as in a b-file. Orders before the first are 0, and so are those
// that a table skips at regular steps. A column that is not "" is the heading
// of the coefficients. The variable is "" unless the file names it.
func Series(data []byte, column string) (coefficients []num.Num, variable string, err error) {
	a, err := read(data, false, "coefficients")
	if err != nil {
		return nil, "", err
	}
	orders, values, err := a.indexed(column)
	// Three lines that count up are too unlikely a set of decimals to ask about.
	if a.commaPairs && (err != nil || len(a.rows) < 3) {
		return nil, "", a.errorAt(0, "%s", delimited.CommaAmbiguity)
	}
	if err != nil || orders == nil {
		return values, a.variable, err
	}
	sorted := slices.Sorted(slices.Values(orders))
	step := maxOrder
	for i := 1; i < len(sorted); i++ {
		step = min(step, sorted[i]-sorted[i-1])
	}
	if step > maxStep || len(sorted) < 3 {
		step = 1
	}
	for i := 1; i < len(sorted); i++ {
		if sorted[i]-sorted[i-1] != step {
			return nil, "", a.errorAt(slices.Index(orders, sorted[i]), "order %d follows order %d; list the orders between, with 0 where they vanish", sorted[i], sorted[i-1])
		}
	}
	last := sorted[len(sorted)-1]
	if last > maxOrder {
		return nil, "", a.errorAt(slices.Index(orders, last), "order %d is past the limit of %d", last, maxOrder)
	}
	coefficients = make([]num.Num, last+1)
	for row, order := range orders {
		coefficients[order] = values[row]
	}
	return coefficients, a.variable, nil
}

func isIndexHeading(heading string) bool {
	return slices.Contains([]string{"n", "order", "site", "index"}, strings.ToLower(heading))
}

// indexed returns the values of a list and, if a column numbers them, its distinct numbers.
func (a array) indexed(column string) (indices []int, values []num.Num, err error) {
	width := len(a.rows[0])
	numbering := max(0, slices.IndexFunc(a.headings, isIndexHeading))
	chosen := width - 1
	if numbering == chosen {
		chosen = 0
	}
	switch {
	case width == 1 && a.headings != nil && isIndexHeading(a.headings[0]):
		return nil, nil, a.errorAt(0, "the only column is headed %q, so the values are missing", a.headings[0])
	case column != "":
		if chosen = slices.Index(a.headings, column); chosen < 0 {
			return nil, nil, fmt.Errorf("no column is headed %q; the headings are %.20q", column, a.headings)
		}
	case len(a.rows) == 1 && (width != 2 || a.headings == nil):
		return nil, a.rows[0], nil
	case width > 2 && a.headings != nil:
		return nil, nil, a.errorAt(0, "there are %d columns; name one of %.20q", width, a.headings)
	case width > 2:
		return nil, nil, a.errorAt(0, "there are %d columns, but a list has one, or an index and a value", width)
	}
	for _, row := range a.rows {
		values = append(values, row[chosen])
	}
	if chosen == numbering {
		return nil, values, nil
	}
	seen := map[int]bool{}
	for r, row := range a.rows {
		x := row[numbering].Rat()
		if !row[numbering].IsExact() || !x.IsInt() || x.Sign() < 0 || x.Num().BitLen() > 31 {
			return nil, nil, a.errorAt(r, "the first column must number the rows, but it holds %.40s", row[numbering].String())
		}
		index := int(x.Num().Int64())
		if seen[index] {
			return nil, nil, a.errorAt(r, "the first column must number the rows, but it holds %d twice", index)
		}
		seen[index], indices = true, append(indices, index)
	}
	return indices, values, nil
}
