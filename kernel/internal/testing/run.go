package testing

import (
	"context"
	_ "embed"
	"fmt"
	"strings"

	"lrh/symbols"
)

// Go's own package cannot serve: it ends the process when a test panics, needs
// the process's flags, and runs tests on goroutines that no interrupt reaches.

// source is all that cells see. The evaluator ignores its function bodies.
//
//go:embed testing.go
var source string

// Package returns this package as cells import it.
func Package() symbols.Package {
	return symbols.Package{Path: "testing", Name: "testing", Source: source, Values: func() map[string]any {
		return map[string]any{"T": (*T)(nil), "Short": Short}
	}}
}

// Run runs a test within guard, which turns a panic into an error. The report
// is that of go test -v, without the times.
func Run(ctx context.Context, name string, test func(*T), guard func(func()) error) (report string, passed bool) {
	t := &T{name: name}
	if err := guard(func() { t.run(ctx, test) }); err != nil {
		t.Error(err)
	}
	return t.report(), !t.Failed()
}

func (t *T) subtest(name string, test func(*T)) bool {
	sub := &T{name: t.name + "/" + strings.ReplaceAll(name, " ", "_"), parent: t}
	returned := false
	defer func() {
		if !returned {
			sub.Fail()
		}
		t.note(sub.report())
	}()
	sub.run(t.ctx, test)
	returned = true
	return !sub.Failed()
}

// stopped is the panic by which FailNow and SkipNow end a test.
type stopped struct{}

func (stopped) Error() string { return "a test was ended from another goroutine than its own" }

func (t *T) stop() { panic(stopped{}) }

func (t *T) run(ctx context.Context, test func(*T)) {
	defer t.cleanUp()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	t.ctx = ctx
	untilStopped(func() { test(t) })
}

func (t *T) cleanUp() {
	var last func()
	t.locked(func() {
		if n := len(t.cleanups); n > 0 {
			last, t.cleanups = t.cleanups[n-1], t.cleanups[:n-1]
		}
	})
	if last != nil {
		defer t.cleanUp()
		untilStopped(last)
	}
}

func untilStopped(f func()) {
	defer func() {
		if value := recover(); value != nil && value != (stopped{}) {
			panic(value)
		}
	}()
	f()
}

func (t *T) locked(f func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	f()
}

func (t *T) note(text string) {
	t.locked(func() {
		for line := range strings.Lines(text) {
			t.log.WriteString("    " + strings.TrimSuffix(line, "\n") + "\n")
		}
	})
}

func (t *T) report() (report string) {
	t.locked(func() {
		verdict := "PASS"
		if t.failed {
			verdict = "FAIL"
		} else if t.skipped {
			verdict = "SKIP"
		}
		report = fmt.Sprintf("--- %s: %s\n%s", verdict, t.name, &t.log)
	})
	return report
}
