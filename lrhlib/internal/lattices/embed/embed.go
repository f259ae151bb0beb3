// Package embed computes free embedding numbers: for a block b on a lattice,
// E(b) = Σ Π J(x_u − x_v), the sum running freely over all vertices but one.
package embed

import (
	"context"
	"math/big"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/lattice"
)

// maxVertices is the width of a vertex set.
const maxVertices = 32

// Roots are two vertices whose squared distance, times the lattice's NormScale,
// weights each embedding. Equal roots, as in the zero value, weight nothing.
type Roots struct{ U, V int }

// Counter counts embeddings on one lattice. It serves one goroutine.
type Counter interface {
	// Count returns E(g) times Denominator^edges as the coefficients of D⁰, D¹, ….
	// They are valid until the next call.
	Count(ctx context.Context, g *enum.Graph, roots Roots) ([]big.Int, error)
}

// Counters prepares l for blocks of at most maxEdges edges and returns a
// function that makes Counters for it.
func Counters(l *lattice.Lattice, maxEdges int) (func() Counter, error) {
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
