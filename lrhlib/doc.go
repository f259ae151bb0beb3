// Package lrh computes linked cluster expansions: the free energy W and, by
// the graph rules of Banerjee and Niedermaier (arXiv:1812.06602), the Legendre
// effective action Γ. Numbers such as (22) are the equations of that paper.
//
// # Signs
//
// The weight of a configuration is exp(−S) with S = Σs(χ) + (κ/2)Σχℓχ and
// ℓₓₓ = 0. A ferromagnet with weight exp(K Σ⟨xy⟩ χₓχᵧ) has κℓ = −K, and
// v = tanh K. Sym includes the permutations of parallel edges. Lattice sums
// are unconstrained.
//
// # Values
//
// Values are immutable and safe for concurrent use: methods return new values,
// and slices and big numbers are copied on the way in and out. Arithmetic is
// exact unless the input is not, and results do not depend on the number of
// cores.
//
// String gives a value in full as plain text, and Latex in full as a formula
// without math delimiters. SVG and HTML give pictures and tables of bounded
// size. A value that can be large also has Preview, whose text and formula hold
// its first terms and say how many remain.
//
// # Calls
//
// Names follow one pattern. A short call, made for typing in a cell, returns its
// result alone and runs under [DefaultContext]. When it fails it panics with an
// [*Error], which a notebook shows as a message and [Try] turns into a value.
// Options go in a struct, or in With… methods that return a new value.
//
// Only a call that can take long has a twin, whose name ends in Context. It takes
// the caller's context first, stops when that ends, reports to [WithProgress], and
// returns its error. A shorthand has none of its own: [Expansion.Sub] is Add and
// Neg, and [Graph.Isomorphic] is Canonical and Equal. Calls of a second or so, as
// most of [Analysis] are, stop with the context of [SetDefaultContext].
//
// # Errors
//
// From short calls and twins alike, [errors.Is] tells bad input ([ErrInput]) from
// work past a limit ([ErrLimit]) and from an interrupt ([context.Canceled] or
// [context.DeadlineExceeded]).
package lrh
