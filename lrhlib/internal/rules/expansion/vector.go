package expansion

// Γ of an O(N) model, with all φₓ parallel.
//
// Each line of a 1LI graph runs along the field or across it, and an even number of those
// across meet at each vertex. That then holds in each block too. Package weight derives the
// weights, and leaves to the graph the factor
//
//	F = Π_blocks J(N−1) / Π R(t),
//
// with an R for each block at a vertex but the one with most transverse lines. F is a polynomial:
// N−1+2c divides the J of each block with more than 2c transverse lines at some vertex, those blocks form a
// forest, and each tree of it has one more block than it has divisors.

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/circuit"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/rules/weight"
)

// MaxOrderVector is the highest order of [VectorGamma].
const MaxOrderVector = 10

// Lines tells how a term of an O(N) model is shown. Its value does not depend on them:
// the term's own weights have the factor too, in that of vertex 0.
type Lines struct {
	Transverse []int     // for each pair of the graph, how many of its lines are
	Factor     poly.Poly // F
	First      poly.Poly // the weight of vertex 0 without F
}

// VectorGamma returns Γ_l of an O(N) model, with a term for each way to choose the transverse lines of a graph.
func VectorGamma(ctx context.Context, l int) (Expansion, error) {
	if err := CheckOrder("Γ with N components", l, MaxOrderVector); err != nil {
		return Expansion{}, err
	}
	e, err := Gamma(ctx, l)
	if err != nil || l == 0 {
		return e, err
	}
	terms := make([][]Term, len(e.Terms))
	err = progress.Each(ctx, "choosing transverse lines", len(terms), func(i int) (err error) {
		terms[i], err = vectorTerms(ctx, e.Terms[i].Graph)
		return err
	})
	e.Terms = slices.Concat(terms...)
	return e, err
}

// evenChoices returns the ways to take some lines of each pair so that each vertex has an even number, the smallest first.
func evenChoices(g graph.Graph) [][]int {
	byLines := make([][][]int, g.Edges()+1)
	var choose func(taken []int, lines int, odd uint64)
	choose = func(taken []int, lines int, odd uint64) {
		if len(taken) == len(g.Pairs) {
			if odd == 0 {
				byLines[lines] = append(byLines[lines], slices.Clone(taken))
			}
			return
		}
		p := g.Pairs[len(taken)]
		for t := range p.Mult + 1 {
			choose(append(taken, t), lines+t, odd)
			odd ^= 1<<p.U | 1<<p.V
		}
	}
	choose(nil, 0, 0)
	return slices.Concat(byLines...)
}

// withMults returns g with other multiplicities, which may be 0.
func withMults(g graph.Graph, mult func(i, old int) int) graph.Graph {
	changed := graph.Graph{N: g.N}
	for i, p := range g.Pairs {
		if p.Mult = mult(i, p.Mult); p.Mult > 0 {
			changed.Pairs = append(changed.Pairs, p)
		}
	}
	return changed
}

func vectorTerms(ctx context.Context, g graph.Graph) (terms []Term, _ error) {
	var counter circuit.Counter
	seen := map[string]bool{}
	for _, transverse := range evenChoices(g) {
		// One multiplicity stands for those of both kinds.
		form, err := withMults(g, func(i, all int) int { return all*(MaxOrderVector+1) + transverse[i] }).CanonicalContext(ctx, nil)
		if err != nil {
			return nil, err
		}
		if seen[form.Key] {
			continue
		}
		seen[form.Key] = true
		across := withMults(g, func(i, _ int) int { return transverse[i] })
		along := withMults(g, func(i, all int) int { return all - transverse[i] })
		t, err := vectorWeights(ctx, g, across, &counter)
		if err != nil {
			return nil, err
		}
		sym := along.Sym(graph.Form{Aut: across.Sym(form)})
		t.Coefficient, t.Lines.Transverse = new(big.Rat).SetFrac(big.NewInt(int64(2*(g.Edges()%2)-1)), sym), transverse
		terms = append(terms, t)
	}
	return terms, nil
}

// vectorWeights returns the term of g with the transverse lines across, as yet without its coefficient.
func vectorWeights(ctx context.Context, g, across graph.Graph, counter *circuit.Counter) (t Term, err error) {
	factor, blocks := poly.One(), make([][]poly.Symbol, g.N)
	for _, block := range g.Blocks() {
		inside := across.Induced(block)
		factor = factor.Mul(inN(counter.Of(inside.Pairs), -1))
		degrees := g.Induced(block).Degrees()
		for i, lines := range inside.Degrees() {
			blocks[block[i]] = append(blocks[block[i]], poly.CumulantSymbol(degrees[i]-lines, lines))
		}
	}
	t = Term{Graph: g, Weights: make([]poly.Poly, g.N)}
	for v, meeting := range blocks {
		slices.Sort(meeting) // by their transverse lines, first of all
		if t.Weights[v], err = weight.Vector(ctx, meeting); err != nil {
			return Term{}, err
		}
		for _, block := range meeting[:len(meeting)-1] {
			for _, lines := block.Legs(); lines > 0; lines -= 2 {
				var divides bool
				if factor, divides = factor.OverShiftedN(lines - 3); !divides {
					return Term{}, errors.New("internal error: a graph's factor of N is no polynomial")
				}
			}
		}
	}
	t.Lines = &Lines{Factor: factor, First: t.Weights[0]}
	t.Weights[0] = t.Weights[0].Mul(factor)
	return t, nil
}

// inN returns j at n = N + shift.
func inN(j circuit.Polynomial, shift int64) (p poly.Poly) {
	n := poly.Var(poly.N).Add(poly.Int(shift))
	for _, count := range slices.Backward(j) {
		p = p.Mul(n).Add(poly.Rat(new(big.Rat).SetInt(count.SetInt(new(big.Int), new(big.Int)))))
	}
	return p
}

// FactorOfN returns the circuit partition polynomial J(N) of g. Its two roots, if it has
// any, each take one more line, and those have the same component.
func FactorOfN(g graph.Graph, roots []int) (poly.Poly, error) {
	if len(roots) != 0 && len(roots) != 2 {
		return poly.Poly{}, fmt.Errorf("a graph's factor of N needs no roots or two, not %d", len(roots))
	}
	if err := fault.Range("the number of edges for a factor of N", g.Edges(), 0, circuit.MaxEdges); err != nil {
		return poly.Poly{}, err
	}
	pairs, degrees := slices.Clone(g.Pairs), g.Degrees()
	if len(roots) == 2 { // a line between them makes a loop of the open path
		pairs = append(pairs, graph.Pair{U: roots[0], V: roots[1], Mult: 1})
		degrees[roots[0]]++
		degrees[roots[1]]++
	}
	label, used := make([]int, g.N), 0
	for v, degree := range degrees {
		if label[v] = used; degree%2 == 1 {
			return poly.Poly{}, nil
		}
		used += min(degree, 1)
	}
	for i, p := range pairs {
		pairs[i].U, pairs[i].V = label[p.U], label[p.V]
	}
	return inN(new(circuit.Counter).Of(pairs)[len(roots)/2:], 0), nil
}
