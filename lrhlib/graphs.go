package lrh

import (
	"context"
	"slices"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/graphs/graph"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/rules/expansion"
)

// maxHeldEdges is, for each class, the last order with under a million graphs.
var maxHeldEdges = map[Class]int{Connected: 12, OneLI: 14, OneVI: 14}

// Graphs returns one graph of each isomorphism class with the given number of
// edges, each in its [Graph.Canonical] form, by ascending number of vertices.
// It holds up to 14 edges, or 12 for [Connected]; [Listing.Each] goes further.
func Graphs(class Class, edges int) GraphList {
	return must(GraphsContext(DefaultContext(), class, edges))
}

// GraphsContext is [Graphs] under ctx.
func GraphsContext(ctx context.Context, class Class, edges int) (_ GraphList, err error) {
	defer catch(&err)
	if limit, known := maxHeldEdges[class]; known && edges > limit {
		return nil, fault.Limitf("%v graphs with %d edges are too many to hold: the limit is %d, and Listing.Each streams more", class, edges, limit)
	}
	var list GraphList
	check(Listing{Class: class, Edges: edges}.EachContext(ctx, func(g Graph) bool {
		list = append(list, g)
		return true
	}))
	check(progress.Each(ctx, "labelling graphs", len(list), func(i int) error {
		list[i].shape = list[i].shape.Standard()
		return nil
	}))
	slices.SortFunc(list, func(g, h Graph) int { return graph.CompareSameOrder(g.shape, h.shape) })
	return list, nil
}

// Each shows the graphs to visit, one at a time, until it returns false. It
// holds none of them, and can be ranged over:
//
//	for g := range (lrh.Listing{Class: lrh.OneVI, Edges: 15}).Each { … }
func (l Listing) Each(visit func(Graph) bool) { check(l.EachContext(DefaultContext(), visit)) }

// EachContext is [Listing.Each] under ctx.
func (l Listing) EachContext(ctx context.Context, visit func(Graph) bool) (err error) {
	defer classify(&err)
	stopped := false
	err = enum.Each(ctx, l.spec(), func(g *enum.Graph) bool {
		stopped = ctx.Err() != nil
		return !stopped && visit(Graph{shape: expansion.FromEnum(g)})
	})
	if stopped {
		return ctx.Err()
	}
	return err
}
