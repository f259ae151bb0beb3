// Package testing is what the tests that %test runs need of Go's package of that name.
package testing

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync"
)

// T is passed to a Test function, to report failures and to run subtests.
type T struct {
	name   string
	parent *T
	ctx    context.Context

	mu              sync.Mutex
	log             strings.Builder
	failed, skipped bool
	cleanups        []func()
}

// TB is the type under which helpers take a test.
type TB = *T

// Name returns the name of the running test or subtest.
func (t *T) Name() string { return t.name }

// Context returns a context that ends just before the cleanup functions are called.
func (t *T) Context() context.Context { return t.ctx }

// Log formats its arguments as Println does, and adds them to the test's report.
func (t *T) Log(args ...any) { t.note(fmt.Sprintln(args...)) }

// Logf formats its arguments as Printf does, and adds them to the test's report.
func (t *T) Logf(format string, args ...any) { t.note(fmt.Sprintf(format, args...)) }

// Fail marks the test as failed, and lets it go on.
func (t *T) Fail() {
	for ; t != nil; t = t.parent {
		t.locked(func() { t.failed = true })
	}
}

// Failed reports whether the test has failed.
func (t *T) Failed() (failed bool) {
	t.locked(func() { failed = t.failed })
	return failed
}

// FailNow marks the test as failed and ends it. Call it on the test's own goroutine.
func (t *T) FailNow() { t.Fail(); t.stop() }

// Error is Log followed by Fail.
func (t *T) Error(args ...any) { t.Log(args...); t.Fail() }

// Errorf is Logf followed by Fail.
func (t *T) Errorf(format string, args ...any) { t.Logf(format, args...); t.Fail() }

// Fatal is Log followed by FailNow.
func (t *T) Fatal(args ...any) { t.Log(args...); t.FailNow() }

// Fatalf is Logf followed by FailNow.
func (t *T) Fatalf(format string, args ...any) { t.Logf(format, args...); t.FailNow() }

// SkipNow marks the test as skipped and ends it.
func (t *T) SkipNow() { t.locked(func() { t.skipped = true }); t.stop() }

// Skip is Log followed by SkipNow.
func (t *T) Skip(args ...any) { t.Log(args...); t.SkipNow() }

// Skipf is Logf followed by SkipNow.
func (t *T) Skipf(format string, args ...any) { t.Logf(format, args...); t.SkipNow() }

// Run runs f as a subtest, and reports whether it has not failed.
func (t *T) Run(name string, f func(t *T)) bool { return t.subtest(name, f) }

// Cleanup has f called when the test ends, before those that were added earlier.
func (t *T) Cleanup(f func()) { t.locked(func() { t.cleanups = append(t.cleanups, f) }) }

// TempDir returns a new folder, which is removed when the test ends.
func (t *T) TempDir() string {
	dir, err := os.MkdirTemp("", "lrh-test-")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

// Helper has no effect, since reports name no lines.
func (t *T) Helper() {}

// Parallel has no effect: tests in cells run one after another.
func (t *T) Parallel() {}

// Short reports false: cells have no short mode.
func Short() bool { return false }
