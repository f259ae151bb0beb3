package expansion

import (
	"context"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/graph"
)

// colouring is a way to give each vertex a numbered weight. It stands for all
// those into which automorphisms turn it, as they have the same lattice sum.
type colouring struct {
	colours     []int
	aut         *big.Int // automorphisms that keep the colours
	coefficient *big.Rat
}

// orbitSum adds up the colourings of one rooted graph, orbit by orbit.
type orbitSum struct {
	graph      graph.Graph
	roots      []int // the colours that tell the roots apart
	rigid      bool  // known to have no automorphism but the identity
	index      map[string]*colouring
	colourings []*colouring
}

func newOrbitSum(t Term) *orbitSum {
	return &orbitSum{graph: t.Graph, roots: graph.RootColours(t.Graph.N, t.Roots), index: map[string]*colouring{}}
}

// classify returns what identifies the class of colours.
func (o *orbitSum) classify(ctx context.Context, colours []int) (key string, aut *big.Int, err error) {
	if o.rigid {
		return packColours(colours), big.NewInt(1), ctx.Err()
	}
	rooted := make([]int, len(colours))
	for v, colour := range colours {
		// Root colours lie in −MaxRoots…0, so both fit into one number.
		rooted[v] = colour*(MaxRoots+1) - o.roots[v]
	}
	form, err := o.graph.CanonicalContext(ctx, rooted)
	if err != nil {
		return "", nil, err
	}
	return form.Key, form.Aut, ctx.Err()
}

func packColours(colours []int) string {
	key := make([]byte, 0, 4*len(colours))
	for _, c := range colours {
		key = append(key, byte(c>>24), byte(c>>16), byte(c>>8), byte(c))
	}
	return string(key)
}

func (o *orbitSum) add(ctx context.Context, colours []int, coefficient *big.Rat) error {
	key, aut, err := o.classify(ctx, colours)
	if err != nil {
		return err
	}
	if known := o.index[key]; known != nil {
		known.coefficient.Add(known.coefficient, coefficient)
		return nil
	}
	o.index[key] = &colouring{slices.Clone(colours), aut, new(big.Rat).Set(coefficient)}
	o.colourings = append(o.colourings, o.index[key])
	return nil
}

func (o *orbitSum) dropZeros() {
	o.colourings = slices.DeleteFunc(o.colourings, func(c *colouring) bool { return c.coefficient.Sign() == 0 })
}

// combine adds terms that have one labelled graph. The result has no terms if
// the sum vanishes, and one if it is a product of weights that automorphisms
// respect.
//
// This is what makes equality mathematical. With each weight multiplied out in
// the independent ω_n, a term is a sum of graphs coloured by monomials, and the
// lattice sums of coloured graphs that are not isomorphic are linearly
// independent.
func combine(ctx context.Context, terms []Term) ([]Term, error) {
	if len(terms) == 1 {
		return terms, nil
	}
	// First add the terms whose weights are written alike, which mostly settles it.
	like := newOrbitSum(terms[0])
	form, err := like.graph.CanonicalContext(ctx, like.roots)
	if err != nil {
		return nil, err
	}
	like.rigid = form.Aut.BitLen() == 1
	var weights polyTable
	for _, t := range terms {
		if err := like.add(ctx, weights.ids(t.Weights), t.Coefficient); err != nil {
			return nil, err
		}
	}
	like.dropZeros()
	written := make([]Term, len(like.colourings))
	for i, c := range like.colourings {
		written[i] = Term{terms[0].Graph, terms[0].Roots, c.coefficient, make([]poly.Poly, len(c.colours)), nil}
		for v, id := range c.colours {
			written[i].Weights[v] = weights.polys[id]
		}
	}
	if len(written) <= 1 {
		return written, nil
	}

	// The rest may still cancel or join. Decide that on monomials, then write the sum
	// in the fewest terms: as one product, gathered at one vertex, or as it was.
	sum := monomialSum{orbitSum: newOrbitSum(terms[0]), form: form, shape: written[0]}
	sum.rigid = like.rigid
	if err := sum.multiplyOut(ctx, like.colourings, weights.polys); err != nil || len(sum.colourings) == 0 {
		return nil, err
	}
	if product, found, err := sum.factorise(ctx); found || err != nil {
		return []Term{product}, err
	}
	if gathered := sum.gather(); len(gathered) < len(written) {
		return gathered, nil
	}
	return written, nil
}

// monomialSum is a sum of terms on one graph whose weights are monomials.
type monomialSum struct {
	*orbitSum
	form      graph.Form // of the rooted graph without weights
	shape     Term       // holds the graph and the roots
	monomials []poly.Monomial
}

// multiplyOut adds the products of the weights that the colourings name.
func (s *monomialSum) multiplyOut(ctx context.Context, products []*colouring, weights []poly.Poly) error {
	type summand struct {
		colour      int
		coefficient *big.Rat // nil for 1
	}
	summands := make([][]summand, len(weights))
	colourOf := map[poly.Monomial]int{}
	for id, w := range weights {
		inOmega, err := w.InOmegaContext(ctx)
		if err != nil {
			return err
		}
		for t := range inOmega.All() {
			if _, known := colourOf[t.Monomial]; !known {
				colourOf[t.Monomial] = len(s.monomials)
				s.monomials = append(s.monomials, t.Monomial)
			}
			next := summand{colour: colourOf[t.Monomial]}
			if n, whole := t.Int64(); !whole || n != 1 {
				next.coefficient = t.Coefficient()
			}
			summands[id] = append(summands[id], next)
		}
	}
	colours, count := make([]int, s.graph.N), 0.0
	var expand func(ids []int, v int, coefficient *big.Rat) error
	expand = func(ids []int, v int, coefficient *big.Rat) error {
		if v == len(ids) {
			return s.add(ctx, colours, coefficient)
		}
		for _, next := range summands[ids[v]] {
			colours[v] = next.colour
			scaled := coefficient
			if next.coefficient != nil {
				scaled = new(big.Rat).Mul(coefficient, next.coefficient)
			}
			if err := expand(ids, v+1, scaled); err != nil {
				return err
			}
		}
		return nil
	}
	for _, product := range products {
		size := 1.0
		for _, id := range product.colours {
			size *= float64(len(summands[id]))
		}
		if count += size; count > MaxTerms {
			return fault.Limitf("the weights of one graph multiply out to more than %d terms, which is the limit", MaxTerms)
		}
		if err := expand(product.colours, 0, product.coefficient); err != nil {
			return err
		}
	}
	s.dropZeros()
	return nil
}
