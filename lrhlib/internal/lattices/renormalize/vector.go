package renormalize

// O(N) models.
//
// Let the field point along the first component, and call the other n transverse:
// n = N − 1, or n = N at zero field. The single-site generating function depends on
// the transverse field only through ρ = |h⊥|²/2. So its derivative with a longitudinal and 2b transverse
// indices is ω_ab·P, with ω_ab = ∂_hᵃ∂_ρᵇω and P the sum over pairings of δ's. The
// table has contracted the P's of each block, to a polynomial in n.
//
// A branch with 2b transverse lines is invariant too, and so acts as a multiple of Δᵇ, with Δ the
// transverse Laplacian. Tracing r pairs of indices of the P of rank 2(c+r) leaves that of
// rank 2c, times R(c+r)/R(c), where
//
//	R(c) = n(n+2)…(n+2c−2).
//
// In terms of the full traces ω̃_ab = R(b)·ω_ab, therefore, Δ just raises b by one, as ∂_h raises a. If the
// blocks are written in the M̃ too, by dividing each by R(b) for each vertex, the equations are
// those of solver.go, with two indices.
//
// To first order in a transverse field δ, a vertex with 2b−1 transverse lines is δ times that
// with 2b, and takes R(b) too. A block then has one open path. Closing it, which multiplies by n, gives
// the branch its right weight, and the response comes out as a trace: n times that of one component.
//
// R vanishes for n = 0, −2, −4, …. But at fixed ω_ab each result is a polynomial in n,
// with a power for each closed loop, and is extrapolated there from n = 1, 2, ….

import (
	"context"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/models/singlesite"
)

func (e *expansion) solveVector(ctx context.Context, points []singlesite.Point, in input, digits int) ([]series.Series, error) {
	components, _ := e.model().Components()
	isotropic := e.request.Lines == blocktable.Isotropic
	n := components.Rat()
	if !isotropic {
		n.Sub(n, big.NewRat(1, 1))
	}
	for c, point := range points {
		var err error
		if in.cumulants[c], err = point.Transverse(ctx); err != nil {
			return nil, err
		}
		for b := 0; isotropic && b < len(in.cumulants[c]); b++ {
			in.cumulants[c][b] = in.cumulants[c][b][:1]
		}
	}
	if !n.IsInt() || n.Sign() > 0 || n.Num().Bit(0) == 1 {
		return e.solveTraced(ctx, in, n, digits)
	}

	// A closed loop has two ends at each of its vertices, and so two lines unless it is a loop of the graph.
	samples := e.highestDegree()/2 + 1
	weights, values := make([]num.Num, samples), make([][]series.Series, samples)
	for i := range samples {
		weight := big.NewRat(1, 1)
		for j := range samples {
			if j != i {
				weight.Mul(weight, new(big.Rat).Sub(n, big.NewRat(int64(j+1), 1))).Quo(weight, big.NewRat(int64(i-j), 1))
			}
		}
		var err error
		if values[i], err = e.solveTraced(ctx, in, big.NewRat(int64(i+1), 1), digits); err != nil {
			return nil, err
		}
		weights[i] = num.FromRat(weight)
	}
	all, terms := make([]series.Series, len(values[0])), make([]series.Series, samples)
	for k := range all {
		for i := range terms {
			terms[i] = values[i][k]
		}
		var err error
		if all[k], err = combine(ctx, weights, terms); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// solveTraced solves for n transverse components in terms of the full traces.
func (e *expansion) solveTraced(ctx context.Context, in input, n *big.Rat, digits int) ([]series.Series, error) {
	traces := []*big.Rat{big.NewRat(1, 1)} // R
	for c := range e.highestDegree() + MaxDerivative {
		factor := new(big.Rat).Add(n, big.NewRat(int64(2*c), 1))
		traces = append(traces, factor.Mul(factor, traces[c]))
	}
	traced := input{entries: traceEntries(in.entries, n, traces), rooted: traceEntries(in.rooted, n, traces)}
	for _, t := range in.cumulants {
		scaled := make(tensor, len(t))
		for b, row := range t {
			for _, x := range row {
				scaled[b] = append(scaled[b], x.MulRat(traces[b]))
			}
		}
		traced.cumulants = append(traced.cumulants, scaled)
	}
	all, err := e.solve(ctx, traced, digits)
	if e.across() && e.Quantity.n > 0 {
		for i, s := range all {
			all[i] = s.Apply(num.FromRat(new(big.Rat).Inv(n)).Mul)
		}
	}
	return all, err
}

// traceEntries puts in the value of n, closes the open path, and divides by R for each vertex.
func traceEntries(entries []blocktable.Entry, n *big.Rat, traces []*big.Rat) []blocktable.Entry {
	powers := []num.Num{num.Int(1)}
	for range traces {
		powers = append(powers, powers[len(powers)-1].MulRat(n))
	}
	traced := make([]blocktable.Entry, len(entries))
	for i, e := range entries {
		numer, denom, open := big.NewInt(1), big.NewInt(1), uint8(0)
		for _, vertices := range [][]vertex{e.Roots[:], e.Vertices} {
			for _, v := range vertices {
				trace := traces[(v.Transverse+1)/2]
				numer.Mul(numer, trace.Denom())
				denom.Mul(denom, trace.Num())
				open |= v.Transverse & 1
			}
		}
		scale := new(big.Rat).SetFrac(numer, denom)

		var sums []num.Sum
		index := map[blocktable.Powers]int{}
		traced[i], traced[i].Terms = e, nil
		for _, t := range e.Terms {
			factor := powers[t.Loops+open]
			t.Loops = 0
			at, found := index[t.Powers]
			if !found {
				at, index[t.Powers] = len(sums), len(sums)
				sums, traced[i].Terms = append(sums, num.Sum{}), append(traced[i].Terms, blocktable.Term{Powers: t.Powers})
			}
			sums[at].AddMul(num.FromRat(t.Value), factor)
			if t.Radius > 0 {
				traced[i].Terms[at].Radius += t.Radius * factor.MulRat(scale).Abs().Float64() * roundUp
			}
		}
		for at := range sums {
			traced[i].Terms[at].Value = sums[at].Value().MulRat(scale).Rat()
		}
	}
	return traced
}
