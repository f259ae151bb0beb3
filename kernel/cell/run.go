package cell

import (
	"context"
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"sync"
	"time"

	"lrh/kernel/cell/internal/machine"
	"lrh/kernel/display"
	lrh "lrh/lrhlib"
	"lrh/symbols"
)

// gracePeriod is how long a stopped cell gets to unwind. After it, a cell that
// is blocked in compiled code is left behind, and ends when that code returns.
const gracePeriod = 250 * time.Millisecond

// outcome is what a running cell tells its session.
type outcome struct {
	sync.Mutex
	values  []any
	reached map[string]bool // the variables that have their values
}

const supportPath = "lrh/kernel/cell/support"

// supportPackage has the functions that the evaluator adds calls of.
func (st *state) supportPackage() symbols.Package {
	record := func(change func(*outcome)) {
		o := st.outcome.Load()
		o.Lock()
		defer o.Unlock()
		change(o)
	}
	return symbols.Package{
		Path: supportPath, Name: hiddenPrefix,
		Source: fmt.Sprintf("package %s; func %s(...any); func %s(...any); func %s(string); func %s(string)",
			hiddenPrefix, showName, displayName, reachedName, brokenName),
		Values: func() map[string]any {
			return map[string]any{
				showName:    func(values ...any) { record(func(o *outcome) { o.values = values }) },
				displayName: display.Show,
				reachedName: func(name string) { record(func(o *outcome) { o.reached[name] = true }) },
				brokenName:  func(message string) { st.machine.Current().Abort(brokenCall(message)) },
			}
		},
	}
}

// brokenCall stops a cell that calls a function which no longer compiles.
type brokenCall string

func (st *state) supportPackageScope() *types.Scope {
	if st.support == nil {
		var err error
		if st.support, err = st.library.Import(supportPath); err != nil {
			panic(err) // its source is a constant
		}
	}
	return st.support.Scope()
}

func (st *state) run(ctx context.Context, c *compiled) (Result, error) {
	o := &outcome{reached: map[string]bool{}}
	st.outcome.Store(o)
	failure := st.initialize(ctx, c)
	if failure == nil {
		for name := range c.hoisted {
			o.reached[name] = true
		}
		failure = st.execute(ctx, c.steps...)
	}

	o.Lock()
	values := o.values
	for name := range o.reached {
		delete(c.previous, name)
	}
	o.Unlock()
	if err := st.takeBack(c.previous); err != nil {
		return Result{}, st.compileError(err)
	}
	if failure != nil {
		return Result{}, st.runError(ctx, failure)
	}
	if last := len(values) - 1; c.ending.raises && last >= 0 {
		if err, failed := values[last].(error); failed {
			return Result{}, st.returnedError(ctx, err, c.ending.pos)
		}
		values = values[:last]
	}
	if c.ending.quiet || len(values) == 0 {
		return Result{}, nil
	}
	return Result{Values: values}, nil
}

// initialize runs the initializers of the user's packages and of the cell. If
// they fail, the variables that the cell declares again keep their values.
func (st *state) initialize(ctx context.Context, c *compiled) *machine.Failure {
	for i, local := range c.packages {
		failure := st.execute(ctx, local.initializer)
		st.mutex.Lock()
		if st.library.Initialized(local.pkg, failure == nil); failure != nil {
			st.forgetPackages(c.packages[i:])
		}
		st.mutex.Unlock()
		if failure != nil {
			return failure
		}
	}
	saved := map[string]reflect.Value{}
	for name, variable := range c.hoisted {
		saved[name] = reflect.ValueOf(variable.Interface())
		variable.SetZero()
	}
	failure := st.execute(ctx, c.initializer)
	for name, variable := range c.hoisted {
		if failure != nil {
			variable.Set(saved[name])
		}
	}
	return failure
}

// forgetPackages drops the imports of packages that could not be initialized.
func (st *state) forgetPackages(packages []localPackage) {
	for name, d := range st.definitions {
		imported, ok := d.object.(*types.PkgName)
		if ok && slices.ContainsFunc(packages, func(local localPackage) bool { return local.pkg == imported.Imported() }) {
			st.redefine(name, nil)
		}
	}
}

// execute performs steps in turn, as one run, until one fails or ctx ends.
func (st *state) execute(ctx context.Context, steps ...machine.Step) *machine.Failure {
	if len(steps) == 0 {
		return nil
	}
	run := st.machine.Start()
	defer st.machine.Idle()
	interrupt := &machine.Failure{Value: machine.Interrupt{}, Fatal: true}
	if ctx.Err() != nil {
		return interrupt
	}
	defer lrh.SetDefaultContext(runContext{context.WithoutCancel(ctx), run})()
	defer st.track(run)
	defer run.WatchMemory()()

	done := make(chan *machine.Failure, 1)
	go func() {
		var failure *machine.Failure
		for i := 0; i < len(steps) && failure == nil; i++ {
			failure = run.Do(steps[i])
		}
		done <- failure
	}()
	var failure *machine.Failure
	select {
	case failure = <-done:
		done <- failure
	case <-ctx.Done():
		run.Stop(interrupt)
	case <-run.Done():
	}
	cause := run.Cause()
	if cause == nil {
		return failure
	}
	select {
	case failure = <-done:
		if failure != nil && cause.Trace == nil {
			return &machine.Failure{Value: cause.Value, Trace: failure.Trace}
		}
	case <-time.After(gracePeriod):
	}
	return cause
}

// runContext ends when its run is stopped, for whatever cause.
type runContext struct {
	context.Context
	run *machine.Run
}

func (c runContext) Done() <-chan struct{} { return c.run.Done() }

func (c runContext) Err() error {
	select {
	case <-c.run.Done():
		return context.Canceled
	default:
		return nil
	}
}

func (st *state) track(run *machine.Run) {
	st.mutex.Lock()
	defer st.mutex.Unlock()
	st.busy = slices.DeleteFunc(append(st.busy, run), func(r *machine.Run) bool { return !r.Busy() })
}

func (st *state) stopGoroutines() {
	st.mutex.Lock()
	defer st.mutex.Unlock()
	for _, run := range st.busy {
		run.Stop(&machine.Failure{Value: machine.Interrupt{}, Fatal: true})
	}
	st.busy = nil
}
