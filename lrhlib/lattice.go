package lrh

import (
	"errors"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/lattices/lattice"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/render/draw"
)

// Lattice is a periodic set of couplings J. The weight of a configuration has the
// factor exp(K Σ⟨xy⟩ Jₓᵧ χₓχᵧ), so with K = κ the paper's hopping is ℓ = −J. On the
// named lattices J is 1 between nearest neighbours, which lie at distance 1.
// [UnitCell] and [LongRange] make any other.
type Lattice struct {
	geometry *lattice.Lattice
}

func (l Lattice) checked() (*lattice.Lattice, error) {
	if l.geometry == nil {
		return nil, errors.New("the zero Lattice is no lattice: make one with a function such as lrh.Square()")
	}
	return l.geometry, nil
}

// ParseLattice returns the lattice with a name of the command line:
//
//   - chain, ladder, square, triangular, honeycomb, kagome, lieb, sc, bcc, fcc, hcp, diamond or pyrochlore;
//   - hypercubic:4 and the like, or hypercubic:D with the letter D;
//   - a [LongRange] lattice such as "bonds:1,0=J1 0,1=J1 1,1=1/2";
//   - a [UnitCell] without positions such as "cell:0-1@0,0;0-1@-1,0;0-1@0,-1=1/2", where
//     a-b@n joins site a of a cell to site b of the cell n further on;
//   - the name of a file for [ReadLattice], which ends in .json;
//   - "doubled:" before any of these, for [Lattice.Doubled].
func ParseLattice(name string) Lattice {
	if kind, rest, _ := strings.Cut(name, ":"); strings.EqualFold(strings.TrimSpace(kind), "doubled") {
		return ParseLattice(rest).Doubled()
	}
	if strings.HasSuffix(strings.ToLower(name), ".json") {
		return ReadLattice(name)
	}
	return newLattice(must(lattice.Named(name)))
}

// newLattice wraps a lattice that the user has described, and warns if it falls into pieces.
func newLattice(l *lattice.Lattice) Lattice {
	if how := l.Pieces(); how != "" {
		progress.Warn(DefaultContext(), "the lattice falls into pieces: %s", how)
	}
	return Lattice{l}
}

// Chain returns the one-dimensional lattice.
func Chain() Lattice { return ParseLattice("chain") }

// Ladder returns two chains joined by rungs. It has one dimension, along which distances are taken.
func Ladder() Lattice { return ParseLattice("ladder") }

// Square returns the square lattice.
func Square() Lattice { return ParseLattice("square") }

// Triangular returns the triangular lattice.
func Triangular() Lattice { return ParseLattice("triangular") }

// Honeycomb returns the honeycomb lattice.
func Honeycomb() Lattice { return ParseLattice("honeycomb") }

// Kagome returns the kagome lattice. Site 0 lies at the origin, and sites 1 and 2 halfway along the primitive vectors.
func Kagome() Lattice { return ParseLattice("kagome") }

// Lieb returns the square lattice with a site on each bond. Site 0 has four neighbours, and sites 1 and 2 have two.
func Lieb() Lattice { return ParseLattice("lieb") }

// SC returns the simple cubic lattice.
func SC() Lattice { return ParseLattice("sc") }

// BCC returns the body-centred cubic lattice.
func BCC() Lattice { return ParseLattice("bcc") }

// FCC returns the face-centred cubic lattice.
func FCC() Lattice { return ParseLattice("fcc") }

// HCP returns the hexagonal close-packed lattice. Its third primitive vector is the hexagonal axis.
func HCP() Lattice { return ParseLattice("hcp") }

// Pyrochlore returns the pyrochlore lattice. Site 0 lies at the origin, and sites 1 to 3 halfway along the primitive vectors.
func Pyrochlore() Lattice { return ParseLattice("pyrochlore") }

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

// SVG draws a few cells, with a colour for each sublattice and a style of line for each
// coupling. The sites of one cell bear their numbers, and their bonds are bold. Periodic
// directions are drawn unwrapped. It is empty past 3 dimensions or 256 sites in a cell.
func (l Lattice) SVG() string {
	if l.geometry != nil {
		if patch, ok := l.geometry.Patch(); ok {
			return draw.Lattice(patch)
		}
	}
	return ""
}

// Dimension returns the number of dimensions, or 0 if it is a symbol.
func (l Lattice) Dimension() int { return must(l.checked()).Dim() }

// Sublattices returns the number of sites in a cell. Each layer of an open direction has its own.
func (l Lattice) Sublattices() int { return must(l.checked()).Sites() }

// Supercell returns the same lattice with new primitive vectors, given in the old
// ones. Its sites are numbered by copy of the old cell, the one at the origin first.
func (l Lattice) Supercell(vectors ...[]int) Lattice {
	return Lattice{must(must(l.checked()).Supercell(vectors))}
}

// Doubled returns a bipartite lattice with a cell in which each site has one of the
// two colours, as a staggered field needs. That is its own cell if it can be, as on the
// honeycomb lattice, and else a [Lattice.Supercell] of twice the size, whose vectors its name shows.
func (l Lattice) Doubled() Lattice { return Lattice{must(must(l.checked()).Doubled())} }

// Substitute returns the lattice with a number for a symbol such as "J2". To scan
// a coupling, substitute in the series instead, which builds no further table.
func (l Lattice) Substitute(symbol string, value any) Lattice {
	s := must(namedSymbol(symbol))
	if s.Kind() != poly.KindCoupling {
		failf("%s is not the symbol of a coupling, such as J1", symbol)
	}
	return Lattice{must(must(l.checked()).Substitute(s.Index(), Num(value).value))}
}

// Infinite as a side of a box leaves that direction as it is.
const Infinite = lattice.Infinite

// OnBox returns the lattice wrapped on a periodic box with the given numbers of
// cells along its primitive vectors. Couplings that reach the same site add up.
// With [Infinite] sides it is a slab, on which μ₂ measures along those.
func (l Lattice) OnBox(sides ...int) Lattice {
	return Lattice{must(must(l.checked()).OnBox(sides))}
}

// OnOpenBox is [Lattice.OnBox] with free surfaces: the bonds that lead out are left
// out. The sites of each layer are sublattices, numbered layer by layer.
func (l Lattice) OnOpenBox(sides ...int) Lattice {
	return Lattice{must(must(l.checked()).OnOpenBox(sides))}
}

// WithBox returns the lattice on a box of the command line, such as "inf,6,open:4":
// each direction is infinite, periodic or open.
func (l Lattice) WithBox(sides string) Lattice {
	return Lattice{must(must(l.checked()).ParseBox(sides))}
}

// HoppingMatrix returns the paper's ℓ = −J between the sites of a lattice on a finite
// box. Sites are numbered by cell, with the last coordinate running fastest, and then as in the cell.
func (l Lattice) HoppingMatrix() Matrix {
	rows := must(must(l.checked()).HoppingMatrix())
	return Matrix{linalg.Matrix{N: len(rows), Entries: slices.Concat(rows...)}}
}
