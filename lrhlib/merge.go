package lrh

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/store"
)

// The kinds of shard file that a Listing writes.
const (
	graphsKind = "graphs"
	countKind  = "count"
)

// WriteShard writes the graphs of l.Shard to a file for [Merge], or with
// countOnly just their number.
func (l Listing) WriteShard(path string, countOnly bool) {
	check(l.WriteShardContext(DefaultContext(), path, countOnly))
}

// WriteShardContext is [Listing.WriteShard] under ctx.
func (l Listing) WriteShardContext(ctx context.Context, path string, countOnly bool) (err error) {
	defer catch(&err)
	plan, err := enum.Plan(ctx, l.spec())
	if err != nil {
		return err
	}
	header := store.Header{Kind: graphsKind, Plan: plan, Shard: progress.Shard(l.Shard)}
	header.Work = fmt.Sprintf("%v graphs with %d edges", l.Class, l.Edges)
	if l.Bipartite {
		header.Work = "bipartite " + header.Work
	}
	header.Details, err = json.Marshal(map[string]any{"class": l.Class.String(), "edges": l.Edges, "bipartite": l.Bipartite})
	if err != nil {
		return err
	}
	if !countOnly {
		return store.Write(path, header, func(w io.Writer) error { return l.WriteMultigContext(ctx, w) })
	}
	header.Kind, header.Work = countKind, "count of "+header.Work
	return store.Write(path, header, func(w io.Writer) error {
		count, err := l.CountContext(ctx)
		if err == nil {
			_, err = fmt.Fprintln(w, count)
		}
		return err
	})
}

// Merge joins the shard files of one piece of work, given in any order. Graphs
// and counts are written to w just as the unsplit run writes them. A block table
// goes into the cache, where series find it, and w gets a line that says so.
// Missing, repeated, mismatched and damaged shards are refused before anything is written.
func Merge(w io.Writer, paths ...string) { check(MergeContext(DefaultContext(), w, paths...)) }

// MergeContext is [Merge] under ctx.
func MergeContext(ctx context.Context, w io.Writer, paths ...string) (err error) {
	defer catch(&err)
	shards, err := store.OpenShards(ctx, paths)
	if err != nil {
		return err
	}
	var result any
	switch shards.Header.Kind {
	case graphsKind:
		return shards.Each(ctx, func(body io.Reader) error {
			_, err := io.Copy(w, body)
			return err
		})
	case countKind:
		result, err = sumCounts(ctx, shards)
	case blocktable.Kind:
		result, err = "cached the "+shards.Header.Work, blocktable.Merge(ctx, shards)
	default:
		err = fmt.Errorf("%s holds work of the kind %q, which this lrh cannot merge", paths[0], shards.Header.Kind)
	}
	if err == nil {
		_, err = fmt.Fprintln(w, result)
	}
	return err
}

func sumCounts(ctx context.Context, shards *store.Shards) (total uint64, err error) {
	err = shards.Each(ctx, func(body io.Reader) error {
		var count uint64
		_, err := fmt.Fscanln(body, &count)
		total += count
		return err
	})
	return total, err
}
