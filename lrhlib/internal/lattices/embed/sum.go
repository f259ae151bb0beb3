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
//
// Pin one vertex and give a second one a site. The open vertices then fall into
// parts that no link joins, and the sum over them is the product of the sums over
// each. So with P a part and v its first vertex,
//
//	S(P) = Σ_x Π(links from v at x to placed vertices) · Π(S of the parts of P − v),
//
// where x runs over the support of the narrowest of those links. S is a number
// unless a link within reach of P is tagged, and then a polynomial.
type summer struct {
	algebra
	planner
	groups []*stabiliser // by class: of its first site
	at     [maxVertices]placed
	origin int32 // the base of the pinned vertex
	sums   [maxVertices]taggedSum

	ctx     context.Context
	work    int
	stopped bool
}

// placed is the site of a vertex.
type placed struct {
	code int32
	cell int32 // the code less the site
	base int32
	site uint8 // within its cell
}

// taggedSum is the storage of one step whose sum is a polynomial.
type taggedSum struct {
	collector
	factors []polynomial
	partial [2]collector
}

// sum returns E with the vertices confined to classes: per site if there is one class, else per cell.
func (s *summer) sum(ctx context.Context, g *enum.Graph, classes *[maxVertices]uint8, roots Roots) polynomial {
	s.ctx, s.stopped = ctx, false
	s.tidy()
	s.load(&s.algebra, g, classes, roots)
	s.reduce(&s.algebra)
	pinned, first := s.plan()
	sites := s.space.members[classes[pinned]]
	s.origin = s.space.Origin[sites[0]]
	s.at[pinned] = placed{code: int32(sites[0]), base: s.origin, site: uint8(sites[0])}
	total, result := s.place(first, s.groups[classes[pinned]]), &s.sums[first.vertex]
	if !first.tagged {
		result.sum = append(result.sum[:0], monomial{0, total})
	}
	if len(s.groups) > 1 {
		for i, m := range result.sum {
			result.sum[i].value = s.mod.mul(m.value, uint64(len(sites)))
		}
	}
	return result.sum
}

// place sums over the sites of a step's vertex and of all that follow it. The sum
// of a tagged step is left in s.sums.
func (s *summer) place(st *step, group *stabiliser) (total uint64) {
	anchor := &s.at[st.anchor&31]
	along := st.along[anchor.site]
	if st.tagged {
		s.sums[st.vertex&31].reset()
	}
	if s.work += len(along); s.work > cancelWork {
		s.work, s.stopped = 0, s.ctx.Err() != nil
	}
	if s.stopped {
		return 0
	}
	if len(st.parts) == 0 && !st.tagged {
		return s.placeLast(st, anchor, along)
	}
	space, mod := s.space, s.mod
	sites, ranks, offsets, from := space.Site, space.rankAt, space.Offset, s.origin+anchor.cell
sites:
	for _, t := range along {
		site := sites[from+t.offset]
		if site == lattice.Outside {
			continue
		}
		product, next := t.value, group
		if group != nil {
			o := group.orbit(site)
			if o.size == 0 {
				continue
			}
			product, next = mod.mul(product, uint64(o.size)), o.next
		}
		code := offsets[site] // wrapped, where from+t.offset is not
		for _, c := range st.checks {
			apart := int(ranks[s.at[c.vertex&31].base+code])
			if apart >= len(c.values) || c.values[apart] == 0 {
				continue sites
			}
			product = mod.mul(product, c.values[apart])
		}
		s.at[st.vertex&31] = placed{code, code - int32(t.to), space.base(code, t.to), t.to}
		for _, part := range st.parts {
			if product = mod.mul(product, s.place(part, next)); product == 0 {
				continue sites
			}
		}
		if st.tagged {
			s.collect(st, product, next)
		} else {
			total = mod.add(total, product)
		}
	}
	return total
}

// collect adds one site of a tagged step to its sum: the product of its numbers,
// times its tagged links, times the sums of its tagged parts.
func (s *summer) collect(st *step, product uint64, group *stabiliser) {
	own, code := &s.sums[st.vertex&31], s.at[st.vertex&31].code
	own.factors = own.factors[:0]
	for _, link := range st.taggedLinks {
		own.factors = append(own.factors, link.values[s.space.rankAt[s.at[link.vertex&31].base+code]])
	}
	for _, part := range st.taggedParts {
		s.place(part, group)
		sum := s.sums[part.vertex&31].sum
		if len(sum) == 0 {
			return
		}
		own.factors = append(own.factors, sum)
	}
	leading, last := one, len(own.factors)-1
	for i, factor := range own.factors[:last] {
		if i == 0 {
			leading = factor
			continue
		}
		partial := &own.partial[i&1]
		partial.reset()
		partial.addProduct(s.mod, 1, leading, factor)
		leading = partial.sum
	}
	own.addProduct(s.mod, product, leading, own.factors[last])
}

// placeLast is place for a vertex whose neighbours are all placed: the innermost
// loop. It works relative to the anchor and leaves symmetry aside.
func (s *summer) placeLast(st *step, anchor *placed, along []term) (total uint64) {
	space, ranks, mod := s.space, s.space.rankAt, s.mod
	var cells [maxVertices]int32
	for i, c := range st.checks {
		other := &s.at[c.vertex&31]
		apart := space.Site[other.base+anchor.code]
		if apart == lattice.Outside {
			return 0
		}
		cells[i] = other.base + other.cell + space.Offset[apart] - int32(anchor.site)
	}
terms:
	for _, t := range along {
		product := t.value
		for i := range st.checks {
			values := st.checks[i].values
			apart := int(ranks[cells[i&31]+t.offset])
			if apart >= len(values) {
				continue terms
			}
			product = mod.mul(product, values[apart])
		}
		total = mod.add(total, product)
	}
	return total
}
