package lrh

import (
	"math/big"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/rules/expansion"
)

// Term is one term of an [Expansion]: a coefficient, a factor ℓ for each edge of
// a graph and a weight for each vertex, summed without constraint over the sites
// of the vertices that are not roots. In a functional of φ, ω_n(x) stands for
// ω_n(h(φₓ)), so ω₁(x) is φₓ.
type Term struct {
	term  expansion.Term
	field expansion.Field
}

// NewTerm returns the term with the given coefficient, connected graph and
// weights, which are in the order of [Graph.Vertices]. The term's own graph has
// the vertices 0, 1, … in that order.
func NewTerm(coefficient *big.Rat, g Graph, weights ...Poly) Term {
	switch {
	case coefficient == nil:
		failf("the coefficient of a term is a nil *big.Rat")
	case !g.IsConnected():
		failf("the graph of a term must be connected")
	case len(weights) != g.NumVertices():
		failf("%d weights for %d vertices", len(weights), g.NumVertices())
	}
	t := expansion.Term{Graph: g.shape, Roots: g.roots, Coefficient: new(big.Rat).Set(coefficient), Weights: mapAll(weights, func(w Poly) poly.Poly { return w.p })}
	return Term{term: t, field: expansion.Phi}
}

// Graph returns the graph, with its roots. Its vertices are 0, 1, …, and those
// that are not roots sit in turn at the sites x₁, x₂, … of the formula.
func (t Term) Graph() Graph { return Graph{shape: t.term.Graph, roots: t.term.Roots} }

// Coefficient returns the number in front. In W and Γ it is ±1/Sym.
func (t Term) Coefficient() *big.Rat {
	if t.term.Coefficient == nil {
		return new(big.Rat)
	}
	return new(big.Rat).Set(t.term.Coefficient)
}

// Weight returns the weight of vertex v.
func (t Term) Weight(v int) Poly { return Poly{t.term.Weights[t.Graph().index(v)]} }

// Weights returns the weight of each vertex.
func (t Term) Weights() []Poly {
	return mapAll(t.term.Weights, func(w poly.Poly) Poly { return Poly{w} })
}

// WithWeight returns t with another weight at vertex v.
func (t Term) WithWeight(v int, weight Poly) Term {
	weights := t.Weights()
	weights[t.Graph().index(v)] = weight
	t.term = NewTerm(t.term.Coefficient, t.Graph(), weights...).term
	return t
}

// Order returns the power of κ, which is the number of edges.
func (t Term) Order() int { return t.term.Graph.Edges() }

// Degree returns the sum of the degrees of the weights; see [Poly.Degree].
func (t Term) Degree() int {
	degree := 0
	for _, w := range t.Weights() {
		degree += w.Degree()
	}
	return degree
}
