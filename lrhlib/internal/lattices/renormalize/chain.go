package renormalize

// Correlations.
//
// G(x,z) is the response of M₁ at x to a field at z. Vary the equations of solver.go
// with a field that depends on the site. The branches at x change by
//
//	δG_a(x) = Σ_y,b B_ab(x,y)·δM_b(y),   B_ab(x,y) = ∂²Φ/∂M_a(x)∂M_b(y),
//
// where B is the sum over blocks with two roots, and a dressed vertex by
//
//	δM_n(x) = δ_xz·M_{n+1} + Σ_a M_{n+a}·δG_a(x).
//
// So G is a chain of blocks, joined at dressed vertices. With C_nb = Σ_a M_{n+a}·B_ab the
// recursion is δM = source + C⋆δM, a convolution on the orbits of pairs of sites.
//
// The second moment of a convolution is the sum of those of its factors, if their
// first moments vanish. Summed over sites, the chain on either side of a block is
// the response ∂M/∂h to a uniform field. So μ₂ needs only Σ|x|²·B, between two of those.

import (
	"context"
	"fmt"

	"lrh/lrhlib/internal/lattices/lattice"
	"lrh/lrhlib/internal/progress"
)

// link names an element of B or C.
type link struct {
	from, to vertex
	orbit    int
	order    int
}

// links returns the sums over the blocks with two roots, each in one direction. From here on jets have no δ.
func (s *solver[T]) links(ctx context.Context, blocks []block[T]) ([]link, []jet[T], error) {
	s.width = 1
	s.task = progress.Start(ctx, "summing rooted blocks", int64(len(blocks)))
	defer s.task.Finish()
	// The blocks come by ascending order, so the first to need a product needs most of it.
	type prefix struct {
		product []jet[T]
		longer  map[*weight[T]]*prefix
	}
	root := &prefix{product: make([]jet[T], s.order+1)}
	root.product[0] = s.one
	var sums bins[link, T]
	for _, b := range blocks {
		at, room := root, s.order-b.order
		for _, w := range b.word {
			if at.longer[w] == nil {
				if at.longer == nil {
					at.longer = map[*weight[T]]*prefix{}
				}
				at.longer[w] = &prefix{product: s.multiply(at.product, s.dressed(w.vertex, room), room)}
			}
			at = at.longer[w]
		}
		value := s.constant(b.value)
		for k, product := range at.product[:room+1] {
			sums.add(link{b.roots[0], b.roots[1], b.orbit, b.order + k}, value, product)
		}
		if err := s.step(); err != nil {
			return nil, nil, err
		}
	}
	values := make([]jet[T], len(sums.keys))
	for i := range values {
		values[i] = s.sumOf(sums.products[i])
	}
	return sums.keys, values, ctx.Err()
}

// multiply returns the product of two series through the given order.
func (s *solver[T]) multiply(a, b []jet[T], order int) []jet[T] {
	product := s.store.take(order + 1)
	for k := range product {
		for i := 0; i <= k; i++ {
			s.add(a[i], b[k-i])
		}
		product[k] = s.sum()
	}
	return product
}

// secondMoment returns μ₂ by order.
func (s *solver[T]) secondMoment(ctx context.Context, blocks []block[T]) ([]jet[T], error) {
	response := map[vertex][]jet[T]{}
	for _, b := range blocks {
		for _, root := range b.roots {
			if response[root] == nil {
				for _, m := range s.dressed(root, s.order-b.order) {
					response[root] = append(response[root], s.constant(m.at(1)))
				}
			}
		}
	}
	links, values, err := s.links(ctx, blocks)
	if err != nil {
		return nil, err
	}
	products := make([][]product[T], s.order+1)
	for i, l := range links {
		for k, ends := range s.multiply(response[l.from], response[l.to], s.order-l.order) {
			products[l.order+k] = append(products[l.order+k], product[T]{values[i], ends})
		}
	}
	moment := make([]jet[T], s.order+1)
	for l := range moment {
		moment[l] = s.sumOf(products[l])
	}
	return moment, ctx.Err()
}

// chain holds the matrices C.
type chain[T any] struct {
	ends []vertex // the kinds of root, of which the first are the probes of each class
	room []int    // for each, the highest order of δM that can still reach G
	// steps[orbit][b] lists the C_nb that are not zero.
	steps [][][]chainStep[T]
}

type chainStep[T any] struct {
	end, order int
	value      jet[T]
}

