package lrh

import (
	"context"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/rules/expansion"
)

// Field is the argument of a functional, by which it is differentiated.
type Field int

// The fields. Where a functional of H meets one of φ, in a sum, a contraction
// or a comparison, it is taken at H₀[φ], so that ω_n(H) becomes ω_n(φ).
const (
	FieldH   = Field(expansion.H)   // the source H, the argument of W
	FieldPhi = Field(expansion.Phi) // the mean field φ, the argument of Γ
)

// String returns "H" or "φ".
func (f Field) String() string {
	if f != FieldH && f != FieldPhi {
		return "unknown field"
	}
	return expansion.Field(f).String()
}

// Expansion is a sum of weighted graphs, such as W_l or Γ_l. An expansion with k
// roots, such as a k-th derivative, is a function of the sites y₁…y_k.
//
// Like terms are always collected, and terms that cancel are gone, in whatever
// basis their weights are written. The zero value is 0.
type Expansion struct {
	sum  expansion.Expansion
	name expansion.Name
}

// named returns sum as the order l of W, Γ or H.
func named(symbol string, l int, sum expansion.Expansion) Expansion {
	return Expansion{sum, expansion.Name{Symbol: symbol, Order: l}}
}

// NewExpansion returns the sum of the terms as a functional of field. The terms
// must have the same number of roots.
func NewExpansion(field Field, terms ...Term) Expansion {
	return must(NewExpansionContext(DefaultContext(), field, terms...))
}

// NewExpansionContext is [NewExpansion] under ctx.
func NewExpansionContext(ctx context.Context, field Field, terms ...Term) (_ Expansion, err error) {
	defer catch(&err)
	inner, roots := make([]expansion.Term, len(terms)), 0
	for i, t := range slices.Backward(terms) {
		inner[i], roots = t.term, len(t.term.Roots)
	}
	return Expansion{sum: must(expansion.New(ctx, expansion.Field(field), roots, inner))}, nil
}

// Field returns the argument of the functional.
func (e Expansion) Field() Field { return Field(e.sum.Field) }

// NumRoots returns the number of sites that are not summed over.
func (e Expansion) NumRoots() int { return e.sum.Roots }

// Len returns the number of terms.
func (e Expansion) Len() int { return len(e.sum.Terms) }

// IsZero reports whether e vanishes for every model and hopping matrix.
func (e Expansion) IsZero() bool { return e.Len() == 0 }

// Terms returns the terms, by their number of edges and then of vertices.
func (e Expansion) Terms() []Term {
	return mapAll(e.sum.Terms, func(t expansion.Term) Term { return Term{t, e.sum.Field} })
}

// Term returns term i, counted from 0.
func (e Expansion) Term(i int) Term {
	if i < 0 || i >= e.Len() {
		failf("there is no term %d: the expansion has %d, counted from 0", i, e.Len())
	}
	return Term{term: e.sum.Terms[i], field: e.sum.Field}
}

// Graphs returns each graph of e once.
func (e Expansion) Graphs() GraphList {
	var list GraphList
	for terms := range e.sum.ByGraph() {
		list = append(list, Term{term: terms[0]}.Graph())
	}
	return list
}

// Filter returns the sum of the terms for which keep is true.
func (e Expansion) Filter(keep func(Term) bool) Expansion {
	kept := expansion.Expansion{Field: e.sum.Field, Roots: e.sum.Roots}
	for _, t := range e.Terms() {
		if check(DefaultContext().Err()); keep(t) {
			kept.Terms = append(kept.Terms, t.term)
		}
	}
	// Terms with transverse lines on one graph never cancel, and adding them would lose the lines.
	if !slices.ContainsFunc(kept.Terms, func(t expansion.Term) bool { return t.Lines == nil }) {
		return Expansion{sum: kept}
	}
	return Expansion{sum: must(expansion.Sum(DefaultContext(), kept))}
}

// On returns the part of e on graphs isomorphic to g. If g has no roots, the
// roots of e's graphs may be anywhere.
func (e Expansion) On(g Graph) Expansion {
	if len(g.roots) > 0 && len(g.roots) != e.sum.Roots {
		failf("the graph has %d roots and the expansion %d", len(g.roots), e.sum.Roots)
	}
	g = g.Canonical()
	if len(g.roots) == e.sum.Roots {
		return Expansion{sum: e.sum.On(expansion.Term{Graph: g.shape, Roots: g.roots})}
	}
	return e.where(g.Isomorphic)
}

// OneLI returns e without the terms whose graph has a bridge: the paper's |1LI.
func (e Expansion) OneLI() Expansion { return e.where(Graph.IsOneLI) }

// where returns the terms whose graph, without its roots, keep accepts.
func (e Expansion) where(keep func(Graph) bool) Expansion {
	ctx := DefaultContext()
	return Expansion{sum: e.sum.Where(func(shape graph.Graph) bool {
		check(ctx.Err())
		return keep(Graph{shape: shape})
	})}
}

// Add returns e + f.
func (e Expansion) Add(f Expansion) Expansion { return must(e.AddContext(DefaultContext(), f)) }

// AddContext is [Expansion.Add] under ctx.
func (e Expansion) AddContext(ctx context.Context, f Expansion) (_ Expansion, err error) {
	defer catch(&err)
	return Expansion{sum: must(expansion.Sum(ctx, e.sum, f.sum))}, nil
}

// Sub returns e − f.
func (e Expansion) Sub(f Expansion) Expansion { return e.Add(f.Neg()) }

// Neg returns −e.
func (e Expansion) Neg() Expansion { return e.Scale(-1, 1) }

// Scale returns e times the fraction num/den.
func (e Expansion) Scale(num, den int) Expansion {
	if den == 0 {
		failf("cannot scale an expansion by %d/0", num)
	}
	return e.ScaleRat(big.NewRat(int64(num), int64(den)))
}

// ScaleRat returns c·e.
func (e Expansion) ScaleRat(c *big.Rat) Expansion {
	if c == nil {
		failf("cannot scale an expansion by a nil *big.Rat")
	}
	return Expansion{sum: e.sum.Scale(c)}
}

// Equal reports whether e and f agree for every model and hopping matrix. It
// depends neither on the basis of the weights nor on how they are spread over
// automorphic vertices. [Expansion.Compare] shows where two expansions differ.
func (e Expansion) Equal(f Expansion) bool { return must(e.EqualContext(DefaultContext(), f)) }

// EqualContext is [Expansion.Equal] under ctx.
func (e Expansion) EqualContext(ctx context.Context, f Expansion) (_ bool, err error) {
	defer catch(&err)
	return must(e.AddContext(ctx, f.Neg())).IsZero(), nil
}

// Degree returns the degree that all terms share in the paper's grading, where
// ω_n counts n and γ_n counts −n. It fails if they share none.
func (e Expansion) Degree() int {
	if e.IsZero() {
		failf("the expansion 0 has no degree")
	}
	degree := e.Term(0).Degree()
	for _, t := range e.Terms() {
		if t.Degree() != degree {
			failf("the expansion has no single degree: it has terms of degree %d and %d", degree, t.Degree())
		}
	}
	return degree
}
