// Package renormalize turns a lattice's table of blocks into high-temperature series
// for a uniform field or magnetisation, for any single-site model or with the
// cumulants as symbols. The method is the vertex renormalization of the linked
// cluster expansion: see solver.
package renormalize

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/models/singlesite"
	"lrh/lrhlib/internal/progress"
)

// Problem describes a series.
type Problem struct {
	Quantity Quantity
	Order    int
	Variable string // K or v
	Digits   int    // of an inexact result

	Model *singlesite.Model
	At    num.Num // the field h, or φ if the quantity is at a fixed mean

	Table     Tables // asked again at each precision
	SymbolicD bool   // whether their values are polynomials in D
}

// Tables gives a lattice's tables.
type Tables func(ctx context.Context, r blocktable.Request) ([]blocktable.Entry, error)

// Remember returns tables that are fetched only once. They are safe for concurrent use.
func Remember(fetch Tables) Tables {
	var known sync.Map
	return func(ctx context.Context, r blocktable.Request) ([]blocktable.Entry, error) {
		if entries, found := known.Load(r); found {
			return entries.([]blocktable.Entry), nil
		}
		entries, err := fetch(ctx, r)
		if err == nil {
			known.Store(r, entries)
		}
		return entries, err
	}
}

// symbolicLimit returns the highest order with symbolic cumulants, which takes
// some seconds. Without parity a coefficient has about as many terms as its degree
// in the spins has partitions; with parity, as half its degree has.
func (p Problem) symbolicLimit() int {
	degree := 34
	if p.Model.Even() {
		degree = 54
	} else if p.SymbolicD {
		degree = 28
	}
	return (degree - p.Quantity.n) / 2
}

// Check refuses a problem that is malformed or too large, before any work is done.
func (p Problem) Check() error {
	switch {
	case p.Order < 0:
		return fmt.Errorf("the order must not be negative, but is %d", p.Order)
	case p.Order > blocktable.MaxOrder:
		return fmt.Errorf("order %d is past the limit of %d", p.Order, blocktable.MaxOrder)
	case p.Variable != "K" && p.Variable != "v":
		return fmt.Errorf("unknown variable %q: want K, or v for tanh K", p.Variable)
	case p.Model.IsSymbolic() && !p.At.IsZero():
		return errors.New("symbolic cumulants take no value of the field or of φ: they stand for the cumulants at any, and an even model's for those at 0")
	case p.Model.IsSymbolic() && p.Order > p.symbolicLimit():
		return fmt.Errorf("order %d is past the limit for symbolic cumulants, which is %d for this quantity and lattice", p.Order, p.symbolicLimit())
	}
	return nil
}

// guardDigits are kept beyond those asked for, for later arithmetic to cancel.
const guardDigits = 5

// Expand returns the series. If that is inexact, it raises the working precision
// until the digits asked for survive, or the input has no more to give.
func Expand(ctx context.Context, p Problem) (series.Series, error) {
	if err := p.Check(); err != nil {
		return series.Series{}, err
	}
	e := expansion{Problem: p}
	return refine(p.Digits, func(digits int) (series.Series, error) {
		s, err := e.at(ctx, digits)
		if err != nil {
			return series.Series{}, err
		}
		return s.In(ctx, p.Variable)
	})
}

// refine is num.Refine for a series.
func refine(digits int, compute func(digits int) (series.Series, error)) (s series.Series, err error) {
	_, err = num.Refine(digits+guardDigits, func(working int) (worst []num.Num, err error) {
		s, err = compute(working)
		worst = make([]num.Num, len(s.Coefficients))
		for n, c := range s.Coefficients {
			for _, t := range c {
				if t.Factor.Digits() < worst[n].Digits() {
					worst[n] = t.Factor
				}
			}
		}
		return worst, err
	})
	if err != nil {
		return series.Series{}, err
	}
	return s.Apply(func(x num.Num) num.Num { return x.Show(digits) }), nil
}

