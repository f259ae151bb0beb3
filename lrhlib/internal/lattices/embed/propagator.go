package embed

import (
	"encoding/binary"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/lattices/lattice"
)

// propagator is the sum over a two-terminal piece of a graph, as a function of the
// pair of sites at its terminals. Symmetries of the lattice leave it unchanged.
type propagator struct {
	sector *sector
	values []uint64 // by rank in the sector, without trailing zeros
	// tagged, unless it is nil, holds the values as polynomials. Then values is 1 where they are not zero.
	tagged  []polynomial
	support [][]term // by the first site: the non-zero values
	breadth int      // how many those are
	edges   int      // of the first piece that gave these values
	serial  int
	mirror  *propagator // the same piece seen from its other terminal
}

// term leads from a site of the home cell to the site with the code offset, which is site to of its cell.
type term struct {
	offset int32
	to     uint8
	value  uint64
}

// at returns a value as a polynomial, which it may put into room.
func (p *propagator) at(rank int32, room *[1]monomial) polynomial {
	if p.tagged != nil {
		return p.tagged[rank]
	}
	room[0] = monomial{0, p.values[rank]}
	return room[:]
}

// maxAlgebraWords bounds the memory of one algebra, which then starts afresh.
const maxAlgebraWords = 8 << 20

// algebra combines propagators in series and in parallel. The same few
// thousand pieces occur in millions of graphs, so it remembers them.
type algebra struct {
	lattice   *lattice.Lattice
	space     *sectors
	weighting Weighting
	mod       modulus

	powers    [][]*propagator // by sector: J, J², … pair by pair
	rootLinks map[*sector]*propagator
	byValues  map[string]*propagator
	inSeries  map[[2]*propagator]*propagator
	parallels map[[2]*propagator]*propagator
	words     int
	scratch   collector
}

// tidy is called between graphs, when no propagator is in use.
func (a *algebra) tidy() {
	if a.byValues != nil && a.words < maxAlgebraWords {
		return
	}
	a.byValues, a.words = map[string]*propagator{}, 0
	a.powers, a.rootLinks = make([][]*propagator, len(a.space.sector)), map[*sector]*propagator{}
	a.inSeries, a.parallels = map[[2]*propagator]*propagator{}, map[[2]*propagator]*propagator{}
}

// intern returns the one propagator with the given values or, if those are nil, the given polynomials.
func (a *algebra) intern(in *sector, values []uint64, tagged []polynomial, edges int) *propagator {
	if tagged != nil {
		values = make([]uint64, len(tagged))
		for rank, p := range tagged {
			values[rank] = uint64(min(1, len(p)))
		}
	}
	for len(values) > 0 && values[len(values)-1] == 0 {
		values = values[:len(values)-1]
	}
	key := append(make([]byte, 0, 3+8*len(values)), in.from, in.to, byte(min(1, len(tagged))))
	for rank, value := range values {
		if tagged == nil {
			key = binary.LittleEndian.AppendUint64(key, value)
		} else if p := in.pairs[rank]; a.space.Least[a.space.Orbit[p]] == p {
			key = binary.AppendUvarint(key, uint64(len(tagged[rank])))
			for _, m := range tagged[rank] {
				key = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(key, m.tag), m.value)
			}
		}
	}
	if p, ok := a.byValues[string(key)]; ok {
		return p
	}
	space := a.space
	p := &propagator{sector: in, values: values, tagged: tagged, edges: edges, serial: len(a.byValues)}
	p.support = make([][]term, len(space.Origin))
	for rank, value := range values {
		if pair := in.pairs[rank]; value != 0 {
			p.support[space.From[pair]] = append(p.support[space.From[pair]], term{space.Offset[pair], space.To[pair], value})
		}
	}
	p.breadth = len(p.support[space.members[in.from][0]])
	a.byValues[string(key)], p.mirror = p, p
	a.words += len(values) + len(key)/4 + 3*len(tagged) + 2*p.breadth*len(space.members[in.from]) + 3*len(p.support) + 32
	// With one site a cell, inversion is a symmetry and reverses every pair.
	if len(space.Origin) > 1 {
		p.mirror = a.reverse(p)
		p.mirror.mirror = p
	}
	return p
}

func (a *algebra) reverse(p *propagator) *propagator {
	back := a.space.between(p.sector.to, p.sector.from)
	values, tagged := blank(back.within[radius(p)], p.tagged != nil)
	for rank, value := range p.values {
		if reversed := a.space.rank[a.space.Negative(p.sector.pairs[rank])]; tagged != nil {
			tagged[reversed] = p.tagged[rank]
		} else {
			values[reversed] = value
		}
	}
	return a.intern(back, values, tagged, p.edges)
}

// blank returns room for n values, as numbers or as polynomials.
func blank(n int, tagged bool) ([]uint64, []polynomial) {
	if tagged {
		return nil, make([]polynomial, n)
	}
	return make([]uint64, n), nil
}

// radius is the number of hops beyond which p vanishes.
func radius(p *propagator) int {
	r, _ := slices.BinarySearch(p.sector.within, len(p.values))
	return r
}

