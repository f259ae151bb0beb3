package valuetext

import (
	"fmt"
	"math/cmplx"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The matrices of gonum's package mat, and any others with their methods.
type (
	realMatrix interface {
		Dims() (rows, columns int)
		At(i, j int) float64
	}
	complexMatrix interface {
		Dims() (rows, columns int)
		At(i, j int) complex128
	}
)

// A bounded matrix shows so many rows, columns and significant digits.
const (
	maxMatrixRows    = 12
	maxMatrixColumns = 8
	matrixDigits     = 6
)

// A Matrix is the entries of a numerical matrix as they are shown.
type Matrix struct {
	Rows, Columns int
	Entries       [][]string // the top left corner, if the matrix is cut short
}

// AsMatrix writes the entries of value, if it is a matrix that has no text of its own.
func AsMatrix(value any, e Extent) (m Matrix, ok bool) {
	digits := -1
	if e == Bounded {
		digits = matrixDigits
	}
	var entry func(i, j int) string
	switch v := value.(type) {
	case fmt.Stringer, fmt.Formatter, error:
		return m, false
	case realMatrix:
		m.Rows, m.Columns = v.Dims()
		entry = func(i, j int) string { return strconv.FormatFloat(v.At(i, j), 'g', digits, 64) }
	case complexMatrix:
		m.Rows, m.Columns = v.Dims()
		entry = func(i, j int) string {
			z := v.At(i, j)
			if imag(z) == 0 && !cmplx.IsNaN(z) {
				return strconv.FormatFloat(real(z), 'g', digits, 64)
			}
			return strings.Trim(strconv.FormatComplex(z, 'g', digits, 128), "()")
		}
	default:
		return m, false
	}
	rows, columns := m.Rows, m.Columns
	if e == Bounded {
		rows, columns = min(rows, maxMatrixRows), min(columns, maxMatrixColumns)
	}
	m.Entries = make([][]string, rows)
	for i := range rows {
		for j := range columns {
			m.Entries[i] = append(m.Entries[i], entry(i, j))
		}
	}
	return m, true
}

// Note says what part of the matrix is shown. It is empty if all is.
func (m Matrix) Note() string {
	if m.Rows == 0 || len(m.Entries) == m.Rows && len(m.Entries[0]) == m.Columns {
		return ""
	}
	return fmt.Sprintf("the first %d×%d entries of %d×%d", len(m.Entries), len(m.Entries[0]), m.Rows, m.Columns)
}

// String sets the entries flush right in columns.
func (m Matrix) String() string {
	if m.Rows == 0 || m.Columns == 0 {
		return "[]"
	}
	widths := make([]int, len(m.Entries[0]))
	for _, row := range m.Entries {
		for j, entry := range row {
			widths[j] = max(widths[j], utf8.RuneCountInString(entry))
		}
	}
	var lines []string
	for _, row := range m.Entries {
		padded := make([]string, len(row))
		for j, entry := range row {
			padded[j] = fmt.Sprintf("%*s", widths[j], entry)
		}
		lines = append(lines, strings.Join(padded, "  "))
	}
	return strings.TrimSuffix(strings.Join(append(lines, m.Note()), "\n"), "\n")
}