// expansion is a problem with its tables.
type expansion struct {
	Problem
	entries, rooted []blocktable.Entry
}

// at computes the series in K with the given working digits.
func (e *expansion) at(ctx context.Context, digits int) (series.Series, error) {
	point, err := e.input(ctx, digits)
	if err != nil {
		return series.Series{}, err
	}
	all := append(slices.Clip(e.entries), e.rooted...) // a copy only if there are rooted ones
	u, err := newUnits(point.Omega, all, e.Order, e.Quantity.width(), e.Quantity.AtFixedMean(), num.Bits(digits))
	if err != nil {
		return series.Series{}, err
	}

	var coefficients []series.Coefficient
	if e.Model.IsSymbolic() || e.SymbolicD {
		coefficients, err = symbolicRun(ctx, e, u, point.Omega).coefficients(ctx)
	} else {
		coefficients, err = numericRun(e, u, point.Omega).coefficients(ctx)
	}
	if err != nil {
		return series.Series{}, err
	}
	switch e.Quantity.kind {
	case field:
		coefficients[0] = e.vertex(1, point.Field)
	case fullPotential:
		coefficients[0] = e.vertex(0, e.At.Mul(point.Field).Sub(point.LogZ))
	}
	return series.New("K", coefficients)
}

// input returns the cumulants and loads the tables. With a cached table the two
// take about as long, so they run side by side if the model alone tells which table.
func (e *expansion) input(ctx context.Context, digits int) (point singlesite.Point, err error) {
	if e.Model.Even() && e.At.IsZero() {
		building, stop := context.WithCancel(ctx)
		defer stop()
		err = progress.ForEach(ctx, 2, func(i int) (err error) {
			if i == 1 {
				return e.load(building, true)
			}
			failed := true // also by a panic in the user's action
			defer func() {
				if failed {
					stop()
				}
			}()
			point, err = e.cumulants(ctx, digits)
			failed = err != nil
			return err
		})
		return point, err
	}
	if point, err = e.cumulants(ctx, digits); err != nil {
		return singlesite.Point{}, err
	}
	even := !e.Model.IsSymbolic()
	for n := 1; n < len(point.Omega); n += 2 {
		even = even && point.Omega[n].IsZero()
	}
	return point, e.load(ctx, even)
}

// cumulants asks the model for no more than the series depends on, since a list
// of cumulants has an end. The solver's further ones only reach what is not used.
func (e *expansion) cumulants(ctx context.Context, digits int) (singlesite.Point, error) {
	if e.Model.IsSymbolic() {
		return singlesite.Point{}, nil
	}
	at := e.Model.AtField
	if e.Quantity.AtFixedMean() {
		at = e.Model.AtMean
	}
	point, err := at(ctx, e.At, max(2, e.Order+e.Quantity.reach()), digits)
	if err != nil {
		return singlesite.Point{}, err
	}
	if e.Quantity.AtFixedMean() && point.Omega[2].Sign() == 0 {
		return singlesite.Point{}, errors.New("the variance ω₂ is zero, so there is no Legendre transform")
	}
	omega := make([]num.Num, e.Order+2+e.Quantity.width())
	copy(omega, point.Omega)
	point.Omega = omega
	return point, nil
}

// vertex returns the single-site γ_n, which has the given value unless it is a symbol.
func (e *expansion) vertex(n int, value num.Num) series.Coefficient {
	if e.Model.IsSymbolic() && (n%2 == 0 || !e.Model.Even()) {
		return series.FromPoly(poly.Var(poly.GammaSymbol(n)))
	}
	return series.Number(value)
}

// load gets the smallest tables that serve. One with moments comes first, so
// that a refusal of it comes at once.
func (e *expansion) load(ctx context.Context, even bool) (err error) {
	request := e.Quantity.TableRequest(e.Order, even)
	if request.Moments {
		if e.rooted, err = e.Table(ctx, request); err != nil {
			return err
		}
		request.Moments = false
	}
	e.entries, err = e.Table(ctx, request)
	return err
}
