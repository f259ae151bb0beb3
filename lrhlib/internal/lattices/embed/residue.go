package embed

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/lattice"
)

// modulus is a prime below 2⁶², or 0 for 2⁶⁴.
type modulus uint64

func (m modulus) add(a, b uint64) uint64 {
	if a += b; m != 0 && a >= uint64(m) {
		a -= uint64(m)
	}
	return a
}

func (m modulus) mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	if m != 0 {
		_, lo = bits.Div64(hi, lo, uint64(m))
	}
	return lo
}

func (m modulus) big() *big.Int {
	if m == 0 {
		return new(big.Int).Lsh(big.NewInt(1), 64)
	}
	return new(big.Int).SetUint64(uint64(m))
}

// next returns the modulus after m: the primes in descending order.
func (m modulus) next() modulus {
	if m == 0 {
		m = 1<<62 + 1
	}
	for m -= 2; !m.big().ProbablyPrime(0); { // exact below 2⁶⁴
		m -= 2
	}
	return m
}

// residueCounter sums in machine words, modulo as many moduli as a bound on the
// result calls for, and joins the residues by the Chinese remainder theorem.
// Nothing can overflow, and nearest neighbours nearly always need 2⁶⁴ alone.
type residueCounter struct {
	lattice *lattice.Lattice
	space   *lattice.Space
	group   *stabiliser
	// Logarithms to base 2 of Σ|weight|, of the largest |weight| and of the largest norm.
	logSum, logMax, logNorm float64

	summers  []*summer
	products []*big.Int // of the moduli up to each summer's
	inverses []*big.Int // of the earlier moduli's product, modulo each summer's

	result [1]Term
	digit  big.Int
}

func newResidueCounter(l *lattice.Lattice, space *lattice.Space) *residueCounter {
	c := &residueCounter{lattice: l, space: space, group: newStabiliser(space.Action)}
	sum := new(big.Int)
	for _, h := range l.Hops() {
		sum.Add(sum, new(big.Int).Abs(h.Weight))
		c.logMax = max(c.logMax, log2(h.Weight))
	}
	c.logSum, c.logNorm = log2(sum), math.Log2(float64(max(1, slices.Max(space.Norm))))
	c.summers, c.products, c.inverses = []*summer{newSummer(c, 0)}, []*big.Int{modulus(0).big()}, []*big.Int{nil}
	return c
}

func log2(n *big.Int) float64 {
	shift := max(0, n.BitLen()-60)
	leading := new(big.Int).Rsh(new(big.Int).Abs(n), uint(shift))
	return math.Log2(float64(max(1, leading.Uint64()))) + float64(shift)
}

func (c *residueCounter) addModulus() {
	last := len(c.summers) - 1
	m := c.summers[last].mod.next()
	c.summers = append(c.summers, newSummer(c, m))
	c.inverses = append(c.inverses, new(big.Int).ModInverse(c.products[last], m.big()))
	c.products = append(c.products, new(big.Int).Mul(c.products[last], m.big()))
}

// boundBits bounds log₂ of twice |E|: a spanning tree is summed freely and each other edge is at most the largest weight.
func (c *residueCounter) boundBits(g *enum.Graph, roots Roots) float64 {
	others := 1 - g.N
	for _, p := range g.Pairs {
		others += p.Mult
	}
	bound := 1.01 + float64(g.N-1)*c.logSum + float64(others)*c.logMax
	if roots.U != roots.V {
		bound += c.logNorm
	}
	return bound
}

func (c *residueCounter) Count(ctx context.Context, g *enum.Graph, roots Roots) ([]Term, error) {
	total, bound := &c.result[0].Value, c.boundBits(g, roots)
	for i := 0; ; i++ {
		if i == len(c.summers) {
			c.addModulus()
		}
		residue, err := c.summers[i].sum(ctx, g, roots)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			total.SetUint64(residue)
		} else {
			c.digit.SetUint64(residue)
			c.digit.Mul(c.digit.Sub(&c.digit, total), c.inverses[i]).Mod(&c.digit, c.summers[i].mod.big())
			total.Add(total, c.digit.Mul(&c.digit, c.products[i-1]))
		}
		if float64(c.products[i].BitLen()-1) >= bound {
			if c.digit.Lsh(total, 1).Cmp(c.products[i]) > 0 {
				total.Sub(total, c.products[i])
			}
			return c.result[:], nil
		}
	}
}
