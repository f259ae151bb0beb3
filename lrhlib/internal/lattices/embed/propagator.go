package embed

import (
	"encoding/binary"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/lattices/lattice"
)

// propagator is the sum over a two-terminal piece of a graph, as a function of
// the displacement between its terminals.
type propagator struct {
	values  []uint64 // by site, without trailing zeros
	support []term   // the non-zero values
	edges   int      // of the first piece that gave these values
	serial  int
	mirror  *propagator // the same piece seen from its other terminal
}

type term struct {
	offset int32
	value  uint64
}

// maxAlgebraWords bounds the memory of one algebra, which then starts afresh.
const maxAlgebraWords = 8 << 20

// algebra combines propagators in series and in parallel. The same few
// thousand pieces occur in millions of graphs, so it remembers them.
type algebra struct {
	lattice *lattice.Lattice
	space   *lattice.Space
	group   *stabiliser
	mod     modulus

	powers    []*propagator // J, J², … site by site
	norm      *propagator
	byValues  map[string]*propagator
	inSeries  map[[2]*propagator]*propagator
	parallels map[[2]*propagator]*propagator
	words     int
}

// tidy is called between graphs, when no propagator is in use.
func (a *algebra) tidy() {
	if a.byValues != nil && a.words < maxAlgebraWords {
		return
	}
	a.byValues, a.words, a.norm = map[string]*propagator{}, 0, nil
	a.inSeries, a.parallels = map[[2]*propagator]*propagator{}, map[[2]*propagator]*propagator{}
	values := make([]uint64, a.space.Within[1])
	for i, h := range a.lattice.Hops() {
		values[a.space.Hops[i]] = new(big.Int).Mod(h.Weight, a.mod.big()).Uint64()
	}
	a.powers = []*propagator{a.intern(values, 1)}
}

// intern returns the one propagator with these values.
func (a *algebra) intern(values []uint64, edges int) *propagator {
	for len(values) > 0 && values[len(values)-1] == 0 {
		values = values[:len(values)-1]
	}
	key := make([]byte, 0, 8*len(values))
	for _, value := range values {
		key = binary.LittleEndian.AppendUint64(key, value)
	}
	if p, ok := a.byValues[string(key)]; ok {
		return p
	}
	p := &propagator{values: values, edges: edges, serial: len(a.byValues)}
	for site, value := range values {
		if value != 0 {
			p.support = append(p.support, term{a.space.Offset[site], value})
		}
	}
	a.byValues[string(key)], p.mirror = p, p
	a.words += 2*len(values) + 2*len(p.support) + 32
	if a.lattice.Directed() {
		mirrored := make([]uint64, a.space.Within[a.radius(p)])
		for site, value := range values {
			mirrored[a.space.Negative(int32(site))] = value
		}
		p.mirror = a.intern(mirrored, edges)
		p.mirror.mirror = p
	}
	return p
}

// radius is the number of hops beyond which p vanishes.
func (a *algebra) radius(p *propagator) int {
	r, _ := slices.BinarySearch(a.space.Within, len(p.values))
	return r
}

// edge returns the propagator of parallel edges.
func (a *algebra) edge(multiplicity int) *propagator {
	for len(a.powers) < multiplicity {
		a.powers = append(a.powers, a.parallel(a.powers[0], a.powers[len(a.powers)-1]))
	}
	return a.powers[multiplicity-1]
}

// squaredDistance is |x|² as a propagator. It is too wide to be put in series.
func (a *algebra) squaredDistance() *propagator {
	if a.norm == nil {
		a.norm = a.intern(slices.Clone(a.space.Norm), maxPieceEdges)
	}
	return a.norm
}

// operands orders two propagators by support, which both operations may do as they commute.
func operands(p, q *propagator) [2]*propagator {
	if len(p.support) > len(q.support) || len(p.support) == len(q.support) && p.serial > q.serial {
		p, q = q, p
	}
	return [2]*propagator{p, q}
}

func (a *algebra) parallel(p, q *propagator) *propagator {
	pair := operands(p, q)
	product, ok := a.parallels[pair]
	if !ok {
		values := make([]uint64, min(len(p.values), len(q.values)))
		for site := range values {
			values[site] = a.mod.mul(p.values[site], q.values[site])
		}
		product = a.intern(values, p.edges+q.edges)
		a.parallels[pair] = product
		a.words += 8
	}
	return product
}

func (a *algebra) series(p, q *propagator) *propagator {
	pair := operands(p, q)
	convolution, ok := a.inSeries[pair]
	if !ok {
		convolution = a.intern(a.convolve(pair[0], pair[1]), p.edges+q.edges)
		a.inSeries[pair] = convolution
		a.words += 8
	}
	return convolution
}

func (a *algebra) convolve(narrow, wide *propagator) []uint64 {
	space := a.space
	values := make([]uint64, space.Within[min(a.radius(narrow)+a.radius(wide), len(space.Within)-1)])
	for site := range values {
		if a.group != nil {
			if least := a.group.orbit(int32(site)).least; int(least) < site {
				values[site] = values[least]
				continue
			}
		}
		cell, sum := space.Centre+space.Offset[site], uint64(0)
		for _, t := range narrow.support {
			if rest := int(space.Site[cell-t.offset]); rest < len(wide.values) {
				sum = a.mod.add(sum, a.mod.mul(t.value, wide.values[rest]))
			}
		}
		values[site] = sum
	}
	return values
}
