package renormalize

// Vertex renormalization.
//
// The free energy is the sum over connected graphs of Kˡ·E/Sym·Πω_d. Cutting a
// connected graph at its articulation vertices leaves a tree of blocks, and free
// embedding numbers E are products over those. So a vertex with n lines that
// lead elsewhere can have any number of branches hanging on it, each independent of the others.
//
// Let G_d be the sum of the branches that hang on a site by one block, with d lines.
// A branch raises the index of the cumulant by d, and so acts as G_d·∂ᵈ, with ∂ = ∂/∂h. Any
// number of them, with 1/k! for k equal ones, gives the dressed vertex
//
//	M_n = exp(Σ_d G_d ∂ᵈ) ω_n.
//
// The first block of a branch has a dressed vertex at each of its other sites. Marking one vertex
// of degree d as the root, and leaving its weight out, is a derivative of the sum over blocks:
//
//	G_d = ∂Φ/∂M_d,   Φ = Σ blocks Kˡ·value·ΠM_d.
//
// Each block has an edge, so order l of G needs only lower orders of M, and the
// two equations are solved in turns, each coefficient once.
//
//   - M₁ is the magnetisation. Every quantity is a [jet] in a shift δ of the field,
//     so that M₁ gives χ₂, χ₃, … too.
//   - W is stationary in M and G, so K·dW/dK is K·∂Φ/∂K at fixed M. The degrees of a
//     block add up to twice its order, so that is ½·Σ d·G_d·M_d.
//   - A field acts as G₁ does. To hold M₁ at φ, each order adds to G₁ the field that cancels
//     that order of M₁. Then the same sum gives −K·dΓ/dK. The paper's vertex weights arise from this field.
//   - With unlike sites there is an M and a G for each class. Φ is then per cell,
//     and its derivative is shared among the sites of the class.
//   - With two kinds of line, d is a pair and ∂ᵈ a mixed derivative; see vector.go.
//
// Φ and its derivatives come from a [trie] of the blocks' vertices, whose nodes keep the
// product of the weights above them and the sum over the blocks below them.

import (
	"context"
	"slices"

	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/progress"
)

type vertex = blocktable.Vertex

// plus returns v with the lines of w too.
func plus(v, w vertex) vertex {
	return vertex{Class: v.Class, Degree: v.Degree + w.Degree, Transverse: v.Transverse + w.Transverse}
}

func lines(v vertex) int { return int(v.Degree) + int(v.Transverse) }

// weight holds M and G of one kind of vertex, by order.
type weight[T any] struct {
	vertex
	m, g  []jet[T] // g is the derivative of Φ, and so for all sites of the class
	nodes trie[T]  // that have this vertex
}

// derivativeTerm is coefficient·∂ᵈ, for the lines d of a vertex.
type derivativeTerm[T any] struct {
	vertex
	coefficient jet[T]
}

// site is the state of one class of sites, by order.
type site[T any] struct {
	size     int
	variance *fixed                // ω₂ if the magnetisation is held, and else nil
	rate     [][]derivativeTerm[T] // K·d/dK of Σ G_d ∂ᵈ
	exp      [][]derivativeTerm[T] // exp(Σ G_d ∂ᵈ)
	field    []jet[T]              // that holds the magnetisation
}

type solver[T any] struct {
	jets[T]
	order    int
	cumulant func(v vertex) jet[T] // ω(h+δ)

	sites   []site[T]
	omega   map[vertex]jet[T]
	weights map[vertex]*weight[T]
	inUse   []*weight[T] // those of the blocks, in a fixed order

	store slab[jet[T]]
	task  *progress.Task
	steps int
}

// batch is the number of nodes between two looks at the clock and the context.
const batch = 64

// step counts one visit of a node.
func (s *solver[T]) step() error {
	if s.steps++; s.steps%batch != 0 {
		return nil
	}
	return s.task.Advance(batch)
}

func (s *solver[T]) weight(v vertex) *weight[T] {
	w := s.weights[v]
	if w == nil {
		w = &weight[T]{vertex: v, g: make([]jet[T], s.order+1)}
		s.weights[v] = w
	}
	return w
}

