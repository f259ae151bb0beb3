package skeleton

import "slices"

// number is the arithmetic of a sum over sites: rounded, or modulo 2⁶⁴.
type number interface{ float64 | uint64 }

// factor is a function of two or three sites that the lattice's symmetries keep.
// One of three is a star: other factors, summed over the one further vertex that they share.
type factor[T number] struct {
	serial uint32
	edges  int32 // a rough size
	// reach[i] bounds the distance between the terminals other than i, with its parity.
	reach [3]uint8
	// views[i] tabulates the factor as a function of terminal i: a row for each orbit of the
	// others, turned by that orbit's frame. A star's views are made when first asked for.
	views [3][]row[T]

	mirror *factor[T] // of a function of two: with its terminals exchanged
	arms   []use[T]   // of a star: on its terminals 0, 1 and 2 and its hub
	alike  [3]uint8   // of a star: for each terminal, the first that it can be exchanged with
}

// hub is the vertex of a star that is summed over, and none fills the place of a third terminal.
const (
	hub  = 3
	none = maxVertices - 1
)

// row is a function of one site.
type row[T number] struct {
	byRank []T // ends with a zero, which stands for all further sites
	sites  []site
	values []T // at those sites; all others are zero
}

// use is a factor on particular vertices.
type use[T number] struct {
	*factor[T]
	at       [3]uint8
	vertices uint32
}

// factors makes and keeps factors. The same stars occur in very many skeletons.
type factors[T number] struct {
	*ball
	serials uint32
	stars   map[recipe]*factor[T]
	shells  []*factor[T] // by radius: 1 on the sites that a walk of that length may reach
	bytes   int

	spareValues []T
	spareSites  []site
}

// chunk is the length of the arrays from which rows are cut.
const chunk = 1 << 15

func cut[E any](spare *[]E, n int) []E {
	if len(*spare) < n {
		*spare = make([]E, max(n, chunk))
	}
	part := (*spare)[:n:n]
	*spare = (*spare)[n:]
	return part
}

// newRow takes the values of the sites up to some distance, by site, and clears them.
func (f *factors[T]) newRow(bySite []T) (r row[T]) {
	count, last := 0, 0
	for x, value := range bySite {
		if value != 0 {
			count, last = count+1, x
		}
	}
	if count == 0 {
		return r
	}
	ranks := int(f.ranks[last]) + 2
	r = row[T]{cut(&f.spareValues, ranks), cut(&f.spareSites, count)[:0], cut(&f.spareValues, count)[:0]}
	for x, value := range bySite[:last+1] {
		if value != 0 {
			r.byRank[f.ranks[x]], r.sites, r.values = value, append(r.sites, site(x)), append(r.values, value)
			bySite[x] = 0
		}
	}
	f.bytes += 8*ranks + 10*count
	return r
}

// pair returns a function as a factor.
func (f *factors[T]) pair(values function) *factor[T] {
	oriented := func(values function) *factor[T] {
		bySite := make([]T, f.sites)
		for x := range bySite {
			bySite[x] = T(values[f.orbitOf[x]])
		}
		f.serials++
		reach := f.reach(values)
		p := &factor[T]{serial: f.serials, edges: int32(max(1, reach)), reach: [3]uint8{2: uint8(reach)}}
		p.views[1], p.mirror = []row[T]{f.newRow(bySite)}, p
		return p
	}
	forward := oriented(values)
	if reversed := f.reversed(values); !slices.Equal(values, reversed) {
		forward.mirror = oriented(reversed)
		forward.mirror.mirror, forward.mirror.views[0] = forward, forward.views[1]
	}
	forward.views[0] = forward.mirror.views[1]
	return forward
}

// shell returns a factor that is 1 wherever two sites so many hops apart can lie.
func (f *factors[T]) shell(hops uint8) *factor[T] {
	for int(hops) >= len(f.shells) {
		radius := len(f.shells)
		f.shells = append(f.shells, f.pair(f.indicator(func(o int) bool { return f.inShell(o, radius) })))
	}
	return f.shells[hops]
}
