package machine

import (
	"fmt"
	"math"
	"reflect"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

// MakeSlice makes a slice from a length and a capacity.
func MakeSlice(in, out []Variable) Step {
	element, size, addressable := forge.DescriptorOf(out[0].Type.Elem()), int(out[0].Type.Elem().Size()), math.MaxInt
	if size > 0 {
		addressable = (1 << 48) / size
	}
	return func(fr *Frame) {
		length, capacity := *Slot[int](fr, in[0].Offset), *Slot[int](fr, in[1].Offset)
		if length < 0 || length > addressable {
			panic(runtimeError("runtime error: makeslice: len out of range"))
		}
		if capacity < length || capacity > addressable {
			panic(runtimeError("runtime error: makeslice: cap out of range"))
		}
		if capacity*size > smallAllocation {
			CheckAllocation(capacity, size)
		}
		*Slot[forge.Slice](fr, out[0].Offset) = forge.Slice{Data: forge.NewArray(element, capacity), Len: length, Cap: capacity}
	}
}

// Slice slices a string, a slice or a pointer to an array. The operands after
// it are the bounds that are present.
//
//go:noinline
func Slice(hasLow, hasHigh, hasMax bool) Op {
	return func(in, out []Variable) Step {
		var bounds [3]uintptr // 0 where there is none
		rest := in[1:]
		for i, present := range []bool{hasLow, hasHigh, hasMax} {
			if present {
				bounds[i], rest = rest[0].Offset, rest[1:]
			}
		}
		x, result := in[0].Offset, out[0].Offset
		if in[0].Type.Kind() == reflect.String {
			return func(fr *Frame) {
				text := *Slot[string](fr, x)
				*Slot[string](fr, result) = text[fr.intOr(bounds[0], 0):fr.intOr(bounds[1], len(text))]
			}
		}
		size, arrayLength := int(out[0].Type.Elem().Size()), -1
		if in[0].Type.Kind() == reflect.Pointer {
			arrayLength = in[0].Type.Elem().Len()
		}
		return func(fr *Frame) {
			s := forge.Slice{Data: *Slot[unsafe.Pointer](fr, x), Len: arrayLength, Cap: arrayLength}
			if arrayLength < 0 {
				s = *Slot[forge.Slice](fr, x)
			} else if s.Data == nil {
				panic(NilError())
			}
			low, high, limit := fr.intOr(bounds[0], 0), fr.intOr(bounds[1], s.Len), fr.intOr(bounds[2], s.Cap)
			if uint(limit) > uint(s.Cap) || uint(high) > uint(limit) || uint(low) > uint(high) {
				panic(sliceError(low, high, limit, s.Cap, hasMax, arrayLength >= 0))
			}
			if low < limit { // a pointer past the end would keep the next object alive
				s.Data = unsafe.Add(s.Data, low*size)
			}
			*Slot[forge.Slice](fr, result) = forge.Slice{Data: s.Data, Len: high - low, Cap: limit - low}
		}
	}
}

func (fr *Frame) intOr(offset uintptr, absent int) int {
	if offset == 0 {
		return absent
	}
	return *Slot[int](fr, offset)
}

func sliceError(low, high, limit, capacity int, hasMax, isArray bool) any {
	switch {
	case isArray && hasMax && uint(limit) > uint(capacity):
		return pastArray("::", limit, capacity)
	case isArray && !hasMax && uint(high) > uint(capacity):
		return pastArray(":", high, capacity)
	case hasMax:
		return provoke(func() { _ = make([]struct{}, capacity)[low:high:limit] })
	}
	return provoke(func() { _ = make([]struct{}, capacity)[low:high] })
}

// pastArray is the error for a bound outside an array, which has a length where
// a slice has a capacity.
func pastArray(colons string, bound, length int) runtimeError {
	message := fmt.Sprintf("runtime error: slice bounds out of range [%s%d]", colons, bound)
	if bound >= 0 {
		message += fmt.Sprint(" with length ", length)
	}
	return runtimeError(message)
}

// ToArrayPointer converts a slice to a pointer to an array.
func ToArrayPointer(in, out []Variable) Step {
	length := out[0].Type.Elem().Len()
	return func(fr *Frame) {
		s := *Slot[forge.Slice](fr, in[0].Offset)
		if s.Len < length {
			panic(runtimeError(fmt.Sprintf(
				"runtime error: cannot convert slice with length %d to array or pointer to array with length %d", s.Len, length)))
		}
		*Slot[unsafe.Pointer](fr, out[0].Offset) = s.Data
	}
}

// elements are those of a slice type.
type elements struct {
	descriptor forge.Descriptor
	size       int
	pointers   bool
}

func elementsOf(slice reflect.Type) elements {
	t := slice.Elem()
	return elements{forge.DescriptorOf(t), int(t.Size()), forge.HasPointers(t)}
}

// extend lengthens a slice by more elements, which the caller must set.
func (e *elements) extend(s forge.Slice, more int) forge.Slice {
	if s.Len += more; uint(s.Len) > uint(s.Cap) {
		return e.grow(s, more)
	}
	return s
}

func (e *elements) grow(s forge.Slice, more int) forge.Slice {
	CheckAllocation(max(s.Len, s.Cap/4*5), e.size)
	return forge.Grow(s.Data, s.Len, s.Cap, more, e.descriptor)
}

// copy copies n > 0 elements.
func (e *elements) copy(to, from unsafe.Pointer, n int) {
	if e.pointers {
		forge.CopySlice(e.descriptor, forge.Slice{Data: to, Len: n, Cap: n}, forge.Slice{Data: from, Len: n, Cap: n})
	} else {
		copy(unsafe.Slice((*byte)(to), n*e.size), unsafe.Slice((*byte)(from), n*e.size))
	}
}

// sequence is the part that strings and slices have in common.
type sequence struct {
	data   unsafe.Pointer
	length int
}

// AppendElements appends the other operands to the slice in[0].
func AppendElements(in, out []Variable) Step {
	e, more, x, result := elementsOf(in[0].Type), len(in)-1, in[0].Offset, out[0].Offset
	var store forge.Moves
	for i, v := range in[1:] {
		store = store.Add(v.Type, uintptr(i*e.size), v.Offset)
	}
	return func(fr *Frame) {
		s := e.extend(*Slot[forge.Slice](fr, x), more)
		store.Do(unsafe.Add(s.Data, (s.Len-more)*e.size), fr.memory())
		*Slot[forge.Slice](fr, result) = s
	}
}

// Append appends a slice or a string to a slice.
func Append(in, out []Variable) Step {
	e := elementsOf(in[0].Type)
	return func(fr *Frame) {
		tail := *Slot[sequence](fr, in[1].Offset)
		s := e.extend(*Slot[forge.Slice](fr, in[0].Offset), tail.length)
		if tail.length > 0 {
			e.copy(unsafe.Add(s.Data, (s.Len-tail.length)*e.size), tail.data, tail.length)
		}
		*Slot[forge.Slice](fr, out[0].Offset) = s
	}
}

// Copy is the built-in function.
func Copy(in, out []Variable) Step {
	e := elementsOf(in[0].Type)
	return func(fr *Frame) {
		to, from := *Slot[sequence](fr, in[0].Offset), *Slot[sequence](fr, in[1].Offset)
		n := min(to.length, from.length)
		if n > 0 {
			e.copy(to.data, from.data, n)
		}
		*Slot[int](fr, out[0].Offset) = n
	}
}
