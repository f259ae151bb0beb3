package blocktable

import (
	"context"
	"runtime"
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
	done           []byte // '1' for each part in total, else '0'
	nextCheckpoint time.Time
	cacheFailed    bool
}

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

func (r *run) compute(ctx context.Context) (sums, error) {
	m, err := r.byTally(ctx)
	if err != nil {
		return nil, err
	}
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
	// Workers keep their propagators from part to part, which a sync.Pool would drop.
	idle := make(chan worker, runtime.GOMAXPROCS(0))
	err = progress.ForEach(ctx, len(todo), func(i int) error {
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
