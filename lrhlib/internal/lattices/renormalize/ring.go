package renormalize

import (
	"math"
	"math/big"
)

// ring is the arithmetic of the solver. A nil element is an exact zero, which
// is how the zeros that parity gives cost nothing. Elements are never changed.
type ring[T any] interface {
	// Accumulate adds a·b to the running sum.
	Accumulate(a, b *T)
	// Take returns the running sum and resets it.
	Take() *T
	// Times returns n·a.
	Times(a *T, n int) *T
	// Over returns a/b. In exact work b must divide a.
	Over(a *T, b *fixed) *T
	// Constant returns x as an element.
	Constant(x *fixed) *T
}

// fixed is a number mantissa·2⁻ᵖ with an error of at most radius·2⁻ᵖ, where p
// is the precision of its ring. Exact work has p = 0 and is scaled so that all
// numbers are integers. Either way a sum of products needs no gcd.
type fixed struct {
	mantissa big.Int
	radius   float64
	size     float64 // bounds the absolute value; not kept in exact work
}

// roundUp makes up for the rounding of the float64 sums that bound errors.
const roundUp = 1 + 1e-9

// fixedRing is the ring of numbers.
type fixedRing struct {
	precision uint
	sum       fixed
	product   big.Int
	numbers   slab[fixed]
	words     slab[big.Word]
}

func (r *fixedRing) exact() bool { return r.precision == 0 }

func (r *fixedRing) Accumulate(a, b *fixed) { r.addProduct(&r.sum, a, b) }

// addProduct adds a·b to sum, whose mantissa has twice the precision.
func (r *fixedRing) addProduct(sum, a, b *fixed) {
	sum.mantissa.Add(&sum.mantissa, r.product.Mul(&a.mantissa, &b.mantissa))
	sum.radius += a.size*b.radius + b.size*a.radius
}

func (r *fixedRing) Take() *fixed {
	x := r.round(&r.sum)
	r.sum.mantissa.SetInt64(0)
	r.sum.radius = 0
	return x
}

// round returns a sum of products at the ring's precision.
func (r *fixedRing) round(sum *fixed) *fixed {
	if sum.mantissa.Sign() == 0 && sum.radius == 0 {
		return nil
	}
	if r.exact() {
		return r.keep(&sum.mantissa, 0)
	}
	return r.keep(r.product.Rsh(&sum.mantissa, r.precision), sum.radius)
}

// keep returns a number with a copy of a mantissa that has just been truncated.
func (r *fixedRing) keep(mantissa *big.Int, radius float64) *fixed {
	x := r.numbers.one()
	x.radius = radius
	x.mantissa.SetBits(r.words.take(len(mantissa.Bits()))[:0]).Set(mantissa)
	return r.rounded(x)
}

// rounded completes a number whose mantissa has just been truncated.
func (r *fixedRing) rounded(x *fixed) *fixed {
	if !r.exact() {
		x.radius = (x.radius + 1) * roundUp
		// The floor keeps an underflow from passing for an exact zero.
		x.size = (r.magnitude(x) + math.Ldexp(x.radius, -int(r.precision)) + 0x1p-900) * roundUp
	}
	return x
}

// magnitude returns the absolute value of the midpoint, to float64 accuracy.
func (r *fixedRing) magnitude(x *fixed) float64 {
	const wordBits = 32 << (^uint(0) >> 63)
	words := x.mantissa.Bits()
	top, i := 0.0, len(words)
	for ; i > 0 && top < 0x1p53; i-- {
		top = top*(1<<wordBits) + float64(words[i-1])
	}
	return math.Ldexp(top, i*wordBits-int(r.precision))
}

func (r *fixedRing) Times(a *fixed, n int) *fixed {
	if a == nil {
		return nil
	}
	factor := math.Abs(float64(n)) * roundUp
	x := &fixed{radius: a.radius * factor, size: a.size * factor}
	x.mantissa.Mul(&a.mantissa, r.product.SetInt64(int64(n)))
	return x
}

func (r *fixedRing) Over(a, b *fixed) *fixed {
	if a == nil {
		return nil
	}
	x := new(fixed)
	x.mantissa.QuoRem(x.mantissa.Lsh(&a.mantissa, r.precision), &b.mantissa, &r.product)
	if r.exact() {
		if r.product.Sign() != 0 {
			panic("renormalize: the scaling to integers left a remainder")
		}
		return x
	}
	least := r.magnitude(b)/roundUp - math.Ldexp(b.radius, -int(r.precision))
	if least <= 0 {
		x.radius = math.Inf(1)
	} else {
		x.radius = (a.radius + a.size/least*b.radius) / least
	}
	return r.rounded(x)
}

func (r *fixedRing) Constant(x *fixed) *fixed { return x }

// integer returns n without error.
func (r *fixedRing) integer(n int) *fixed {
	x := &fixed{size: math.Abs(float64(n))}
	x.mantissa.Lsh(big.NewInt(int64(n)), r.precision)
	return x
}
