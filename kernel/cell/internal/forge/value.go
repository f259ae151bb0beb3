package forge

import (
	"reflect"
	"unsafe"
)

// value mirrors reflect.Value.
type value struct {
	typ   *header
	data  unsafe.Pointer
	flags uintptr
}

const (
	kindBits     = 1<<5 - 1
	readOnlyBits = 1<<5 | 1<<6
	variableBits = 1<<7 | 1<<8 // data is the address of a variable
)

// Retype views v as a value of type t, which must have the same layout.
func Retype(v reflect.Value, t reflect.Type) reflect.Value {
	raw := (*value)(unsafe.Pointer(&v))
	raw.typ = descriptor(t)
	raw.flags = raw.flags&^(kindBits|readOnlyBits) | uintptr(raw.typ.kind)
	return v
}

// Assign sets a variable to a value of the same layout.
func Assign(variable, v reflect.Value) { variable.Set(Retype(v, variable.Type())) }

// View returns the variable of type t at an address. Unlike reflect.NewAt it
// does not look for the type of a pointer to it.
func View(t reflect.Type, address unsafe.Pointer) reflect.Value {
	h := descriptor(t)
	return *(*reflect.Value)(unsafe.Pointer(&value{h, address, uintptr(h.kind) | variableBits}))
}

// Body is the function behind a value that reflect.MakeFunc made.
type Body = func([]reflect.Value) []reflect.Value

// madeFunc mirrors the closure that reflect.MakeFunc returns.
type madeFunc struct {
	code unsafe.Pointer
	_    [4]uintptr
	body Body
}

// Word returns the one word that a function value, a map or a pointer consists of.
func Word(v reflect.Value) unsafe.Pointer { return Retype(v, Opaque).UnsafePointer() }

var madeFuncCode = reflect.MakeFunc(reflect.TypeFor[func()](), nil).UnsafePointer()

// BodyOf returns the body of a function value that reflect.MakeFunc made, and
// nil for any other. The function must not be nil.
func BodyOf(function unsafe.Pointer) Body {
	if *(*unsafe.Pointer)(function) != madeFuncCode {
		return nil
	}
	return (*madeFunc)(function).body
}

// SameCode reports whether two bodies are closures of one function.
func SameCode(a, b Body) bool {
	return **(**unsafe.Pointer)(unsafe.Pointer(&a)) == **(**unsafe.Pointer)(unsafe.Pointer(&b))
}

// BoundTo returns x, given the method value x.M of a pointer x of type *T.
func BoundTo[T any](methodValue Body) *T {
	type closure struct {
		_        uintptr
		receiver *T
	}
	return (*(**closure)(unsafe.Pointer(&methodValue))).receiver
}

// Identical reports whether two interface values are copies of one another. It
// never panics, unlike ==.
func Identical(a, b any) bool {
	return *(*Boxed)(unsafe.Pointer(&a)) == *(*Boxed)(unsafe.Pointer(&b))
}
