package finite

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/progress"
)

// Matrix is an immutable square matrix of numbers.
type Matrix struct {
	N       int
	Entries []num.Num // row by row
}

var errSingular = errors.New("the matrix is singular, or singular within the errors of its entries")

// Row returns row i, which the caller must not change.
func (m Matrix) Row(i int) []num.Num { return m.Entries[i*m.N : (i+1)*m.N] }

// Map returns the matrix of f(i, entry), where i counts the entries row by row.
func (m Matrix) Map(f func(i int, entry num.Num) num.Num) Matrix {
	entries := make([]num.Num, len(m.Entries))
	for i, entry := range m.Entries {
		entries[i] = f(i, entry)
	}
	return Matrix{m.N, entries}
}

// Trace returns the sum of the diagonal.
func (m Matrix) Trace() num.Num {
	var trace num.Sum
	for i := range m.N {
		trace.Add(m.Row(i)[i])
	}
	return trace.Value()
}

// Fits returns an error unless the matrices have one size.
func (m Matrix) Fits(other Matrix) error {
	if m.N != other.N {
		return fmt.Errorf("the matrices differ in size: %d and %d rows", m.N, other.N)
	}
	return nil
}

// Mul returns the matrix product.
func (m Matrix) Mul(ctx context.Context, right Matrix) (Matrix, error) {
	if err := m.Fits(right); err != nil {
		return Matrix{}, err
	}
	columns := right.Map(func(i int, _ num.Num) num.Num { return right.Row(i % m.N)[i/m.N] })
	result := Matrix{m.N, make([]num.Num, len(m.Entries))}
	task := progress.Start(ctx, "multiplying matrices", int64(len(m.Entries)))
	defer task.Finish()
	return result, progress.ForEach(ctx, len(m.Entries), func(i int) error {
		result.Entries[i] = num.Dot(m.Row(i/m.N), columns.Row(i%m.N))
		return task.Advance(1)
	})
}

// Inverse returns the inverse, exactly if the entries are exact. Elimination
// would blow up the radii of balls, so it works on the midpoints and bounds
// the error of the result X by ‖X‖·e/(1−e), where e = ‖1 − X·m‖.
func (m Matrix) Inverse(ctx context.Context) (Matrix, error) {
	if allExact(m.Entries) {
		return m.eliminate(ctx)
	}
	var prec uint
	for _, entry := range m.Entries {
		prec = max(prec, entry.Prec()+32)
	}
	inverse, err := m.Map(func(_ int, entry num.Num) num.Num { return entry.Approx(prec).Mid() }).eliminate(ctx)
	if err != nil {
		return Matrix{}, err
	}
	unit, err := inverse.Mul(ctx, m)
	if err != nil {
		return Matrix{}, err
	}
	miss := unit.Map(func(i int, entry num.Num) num.Num {
		if i%(m.N+1) == 0 {
			return entry.Sub(num.Int(1))
		}
		return entry
	}).norm()
	if miss.Cmp(num.Frac(1, 2)) >= 0 {
		return Matrix{}, errSingular
	}
	bound := inverse.norm().Mul(miss).Scale(1)
	return inverse.Map(func(_ int, entry num.Num) num.Num { return entry.Widen(bound) }), nil
}

// norm returns an upper bound on the largest sum of absolute values in a row.
func (m Matrix) norm() (largest num.Num) {
	for i := range m.N {
		var row num.Sum
		for _, entry := range m.Row(i) {
			row.Add(entry.Abs().Approx(0))
		}
		if size := row.Value().Mid().Add(row.Value().Radius()).Mul(num.Frac(101, 100)).Mid(); size.Cmp(largest) > 0 {
			largest = size
		}
	}
	return largest
}

// eliminate inverts by Gauss and Jordan's method, dropping all radii.
func (m Matrix) eliminate(ctx context.Context) (Matrix, error) {
	rows := make([][]num.Num, m.N)
	for i := range rows {
		rows[i] = append(slices.Clone(m.Row(i)), make([]num.Num, m.N)...)
		rows[i][m.N+i] = num.Int(1)
	}
	task := progress.Start(ctx, "inverting a matrix", int64(m.N))
	defer task.Finish()
	for k := range rows {
		for i := k + 1; i < m.N; i++ {
			if rows[i][k].Log2() > rows[k][k].Log2() {
				rows[i], rows[k] = rows[k], rows[i]
			}
		}
		factor, err := rows[k][k].Inv()
		if err != nil {
			return Matrix{}, errSingular
		}
		for j, entry := range rows[k] {
			rows[k][j] = entry.Mul(factor).Mid()
		}
		err = progress.ForEach(ctx, m.N, func(i int) error {
			multiple := rows[i][k].Neg()
			for j := k + 1; i != k && j < 2*m.N; j++ {
				rows[i][j] = rows[i][j].Add(multiple.Mul(rows[k][j])).Mid()
			}
			return nil
		})
		if err = errors.Join(err, task.Advance(1)); err != nil {
			return Matrix{}, ctx.Err()
		}
	}
	return m.Map(func(i int, _ num.Num) num.Num { return rows[i/m.N][m.N+i%m.N] }), nil
}
