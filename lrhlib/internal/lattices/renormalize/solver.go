package renormalize

import (
	"context"
	"slices"

	"lrh/lrhlib/internal/progress"
)

// jet is a truncated power series in a shift δ of the field. A nil jet is zero.
type jet[T any] []*T

// solver finds, order by order in K, the dressed vertices M_n and the sums G_d
// of the blocks that hang on a site by d lines:
//
//	M_n = exp(Σ G_d ∂ᵈ) ω_n        G_d = ∂Φ/∂M_d        Φ = Σ blocks Kˡ·value·ΠM_d
//
// Order l of G needs only lower orders of M, so each coefficient is computed once.
type solver[T any] struct {
	ring    ring[T]
	numbers *fixedRing
	order   int
	width   int      // the length of a jet
	omega   []jet[T] // ω_n(h+δ)
	one     jet[T]

	// variance is ω₂ if the magnetisation is held fixed, and otherwise nil. G₁
	// is then no sum of blocks but the change of field that holds it.
	variance *fixed

	m, g [][]jet[T] // by degree, then order
	exp  [][]jet[T] // exp(Σ G_d xᵈ) by order, then power of x
	rate [][]jet[T] // K·dG_d/dK

	products []product[T] // the sum in the making
	elements slab[*T]
	jets     slab[jet[T]]
	task     *progress.Task
	steps    int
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

type product[T any] struct{ a, b jet[T] }

// add puts a·b into the sum in the making.
func (s *solver[T]) add(a, b jet[T]) {
	if a != nil && b != nil {
		s.products = append(s.products, product[T]{a, b})
	}
}

// sum returns what add was given since the last call.
func (s *solver[T]) sum() (result jet[T]) {
	if len(s.products) == 0 {
		return nil
	}
	for j := range s.width {
		for _, p := range s.products {
			for i := max(0, j+1-len(p.b)); i <= j && i < len(p.a); i++ {
				if a, b := p.a[i], p.b[j-i]; a != nil && b != nil {
					s.ring.Accumulate(a, b)
				}
			}
		}
		if x := s.ring.Take(); x != nil {
			if result == nil {
				result = s.elements.take(s.width)
			}
			result = result[:j+1]
			result[j] = x
		}
	}
	s.products = s.products[:0]
	return result
}

func (a jet[T]) at(j int) *T {
	if j < len(a) {
		return a[j]
	}
	return nil
}

func (a jet[T]) apply(f func(*T) *T) jet[T] {
	b := slices.Clone(a)
	for j, x := range b {
		b[j] = f(x)
	}
	return b
}

func (s *solver[T]) times(a jet[T], n int) jet[T] {
	return a.apply(func(x *T) *T { return s.ring.Times(x, n) })
}

func (s *solver[T]) over(a jet[T], b *fixed) jet[T] {
	return a.apply(func(x *T) *T { return s.ring.Over(x, b) })
}

func grid[T any](n int) [][]jet[T] {
	rows := make([][]jet[T], n)
	for i := range rows {
		rows[i] = make([]jet[T], n)
	}
	return rows
}

// solve fills m and g for the blocks, whose letters are degrees.
func (s *solver[T]) solve(ctx context.Context, blocks []block[T]) error {
	size := s.order + 2
	s.m, s.g, s.exp, s.rate = grid[T](size), grid[T](size), grid[T](size), grid[T](size)
	s.exp[0][0] = s.one
	s.dress(0)

	t := newTrie(blocks, s.order)
	t[0].prefix = make([]jet[T], s.order+1)
	t[0].prefix[0] = s.one
	byDegree := make([]trie[T], size)
	for _, n := range t[1:] {
		byDegree[n.letter] = append(byDegree[n.letter], n)
	}
	s.task = progress.Start(ctx, "summing blocks", 3*t.work(s.order))
	defer s.task.Finish()
	for l := 1; l <= s.order; l++ {
		if err := s.extendSuffixes(t, s.m, l); err != nil {
			return err
		}
		if err := s.extendPrefixes(t, l); err != nil {
			return err
		}
		for d, nodes := range byDegree {
			if err := s.differentiate(nodes, d, l); err != nil {
				return err
			}
		}
		s.exponentiate(l)
		s.dress(l)
	}
	return nil
}

// extendSuffixes adds order l to each node's suffix, by Horner's rule.
func (s *solver[T]) extendSuffixes(t trie[T], factors [][]jet[T], l int) error {
	for _, n := range slices.Backward(t.reached(l)) {
		for child := n.child; child != nil && child.first <= l; child = child.sibling {
			for k := 0; k <= l-child.first; k++ {
				s.add(factors[child.letter][k], child.suffix[l-k-child.first])
			}
		}
		if n.suffix == nil {
			n.suffix = s.jets.take(s.order + 1 - n.first)
		}
		var own jet[T]
		if n.own != nil && n.own.order == l {
			own = s.elements.take(1)
			own[0] = n.own.value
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

// extendPrefixes adds to each node's prefix the order that G_d needs at order l.
func (s *solver[T]) extendPrefixes(t trie[T], l int) error {
	for _, n := range t[1:].reached(l) {
		if n.child != nil && n.child.first <= l {
			k := l - n.child.first
			if k == 0 {
				n.prefix = s.jets.take(s.order + 1 - l)
			}
			for i := 0; i <= k; i++ {
				s.add(s.m[n.letter][i], n.parent.prefix[k-i])
			}
			n.prefix[k] = s.sum()
		}
		if err := s.step(); err != nil {
			return err
		}
	}
	return nil
}

// differentiate finds order l of G_d from the nodes with letter d.
func (s *solver[T]) differentiate(nodes trie[T], d, l int) error {
	var total jet[T]
	for some := range slices.Chunk(nodes.reached(l), batch) {
		for _, n := range some {
			for k := 0; k <= l-n.first; k++ {
				s.add(n.parent.prefix[k], n.suffix[l-k-n.first])
			}
		}
		if len(s.products) > 0 {
			s.add(total, s.one)
			total = s.sum()
		}
		if err := s.task.Advance(int64(len(some))); err != nil {
			return err
		}
	}
	s.g[d][l], s.rate[d][l] = total, s.times(total, l)
	return nil
}

// exponentiate finds order l of E = exp(Σ G_d xᵈ) from dE/dK = E·Σ xᵈ dG_d/dK.
// No power of x exceeds the order, as no degree exceeds its block's edges.
func (s *solver[T]) exponentiate(l int) {
	for power := 1; power <= l; power++ {
		for k := 1; k <= l; k++ {
			for d := 1; d <= min(k, power); d++ {
				s.add(s.rate[d][k], s.exp[l-k][power-d])
			}
		}
		s.exp[l][power] = s.over(s.sum(), s.numbers.integer(l))
	}
	if s.variance != nil {
		shift := s.times(s.over(s.dressed(1, l), s.variance), -1)
		s.g[1][l], s.rate[1][l], s.exp[l][1] = shift, s.times(shift, l), shift
	}
}

// dress finds order l of M₁ and of each M_n that a block still has room for.
func (s *solver[T]) dress(l int) {
	for n := 1; n <= max(1, s.order-l); n++ {
		s.m[n][l] = s.dressed(n, l)
	}
}

func (s *solver[T]) dressed(n, l int) jet[T] {
	for power := 0; power <= l; power++ {
		s.add(s.exp[l][power], s.omega[n+power])
	}
	return s.sum()
}

// energy returns 2l times order l of W, or of −Γ at fixed magnetisation. Both
// are stationary in M and G, so their K·d/dK is that of Φ at fixed M, and the
// degrees of a block add up to twice its order.
func (s *solver[T]) energy(l int) *T {
	lowest := 1
	if s.variance != nil {
		lowest = 2
	}
	for d := lowest; d <= l; d++ {
		for k := d; k <= l; k++ {
			s.add(s.times(s.g[d][k], d), s.m[d][l-k])
		}
	}
	return s.sum().at(0)
}

// secondMoment sums blocks with two roots. The letter d stands for M_d, and
// d+order for its derivative in δ, the factor at a root.
func (s *solver[T]) secondMoment(ctx context.Context, blocks []block[T]) ([]*T, error) {
	factors := grid[T](2*s.order + 1)
	for d := 1; d <= s.order; d++ {
		for k, m := range s.m[d][:s.order] {
			for j, letter := range []int{d, d + s.order} {
				if x := m.at(j); x != nil {
					factors[letter][k] = jet[T]{x}
				}
			}
		}
	}
	t := newTrie(blocks, s.order)
	s.task = progress.Start(ctx, "summing rooted blocks", t.work(s.order))
	defer s.task.Finish()
	s.width = 1
	moment := make([]*T, s.order+1)
	for l := t[0].first; l <= s.order; l++ {
		if err := s.extendSuffixes(t, factors, l); err != nil {
			return nil, err
		}
		moment[l] = t[0].suffix[l-t[0].first].at(0)
	}
	return moment, nil
}
