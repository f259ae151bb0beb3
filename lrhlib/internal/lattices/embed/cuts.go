package embed

import (
	"context"
	"math/big"
	"math/bits"

	"lrh/lrhlib/internal/graphs/enum"
)

// MaxSymbolicEdges bounds blocks on the hypercubic lattice with symbolic D. The
// counts below are at most 81·2¹⁷·S(17,7) < 2⁶⁴, with S a Stirling number.
const MaxSymbolicEdges = 18

// tally is a number of configurations and their sum of squared root distances.
type tally struct{ count, moment uint64 }

// byAxes holds a tally for each number of axes in use. Each takes two edges or more.
type byAxes [MaxSymbolicEdges/2 + 1]tally

// cutCounter counts embeddings in ℤᴰ as a polynomial in D. The edges along one
// axis are a cut, and the coordinate is a height function that changes by ±1
// across them and nowhere else. So E(D) = Σⱼ D(D−1)…(D−j+1)·cⱼ, where cⱼ sums the
// products of numbers of height functions over the splits of the edges into j cuts.
// A cut is indexed by its side that lacks the last vertex.
type cutCounter struct {
	network
	size    int
	roots   Roots
	order   []int
	height  [maxVertices]int
	heights []tally  // by cut
	splits  []byAxes // by cut
	done    []bool
	result  [len(byAxes{})]Term
}

func (c *cutCounter) Count(ctx context.Context, g *enum.Graph, roots Roots) ([]Term, error) {
	c.size, c.roots, c.adj = g.N, roots, [maxVertices]uint32{}
	for _, p := range g.Pairs {
		c.adj[p.U] |= bit(p.V)
		c.adj[p.V] |= bit(p.U)
	}
	last, cuts := g.N-1, 1<<(g.N-1)
	if len(c.done) < cuts {
		c.heights, c.splits, c.done = make([]tally, cuts), make([]byAxes, cuts), make([]bool, cuts)
	}
	clear(c.heights[:cuts])
	clear(c.done[:cuts])
	c.splits[0], c.done[0] = byAxes{{count: 1}}, true

	c.order = append(c.order[:0], last)
	for i, seen := 0, bit(last); i < len(c.order); i++ {
		for fresh := c.adj[c.order[i]] &^ seen; fresh != 0; fresh &= fresh - 1 {
			c.order = append(c.order, lowest(fresh))
		}
		seen |= c.adj[c.order[i]]
	}
	c.height[last] = 0
	c.raise(1, bit(last), 0)

	all := secondSublattice(g)
	if all&bit(last) != 0 {
		all ^= uint32(1<<g.N - 1)
	}
	return c.expand(c.split(ctx, all)), ctx.Err()
}

// raise tallies the height functions, by the set of vertices at odd height.
func (c *cutCounter) raise(i int, placed, odd uint32) {
	if i == c.size {
		apart := c.height[c.roots.U] - c.height[c.roots.V]
		c.heights[odd].count++
		c.heights[odd].moment += uint64(apart * apart)
		return
	}
	v, low, high := c.order[i], -maxVertices, maxVertices
	for around := c.adj[v] & placed; around != 0; around &= around - 1 {
		h := c.height[lowest(around)]
		low, high = max(low, h-1), min(high, h+1)
	}
	for h := low; h <= high; h++ {
		c.height[v] = h
		c.raise(i+1, placed|bit(v), odd|uint32(h&1)<<v)
	}
}

// split tallies the ways to divide a cut into smaller ones.
func (c *cutCounter) split(ctx context.Context, cut uint32) *byAxes {
	sum := &c.splits[cut]
	if c.done[cut] {
		return sum
	}
	*sum, c.done[cut] = byAxes{}, true
	if ctx.Err() != nil {
		return sum
	}
	var store [maxVertices]uint32
	islands, ends := c.islands(store[:0], cut)
	// The part that holds one chosen edge comes first, so that each split counts once.
	for code, side := uint32(1), uint32(0); code < 1<<len(islands); code++ {
		side ^= islands[lowest(code)]
		first := c.heights[side]
		if first.count == 0 || bits.OnesCount32(side&ends) != 1 {
			continue
		}
		rest := c.split(ctx, cut^side)
		for j := range len(rest) - 1 {
			sum[j+1].count += first.count * rest[j].count
			sum[j+1].moment += first.count*rest[j].moment + first.moment*rest[j].count
		}
	}
	return sum
}

// islands appends the components that the cut leaves, but for the last vertex's,
// and returns the ends of one of its edges. The cuts within it are their unions.
func (c *cutCounter) islands(islands []uint32, cut uint32) (_ []uint32, ends uint32) {
	for _, side := range [2]uint32{cut, uint32(1<<c.size-1) &^ cut} {
		for side != 0 {
			island := c.component(side)
			if side &^= island; island&bit(c.size-1) == 0 {
				islands = append(islands, island)
			}
		}
	}
	for rest := cut; ends == 0; rest &= rest - 1 {
		if across := c.adj[lowest(rest)] &^ cut; across != 0 {
			ends = rest&-rest | across&-across
		}
	}
	return islands, ends
}

// expand turns falling powers of D into powers, by Horner's rule.
func (c *cutCounter) expand(sums *byAxes) []Term {
	powers := c.result[:]
	for i := range powers {
		powers[i].Powers[0] = uint8(i)
		powers[i].Value.SetInt64(0)
	}
	var factor big.Int
	for j := len(sums) - 1; j >= 0; j-- {
		for i := len(powers) - 1; i >= 0; i-- {
			powers[i].Value.Mul(&powers[i].Value, factor.SetInt64(int64(-j)))
			if i > 0 {
				powers[i].Value.Add(&powers[i].Value, &powers[i-1].Value)
			}
		}
		value := sums[j].count
		if c.roots.U != c.roots.V {
			value = sums[j].moment
		}
		powers[0].Value.Add(&powers[0].Value, factor.SetUint64(value))
	}
	return powers
}
