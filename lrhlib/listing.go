package lrh

import (
	"context"
	"io"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/progress"
)

// Shard is part Index of Count independent parts of one piece of work, counted
// from 0 like nauty's res/mod. The zero Shard is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads a shard written as "R/M", such as "0/8".
func ParseShard(text string) Shard {
	left, right, _ := strings.Cut(text, "/")
	index, badIndex := strconv.Atoi(left)
	count, badCount := strconv.Atoi(right)
	if badIndex != nil || badCount != nil || count == 0 {
		failf("shard %q is not of the form R/M with 0 ≤ R < M, such as 0/8", text)
	}
	check(progress.Shard{Index: index, Count: count}.Validate())
	return Shard{Index: index, Count: count}
}

// String returns the shard as "R/M".
func (s Shard) String() string {
	return progress.Shard{Index: s.Index, Count: max(s.Count, 1)}.String()
}

// Listing selects graphs to count or write out without holding them, so it
// reaches far higher orders than [Graphs]. It lists one graph of each
// isomorphism class, in an order that is the same on any number of cores.
type Listing struct {
	Class     Class
	Edges     int
	Bipartite bool  // only graphs without a cycle of odd length
	Shard     Shard // only this part of the listing
}

func (l Listing) spec() enum.Spec {
	return enum.Spec{Class: enum.Class(l.Class), Edges: l.Edges, Bipartite: l.Bipartite, Shard: progress.Shard(l.Shard)}
}

// Count returns the number of graphs.
func (l Listing) Count() uint64 { return must(l.CountContext(DefaultContext())) }

// CountContext is [Listing.Count] under ctx.
func (l Listing) CountContext(ctx context.Context) (_ uint64, err error) {
	defer catch(&err)
	return enum.Count(ctx, l.spec())
}

// WriteMultig writes a line for each graph, as nauty's multig -G does: vertices,
// joined pairs, the order of the vertex automorphism group, then "u v
// multiplicity" for each pair.
func (l Listing) WriteMultig(w io.Writer) { check(l.WriteMultigContext(DefaultContext(), w)) }

// WriteMultigContext is [Listing.WriteMultig] under ctx.
func (l Listing) WriteMultigContext(ctx context.Context, w io.Writer) (err error) {
	defer catch(&err)
	return enum.WriteMultig(ctx, l.spec(), w)
}
