// Package lattice describes periodic couplings J = −ℓ: a unit cell of sites with
// its bonds, repeated along directions that are infinite, periodic or open.
//
// A lattice is held as a periodic graph. A site of it is a site of the cell and an
// integer vector that names the cell, and a [Hop] leads from a site of the home
// cell to any other. The layers of an open direction become further sites of the
// cell, so that what remains is invariant under translations.
//
// Couplings are integers over one denominator, times a symbol J_n or 1, so that
// embedding sums are exact. Inexact ones are rounded to a grid finer than their
// error, which [Lattice.Tolerance] reports.
//
// The symmetry group is found from the bonds (symmetry.go). It sorts sites into
// classes and pairs of sites into [Orbits]. A symmetry that is missed costs time
// but changes no series. Positions (geometry.go) enter only distances, phases and
// pictures, and the group need not keep them.
package lattice

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math/big"
	"slices"
	"sync"
)

// MaxDim is the most dimensions in which displacements can be given.
const MaxDim = 6

// Vector is a displacement in primitive vectors. Unused components are zero.
type Vector [MaxDim]int

func (v Vector) plus(w Vector, times int) Vector {
	for i := range v {
		v[i] += times * w[i]
	}
	return v
}

func (v Vector) negative() Vector { return Vector{}.plus(v, -1) }

func axis(i int) (v Vector) {
	v[i] = 1
	return v
}

// Pair is site From of the home cell and site To of the cell By further on.
type Pair struct {
	From, To int
	By       Vector
}

func (p Pair) reversed() Pair { return Pair{p.To, p.From, p.By.negative()} }

// ComparePairs orders pairs by their sites, and then by their displacement.
func ComparePairs(p, q Pair) int {
	return cmp.Or(cmp.Compare(p.From, q.From), cmp.Compare(p.To, q.To), slices.Compare(p.By[:], q.By[:]))
}

// Hop is a coupling Weight/Denominator between a pair of sites. Its reverse is a
// hop too. A coupling such as J₁ + J₂ is several hops.
type Hop struct {
	Pair
	Weight *big.Int
	Symbol int // 0 for a number; 1+i if it multiplies the symbol Symbols()[i]
}

// Lattice is an immutable set of couplings.
type Lattice struct {
	structure
	labels []int // by site, or nil: symmetries keep them

	findGroup sync.Once
	group     *group
}

// structure is all of a lattice that does not depend on the labels of its sites.
type structure struct {
	name   string
	dim    int
	sites  int
	period Vector // zero unless the direction is periodic
	layers Vector // zero unless the direction is open
	geometry

	hops        []Hop // sorted, with non-zero weights
	symbols     []int
	denominator *big.Int
	tolerance   float64 // bounds the error of each coupling; 0 if they are exact
	// uncertain counts the couplings that have an error, those rounded to zero too.
	uncertain int
	reach     int // bounds the length of the displacements, those rounded to zero too

	dense *Dense // of a kernel whose sums go through Fourier transforms

	cell      *Cell // what the lattice was built from; nil for a kernel and for hypercubic ≠ 0
	unwrapped []Hop // the hops before periodic directions were wrapped
	// hypercubic is the D of a hypercubic lattice that is not held as hops, or symbolicD.
	hypercubic int
}

const symbolicD = -1

// String returns the lattice's name.
func (l *Lattice) String() string { return l.name }

// Symbolic reports whether the lattice is hypercubic with D as a symbol.
func (l *Lattice) Symbolic() bool { return l.hypercubic == symbolicD }

// HighDimension returns the D of a hypercubic lattice whose tables are those of
// the symbolic one at that D, or 0.
func (l *Lattice) HighDimension() int { return max(l.hypercubic, 0) }

// Dim returns the number of dimensions, or 0 if it is a symbol.
func (l *Lattice) Dim() int { return max(l.dim, l.hypercubic) }

// Sites returns the number of sites in a cell. With open directions they are
// numbered by layer, the last direction running faster, and then as in the unit cell.
func (l *Lattice) Sites() int { return l.sites }

// Hops returns the couplings of all sites of a cell, sorted by From. The caller must not change them.
func (l *Lattice) Hops() []Hop { return l.hops }

// Coordination returns the most hops that leave one site.
func (l *Lattice) Coordination() int {
	counts := make([]int, l.sites)
	for _, h := range l.hops {
		counts[h.From]++
	}
	return slices.Max(counts)
}

