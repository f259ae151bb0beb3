package skeleton

import (
	"math"
	"math/bits"
)

// plan returns the steps that follow from pinning one of the core's vertices at the origin.
// It orders them greedily, by a rough estimate of cost. Any order gives the same sum.
func (s *summer[T]) plan(core uint32) *step[T] {
	s.measure(core)
	root, best := 0, float32(-1)
	for rest := core; rest != 0; rest &= rest - 1 {
		v, score := lowest(rest), float32(0)
		for around := s.adjacent[v]; around != 0; around &= around - 1 {
			score += 1 + 1/float32(1+s.room[v][lowest(around)])
		}
		if score > best {
			root, best = v, score
		}
	}
	st := &s.steps[root]
	st.vertex, st.depth, st.aims, s.constraints = root, 0, st.aims[:0], s.constraints[:0]
	s.planParts(st, core&^bit(root), bit(root))
	return st
}

// measure sets the room between neighbours.
func (s *summer[T]) measure(core uint32) {
	for rest := core; rest != 0; rest &= rest - 1 {
		for v, around := lowest(rest), s.adjacent[lowest(rest)]; around != 0; around &= around - 1 {
			s.room[v][lowest(around)] = math.MaxInt32
		}
	}
	for i := range s.uses {
		u := &s.uses[i]
		for p, reach := range u.reach {
			if x, y := u.at[others[p][0]]&31, u.at[others[p][1]]&31; y != none {
				s.room[x][y] = min(s.room[x][y], s.shellSizes[reach])
				s.room[y][x] = s.room[x][y]
			}
		}
	}
}

// component returns the vertices of within that its lowest can reach.
func (s *summer[T]) component(within uint32) uint32 {
	reached := within & -within
	for front := reached; front != 0; {
		fresh := s.adjacent[lowest(front)] & within &^ reached
		reached |= fresh
		front = front&(front-1) | fresh
	}
	return reached
}

func (s *summer[T]) planParts(st *step[T], open, placed uint32) {
	st.parts = st.parts[:0]
	for open != 0 {
		part := s.component(open)
		open &^= part
		st.parts = append(st.parts, s.planPart(part, placed))
		// Single vertices go first: they are cheap, and a zero spares the rest.
		if last := len(st.parts) - 1; part&(part-1) == 0 {
			st.parts[0], st.parts[last] = st.parts[last], st.parts[0]
		}
	}
}

func (s *summer[T]) planPart(part, placed uint32) *step[T] {
	v, least := lowest(part), float32(math.MaxFloat32)
	for rest := part; rest != 0 && part&(part-1) != 0; rest &= rest - 1 {
		if candidate := lowest(rest); s.adjacent[candidate]&placed != 0 {
			if cost := s.estimate(candidate, part, placed); cost < least {
				v, least = candidate, cost
			}
		}
	}
	st := &s.steps[v]
	st.vertex, st.depth, st.aims = v, bits.OnesCount32(placed), st.aims[:0]
	s.constraints = s.constrain(st, s.uses, placed, s.constraints)
	for _, c := range st.constraints {
		last := &s.steps[c.first&31]
		if other := &s.steps[c.second&31]; other.depth > last.depth {
			last = other
		}
		last.aims = append(last.aims, c)
	}
	s.planParts(st, part&^bit(v), placed|bit(v))
	return st
}

// width guesses at how many sites v can lie once the given vertices are placed.
func (s *summer[T]) width(v int, placed uint32) float32 {
	const unconstrained = 30
	around := s.adjacent[v] & placed
	if around == 0 {
		return unconstrained
	}
	least := int32(math.MaxInt32)
	for rest := around; rest != 0; rest &= rest - 1 {
		least = min(least, s.room[v][lowest(rest)])
	}
	return float32(least) / float32(bits.OnesCount32(around))
}

// estimate guesses at the cost of summing part if v is placed next.
func (s *summer[T]) estimate(v int, part, placed uint32) float32 {
	const growthBits = 3 // of the cost with each further vertex of a part
	rest := float32(1)
	for open := part &^ bit(v); open != 0; {
		piece := s.component(open)
		open &^= piece
		first := float32(math.MaxFloat32)
		for members := piece; members != 0; members &= members - 1 {
			if width := s.width(lowest(members), placed|bit(v)); width < first {
				first = width
			}
		}
		rest += first * float32(int64(1)<<(growthBits*(bits.OnesCount32(piece)-1)))
	}
	return s.width(v, placed) * rest
}
