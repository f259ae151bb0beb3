package forge

import (
	"reflect"
	"unsafe"
)

// Boxed is the layout of an interface value. Table is the descriptor of the
// dynamic type if the interface has no methods, and a methodTable otherwise.
type Boxed struct{ Table, Data unsafe.Pointer }

// methodTable mirrors the runtime's itab. The other methods follow the first.
type methodTable struct {
	_, dynamic *header
	_          uint32
	first      unsafe.Pointer
}

// Direct reports whether an interface holds a value of type t in its data word.
// Otherwise that word points to a copy.
func Direct(t reflect.Type) bool {
	if t.Size() != word || !HasPointers(t) {
		return false
	}
	zero := reflect.Zero(t).Interface()
	return (*Boxed)(unsafe.Pointer(&zero)).Data == nil
}

// Table returns the table with which an interface of type target holds values
// of a dynamic type, or nil if that lacks a method.
func Table(target, dynamic reflect.Type) unsafe.Pointer {
	if target.NumMethod() == 0 {
		return unsafe.Pointer(descriptor(dynamic))
	}
	if !dynamic.Implements(target) {
		return nil
	}
	sample := reflect.New(target)
	sample.Elem().Set(reflect.Zero(dynamic))
	return (*Boxed)(sample.UnsafePointer()).Table
}

// Any returns the value, given whether its interface type has methods.
func (b Boxed) Any(hasMethods bool) any {
	if hasMethods && b.Table != nil {
		b.Table = unsafe.Pointer((*methodTable)(b.Table).dynamic)
	}
	return *(*any)(unsafe.Pointer(&b))
}

// Method returns the i-th method of the interface as a function value. Its
// first argument is the data word.
func (b Boxed) Method(i int) unsafe.Pointer {
	return unsafe.Add(unsafe.Pointer(&(*methodTable)(b.Table).first), uintptr(i)*word)
}
