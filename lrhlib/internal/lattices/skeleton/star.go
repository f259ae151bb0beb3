package skeleton

const maxArms = 6

// recipe names a star by the serial number and the vertices of each arm, in descending order.
type recipe [maxArms]uint32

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
	a, b := lowest(terminals), lowest(terminals&(terminals-1))
	c := lowest(terminals &^ bit(a) &^ bit(b))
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
	const far = 2 * maxEdges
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