// dressed returns M of a vertex through order l, which must have been solved for.
func (s *solver[T]) dressed(v vertex, l int) []jet[T] {
	w := s.weight(v)
	for len(w.m) <= l {
		m := s.dress(v, len(w.m))
		if len(w.m) > 0 && s.held(v) {
			m = withoutConstant(m)
		}
		w.m = append(w.m, m)
	}
	return w.m[:l+1]
}

// held reports whether v is the vertex of a magnetisation that is held. At δ = 0 the field cancels its G
// and the higher orders of its M. They are left out, since balls would keep their errors.
func (s *solver[T]) held(v vertex) bool {
	return v.Degree == 1 && v.Transverse == 0 && s.sites[v.Class].variance != nil
}

func withoutConstant[T any](a jet[T]) jet[T] {
	if len(a) <= 1 {
		return nil
	}
	return append(jet[T]{nil}, a[1:]...)
}

func (s *solver[T]) dress(v vertex, l int) jet[T] {
	for _, term := range s.sites[v.Class].exp[l] {
		index := plus(v, term.vertex)
		omega, known := s.omega[index]
		if !known {
			omega = s.cumulant(index)
			s.omega[index] = omega
		}
		s.add(term.coefficient, omega)
	}
	return s.sum()
}

// solve finds G and exp(Σ G_d ∂ᵈ) for the blocks.
func (s *solver[T]) solve(ctx context.Context, blocks []block[T]) error {
	for c := range s.sites {
		site := &s.sites[c]
		site.rate, site.exp, site.field = make([][]derivativeTerm[T], 1), [][]derivativeTerm[T]{{{coefficient: s.one}}}, make([]jet[T], s.order+1)
	}
	t := newTrie(blocks, s.order)
	t[0].prefix = make([]jet[T], s.order+1)
	t[0].prefix[0] = s.one
	for _, n := range t[1:] {
		if n.letter.nodes == nil {
			s.inUse = append(s.inUse, n.letter)
		}
		n.letter.nodes = append(n.letter.nodes, n)
	}
	s.task = progress.Start(ctx, "summing blocks", 3*t.work(s.order))
	defer s.task.Finish()
	for l := 1; l <= s.order; l++ {
		for _, w := range s.inUse {
			// No higher order of M has room in the first block that has this vertex.
			if k := l - w.nodes[0].first; k >= 0 {
				s.dressed(w.vertex, k)
			}
		}
		if err := s.extendSuffixes(t, l); err != nil {
			return err
		}
		if err := s.extendPrefixes(t, l); err != nil {
			return err
		}
		for _, w := range s.inUse {
			if err := s.differentiate(w, l); err != nil {
				return err
			}
		}
		for c := range s.sites {
			s.exponentiate(uint8(c), l)
		}
	}
	return nil
}

// extendSuffixes adds order l to each node's suffix, by Horner's rule.
func (s *solver[T]) extendSuffixes(t trie[T], l int) error {
	for _, n := range slices.Backward(t[1:].reached(l)) {
		for child := n.child; child != nil && child.first <= l; child = child.sibling {
			for k := 0; k <= l-child.first; k++ {
				s.add(child.letter.m[k], child.suffix[l-k-child.first])
			}
		}
		if n.suffix == nil {
			n.suffix = s.store.take(s.order + 1 - n.first)
		}
		var own jet[T]
		if n.own != nil && n.own.order == l {
			own = s.constant(n.own.value)
		}
		if len(s.products) > 0 {
			s.add(own, s.one)
			own = s.sum()
		}
		n.suffix[l-n.first] = own
		if err := s.step(); err != nil {
			return err
		}
	}
	return nil
}