// tabulate returns the propagator whose first n values come from number, or are
// what polynomial adds to a.scratch if they are tagged. It asks for one pair of each orbit.
func (a *algebra) tabulate(in *sector, n int, isTagged bool, edges int, number func(rank int32) uint64, polynomial func(rank int32)) *propagator {
	values, tagged := blank(n, isTagged)
	for rank, pair := range in.pairs[:n] {
		switch least := a.space.rank[a.space.Least[a.space.Orbit[pair]]]; {
		case int(least) < rank && isTagged:
			tagged[rank] = tagged[least]
		case int(least) < rank:
			values[rank] = values[least]
		case isTagged:
			polynomial(least)
			tagged[rank] = a.scratch.take()
		default:
			values[rank] = number(least)
		}
	}
	return a.intern(in, values, tagged, edges)
}

// edge returns the propagator of parallel edges between two classes.
func (a *algebra) edge(from, to uint8, multiplicity int) *propagator {
	powers := &a.powers[int(from)*len(a.space.members)+int(to)]
	if len(*powers) == 0 {
		*powers = append(*powers, a.hopping(a.space.between(from, to)))
	}
	for len(*powers) < multiplicity {
		*powers = append(*powers, a.parallel((*powers)[0], (*powers)[len(*powers)-1]))
	}
	return (*powers)[multiplicity-1]
}

func (a *algebra) hopping(in *sector) *propagator {
	values, tagged := blank(in.within[1], len(a.lattice.Symbols()) > 0)
	for i, h := range a.lattice.Hops() {
		if a.space.class[h.From] != int(in.from) || a.space.class[h.To] != int(in.to) {
			continue
		}
		rank, weight := a.space.rank[a.space.Hops[i]], new(big.Int).Mod(h.Weight, a.mod.big()).Uint64()
		if tagged != nil {
			tagged[rank] = append(tagged[rank], monomial{symbolTag(h.Symbol), weight})
		} else {
			values[rank] = weight
		}
	}
	return a.intern(in, values, tagged, 1)
}

// rootLink returns the weighting as a propagator between the roots: their squared
// distance, or a monomial that names their orbit. It is too wide to be put in series.
func (a *algebra) rootLink(from, to uint8) *propagator {
	in := a.space.between(from, to)
	if a.rootLinks[in] == nil {
		a.rootLinks[in] = a.tabulate(in, len(in.pairs), a.weighting == Places, maxPieceEdges,
			func(rank int32) uint64 { return a.mod.mul(1, a.space.Norm(in.pairs[rank])) },
			func(rank int32) {
				a.scratch.addProduct(a.mod, 1, one, polynomial{{uint64(a.space.Orbit[in.pairs[rank]]) << placeShift, 1}})
			})
	}
	return a.rootLinks[in]
}

// narrower orders propagators, so that a sum can run over the one with less support.
func narrower(p, q *propagator) bool {
	return p.breadth < q.breadth || p.breadth == q.breadth && p.serial < q.serial
}

// parallel returns p(x,y)·q(x,y).
func (a *algebra) parallel(p, q *propagator) *propagator {
	if narrower(q, p) {
		p, q = q, p
	}
	product, ok := a.parallels[[2]*propagator{p, q}]
	if !ok {
		product = a.multiply(p, q)
		a.parallels[[2]*propagator{p, q}] = product
		a.words += 8
	}
	return product
}

func (a *algebra) multiply(p, q *propagator) *propagator {
	var room [2][1]monomial
	return a.tabulate(p.sector, min(len(p.values), len(q.values)), p.tagged != nil || q.tagged != nil, p.edges+q.edges,
		func(rank int32) uint64 { return a.mod.mul(p.values[rank], q.values[rank]) },
		func(rank int32) { a.scratch.addProduct(a.mod, 1, p.at(rank, &room[0]), q.at(rank, &room[1])) })
}

// series returns Σ_y p(x,y)·q(y,z). Read from z to x that is the series of the two
// mirrors, so the sum can always run over the narrower factor.
func (a *algebra) series(p, q *propagator) *propagator {
	backwards := narrower(q.mirror, p)
	if backwards {
		p, q = q.mirror, p.mirror
	}
	convolution, ok := a.inSeries[[2]*propagator{p, q}]
	if !ok {
		convolution = a.convolve(p, q)
		a.inSeries[[2]*propagator{p, q}] = convolution
		a.words += 8
	}
	if backwards {
		return convolution.mirror
	}
	return convolution
}

// convolve drops the values beyond the Space's radius: the rest of the block keeps
// the terminals closer than that.
func (a *algebra) convolve(narrow, wide *propagator) *propagator {
	space, in := a.space, a.space.between(narrow.sector.from, wide.sector.to)
	n := in.within[min(radius(narrow)+radius(wide), len(in.within)-1)]
	number := func(rank int32) (sum uint64) {
		end := space.Offset[in.pairs[rank]]
		for _, t := range narrow.support[space.From[in.pairs[rank]]] {
			if rest := int(space.rankAt[space.base(t.offset, t.to)+end]); rest < len(wide.values) {
				sum = a.mod.add(sum, a.mod.mul(t.value, wide.values[rest]))
			}
		}
		return sum
	}
	var room [2][1]monomial
	polynomial := func(rank int32) {
		from, end := space.From[in.pairs[rank]], space.Offset[in.pairs[rank]]
		for _, t := range narrow.support[from] {
			if rest := space.rankAt[space.base(t.offset, t.to)+end]; int(rest) < len(wide.values) {
				a.scratch.addProduct(a.mod, 1, narrow.at(space.rankAt[space.Origin[from]+t.offset], &room[0]), wide.at(rest, &room[1]))
			}
		}
	}
	return a.tabulate(in, n, narrow.tagged != nil || wide.tagged != nil, narrow.edges+wide.edges, number, polynomial)
}
