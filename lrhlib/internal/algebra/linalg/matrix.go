package linalg

import (
	"cmp"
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

// ErrSingular reports a matrix without an inverse.
var ErrSingular = errors.New("the matrix is singular, or singular within the errors of its entries")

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
	// With the transpose at hand, each entry is a dot product of two slices.
	columns := right.Map(func(i int, _ num.Num) num.Num { return right.Row(i % m.N)[i/m.N] })
	result := Matrix{m.N, make([]num.Num, len(m.Entries))}
	return result, progress.Each(ctx, "multiplying matrices", len(m.Entries), func(i int) error {
		result.Entries[i] = num.Dot(m.Row(i/m.N), columns.Row(i%m.N))
		return nil
	})
}

// Inverse returns the inverse, exactly if the entries are exact. Elimination
// would blow up the radii of balls, so it works on the midpoints and bounds
// the error of the result X by ‖X‖·e/(1−e), where e = ‖1 − X·m‖.
func (m Matrix) Inverse(ctx context.Context) (Matrix, error) {
	var prec uint
	for _, entry := range m.Entries {
		prec = max(prec, entry.Prec())
	}
	// Only rationals have no precision.
	if prec == 0 {
		return m.invert(ctx)
	}
	inverse, err := m.Map(func(_ int, entry num.Num) num.Num {
		if ctx.Err() != nil {
			return entry // which invert will not look at
		}
		return entry.Approx(prec + 32).Mid()
	}).invert(ctx)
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
	}).norm(ctx)
	if miss.Cmp(num.Frac(1, 2)) >= 0 {
		return Matrix{}, ErrSingular
	}
	// m⁻¹ = (1 − R)⁻¹X for R = 1 − X·m, and the Neumann series gives the bound. With e < ½ it
	// is at most 2e‖X‖.
	bound := inverse.norm(ctx).Mul(miss).Scale(1)
	return inverse.Map(func(_ int, entry num.Num) num.Num { return entry.Widen(bound) }), ctx.Err()
}

// norm returns an upper bound on the largest sum of absolute values in a row.
// It stops early when ctx ends.
func (m Matrix) norm(ctx context.Context) (largest num.Num) {
	for i := 0; i < m.N && ctx.Err() == nil; i++ {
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

// invert solves m·x = 1 column by column, dropping all radii.
func (m Matrix) invert(ctx context.Context) (Matrix, error) {
	e := elimination{ctx: ctx, rows: make([][]num.Num, m.N), midpoints: true}
	for i := range e.rows {
		if err := ctx.Err(); err != nil {
			return Matrix{}, err
		}
		e.rows[i] = append(slices.Clone(m.Row(i)), make([]num.Num, m.N)...)
		// The equations are m·x + constants = 0, so the constants are −1.
		e.rows[i][m.N+i] = num.Int(-1)
	}
	task := progress.Start(ctx, "inverting a matrix", 2*int64(m.N))
	defer task.Finish()
	for column := range m.N {
		found := e.pivotOn(column)
		if err := task.Advance(1); err != nil || !found {
			return Matrix{}, cmp.Or(err, ErrSingular)
		}
	}
	inverse := Matrix{m.N, make([]num.Num, len(m.Entries))}
	return inverse, progress.ForEach(ctx, m.N, func(column int) error {
		x, err := e.solution(m.N + column)
		for i := range x {
			inverse.Row(i)[column] = x[i]
		}
		return cmp.Or(err, task.Advance(1))
	})
}
