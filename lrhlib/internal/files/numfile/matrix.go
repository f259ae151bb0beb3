package numfile

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/files/delimited"
	"lrh/lrhlib/internal/progress"
)

// Matrix reads a square matrix, whole or as a list of couplings. Two or three
// couplings without headings also make a small matrix. If that is neither
// symmetric nor zero on its diagonal, hopping decides: the couplings if it is
// set, and else the matrix, with a warning.
func Matrix(ctx context.Context, data []byte, hopping bool) ([][]num.Num, error) {
	c, err := read(ctx, data, "hopping", "matrix")
	if err != nil {
		return nil, err
	}
	whole, wholeErr := c.wholeMatrix()
	// A square table with a zero diagonal is a hopping matrix, whatever else it could be.
	if c.sparse || wholeErr == nil && len(whole) > 2 && hasZeroDiagonal(whole) {
		return whole, wholeErr
	}
	list, found := c.couplings()
	if !found {
		return whole, wholeErr
	}
	rows, err := list.matrix()
	// Both readings fit the shape. The list wins only if it is sound and the matrix is no
	// hopping matrix.
	if wholeErr == nil && !list.headed {
		if err != nil || list.skipsSites || hasZeroDiagonal(whole) || isSymmetric(whole) {
			return whole, nil
		}
		if !hopping {
			progress.Warn(ctx, "this is read as a %d×%[1]d matrix; if its rows are couplings, head them \"i j J\" or use lrh.ReadHopping", len(whole))
			return whole, nil
		}
	}
	for i := 0; err == nil && i < len(list.warnings); i++ {
		progress.Warn(ctx, "%v", list.warnings[i])
	}
	if err != nil && wholeErr != nil && !list.headed && list.countLine == nil && len(list.Rows) <= 4 {
		// So few rows are as likely a damaged matrix.
		return nil, fmt.Errorf("%w; and as a list of couplings: %w", wholeErr, err)
	}
	return rows, err
}

func (c content) wholeMatrix() (rows [][]num.Num, err error) {
	var grid delimited.Grid
	switch {
	case c.sheet != nil:
		grid, err = c.sheet.Grid("")
	case c.grid != nil:
		grid = *c.grid
	}
	// Only a table, or JSON with keys, may have a row or column that numbers the others.
	if err == nil && (c.sheet != nil || grid.Headings != nil) {
		grid, err = grid.Square()
	}
	if rows = c.values; err == nil && rows == nil {
		rows, err = grid.Numbers()
	}
	if err != nil {
		return nil, err
	}
	if len(rows) != len(rows[0]) {
		return nil, fmt.Errorf("the matrix has the size %d×%d, but it must be square", len(rows), len(rows[0]))
	}
	return inOrderOf(grid.Headings, rows), nil
}

// inOrderOf sorts rows and columns by their labels if those number them, as a field's sites are sorted.
func inOrderOf(labels []string, rows [][]num.Num) [][]num.Num {
	sites, order := make([]int, len(labels)), make([]int, len(labels))
	for i, label := range labels {
		var ok bool
		if sites[i], ok = delimited.Whole(label); !ok {
			return rows
		}
		order[i] = i
	}
	if slices.IsSorted(sites) {
		return rows
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(sites[a], sites[b]) })
	sorted := make([][]num.Num, len(rows))
	for x, from := range order {
		for _, to := range order {
			sorted[x] = append(sorted[x], rows[from][to])
		}
	}
	return sorted
}

func hasZeroDiagonal(rows [][]num.Num) bool {
	for x, row := range rows {
		if row[x].Sign() != 0 {
			return false
		}
	}
	return true
}

func isSymmetric(rows [][]num.Num) bool {
	for x, row := range rows {
		for y := range x {
			if row[y].Cmp(rows[y][x]) != 0 {
				return false
			}
		}
	}
	return true
}

// zeros returns a matrix to fill in, whose size a file has declared.
func zeros(rows, columns int) ([][]num.Num, error) {
	if rows < 1 || columns < 1 {
		return nil, errEmptyArray
	}
	if rows > delimited.MaxCells/columns {
		return nil, fault.Limitf("a matrix of the size %d×%d is past the limit of %d entries", rows, columns, delimited.MaxCells)
	}
	return slices.Collect(slices.Chunk(make([]num.Num, rows*columns), columns)), nil
}
