package finite

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/models/singlesite"
	"lrh/lrhlib/internal/rules/expansion"
)

// program is the plan for the values of some expansions on any system.
type program struct {
	planner
	weights   []poly.Poly
	constants []num.Num
	indices   map[string]int // of the weights and constants, by their text
	sites     []int          // the sites in the first slots
	order     int            // of the highest cumulant in the weights
	ranks     []int          // of each result
	terms     []plannedTerm
}

// plannedTerm is a node that adds to one of the results.
type plannedTerm struct {
	node   *node
	result int
}

// compile plans the sums. With sites, one for each root, each result is a
// number. Without, it is a number, a vector or a matrix, as it has 0, 1 or 2 roots.
func compile(ctx context.Context, sums []expansion.Expansion, sites []int) (*program, error) {
	p := &program{indices: map[string]int{}, sites: sites}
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
	for _, weight := range p.weights {
		if i := slices.IndexFunc(weight.Symbols(), poly.Symbol.IsParameter); i >= 0 {
			return nil, fmt.Errorf("the weight %v holds %v, which has no value on a finite system", weight, weight.Symbols()[i])
		}
	}
	p.order = singlesite.OrderOf(p.weights)
	return p, nil
}

// plan returns the node of one term, or nil if the sites make it vanish.
func (p *program) plan(term expansion.Term) (*node, error) {
	w := network{program: p, vertices: make([]vertex, term.Graph.N), numbers: []*node{p.constant(term.Coefficient)}}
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

func (p *program) hoppingPower(power int) *node {
	hopping := p.make(opHopping, 0, 2)
	if power == 1 {
		return hopping
	}
	return p.product(p.hoppingPower(power-1), hopping)
}

// inverseHeft marks weights with 1/ω₂ in them. Their common denominator grows
// with the number of sites, so they are kept out of matrix products if possible.
const inverseHeft = 1000

func (p *program) vertexWeight(weight poly.Poly) *node {
	key := "weight " + weight.String()
	if index, known := p.indices[key]; known {
		return p.make(opWeight, index, 1)
	}
	p.indices[key], p.weights = len(p.weights), append(p.weights, weight)
	n := p.make(opWeight, p.indices[key], 1)
	for _, symbol := range weight.Symbols() {
		if n.heft += symbol.Index(); symbol.Kind() == poly.KindGamma {
			n.heft += inverseHeft
		}
	}
	return n
}

func (p *program) constant(value *big.Rat) *node {
	key := value.String()
	if _, known := p.indices[key]; !known {
		p.indices[key], p.constants = len(p.constants), append(p.constants, num.FromRat(value))
	}
	return p.make(opConstant, p.indices[key], 0)
}

func (p *program) integer(n int64) *node { return p.constant(big.NewRat(n, 1)) }
