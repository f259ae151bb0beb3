package renormalize

// slab hands out short slices from larger ones. The solver keeps nearly all that
// it allocates, and one allocation for each number would be a third of its time.
type slab[E any] []E

// take returns n zero elements, with no room to append more.
func (s *slab[E]) take(n int) []E {
	const size = 512
	if len(*s) < n {
		*s = make([]E, max(n, size))
	}
	taken := (*s)[:n:n]
	*s = (*s)[n:]
	return taken
}

func (s *slab[E]) one() *E { return &s.take(1)[0] }
