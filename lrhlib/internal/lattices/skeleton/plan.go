package skeleton

import (
	"math"
	"math/bits"
)

// planner chooses the order in which vertices are placed, greedily by a rough estimate of cost.
type planner struct {
	// room[u][v] is the number of sites on which v can lie for a site of its neighbour u.
	room [maxVertices][maxVertices]float32
}

func (s *summer[T]) plan(core uint32) *step[T] {
	for rest := core; rest != 0; rest &= rest - 1 {
		for around := core; around != 0; around &= around - 1 {
			s.room[lowest(rest)][lowest(around)] = math.MaxFloat32
		}
	}
	for i := range s.uses {
		u := &s.uses[i]
		for p, reach := range u.reach {
			if x, y := u.at[others[p][0]]&31, u.at[others[p][1]]&31; y != none {
				s.room[x][y] = min(s.room[x][y], float32(len(s.shell(reach).views[1][0].sites)))
				s.room[y][x] = s.room[x][y]
			}
		}
	}
	root, best := 0, float32(-1)
	for rest := core; rest != 0; rest &= rest - 1 {
		v, score := lowest(rest), float32(0)
		for around := s.adjacent[v]; around != 0; around &= around - 1 {
			score += 1 + 1/(1+s.room[v][lowest(around)])
		}
		if score > best {
			root, best = v, score
		}
	}
	st := &s.steps[root]
	st.vertex = root
	s.planParts(st, core&^bit(root), bit(root))
	return st
}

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
		if last := len(st.parts) - 1; part&(part-1) == 0 {
			st.parts[0], st.parts[last] = st.parts[last], st.parts[0]
		}
	}
}

func (s *summer[T]) planPart(part, placed uint32) *step[T] {
	v, least := -1, float32(0)
	for rest := part; rest != 0; rest &= rest - 1 {
		if candidate := lowest(rest); s.adjacent[candidate]&placed != 0 {
			if cost := s.estimate(candidate, part, placed); v < 0 || cost < least {
				v, least = candidate, cost
			}
		}
	}
	st := &s.steps[v]
	st.vertex = v
	st.buffers(s.sites)
	s.constrain(st, s.uses, placed)
	s.planParts(st, part&^bit(v), placed|bit(v))
	return st
}

func (s *summer[T]) width(v int, placed uint32) float32 {
	around := s.adjacent[v] & placed
	if around == 0 {
		return 30
	}
	least := float32(math.MaxFloat32)
	for rest := around; rest != 0; rest &= rest - 1 {
		least = min(least, s.room[v][lowest(rest)])
	}
	return least / float32(bits.OnesCount32(around))
}

func (s *summer[T]) estimate(v int, part, placed uint32) float32 {
	rest := float32(1)
	for open := part &^ bit(v); open != 0; {
		piece := s.component(open)
		open &^= piece
		first := float32(math.MaxFloat32)
		for members := piece; members != 0; members &= members - 1 {
			first = min(first, s.width(lowest(members), placed|bit(v)))
		}
		rest += first * float32(int(1)<<(3*(bits.OnesCount32(piece)-1)))
	}
	return s.width(v, placed) * rest
}
