package progress

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// ForEach calls work(0), …, work(n-1) on all cores and stops at the first
// error or when ctx ends. Of several errors it returns that of the lowest
// index, as a plain loop would. A panic in work is raised again in the caller.
// Callers store results by index, which keeps them independent of scheduling.
func ForEach(ctx context.Context, n int, work func(i int) error) error {
	var (
		next     atomic.Int64
		failed   atomic.Bool
		workers  sync.WaitGroup
		mu       sync.Mutex
		lowest   = n
		first    error
		panicked any
	)
	fail := func(i int, err error, value any) {
		failed.Store(true)
		mu.Lock()
		defer mu.Unlock()
		if i < lowest {
			lowest, first, panicked = i, err, value
		}
	}
	run := func(i int) {
		defer func() {
			if value := recover(); value != nil {
				fail(i, nil, value)
			}
		}()
		err := ctx.Err()
		if err == nil {
			err = work(i)
		}
		if err != nil {
			fail(i, err, nil)
		}
	}
	// Indices are handed out in order and none is abandoned, so when one fails, all below it
	// still finish. That makes the lowest error the same on any number of cores.
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for !failed.Load() {
				i := int(next.Add(1)) - 1
				if i >= n {
					return
				}
				run(i)
			}
		})
	}
	workers.Wait()
	if panicked != nil {
		panic(panicked)
	}
	return first
}

// Each is [ForEach] as a task of that name, with a step for each call of work.
func Each(ctx context.Context, name string, n int, work func(i int) error) error {
	task := Start(ctx, name, int64(n))
	defer task.Finish()
	return ForEach(ctx, n, func(i int) error {
		if err := work(i); err != nil {
			return err
		}
		return task.Advance(1)
	})
}
