// Package linalg solves linear equations and inverts matrices whose entries are
// rationals or balls. Exact entries give exact results, and every other result
// holds the true one within its radius.
//
// Both rest on one LU elimination with partial pivoting, in Crout's order. That
// forms each entry as one sum of products, so a rational is reduced once and
// not after every term.
package linalg

import (
	"context"
	"errors"

	"lrh/lrhlib/internal/algebra/num"
)

// ErrInconsistent reports equations that contradict each other.
var ErrInconsistent = errors.New("its equations have no solution")

// Solve returns x with Σ_j rows[i][j]·x_j + rows[i][n] = 0 for n rows, which it
// overwrites. An unknown that the earlier ones make redundant is set to 0, so
// with unknowns in order of degree, a series that a lower approximant fits
// exactly gives that one. A ball that holds zero counts as zero.
func Solve(ctx context.Context, rows [][]num.Num) ([]num.Num, error) {
	e := elimination{ctx: ctx, rows: rows}
	for column := range rows {
		e.pivotOn(column)
	}
	return e.solution(len(rows))
}

// elimination factorizes the first n columns of n rows in place. Any further
// column holds the constants of one set of equations. Once ctx ends no column has a
// pivot, and solution fails.
type elimination struct {
	ctx       context.Context
	rows      [][]num.Num
	pivots    []int // the column of each row's pivot p, which is stored as −1/p, above its negated multipliers
	midpoints bool  // radii are dropped as they arise
}

func (e *elimination) kept(x num.Num) num.Num {
	if e.midpoints {
		return x.Mid()
	}
	return x
}

// reduce applies all row operations so far to one column. It returns the row of
// the largest entry below the pivots, or −1 if those are all zero.
func (e *elimination) reduce(column int) (best int) {
	best, largest := -1, 0.0
	for i, row := range e.rows {
		if e.ctx.Err() != nil {
			return -1
		}
		var sum num.Sum
		sum.Add(row[column])
		for k, pivot := range e.pivots[:min(i, len(e.pivots))] {
			sum.AddMul(row[pivot], e.rows[k][column])
		}
		if row[column] = e.kept(sum.Value()); i < len(e.pivots) || row[column].Sign() == 0 {
			continue
		}
		if size := row[column].Log2(); best < 0 || size > largest {
			best, largest = i, size
		}
	}
	return best
}

// pivotOn takes in the next column, and reports whether the earlier ones leave it a pivot.
func (e *elimination) pivotOn(column int) bool {
	best, top := e.reduce(column), len(e.pivots)
	if best < 0 {
		return false
	}
	inverse, err := e.rows[best][column].Neg().Inv()
	if err != nil {
		return false // it clears zero only by the rounding of its radius
	}
	e.rows[top], e.rows[best] = e.rows[best], e.rows[top]
	e.rows[top][column] = e.kept(inverse)
	for _, row := range e.rows[top+1:] {
		row[column] = e.kept(row[column].Mul(inverse))
	}
	e.pivots = append(e.pivots, column)
	return true
}

// solution substitutes back for one column of constants. It writes only to that
// column, so several may be solved at once.
func (e *elimination) solution(constants int) ([]num.Num, error) {
	// A row without a pivot reads 0 = constant.
	if e.reduce(constants) >= 0 {
		return nil, ErrInconsistent
	}
	x := make([]num.Num, len(e.rows))
	for i := len(e.pivots) - 1; i >= 0 && e.ctx.Err() == nil; i-- {
		row, p := e.rows[i], e.pivots[i]
		x[p] = e.kept(num.Dot(x[p+1:], row[p+1:]).Add(row[constants]).Mul(row[p]))
	}
	return x, e.ctx.Err()
}
