// Package embed computes free embedding numbers: for a block b on a lattice,
// E(b) = Σ Π J(x_u − x_v), the sum running freely over all vertices but one.
package embed

import (
	"context"
	"errors"
	"math/big"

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
	Moments                  // the roots' squared distance, times the lattice's NormScale
	Places                   // 1, in a Term for each orbit of the roots' pair of sites
)

// Roots are the two vertices of a weighting.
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
	// Count returns the terms of E(g). Those that are zero may be left out.
	// They are valid until the next call.
	Count(ctx context.Context, g *enum.Graph, roots Roots) ([]Term, error)
}

// Counters prepares l for blocks of at most maxEdges edges and returns a
// function that makes Counters for it.
func Counters(l *lattice.Lattice, maxEdges int, w Weighting) (func() Counter, error) {
	if w == Places {
		return nil, errors.New("embedding numbers by place are not available yet")
	}
	if l.Symbolic() {
		return func() Counter { return new(cutCounter) }, nil
	}
	// Any two vertices of a block lie on a cycle, so no distance exceeds half the edges.
	space, err := l.Space(max(1, maxEdges/2))
	if err != nil {
		return nil, err
	}
	return func() Counter { return newResidueCounter(l, space) }, nil
}
