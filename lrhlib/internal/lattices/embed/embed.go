// Package embed computes free embedding numbers: for a block b on a lattice,
//
//	E(b) = Σ Π J(x_u, x_v),
//
// with a factor for each edge, and the sum running freely over the sites of all
// vertices but one, so that vertices may coincide. E is split by the classes of the
// vertices' sites, by the powers of symbols and, on request, by the place of two
// roots. All sums are exact.
//
// One method serves every lattice that is held as hops:
//
//   - Each vertex is confined to one class of sites, in all ways that the hops
//     allow (counter.go).
//   - A vertex with two neighbours is summed out by a convolution, and parallel links
//     multiply. The pieces so formed are propagators, functions of a pair of sites,
//     and the same few thousand recur in millions of blocks (propagator.go, reduce.go).
//   - The vertices that remain are placed by backtracking, each on one site of each
//     orbit of the symmetries that fix the earlier ones (plan.go, sum.go, stabiliser.go).
//   - A weight on the roots is one more link between them. Symbols and places ride
//     along as exponents of polynomials (tags.go).
//   - Arithmetic is in machine words, modulo as many moduli as a bound on E calls for.
//
// The hypercubic lattice with D as a symbol has a method of its own (cuts.go).
package embed

import (
	"context"
	"fmt"
	"math/big"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/lattice"
)

// maxVertices is the width of a vertex set.
const maxVertices = 32

// Weighting says what an embedding of a block with two roots counts for.
type Weighting int

// The weightings.
const (
	Plain   Weighting = iota // 1; the roots are ignored
	Moments                  // the roots' squared distance, times the NormScale of a Centred lattice
	Places                   // 1, in a Term for each orbit of the roots' pair of sites
)

// Roots are the two distinct vertices of a weighting.
type Roots struct{ U, V int }

// Term is the part of an embedding number with given classes of sites, powers of symbols and place of the roots.
type Term struct {
	Classes [maxVertices]uint8 // of each vertex
	Powers  [8]uint8           // Powers[0] of D, Powers[1+i] of the symbol Symbols()[i]
	Place   int                // with Places: the orbit of (x_U, x_V), as the lattice's Orbits numbers them
	// Value is E × Denominator^edges: per site if there is one class, else per
	// cell; with Places, for one pair of that orbit.
	Value big.Int
}

// Counter counts embeddings on one lattice. It serves one goroutine.
type Counter interface {
	// Count returns the terms of E(g). Those that are zero may be left out, unless
	// the couplings are inexact. They are valid until the next call.
	Count(ctx context.Context, g *enum.Graph, roots Roots) ([]Term, error)
}

// Counters prepares l for blocks of at most maxEdges edges and returns a
// function that makes Counters for it.
func Counters(l *lattice.Lattice, maxEdges int, w Weighting) (func() Counter, error) {
	if l.Symbolic() && w != Places {
		return func() Counter { return new(cutCounter) }, nil
	}
	if w == Moments && !l.Centred() {
		return nil, fmt.Errorf("internal error: moments were asked for on the %v, which is not centred", l)
	}
	// Any two vertices of a block lie on a cycle, so no distance exceeds half the edges.
	space, err := l.Space(max(1, maxEdges/2))
	if err != nil {
		return nil, err
	}
	s := newSectors(l, space)
	if limit := s.longestRing(maxEdges); limit < maxEdges {
		return nil, fault.Limitf("the cell of the %v is too large for order %d: with %d classes of unlike sites the limit is %d", l, maxEdges, len(s.members), limit)
	}
	return func() Counter { return newResidueCounter(l, s, w) }, nil
}
