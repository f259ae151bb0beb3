package embed

import (
	"context"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/lattice"
)

// cancelWork is how many terms are summed between looks at the context.
const cancelWork = 1 << 22

// summer computes embedding numbers modulo one modulus. It sums out series and
// parallel pieces, then places the remaining vertices by backtracking.
type summer struct {
	algebra
	planner
	at [maxVertices]int32 // the offset of each placed vertex

	ctx     context.Context
	work    int
	stopped bool
}

func newSummer(c *residueCounter, mod modulus) *summer {
	return &summer{algebra: algebra{lattice: c.lattice, space: c.space, group: c.group, mod: mod}}
}

func (s *summer) sum(ctx context.Context, g *enum.Graph, roots Roots) (uint64, error) {
	s.ctx, s.stopped = ctx, false
	s.tidy()
	s.load(&s.algebra, g, roots)
	s.reduce(&s.algebra)
	root := s.plan()
	s.at[root.vertex] = 0
	total := uint64(1)
	for _, part := range root.parts {
		total = s.mod.mul(total, s.place(part, s.group))
	}
	return total, ctx.Err()
}

// place sums over the sites of a step's vertex and of all that follow it.
func (s *summer) place(st *step, group *stabiliser) (total uint64) {
	if s.work += len(st.along); s.work > cancelWork {
		s.work, s.stopped = 0, s.ctx.Err() != nil
	}
	if s.stopped {
		return 0
	}
	if len(st.parts) == 0 {
		return s.placeLast(st)
	}
	space, mod := s.space, s.mod
	from := space.Centre + s.at[st.anchor&31]
sites:
	for _, t := range st.along {
		site := space.Site[from+t.offset]
		if site == lattice.Outside {
			continue
		}
		product, next := t.value, group
		if group != nil {
			o := group.orbit(site)
			if o.size == 0 {
				continue
			}
			product, next = mod.mul(product, o.size), o.next
		}
		offset := space.Offset[site]
		for _, c := range st.checks {
			apart := int(space.Site[space.Centre+offset-s.at[c.vertex&31]])
			if apart >= len(c.values) || c.values[apart] == 0 {
				continue sites
			}
			product = mod.mul(product, c.values[apart])
		}
		s.at[st.vertex&31] = offset
		for _, part := range st.parts {
			if product = mod.mul(product, s.place(part, next)); product == 0 {
				continue sites
			}
		}
		total = mod.add(total, product)
	}
	return total
}

// placeLast is place for a vertex whose neighbours are all placed: the innermost
// loop. It works relative to the anchor and leaves symmetry aside.
func (s *summer) placeLast(st *step) (total uint64) {
	site, centre, mod := s.space.Site, s.space.Centre, s.mod
	var cells [maxVertices]int32
	for i, c := range st.checks {
		apart := site[centre+s.at[st.anchor&31]-s.at[c.vertex&31]]
		if apart == lattice.Outside {
			return 0
		}
		cells[i] = centre + s.space.Offset[apart]
	}
terms:
	for _, t := range st.along {
		product := t.value
		for i := range st.checks {
			values := st.checks[i].values
			apart := int(site[cells[i&31]+t.offset])
			if apart >= len(values) {
				continue terms
			}
			product = mod.mul(product, values[apart])
		}
		total = mod.add(total, product)
	}
	return total
}
