package expansion

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
)

// generate adds the terms of produce(0), …, produce(n−1), on all cores.
// Their weights must not vanish.
func generate(ctx context.Context, field Field, roots, n int, produce func(i int) ([]Term, error)) (Expansion, error) {
	batches := make([][]Term, n)
	var total atomic.Int64
	err := progress.Each(ctx, "building terms", n, func(i int) error {
		terms, err := produce(i)
		if err != nil {
			return err
		}
		if total.Add(int64(len(terms))) > MaxTerms {
			return errTooLarge
		}
		for _, t := range terms {
			if t.Coefficient.Sign() == 0 {
				continue
			}
			if t, err = t.standard(ctx); err != nil || ctx.Err() != nil {
				return ctx.Err()
			}
			batches[i] = append(batches[i], t)
		}
		return nil
	})
	if err != nil {
		return Expansion{}, err
	}
	return Expansion{field, roots, slices.Concat(batches...)}.collect(ctx)
}

// Local returns Σ_x weight(x) δ(x,y₁)⋯δ(x,y_roots).
func Local(field Field, weight poly.Poly, roots int) Expansion {
	term := Term{graph.Graph{N: 1}, make([]int, roots), big.NewRat(1, 1), []poly.Poly{weight}, nil}
	return Expansion{field, roots, []Term{term}}
}

// Ell returns the hopping matrix: an edge between two roots.
func Ell() Expansion {
	edge := graph.Build(2, []graph.Pair{{U: 0, V: 1, Mult: 1}})
	return Expansion{H, 2, []Term{{edge, []int{0, 1}, big.NewRat(1, 1), []poly.Poly{poly.One(), poly.One()}, nil}}}
}

// mapDistinct applies f once to each distinct weight of e, and returns the
// results by term and vertex. A result that vanishes comes back without terms.
func (e Expansion) mapDistinct(ctx context.Context, f func(poly.Poly) (poly.Poly, error)) (func(term, vertex int) poly.Poly, error) {
	var distinct polyTable
	ids := make([][]int, len(e.Terms))
	for i, t := range e.Terms {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		ids[i] = distinct.ids(t.Weights)
	}
	images := make([]poly.Poly, len(distinct.polys))
	for id, w := range distinct.polys {
		image, err := f(w)
		if err != nil {
			return nil, err
		}
		if zero, err := vanishes(ctx, image); err != nil {
			return nil, err
		} else if !zero {
			images[id] = image
		}
	}
	return func(term, vertex int) poly.Poly { return images[ids[term][vertex]] }, nil
}

// MapWeights returns e with f applied to each vertex weight.
func (e Expansion) MapWeights(ctx context.Context, f func(poly.Poly) (poly.Poly, error)) (Expansion, error) {
	image, err := e.mapDistinct(ctx, f)
	if err != nil {
		return Expansion{}, err
	}
	mapped := Expansion{Field: e.Field, Roots: e.Roots}
	for i, t := range e.Terms {
		t.Weights, t.Lines = make([]poly.Poly, t.Graph.N), nil
		for v := range t.Weights {
			t.Weights[v] = image(i, v)
		}
		if !slices.ContainsFunc(t.Weights, poly.Poly.IsZero) {
			mapped.Terms = append(mapped.Terms, t)
		}
	}
	return mapped.collect(ctx)
}

// Tidy writes each weight in one way, whatever the route to it: without the γ_n
// beyond γ₂, and with 1 as its first coefficient.
func (e Expansion) Tidy(ctx context.Context) (Expansion, error) {
	e, err := e.MapWeights(ctx, func(w poly.Poly) (poly.Poly, error) {
		if w.Identical(poly.Gamma(0)) {
			return w, nil
		}
		inOmega, err := w.InOmegaContext(ctx)
		return inOmega.Mixed(), err
	})
	for i := range e.Terms {
		t := &e.Terms[i]
		for v, w := range t.Weights {
			var leading *big.Rat
			t.Weights[v], leading = monic(w)
			t.Coefficient = leading.Mul(leading, t.Coefficient)
		}
	}
	return e, err
}

