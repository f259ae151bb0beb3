package skeleton

import (
	"math/bits"
	"slices"
)

type term struct {
	monomial
	coefficient residue
}

// unit is the polynomial 1.
var unit = []term{{coefficient: one}}

func constant(c residue) []term { return []term{{coefficient: c}} }

// polynomial is a sum of terms under a hash index. The zero value is empty.
type polynomial struct {
	terms []term
	index []uint32 // one more than a term's position, or 0; at most half full
	shift uint8    // turns a hash into a position in index
}

func (p *polynomial) reset() { p.terms, p.index = p.terms[:0], p.index[:0] }

// release is reset for a polynomial that will seldom be as large again.
func (p *polynomial) release() {
	const keptTerms = 1 << 18
	if p.reset(); cap(p.terms) > keptTerms {
		*p = polynomial{}
	}
}

// home is the first position in the index at which m is sought.
func (p *polynomial) home(m monomial) int {
	const a, b = 0xd1342543de82ef95, 0x9e3779b97f4a7c15
	return int((((m.roots+uint64(m.label)<<44)*b+m.closed)*a + m.open) * b >> (p.shift & 63))
}

// reserve makes room for so many more terms.
func (p *polynomial) reserve(more int) {
	if p.terms = slices.Grow(p.terms, more); 2*(len(p.terms)+more) <= len(p.index) {
		return
	}
	size := 4 << bits.Len(uint(len(p.terms)+more))
	p.index, p.shift = slices.Grow(p.index[:0], size)[:size], uint8(64-bits.TrailingZeros(uint(size)))
	clear(p.index)
	for n := range p.terms {
		i := p.home(p.terms[n].monomial)
		for p.index[i] != 0 {
			i = (i + 1) & (size - 1)
		}
		p.index[i] = uint32(n + 1)
	}
}

// at returns the coefficient of m, valid until the next call.
func (p *polynomial) at(m monomial) *residue {
	p.reserve(1)
	for i := p.home(m); ; i = (i + 1) & (len(p.index) - 1) {
		if p.index[i] == 0 {
			p.terms = append(p.terms, term{monomial: m})
			p.index[i] = uint32(len(p.terms))
		}
		if t := &p.terms[p.index[i]-1]; t.monomial == m {
			return &t.coefficient
		}
	}
}

// add adds a·b·m.
func (p *polynomial) add(m monomial, a, b *residue) { p.at(m).addProduct(a, b) }

// summand is a monomial times the coefficients of two terms.
type summand struct {
	monomial
	left, right uint32
}

// batchSize is about how many summands are worth adding at a time.
const batchSize = 128

// batch adds products of the coefficients of two lists of terms to a polynomial, many at a time.
type batch struct {
	sum         *polynomial
	left, right []term // not those of sum
	summands    []summand
	count       int
}

// begin starts the products for a sum, which is whole after flush.
func (b *batch) begin(sum *polynomial, left, right []term) {
	b.sum, b.left, b.right = sum, left, right
	if size := batchSize + 2*len(right); len(b.summands) < size {
		b.summands = make([]summand, 2*size)
	}
}

// next comes before the summands of each left term, which may be twice as many as the right terms.
func (b *batch) next() {
	if b.count >= batchSize {
		b.flush()
	}
}

// add adds m times the coefficients of left[i] and right[j].
func (b *batch) add(m monomial, i, j int) {
	s := &b.summands[b.count]
	s.closed, s.open, s.roots, s.label, s.left, s.right = m.closed, m.open, m.roots, m.label, uint32(i), uint32(j)
	b.count++
}

func (b *batch) flush() {
	if b.count > 0 {
		b.sum.reserve(b.count)
		b.sum.accumulate(b.summands[:b.count], b.left, b.right)
		b.count = 0
	}
}

// addScaled adds a constant times the terms to sum.
func (b *batch) addScaled(sum *polynomial, terms, constant []term) {
	b.begin(sum, terms, constant)
	for i := range terms {
		b.next()
		b.add(terms[i].monomial, i, 0)
	}
	b.flush()
}

func (p *polynomial) accumulatePortably(summands []summand, left, right []term) {
	for _, s := range summands {
		p.add(s.monomial, &left[s.left].coefficient, &right[s.right].coefficient)
	}
}