// extendPrefixes adds to each node's prefix the order that G needs at order l.
func (s *solver[T]) extendPrefixes(t trie[T], l int) error {
	for _, n := range t[1:].reached(l) {
		if n.child != nil && n.child.first <= l {
			k := l - n.child.first
			if k == 0 {
				n.prefix = s.store.take(s.order + 1 - l)
			}
			for i := 0; i <= k; i++ {
				s.add(n.letter.m[i], n.parent.prefix[k-i])
			}
			n.prefix[k] = s.sum()
		}
		if err := s.step(); err != nil {
			return err
		}
	}
	return nil
}

// differentiate finds order l of ∂Φ/∂M: at each node of the vertex, what is above it times what is below.
func (s *solver[T]) differentiate(w *weight[T], l int) error {
	for some := range slices.Chunk(w.nodes.reached(l), batch) {
		for _, n := range some {
			for k := 0; k <= l-n.first; k++ {
				s.add(n.parent.prefix[k], n.suffix[l-k-n.first])
			}
		}
		if len(s.products) > 0 {
			s.add(w.g[l], s.one)
			w.g[l] = s.sum()
		}
		if err := s.task.Advance(int64(len(some))); err != nil {
			return err
		}
	}
	return nil
}

// exponentiate finds order l of E = exp(Σ G_d ∂ᵈ) for one class, from dE/dK = E·Σ ∂ᵈ dG_d/dK.
func (s *solver[T]) exponentiate(class uint8, l int) {
	site := &s.sites[class]
	var (
		rate      []derivativeTerm[T]
		meanField jet[T]
	)
	for _, w := range s.inUse {
		if g := w.g[l]; w.Class == class && g != nil {
			if site.size > 1 {
				g = s.over(g, s.numbers.integer(site.size))
			}
			if s.held(w.vertex) {
				meanField, g = s.constant(g.at(0)), withoutConstant(g)
			}
			rate = append(rate, derivativeTerm[T]{w.vertex, s.times(g, l)})
		}
	}
	site.rate = append(site.rate, rate)

	var sums bins[vertex, T]
	for k := 1; k <= l; k++ {
		for _, r := range site.rate[k] {
			for _, e := range site.exp[l-k] {
				sums.add(plus(r.vertex, e.vertex), r.coefficient, e.coefficient)
			}
		}
	}
	var exp []derivativeTerm[T]
	for i, v := range sums.keys {
		if sum := s.sumOf(sums.products[i]); sum != nil {
			exp = append(exp, derivativeTerm[T]{v, s.over(sum, s.numbers.integer(l))})
		}
	}
	site.exp = append(site.exp, exp)

	// The field does not vary with δ, so that derivatives in δ stay those at fixed field.
	if one := (vertex{Class: class, Degree: 1}); site.variance != nil {
		shift := s.times(s.over(s.constant(s.dress(one, l).at(0)), site.variance), -1)
		site.rate[l] = append(rate, derivativeTerm[T]{one, s.times(shift, l)})
		site.exp[l] = append(exp, derivativeTerm[T]{one, shift})
		s.add(shift, s.one)
		s.add(s.times(meanField, -1), s.one)
		site.field[l] = s.sum()
	}
}

// bins sorts products by a key. The keys stay in the order of their first use.
type bins[K comparable, T any] struct {
	index    map[K]int
	keys     []K
	products [][]product[T]
}

func (b *bins[K, T]) add(key K, x, y jet[T]) {
	if x == nil || y == nil {
		return
	}
	i, found := b.index[key]
	if !found {
		if i = len(b.keys); i == 0 {
			b.index = map[K]int{}
		}
		b.index[key], b.keys, b.products = i, append(b.keys, key), append(b.products, nil)
	}
	b.products[i] = append(b.products[i], product[T]{x, y})
}

// energy returns 2l times order l of W, or of −Γ at fixed magnetisation, from the vertices with at least so many lines.
// Only the single edge has vertices with one.
func (s *solver[T]) energy(l, leastLines int) jet[T] {
	for _, w := range s.inUse {
		for k := w.nodes[0].first; k <= l && lines(w.vertex) >= leastLines; k++ {
			s.add(s.times(w.g[k], lines(w.vertex)), w.m[l-k])
		}
	}
	return s.sum()
}
