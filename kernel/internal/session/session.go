// Package session runs cells as users write them: Go with magics and shell
// commands between its lines. Notebooks, scripts and the REPL share it.
//
// A cell is first split into steps (split.go), so that a misspelt magic is found
// before anything has run. Each stretch of Go keeps its line numbers, and is
// compiled only when its turn comes, as a magic before it may change its meaning.
package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"lrh/kernel/cell"
	"lrh/kernel/display"
	"lrh/kernel/internal/testing"
)

// A Session holds the definitions of the cells run so far. It runs one at a time.
type Session struct {
	cells   *cell.Session
	options cell.Options

	// Detached is set where shell commands have no terminal: they then get no
	// input, and an interrupt ends them with all that they started.
	Detached bool

	// Captured is set where the process's own streams lead to the same place as
	// those of the options. Shell commands then get them, and may outlive their cell.
	Captured bool

	// OnReset, if set, is called when the definitions have been forgotten.
	OnReset func()
}

const displayDefinition = `// Display shows each value as if it were the cell's last.
var Display = display.Show`

// New returns an empty session. Streams that options leaves out are the process's own.
func New(options cell.Options) *Session {
	options.Predeclared = map[string]string{"Display": displayDefinition}
	options.Packages = append(slices.Clip(options.Packages), testing.Package())
	return &Session{cells: cell.New(options), options: options}
}

// Close stops what the cells have left running.
func (s *Session) Close() { s.cells.Close() }

// Run runs a cell, which errors call name. If it ends in an expression, show
// gets the values; show may call their methods, which can be interrupted.
func (s *Session) Run(ctx context.Context, name, source string, show func(values []any)) error {
	steps, err := s.split(source)
	if err != nil {
		return err
	}
	values, err := s.runSteps(ctx, name, steps)
	if err != nil || len(values) == 0 {
		return suggestBuild(err)
	}
	return s.cells.Guard(ctx, func() { show(values) })
}

// Call runs f, which may call the cells' functions, as if it were a cell.
func (s *Session) Call(ctx context.Context, f func() error) error {
	// After an interrupt f may still be running, so it shares no variable.
	failure := make(chan error, 1)
	err := s.cells.Guard(ctx, func() {
		if err := f(); err != nil {
			failure <- errors.New(err.Error()) // its method may be a cell's too
		}
	})
	if err == nil && len(failure) > 0 {
		return <-failure
	}
	return err
}

// runSteps returns the values of the last step, and displays those of the others.
func (s *Session) runSteps(ctx context.Context, name string, steps []step) (values []any, err error) {
	for _, step := range steps {
		if earlier := values; len(earlier) > 0 {
			if err := s.cells.Guard(ctx, func() { display.Show(earlier...) }); err != nil {
				return nil, err
			}
		}
		if values, err = s.runStep(ctx, name, step); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func (s *Session) runStep(ctx context.Context, name string, step step) ([]any, error) {
	switch {
	case ctx.Err() != nil:
		return nil, errInterrupted()
	case step.timed != nil:
		defer s.startClock()()
		return s.runSteps(ctx, name, step.timed)
	case step.action != nil:
		return nil, step.action(ctx, name)
	}
	result, err := s.cells.EvalNamed(ctx, name, step.code)
	// A handle's output is on show already.
	return slices.DeleteFunc(result.Values, func(value any) bool { _, ok := value.(display.Handle); return ok }), err
}

func errInterrupted() error {
	return &cell.Error{Kind: cell.Interrupted, Message: "interrupted", Status: 130}
}

// ExitStatus returns the status with which a cell called os.Exit, if err says that it did.
func ExitStatus(err error) (status int, exited bool) {
	if failure, ok := errors.AsType[*cell.Error](err); ok && failure.Kind == cell.Exit {
		return failure.Status, true
	}
	return 0, false
}

func (s *Session) stdout() io.Writer { return orElse(s.options.Stdout, os.Stdout) }
func (s *Session) stderr() io.Writer { return orElse(s.options.Stderr, os.Stderr) }

func orElse(w, standard io.Writer) io.Writer {
	if w == nil {
		return standard
	}
	return w
}

func (s *Session) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(s.stdout(), format, args...)
}
