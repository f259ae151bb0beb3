package machine

import (
	"reflect"
	"unsafe"
)

// Run-time errors are made by committing them, so that they have the runtime's
// types and words.

func provoke(mistake func()) (value any) {
	defer func() { value = recover() }()
	mistake()
	return nil
}

var (
	nowhere  *int
	minusOne = -1
)

// NilError is the panic for following a nil pointer.
func NilError() any { return provoke(func() { *nowhere = 0 }) }

// ShiftError is the panic for shifting by a negative count.
func ShiftError() any { return provoke(func() { _ = 1 << minusOne }) }

// IndexError is the panic for an index outside a length. An index of an
// unsigned type has been converted to int.
func IndexError(index, length int, unsigned bool) any {
	return provoke(func() {
		if unsigned {
			_ = make([]struct{}, length)[uint(index)]
		}
		_ = make([]struct{}, length)[index]
	})
}

// runtimeError is for the errors that cannot be provoked.
type runtimeError string

func (e runtimeError) Error() string { return string(e) }
func (runtimeError) RuntimeError()   {}

func nilReceiverError(receiver reflect.Type, method string) runtimeError {
	return runtimeError("value method " + receiver.String() + "." + method + " called using nil *" + receiver.Name() + " pointer")
}

// CheckReceiver passes on the pointer in[0], through which a value method is called.
//
//go:noinline
func CheckReceiver(method string) Op {
	return func(in, out []Variable) Step {
		receiver, from, to := in[0].Type.Elem(), in[0].Offset, out[0].Offset
		return func(fr *Frame) {
			pointer := *Slot[unsafe.Pointer](fr, from)
			if pointer == nil {
				panic(nilReceiverError(receiver, method))
			}
			*Slot[unsafe.Pointer](fr, to) = pointer
		}
	}
}

// NotNil fails if the pointer or interface value in[0] is nil.
func NotNil(in, _ []Variable) Step {
	return func(fr *Frame) {
		if *Slot[unsafe.Pointer](fr, in[0].Offset) == nil {
			panic(NilError())
		}
	}
}

// Fail panics with a run-time error.
func Fail(message string) Op {
	return func(_, _ []Variable) Step {
		return func(*Frame) { panic(runtimeError("runtime error: " + message)) }
	}
}
