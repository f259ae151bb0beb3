// Package machine is the run-time support of lowered code: frames, calls,
// panics, deferred calls, goroutines, interrupts, and the operations on slices,
// strings, maps, channels and interfaces. It is the same for both tiers, which
// add only arithmetic, loads, stores and jumps.
//
// A call's variables lie unboxed in its [Frame], with the layout that compiled
// code gives their types. An operation is specialised once, for the offsets and
// types of its operands, into a [Step] that needs no reflection on its usual path.
//
// A failure is a Go panic. It is caught only where something must happen: in a
// function that defers calls, at the bottom of a goroutine, and where compiled
// code has called. Each frame says where it is, so the trace is read off them there.
package machine

import (
	"go/token"
	"sync"
	"sync/atomic"
	"time"
)

// Machine holds what all runs of a session share.
type Machine struct {
	lineages
	current atomic.Pointer[Run]
	methods sync.Map                              // methodKey → method
	threads sync.Pool                             // idle ones
	listed  [listedThreads]atomic.Pointer[thread] // by their goroutines
	report  func(*Failure)                        // told of panics in goroutines whose run has ended

	// The goroutines that run cells' code, and the calls from compiled code
	// that are in progress on threads of their own.
	goroutines, reentries atomic.Int64
}

// New returns a machine that reports stray panics to report.
func New(report func(*Failure)) *Machine {
	m := &Machine{report: report}
	m.Idle()
	return m
}

// Failure is a panic, or the cause for which a run was stopped.
type Failure struct {
	Value any
	Trace []token.Pos // innermost first
	Fatal bool        // recover does not see it
}

// The values of fatal failures, besides the panic of another goroutine.
type (
	// Interrupt says that the run's context ended.
	Interrupt struct{}
	// Exit is the status given to os.Exit.
	Exit int
	// Fault is the message of an error that Go treats as fatal.
	Fault string
)

func (Interrupt) String() string { return "interrupted" }

const (
	maxTrace = 12

	// cleanupTime is what deferred calls get after an interrupt, to release
	// locks and close files.
	cleanupTime = 100 * time.Millisecond
)

func (f *Failure) passThrough(pos token.Pos) {
	if n := len(f.Trace); pos.IsValid() && n < maxTrace && (n == 0 || f.Trace[n-1] != pos) {
		f.Trace = append(f.Trace, pos)
	}
}

// Run is one cell's execution, with the goroutines that it starts.
type Run struct {
	machine *Machine
	cause   atomic.Pointer[Failure]
	done    chan struct{} // closed when stopped
	ended   atomic.Bool

	frames, goroutines atomic.Int64
	escaped            atomic.Pointer[Failure] // the last panic that went into compiled code

	cleanupOnce sync.Once
	cleanup     *Run
}

func (m *Machine) newRun() *Run {
	return &Run{machine: m, done: make(chan struct{})}
}

// Start begins a run, to which calls from compiled code belong until [Machine.Idle].
func (m *Machine) Start() *Run {
	run := m.newRun()
	m.current.Store(run)
	return run
}

// Idle ends the current run. Its goroutines go on unless it was stopped.
func (m *Machine) Idle() {
	idle := m.newRun()
	idle.ended.Store(true)
	if previous := m.current.Swap(idle); previous != nil {
		previous.ended.Store(true)
	}
}

// Current returns the run to which calls from compiled code belong.
func (m *Machine) Current() *Run { return m.current.Load() }

// Stop makes all code of the run unwind. The first cause stands.
func (r *Run) Stop(cause *Failure) {
	if !r.cause.CompareAndSwap(nil, cause) {
		return
	}
	close(r.done)
	if r.ended.Load() && r.machine.Current() == r {
		r.machine.Idle()
	}
}

// Abort stops the run from compiled code, and does not return.
func (r *Run) Abort(value any) {
	r.Stop(&Failure{Value: value, Fatal: true})
	panic(value)
}

// Done is closed when the run is stopped.
func (r *Run) Done() <-chan struct{} { return r.done }

// Cause returns why the run was stopped, or nil.
func (r *Run) Cause() *Failure { return r.cause.Load() }

// Busy reports whether goroutines of the run are alive.
func (r *Run) Busy() bool { return r.goroutines.Load() > 0 }

func (r *Run) cleanupRun() *Run {
	r.cleanupOnce.Do(func() {
		r.cleanup = r.machine.newRun()
		time.AfterFunc(cleanupTime, func() { r.cleanup.Stop(&Failure{Value: Fault("interrupted"), Fatal: true}) })
	})
	return r.cleanup
}

// overrule returns the cause for which the run was stopped, if it was, in place
// of a failure that could be recovered from.
func (r *Run) overrule(failure *Failure) *Failure {
	if cause := r.Cause(); cause != nil && (failure == nil || !failure.Fatal) {
		return &Failure{Value: cause.Value, Fatal: true}
	}
	return failure
}

// Do performs a cell's step, which has no operands, at the bottom of a goroutine.
func (r *Run) Do(step Step) *Failure {
	r.machine.goroutines.Add(1)
	defer r.machine.goroutines.Add(-1)
	t := newThread()
	t.run, t.main = r, true
	return t.start(step)
}

// Adopt returns a function that runs f, in a goroutine that compiled code
// starts, as if a go statement had started it. That may be at any time.
func (r *Run) Adopt(f func()) func() {
	r.machine.goroutines.Add(1)
	started := sync.OnceFunc(func() { r.machine.goroutines.Add(-1) })
	return func() {
		r.addGoroutines(1)
		started()
		r.serve(r.machine.thread(r), Native(f))
	}
}

func (r *Run) addGoroutines(n int64) {
	r.goroutines.Add(n)
	r.machine.goroutines.Add(n)
}

func (r *Run) serve(t *thread, step Step) {
	defer r.addGoroutines(-1)
	if failure := t.start(step); failure != nil {
		r.failAside(failure)
	}
	r.machine.threads.Put(t)
}

// failAside deals with the failure of a goroutine other than the cell's own.
func (r *Run) failAside(failure *Failure) {
	if !r.ended.Load() {
		r.Stop(&Failure{Value: failure.Value, Trace: failure.Trace, Fatal: true})
	} else if failure.Value != (Interrupt{}) {
		r.machine.report(failure)
	}
}

// Native makes a step of a compiled function.
func Native(f func()) Step { return func(*Frame) { f() } }
