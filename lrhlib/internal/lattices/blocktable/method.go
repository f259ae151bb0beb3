package blocktable

import (
	"context"
	"errors"
	"math/big"

	"lrh/lrhlib/internal/lattices/skeleton"
)

// method is a way to sum a table, cut into units that depend on nothing else.
type method struct {
	units       int
	fingerprint string // tells this list of units from any other
	newWorker   func() worker
}

// worker sums units. It serves one goroutine.
type worker interface {
	add(ctx context.Context, unit int) error
	// take returns what was added since the last call.
	take() (sums, error)
}

// keeper is a worker whose sums are too dear to convert after each part. It has none to
// take, and pools them with those of the method's other workers. The calls below never overlap.
type keeper interface {
	keep()
	// collect moves the pool to total, or fails and moves nothing.
	collect(total sums) error
}

// choose returns the fastest method for the run.
func (r *run) choose(ctx context.Context) (method, error) {
	if r.Places || r.Lines != Scalar {
		return r.byTally(ctx)
	}
	m, err := r.bySkeletons(ctx)
	if errors.Is(err, skeleton.ErrUnsuited) {
		return r.byTally(ctx)
	}
	// Earlier releases knew only the tally. Their work goes on if little is left, or if other shards wait for it.
	if plan, done := r.otherCheckpoint(m.fingerprint); err == nil && plan != "" && (done > 0.9 || r.shard.Count > 1) {
		if begun, err := r.byTally(ctx); err == nil && begun.fingerprint == plan {
			return begun, nil
		}
	}
	return m, err
}

// bySkeletons is the fast method for unit couplings on one class of sites.
func (w *work) bySkeletons(ctx context.Context) (method, error) {
	table, err := skeleton.New(ctx, w.lattice, w.Order, w.oddLimit(), w.Moments)
	if err != nil {
		return method{}, err
	}
	return method{table.Units(), table.Fingerprint(), func() worker { return skeletonWorker{table.NewWorker(), table} }}, nil
}

type skeletonWorker struct {
	*skeleton.Worker
	table *skeleton.Table
}

func (w skeletonWorker) add(ctx context.Context, unit int) error { return w.Add(ctx, unit) }

func (skeletonWorker) take() (sums, error) { return sums{}, nil }

func (w skeletonWorker) keep() { w.Keep() }

func (w skeletonWorker) collect(total sums) error {
	return w.table.Take(func(degrees []int, roots [2]int, value *big.Int) {
		letters := make([]letter, len(degrees))
		for i, d := range degrees {
			letters[i] = scalar(d)
		}
		total.add(key{heading: heading{others: spell(letters), roots: [2]letter{scalar(roots[0]), scalar(roots[1])}}}, []*big.Int{value})
	})
}

func scalar(degree int) letter {
	return Vertex{Degree: uint8(degree)}.letter()
}
