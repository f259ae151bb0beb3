// Package finite evaluates W and Γ on a finite set of sites with any symmetric
// hopping matrix ℓ, by the graph rules of equations (9) and (4) of the paper.
//
// Package singlesite gives the vertex weights at each site, and package contract
// sums the graphs over the sites. The data choose the arithmetic: exact if all are
// rational, float64 if they hold no more than that, and else as many bits as the
// digits take. No result depends on what was computed before it.
//
// Solve finds the stationary point of a truncated Γ, which for Ising spins is
// Plefka's expansion. The sums over all states of a small system use no graphs,
// and so check both.
package finite

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/models/singlesite"
	"lrh/lrhlib/internal/progress"
)

// System is a hopping matrix with a single-site measure and a field or a mean
// at each site. It is immutable.
type System struct {
	hopping  *Hopping
	sites    *siteData
	digits   int
	floating bool // even exact data give floating-point results
}

// siteData is the single-site side of a system, with the points last computed.
type siteData struct {
	models []*singlesite.Model
	values []num.Num
	atMean bool // the values are means φ and not fields H

	mu          sync.Mutex
	order, work int
	points      []singlesite.Point
}

// New returns the system at H = 0 whose inexact results have the digits. It
// takes one model for all sites, or one for each.
func New(hopping *Hopping, models []*singlesite.Model, digits int) (*System, error) {
	models, err := perSite(models, hopping.N, "models")
	if err != nil {
		return nil, err
	}
	for _, model := range models {
		if _, vector := model.Components(); vector {
			return nil, fmt.Errorf("a finite system has one component at each site, so it cannot take %v: use a series on a box", model)
		}
	}
	return &System{hopping: hopping, digits: digits, sites: &siteData{models: models, values: make([]num.Num, hopping.N)}}, nil
}

func perSite[T any](values []T, n int, what string) ([]T, error) {
	switch len(values) {
	case 1:
		return slices.Repeat(values, n), nil
	case n:
		return slices.Clone(values), nil
	}
	return nil, fmt.Errorf("the system has %d sites, but there are %d %s", n, len(values), what)
}

// N returns the number of sites.
func (s *System) N() int { return s.hopping.N }

// Hopping returns the matrix ℓ.
func (s *System) Hopping() *Hopping { return s.hopping }

// Models returns the model of each site. The caller must not change the slice.
func (s *System) Models() []*singlesite.Model { return s.sites.models }

// Digits returns the digits that inexact results aim at.
func (s *System) Digits() int { return s.digits }

// IsFloating reports whether even exact data give floating-point results.
func (s *System) IsFloating() bool { return s.floating }

// Values returns the given means or fields. The caller must not change the slice.
func (s *System) Values() []num.Num { return s.sites.values }

// AtMean reports whether the means were given, and not the fields.
func (s *System) AtMean() bool { return s.sites.atMean }

// WithFields returns the system in the fields H: one for all sites, or one for each.
func (s *System) WithFields(fields []num.Num) (*System, error) {
	fields, err := perSite(fields, s.N(), "fields")
	return s.at(fields, false), err
}

// WithMeans returns the system at the means φ: one for all sites, or one for each.
func (s *System) WithMeans(means []num.Num) (*System, error) {
	means, err := perSite(means, s.N(), "means")
	for x, phi := range means {
		if err := s.sites.models[x].CheckMean(phi); err != nil {
			return nil, fmt.Errorf("site %d: %w", x, err)
		}
	}
	return s.at(means, true), err
}

func (s System) at(values []num.Num, atMean bool) *System {
	s.sites = &siteData{models: s.sites.models, values: values, atMean: atMean}
	return &s
}

// Floating returns the system set to give all results in floating point.
func (s System) Floating(digits int) *System {
	s.floating, s.digits = true, digits
	return &s
}

// Scaled returns the system with the hopping κℓ.
func (s System) Scaled(ctx context.Context, kappa num.Num) (_ *System, err error) {
	s.hopping, err = s.hopping.times(ctx, kappa)
	return &s, err
}

// representatives returns, for each site, the first one with the same model and value.
func (d *siteData) representatives() []int {
	type key struct {
		model         *singlesite.Model
		value, radius string
	}
	first, like := map[key]int{}, make([]int, len(d.models))
	for x, model := range d.models {
		// Two balls are the same input only if their radii agree too.
		k := key{model, d.values[x].Rat().String(), d.values[x].Radius().Rat().String()}
		if _, seen := first[k]; !seen {
			first[k] = x
		}
		like[x] = first[k]
	}
	return like
}

// eachSite calls work once for each class of like sites, and gives them all its result.
func eachSite[T any](ctx context.Context, d *siteData, work func(x int) (T, error)) ([]T, error) {
	like, results := d.representatives(), make([]T, len(d.models))
	task := progress.Start(ctx, "single-site data", int64(len(like)))
	defer task.Finish()
	one := func(x int) (err error) {
		if like[x] == x {
			if results[x], err = work(x); err != nil {
				return fmt.Errorf("site %d: %w", x, err)
			}
		}
		return task.Advance(1)
	}
	// A user's action need not be safe for concurrent use.
	if slices.ContainsFunc(d.models, (*singlesite.Model).CallsUserCode) {
		for x := range like {
			if err := one(x); err != nil {
				return nil, err
			}
		}
	} else if err := progress.ForEach(ctx, len(like), one); err != nil {
		return nil, err
	}
	for x, first := range like {
		results[x] = results[first]
	}
	return results, nil
}

// pointsTo returns each site's cumulants up to the order, at the working digits.
// Only the very same request is served from memory, so that no result depends
// on what was asked before.
func (d *siteData) pointsTo(ctx context.Context, order, work int) ([]singlesite.Point, error) {
	d.mu.Lock()
	points, known := d.points, d.order == order && d.work == work
	d.mu.Unlock()
	if known {
		return points, nil
	}
	// One progress bar for all sites, and none for the quadrature of each.
	quiet := progress.WithProgress(ctx, nil)
	points, err := eachSite(ctx, d, func(x int) (singlesite.Point, error) {
		if d.atMean {
			return d.models[x].AtMean(quiet, d.values[x], order, work)
		}
		return d.models[x].AtField(quiet, d.values[x], order, work)
	})
	if err == nil {
		d.mu.Lock()
		d.points, d.order, d.work = points, order, work
		d.mu.Unlock()
	}
	return points, err
}
