// Package circuit computes the factor that n components give a graph.
//
// An O(n)-invariant cumulant of rank 2k is a number times the sum over the
// pairings of its indices. Contracting such tensors along the lines of a graph with even
// degrees gives its circuit partition polynomial
//
//	J(g) = Σ n^(closed loops), over all pairings of the lines at each vertex.
//
// Follow one line into a vertex v of degree d, and sum over the line that it is paired with:
//
//   - if v has a loop, J(g) = (n + d − 2)·J(g without that loop);
//   - else, for one line va, J(g) = Σ_vb J(g − va − vb + ab), over the other lines vb.
//
// A vertex of degree two thus just disappears. What is left when those and the loops
// are gone recurs in very many graphs, and is remembered.
package circuit

import (
	"math/bits"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/graphs/graph"
)

// MaxEdges keeps the counts within a [num.Wide], and the vertices within a word.
const MaxEdges = 28

// Polynomial holds the coefficients of n⁰, n¹, ….
type Polynomial []num.Wide

// Counter computes J for one graph after another. The zero value is ready, and serves one goroutine.
type Counter struct {
	known map[string]Polynomial
	// The graph in hand, which each step changes and puts back.
	lines  [32][32]uint8
	around [32]uint32 // the neighbours of each vertex, without itself
	degree [32]uint8
}

// maxKnown bounds the memory of a worker to some 200 MB.
const maxKnown = 1 << 20

// Of returns the polynomial of a graph with even degrees. If two degrees are odd,
// the path between them is open and counts 1. A pair may be a loop, and its vertices
// are below 32. The caller must not change the result.
func (c *Counter) Of(pairs []graph.Pair) Polynomial {
	if c.known == nil || len(c.known) > maxKnown {
		c.known = map[string]Polynomial{}
	}
	var odd, all uint32
	for _, p := range pairs {
		if c.join(p.U, p.V, p.Mult); p.Mult&1 == 1 {
			odd ^= 1<<p.U ^ 1<<p.V
		}
		all |= 1<<p.U | 1<<p.V
	}
	// A further line closes the open path, which gives one more factor n.
	if odd != 0 {
		c.join(bits.TrailingZeros32(odd), bits.Len32(odd)-1, 1)
	}
	result := c.reduce(all)
	for ; all != 0; all &= all - 1 {
		v := bits.TrailingZeros32(all)
		c.lines[v], c.around[v], c.degree[v] = [32]uint8{}, 0, 0
	}
	if odd != 0 {
		return result[1:]
	}
	return result
}

// join adds n lines between u and v, or loops if they are the same. n may be negative.
func (c *Counter) join(u, v, n int) {
	u, v = u&31, v&31
	c.lines[u][v] += uint8(n)
	c.degree[u] += uint8(n)
	c.degree[v] += uint8(n)
	if u == v {
		return
	}
	c.lines[v][u] = c.lines[u][v]
	c.around[u], c.around[v] = c.around[u]&^(1<<v), c.around[v]&^(1<<u)
	if c.lines[u][v] != 0 {
		c.around[u], c.around[v] = c.around[u]|1<<v, c.around[v]|1<<u
	}
}

// pair joins the lines va and vb into one line ab, or with n = −1 takes that back.
func (c *Counter) pair(v, a, b, n int) {
	c.join(v, a, -n)
	c.join(v, b, -n)
	c.join(a, b, n)
}

// reduce returns J of the graph in hand, whose lines lie among the given vertices.
func (c *Counter) reduce(vertices uint32) Polynomial {
	for rest := vertices; rest != 0; rest &= rest - 1 {
		switch v := bits.TrailingZeros32(rest) & 31; {
		case c.degree[v] == 0:
			vertices &^= 1 << v
		case c.lines[v][v] > 0:
			c.join(v, v, -1)
			without := c.reduce(vertices)
			result := make(Polynomial, len(without)+1)
			for i, x := range without {
				result[i], result[i+1] = result[i].Plus(x.Times(int(c.degree[v]))), x
			}
			c.join(v, v, 1)
			return result
		case c.degree[v] == 2:
			a, b := bits.TrailingZeros32(c.around[v]), bits.Len32(c.around[v])-1
			c.pair(v, a, b, 1)
			defer c.pair(v, a, b, -1)
			return c.reduce(vertices)
		}
	}
	if vertices == 0 {
		return Polynomial{num.NewWide(1)}
	}
	var store [128]byte
	name, v := c.name(store[:0], vertices)
	result, found := c.known[string(name)]
	if !found {
		result = c.branch(v, vertices)
		c.known[string(name)] = result
	}
	return result
}

// branch sums over the partners of one line at v.
func (c *Counter) branch(v int, vertices uint32) (result Polynomial) {
	a := bits.TrailingZeros32(c.around[v])
	for rest := c.around[v]; rest != 0; rest &= rest - 1 {
		b := bits.TrailingZeros32(rest)
		ways := int(c.lines[v][b])
		if b == a {
			ways--
		}
		if ways == 0 {
			continue
		}
		c.pair(v, a, b, 1)
		for i, x := range c.reduce(vertices) {
			if i == len(result) {
				result = append(result, num.Wide{})
			}
			result[i] = result[i].Plus(x.Times(ways))
		}
		c.pair(v, a, b, -1)
	}
	return result
}

// name appends the multiplicities between the vertices, and returns one of least
// degree. Sorting by a cheap invariant lets most isomorphic graphs share a name.
func (c *Counter) name(name []byte, vertices uint32) (_ []byte, least int) {
	order := make([]uint64, 0, 32)
	for rest := vertices; rest != 0; rest &= rest - 1 {
		v, mix := bits.TrailingZeros32(rest)&31, uint32(0)
		for around := c.around[v]; around != 0; around &= around - 1 {
			u := bits.TrailingZeros32(around) & 31
			x := (uint32(c.lines[v][u])<<16 | uint32(c.degree[u])<<8 | uint32(bits.OnesCount32(c.around[u]))) * 0x9e3779b1
			mix += (x ^ x>>15) * (1 + uint32(bits.OnesCount32(c.around[u]&c.around[v])))
		}
		order = append(order, uint64(c.degree[v])<<40|uint64(mix)<<8|uint64(v))
	}
	slices.Sort(order)
	for i, v := range order {
		for _, u := range order[:i] {
			name = append(name, c.lines[v&31][u&31])
		}
	}
	return name, int(order[0] & 31)
}
