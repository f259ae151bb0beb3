package embed

import (
	"context"
	"errors"
	"math/big"
	"math/bits"

	"lrh/lrhlib/internal/graphs/enum"
)

// MaxSymbolicEdges bounds blocks on the hypercubic lattice with symbolic D. The counts
// of the polygon, which are the largest, then fit in 64 bits. All are checked as they grow.
const MaxSymbolicEdges = 22

// tally is a number of configurations and their sum of squared root distances.
type tally struct{ count, moment uint64 }

// byAxes holds a tally for each number of axes in use. Each takes two edges or more.
type byAxes [MaxSymbolicEdges/2 + 1]tally

// cutCounter counts embeddings in ℤᴰ as a polynomial in D. The edges along one
// axis are a cut, and the coordinate is a height function that changes by ±1
// across them and nowhere else. So E(D) = Σⱼ D(D−1)…(D−j+1)·cⱼ, where cⱼ sums the
// products of numbers of height functions over the splits of the edges into j cuts.
//
// The edges of a thread are alike, so that it only matters how many of them a cut has.
// Which threads it meets an odd number of times is told by the junctions on its side
// without junction 0. That side is the low bits of a cut's number, and each thread adds a
// digit for its pairs of edges.
type cutCounter struct {
	junctions int
	threads   []thread // by their later junction
	roots     [2]int   // junctions
	height    [maxVertices]int
	heights   []tally // by cut
	splitAt   []int32 // by cut: its place in splits, or 0
	splits    []*byAxes
	known     int // splits in use
	overflow  uint64
	stopped   bool
	tied      network
	result    [len(byAxes{})]Term
}

// thread is a path from one junction to a later one through vertices of degree two.
// The junctions are all other vertices, and the roots.
type thread struct {
	from, to, edges int
	digit           int // of one pair of edges
}

// cut has so many edges of each thread.
type cut struct {
	side  uint32
	edges [MaxSymbolicEdges]uint8
}

var pascal = func() (binomial [MaxSymbolicEdges + 1][MaxSymbolicEdges + 1]uint64) {
	for n := range binomial {
		binomial[n][0] = 1
		for k := 1; k <= n; k++ {
			binomial[n][k] = binomial[n-1][k-1] + binomial[n-1][k]
		}
	}
	return binomial
}()

func (c *cutCounter) Count(ctx context.Context, g *enum.Graph, roots Roots) ([]Term, error) {
	all, number, cuts := c.load(g, roots)
	if len(c.heights) < cuts {
		c.heights, c.splitAt = make([]tally, cuts), make([]int32, cuts)
	}
	clear(c.heights[:cuts])
	clear(c.splitAt[:cuts])
	if c.splits == nil {
		c.splits = []*byAxes{{{count: 1}}} // of the empty cut
	}
	c.known, c.overflow, c.stopped = 1, 0, false
	c.raise(1, 0, 0, 1)
	sums := c.split(ctx, &all, number)
	if c.overflow != 0 {
		return nil, errors.New("internal error: an embedding number in D dimensions is too large for its words")
	}
	return c.expand(sums), ctx.Err()
}

// load finds the threads of g. It returns the cut of all edges, its number, and a bound on all numbers.
func (c *cutCounter) load(g *enum.Graph, roots Roots) (all cut, number, cuts int) {
	var adj [maxVertices]uint32
	for _, p := range g.Pairs {
		adj[p.U] |= bit(p.V)
		adj[p.V] |= bit(p.U)
	}
	var junctions uint32
	if roots.U != roots.V {
		junctions = bit(roots.U) | bit(roots.V)
	}
	for v := range g.N {
		if bits.OnesCount32(adj[v]) != 2 {
			junctions |= bit(v)
		}
	}
	if junctions == 0 {
		junctions = bit(0) | bit(1)
	}

	// Junctions are numbered as they are reached, so that each but the first has a thread to an earlier one.
	var vertexOf, junctionOf [maxVertices]int
	vertexOf[0], c.junctions, c.threads = lowest(junctions), 1, c.threads[:0]
	second := secondSublattice(g)
	for j, reached := 0, bit(vertexOf[0]); j < c.junctions; j++ {
		all.side |= (second>>vertexOf[j] ^ second>>vertexOf[0]) & 1 << j
		for starts := adj[vertexOf[j]]; starts != 0; starts &= starts - 1 {
			last, end, edges := vertexOf[j], lowest(starts), 1
			for ; junctions&bit(end) == 0; edges++ {
				last, end = end, lowest(adj[end]&^bit(last))
			}
			if reached&bit(end) == 0 {
				reached |= bit(end)
				vertexOf[c.junctions], junctionOf[end] = end, c.junctions
				c.junctions++
			} else if junctionOf[end] < j {
				c.threads = append(c.threads, thread{from: junctionOf[end], to: j, edges: edges})
			}
		}
	}
	c.roots = [2]int{junctionOf[roots.U], junctionOf[roots.V]}
	number, cuts = int(all.side>>1), 1<<(c.junctions-1)
	for i := range c.threads {
		t := &c.threads[i]
		t.digit, all.edges[i] = cuts, uint8(t.edges)
		number, cuts = number+t.edges/2*cuts, (t.edges/2+1)*cuts
	}
	return all, number, cuts
}

