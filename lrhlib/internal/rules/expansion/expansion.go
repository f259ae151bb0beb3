// Package expansion holds sums of weighted graphs, such as W_l and Γ_l and their
// functional derivatives. It makes them by the graph rules (9) and (4), from the
// lists of package enum, and differentiates, contracts and adds them.
//
// Each operation makes its terms in parallel, labels their graphs canonically,
// sorts them, and combines those on one graph. So a sum is zero for every model and
// hopping matrix exactly when it has no terms; combine says why.
package expansion

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
)

// Limits on one expansion, which hold before like terms are collected.
const (
	MaxTerms = 2_000_000
	MaxRoots = 32
)

var errTooLarge = fault.Limitf("the expansion would have more than %d terms, which is the limit", MaxTerms)

// Field is the argument of a functional, by which it is differentiated.
type Field int

// A functional of H that meets one of φ is taken at H₀[φ], so the greater Field wins.
const (
	H Field = iota
	Phi
)

// String returns H or φ.
func (f Field) String() string { return [...]string{"H", "φ"}[f] }

// Term is Coefficient · Σ Π_edges ℓ · Π_v Weights[v](x_v). The sum is
// unconstrained and runs over the sites of the vertices that are not roots.
// Root i sits at the site y_i; roots that share a vertex give a Kronecker δ.
// Terms share their slices and numbers, so none is ever changed.
type Term struct {
	Graph       graph.Graph
	Roots       []int
	Coefficient *big.Rat
	Weights     []poly.Poly
	Lines       *Lines // of a term of [VectorGamma] whose weights and numbering are untouched; else nil
}

// Expansion is a sum of terms with the same number of roots. Its graphs are
// connected, labelled canonically and sorted, and the terms on one graph never
// cancel, so it is zero only if it has no terms. The zero value is 0.
type Expansion struct {
	Field Field
	Roots int
	Terms []Term
}

// New checks terms, which may be labelled and ordered in any way, and adds them.
func New(ctx context.Context, field Field, roots int, terms []Term) (Expansion, error) {
	if field != H && field != Phi {
		return Expansion{}, fmt.Errorf("unknown field %d: an expansion is a functional of H or of φ", field)
	}
	if err := checkRoots(roots); err != nil {
		return Expansion{}, err
	}
	return generate(ctx, field, roots, len(terms), func(i int) ([]Term, error) {
		t := terms[i]
		if err := t.check(roots); err != nil {
			return nil, fmt.Errorf("term %d: %w", i+1, err)
		}
		for _, w := range t.Weights {
			if zero, err := vanishes(ctx, w); zero || err != nil {
				return nil, err
			}
		}
		return terms[i : i+1], nil
	})
}

func checkRoots(roots int) error {
	if roots < 0 || roots > MaxRoots {
		return fault.LimitIf(roots > 0, "an expansion has 0 to %d roots, not %d", MaxRoots, roots)
	}
	return nil
}

func (t Term) check(roots int) error {
	switch {
	case t.Coefficient == nil:
		return errors.New("it has no coefficient")
	case !t.Graph.Connected():
		return errors.New("its graph is not connected")
	case len(t.Weights) != t.Graph.N:
		return fmt.Errorf("it has %d weights for %d vertices", len(t.Weights), t.Graph.N)
	case len(t.Roots) != roots:
		return fmt.Errorf("it has %d roots where the expansion has %d", len(t.Roots), roots)
	case slices.ContainsFunc(t.Roots, func(v int) bool { return v < 0 || v >= t.Graph.N }):
		return fmt.Errorf("one of its roots %v is an unknown vertex", t.Roots)
	}
	return nil
}

// vanishes reports whether w is 0 once the Legendre relations are used.
func vanishes(ctx context.Context, w poly.Poly) (bool, error) {
	if w.Len() <= 1 {
		return w.IsZero(), nil
	}
	inOmega, err := w.InOmegaContext(ctx)
	return inOmega.IsZero(), err
}

// standard relabels t so that isomorphic rooted graphs become identical.
func (t Term) standard(ctx context.Context) (Term, error) {
	colours := graph.RootColours(t.Graph.N, t.Roots)
	form, err := t.Graph.CanonicalContext(ctx, colours)
	if err != nil {
		return Term{}, err
	}
	return t.relabel(t.Graph.ReadableLabel(form, colours)), nil
}

func (t Term) relabel(label []int) Term {
	moved := Term{t.Graph.Relabel(label), make([]int, len(t.Roots)), t.Coefficient, make([]poly.Poly, len(t.Weights)), nil}
	for i, root := range t.Roots {
		moved.Roots[i] = label[root]
	}
	for v, w := range t.Weights {
		moved.Weights[label[v]] = w
	}
	return moved
}

