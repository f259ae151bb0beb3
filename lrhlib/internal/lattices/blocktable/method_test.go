package blocktable

import (
	"context"
	"errors"
	"os"
	"sync/atomic"
	"testing"

	"lrh/lrhlib/internal/lattices/lattice"
	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/store"
)

func compareMethods(t *testing.T, l *lattice.Lattice, order, maxOdd int, moments bool) {
	t.Helper()
	emptyCache(t)
	w := ok(newWork(l, Request{Order: order, MaxOdd: maxOdd, Moments: moments}))
	by := func(m method) string {
		r := &run{work: w}
		defer r.dropCheckpoint()
		return text(w.entries(l, ok(r.computeBy(t.Context(), m))))
	}
	if by(ok(w.bySkeletons(t.Context()))) != by(ok(w.byTally(t.Context()))) {
		t.Errorf("%s: the skeletons and the tally differ", w.describe())
	}
}

func TestSkeletonsMatchTheTally(t *testing.T) {
	for order := 1; order <= 9; order++ {
		compareMethods(t, named("triangular"), order, AnyOdd, false)
		compareMethods(t, named("sc"), order, order/3*2, false)
	}
	for name, order := range map[string]int{
		"chain": 16, "square": 15, "sc": 16, "bcc": 14, "hypercubic:4": 14, "honeycomb": 16, "diamond": 14, "ladder": 14,
		"fcc": 12, "triangular": 13, "kagome": 13, "pyrochlore": 12, "hcp": 11,
		"bonds:1,0=1;0,1=1;2,1=1": 11, "bonds:1=1;3=1": 14, "bonds:1=1;2=1": 11,
	} {
		for _, maxOdd := range []int{AnyOdd, 2} {
			compareMethods(t, named(name), order, maxOdd, false)
		}
	}
	compareMethods(t, named("sc"), 17, 0, false)
	compareMethods(t, named("sc"), 16, 4, false)
	compareMethods(t, ok(named("square").OnBox([]int{3, 4})), 12, AnyOdd, false)
	compareMethods(t, ok(named("sc").ParseBox("inf,inf,4")), 14, AnyOdd, false)
}

func TestSkeletonsMatchTheTallyWithRoots(t *testing.T) {
	for order := 1; order <= 8; order++ {
		compareMethods(t, named("triangular"), order, AnyOdd, true)
		compareMethods(t, named("sc"), order, 2+order%2*2, true)
	}
	for name, order := range map[string]int{"chain": 13, "sc": 13, "bcc": 12, "honeycomb": 12, "fcc": 10, "kagome": 10, "bonds:1=1;3=1": 11} {
		compareMethods(t, named(name), order, AnyOdd, true)
		compareMethods(t, named(name), order+1, 2, true)
	}
}

// Earlier releases left checkpoints of the tally.
func TestCheckpointOfTheTallyIsResumedIfThatPays(t *testing.T) {
	want := fresh(t, sample)
	for _, c := range []struct {
		shard   progress.Shard
		percent int
		resumed bool
	}{{progress.Shard{}, 98, true}, {progress.Shard{}, 30, false}, {progress.Shard{Index: 1, Count: 2}, 30, true}} {
		emptyCache(t)
		w := ok(newWork(named("sc"), sample))
		tally := ok(w.byTally(t.Context()))
		stopped := tally
		var units atomic.Int64
		units.Store(int64(tally.units * c.percent / 100 / max(1, c.shard.Count)))
		stopped.newWorker = func() worker { return tiring{tally.newWorker(), &units} }
		if _, err := (&run{work: w, shard: c.shard}).computeBy(t.Context(), stopped); !errors.Is(err, os.ErrDeadlineExceeded) {
			t.Fatalf("got %v, want an interruption", err)
		}
		r := &run{work: w, shard: c.shard}
		total := ok(r.compute(t.Context()))
		if r.resumed != c.resumed || (r.plan == tally.fingerprint) != c.resumed {
			t.Errorf("%+v: resumed %v under the plan %s", c, r.resumed, r.plan)
		}
		if c.shard.Count == 0 && text(w.entries(w.lattice, total)) != want {
			t.Errorf("%+v: the table differs", c)
		}
		if r.dropCheckpoint(); len(ok(store.CachePaths())) != 0 {
			t.Errorf("%+v: the cache still holds %v", c, ok(store.CachePaths()))
		}
	}
}

// tiring is a worker that fails once the units are used up.
type tiring struct {
	worker
	units *atomic.Int64
}

func (w tiring) add(ctx context.Context, unit int) error {
	if w.units.Add(-1) < 0 {
		return os.ErrDeadlineExceeded
	}
	return w.worker.add(ctx, unit)
}
