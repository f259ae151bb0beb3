package analysis

import (
	"context"
	"fmt"

	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/univariate"
	"lrh/lrhlib/internal/fault"
)

// MaxOrder is the highest order that one approximant may use.
const MaxOrder = 120

// checkTerms says whether the coefficients reach the order that the approximant needs.
func checkTerms(a []num.Num, name string, order int) error {
	if order > MaxOrder {
		return fault.Limitf("the approximant %s needs order %d, which is past the limit of %d", name, order, MaxOrder)
	}
	if order >= len(a) {
		return fmt.Errorf("too few terms: the approximant %s needs order %d, and the series ends at order %d", name, order, len(a)-1)
	}
	return nil
}

func checkDegree(n, least int) error {
	return fault.Range("the degree of a polynomial in this approximant", n, least, MaxOrder)
}

// Pade returns polynomials of degrees m and n at most whose quotient matches the
// coefficients a through order m + n. They are exact if a is, and in lowest terms.
func Pade(ctx context.Context, a []num.Num, m, n int) (numerator, denominator univariate.Polynomial, err error) {
	name := fmt.Sprintf("[%d/%d]", m, n)
	for _, err := range []error{checkDegree(m, 0), checkDegree(n, 0), checkTerms(a, name, m+n)} {
		if err != nil {
			return nil, nil, err
		}
	}
	rows := make([][]num.Num, n)
	for i := range rows {
		order := m + 1 + i
		rows[i] = make([]num.Num, n+1)
		for j := 1; j <= min(n, order); j++ {
			rows[i][j-1] = a[order-j]
		}
		rows[i][n] = a[order]
	}
	x, err := linalg.Solve(ctx, rows)
	if err != nil {
		return nil, nil, fmt.Errorf("the Padé approximant %s cannot be formed: %w", name, err)
	}
	denominator = append(univariate.Polynomial{num.Int(1)}, x...)
	numerator = make(univariate.Polynomial, m+1)
	for i := range numerator {
		var sum num.Sum
		for j := 0; j <= min(i, n); j++ {
			sum.AddMul(denominator[j], a[i-j])
		}
		numerator[i] = sum.Value()
	}
	return numerator.Trimmed(), denominator.Trimmed(), nil
}
