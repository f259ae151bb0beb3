// Package numfile reads matrices, lists and series from the files of other
// programs: tables, lists of couplings, JSON, the lists that Mathematica and
// Python print, NumPy's .npy and .npz, SciPy's sparse .npz, and Matrix Market.
//
// It tells the format from the content. Text becomes a grid of cells, of which
// only the columns that are needed are parsed. No value is passed over: a file
// with two likely readings is refused, or is read as earlier releases read it,
// with a warning through [progress.Warn].
package numfile

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"lrh/internal/textfile"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/files/jsonfile"
)

// content is what a file holds, in one of three forms.
type content struct {
	sheet  *delimited.Sheet // a table, with whatever stands above its data
	grid   *delimited.Grid  // JSON
	values [][]num.Num      // a rectangle of at least one number

	sparse   bool   // the values were given as a sparse matrix
	variable string // of a series, if the file names it
}

// IsArray reports whether a file that starts so is for [Array].
func IsArray(start []byte) bool {
	return bytes.HasPrefix(start, []byte(npyMagic)) || bytes.HasPrefix(start, []byte(zipMagic)) || isMarket(string(start))
}

// Array reads a .npy, .npz or Matrix Market file as it is. A sparse one is a
// matrix, whereas the rows of another may also be edges.
func Array(ctx context.Context, data []byte) (rows [][]num.Num, sparse bool, err error) {
	c, err := read(ctx, data, "adjacency", "matrix", "edges")
	if err == nil && c.values == nil {
		err = errDamagedNPY
	}
	return c.values, c.sparse, err
}

// read takes from a JSON object or an archive the first of keys that it has.
func read(ctx context.Context, data []byte, keys ...string) (content, error) {
	if bytes.HasPrefix(data, []byte(npyMagic)) {
		return readNPY(data)
	}
	if bytes.HasPrefix(data, []byte(zipMagic)) {
		return readNPZ(data, keys)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return content{}, err
	}
	if isMarket(text) {
		return readMarket(ctx, text)
	}
	if text = jsonfile.Unwrap(text); jsonfile.Starts(text) {
		return readJSON(ctx, text, keys)
	}
	sheet, err := delimited.Split(text)
	return content{sheet: &sheet}, err
}

// table is a grid whose last column may have come as numbers, not as text.
type table struct {
	delimited.Grid
	last []num.Num
}

// binaryTable gives the columns before the last as text, since they can only be indices.
func binaryTable(values [][]num.Num) table {
	var t table
	for r, row := range values {
		cells := make([]string, len(row))
		for c, x := range row[:len(row)-1] {
			cells[c] = x.String()
		}
		cells[len(row)-1] = "0"
		t.Rows = append(t.Rows, delimited.Row{Line: r + 1, Cells: cells, InArray: true})
		t.last = append(t.last, row[len(row)-1])
	}
	return t
}

// numbers parses column c.
func (t table) numbers(c int) ([]num.Num, error) {
	if t.last != nil {
		return t.last, nil
	}
	t.Rows = slices.Clone(t.Rows)
	for r, row := range t.Rows {
		t.Rows[r].Cells = row.Cells[c : c+1]
	}
	rows, err := t.Numbers()
	return slices.Concat(rows...), err
}

func (t table) heading(c int) string {
	if t.Headings == nil {
		return ""
	}
	return t.Headings[c]
}

// startsWithColumnNumbers reports whether the first row is 0, 1, …, which pandas
// writes over columns without names. It does not separate cells by blanks.
func (t table) startsWithColumnNumbers() bool {
	first := t.Rows[0]
	return t.Headings == nil && len(t.Rows) > 1 && !first.InArray && first.Cells[0] == "0" && delimited.Counts(first.Cells) &&
		(t.Separator != delimited.Blanks || t.Width() == 1)
}

// floatsFollow reports whether the last column is written as floats below the first row.
func (t table) floatsFollow() bool {
	for _, cell := range t.Column(t.Width() - 1)[1:] {
		if !strings.ContainsAny(cell, ".e") {
			return false
		}
	}
	return true
}

// withFirstRowAsHeadings returns t with its first row moved into the headings.
func (t table) withFirstRowAsHeadings() table {
	t.Headings, t.Rows = t.Rows[0].Cells, t.Rows[1:]
	return t
}
