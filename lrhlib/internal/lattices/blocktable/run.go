package blocktable

import (
	"context"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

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
	keeper         keeper // any, if some of the total is still pooled
	done           []byte // '1' for each part in total, else '0'
	nextCheckpoint time.Time
	cacheFailed    bool
}

func (r *run) compute(ctx context.Context) (sums, error) {
	m, err := r.choose(ctx)
	if err != nil {
		return nil, err
	}
	return r.computeBy(ctx, m)
}

func (r *run) computeBy(ctx context.Context, m method) (sums, error) {
	all := make([]int, m.units)
	for i := range all {
		all[i] = i
	}
	units := progress.Share(r.shard, all)
	parts := min(len(units), maxParts)
	r.plan, r.total, r.done = m.fingerprint, sums{}, []byte(strings.Repeat("0", parts))
	r.nextCheckpoint = time.Now().Add(checkpointInterval)
	r.resume(ctx)

	task := progress.Start(ctx, r.describe(), int64(len(units)))
	defer task.Finish()
	unitsOf := func(part int) []int { return units[len(units)*part/parts : len(units)*(part+1)/parts] }
	var todo []int
	for part, done := range r.done {
		if done == '1' {
			task.Skip(int64(len(unitsOf(part))))
		} else {
			todo = append(todo, part)
		}
	}
	// Workers keep their tables from part to part, which a sync.Pool would drop.
	idle := make(chan worker, runtime.GOMAXPROCS(0))
	err := progress.ForEach(ctx, len(todo), func(i int) error {
		var w worker
		select {
		case w = <-idle:
		default:
			w = m.newWorker()
		}
		part, err := sumUnits(ctx, w, unitsOf(todo[i]), task)
		if err != nil {
			return err
		}
		if err := r.finishPart(ctx, w, todo[i], part); err != nil {
			return err
		}
		select {
		case idle <- w:
		default:
		}
		return nil
	})
	if err := r.collect(); err != nil {
		return nil, err
	}
	if err != nil && slices.Contains(r.done, '1') {
		r.checkpoint(ctx)
	}
	return r.total, err
}

func sumUnits(ctx context.Context, w worker, units []int, task *progress.Task) (sums, error) {
	for _, unit := range units {
		if err := w.add(ctx, unit); err != nil {
			return nil, err
		}
		if err := task.Advance(1); err != nil {
			return nil, err
		}
	}
	return w.take()
}

func (r *run) finishPart(ctx context.Context, w worker, index int, part sums) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	for k, values := range part {
		r.total.add(k, values)
	}
	if k, ok := w.(keeper); ok {
		k.keep()
		r.keeper = k
	}
	r.done[index] = '1'
	if start := time.Now(); start.After(r.nextCheckpoint) {
		if err := r.collect(); err != nil {
			return err
		}
		r.checkpoint(ctx)
		r.nextCheckpoint = start.Add(max(checkpointInterval, checkpointShare*time.Since(start)))
	}
	return nil
}

// collect makes the total that of the parts that are done.
func (r *run) collect() error {
	if r.keeper == nil {
		return nil
	}
	return r.keeper.collect(r.total)
}
