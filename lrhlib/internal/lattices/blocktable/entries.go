package blocktable

import (
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/lattices/lattice"
)

// entries turns sums into the entries that w asks for, on the lattice l that the caller named.
func (w *work) entries(l *lattice.Lattice, total sums) []Entry {
	scales := w.scales()
	byOrder := make([][]Entry, w.Order+1)
	for _, k := range total.keys() {
		e := k.entry()
		if e.Order > w.Order || e.oddness() > w.oddLimit() {
			continue
		}
		values := total[k]
		if tolerance, _ := l.Tolerance(); tolerance > 0 {
			e.Radius, values = w.radius(e, values[1]), values[:1]
		}
		if d := l.HighDimension(); d != 0 {
			values = []*big.Int{evaluate(values, d)}
		}
		for len(values) > 1 && values[len(values)-1].Sign() == 0 {
			values = values[:len(values)-1]
		}
		for _, value := range values {
			e.Value = append(e.Value, new(big.Rat).SetFrac(value, scales[e.Order]))
		}
		if len(values) > 1 || values[0].Sign() != 0 || e.Radius > 0 {
			byOrder[e.Order] = append(byOrder[e.Order], e)
		}
	}
	return slices.Concat(byOrder...)
}

// scales returns, by order, the factor by which sums exceed the entries' values.
func (w *work) scales() []*big.Int {
	scales := []*big.Int{big.NewInt(2)}
	if w.Moments {
		scales[0].SetInt64(2 * int64(w.lattice.NormScale()))
	}
	for order := 1; order <= w.Order; order++ {
		next := new(big.Int).Mul(scales[order-1], w.lattice.Denominator())
		scales = append(scales, next.Mul(next, big.NewInt(int64(order))))
	}
	return scales
}

func evaluate(coefficients []*big.Int, at int) *big.Int {
	value := new(big.Int)
	for _, c := range slices.Backward(coefficients) {
		value.Mul(value, big.NewInt(int64(at))).Add(value, c)
	}
	return value
}

// radius bounds what errors in the couplings do to an entry, given 2·l!·Σ1/Sym
// over its blocks. They are changed one edge at a time; the block without that
// edge still has a spanning tree, which sums to at most (Σ|J|)^(V−1).
func (w *work) radius(e Entry, blocks *big.Int) float64 {
	tolerance, uncertain := w.lattice.Tolerance()
	sum, largest, reach := tolerance*float64(uncertain), 0.0, 0
	for _, h := range w.lattice.Hops() {
		j, _ := new(big.Rat).SetFrac(h.Weight, w.lattice.Denominator()).Float64()
		sum, largest = sum+math.Abs(j), max(largest, math.Abs(j))
	}
	vertices := len(e.Degrees)
	if w.Moments {
		vertices, reach = vertices+2, w.lattice.Reach()*((e.Order+1)/2)
	}
	bound := tolerance * float64(uncertain)
	if e.Order > 1 {
		bound = float64(e.Order) * tolerance * math.Pow(sum, float64(vertices-1)) * math.Pow(largest+tolerance, float64(e.Order-vertices))
	}
	share, _ := new(big.Rat).SetFrac(blocks, new(big.Int).MulRange(1, int64(e.Order))).Float64()
	const margin = 1.001 // for the rounding of this bound
	return max(margin*bound*share/2*float64(max(1, reach*reach)), math.SmallestNonzeroFloat64)
}