// Symbols returns the n of each symbol J_n in the couplings, ascending.
func (l *Lattice) Symbols() []int { return l.symbols }

// Denominator returns the common denominator of the couplings.
func (l *Lattice) Denominator() *big.Int { return l.denominator }

// Tolerance returns a bound on the error of each coupling, and how many in a cell have one.
func (l *Lattice) Tolerance() (bound float64, couplings int) { return l.tolerance, l.uncertain }

// Reach bounds the length of the hops along the infinite directions.
func (l *Lattice) Reach() int { return l.reach }

// Periods returns, by direction, 0 if it is infinite, its period if it is periodic, and −1 if it is open.
func (l *Lattice) Periods() []int {
	periods := slices.Clone(l.period[:l.dim])
	for i := range periods {
		if l.layers[i] != 0 {
			periods[i] = -1
		}
	}
	return periods
}

// Finite reports whether no direction is infinite.
func (l *Lattice) Finite() bool { return l.hypercubic == 0 && !slices.Contains(l.Periods(), 0) }

// Unit reports whether every coupling is exactly 1, so that parallel edges change no embedding number.
func (l *Lattice) Unit() bool {
	return l.tolerance == 0 && len(l.symbols) == 0 &&
		!slices.ContainsFunc(l.hops, func(h Hop) bool { return h.Weight.Cmp(l.denominator) != 0 })
}

// Bipartite reports whether a colouring shows that no odd cycle can be embedded.
func (l *Lattice) Bipartite() bool {
	if l.hypercubic != 0 {
		return true
	}
	// A coupling that was rounded to zero might close an odd cycle.
	_, ok := l.alternation()
	return ok && l.uncertain <= len(l.hops) && l.dense == nil
}

// alternation looks for two colours that alternate along every hop. The colour of
// a site is its own in the home cell, flipped by each step along one of the axes returned.
func (l *Lattice) alternation() (axes int, ok bool) {
	leaving := byOrigin(l.sites, l.hops)
	parity := func(v Vector) (odd int) {
		for i := range l.dim {
			odd ^= (axes >> i) & v[i] & 1
		}
		return odd
	}
	for axes = range 1 << l.dim {
		ok = true
		for i := range l.dim {
			ok = ok && (axes>>i)&l.period[i]&1 == 0
		}
		colour := make([]int, l.sites)
		for _, step := range spanningForest(leaving, 0) {
			if !step.root {
				colour[step.To] = colour[step.From] ^ parity(step.By) ^ 1
			}
		}
		if ok && !slices.ContainsFunc(l.hops, func(h Hop) bool { return colour[h.From]^colour[h.To] == parity(h.By) }) {
			return axes, true
		}
	}
	return 0, false
}

// releasedFingerprints keeps the names under which tables of the honeycomb and
// diamond lattices were stored when those had a description of their own.
var releasedFingerprints = map[string]string{
	"e649ee7337b2f8801973a599": "b40675713a654695202a9124",
	"1b1e1f844cade5024fa6601b": "b692fe7722cc367ee75aeba9",
}

// Fingerprint identifies all that a block table depends on. It names stored
// tables, so the text for a Bravais lattice without symbols must never change.
func (l *Lattice) Fingerprint() string {
	along, across, bravais := l.bravais()
	text := fmt.Appendln(nil, l.dim, l.period, l.denominator, along, across, false, l.hypercubic, l.tolerance, l.uncertain)
	hash := func() string {
		sum := sha256.Sum256(text)
		return hex.EncodeToString(sum[:12])
	}
	for _, h := range l.hops {
		if text = fmt.Appendln(text, h.By, h.Weight); !bravais || len(l.symbols) > 0 {
			text = fmt.Appendln(text, h.From, h.To, h.Symbol)
		}
	}
	if text = l.dense.appendTo(text); bravais {
		return hash()
	}
	text = fmt.Appendln(text, l.sites, l.layers, l.norm)
	if released, ok := releasedFingerprints[hash()]; ok && l.labels == nil {
		return released
	}
	// The group numbers the classes and orbits that a table refers to.
	text = fmt.Appendln(text, l.symmetry().generators)
	return hash()
}

// wrap returns the image of v in the periodic box centred on the origin.
func (l *Lattice) wrap(v Vector) Vector {
	for i, n := range l.period {
		if n != 0 {
			if v[i] = (v[i]%n + n) % n; 2*v[i] > n {
				v[i] -= n
			}
		}
	}
	return v
}
