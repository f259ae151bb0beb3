// Package analysis estimates how a function behaves near its singularity,
//
//	F ≈ A·t^−γ·|ln t|^q·(1 + c·t^θ + …),  t = 1 − x/x_c,
//
// from the first terms of its power series.
//
// Locate has two independent methods. Differential approximants (pool.go) need no
// assumption and cope with any other singularities, but take a correction with
// θ < 1 for a part of the exponent. A fit to the asymptotic form of the coefficients
// (asymptotic.go) knows of θ and q, but needs x_c to be the nearest singularity.
// A third look at the series (crossover.go) tells whether it is long enough for either.
// Joint analyses (joint.go) and resummed values (resum.go) build on Locate.
//
// An uncertainty is a judgement, meant to hold the true value 19 times in 20. The
// constants behind it were fixed on one half of the series in the coverage study,
// coverage_long_test.go, and docs/analysis.md reports the other half. A change
// of one must keep to that split. None depends on a model or a lattice.
//
// The classical methods are reviewed by Guttmann in Phase Transitions and Critical
// Phenomena, volume 13 (1989). Results do not depend on the number of cores.
package analysis
