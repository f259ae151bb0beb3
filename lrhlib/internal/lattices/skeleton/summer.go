package skeleton

import (
	"context"
	"math/bits"
)

// summer sums a product of factors over the sites of all vertices but one. It
// replaces vertices with three neighbours by stars, and places the rest by backtracking.
type summer[T number] struct {
	factors[T]
	groups     stabilisers
	wholeGroup *stabiliser
	functions  []function
	members    []*factor[T]
	ofOrbit    map[int]*factor[T]

	uses              []use[T]
	adjacent          [maxVertices]uint32
	arms              []use[T]
	steps             [maxVertices]step[T]
	room              [maxVertices][maxVertices]int32 // the sites on which one neighbour can lie, given the other
	at                [maxVertices]site
	constraints       []constraint[T] // of the steps; never moved
	hubStep, freeStep step[T]         // of a star
	bySite            []T

	ctx     context.Context
	failure error
	work    int
}

// maxFactorBytes bounds the memory of a summer, which then starts afresh.
const maxFactorBytes = 128 << 20

func newSummer[T number](b *ball) *summer[T] {
	s := &summer[T]{groups: stabilisers{ball: b, known: map[string]*stabiliser{}}, bySite: make([]T, b.sites)}
	// Each factor gives a constraint, and a star a bound too.
	s.ball, s.wholeGroup, s.constraints = b, s.groups.fixing(b.turned, 0), make([]constraint[T], 0, 2*maxEdges+2)
	return s
}

func (s *summer[T]) count(ctx context.Context, vertices int, bonds []bond) T {
	s.load(ctx, bonds)
	return s.total(vertices)
}

func (s *summer[T]) load(ctx context.Context, bonds []bond) {
	if s.stars == nil || s.bytes > maxFactorBytes {
		s.factors, s.members, s.ofOrbit = factors[T]{ball: s.ball, stars: map[recipe]*factor[T]{}}, nil, map[int]*factor[T]{}
	}
	for _, f := range s.functions[len(s.members):] {
		s.members = append(s.members, s.pair(f))
	}
	s.ctx, s.failure, s.uses, s.adjacent = ctx, nil, s.uses[:0], [maxVertices]uint32{}
	for _, b := range bonds {
		s.join(s.members[b.member], b.from, b.to)
	}
}

func (s *summer[T]) join(f *factor[T], u, v uint8) {
	s.uses = append(s.uses, use[T]{f, [3]uint8{u, v, none}, bit(int(u)) | bit(int(v))})
	s.adjacent[u&31] |= bit(int(v))
	s.adjacent[v&31] |= bit(int(u))
}

// orbitFactor is 1 on one orbit.
func (s *summer[T]) orbitFactor(orbit int) *factor[T] {
	if s.ofOrbit[orbit] == nil {
		s.ofOrbit[orbit] = s.pair(s.indicator(func(o int) bool { return o == orbit }))
	}
	return s.ofOrbit[orbit]
}

func (s *summer[T]) total(vertices int) T {
	core := s.reduce(uint32(1<<vertices - 1))
	root := s.plan(core)
	s.at[root.vertex&31] = 0
	if !s.aim(root.aims) {
		return 0
	}
	return s.timesParts(1, root, s.wholeGroup)
}

// reduce makes stars, the smallest first as those recur most, and returns the vertices that remain.
func (s *summer[T]) reduce(core uint32) uint32 {
	var edges [maxVertices]int32 // at each vertex, with the number of its factors above them
	const perArm = 1 << 8
	for i := range s.uses {
		for _, v := range s.uses[i].at {
			edges[v&31] += perArm + s.uses[i].edges
		}
	}
	for bits.OnesCount32(core) > 4 {
		v, least := -1, int32(perArm)
		for rest := core; rest != 0; rest &= rest - 1 {
			u := lowest(rest)
			if bits.OnesCount32(s.adjacent[u]) == 3 && edges[u]%perArm < least && edges[u]/perArm <= maxArms {
				v, least = u, edges[u]%perArm
			}
		}
		if v < 0 {
			break
		}
		s.arms = s.arms[:0]
		for i := len(s.uses) - 1; i >= 0; i-- {
			if arm := s.uses[i]; arm.vertices&bit(v) != 0 {
				for _, u := range arm.at {
					edges[u&31] -= perArm + arm.edges
				}
				last := len(s.uses) - 1
				s.arms, s.uses[i] = append(s.arms, arm), s.uses[last]
				s.uses = s.uses[:last]
			}
		}
		star := s.star(s.arms, v, s.adjacent[v])
		for _, u := range star.at {
			edges[u&31] += perArm + star.edges
			s.adjacent[u&31] = (s.adjacent[u&31] | star.vertices) &^ bit(int(u)) &^ bit(v)
		}
		s.uses, core = append(s.uses, star), core&^bit(v)
	}
	return core
}

// view returns a factor as a function of one terminal.
func (s *summer[T]) view(f *factor[T], terminal int) []row[T] {
	if f.views[terminal] == nil {
		f.views[terminal] = s.tabulate(f, terminal)
	}
	return f.views[terminal]
}

// tabulate sums a star over its hub, with one terminal at the origin and another on the least site of each orbit.
func (s *summer[T]) tabulate(f *factor[T], terminal int) []row[T] {
	first, second := others[terminal][0], others[terminal][1]
	reach, furthest := int(f.reach[terminal]), s.within[min(s.radius, int(f.reach[second]))]
	// The steps below are shared, so the views that they need must be there first.
	for i := range f.arms {
		if arm := &f.arms[i]; arm.vertices&bit(terminal) != 0 {
			s.view(arm.factor, arm.position(uint8(terminal)))
		} else {
			s.view(arm.factor, arm.position(hub))
		}
	}
	centre, free := &s.hubStep, &s.freeStep
	centre.vertex, free.vertex = hub, terminal
	store := s.constrain(centre, f.arms, bit(first)|bit(second), make([]constraint[T], 0, 2*len(f.arms)))
	s.constrain(free, f.arms, bit(first)|bit(second)|bit(hub), store)
	rows := make([]row[T], s.orbitsWithin(min(s.radius, reach)))
	for o := range rows {
		if s.parity(s.orbits[o].hops) != s.parity(reach) {
			continue
		}
		s.at[first], s.at[second] = 0, site(s.orbits[o].least)
		if !s.aim(centre.constraints) {
			continue
		}
		for i, x := range centre.sites[:s.candidates(centre)] {
			if s.at[hub] = x; !s.aim(free.constraints) {
				continue
			}
			for j, y := range free.sites[:s.candidates(free)] {
				s.bySite[y] += centre.values[i] * free.values[j]
			}
		}
		rows[o] = s.newRow(s.bySite[:furthest])
	}
	s.bytes += 72 * len(rows)
	return rows
}

// others are the terminals beside each.
var others = [3][2]int{{1, 2}, {0, 2}, {0, 1}}
