package skeleton

// step places one vertex. What then remains falls into independent parts, whose sums multiply.
type step[T number] struct {
	vertex      int
	constraints []*constraint[T] // on the vertex
	aims        []*constraint[T] // on later vertices, which this one is the last to affect
	parts       []*step[T]
	depth       int

	sites  []site // where the vertex can lie
	values []T    // the product of the constraints there
}

// constraint is a factor as a function of one vertex, given one or two that are placed earlier.
type constraint[T number] struct {
	rows          []row[T]
	first, second uint8 // equal for a factor of two sites

	// Once those are placed:
	row    *row[T]
	width  int // its number of sites
	origin site
	frame  *frame
}

// constrain finds the constraints on a step's vertex. A star with a terminal still to
// be placed gives only a bound on a distance, which is used unless another says more.
func (s *summer[T]) constrain(st *step[T], uses []use[T], placed uint32, store []constraint[T]) []constraint[T] {
	var (
		tied, bounded uint32
		bounds        [maxVertices]uint8
	)
	if st.constraints = st.constraints[:0]; st.sites == nil {
		st.sites, st.values = make([]site, s.sites+1), make([]T, s.sites+1)
	}
	add := func(rows []row[T], first, second uint8) {
		store = store[:len(store)+1]
		c := &store[len(store)-1]
		c.rows, c.first, c.second = rows, first, second
		st.constraints = append(st.constraints, c)
	}
	for i := range uses {
		u := &uses[i]
		rest := u.vertices &^ bit(st.vertex)
		if rest == u.vertices || rest&placed == 0 {
			continue
		}
		switch p := u.position(uint8(st.vertex)); {
		case u.at[2] == none:
			add(u.views[p], u.at[1-p], u.at[1-p])
			tied |= rest
		case rest&^placed == 0:
			add(s.view(u.factor, p), u.at[others[p][0]], u.at[others[p][1]])
			tied |= rest
		default:
			w, reach := lowest(rest&placed), u.reach[u.position(uint8(lowest(rest&^placed)))]
			if bounded&bit(w) == 0 || reach < bounds[w] {
				bounded, bounds[w] = bounded|bit(w), reach
			}
		}
	}
	for bounded &^= tied; bounded != 0; bounded &= bounded - 1 {
		w := uint8(lowest(bounded))
		add(s.shell(bounds[w]).views[1], w, w)
	}
	return store
}

// aim looks up the rows of constraints whose earlier vertices are placed, and reports whether none is zero.
func (s *summer[T]) aim(constraints []*constraint[T]) bool {
	for _, c := range constraints {
		origin := s.at[c.first&31]
		f := &s.frames[s.seen[origin][s.at[c.second&31]]]
		if f.orbit >= len(c.rows) {
			return false
		}
		r := &c.rows[f.orbit]
		if c.row, c.width, c.origin, c.frame = r, len(r.sites), origin, f; len(r.sites) == 0 {
			return false
		}
	}
	return true
}

// narrowestFirst puts the constraint with the fewest sites first. The vertex runs over those.
func (s *summer[T]) narrowestFirst(constraints []*constraint[T]) {
	for i := 1; i < len(constraints); i++ {
		if constraints[i].width < constraints[0].width {
			constraints[0], constraints[i] = constraints[i], constraints[0]
		}
	}
	s.work += constraints[0].width
}

// candidates lists in the step the sites of its vertex that no constraint forbids, and returns their number.
func (s *summer[T]) candidates(st *step[T]) (count int) {
	s.narrowestFirst(st.constraints)
	d := st.constraints[0]
	sites, values, outside := st.sites, st.values, site(s.sites)
	found, back, along := s.found[d.origin], d.frame.back, d.row.values[:d.width]
	for i, y := range d.row.sites[:len(along)] {
		x := found[back[y]]
		sites[count], values[count] = x, along[i]
		if x != outside {
			count++
		}
	}
	for _, c := range st.constraints[1:] {
		seen, rank, row, kept := s.seen[c.origin], c.frame.rank, c.row.byRank, 0
		for i, x := range sites[:count] {
			value := valueAt(row, rank[seen[x]])
			sites[kept], values[kept] = x, values[i]*value
			if value > 0 {
				kept++
			}
		}
		count = kept
	}
	return count
}

// valueAt reads a row without a branch, which could not be predicted.
func valueAt[T number](byRank []T, rank site) T {
	beyond := int(rank) - (len(byRank) - 1)
	return byRank[len(byRank)-1+beyond&(beyond>>63)]
}

// place sums over the sites of a step's vertex and of all that follow it.
func (s *summer[T]) place(st *step[T], group *stabiliser) (total T) {
	if s.work > cancelWork {
		s.work, s.failure = 0, s.ctx.Err()
	}
	if s.failure != nil {
		return 0
	}
	for i, x := range st.sites[:s.candidates(st)] {
		product, next := st.values[i], group
		if group != nil {
			if group.sizes[x] == 0 {
				continue
			}
			product, next = product*T(group.sizes[x]), s.groups.next(group, x)
		}
		if s.at[st.vertex&31] = x; s.aim(st.aims) {
			total += s.timesParts(product, st, next)
		}
	}
	return total
}

func (s *summer[T]) timesParts(product T, st *step[T], group *stabiliser) T {
	for _, part := range st.parts {
		if len(part.parts) == 0 {
			product *= s.placeLast(part)
		} else {
			product *= s.place(part, group)
		}
		if product == 0 {
			break
		}
	}
	return product
}

// placeLast is place for a vertex whose neighbours are all placed: the innermost loop.
func (s *summer[T]) placeLast(st *step[T]) (total T) {
	if len(st.constraints) < 2 || len(st.constraints) > 4 {
		for _, value := range st.values[:s.candidates(st)] {
			total += value
		}
		return total
	}
	s.narrowestFirst(st.constraints)
	d, a := st.constraints[0], st.constraints[1]
	found, back, along := s.found[d.origin], d.frame.back, d.row.values[:d.width]
	sites := d.row.sites[:len(along)]
	seenA, rankA, rowA := s.seen[a.origin], a.frame.rank, a.row.byRank
	if len(st.constraints) == 2 {
		for i, y := range sites {
			total += along[i] * valueAt(rowA, rankA[seenA[found[back[y]]]])
		}
		return total
	}
	b := st.constraints[2]
	seenB, rankB, rowB := s.seen[b.origin], b.frame.rank, b.row.byRank
	if len(st.constraints) == 3 {
		for i, y := range sites {
			x := found[back[y]]
			total += along[i] * valueAt(rowA, rankA[seenA[x]]) * valueAt(rowB, rankB[seenB[x]])
		}
		return total
	}
	c := st.constraints[3]
	seenC, rankC, rowC := s.seen[c.origin], c.frame.rank, c.row.byRank
	for i, y := range sites {
		x := found[back[y]]
		total += along[i] * valueAt(rowA, rankA[seenA[x]]) * valueAt(rowB, rankB[seenB[x]]) * valueAt(rowC, rankC[seenC[x]])
	}
	return total
}
