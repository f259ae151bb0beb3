// Package lattice describes translation-invariant couplings J = −ℓ: the named
// lattices, and long-range ones given by displacement or by a momentum kernel.
package lattice

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math/big"
	"slices"
)

// MaxDim is the most dimensions in which displacements can be given.
const MaxDim = 6

// Vector is a displacement in lattice coordinates. Unused components are zero.
type Vector [MaxDim]int

func (v Vector) plus(w Vector, times int) Vector {
	for i := range v {
		v[i] += times * w[i]
	}
	return v
}

func (v Vector) negative() Vector { return Vector{}.plus(v, -1) }

// Hop is a coupling Weight/Denominator to the site displaced By.
type Hop struct {
	By     Vector
	Weight *big.Int
}

// Lattice is an immutable set of couplings on which all sites are alike.
type Lattice struct {
	name        string
	dim         int
	period      Vector // zero if the lattice is infinite
	hops        []Hop  // sorted, with non-zero weights
	denominator *big.Int
	tolerance   float64 // bounds the error of each coupling; 0 if they are exact
	// uncertain counts the couplings that have an error, those rounded to zero too.
	uncertain int
	reach     int // bounds the length of the displacements, those rounded to zero too

	// |x|² = (along·Σxᵢ² + across·Σ_{i≠j} xᵢxⱼ)/along, so that each axis has length 1.
	along, across int

	// directed says that hops lead from one sublattice to the other, and their negatives back.
	directed bool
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

// Hops returns the couplings of one site. The caller must not change them.
func (l *Lattice) Hops() []Hop { return l.hops }

// Denominator returns the common denominator of the couplings.
func (l *Lattice) Denominator() *big.Int { return l.denominator }

// Tolerance returns a bound on the error of each coupling, and how many have one.
func (l *Lattice) Tolerance() (bound float64, couplings int) { return l.tolerance, l.uncertain }

// Reach bounds the length of the displacements of a lattice given by them.
func (l *Lattice) Reach() int { return l.reach }

// Directed reports whether Hops leads from one of two sublattices to the other.
func (l *Lattice) Directed() bool { return l.directed }

// Periodic reports whether the lattice is a finite periodic box.
func (l *Lattice) Periodic() bool { return l.period[0] != 0 }

// NormScale is the factor by which Space.Norm exceeds |x|².
func (l *Lattice) NormScale() int { return l.along }

// Unit reports whether every coupling is exactly 1, so that parallel edges change no embedding number.
func (l *Lattice) Unit() bool {
	return l.tolerance == 0 && !slices.ContainsFunc(l.hops, func(h Hop) bool { return h.Weight.Cmp(l.denominator) != 0 })
}

// Bipartite reports whether a sum of coordinates shows that no odd cycle can be embedded.
func (l *Lattice) Bipartite() bool {
	if l.directed || l.hypercubic != 0 {
		return true
	}
	// A coupling that was rounded to zero might close an odd cycle.
	if l.uncertain > len(l.hops) {
		return false
	}
	for axes := 1; axes < 1<<l.dim; axes++ {
		separates := true
		for i := range l.dim {
			separates = separates && (axes>>i)&l.period[i]&1 == 0
		}
		for _, h := range l.hops {
			parity := 0
			for i := range l.dim {
				parity ^= (axes >> i) & h.By[i] & 1
			}
			separates = separates && parity == 1
		}
		if separates {
			return true
		}
	}
	return false
}

// Fingerprint identifies all that a block table depends on.
func (l *Lattice) Fingerprint() string {
	text := fmt.Appendln(nil, l.dim, l.period, l.denominator, l.along, l.across, l.directed, l.hypercubic, l.tolerance, l.uncertain)
	for _, h := range l.hops {
		text = fmt.Appendln(text, h.By, h.Weight)
	}
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:12])
}

// product is the scalar product times NormScale.
func (l *Lattice) product(v, w Vector) int {
	var diagonal, sumV, sumW int
	for i := range l.dim {
		diagonal, sumV, sumW = diagonal+v[i]*w[i], sumV+v[i], sumW+w[i]
	}
	return l.along*diagonal + l.across*(sumV*sumW-diagonal)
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

func compareHops(a, b Hop) int { return slices.Compare(a.By[:], b.By[:]) }
