package skeleton

import (
	"context"
	"math"
	"math/big"
)

// bond is a member of the basis between two vertices.
type bond struct {
	from, to uint8
	member   int
}

// embedder finds the embedding numbers of skeletons with bonds. It serves one goroutine.
//
// It sums in floating point. All terms are whole and none is negative, so a sum below
// 2⁵³ has met no rounding. A larger one is summed again modulo 2⁶⁴, which gives the
// digits that were rounded: fewer than 2¹⁸ roundings lie on the way from any term to
// the sum, so it is off by less than 2⁶² if it is below 2^maxEmbeddingBits.
type embedder struct {
	rounded *summer[float64]
	modular *summer[uint64]
}

const maxEmbeddingBits = 96

func newEmbedder(b *ball) *embedder {
	return &embedder{newSummer[float64](b), newSummer[uint64](b)}
}

// learn sets the members of the basis, which may only have grown.
func (e *embedder) learn(functions []function) {
	e.rounded.functions, e.modular.functions = functions, functions
}

// count returns the sum over the sites of all vertices but one, times copies.
func (e *embedder) count(ctx context.Context, vertices int, bonds []bond, copies int) (residue, error) {
	rounded := e.rounded.count(ctx, vertices, bonds)
	if all := rounded * float64(copies); all < 1<<53 {
		return whole(uint64(all)), e.rounded.failure
	}
	low := e.modular.count(ctx, vertices, bonds)
	rest, _ := new(big.Float).Sub(big.NewFloat(rounded).SetPrec(128), new(big.Float).SetUint64(low)).Float64()
	high := uint64(math.Round(math.Ldexp(rest, -64)))
	return whole(high).times(whole(1 << 32)).times(whole(1 << 32)).plus(whole(low)).times(whole(uint64(copies))), ctx.Err()
}

// between returns the sum with two vertices held, as a function of their sites,
// which are at most reach hops apart. It is below 2⁵³, as a network has few vertices.
func (e *embedder) between(ctx context.Context, vertices int, bonds []bond, terminals []uint8, parity, reach int) function {
	s := e.rounded
	f := make(function, len(s.orbits))
	for o := 0; o < len(f) && s.orbits[o].hops <= reach; o++ {
		if s.parity(s.orbits[o].hops) == parity {
			s.load(ctx, bonds)
			s.join(s.orbitFactor(o), terminals[0], terminals[1])
			f[o] = uint64(s.total(vertices)) / uint64(s.orbits[o].size)
		}
	}
	return f
}
