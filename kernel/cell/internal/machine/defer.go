package machine

import (
	"go/token"
	"reflect"
	"runtime"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

// postpone returns code that performs op on copies of its operands, and the
// moves that make those. Its results are dropped.
func postpone(op Op, in []Variable, results []reflect.Type, pos token.Pos) (*Code, forge.Moves) {
	var layout Layout
	var out []Variable
	copies := layout.addLike(in)
	for _, t := range results {
		out = append(out, layout.Add(t))
	}
	code := NewCode(&layout)
	code.Pos, code.Wrapper = pos, true
	code.SetBody(op(copies, out))
	return code, movesOf(copies, in)
}

// Defer puts off op, for a defer statement at pos. If that is in the body of a
// range over a function, in[0] is the frame that the loop belongs to.
//
//go:noinline
func Defer(op Op, results []reflect.Type, pos token.Pos, inLoopBody bool) Op {
	return func(in, _ []Variable) Step {
		var ownerOffset uintptr
		if inLoopBody {
			ownerOffset, in = in[0].Offset, in[1:]
		}
		code, operands := postpone(op, in, results, pos)
		return func(fr *Frame) {
			owner, frame := fr, (*thread).frame
			if inLoopBody {
				owner, frame = *Slot[*Frame](fr, ownerOffset), (*thread).allocate // its thread may be busy
			}
			call := frame(owner.thread, code)
			operands.Do(call.memory(), fr.memory())
			owner.deferred, call.deferred = call, owner.deferred
		}
	}
}

// Go starts op in a goroutine.
//
//go:noinline
func Go(op Op, results []reflect.Type, pos token.Pos) Op {
	return func(in, _ []Variable) Step {
		code, operands := postpone(op, in, results, pos)
		return func(fr *Frame) {
			run := fr.thread.run
			call := run.machine.thread(run).frame(code)
			operands.Do(call.memory(), fr.memory())
			run.addGoroutines(1)
			go run.serve(call.thread, func(*Frame) {
				call.execute()
				call.release()
			})
		}
	}
}

// ThisFrame gives the frame, for [Defer].
func ThisFrame(_, out []Variable) Step {
	return func(fr *Frame) { *Slot[unsafe.Pointer](fr, out[0].Offset) = fr.memory() }
}

// Deferring returns the body of a function that defers calls. It goes on with
// recovered if one of them recovers from a panic in start.
//
//go:noinline
func Deferring(start, recovered Step) Step {
	return func(fr *Frame) {
		if failure := fr.try(start, fr); failure != nil {
			fr.raise(fr.runDeferred(failure))
			recovered(fr)
		}
	}
}

// RunDeferred makes the deferred calls of a function that returns normally.
func RunDeferred(_, _ []Variable) Step {
	return func(fr *Frame) { fr.raise(fr.runDeferred(nil)) }
}

// runDeferred returns whatever failure the calls do not recover.
func (fr *Frame) runDeferred(failure *Failure) *Failure {
	t := fr.thread
	run := t.run
	for fr.deferred != nil {
		if run.Cause() != nil {
			if failure = run.overrule(failure); failure.Value != (Interrupt{}) {
				break
			}
			t.run = run.cleanupRun()
		}
		call := fr.deferred
		fr.deferred, call.deferred = call.deferred, nil

		fr.panicking, fr.At = failure, call.code.Pos
		if failure = fr.try((*Frame).execute, call); failure == nil {
			call.release()
		}
		if failure == nil || t.run != run {
			failure = fr.panicking
		}
		fr.panicking, t.run = nil, run
	}
	return failure
}

// Recover is the built-in function.
func Recover(_, out []Variable) Step {
	return func(fr *Frame) { *Slot[any](fr, out[0].Offset) = fr.recover() }
}

func (fr *Frame) recover() (value any) {
	caller := fr.parent
	for caller.code != nil && caller.code.Wrapper {
		caller = caller.parent
	}
	if failure := caller.panicking; failure != nil && !failure.Fatal {
		value, caller.panicking = failure.Value, nil
	}
	return value
}

// DeferredRecover is the call in "defer recover()". It counts as a call by the
// deferring function, unless that is itself panicking.
func DeferredRecover(_, _ []Variable) Step {
	return func(fr *Frame) {
		if owner := fr.parent; owner.panicking == nil {
			owner.recover()
		}
	}
}

// Panic is the built-in function.
func Panic(in, _ []Variable) Step {
	return func(fr *Frame) {
		value := *Slot[any](fr, in[0].Offset)
		if value == nil {
			value = new(runtime.PanicNilError)
		}
		panic(&Failure{Value: value})
	}
}
