package machine

import (
	"cmp"
	"fmt"
	"go/token"
	"reflect"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

const (
	// MaxDepth bounds the calls in progress, and with it the memory that
	// endless recursion takes.
	MaxDepth = 250_000

	// maxReentries bounds those of them that compiled code made, as when a
	// String method prints its receiver. Each takes far more stack.
	maxReentries = 20_000

	// framesPerGoroutine is added to both bounds for each goroutine.
	framesPerGoroutine = 32

	// framesPerCount is how many frames of a thread are counted at once, which
	// spares the others an atomic operation.
	framesPerCount = 64

	// Deep recursion goes on in a fresh goroutine after so many frames or
	// reentries, to stay within the runtime's limit on one stack.
	framesPerStack    = 256 * framesPerCount
	reentriesPerStack = 512
)

// Frame is the state of one call. The variables follow it in the same
// allocation, unboxed, at the offsets of a [Layout].
type Frame struct {
	closure *closure  // at [ClosureOffset]
	At      token.Pos // of the operation in progress

	code   *Code // nil at the base of a thread
	thread *thread
	parent *Frame // the caller
	next   *Frame // in the list of idle ones
	depth  int

	deferred  *Frame   // the latest deferred call, whose own field has the one before
	panicking *Failure // while deferred calls run, and until one recovers
}

// ClosureOffset is where a frame points to the function value that was called.
const ClosureOffset = unsafe.Offsetof(Frame{}.closure)

// Variable is a variable of a frame, or a field of one.
type Variable = forge.Variable

// Step is a piece of code that acts on a frame. It fails by panicking.
type Step func(fr *Frame)

// Op is an operation that lowered code leaves to the machine, whichever tier
// runs it. It returns the step that reads the operands and sets the results,
// in that order: an only result may be the variable of an operand.
//
// Small functions that make steps are marked go:noinline, because the compiler
// inlines nothing into the copy of a closure that inlining has made.
type Op func(in, out []Variable) Step

// Slot returns the variable of type T at an offset.
func Slot[T any](fr *Frame, offset uintptr) *T { return (*T)(unsafe.Add(unsafe.Pointer(fr), offset)) }

func (fr *Frame) memory() unsafe.Pointer { return unsafe.Pointer(fr) }

func (fr *Frame) address(offset uintptr) unsafe.Pointer { return unsafe.Add(fr.memory(), offset) }

// View returns a variable for use with package reflect.
func (fr *Frame) View(v Variable) reflect.Value { return forge.View(v.Type, fr.address(v.Offset)) }

// execute runs the frame's code, as a call by the top frame of its thread.
func (fr *Frame) execute() {
	t := fr.thread
	caller := fr.push(t)
	if fr.needsCheck(t) {
		fr.executeChecked()
	} else {
		(*fr.code.body.Load())(fr)
	}
	t.top = caller
}

func (fr *Frame) push(t *thread) (caller *Frame) {
	caller = t.top
	setPointer(&fr.parent, caller)
	fr.depth, t.top = caller.depth+1, fr
	return caller
}

func (fr *Frame) needsCheck(t *thread) bool {
	return uint(fr.depth)%framesPerCount == 0 || t.run.cause.Load() != nil || fr.code.verified.Load() != epoch.Load()
}

func (fr *Frame) executeChecked() {
	fr.At = token.NoPos
	fr.Poll()
	fr.verifyPremises()
	body, run := *fr.code.body.Load(), fr.thread.run
	if fr.depth%framesPerCount != 0 {
		body(fr)
		return
	}
	depth := run.frames.Add(framesPerCount)
	if depth > MaxDepth+framesPerGoroutine*run.goroutines.Load() {
		run.overflow(fmt.Sprint(MaxDepth, " nested calls"), cmp.Or(fr.parent.At, fr.code.Pos))
	}
	failure := fr.tryApart(depth%framesPerStack == 0, body, fr)
	run.frames.Add(-framesPerCount)
	fr.raise(failure)
}

func (r *Run) overflow(limit string, pos token.Pos) {
	r.Stop(&Failure{Value: Fault("stack overflow: more than " + limit), Fatal: true, Trace: []token.Pos{pos}})
}

// Poll fails if the frame's run has been stopped.
func (fr *Frame) Poll() {
	if cause := fr.thread.run.cause.Load(); cause != nil {
		panic(&Failure{Value: cause.Value, Fatal: true})
	}
}

// Fail panics at a position.
func (fr *Frame) Fail(pos token.Pos, value any) {
	fr.At = pos
	panic(value)
}

// Abort stops the frame's run for a fatal error, and does not return.
func (fr *Frame) Abort(value any) { fr.thread.run.Abort(value) }

// try performs a step while fr is the top frame, and returns its failure.
func (fr *Frame) try(step Step, on *Frame) (failure *Failure) {
	done := false
	defer func() {
		if done {
			return
		}
		if value := recover(); value != nil { // nil if the goroutine is exiting
			failure = fr.caught(value)
		}
	}()
	step(on)
	done = true
	return nil
}

// tryApart is try, on a fresh stack if apart is set.
func (fr *Frame) tryApart(apart bool, step Step, on *Frame) *Failure {
	if !apart {
		return fr.try(step, on)
	}
	done := make(chan *Failure)
	go func() { done <- fr.try(step, on) }()
	return <-done
}

// caught makes a failure of a panic, and notes the frames that it has left.
func (fr *Frame) caught(value any) *Failure {
	t := fr.thread
	failure, ok := value.(*Failure)
	if !ok {
		failure = t.run.escaped.Load()
		if failure == nil || !forge.Identical(failure.Value, value) || !t.run.escaped.CompareAndSwap(failure, nil) {
			failure = &Failure{Value: value}
		}
	}
	failure = t.run.overrule(failure)
	for ; t.top != fr; t.top = t.top.parent {
		failure.passThrough(t.top.At)
	}
	failure.passThrough(fr.At)
	return failure
}

// raise lets a failure that the frame has caught, if any, go on.
func (fr *Frame) raise(failure *Failure) {
	if failure != nil {
		fr.Fail(token.NoPos, failure) // the position is in its trace
	}
}
