package blocktable

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"lrh/lrhlib/internal/lattices/lattice"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/store"
)

// WriteShard computes one shard of a table and writes it to path, for Merge.
func WriteShard(ctx context.Context, l *lattice.Lattice, request Request, shard progress.Shard, path string) error {
	w, err := newWork(l, request)
	if err := errors.Join(err, shard.Validate(), store.CheckWritable(path)); err != nil {
		return err
	}
	r := &run{work: w, shard: shard}
	total, err := r.compute(ctx)
	if err != nil {
		return err
	}
	header := w.header()
	header.Plan, header.Shard, header.Version = r.plan, shard, total.version()
	if err := store.Write(path, header, total.write); err != nil {
		r.checkpoint(ctx)
		return err
	}
	r.dropCheckpoint()
	return nil
}

// Merge adds up the shards of a table and puts it into the cache, where Build finds it.
func Merge(ctx context.Context, shards *store.Shards) error {
	var id identity
	if err := json.Unmarshal(shards.Header.Details, &id); err != nil {
		return fmt.Errorf("the shards do not say which table they are of: %w", err)
	}
	total := sums{}
	if err := shards.Each(ctx, func(body io.Reader) error { return total.read(body) }); err != nil {
		return err
	}
	header := store.Header{Kind: Kind, Work: shards.Header.Work, Details: id.details(), Version: total.version()}
	if err := store.WriteCache(id.fileName(""), header, total.write); err != nil {
		return fmt.Errorf("cannot put the merged table into the cache; set LRH_CACHE to a writable folder: %w", err)
	}
	return nil
}
