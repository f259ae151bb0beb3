package closures

import (
	"go/token"
	"unsafe"

	"lrh/kernel/cell/internal/machine"
)

// mode says how a node gets at a value or a place.
type mode int

const (
	inFrame  mode = iota // at an offset in the frame
	fixed                // at a known address: a constant, or a package's variable
	computed             // by calling a closure
	through              // of a place only: behind a pointer that is in the frame
	captured             // of what is indexed only: behind a pointer that is in the function's closure
)

// The modes as type parameters.
type (
	inFrameTag  [inFrame]struct{}
	fixedTag    [fixed]struct{}
	computedTag [computed]struct{}
	throughTag  [through]struct{}
	capturedTag [captured]struct{}
)

type tag interface {
	~[0]struct{} | ~[1]struct{} | ~[2]struct{} | ~[3]struct{} | ~[4]struct{} | ~[5]struct{} |
		~[6]struct{} | ~[7]struct{} | ~[8]struct{} | ~[9]struct{} | ~[10]struct{}
}

// operand is a compiled expression of type T.
type operand[T any] struct {
	mode    mode
	offset  uintptr
	address *T
	eval    func(*frame) T

	// into, if it is set, makes a step that computes the value and stores it in the frame.
	into func(offset uintptr) machine.Step
}

func computedBy[T any](eval func(*frame) T) operand[T] { return operand[T]{mode: computed, eval: eval} }

func constant[T any](value T) operand[T] { return operand[T]{mode: fixed, address: &value} }

func (o operand[T]) parts() (uintptr, *T, func(*frame) T) { return o.offset, o.address, o.eval }

// get returns the value of an operand with mode M. It takes the parts one by
// one because the compiler then inlines it.
func get[M tag, T any](fr *frame, offset uintptr, address *T, eval func(*frame) T) T {
	var m M
	if len(m) == int(inFrame) {
		return *(*T)(unsafe.Add(unsafe.Pointer(fr), offset))
	}
	if len(m) == int(fixed) {
		return *address
	}
	return eval(fr)
}

// function returns the operand as a closure, whatever its mode.
//
//go:noinline
func (o operand[T]) function() func(*frame) T {
	offset, address, eval := o.parts()
	switch o.mode {
	case inFrame:
		return func(fr *frame) T { return *(*T)(unsafe.Add(unsafe.Pointer(fr), offset)) }
	case fixed:
		return func(*frame) T { return *address }
	}
	return eval
}

// follow fails at pos if a pointer is nil.
func follow(fr *frame, pointer unsafe.Pointer, pos token.Pos) unsafe.Pointer {
	if pointer == nil {
		fr.At = pos
		*(*byte)(pointer) = 0
	}
	return pointer
}
