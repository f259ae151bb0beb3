package skeleton

// step places one vertex. What then remains falls into independent parts, whose sums multiply.
type step[T number] struct {
	vertex      int
	constraints []constraint[T]
	parts       []*step[T]

	sites  []site // where the vertex can lie
	values []T    // the product of the constraints there
}

// constraint is a factor as a function of the step's vertex, given one or two placed vertices.
type constraint[T number] struct {
	rows          []row[T]
	first, second uint8 // equal for a factor of two sites
}

// check is a constraint once its other vertices are placed.
type check[T number] struct {
	seen, rank *siteTable
	byRank     []T
}

func (c *check[T]) at(x site) T { return c.byRank[min(int(c.rank[c.seen[x]]), len(c.byRank)-1)] }

func (st *step[T]) buffers(sites int) []site {
	if st.sites == nil {
		st.sites, st.values = make([]site, sites+1), make([]T, sites+1)
	}
	return st.sites
}

// constrain finds the constraints on a step's vertex. A star with a terminal still to
// be placed gives only a bound on a distance, which is used unless another says more.
func (s *summer[T]) constrain(st *step[T], uses []use[T], placed uint32) {
	v := uint8(st.vertex)
	st.constraints = st.constraints[:0]
	var (
		tied, bounded uint32
		bounds        [maxVertices]uint8
	)
	for i := range uses {
		u := &uses[i]
		rest := u.vertices &^ bit(st.vertex)
		if rest == u.vertices || rest&placed == 0 {
			continue
		}
		p := u.position(v)
		switch {
		case u.at[2] == none:
			st.constraints = append(st.constraints, constraint[T]{u.views[p], u.at[1-p], u.at[1-p]})
			tied |= rest
		case rest&^placed == 0:
			st.constraints = append(st.constraints, constraint[T]{s.view(u.factor, p), u.at[others[p][0]], u.at[others[p][1]]})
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
		st.constraints = append(st.constraints, constraint[T]{s.shell(bounds[w]).views[1], w, w})
	}
}

// maxChecks bounds the constraints on a vertex: each has an edge or a neighbour of its own.
const maxChecks = MaxOrder

// driver is the constraint with the fewest sites, over which a vertex runs.
type driver[T number] struct {
	*row[T]
	back, found *siteTable
}

// resolve looks up the rows of a step's constraints, and returns the number of checks
// beside the driver, or −1 if a row is zero.
func (s *summer[T]) resolve(st *step[T], d *driver[T]) int {
	narrowest := 0
	d.row = nil
	for i := range st.constraints {
		c := &st.constraints[i]
		first := s.at[c.first&31]
		seen := s.seen[first]
		f := &s.frames[seen[s.at[c.second&31]]]
		if f.orbit >= len(c.rows) || len(c.rows[f.orbit].sites) == 0 {
			return -1
		}
		r := &c.rows[f.orbit]
		s.checks[i] = check[T]{seen, f.rank, r.byRank}
		if d.row == nil || len(r.sites) < len(d.sites) {
			narrowest, *d = i, driver[T]{r, f.back, s.found[first]}
		}
	}
	last := len(st.constraints) - 1
	s.checks[narrowest] = s.checks[last]
	s.work += len(d.sites)
	return last
}

// candidates lists in the step the sites of its vertex that no constraint forbids, and returns their number.
func (s *summer[T]) candidates(st *step[T]) (count int) {
	var d driver[T]
	checks := s.resolve(st, &d)
	if checks < 0 {
		return 0
	}
	sites, values, outside := st.sites, st.values, site(s.sites)
	for i, y := range d.sites {
		x := d.found[d.back[y]]
		sites[count], values[count] = x, d.values[i]
		if x != outside {
			count++
		}
	}
	for k := range checks {
		c, kept := s.checks[k], 0
		for i, x := range sites[:count] {
			value := c.at(x)
			sites[kept], values[kept] = x, values[i]*value
			if value > 0 {
				kept++
			}
		}
		count = kept
	}
	return count
}

// place sums over the sites of a step's vertex and of all that follow it.
func (s *summer[T]) place(st *step[T], group *stabiliser) (total T) {
	if len(st.parts) == 0 {
		return s.placeLast(st)
	}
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
			if group.next[x] == nil {
				group.next[x] = s.groups.fixing(group.elements, x)
			}
			product, next = product*T(group.sizes[x]), group.next[x]
			if next.elements == nil {
				next = nil
			}
		}
		s.at[st.vertex&31] = x
		for _, part := range st.parts {
			if product *= s.place(part, next); product == 0 {
				break
			}
		}
		total += product
	}
	return total
}

// placeLast is place for a vertex whose neighbours are all placed: the innermost loop.
func (s *summer[T]) placeLast(st *step[T]) (total T) {
	var d driver[T]
	checks := s.resolve(st, &d)
	if checks < 0 {
		return 0
	}
	values, back, found := d.values[:len(d.sites)], d.back, d.found
	a, b := s.checks[0], s.checks[1]
	switch checks {
	case 0:
		for _, value := range values {
			total += value
		}
	case 1:
		for i, y := range d.sites {
			total += values[i] * a.at(found[back[y]])
		}
	case 2:
		for i, y := range d.sites {
			x := found[back[y]]
			total += values[i] * a.at(x) * b.at(x)
		}
	default:
		for i, y := range d.sites {
			x := found[back[y]]
			product := values[i] * a.at(x) * b.at(x)
			for k := 2; k < checks; k++ {
				product *= s.checks[k].at(x)
			}
			total += product
		}
	}
	return total
}
