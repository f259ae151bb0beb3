package expansion

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/rules/weight"
)

// The highest orders that are held in memory; each has up to half a million terms.
const (
	MaxOrderW     = 12
	MaxOrderGamma = 14
)

// CheckOrder returns an error unless 0 ≤ l ≤ limit.
func CheckOrder(what string, l, limit int) error {
	switch {
	case l < 0:
		return fmt.Errorf("the order of %s cannot be negative, as %d is", what, l)
	case l > limit:
		return fault.Limitf("order %d of %s is too large to hold: the limit is %d", l, what, limit)
	}
	return nil
}

// W returns W_l by the graph rule (9).
func W(ctx context.Context, l int) (Expansion, error) {
	if err := CheckOrder("W", l, MaxOrderW); err != nil {
		return Expansion{}, err
	}
	return sumOverGraphs(ctx, H, enum.Spec{Class: enum.Connected, Edges: l}, WTerm)
}

// Gamma returns Γ_l by the graph rule (4).
func Gamma(ctx context.Context, l int) (Expansion, error) {
	if err := CheckOrder("Γ", l, MaxOrderGamma); err != nil {
		return Expansion{}, err
	}
	return sumOverGraphs(ctx, Phi, enum.Spec{Class: enum.OneLI, Edges: l}, GammaTerm)
}

// FromEnum copies a listed graph.
func FromEnum(g *enum.Graph) graph.Graph { return graph.Build(g.N, slices.Clone(g.Pairs)) }

// Rule gives the term of one graph, labelled as in an expansion.
type Rule func(context.Context, graph.Graph) (Term, error)

func sumOverGraphs(ctx context.Context, field Field, spec enum.Spec, rule Rule) (Expansion, error) {
	var terms []Term
	// Order 0 is the lone vertex, which package enum does not list.
	if spec.Edges == 0 {
		terms = []Term{{Graph: graph.Graph{N: 1}}}
	} else if err := enum.Each(ctx, spec, func(g *enum.Graph) bool {
		terms = append(terms, Term{Graph: FromEnum(g)})
		return true
	}); err != nil {
		return Expansion{}, err
	}
	err := progress.Each(ctx, fmt.Sprintf("weighing %v graphs with %d edges", spec.Class, spec.Edges), len(terms), func(i int) (err error) {
		terms[i], err = rule(ctx, terms[i].Graph)
		return err
	})
	if err != nil {
		return Expansion{}, err
	}
	// Each graph is listed once, so there are no like terms to collect.
	return Expansion{Field: field, Terms: terms}, sortTerms(ctx, terms)
}

// bareTerm returns g, labelled canonically, with the coefficient (−)ˡ/Sym and
// room for its weights.
func bareTerm(ctx context.Context, g graph.Graph) (Term, error) {
	form, err := g.CanonicalContext(ctx, nil)
	if err != nil {
		return Term{}, err
	}
	coefficient := new(big.Rat).SetFrac(big.NewInt(int64(1-2*(g.Edges()%2))), g.Sym(form))
	return Term{Graph: g.Relabel(g.ReadableLabel(form, nil)), Coefficient: coefficient, Weights: make([]poly.Poly, g.N)}, nil
}

// WTerm is the Rule of W, for a connected graph.
func WTerm(ctx context.Context, g graph.Graph) (Term, error) {
	t, err := bareTerm(ctx, g)
	if err != nil {
		return Term{}, err
	}
	for v, degree := range t.Graph.Degrees() {
		if t.Weights[v], err = VertexWeight(ctx, []int{degree}); err != nil {
			return Term{}, err
		}
	}
	return t, nil
}

// GammaTerm is the Rule of Γ, for a 1LI graph.
func GammaTerm(ctx context.Context, g graph.Graph) (Term, error) {
	t, err := bareTerm(ctx, g)
	if err != nil {
		return Term{}, err
	}
	if g.N > 1 { // (4) has (−)ˡ⁺¹, but the lone vertex of Γ₀ is +γ₀
		t.Coefficient.Neg(t.Coefficient)
	}
	for v, degrees := range t.Graph.BlockDegrees() {
		if t.Weights[v], err = VertexWeight(ctx, degrees); err != nil {
			return Term{}, err
		}
	}
	return t, nil
}

// VertexWeight returns μ(v|D). In no block, the lone vertex of Γ₀ weighs γ₀.
func VertexWeight(ctx context.Context, blockDegrees []int) (poly.Poly, error) {
	switch {
	case len(blockDegrees) == 0:
		return poly.Gamma(0), nil
	case len(blockDegrees) == 1 && blockDegrees[0] == 0:
		return poly.Omega(0), nil
	}
	return weight.Mixed(ctx, blockDegrees)
}
