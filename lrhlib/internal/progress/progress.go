// Package progress carries what long computations share: progress reports and
// warnings that travel in a context, and parallel loops with ordered results.
//
// A context is the one way to cancel: [Task.Advance] returns its error. Parallel work
// is stored or written by index, so no result depends on the number of cores.
package progress

import (
	"context"
	"fmt"
	"os"
	"sync"
	"time"
)

// reportInterval is both the silence before a task's first report, so that
// quick work shows no bar, and the least time between two reports.
const reportInterval = 250 * time.Millisecond

// Report is the state of one task.
type Report struct {
	Task        string
	Done, Total int64
	Elapsed     time.Duration
	Remaining   time.Duration
	Finished    bool
}

type (
	progressKey struct{}
	warningKey  struct{}
)

// WithProgress returns a context whose tasks report to listen. A nil listen
// silences them, as suits the parts of a task that reports for itself.
func WithProgress(ctx context.Context, listen func(Report)) context.Context {
	return context.WithValue(ctx, progressKey{}, listen)
}

// WithWarnings returns a context whose warnings go to listen.
func WithWarnings(ctx context.Context, listen func(string)) context.Context {
	return context.WithValue(ctx, warningKey{}, listen)
}

// Warn tells the user of a problem that does not spoil the result. With no
// listener it goes to standard error, so it is never lost.
func Warn(ctx context.Context, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if listen, _ := ctx.Value(warningKey{}).(func(string)); listen != nil {
		listen(message)
		return
	}
	fmt.Fprintln(os.Stderr, "lrh: warning:", message)
}

// Task counts the steps of one computation. It is safe for concurrent use.
type Task struct {
	ctx    context.Context
	listen func(Report)

	mu          sync.Mutex
	name        string
	done, total int64
	skipped     int64
	start, last time.Time
	reported    bool
}

// Start begins a task of total steps, or of unknown length if total is 0.
// The caller defers Finish.
func Start(ctx context.Context, name string, total int64) *Task {
	listen, _ := ctx.Value(progressKey{}).(func(Report))
	now := time.Now()
	return &Task{ctx: ctx, listen: listen, name: name, total: total, start: now, last: now}
}

// Advance records finished steps. It returns the context's error, so one call
// serves a loop for both progress and interruption.
func (t *Task) Advance(steps int64) error {
	if t.listen != nil {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.done += steps
		if now := time.Now(); now.Sub(t.last) >= reportInterval {
			t.last, t.reported = now, true
			t.listen(t.report(false))
		}
	}
	return t.ctx.Err()
}

// Skip records steps that an earlier run finished. They do not count towards
// the rate from which the remaining time is estimated.
func (t *Task) Skip(steps int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.done += steps
	t.skipped += steps
}

// Finish sends the closing report of a task that has reported before.
func (t *Task) Finish() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.reported {
		t.reported = false
		t.listen(t.report(true))
	}
}

func (t *Task) report(finished bool) Report {
	r := Report{Task: t.name, Done: t.done, Total: t.total, Elapsed: time.Since(t.start), Finished: finished}
	if worked := t.done - t.skipped; worked > 0 && t.total > t.done && !finished {
		r.Remaining = time.Duration(float64(r.Elapsed) * float64(t.total-t.done) / float64(worked))
	}
	return r
}
