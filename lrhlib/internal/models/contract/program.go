// Package contract sums the graphs of an expansion over the sites of a finite
// system: for each graph, the sum over a site for each vertex of the product of
// its vertex weights and of a hopping matrix entry ℓ_xy for each edge.
//
// [Compile] turns each graph into products of vectors and matrices by summing out
// one vertex at a time (variable elimination; see network). Equal subexpressions
// of all graphs are one node, and are computed once. The [Program] then runs in
// one of three arithmetics: on integers over a common denominator, on float64
// balls, or on integers rounded to a given number of bits.
//
// In each a result is exact or holds the true value within its radius, and does
// not depend on the number of cores. ℓ must be symmetric with a zero diagonal.
package contract

import (
	"context"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/rules/expansion"
)

// MaxSites is the size of the largest system. It keeps the sums of limbs within an int64.
const MaxSites = 2048

// Size is what the cost of a sum depends on.
type Size struct {
	Sites      int
	Neighbours int // the most entries of a row of ℓ that are not 0
}

// Program is the plan for the values of some expansions on the systems of one size.
type Program struct {
	Weights []poly.Poly // the distinct vertex weights, whose values are among the [Inputs]
	Work    float64     // roughly the multiplications that one run takes

	planner
	size      Size
	constants []num.Num
	indices   map[string]int // of the weights and constants, by their text
	sites     []int          // the sites in the first slots
	ranks     []int          // of each result
	terms     []plannedTerm
	lastUse   []int // by node: the last term that reads it
}

// plannedTerm is a node that adds to one of the results.
type plannedTerm struct {
	node   *node
	result int
}

// Compile plans the sums. With sites, one for each root, each result is a
// number. Without, it is a number, a vector or a matrix, as it has 0, 1 or 2 roots.
func Compile(ctx context.Context, sums []expansion.Expansion, sites []int, size Size) (*Program, error) {
	p := &Program{size: size, indices: map[string]int{}, sites: sites}
	for result, sum := range sums {
		rank := sum.Roots
		if len(sites) > 0 {
			rank = 0
		}
		p.ranks = append(p.ranks, rank)
		for _, term := range sum.Terms {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			n, err := p.plan(term)
			if err != nil {
				return nil, err
			}
			if n != nil {
				p.terms = append(p.terms, plannedTerm{n, result})
			}
		}
	}
	p.schedule()
	return p, nil
}

// plan returns the node of one term, or nil if the sites make it vanish.
func (p *Program) plan(term expansion.Term) (*node, error) {
	w := network{Program: p, vertices: make([]vertex, term.Graph.N), numbers: []*node{p.constant(term.Coefficient)}}
	for v, weight := range term.Weights {
		w.attach(v, p.vertexWeight(weight))
	}
	for _, pair := range term.Graph.Pairs {
		w.join(pair.U, pair.V, p.hoppingPower(pair.Mult))
	}
	if len(p.sites) == 0 {
		w.roots = term.Roots
	}
	for i, site := range p.sites {
		// Roots that share a vertex carry a Kronecker δ. The later one still takes its slot,
		// so that slot i is always the site of root i.
		if first := slices.Index(term.Roots, term.Roots[i]); first < i {
			if p.sites[first] != site {
				return nil, nil
			}
			w.slot++
		} else if _, err := w.fix(term.Roots[i]); err != nil {
			return nil, err
		}
	}
	return w.contract()
}

func (p *Program) hoppingPower(power int) *node {
	hopping := p.make(opHopping, 0, 2)
	if power == 1 {
		return hopping
	}
	return p.product(p.hoppingPower(power-1), hopping)
}

// inverseSize marks weights with 1/ω₂ in them. Their common denominator grows
// with the number of sites, so they are kept out of matrix products if possible.
const inverseSize = 1000

func (p *Program) vertexWeight(weight poly.Poly) *node {
	key := "weight " + weight.String()
	if index, known := p.indices[key]; known {
		return p.make(opWeight, index, 1)
	}
	p.indices[key], p.Weights = len(p.Weights), append(p.Weights, weight)
	n := p.make(opWeight, p.indices[key], 1)
	for _, symbol := range weight.Symbols() {
		if n.entrySize += symbol.Index(); symbol.Kind() == poly.KindGamma {
			n.entrySize += inverseSize
		}
	}
	return n
}

func (p *Program) constant(value *big.Rat) *node {
	key := value.String()
	if _, known := p.indices[key]; !known {
		p.indices[key], p.constants = len(p.constants), append(p.constants, num.FromRat(value))
	}
	return p.make(opConstant, p.indices[key], 0)
}

func (p *Program) integer(n int64) *node { return p.constant(big.NewRat(n, 1)) }
