package enum

import (
	"cmp"
	"context"
)

// Blocks describes the simple graphs that underlie the 1VI multigraphs with at
// most Edges edges and at most MaxOdd vertices of odd degree. Some that underlie
// none are listed too.
type Blocks struct {
	Edges     int // at most MaxEdges
	Bipartite bool
	MaxOdd    int
}

func (b Blocks) family() family {
	return family{class: OneVI, edges: b.Edges, bipartite: b.Bipartite, maxOdd: b.MaxOdd, costly: true}
}

// Units splits the listing into many units, none of which is a large share of it.
func (b Blocks) Units(ctx context.Context) ([]Unit, error) { return b.family().units(ctx) }

// BlockWalker lists the graphs of units. It serves one goroutine.
type BlockWalker struct{ lister lister }

// NewWalker returns a walker for the units of b.
func (b Blocks) NewWalker() *BlockWalker {
	return &BlockWalker{lister{grower: grower{family: b.family()}}}
}

// Walk shows each simple graph of the unit to visit, and stops at its first error.
// The Graph is reused.
func (b *BlockWalker) Walk(ctx context.Context, u *Unit, visit func(*Graph) error) error {
	return b.walk(ctx, u, 0, visit)
}

// WalkMultigraphs is like Walk for the multigraphs of all orders on those simple graphs.
func (b *BlockWalker) WalkMultigraphs(ctx context.Context, u *Unit, visit func(*Graph) error) error {
	return b.walk(ctx, u, MaxEdges, visit)
}

func (b *BlockWalker) walk(ctx context.Context, u *Unit, maxExtra int, visit func(*Graph) error) error {
	w := &b.lister
	var failure error
	w.emit = func(aut uint64) bool {
		failure = visit(w.multigraph(aut))
		return failure == nil
	}
	err := w.walkUnit(ctx, u, func(n *node) bool {
		for extra := range min(maxExtra, w.spare(&n.simple)) + 1 {
			if w.load(&w.family, n, extra); !w.run(n) {
				return false
			}
		}
		return true
	})
	return cmp.Or(failure, err)
}
