package lrh

import (
	"cmp"
	"context"
	"slices"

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
	Quantity Quantity
	// AnyField keeps what Quantity needs in a field, or for a measure that is not even.
	AnyField bool
	// Vector asks for the table of all O(N) models, and Transverse for that of their
	// two-point quantities across a field.
	Vector, Transverse bool
	// Unlike is a list with a number for each sublattice. Give the same number to
	// those that will have the same model and field. If it is nil, all will.
	Unlike any
}

func (t BlockTable) request() (*lattice.Lattice, blocktable.Request) {
	l := must(t.Lattice.checked())
	if t.Unlike != nil {
		unlike := wholeNumbers(t.Unlike, "Unlike")
		if len(unlike) != l.Sublattices() {
			failf("lattice %v has %d sublattices, but %d are told apart", l, l.Sublattices(), len(unlike))
		}
		labels := make([]int, l.Sites())
		for site := range labels {
			labels[site] = slices.Index(unlike, unlike[l.Sublattice(site)])
		}
		l = must(l.WithLabels(labels))
	}
	quantity := must(renormalize.ParseQuantity(cmp.Or(t.Quantity, QuantityPotential)))
	return l, quantity.TableRequest(l, t.Order, renormalize.Setting{
		Even: !t.AnyField && !t.Transverse && !quantity.AtFixedMean(), Vector: t.Vector || t.Transverse, Transverse: t.Transverse,
	})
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
