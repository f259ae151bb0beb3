package analysis

import (
	"context"
	"errors"

	"lrh/lrhlib/internal/algebra/num"
)

// errInconsistent reports equations that no approximant satisfies.
var errInconsistent = errors.New("its equations have no solution")

// solve returns x with Σ_j rows[i][j]·x_j + rows[i][n] = 0 for n rows, which it
// overwrites. An unknown that the earlier ones make redundant is set to 0, so
// with unknowns in order of degree, a series that a lower approximant fits
// exactly gives that one. A ball that holds zero counts as zero.
//
// The elimination is Crout's, which forms each entry as one sum of products.
func solve(ctx context.Context, rows [][]num.Num) ([]num.Num, error) {
	n := len(rows)
	var pivots []int // the column of each pivot; its negated multipliers lie below it
	for column := 0; column <= n; column++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		best, largest := -1, 0.0
		for i, row := range rows {
			var sum num.Sum
			sum.Add(row[column])
			for k, pivot := range pivots[:min(i, len(pivots))] {
				sum.AddMul(row[pivot], rows[k][column])
			}
			if row[column] = sum.Value(); i < len(pivots) || row[column].Sign() == 0 {
				continue
			}
			if size := row[column].Log2(); best < 0 || size > largest {
				best, largest = i, size
			}
		}
		if best < 0 {
			continue
		}
		if column == n {
			return nil, errInconsistent
		}
		top := len(pivots)
		rows[top], rows[best] = rows[best], rows[top]
		inverse, err := rows[top][column].Neg().Inv()
		if err != nil {
			return nil, err
		}
		rows[top][column] = inverse
		for _, row := range rows[top+1:] {
			row[column] = row[column].Mul(inverse)
		}
		pivots = append(pivots, column)
	}
	x := make([]num.Num, n+1)
	x[n] = num.Int(1)
	for i := len(pivots) - 1; i >= 0; i-- {
		p := pivots[i]
		x[p] = num.Dot(rows[i][p+1:], x[p+1:]).Mul(rows[i][p])
	}
	return x[:n], nil
}
