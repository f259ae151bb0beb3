package forge

import (
	"reflect"
	"unsafe"
)

// These are the routines that compiled code calls. The Go project keeps each of
// them linkable, with its signature (go.dev/issue/67401).

// Descriptor is a type as the runtime's routines take it.
type Descriptor = *header

// DescriptorOf returns the descriptor of t.
func DescriptorOf(t reflect.Type) Descriptor { return descriptor(t) }

// Slice is the layout of a slice. A string has its first two fields.
type Slice struct {
	Data     unsafe.Pointer
	Len, Cap int
}

// New allocates a variable.
//
//go:linkname New reflect.unsafe_New
func New(t Descriptor) unsafe.Pointer

// NewArray allocates n elements.
//
//go:linkname NewArray reflect.unsafe_NewArray
func NewArray(element Descriptor, n int) unsafe.Pointer

// Grow moves a slice, whose length is to become length by more elements, to a
// larger array. The caller must set those elements.
//
//go:linkname Grow runtime.growslice
func Grow(data unsafe.Pointer, length, capacity, more int, element Descriptor) Slice

// Copy copies a value. The two places may overlap.
//
//go:linkname Copy reflect.typedmemmove
//go:noescape
func Copy(t Descriptor, to, from unsafe.Pointer)

// CopySlice is the built-in copy.
//
//go:linkname CopySlice reflect.typedslicecopy
//go:noescape
func CopySlice(element Descriptor, to, from Slice) int

// ClearWords zeroes whole words, among which may be pointers.
//
//go:linkname ClearWords runtime.memclrHasPointers
//go:noescape
func ClearWords(start unsafe.Pointer, bytes uintptr)

// MapElement returns the address of a map's element, which must only be read,
// and only if it is present.
//
//go:linkname MapElement runtime.mapaccess2
//go:noescape
func MapElement(t Descriptor, m, key unsafe.Pointer) (element unsafe.Pointer, present bool)

// MapElement64 is MapElement for integer keys of 8 bytes and small elements.
//
//go:linkname MapElement64 runtime.mapaccess2_fast64
func MapElement64(t Descriptor, m unsafe.Pointer, key uint64) (element unsafe.Pointer, present bool)

// MapElementString is MapElement for strings as keys and small elements.
//
//go:linkname MapElementString runtime.mapaccess2_faststr
func MapElementString(t Descriptor, m unsafe.Pointer, key string) (element unsafe.Pointer, present bool)

// MapSlot returns the address at which to store a map's element.
//
//go:linkname MapSlot runtime.mapassign
//go:noescape
func MapSlot(t Descriptor, m, key unsafe.Pointer) unsafe.Pointer

// MapSlot64 is MapSlot for integer keys of 8 bytes and small elements.
//
//go:linkname MapSlot64 runtime.mapassign_fast64
func MapSlot64(t Descriptor, m unsafe.Pointer, key uint64) unsafe.Pointer

// MapSlotString is MapSlot for strings as keys and small elements.
//
//go:linkname MapSlotString runtime.mapassign_faststr
func MapSlotString(t Descriptor, m unsafe.Pointer, key string) unsafe.Pointer

// MapDelete is the built-in delete.
//
//go:linkname MapDelete runtime.mapdelete
//go:noescape
func MapDelete(t Descriptor, m, key unsafe.Pointer)

// SmallElement is the size up to which a map holds its elements in place.
const SmallElement = 128

// HasPointers reports whether the collector looks into values of type t.
func HasPointers(t reflect.Type) bool { return descriptor(t).pointerBytes > 0 }

// Equality returns == for the values of a comparable type, by their addresses.
func Equality(t reflect.Type) func(x, y unsafe.Pointer) bool {
	return *(*func(x, y unsafe.Pointer) bool)(unsafe.Pointer(&descriptor(t).equal))
}

// Zeroing returns a function that zeroes a variable of type t.
func Zeroing(t reflect.Type) func(unsafe.Pointer) {
	size := t.Size()
	if HasPointers(t) {
		return func(p unsafe.Pointer) { ClearWords(p, size) }
	}
	return func(p unsafe.Pointer) { clear(unsafe.Slice((*byte)(p), size)) }
}

// Moves copy values from one piece of memory to another, a word at a time. For
// the small values that most operations handle this is faster than [Copy].
type Moves []move

type move struct {
	to, from uintptr
	kind     moveKind
	whole    Descriptor
}

type moveKind uint8

const (
	moveWord moveKind = iota
	movePointer
	moveSlice
	moveHalf
	moveByte
	moveWhole
)

// Add returns the moves with those of a value of type t between two offsets.
func (m Moves) Add(t reflect.Type, to, from uintptr) Moves {
	const mostWords = 6
	if t.Size() > mostWords*word {
		return append(m, move{to, from, moveWhole, descriptor(t)})
	}
	if t.Kind() == reflect.Slice {
		return append(m, move{to: to, from: from, kind: moveSlice})
	}
	var isPointer [mostWords]bool
	for _, offset := range PointerOffsets(t) {
		isPointer[offset/word] = true
	}
	return m.addBytes(t.Size(), isPointer[:], to, from)
}

func (m Moves) addBytes(size uintptr, isPointer []bool, to, from uintptr) Moves {
	for done := uintptr(0); done < size; {
		kind, step := moveByte, uintptr(1)
		switch {
		case isPointer[done/word]:
			kind, step = movePointer, word
		case size-done >= word:
			kind, step = moveWord, word
		case size-done >= word/2:
			kind, step = moveHalf, word/2
		}
		m = append(m, move{to: to + done, from: from + done, kind: kind})
		done += step
	}
	return m
}

// DoWord performs the moves and returns true if they are those of one plain word.
// Unlike Do it is inlined.
func (m Moves) DoWord(to, from unsafe.Pointer) bool {
	if len(m) != 1 || m[0].kind != moveWord {
		return false
	}
	*(*uint64)(unsafe.Add(to, m[0].to)) = *(*uint64)(unsafe.Add(from, m[0].from))
	return true
}

// Do performs the moves.
func (m Moves) Do(to, from unsafe.Pointer) {
	for i := range m {
		move := &m[i]
		to, from := unsafe.Add(to, move.to), unsafe.Add(from, move.from)
		switch move.kind {
		case moveWord:
			*(*uint64)(to) = *(*uint64)(from)
		case movePointer:
			*(*unsafe.Pointer)(to) = *(*unsafe.Pointer)(from)
		case moveSlice:
			*(*Slice)(to) = *(*Slice)(from)
		case moveByte:
			*(*byte)(to) = *(*byte)(from)
		case moveHalf:
			*(*uint32)(to) = *(*uint32)(from)
		default:
			Copy(move.whole, to, from)
		}
	}
}

// PointerOffsets returns where the pointers lie in a value of type t, which should be small.
func PointerOffsets(t reflect.Type) (offsets []uintptr) {
	var visit func(t reflect.Type, start uintptr)
	visit = func(t reflect.Type, start uintptr) {
		switch {
		case !HasPointers(t):
		case t.Kind() == reflect.Array:
			for i := range uintptr(t.Len()) {
				visit(t.Elem(), start+i*t.Elem().Size())
			}
		case t.Kind() == reflect.Struct:
			for field := range t.Fields() {
				visit(field.Type, start+field.Offset)
			}
		case t.Kind() == reflect.Interface:
			offsets = append(offsets, start, start+word)
		default:
			offsets = append(offsets, start)
		}
	}
	visit(t, 0)
	return offsets
}
