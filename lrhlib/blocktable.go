package lrh

import (
	"context"

	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/lattices/renormalize"
	"lrh/lrhlib/internal/progress"
)

// BlockTable names the table of embedding numbers from which a lattice's series
// follow for every model. Series build and cache their tables themselves; a
// BlockTable is for building one ahead of time, or in shards on many machines.
type BlockTable struct {
	Lattice Lattice
	Order   int
	// Quantity is a name of the command line, such as "chi2" or "mu2". The table
	// then leaves out what that quantity does not need for an even measure at zero
	// field, which makes it far cheaper. "" asks for all that "potential" needs.
	Quantity string
	// AnyField keeps what Quantity needs in a field, or for a measure that is not even.
	AnyField bool
}

func (t BlockTable) request() (blocktable.Request, error) {
	if _, err := t.Lattice.checked(); err != nil || t.Quantity == "" {
		return blocktable.Request{Order: t.Order, MaxOdd: blocktable.AnyOdd}, err
	}
	quantity, err := renormalize.ParseQuantity(t.Quantity)
	return quantity.TableRequest(t.Order, !t.AnyField && !quantity.AtFixedMean()), err
}

// Build computes the table, unless the cache holds it, and returns its number of entries.
func (t BlockTable) Build() int { return must(t.BuildContext(DefaultContext())) }

// BuildContext is [BlockTable.Build] under ctx.
func (t BlockTable) BuildContext(ctx context.Context) (int, error) {
	request, err := t.request()
	if err != nil {
		return 0, err
	}
	entries, err := blocktable.Build(ctx, t.Lattice.geometry, request)
	return len(entries), err
}

// WriteShard computes one shard of the table and writes it to a file for [Merge].
func (t BlockTable) WriteShard(shard Shard, path string) {
	check(t.WriteShardContext(DefaultContext(), shard, path))
}

// WriteShardContext is [BlockTable.WriteShard] under ctx.
func (t BlockTable) WriteShardContext(ctx context.Context, shard Shard, path string) error {
	request, err := t.request()
	if err != nil {
		return err
	}
	return blocktable.WriteShard(ctx, t.Lattice.geometry, request, progress.Shard(shard), path)
}
