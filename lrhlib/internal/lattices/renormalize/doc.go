// Package renormalize turns a lattice's table of blocks into high-temperature
// series, for any single-site measure or with its cumulants as symbols.
//
// The method is the vertex renormalization of the linked cluster expansion
// (Wortis, "Linked cluster expansion", in Domb and Green, vol. 3), derived in
// solver.go. Correlations are chains of blocks with two roots (chain.go), and O(N)
// models reduce to the scalar equations by a rescaling (vector.go).
//
// All sums run on integers: exact input is scaled until nothing needs a
// denominator, and inexact input is held in fixed point with a bound on its error
// (units.go, ring.go). The working precision rises until the digits asked for survive.
package renormalize
