package singlesite

// The cumulants across the field.
//
// For an O(N) model ω depends only on u = h²/2 + ρ, with ρ = |h⊥|²/2. Its derivative with a longitudinal and
// 2b transverse indices is therefore ω_ab = ∂_hᵃ∂_ρᵇω times the sum over pairings of δ's. Differentiating ∂_h = h·∂_ρ gives
//
//	ω_{a+1,b} = h·ω_{a,b+1} + a·ω_{a−1,b+1}.
//
// Read from left to right this leads from the longitudinal cumulants to all others, but divides by h at
// each step. A weak field takes it the other way, from the derivatives ω_0b of ω in u.

import (
	"context"
	"errors"
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
)

// Transverse returns the ω_ab as t[b][a], for all ranks a + 2b that p has.
func (p Point) Transverse(ctx context.Context) (t [][]num.Num, err error) {
	if p.spin == nil {
		return nil, errors.New("a model of one component has no transverse cumulants")
	}
	if p.Field.IsZero() || p.Field.Sign() != 0 {
		t = p.fromLongitudinal()
	}
	if t != nil && (p.Field.IsZero() || p.Field.Log2()+p.Omega[1].Log2() > 1) {
		return t, nil
	}
	n := len(p.Omega) - 1
	inU, err := p.spin.inU(ctx, p.Field, n, p.bits)
	if err != nil && t != nil && ctx.Err() == nil {
		return t, nil // the series in h needs more terms than the model has
	}
	if err != nil {
		return nil, fmt.Errorf("the transverse cumulants: %w", err)
	}
	rows := make([][]num.Num, n+1)
	for b := n; b > 0; b-- {
		rows[b] = []num.Num{inU[b]}
		for a := range n - b {
			next := p.Field.Mul(rows[b+1][a])
			if a > 0 {
				next = next.Add(rows[b+1][a-1].MulInt(int64(a)))
			}
			rows[b] = append(rows[b], next)
		}
	}
	rows[0], rows = p.Omega, rows[:n/2+1]
	for b := 1; b < len(rows); b++ {
		rows[b] = rows[b][:n+1-2*b]
		for a := 0; t != nil && a < len(rows[b]); a++ {
			if t[b][a].Radius().Log2() < rows[b][a].Radius().Log2() {
				rows[b][a] = t[b][a]
			}
		}
	}
	return rows, nil
}

// fromLongitudinal needs a field that is zero, or known not to be.
func (p Point) fromLongitudinal() [][]num.Num {
	t := [][]num.Num{p.Omega}
	for last := p.Omega; len(last) > 2; last = t[len(t)-1] {
		row := make([]num.Num, len(last)-2)
		for a := range row {
			if p.Field.IsZero() {
				row[a] = last[a+2].QuoInt(int64(a + 1))
				continue
			}
			rest := last[a+1]
			if a > 0 {
				rest = rest.Sub(row[a-1].MulInt(int64(a)))
			}
			row[a], _ = rest.Quo(p.Field) // which is not zero
		}
		t = append(t, row)
	}
	return t
}
