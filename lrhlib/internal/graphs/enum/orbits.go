package enum

// binomial[n][k] is n choose k.
var binomial = func() (table [MaxEdges + 1][MaxEdges + 1]int) {
	for n := range table {
		table[n][0] = 1
		for k := 1; k <= n; k++ {
			table[n][k] = table[n-1][k-1] + table[n-1][k]
		}
	}
	return table
}()

// placements is the number of ways to put extra edges on numbered pairs.
func placements(pairs, extra int) int { return binomial[pairs+extra-1][extra] }

// orbitMarks is the storage of byOrbits.
type orbitMarks struct {
	moves [][MaxEdges]uint8 // each generator's action on pairs
	seen  []bool            // by a placement's rank
	stack []uint8           // placements whose images are not yet marked
}

// byOrbits goes through all placements in order and marks the orbit of each new
// one by applying generators. Its cost does not depend on the group's order.
func (s *spreader) byOrbits(n *node) bool {
	o := &s.orbits
	o.moves = resize(o.moves, len(n.group.generators))
	for g := range o.moves {
		for pair := range s.pairs {
			o.moves[g][pair] = s.imageOf(pair, &n.group.generators[g])
		}
	}
	o.seen = resize(o.seen, placements(len(s.pairs), len(s.extra)))
	clear(o.seen)
	clear(s.extra)
	for {
		if size := o.mark(s.extra); size > 0 && !s.emit(n.group.order/size) {
			return false
		}
		last := len(s.extra) - 1
		for last >= 0 && int(s.extra[last]) == len(s.pairs)-1 {
			last--
		}
		if last < 0 {
			return true
		}
		for next := s.extra[last] + 1; last < len(s.extra); last++ {
			s.extra[last] = next
		}
	}
}

// mark marks the orbit of a placement and returns its size, or 0 if it was marked before.
func (o *orbitMarks) mark(placement []uint8) (size uint64) {
	var currentStore, imageStore [MaxEdges]uint8
	current, image := currentStore[:len(placement)], imageStore[:len(placement)]
	for o.push(placement); len(o.stack) > 0; size++ {
		top := len(o.stack) - len(current)
		copy(current, o.stack[top:])
		o.stack = o.stack[:top]
		for g := range o.moves {
			moved := false
			for i, pair := range current {
				to := o.moves[g][pair]
				moved = moved || to != pair
				for ; i > 0 && image[i-1] > to; i-- {
					image[i] = image[i-1]
				}
				image[i] = to
			}
			if moved {
				o.push(image)
			}
		}
	}
	return size
}

// push marks and stacks a placement unless it is marked. Its rank is that of the
// combinatorial number system.
func (o *orbitMarks) push(placement []uint8) {
	rank := 0
	for i, pair := range placement {
		rank += binomial[int(pair)+i][i+1]
	}
	if !o.seen[rank] {
		o.seen[rank] = true
		o.stack = append(o.stack, placement...)
	}
}