// newChain builds C. The probe is the line by which the field couples.
func (s *solver[T]) newChain(ctx context.Context, blocks []block[T], orbits *lattice.Orbits, probe vertex) (*chain[T], error) {
	c, index := &chain[T]{steps: make([][][]chainStep[T], len(orbits.Pairs))}, map[vertex]int{}
	addEnd := func(v vertex, room int) {
		if _, known := index[v]; !known {
			index[v], c.ends, c.room = len(c.ends), append(c.ends, v), append(c.room, room)
		}
	}
	for class := range s.sites {
		addEnd(plus(vertex{Class: uint8(class)}, probe), s.order)
	}
	for _, b := range blocks {
		addEnd(b.roots[0], s.order-b.order)
		addEnd(b.roots[1], s.order-b.order)
	}
	links, values, err := s.links(ctx, blocks)
	if err != nil {
		return nil, err
	}
	var sums bins[link, T]
	for i, l := range links {
		for _, l := range []link{l, {l.to, l.from, orbits.Reverse[l.orbit], l.order}} {
			for n, end := range c.ends {
				if end.Class == l.from.Class && l.order <= c.room[n] {
					for k, m := range s.dressed(plus(end, l.from), c.room[n]-l.order) {
						sums.add(link{end, l.to, l.orbit, l.order + k}, m, values[i])
					}
				}
			}
		}
	}
	for i, l := range sums.keys {
		if value := s.sumOf(sums.products[i]); value != nil {
			if c.steps[l.orbit] == nil {
				c.steps[l.orbit] = make([][]chainStep[T], len(c.ends))
			}
			steps := &c.steps[l.orbit][index[l.to]]
			*steps = append(*steps, chainStep[T]{index[l.from], l.order, value})
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// On a large box the splits of all orbits, and the products that wait to be summed, would take V² of memory.
const maxKeptSplits, maxPending = 1 << 23, 16

// correlations returns G by orbit and order. classes gives that of each site.
func (s *solver[T]) correlations(ctx context.Context, blocks []block[T], orbits *lattice.Orbits, classes []int, probe vertex) ([][]jet[T], error) {
	c, err := s.newChain(ctx, blocks, orbits, probe)
	if err != nil {
		return nil, err
	}
	task := progress.Start(ctx, fmt.Sprintf("correlations at %d displacements", len(orbits.Pairs)), int64(s.order*len(orbits.Pairs)))
	defer task.Finish()

	// pending[z][l·ends+n] are the products that make up order l of δM_n on the orbit z.
	ends := len(c.ends)
	pending, splits, g := make([][][]product[T], len(orbits.Pairs)), make([][]lattice.Split, len(orbits.Pairs)), make([][]jet[T], len(orbits.Pairs))
	for z, pair := range orbits.Pairs {
		pending[z], g[z] = make([][]product[T], (s.order+1)*ends), make([]jet[T], s.order+1)
		for n, end := range c.ends {
			if orbits.Hops[z] == 0 && int(end.Class) == classes[pair.From] {
				for l, m := range s.dressed(plus(end, probe), c.room[n]) {
					pending[z][l*ends+n] = append(pending[z][l*ends+n], product[T]{s.one, m})
				}
			}
		}
	}
	counts, kept := map[int64]jet[T]{}, 0
	for l := 0; l <= s.order; l++ {
		response := make([][]jet[T], len(orbits.Pairs)) // order l of δM; nil where it vanishes
		for z, pair := range orbits.Pairs {
			for n := range c.ends {
				if value := s.sumOf(pending[z][l*ends+n]); value != nil {
					if response[z] == nil {
						response[z] = make([]jet[T], ends)
					}
					response[z][n] = value
				}
				pending[z][l*ends+n] = nil
			}
			if response[z] != nil {
				g[z][l] = response[z][classes[pair.From]]
			}
		}
		for z := 0; z < len(orbits.Pairs) && l < s.order; z++ {
			ways := splits[z]
			if ways == nil {
				// The two roots of a block lie on a cycle, unless it is the single edge.
				if ways = orbits.Splits(z, max(1, s.order/2)); kept < maxKeptSplits {
					splits[z], kept = ways, kept+cap(ways)
				}
			}
			s.convolve(c, l, ways, response, counts, pending[z])
			for i, products := range pending[z] {
				if len(products) > maxPending {
					pending[z][i] = []product[T]{{s.one, s.sumOf(products)}}
				}
			}
			if err := task.Advance(1); err != nil {
				return nil, err
			}
		}
	}
	return g, nil
}

// convolve adds C⋆δM, for order l of δM, to what is pending on one orbit.
func (s *solver[T]) convolve(c *chain[T], l int, splits []lattice.Split, response [][]jet[T], counts map[int64]jet[T], pending [][]product[T]) {
	for len(splits) > 0 {
		first, size := splits[0].First, 1
		for size < len(splits) && splits[size].First == first {
			size++
		}
		for b, steps := range c.steps[first] {
			var around jet[T] // δM_b, summed over the sites y with (x,y) in the first orbit
			summed := false
			for _, step := range steps {
				if l+step.order > c.room[step.end] {
					continue
				}
				if !summed {
					around, summed = s.sumOver(splits[:size], response, b, counts), true
				}
				if at := (l+step.order)*len(c.ends) + step.end; around != nil {
					pending[at] = append(pending[at], product[T]{step.value, around})
				}
			}
		}
		splits = splits[size:]
	}
}

func (s *solver[T]) sumOver(splits []lattice.Split, response [][]jet[T], b int, counts map[int64]jet[T]) jet[T] {
	for _, split := range splits {
		if r := response[split.Second]; r != nil && r[b] != nil {
			if counts[split.Count] == nil {
				counts[split.Count] = s.integer(int(split.Count))
			}
			s.add(counts[split.Count], r[b])
		}
	}
	return s.sum()
}
