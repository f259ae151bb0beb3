package renormalize

import (
	"context"
	"errors"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/models/singlesite"
	"lrh/lrhlib/internal/progress"
)

// poles bounds, by k, the order of the pole at N = −k of a term with so many spins, if |s|² = N.
// The moment of rank 2r has the simple poles −2, …, −2(r−1), and a term is a product of
// moments. So each power of the pole at −2j takes 2(j+1) of its spins.
func poles(spins int) []int {
	orders := make([]int, max(spins, 0))
	for k := 2; k < len(orders); k += 2 {
		orders[k] = spins / (k + 2)
	}
	return orders
}

// atAnyN is expansion.at for N as a symbol. It solves at as many values of N as fix a rational function with those poles.
func (e *expansion) atAnyN(ctx context.Context, digits int) ([]series.Series, error) {
	spins := func(order int) int { return 2*order + e.Quantity.degree() }
	count := 3
	for _, order := range poles(spins(e.Order)) {
		count += order
	}
	// The tables are loaded once, with their own progress.
	if err := e.load(ctx, true); err != nil {
		return nil, err
	}
	task := progress.Start(ctx, "solving for each N", int64(count))
	defer task.Finish()
	points, samples := make([]num.Num, count), make([][]series.Series, count)
	err := progress.ForEach(ctx, count, func(i int) error {
		// Points between the poles keep inexact couplings from losing many digits. Half-integers are never singular.
		points[i] = num.Frac(int64(5-2*i), 2)
		model, err := singlesite.Vector(points[i])
		if err != nil {
			return err
		}
		sample := *e
		sample.Sites, sample.classes = []Site{{Model: model}}, nil
		for _, c := range e.classes {
			c.Model = model
			sample.classes = append(sample.classes, c)
		}
		samples[i], err = sample.at(progress.WithProgress(ctx, nil), digits)
		return errors.Join(err, task.Advance(1))
	})
	if err != nil {
		return nil, err
	}
	all := samples[0]
	return all, progress.ForEach(ctx, len(all)*(e.Order+1), func(i int) (err error) {
		result, order := i/(e.Order+1), i%(e.Order+1)
		values := make([]series.Coefficient, count)
		for j, sample := range samples {
			values[j] = sample[result].Coefficients[order]
		}
		all[result].Coefficients[order], err = series.InterpolateN(ctx, points, values, poles(spins(order)))
		return err
	})
}
