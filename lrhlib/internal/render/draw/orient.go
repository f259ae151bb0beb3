package draw

import (
	"math"
	"math/cmplx"
	"slices"

	"lrh/lrhlib/internal/graphs/graph"
)

// orient turns a drawing so that it is low and wide, shows its mirror line
// upright or level, and rests on a base.
func orient(g graph.Graph, at []point) []point {
	const maxTried = 24
	var mean point
	for _, p := range at {
		mean += scale(p, 1/float64(len(at)))
	}
	// The candidates make an edge, or the direction of a vertex from the mean, level or
	// upright.
	var axes []point
	for _, p := range g.Pairs[:min(len(g.Pairs), maxTried)] {
		axes = append(axes, unit(at[p.V]-at[p.U]))
	}
	for _, p := range at[:min(len(at), maxTried)] {
		axes = append(axes, unit(p-mean))
	}
	best, least := at, math.Inf(1)
	for _, axis := range slices.DeleteFunc(axes, func(axis point) bool { return axis == 0 }) {
		for _, quarter := range []point{1, -1, 1i, -1i} {
			turned := make([]point, len(at))
			for v, p := range at {
				turned[v] = (p - mean) * cmplx.Conj(axis) * quarter
			}
			if cost := orientationCost(g, turned); cost < least-tolerance {
				best, least = turned, cost
			}
		}
	}
	return best
}

// orientationCost prices a drawing whose vertices have their mean at the origin.
func orientationCost(g graph.Graph, at []point) float64 {
	bounds := boxAround(at)
	cost := bounds.height() / (bounds.height() + bounds.width())
	switch {
	case mirrors(g, at, 0, 1i):
		cost -= 0.17
	case mirrors(g, at, 0, 1):
		cost -= 0.15
	}
	edges, askew := float64(g.Edges()), 0.05
	for _, p := range g.Pairs {
		way, share := unit(at[p.V]-at[p.U]), float64(p.Mult)/edges
		if math.Abs(imag(way)) < 0.01 {
			cost, askew = cost-0.1*share, 0
		} else if math.Abs(real(way)) < 0.01 {
			cost, askew = cost-0.07*share, math.Min(askew, 0.02)
		}
		cost += 0.002 * share * imag(at[p.U]+at[p.V]) / (1 + bounds.height())
	}
	// The last terms only break ties, so that the choice does not hang on rounding.
	return cost + askew - 0.01*imag(bounds.centre())/(1+bounds.height()) + 0.0001*real(at[0])/(1+bounds.width())
}