// Derivative returns the functional derivative of e by its field at the site of
// a new last root.
func (e Expansion) Derivative(ctx context.Context) (Expansion, error) {
	if err := checkRoots(e.Roots + 1); err != nil {
		return Expansion{}, err
	}
	vertices := 0
	for _, t := range e.Terms {
		vertices += t.Graph.N
	}
	if vertices > MaxTerms {
		return Expansion{}, errTooLarge
	}
	rule := poly.ByH
	if e.Field == Phi {
		rule = poly.ByPhi
	}
	derivative, err := e.mapDistinct(ctx, func(w poly.Poly) (poly.Poly, error) {
		derived, err := w.DeriveContext(ctx, rule)
		if err != nil {
			return poly.Poly{}, err
		}
		return derived.Mixed(), derived.CheckLimits()
	})
	if err != nil {
		return Expansion{}, err
	}
	return generate(ctx, e.Field, e.Roots+1, len(e.Terms), func(i int) (terms []Term, _ error) {
		t := e.Terms[i]
		for v := range t.Weights { // the product rule: the new root sits on each vertex in turn
			if w := derivative(i, v); !w.IsZero() {
				weights := slices.Clone(t.Weights)
				weights[v] = w
				terms = append(terms, Term{t.Graph, append(slices.Clip(t.Roots), v), t.Coefficient, weights, nil})
			}
		}
		return terms, nil
	})
}

// Contract sums over one site for the last root of e and the first root of f:
// the paper's dot, which is the matrix product when each has two roots.
func (e Expansion) Contract(ctx context.Context, f Expansion) (Expansion, error) {
	if e.Roots == 0 || f.Roots == 0 {
		return Expansion{}, errors.New("cannot contract an expansion that has no root: take its Derivative first")
	}
	roots := e.Roots + f.Roots - 2
	if err := checkRoots(roots); err != nil {
		return Expansion{}, err
	}
	if int64(len(e.Terms))*int64(len(f.Terms)) > MaxTerms {
		return Expansion{}, errTooLarge
	}
	return generate(ctx, max(e.Field, f.Field), roots, len(e.Terms)*len(f.Terms), func(i int) ([]Term, error) {
		a, b := e.Terms[i/len(f.Terms)], f.Terms[i%len(f.Terms)]
		if a.Graph.N+b.Graph.N > graph.MaxVertices || a.Graph.Edges()+b.Graph.Edges() > graph.MaxEdges {
			return nil, fault.Limitf("a graph has at most %d vertices and %d edges", graph.MaxVertices, graph.MaxEdges)
		}
		return product(a, b).joinRoots(ctx, e.Roots-1)
	})
}

// Trace sums over one site for the last two roots.
func (e Expansion) Trace(ctx context.Context) (Expansion, error) {
	if e.Roots < 2 {
		return Expansion{}, fmt.Errorf("a trace needs two roots, and the expansion has %d", e.Roots)
	}
	return generate(ctx, e.Field, e.Roots-2, len(e.Terms), func(i int) ([]Term, error) {
		return e.Terms[i].joinRoots(ctx, e.Roots-2)
	})
}

// product returns a·b as one term on the disjoint union of their graphs.
func product(a, b Term) Term {
	shift := a.Graph.N
	pairs := slices.Concat(a.Graph.Pairs, b.Graph.Pairs)
	for i, p := range b.Graph.Pairs {
		pairs[len(a.Graph.Pairs)+i] = graph.Pair{U: p.U + shift, V: p.V + shift, Mult: p.Mult}
	}
	roots := slices.Clip(a.Roots)
	for _, root := range b.Roots {
		roots = append(roots, root+shift)
	}
	coefficient := new(big.Rat).Mul(a.Coefficient, b.Coefficient)
	return Term{graph.Graph{N: shift + b.Graph.N, Pairs: pairs}, roots, coefficient, slices.Concat(a.Weights, b.Weights), nil}
}

// joinRoots merges the vertices of the roots i and i+1, which cease to be
// roots. If an edge joins them nothing is left, as ℓₓₓ = 0.
func (t Term) joinRoots(ctx context.Context, i int) ([]Term, error) {
	kept, gone := min(t.Roots[i], t.Roots[i+1]), max(t.Roots[i], t.Roots[i+1])
	t.Roots = slices.Concat(t.Roots[:i], t.Roots[i+2:])
	if kept == gone {
		return []Term{t}, nil
	}
	if t.Graph.Mult(kept, gone) > 0 {
		return nil, nil
	}
	weight, err := t.Weights[kept].MulContext(ctx, t.Weights[gone])
	if err != nil {
		return nil, err
	}
	// Close the gap that gone leaves in the numbering; Relabel merges parallel edges.
	label := make([]int, t.Graph.N)
	for v := range label {
		if label[v] = v; v > gone {
			label[v]--
		}
	}
	label[gone] = kept
	t.Graph = t.Graph.Relabel(label)
	t.Graph.N--
	for r, root := range t.Roots {
		t.Roots[r] = label[root]
	}
	t.Weights = slices.Concat(t.Weights[:gone], t.Weights[gone+1:])
	t.Weights[kept] = weight.Mixed()
	return []Term{t}, weight.CheckLimits()
}
