package lrh

import (
	"errors"
	"slices"

	"lrh/lrhlib/internal/lattices/lattice"
	"lrh/lrhlib/internal/models/finite"
)

// Lattice is a set of translation-invariant couplings J. The weight of a
// configuration has the factor exp(K Σ⟨xy⟩ Jₓᵧ χₓχᵧ), so with K = κ the paper's
// hopping is ℓ = −J. On the named lattices J is 1 between nearest neighbours,
// which lie at distance 1.
type Lattice struct {
	geometry *lattice.Lattice
}

func (l Lattice) checked() (*lattice.Lattice, error) {
	if l.geometry == nil {
		return nil, errors.New("the zero Lattice is no lattice: make one with a function such as lrh.Square()")
	}
	return l.geometry, nil
}

// ParseLattice returns the lattice with a name of the command line: chain,
// square, triangular, honeycomb, sc, bcc, fcc, diamond, hypercubic:4 and the
// like, hypercubic:D with the letter D, or a [LongRange] lattice such as
// "bonds:1,0=1 0,1=1 1,1=1/2".
func ParseLattice(name string) Lattice { return Lattice{must(lattice.Named(name))} }

// Chain returns the one-dimensional lattice.
func Chain() Lattice { return ParseLattice("chain") }

// Square returns the square lattice.
func Square() Lattice { return ParseLattice("square") }

// Triangular returns the triangular lattice.
func Triangular() Lattice { return ParseLattice("triangular") }

// Honeycomb returns the honeycomb lattice.
func Honeycomb() Lattice { return ParseLattice("honeycomb") }

// SC returns the simple cubic lattice.
func SC() Lattice { return ParseLattice("sc") }

// BCC returns the body-centred cubic lattice.
func BCC() Lattice { return ParseLattice("bcc") }

// FCC returns the face-centred cubic lattice.
func FCC() Lattice { return ParseLattice("fcc") }

// Diamond returns the diamond lattice.
func Diamond() Lattice { return ParseLattice("diamond") }

// Hypercubic returns the hypercubic lattice in d dimensions.
func Hypercubic(d int) Lattice { return Lattice{must(lattice.Hypercubic(d))} }

// HypercubicD returns the hypercubic lattice whose dimension is the symbol D.
// The coefficients of its series are polynomials in D.
func HypercubicD() Lattice { return Lattice{lattice.SymbolicHypercubic()} }

// String returns the lattice's name.
func (l Lattice) String() string {
	if l.geometry == nil {
		return "no lattice"
	}
	return l.geometry.String()
}

// Dimension returns the number of dimensions, or 0 if it is a symbol.
func (l Lattice) Dimension() int { return must(l.checked()).Dim() }

// OnBox returns the lattice wrapped on a periodic box with the given numbers of
// sites along its primitive axes. Couplings that reach the same site add up.
func (l Lattice) OnBox(sides ...int) Lattice {
	return Lattice{must(must(l.checked()).OnBox(sides))}
}

// HoppingMatrix returns the paper's ℓ = −J between the sites of a lattice on a
// periodic box. Sites are numbered with the last coordinate running fastest.
func (l Lattice) HoppingMatrix() Matrix {
	rows := must(must(l.checked()).HoppingMatrix())
	return Matrix{finite.Matrix{N: len(rows), Entries: slices.Concat(rows...)}}
}