// raise tallies the height functions from one junction and its first thread on. There are at most 2^edges for a cut.
func (c *cutCounter) raise(junction, next, number int, ways uint64) {
	if junction == c.junctions {
		apart := c.height[c.roots[0]] - c.height[c.roots[1]]
		c.heights[number].count += ways
		c.heights[number].moment += ways * uint64(apart*apart)
		return
	}
	low, high := -MaxSymbolicEdges, MaxSymbolicEdges
	for i := next; i < len(c.threads) && c.threads[i].to == junction; i++ {
		t := &c.threads[i]
		low, high = max(low, c.height[t.from]-t.edges), min(high, c.height[t.from]+t.edges)
	}
	for h := low; h <= high; h++ {
		c.height[junction] = h
		c.climb(junction, next, number+h&1<<(junction-1), ways)
	}
}

// climb chooses how many edges each thread to a junction takes to reach its height.
func (c *cutCounter) climb(junction, next, number int, ways uint64) {
	for next < len(c.threads) && c.threads[next].to == junction && c.threads[next].edges == 1 {
		next++
	}
	if next == len(c.threads) || c.threads[next].to != junction {
		c.raise(junction+1, next, number, ways)
		return
	}
	t := &c.threads[next]
	rise := c.height[junction] - c.height[t.from]
	for edges := max(rise, -rise); edges <= t.edges; edges += 2 {
		c.climb(junction, next+1, number+edges/2*t.digit, ways*pascal[edges][(edges+rise)/2])
	}
}

// division is the state of a search for the first part of a cut.
type division struct {
	whole *cut
	rest  cut
	// marked is a thread with one chosen edge. The part that holds it comes first, so that each split counts once.
	marked int
	long   []uint8 // the threads with several edges in whole
	axes   int     // bounds the parts of the rest
	sum    *byAxes
}

// split tallies the ways to divide a cut into smaller ones.
func (c *cutCounter) split(ctx context.Context, whole *cut, number int) *byAxes {
	if at := c.splitAt[number]; at != 0 || number == 0 {
		return c.splits[at]
	}
	if c.known == len(c.splits) {
		c.splits = append(c.splits, new(byAxes))
	}
	var long [MaxSymbolicEdges]uint8
	d := division{whole: whole, marked: -1, sum: c.splits[c.known]}
	*d.sum, c.splitAt[number] = byAxes{}, int32(c.known)
	if c.known++; c.known%1024 == 0 && ctx.Err() != nil {
		c.stopped = true
	}
	if c.stopped {
		return d.sum
	}
	longs := 0
	for i, edges := range whole.edges[:len(c.threads)] {
		if d.axes += int(edges); edges > 0 && (d.marked < 0 || edges < whole.edges[d.marked]) {
			d.marked = i
		}
		if edges > 1 {
			long[longs], longs = uint8(i), longs+1
		}
	}
	d.long, d.axes = long[:longs], max(1, d.axes/2)
	var store [maxVertices]uint32
	islands := c.islands(store[:0], whole)
	marked := &c.threads[d.marked]
	for code, side := uint32(1), uint32(0); ; code++ {
		if whole.edges[d.marked] > 1 || (side>>marked.from^side>>marked.to)&1 != 0 {
			d.rest.side = whole.side ^ side
			for i, t := range c.threads {
				d.rest.edges[i] = whole.edges[i] - uint8((side>>t.from^side>>t.to)&1)
			}
			c.divide(ctx, &d, 0, int(side>>1), int(d.rest.side>>1), 1)
		}
		if code == 1<<len(islands) {
			return d.sum
		}
		side ^= islands[lowest(code)]
	}
}

// divide moves pairs of edges from the rest to the first part, on the long threads from next on.
func (c *cutCounter) divide(ctx context.Context, d *division, next, first, rest int, ways uint64) {
	if next == len(d.long) {
		part := c.heights[first]
		if part.count == 0 {
			return
		}
		part.count, part.moment = c.add(0, part.count, ways), c.add(0, part.moment, ways)
		for j, others := range c.split(ctx, &d.rest, rest)[:d.axes] {
			sum := &d.sum[j+1]
			sum.count = c.add(sum.count, part.count, others.count)
			if c.roots[0] != c.roots[1] {
				sum.moment = c.add(c.add(sum.moment, part.count, others.moment), part.moment, others.count)
			}
		}
		return
	}
	i := int(d.long[next])
	edges, most, digit := int(d.whole.edges[i]), d.rest.edges[i], c.threads[i].digit
	for left := int(most); left >= 0; left -= 2 {
		choices := pascal[edges][left]
		if i == d.marked {
			choices = pascal[edges-1][left]
		}
		if d.rest.edges[i] = uint8(left); choices != 0 {
			c.divide(ctx, d, next+1, first+(edges-left)/2*digit, rest+left/2*digit, ways*choices)
		}
	}
	d.rest.edges[i] = most
}

// add returns sum + a·b, and notes if that overflows.
func (c *cutCounter) add(sum, a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	sum, carry := bits.Add64(sum, lo, 0)
	c.overflow |= hi | carry
	return sum
}

// islands appends the sets of junctions that the threads outside a cut hold together,
// but for that of junction 0. The sides of the cuts within it are their unions.
func (c *cutCounter) islands(islands []uint32, within *cut) []uint32 {
	tied := &c.tied
	tied.adj = [maxVertices]uint32{}
	for i, t := range c.threads {
		if within.edges[i] == 0 {
			tied.adj[t.from] |= bit(t.to)
			tied.adj[t.to] |= bit(t.from)
		}
	}
	rest := uint32(1<<c.junctions - 1)
	for rest &^= tied.component(rest); rest != 0; rest &^= islands[len(islands)-1] {
		islands = append(islands, tied.component(rest))
	}
	return islands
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
		if c.roots[0] != c.roots[1] {
			value = sums[j].moment
		}
		powers[0].Value.Add(&powers[0].Value, factor.SetUint64(value))
	}
	return powers
}
