package renormalize

import (
	"context"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/lattices/lattice"
)

// guardDigits are kept beyond those asked for, for later arithmetic to cancel.
const guardDigits = 5

// Expand returns the series. If that is inexact, it raises the working precision
// until the digits asked for survive, or the input has no more to give.
func Expand(ctx context.Context, p Problem) (series.Series, error) {
	if err := p.Check(); err != nil {
		return series.Series{}, err
	}
	return refine(p.Digits, func(digits int) (series.Series, error) {
		s, err := p.derive(ctx, digits)
		if err != nil {
			return series.Series{}, err
		}
		return s.In(ctx, p.Variable)
	})
}

// refine is num.Refine for a series.
func refine(digits int, compute func(digits int) (series.Series, error)) (series.Series, error) {
	all, err := refineAll(digits, func(digits int) ([]series.Series, error) {
		s, err := compute(digits)
		return []series.Series{s}, err
	})
	if err != nil {
		return series.Series{}, err
	}
	return all[0], nil
}

func refineAll(digits int, compute func(digits int) ([]series.Series, error)) (all []series.Series, err error) {
	_, err = num.Refine(digits+guardDigits, func(working int) (worst []num.Num, err error) {
		all, err = compute(working)
		for _, s := range all {
			for _, c := range s.Coefficients {
				var least num.Num
				for _, t := range c {
					if t.Factor.Digits() < least.Digits() {
						least = t.Factor
					}
				}
				worst = append(worst, least)
			}
		}
		return worst, err
	})
	if err != nil {
		return nil, err
	}
	for i, s := range all {
		all[i] = s.Apply(func(x num.Num) num.Num { return x.Show(digits) })
	}
	return all, nil
}

// expansion is a problem for the solver, with its input. Its Lattice tells unlike sites apart.
type expansion struct {
	Problem
	classes []class
	orbits  *lattice.Orbits // if the result is G(x)

	request         blocktable.Request
	entries, rooted []blocktable.Entry
}

func newExpansion(p Problem) (e *expansion, err error) {
	e = &expansion{Problem: p}
	if e.Lattice, e.classes, err = p.classify(); err != nil {
		return nil, err
	}
	if p.Quantity.byPlaces(e.Lattice) {
		e.orbits, err = e.Lattice.Orbits(max(1, p.Order))
	}
	return e, err
}

// at computes the series in K with the given working digits: one, or G(x) for each orbit.
func (e *expansion) at(ctx context.Context, digits int) ([]series.Series, error) {
	if e.model().IsAnyVector() {
		return e.atAnyN(ctx, digits)
	}
	points, err := e.input(ctx, digits)
	if err != nil {
		return nil, err
	}
	in := input{entries: e.entries, rooted: e.rooted}
	for _, p := range points {
		in.cumulants = append(in.cumulants, tensor{p.Omega})
	}
	var all []series.Series
	if e.request.Lines == blocktable.Scalar {
		all, err = e.solve(ctx, in, digits)
	} else {
		all, err = e.solveVector(ctx, points, in, digits)
	}
	if err != nil {
		return nil, err
	}
	// The single site's own term is no sum of graphs.
	var own num.Num
	for c, p := range points {
		value := p.Field
		if e.Quantity.kind == fullPotential {
			value = e.classes[c].At.Mul(p.Field).Sub(p.LogZ)
		}
		own = own.Add(value.MulInt(int64(e.classes[c].chosen)).QuoInt(int64(len(e.chosenSites()))))
	}
	switch e.Quantity.kind {
	case field:
		all[0].Coefficients[0] = e.vertex(1, own)
	case fullPotential:
		all[0].Coefficients[0] = e.vertex(0, own)
	}
	for i := range all {
		all[i].Even = e.model().IsSymbolic() && e.model().Even()
	}
	return all, nil
}

// solve runs the solver in the ring that the input calls for.
func (e *expansion) solve(ctx context.Context, in input, digits int) ([]series.Series, error) {
	if e.model().IsSymbolic() {
		in.cumulants = nil
	}
	u, err := e.newUnits(in, num.Bits(digits))
	if err != nil {
		return nil, err
	}
	if in.cumulants == nil || e.Lattice.Symbolic() || len(e.Lattice.Symbols()) > 0 {
		return symbolicRun(ctx, e, in, u).series(ctx)
	}
	return numericRun(e, in, u).series(ctx)
}

// vertex returns the single-site γ_n, which has the given value unless it is a symbol.
func (e *expansion) vertex(n int, value num.Num) series.Coefficient {
	if e.model().IsSymbolic() && (n%2 == 0 || !e.model().Even()) {
		return series.FromPoly(poly.Var(poly.GammaSymbol(n)))
	}
	return series.Number(value)
}

// combine returns Σ weights[i]·terms[i], of which there is at least one.
func combine(ctx context.Context, weights []num.Num, terms []series.Series) (series.Series, error) {
	total := terms[0].Apply(weights[0].Mul)
	for i, term := range terms[1:] {
		if weights[i+1].IsZero() || isZero(term) {
			continue
		}
		var err error
		if total, err = total.Add(ctx, term.Apply(weights[i+1].Mul)); err != nil {
			return series.Series{}, err
		}
	}
	return total, nil
}

// isZero reports whether every coefficient is exactly zero.
func isZero(s series.Series) bool {
	return !slices.ContainsFunc(s.Coefficients, func(c series.Coefficient) bool { return len(c) > 0 })
}
