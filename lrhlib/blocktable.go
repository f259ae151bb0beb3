package lrh

import (
	"cmp"
	"context"

	"lrh/lrhlib/internal/lattices/blocktable"
	"lrh/lrhlib/internal/lattices/lattice"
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
	// "vector chi2" and "transverse chi2" ask for the table that serves all O(N) models.
	Quantity Quantity
	// AnyField keeps what Quantity needs in a field, or for a measure that is not even.
	AnyField bool
}

func (t BlockTable) request() (*lattice.Lattice, blocktable.Request) {
	l, q := must(t.Lattice.checked()), parseQuantity(cmp.Or(t.Quantity, QuantityPotential))
	return l, q.TableRequest(l, t.Order, renormalize.Setting{
		Even: !t.AnyField && !q.transverse && !q.AtFixedMean(), Vector: q.vector || q.transverse, Transverse: q.transverse,
	})
}

// Unlike returns the lattice on which only sublattices with the same number are alike. Series tell
// them apart by their models and fields themselves; this is for the [BlockTable] that they then need.
func (l Lattice) Unlike(numbers ...int) Lattice {
	return Lattice{must(must(l.checked()).WithLabels(numbers))}
}

// Build computes the table, unless the cache holds it, and returns its number of entries.
func (t BlockTable) Build() int { return must(t.BuildContext(DefaultContext())) }

// BuildContext is [BlockTable.Build] under ctx.
func (t BlockTable) BuildContext(ctx context.Context) (entries int, err error) {
	defer catch(&err)
	l, request := t.request()
	return len(must(blocktable.Build(ctx, l, request))), nil
}

// WriteShard computes one shard of the table and writes it to a file for [Merge].
func (t BlockTable) WriteShard(shard Shard, path string) {
	check(t.WriteShardContext(DefaultContext(), shard, path))
}

// WriteShardContext is [BlockTable.WriteShard] under ctx.
func (t BlockTable) WriteShardContext(ctx context.Context, shard Shard, path string) (err error) {
	defer catch(&err)
	l, request := t.request()
	return blocktable.WriteShard(ctx, l, request, progress.Shard(shard), path)
}