// CompareGraphs orders the terms of expansions by their rooted graphs.
func CompareGraphs(a, b Term) int {
	return cmp.Or(graph.Compare(a.Graph, b.Graph), slices.Compare(a.Roots, b.Roots))
}

// ByGraph yields the runs of terms that have one rooted graph.
func (e Expansion) ByGraph() iter.Seq[[]Term] {
	return func(yield func([]Term) bool) {
		for rest := e.Terms; len(rest) > 0; {
			n := 1
			for n < len(rest) && CompareGraphs(rest[0], rest[n]) == 0 {
				n++
			}
			if !yield(rest[:n:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

// On returns the terms of e on the rooted graph of t, which must be labelled as
// in an expansion.
func (e Expansion) On(t Term) Expansion {
	start, _ := slices.BinarySearchFunc(e.Terms, t, CompareGraphs)
	end := start
	for end < len(e.Terms) && CompareGraphs(e.Terms[end], t) == 0 {
		end++
	}
	e.Terms = e.Terms[start:end:end]
	return e
}

// Where returns the terms whose graph keep accepts.
func (e Expansion) Where(keep func(graph.Graph) bool) Expansion {
	return e.WhereRooted(func(g graph.Graph, _ []int) bool { return keep(g) })
}

// WhereRooted returns the terms whose graph and roots keep accepts.
func (e Expansion) WhereRooted(keep func(g graph.Graph, roots []int) bool) Expansion {
	var kept []Term
	for terms := range e.ByGraph() {
		if keep(terms[0].Graph, terms[0].Roots) {
			kept = append(kept, terms...)
		}
	}
	e.Terms = kept
	return e
}

// OneLI leaves out the terms whose graph has a bridge.
func (e Expansion) OneLI() Expansion { return e.Where(graph.Graph.OneLI) }

// Scale returns c·e.
func (e Expansion) Scale(c *big.Rat) Expansion {
	if c.Sign() == 0 {
		e.Terms = nil
	}
	e.Terms = slices.Clone(e.Terms)
	negate := c.Cmp(big.NewRat(-1, 1)) == 0 // each comparison does, and it needs no gcd
	for i, t := range e.Terms {
		if negate {
			e.Terms[i].Coefficient = new(big.Rat).Neg(t.Coefficient)
		} else {
			e.Terms[i].Coefficient = new(big.Rat).Mul(c, t.Coefficient)
		}
	}
	return e
}

// Sum adds expansions. One without terms goes with any number of roots.
func Sum(ctx context.Context, parts ...Expansion) (Expansion, error) {
	var sum Expansion
	for _, part := range parts {
		switch {
		case len(sum.Terms) == 0:
			sum.Roots = part.Roots
		case len(part.Terms) > 0 && part.Roots != sum.Roots:
			return Expansion{}, fmt.Errorf("cannot add or compare expansions with %d and %d roots", sum.Roots, part.Roots)
		}
		if len(sum.Terms)+len(part.Terms) > MaxTerms {
			return Expansion{}, errTooLarge
		}
		sum.Field = max(sum.Field, part.Field)
		sum.Terms = append(sum.Terms, part.Terms...)
	}
	return sum.collect(ctx)
}

// collect sorts terms, which are labelled canonically and which it takes over,
// and combines those on one graph.
func (e Expansion) collect(ctx context.Context) (Expansion, error) {
	if err := sortTerms(ctx, e.Terms); err != nil {
		return Expansion{}, err
	}
	runs := slices.Collect(e.ByGraph())
	err := progress.Each(ctx, "collecting like terms", len(runs), func(i int) (err error) {
		runs[i], err = combine(ctx, runs[i])
		return err
	})
	if err != nil {
		return Expansion{}, err
	}
	e.Terms = slices.Concat(runs...)
	return e, nil
}

// sortTerms is a stable sort by graph that stops when ctx ends.
func sortTerms(ctx context.Context, terms []Term) error {
	// Sorting places, not terms, moves less and gives ties their order.
	order, edges := make([]int, len(terms)), make([]int, len(terms))
	for i, t := range terms {
		order[i], edges[i] = i, t.Graph.Edges()
	}
	stopped, comparisons := false, 0
	slices.SortFunc(order, func(i, j int) int {
		if comparisons++; comparisons%4096 == 0 {
			stopped = ctx.Err() != nil
		}
		if stopped {
			return 0
		}
		return cmp.Or(edges[i]-edges[j], graph.CompareSameOrder(terms[i].Graph, terms[j].Graph), slices.Compare(terms[i].Roots, terms[j].Roots), i-j)
	})
	unsorted := slices.Clone(terms)
	for at, i := range order {
		terms[at] = unsorted[i]
	}
	return ctx.Err()
}

// Rooted returns the graph of t with its roots.
func (t Term) Rooted() graph.Named { return graph.Named{Graph: t.Graph, Roots: t.Roots} }
