package contract

import (
	"context"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
)

// integers is exact arithmetic on numerators over a common denominator, so that
// no step takes a gcd. An entry is nil for 0, and is never changed once set.
type integers struct{}

// Load takes the midpoints of any balls.
func (integers) Load(ctx context.Context, values []num.Num) ([]*big.Int, scale) {
	rationals := make([]*big.Rat, len(values))
	denom, factor := big.NewInt(1), new(big.Int)
	for i, value := range values {
		if !value.IsZero() && ctx.Err() == nil {
			rationals[i] = value.Rat()
			// Most denominators divide the one so far, and a remainder is cheaper than a gcd.
			if factor.Rem(denom, rationals[i].Denom()).Sign() != 0 {
				denom = lcm(denom, rationals[i].Denom())
			}
		}
	}
	entries := make([]*big.Int, len(values))
	for i, r := range rationals {
		if r != nil && ctx.Err() == nil {
			entries[i] = nonZero(new(big.Int).Mul(r.Num(), factor.Quo(denom, r.Denom())))
		}
	}
	return entries, scale{denom: denom}
}

func lcm(a, b *big.Int) *big.Int {
	multiple := new(big.Int).GCD(nil, nil, a, b)
	return multiple.Mul(a, multiple.Quo(b, multiple))
}

func nonZero(x *big.Int) *big.Int {
	if x.Sign() == 0 {
		return nil
	}
	return x
}

func (integers) Value(entry *big.Int, s scale) num.Num {
	if entry == nil {
		return num.Num{}
	}
	return num.FromRat(new(big.Rat).SetFrac(entry, s.denominator()))
}

func (integers) One() *big.Int { return big.NewInt(1) }

func (integers) Multiply(out, a, b []*big.Int) {
	for j, x := range a {
		if y := b[min(j, len(b)-1)]; x != nil && y != nil {
			out[j] = new(big.Int).Mul(x, y)
		}
	}
}

func (integers) Multiplier(a, b tensor[*big.Int]) func(out, row []*big.Int, first int) {
	if byLimbs := limbMultiplier(a, b); byLimbs != nil {
		return byLimbs
	}
	return func(out, row []*big.Int, first int) {
		sums := make([]big.Int, len(out))
		var term big.Int
		for z, x := range row {
			if x == nil {
				continue
			}
			for j, y := range b.row(z)[first:] {
				if y != nil {
					sums[first+j].Add(&sums[first+j], term.Mul(x, y))
				}
			}
		}
		for j := range out {
			out[j] = nonZero(&sums[j])
		}
	}
}

func (integers) Add(a, b tensor[*big.Int]) tensor[*big.Int] {
	denom := lcm(a.scale.denominator(), b.scale.denominator())
	sum := newTensor[*big.Int](a.rows, a.cols, scale{denom: denom})
	for _, t := range []tensor[*big.Int]{a, b} {
		factor := new(big.Int).Quo(denom, t.scale.denominator())
		for i, x := range t.entries {
			// A factor of one bit is 1, and the entry can be shared.
			if x != nil && factor.BitLen() > 1 {
				x = new(big.Int).Mul(x, factor)
			}
			if sum.entries[i] == nil {
				sum.entries[i] = x
			} else if x != nil {
				sum.entries[i] = nonZero(new(big.Int).Add(x, sum.entries[i]))
			}
		}
	}
	return sum
}

func (integers) Normalise(*tensor[*big.Int]) {}

func (integers) Bytes(t tensor[*big.Int]) int { return len(t.entries) * (64 + widest(t)/8) }

func widest(t tensor[*big.Int]) (bits int) {
	for _, x := range t.entries {
		if x != nil {
			bits = max(bits, x.BitLen())
		}
	}
	return bits
}
