package blocktable

import (
	"context"
	"runtime"
	"strings"
	"sync"
	"time"

	"lrh/lrhlib/internal/graphs/enum"
	"lrh/lrhlib/internal/lattices/embed"
	"lrh/lrhlib/internal/progress"
)

const (
	// maxParts is how finely a run is divided among cores and checkpoints.
	maxParts = 256
	// Checkpoints come this often, or more seldom if they would take more than a fiftieth of the time.
	checkpointInterval = 500 * time.Millisecond
	checkpointShare    = 50
)

// run is the computation of a table or of one shard of it.
type run struct {
	*work
	shard progress.Shard

	plan    string
	resumed bool

	mu             sync.Mutex
	total          sums
	done           []byte // '1' for each part in total, else '0'
	nextCheckpoint time.Time
	cacheFailed    bool
}

// worker is one goroutine's means of summing parts.
type worker struct {
	walker *enum.BlockWalker
	tally  *tally
}

func (r *run) compute(ctx context.Context) (sums, error) {
	weighting := embed.Plain
	if r.Moments {
		weighting = embed.Moments
	}
	newCounter, err := embed.Counters(r.lattice, r.Order, weighting)
	if err != nil {
		return nil, err
	}
	blocks := enum.Blocks{Edges: r.Order, Bipartite: r.lattice.Bipartite(), MaxOdd: r.oddLimit()}
	all, err := blocks.Units(ctx)
	if err != nil {
		return nil, err
	}
	units := progress.Share(r.shard, all)
	parts := min(len(units), maxParts)
	r.plan, r.total, r.done = enum.Fingerprint(all), sums{}, []byte(strings.Repeat("0", parts))
	r.nextCheckpoint = time.Now().Add(checkpointInterval)
	r.resume(ctx)

	task := progress.Start(ctx, r.describe(), int64(len(units)))
	defer task.Finish()
	unitsOf := func(part int) []enum.Unit { return units[len(units)*part/parts : len(units)*(part+1)/parts] }
	var todo []int
	for part, done := range r.done {
		if done == '1' {
			task.Skip(int64(len(unitsOf(part))))
		} else {
			todo = append(todo, part)
		}
	}
	// Workers keep their propagators from part to part, which a sync.Pool would drop.
	idle := make(chan *worker, runtime.GOMAXPROCS(0))
	err = progress.ForEach(ctx, len(todo), func(i int) error {
		var w *worker
		select {
		case w = <-idle:
		default:
			w = &worker{blocks.NewWalker(), newTally(r.work, newCounter())}
		}
		part, err := w.sum(ctx, unitsOf(todo[i]), task)
		if err != nil {
			return err
		}
		r.finishPart(ctx, todo[i], part)
		select {
		case idle <- w:
		default:
		}
		return nil
	})
	if err != nil && len(r.total) > 0 {
		r.checkpoint(ctx)
	}
	return r.total, err
}

func (w *worker) sum(ctx context.Context, units []enum.Unit, task *progress.Task) (sums, error) {
	thicken, walk := w.tally.lattice.Unit(), w.walker.WalkMultigraphs
	if thicken {
		walk = w.walker.Walk
	}
	visit := func(g *enum.Graph) error { return w.tally.add(ctx, g, thicken) }
	for i := range units {
		if err := walk(ctx, &units[i], visit); err != nil {
			return nil, err
		}
		if err := task.Advance(1); err != nil {
			return nil, err
		}
	}
	return w.tally.take()
}

func (r *run) finishPart(ctx context.Context, index int, part sums) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for k, values := range part {
		r.total.add(k, values)
	}
	r.done[index] = '1'
	if start := time.Now(); start.After(r.nextCheckpoint) {
		r.checkpoint(ctx)
		r.nextCheckpoint = start.Add(max(checkpointInterval, checkpointShare*time.Since(start)))
	}
}
