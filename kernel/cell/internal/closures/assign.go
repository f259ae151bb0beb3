package closures

import (
	"reflect"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
	"lrh/kernel/cell/internal/ir"
	"lrh/kernel/cell/internal/machine"
)

// The layouts, besides those of single numbers and pointers, that are copied as values.
type (
	twoWords   struct{ A, B uintptr }
	threeWords struct{ A, B, C uintptr }
)

func assignment(target, value *ir.Expr) machine.Step {
	to, t := placeOf(target), value.Type
	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		return store(to, boolean(value))
	case kind == reflect.Pointer:
		return store(to, pointer(value))
	case kind == reflect.Float64:
		return store(to, float(value))
	case kind == reflect.Complex128:
		return store(to, complexNumber(value))
	case kind == reflect.Float32:
		return storeAs[float32](to, float(value))
	case kind == reflect.Complex64:
		eval := complexNumber(value).function()
		return store(to, computedBy(func(fr *frame) complex64 { return complex64(eval(fr)) }))
	case !isInteger(t):
		return copying(to, value)
	case t.Size() == 1:
		return storeAs[uint8](to, integer(value))
	case t.Size() == 2:
		return storeAs[uint16](to, integer(value))
	case t.Size() == 4:
		return storeAs[uint32](to, integer(value))
	}
	return store(to, integer(value))
}

// copying assigns a string, a slice, an array or a struct.
func copying(to place, value *ir.Expr) machine.Step {
	const word, small = 8, 64
	t, target := value.Type, to.function()
	if value.Kind == ir.Constant && t.Size() > small {
		zero := forge.Zeroing(t) // there are no other constants of such types
		return func(fr *frame) { zero(target(fr)) }
	}
	from, plain := placeOf(value), !forge.HasPointers(t) && t.Align() == word
	switch {
	case t.Kind() == reflect.String:
		return store(to, load[string](from))
	case t.Kind() == reflect.Slice:
		return store(to, load[forge.Slice](from))
	case t == forge.Interface:
		return store(to, load[forge.Boxed](from))
	case plain && t.Size() == word:
		return store(to, loadInt(from))
	case plain && t.Size() == 2*word:
		return store(to, load[twoWords](from))
	case plain && t.Size() == 3*word:
		return store(to, load[threeWords](from))
	}
	source := from.function()
	if t.Kind() == reflect.Array && to.mode != inFrame && from.mode != inFrame {
		descriptor := forge.DescriptorOf(t) // arrays that point into one slice may overlap
		return func(fr *frame) {
			address := source(fr)
			forge.Copy(descriptor, target(fr), address)
		}
	}
	moves := forge.Moves{}.Add(t, 0, 0)
	return func(fr *frame) {
		address := source(fr)
		moves.Do(target(fr), address)
	}
}

func store[T any](to place, value operand[T]) machine.Step {
	switch {
	case to.mode == inFrame && value.into != nil:
		return value.into(to.offset)
	case value.mode == inFrame:
		return storeFrom[inFrameTag](to, value)
	case value.mode == fixed:
		return storeFrom[fixedTag](to, value)
	}
	return storeFrom[computedTag](to, value)
}

// storeFrom computes the value before the address, as the compiler does.
//
//go:noinline
func storeFrom[M tag, T any](to place, value operand[T]) machine.Step {
	vOffset, vAddress, vEval := value.parts()
	offset, eval, pointer, pos := to.offset, to.eval, to.pointer, to.pos
	switch to.mode {
	case inFrame:
		return func(fr *frame) { *machine.Slot[T](fr, offset) = get[M](fr, vOffset, vAddress, vEval) }
	case fixed:
		address := (*T)(unsafe.Add(to.address, offset))
		return func(fr *frame) { *address = get[M](fr, vOffset, vAddress, vEval) }
	case through:
		return func(fr *frame) {
			v := get[M](fr, vOffset, vAddress, vEval)
			*(*T)(unsafe.Add(follow(fr, *machine.Slot[unsafe.Pointer](fr, pointer), pos), offset)) = v
		}
	}
	return func(fr *frame) {
		v := get[M](fr, vOffset, vAddress, vEval)
		*(*T)(unsafe.Add(eval(fr), offset)) = v
	}
}

// storeAs stores a number in a narrower type.
//
//go:noinline
func storeAs[Narrow, T number](to place, value operand[T]) machine.Step {
	eval, offset, target := value.function(), to.offset, to.function()
	if to.mode == inFrame {
		return func(fr *frame) { *machine.Slot[Narrow](fr, offset) = Narrow(eval(fr)) }
	}
	return func(fr *frame) {
		v := eval(fr)
		*(*Narrow)(target(fr)) = Narrow(v)
	}
}
