package renormalize

import "slices"

// jet is a truncated power series in a shift δ of the field. A nil jet is zero.
type jet[T any] []*T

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

// jets is the arithmetic of jets of one length, which is nearly all sums of products.
type jets[T any] struct {
	ring     ring[T]
	numbers  *fixedRing
	width    int
	one      jet[T]
	products []product[T] // the sum in the making
	elements slab[*T]
}

type product[T any] struct{ a, b jet[T] }

// add puts a·b into the sum in the making.
func (s *jets[T]) add(a, b jet[T]) {
	if a != nil && b != nil {
		s.products = append(s.products, product[T]{a, b})
	}
}

// sum returns what add was given since the last call.
func (s *jets[T]) sum() jet[T] {
	result := s.sumOf(s.products)
	s.products = s.products[:0]
	return result
}

func (s *jets[T]) sumOf(products []product[T]) (result jet[T]) {
	if len(products) == 0 {
		return nil
	}
	for j := range s.width {
		for _, p := range products {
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
	return result
}

// constant returns the jet without δ that has the value x.
func (s *jets[T]) constant(x *T) jet[T] {
	if x == nil {
		return nil
	}
	a := s.elements.take(1)
	a[0] = x
	return a
}

func (s *jets[T]) integer(n int) jet[T] { return s.constant(s.ring.Constant(s.numbers.integer(n))) }

func (s *jets[T]) times(a jet[T], n int) jet[T] {
	return a.apply(func(x *T) *T { return s.ring.Times(x, n) })
}

func (s *jets[T]) over(a jet[T], b *fixed) jet[T] {
	return a.apply(func(x *T) *T { return s.ring.Over(x, b) })
}
