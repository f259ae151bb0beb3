// Package shardfile writes one shard of a listing of graphs to a file, and merges
// the shard files of any piece of work. Shards take whole units of the listing in
// a fixed order, so joined end to end they are the output of the unsplit run.
// Package store gives the files their header and checksum.
package shardfile

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/store"
)

// The kinds of shard file that a listing writes.
const (
	graphsKind = "graphs"
	countKind  = "count"
)

// Write writes the graphs of spec.Shard to path, or with countOnly their number.
func Write(ctx context.Context, path string, spec enum.Spec, countOnly bool) error {
	plan, err := enum.Plan(ctx, spec)
	if err != nil {
		return err
	}
	header := store.Header{Kind: graphsKind, Plan: plan, Shard: spec.Shard}
	header.Work = fmt.Sprintf("%v graphs with %d edges", spec.Class, spec.Edges)
	if spec.Bipartite {
		header.Work = "bipartite " + header.Work
	}
	header.Details, err = json.Marshal(map[string]any{"class": spec.Class.String(), "edges": spec.Edges, "bipartite": spec.Bipartite})
	if err != nil {
		return err
	}
	if !countOnly {
		return store.Write(path, header, func(w io.Writer) error { return enum.WriteMultig(ctx, spec, w) })
	}
	header.Kind, header.Work = countKind, "count of "+header.Work
	return store.Write(path, header, func(w io.Writer) error {
		count, err := enum.Count(ctx, spec)
		if err == nil {
			_, err = fmt.Fprintln(w, count)
		}
		return err
	})
}

// Merge checks all the files, and then writes their graphs or their count to w, or
// puts their block table into the cache.
func Merge(ctx context.Context, w io.Writer, paths []string) error {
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
