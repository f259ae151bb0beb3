package lrh

import (
	"context"
	"io"

	"lrh/lrhlib/internal/files/shardfile"
)

// WriteShard writes the graphs of l.Shard to a file for [Merge], or with
// countOnly just their number.
func (l Listing) WriteShard(path string, countOnly bool) {
	check(l.WriteShardContext(DefaultContext(), path, countOnly))
}

// WriteShardContext is [Listing.WriteShard] under ctx.
func (l Listing) WriteShardContext(ctx context.Context, path string, countOnly bool) (err error) {
	defer catch(&err)
	return shardfile.Write(ctx, path, l.spec(), countOnly)
}

// Merge joins the shard files of one piece of work, given in any order. Graphs
// and counts are written to w just as the unsplit run writes them. A block table
// goes into the cache, where series find it, and w gets a line that says so.
// Missing, repeated, mismatched and damaged shards are refused before anything is written.
func Merge(w io.Writer, paths ...string) { check(MergeContext(DefaultContext(), w, paths...)) }

// MergeContext is [Merge] under ctx.
func MergeContext(ctx context.Context, w io.Writer, paths ...string) (err error) {
	defer catch(&err)
	return shardfile.Merge(ctx, w, paths)
}
