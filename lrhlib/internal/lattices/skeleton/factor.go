package skeleton

import "slices"

// number is the arithmetic of a sum over sites: rounded, or modulo 2⁶⁴.
type number interface{ float64 | uint64 }

// factor is a function of two or three sites that the lattice's symmetries keep.
// One of three is a star: other factors, summed over the one further vertex that they share.
type factor[T number] struct {
	serial uint32
	edges  int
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

const maxArms = 6

// recipe names a star by the serial number and the vertices of each arm, in descending order.
type recipe [maxArms]uint32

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
func (f *factors[T]) pair(values function, edges int) *factor[T] {
	oriented := func(values function) *factor[T] {
		bySite := make([]T, f.sites)
		for x := range bySite {
			bySite[x] = T(values[f.orbitOf[x]])
		}
		f.serials++
		p := &factor[T]{serial: f.serials, edges: edges, reach: [3]uint8{2: uint8(f.space.reach(values))}}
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

// star returns the star of the given uses about their vertex v, whose other vertices are three.
// Its terminals are sorted by how they are joined, so that equal stars mostly get one recipe.
func (f *factors[T]) star(arms []use[T], v int, terminals uint32) use[T] {
	var signature [maxVertices]uint32
	for i := range arms {
		arm := &arms[i]
		if arm.at[2] == none {
			if int(arm.at[0]) != v {
				arm.factor, arm.at[0], arm.at[1] = arm.mirror, arm.at[1], arm.at[0]
			}
			signature[arm.at[1]&31] += scramble(arm.serial << 4)
			continue
		}
		kind := arm.serial<<4 | uint32(arm.alike[arm.position(uint8(v))])<<2
		for p, u := range arm.at {
			signature[u&31] += scramble(kind | uint32(arm.alike[p]))
		}
	}
	a, b, c := lowest(terminals), lowest(terminals&(terminals-1)), 0
	c = lowest(terminals &^ bit(a) &^ bit(b))
	if signature[a] > signature[b] {
		a, b = b, a
	}
	if signature[b] > signature[c] {
		b, c = c, b
	}
	if signature[a] > signature[b] {
		a, b = b, a
	}
	var local [maxVertices]uint8
	local[b], local[c], local[v], local[none] = 1, 2, hub, none
	key := spell(arms, &local)
	s := f.stars[key]
	if s == nil {
		s = f.newStar(arms, &local, key)
	}
	return use[T]{s, [3]uint8{uint8(a), uint8(b), uint8(c)}, terminals}
}

func scramble(n uint32) uint32 {
	n *= 0x9e3779b1
	return (n ^ n>>15) * 0x85ebca6b
}

func (u *use[T]) position(v uint8) int {
	switch v {
	case u.at[0]:
		return 0
	case u.at[1]:
		return 1
	}
	return 2
}

// spell returns the recipe of arms whose vertices are renamed.
func spell[T number](arms []use[T], name *[maxVertices]uint8) (key recipe) {
	for i := range arms {
		arm := &arms[i]
		x, y, z := uint32(name[arm.at[0]&31]), uint32(name[arm.at[1]&31]), uint32(name[arm.at[2]&31])
		if z != none {
			if arm.alike[1] == 0 && x > y {
				x, y = y, x
			}
			if arm.alike[2] == 0 && x > z {
				x, z = z, x
			}
			if arm.alike[2] == arm.alike[1] && y > z {
				y, z = z, y
			}
		}
		code := arm.serial<<6 | x<<4 | y<<2 | z&3
		for ; i > 0 && key[i-1] < code; i-- {
			key[i] = key[i-1]
		}
		key[i] = code
	}
	return key
}

func (f *factors[T]) newStar(arms []use[T], local *[maxVertices]uint8, key recipe) *factor[T] {
	f.serials++
	s := &factor[T]{serial: f.serials, arms: make([]use[T], len(arms)), alike: [3]uint8{0, 1, 2}}
	const far = 2 * MaxOrder
	apart := [4][4]uint8{{0, far, far, far}, {far, 0, far, far}, {far, far, 0, far}, {far, far, far, 0}}
	for i, arm := range arms {
		s.edges += arm.edges
		arm.vertices = 0
		for p, u := range arm.at {
			arm.at[p] = local[u]
			arm.vertices |= bit(int(local[u])) &^ bit(none)
		}
		for p, reach := range arm.reach {
			if x, y := arm.at[(p+1)%3], arm.at[(p+2)%3]; x != none && y != none {
				apart[x][y] = min(apart[x][y], reach)
				apart[y][x] = apart[x][y]
			}
		}
		s.arms[i] = arm
	}
	for p := range s.reach {
		x, y := (p+1)%3, (p+2)%3
		s.reach[p] = min(apart[x][y], apart[x][hub]+apart[hub][y])
	}
	for p := range s.reach {
		s.reach[p] = min(s.reach[p], s.reach[(p+1)%3]+s.reach[(p+2)%3])
	}
	for _, exchange := range [3][2]uint8{{1, 2}, {0, 2}, {0, 1}} {
		name := [maxVertices]uint8{0, 1, 2, hub, none: none}
		name[exchange[0]], name[exchange[1]] = exchange[1], exchange[0]
		if spell(s.arms, &name) == key {
			s.alike[exchange[1]] = exchange[0]
		}
	}
	f.stars[key] = s
	f.bytes += 300
	return s
}

// shell returns a factor that is 1 wherever two sites so many hops apart can lie.
func (f *factors[T]) shell(hops uint8) *factor[T] {
	for int(hops) >= len(f.shells) {
		radius := len(f.shells)
		f.shells = append(f.shells, f.pair(f.indicator(func(o int) bool {
			return f.orbits[o].hops <= radius && f.parity(f.orbits[o].hops) == f.parity(radius)
		}), 0))
	}
	return f.shells[hops]
}
