package renormalize

import (
	"context"
	"errors"
	"iter"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/models/singlesite"
	"lrh/lrhlib/internal/progress"
)

// input is all that the solver reads.
type input struct {
	cumulants       []tensor // by class; nil if they are symbols
	entries, rooted []blocktable.Entry
}

// tensor[b][a] is the cumulant with a longitudinal and 2b transverse indices.
type tensor [][]num.Num

// at is zero past the end, where only orders that are not used would reach.
func (t tensor) at(longitudinal, transverse int) num.Num {
	if b := transverse / 2; transverse%2 == 0 && b < len(t) && longitudinal < len(t[b]) {
		return t[b][longitudinal]
	}
	return num.Num{}
}

// omegas yields each cumulant with its rank.
func (in input) omegas() iter.Seq2[int, num.Num] {
	return func(yield func(int, num.Num) bool) {
		for _, t := range in.cumulants {
			for b, row := range t {
				for a, x := range row {
					if a+b > 0 && !yield(a+2*b, x) {
						return
					}
				}
			}
		}
	}
}

// terms yields each term of the tables with its order.
func (in input) terms() iter.Seq2[int, *blocktable.Term] {
	return func(yield func(int, *blocktable.Term) bool) {
		for _, entries := range [][]blocktable.Entry{in.entries, in.rooted} {
			for i := range entries {
				for j := range entries[i].Terms {
					if !yield(entries[i].Order, &entries[i].Terms[j]) {
						return
					}
				}
			}
		}
	}
}

// input returns the cumulants of each class and loads the tables. With a cached table the two
// take about as long, so they run side by side if the models alone tell which table.
func (e *expansion) input(ctx context.Context, digits int) (points []singlesite.Point, err error) {
	if !slices.ContainsFunc(e.classes, func(c class) bool { return !c.Model.Even() || !c.At.IsZero() }) {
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
			points, err = e.cumulants(ctx, digits)
			failed = err != nil
			return err
		})
		return points, err
	}
	if points, err = e.cumulants(ctx, digits); err != nil {
		return nil, err
	}
	_, vector := e.model().Components()
	even := !e.model().IsSymbolic() && !vector
	for _, point := range points {
		for n := 1; n < len(point.Omega); n += 2 {
			even = even && point.Omega[n].IsZero()
		}
	}
	return points, e.load(ctx, even)
}

// cumulants asks the models for no more than the series depends on, since a list of cumulants has an end.
func (e *expansion) cumulants(ctx context.Context, digits int) ([]singlesite.Point, error) {
	points := make([]singlesite.Point, len(e.classes))
	if e.model().IsSymbolic() {
		return points, nil
	}
	reach := e.Quantity.reach()
	if e.orbits != nil {
		reach = 2 // for G(0)
	}
	for i, c := range e.classes {
		if earlier := slices.IndexFunc(e.classes[:i], func(d class) bool { return d.same(c.Site) }); earlier >= 0 {
			points[i] = points[earlier]
			continue
		}
		at := c.Model.AtField
		if e.FixedMean {
			at = c.Model.AtMean
		}
		var err error
		if points[i], err = at(ctx, c.At, max(2, e.highestDegree()+reach), digits); err != nil {
			return nil, err
		}
		if e.FixedMean && points[i].Omega[2].Sign() == 0 {
			return nil, errors.New("the variance ω₂ is zero, so there is no Legendre transform")
		}
	}
	return points, nil
}

// load gets the smallest tables that serve. One with roots comes first, so that a refusal of it comes at once.
func (e *expansion) load(ctx context.Context, even bool) (err error) {
	_, vector := e.model().Components()
	e.request = e.Quantity.TableRequest(e.Lattice, e.Order, Setting{Even: even, Vector: vector, Transverse: e.Transverse})
	plain := e.request
	if plain.Moments || plain.Places {
		if e.rooted, err = e.Tables.get(ctx, e.Lattice, e.request); err == nil && e.atOneMomentum() {
			err = e.transformRooted()
		}
		if err != nil {
			return err
		}
		// A chain starts from weights at fixed field, without their derivatives.
		if plain.Places && even {
			plain.MaxOdd = 0
		}
		if plain.Places && plain.Lines == blocktable.Transverse {
			plain.Lines = blocktable.Longitudinal
		}
		plain.Moments, plain.Places = false, false
	}
	e.entries, err = e.Tables.get(ctx, e.Lattice, plain)
	return err
}

// across reports whether the derivatives in the field are transverse ones.
func (e *expansion) across() bool {
	return e.request.Lines == blocktable.Isotropic || e.request.Lines == blocktable.Transverse
}

// holdsMean reports whether a field must be found that keeps φ. At φ = 0 the symmetry of O(N) does.
func (e *expansion) holdsMean() bool { return e.FixedMean && e.request.Lines != blocktable.Isotropic }

// width returns how many orders in δ the solver needs: W⁽ⁿ⁾ is derivative n−1 of M₁.
func (e *expansion) width() int {
	if e.orbits != nil {
		return 1
	}
	return max(1, e.Quantity.n)
}
