package lrh

import (
	"context"
	"sync/atomic"
	"time"

	"lrh/lrhlib/internal/progress"
)

var defaultContext atomic.Pointer[context.Context]

// DefaultContext returns the context under which the short calls run. In a
// notebook it ends when the cell is interrupted.
func DefaultContext() context.Context {
	if ctx := defaultContext.Load(); ctx != nil {
		return *ctx
	}
	return context.Background()
}

// SetDefaultContext makes the short calls run under ctx, and returns a function
// that puts the previous context back.
func SetDefaultContext(ctx context.Context) (restore func()) {
	previous := defaultContext.Swap(&ctx)
	return func() { defaultContext.Store(previous) }
}

// Progress is a report on one task of a long computation.
type Progress struct {
	Task        string        // what is being done; the same in each report of a task
	Done, Total int64         // steps; Total is 0 when it is not known
	Elapsed     time.Duration // since the task began
	Remaining   time.Duration // an estimate; 0 when there is none
	Finished    bool          // set in a task's last report, also when it failed
}

// WithProgress returns a context under which long work calls report a few times
// a second, from any goroutine. Work that ends quickly reports nothing.
func WithProgress(ctx context.Context, report func(Progress)) context.Context {
	if report == nil {
		return progress.WithProgress(ctx, nil)
	}
	return progress.WithProgress(ctx, func(r progress.Report) { report(Progress(r)) })
}

// WithWarnings returns a context under which warn, and not standard error, is
// told of problems that leave the result intact, such as a damaged cache file.
func WithWarnings(ctx context.Context, warn func(message string)) context.Context {
	return progress.WithWarnings(ctx, warn)
}
