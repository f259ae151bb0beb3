package embed

import (
	"cmp"
	"math/bits"
	"slices"
)

// A tag packs the exponents of a monomial, so that multiplying adds tags: one for
// each symbol, and above those the orbit of the roots. Only one link of a block
// carries that orbit, so its "exponent" arrives unchanged.
const (
	powerBits  = 5 // holds any order
	placeShift = powerBits * (len(Term{}.Powers) - 1)
)

// symbolTag returns the tag of a lattice.Hop's Symbol.
func symbolTag(symbol int) uint64 {
	if symbol == 0 {
		return 0
	}
	return 1 << (powerBits * (symbol - 1))
}

func (t *Term) setTag(tag uint64) {
	t.Place = int(tag >> placeShift)
	for i := 1; i < len(t.Powers); i, tag = i+1, tag>>powerBits {
		t.Powers[i] = uint8(tag & (1<<powerBits - 1))
	}
}

type monomial struct{ tag, value uint64 }

// polynomial has no two monomials with the same tag.
type polynomial []monomial

var one = polynomial{{0, 1}}

// collector adds up monomials, in a hash table that is emptied by a change of stamp.
type collector struct {
	sum   polynomial
	slots []slot
	shift int
	stamp uint64
}

type slot struct {
	stamp, tag uint64
	index      int
}

func (c *collector) reset() { c.sum, c.stamp = c.sum[:0], c.stamp+1 }

// find returns the slot that has a tag, or else a free one for it.
func (c *collector) find(tag uint64) *slot {
	const golden = 0x9e3779b97f4a7c15
	for i := int(tag * golden >> (c.shift & 63)); ; i = (i + 1) & (len(c.slots) - 1) {
		if s := &c.slots[i]; s.stamp != c.stamp || s.tag == tag {
			return s
		}
	}
}

func (c *collector) grow() {
	c.slots = make([]slot, max(64, 4*len(c.slots)))
	c.shift, c.stamp = bits.LeadingZeros64(uint64(len(c.slots)-1)), c.stamp+1
	for i, m := range c.sum {
		*c.find(m.tag) = slot{c.stamp, m.tag, i}
	}
}

// addProduct adds factor·p·q.
func (c *collector) addProduct(mod modulus, factor uint64, p, q polynomial) {
	for _, a := range p {
		for 2*(len(c.sum)+len(q)) >= len(c.slots) {
			c.grow()
		}
		scaled := mod.mul(factor, a.value)
		for _, b := range q {
			tag, value := a.tag+b.tag, mod.mul(scaled, b.value)
			if s := c.find(tag); s.stamp == c.stamp {
				c.sum[s.index].value = mod.add(c.sum[s.index].value, value)
			} else {
				*s, c.sum = slot{c.stamp, tag, len(c.sum)}, append(c.sum, monomial{tag, value})
			}
		}
	}
}

// take returns a sorted copy of the sum without its zeros, and starts afresh.
func (c *collector) take() (p polynomial) {
	if len(c.sum) > 0 {
		p = slices.DeleteFunc(slices.Clone(c.sum), func(m monomial) bool { return m.value == 0 })
		slices.SortFunc(p, func(a, b monomial) int { return cmp.Compare(a.tag, b.tag) })
	}
	c.reset()
	return p
}
