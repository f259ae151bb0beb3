package recursion

import (
	"context"
	"slices"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/rules/expansion"
)

// Limits on the one graph of [MixedOf].
const (
	maxEdgesOf  = 40
	maxBlocksOf = 10
	maxUnionsOf = 100 // the work grows with their number, to about a minute
)

// MixedOf returns the term of the 1LI graph g in Γ by (22). Contraction joins
// graphs in one vertex, so only the connected unions of g's blocks take part.
// Their terms in W come from Wortis's rule.
func MixedOf(ctx context.Context, g graph.Graph) (expansion.Expansion, error) {
	l, blocks := g.Edges(), len(g.Blocks())
	if l > maxEdgesOf || blocks > maxBlocksOf {
		return sum{}, fault.Limitf("the mixed recursion takes a graph of up to %d edges and %d blocks, not %d and %d", maxEdgesOf, maxBlocksOf, l, blocks)
	}
	unions := findUnions(g)
	if len(unions.graphs) > maxUnionsOf {
		return sum{}, fault.Limitf("the blocks of this graph form %d different connected graphs, and the mixed recursion takes up to %d", len(unions.graphs), maxUnionsOf)
	}
	r := start(ctx, "Γ by the mixed recursion", l, maxEdgesOf)
	if l == 0 {
		return r.finish(lowestGamma(0))
	}
	byOrder := make([][]sum, l+1)
	for _, union := range unions.graphs {
		byOrder[union.Edges()] = append(byOrder[union.Edges()], r.do(func(ctx context.Context) (sum, error) {
			term, err := expansion.WTerm(ctx, union)
			return sum{Field: expansion.H, Terms: []expansion.Term{term}}, err
		}))
	}
	prune := func(s sum) sum {
		return s.WhereRooted(func(h graph.Graph, roots []int) bool { return r.ctx.Err() != nil || unions.canGrow(h, roots) })
	}
	w := make([]derivatives, l+1)
	for m := range w {
		w[m] = derivatives{r.add(byOrder[m]...)}
		// Each root will take a block of two edges or more.
		for k := 1; k <= (l-m)/2; k++ {
			w[m] = append(w[m], prune(r.derive(w[m][k-1])))
		}
	}
	return r.finish(r.mixed(w, prune))
}

// blockUnions holds the connected unions of a graph's blocks, up to isomorphism.
type blockUnions struct {
	graphs []graph.Graph
	known  map[string]bool
	room   map[string]int // for a union with one root, the most blocks that the graph adds there
}

func findUnions(g graph.Graph) blockUnions {
	u := blockUnions{known: map[string]bool{}, room: map[string]int{}}
	blocks, inWhole := g.Blocks(), g.BlockDegrees()
	for subset := 1; subset < 1<<len(blocks); subset++ {
		var vertices []int
		for b, block := range blocks {
			if subset>>b&1 == 1 {
				vertices = append(vertices, block...)
			}
		}
		slices.Sort(vertices)
		vertices = slices.Compact(vertices)
		union := g.Induced(vertices)
		if !union.Connected() {
			continue
		}
		if key := union.Canonical(nil).Key; !u.known[key] {
			u.known[key], u.graphs = true, append(u.graphs, union)
		}
		for v, inUnion := range union.BlockDegrees() {
			if added := len(inWhole[vertices[v]]) - len(inUnion); added > 0 {
				key := rootedKey(union, v)
				u.room[key] = max(u.room[key], added)
			}
		}
	}
	return u
}

func rootedKey(g graph.Graph, root int) string {
	return g.Canonical(graph.RootColours(g.N, []int{root})).Key
}

// canGrow reports whether h is one of the unions and has room for a further
// block at each root. A term that fails cannot contribute to the whole graph.
func (u blockUnions) canGrow(h graph.Graph, roots []int) bool {
	if len(roots) == 0 {
		return u.known[h.Canonical(nil).Key]
	}
	wanted := map[int]int{}
	for _, root := range roots {
		wanted[root]++
	}
	for root, blocks := range wanted {
		if u.room[rootedKey(h, root)] < blocks {
			return false
		}
	}
	return true
}
