package lrh

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/models/finite"
	"lrh/lrhlib/internal/typeset"
)

// Matrix is a square matrix of Numbers, such as a Hessian. Rows and columns are
// counted from 0. The zero value has no rows.
type Matrix struct {
	m linalg.Matrix
}

// NewMatrix makes a Matrix from a slice of rows, such as a [][]float64, whose
// entries are anything that [Num] accepts, or from gonum's mat.Matrix.
func NewMatrix(rows any) Matrix { return newMatrix(DefaultContext(), rows) }

func newMatrix(ctx context.Context, rows any) Matrix {
	converted := must(toRows(ctx, rows))
	for i, row := range converted {
		if len(row) != len(converted) {
			failf("the matrix is not square: it has %d rows, but row %d has %d entries", len(converted), i, len(row))
		}
	}
	return Matrix{linalg.Matrix{N: len(converted), Entries: slices.Concat(converted...)}}
}

// toRows converts a Matrix, one of gonum's, or a slice of rows.
func toRows(ctx context.Context, matrix any) ([][]num.Num, error) {
	if m, is := matrix.(Matrix); is {
		matrix = m.Rows()
	} else if rows, is := gonumRows(matrix); is {
		matrix = rows
	}
	if !isList(matrix) {
		return nil, fmt.Errorf("a %T is not a matrix: use a slice of rows, such as a [][]float64", matrix)
	}
	list := reflect.ValueOf(matrix)
	if list.Len() > finite.MaxSites {
		return nil, fault.Limitf("a matrix may have %d rows, not %d", finite.MaxSites, list.Len())
	}
	rows := make([][]num.Num, list.Len())
	for i := range rows {
		err := ctx.Err()
		if err != nil {
			return nil, err
		}
		if rows[i], err = toNums(list.Index(i).Interface()); err != nil {
			return nil, fmt.Errorf("row %d: %w", i, err)
		}
	}
	return rows, nil
}

// Len returns the number of rows.
func (m Matrix) Len() int { return m.m.N }

// At returns the entry in row i and column j.
func (m Matrix) At(i, j int) Number {
	if min(i, j) < 0 || max(i, j) >= m.Len() {
		failf("there is no entry (%d, %d): the matrix has %d rows, counted from 0", i, j, m.Len())
	}
	return Number{m.m.Row(i)[j]}
}

// Rows returns the entries.
func (m Matrix) Rows() [][]Number {
	rows := make([][]Number, m.Len())
	for i := range rows {
		rows[i] = numbers(m.m.Row(i))
	}
	return rows
}

// Add returns m + other.
func (m Matrix) Add(other Matrix) Matrix {
	check(m.m.Fits(other.m))
	return Matrix{m.m.Map(func(i int, x num.Num) num.Num { return x.Add(other.m.Entries[i]) })}
}

// Sub returns m − other.
func (m Matrix) Sub(other Matrix) Matrix { return m.Add(other.Scale(-1)) }

// Scale returns m times a number.
func (m Matrix) Scale(factor any) Matrix {
	f := Num(factor).value
	return Matrix{m.m.Map(func(_ int, x num.Num) num.Num { return x.Mul(f) })}
}

// Mul returns the matrix product of m and other.
func (m Matrix) Mul(other Matrix) Matrix { return must(m.MulContext(DefaultContext(), other)) }

// MulContext is [Matrix.Mul] under a context.
func (m Matrix) MulContext(ctx context.Context, other Matrix) (_ Matrix, err error) {
	defer catch(&err)
	return Matrix{must(m.m.Mul(ctx, other.m))}, nil
}

// Inverse returns the inverse of m, exactly if m is exact.
func (m Matrix) Inverse() Matrix { return must(m.InverseContext(DefaultContext())) }

// InverseContext is [Matrix.Inverse] under a context.
func (m Matrix) InverseContext(ctx context.Context) (_ Matrix, err error) {
	defer catch(&err)
	return Matrix{must(m.m.Inverse(ctx))}, nil
}

// Trace returns the sum of the diagonal.
func (m Matrix) Trace() Number { return Number{m.m.Trace()} }

// Equal reports whether the entries are equal, within their errors if they have any.
func (m Matrix) Equal(other Matrix) bool {
	equal := m.Len() == other.Len()
	for i := 0; equal && i < len(m.m.Entries); i++ {
		equal = m.m.Entries[i].Cmp(other.m.Entries[i]) == 0
	}
	return equal
}

// cells writes the entries of the first rows and columns.
func (m Matrix) cells(size int, write func(num.Num) string) typeset.Table {
	cells := make(typeset.Table, min(size, m.Len()))
	for i := range cells {
		for _, entry := range m.m.Row(i)[:len(cells)] {
			cells[i] = append(cells[i], write(entry))
		}
	}
	return cells
}

// String returns the rows, one on each line.
func (m Matrix) String() string { return m.cells(m.Len(), num.Num.String).TextRight() }

// Latex returns m as a formula.
func (m Matrix) Latex() string {
	return `\left(` + m.cells(m.Len(), num.Num.Latex).Latex() + `\right)`
}

// previewRows and previewDigits bound the preview of a matrix.
const (
	previewRows   = 6
	previewDigits = 6
)

// Preview returns the first rows and columns, with long entries rounded.
func (m Matrix) Preview() (text, latex string) {
	short := func(x num.Num) num.Num {
		if x.IsExact() && x.Size() < 40 {
			return x
		}
		return x.Approx(max(x.Prec(), num.Bits(previewDigits))).Show(previewDigits)
	}
	text = m.cells(previewRows, func(x num.Num) string { return short(x).String() }).TextRight()
	latex = `\left(` + m.cells(previewRows, func(x num.Num) string { return short(x).Latex() }).Latex() + `\right)`
	if more := m.Len() - previewRows; more > 0 {
		note := fmt.Sprintf("and %d more rows and columns", more)
		text, latex = text+"\n"+note, `\begin{gathered}`+latex+` \\ \text{`+note+`}\end{gathered}`
	}
	return text, latex
}
