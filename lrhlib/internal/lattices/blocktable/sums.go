package blocktable

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/lattices/lattice"
)

func (v Vertex) lines() int { return int(v.Degree) + int(v.Transverse) }

// letter packs a vertex into a number that sorts as vertices do.
type letter uint32

func (v Vertex) letter() letter {
	return letter(v.Class)<<16 | letter(v.Degree)<<8 | letter(v.Transverse)
}

func (l letter) vertex() Vertex { return Vertex{uint8(l >> 16), uint8(l >> 8), uint8(l)} }

// word is a multiset of vertices: the three bytes of each, ascending.
type word string

// spell sorts the letters and returns their word.
func spell(letters []letter) word {
	slices.Sort(letters)
	return word(appendLetters(make([]byte, 0, 3*MaxOrder), letters))
}

func appendLetters(bytes []byte, letters []letter) []byte {
	for _, l := range letters {
		bytes = append(bytes, uint8(l>>16), uint8(l>>8), uint8(l))
	}
	return bytes
}

func (w word) vertices() []Vertex {
	vertices := make([]Vertex, len(w)/3)
	for i := range vertices {
		vertices[i] = Vertex{w[3*i], w[3*i+1], w[3*i+2]}
	}
	return vertices
}

// heading names an entry.
type heading struct {
	others word
	roots  [2]letter // ascending; zero if there are none
	place  lattice.Pair
}

func (h heading) entry() Entry {
	e := Entry{Vertices: h.others.vertices(), Roots: [2]Vertex{h.roots[0].vertex(), h.roots[1].vertex()}, Place: h.place}
	ends := e.Roots[0].lines() + e.Roots[1].lines()
	for _, v := range e.Vertices {
		ends += v.lines()
	}
	e.Order = ends / 2
	return e
}

// key names the terms of an entry that differ only in their power of D.
type key struct {
	heading
	powers Powers // with D = 0
}

func compareKeys(a, b key) int {
	if c := cmp.Or(cmp.Compare(a.roots[0], b.roots[0]), cmp.Compare(a.roots[1], b.roots[1]), cmp.Compare(a.others, b.others)); c != 0 {
		return c
	}
	return cmp.Or(
		lattice.ComparePairs(a.place, b.place), cmp.Compare(a.powers.Loops, b.powers.Loops), slices.Compare(a.powers.J[:], b.powers.J[:]),
	)
}

// oddness is what Request.MaxOdd bounds.
func (e Entry) oddness() (odd int) {
	for _, v := range e.Vertices {
		odd += v.lines() & 1
	}
	if e.Roots[0].lines() != 0 {
		odd += 4 - e.Roots[0].lines()&1 - e.Roots[1].lines()&1
	}
	return odd
}

// sums is a table, or a part of one, in integers that can simply be added: the
// coefficients of D⁰, D¹, …, each times 2·l!, times the couplings' denominator to
// the l, and with Moments times the lattice's NormScale. Inexact couplings have no
// D, and their second value is the same sum with E = 1, which bounds the error;
// for dense couplings it is that bound itself.
type sums map[key][]*big.Int

func (s sums) keys() []key { return slices.SortedFunc(maps.Keys(s), compareKeys) }

// add adds values, which it may keep, to an entry.
func (s sums) add(k key, values []*big.Int) {
	old := s[k]
	for i := range min(len(old), len(values)) {
		old[i].Add(old[i], values[i])
	}
	if len(values) > len(old) {
		s[k] = append(old, values[len(old):]...)
	}
}
