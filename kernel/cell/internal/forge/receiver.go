package forge

import (
	"reflect"
	"sync"
	"unsafe"
)

// A call from compiled code cannot be received with all registers, as a
// [Caller] makes one: the caller reserves room for the callee to spill just the
// declared arguments, and the collector must know which of them are pointers.
// So there is a receiving function for each common pattern of arguments.
// Results need no room, and all patterns return the same registers.

// Closure is a function value, if its address is taken for one. It is laid out
// as the method value of a [receiving], and may be followed by other data.
type Closure struct {
	code  unsafe.Pointer
	self  *Closure
	enter Enter
}

// Enter is the body of a [Closure]. It finds the arguments and leaves the
// results by the moves of a [Receiver], and must not keep their addresses.
type Enter func(c *Closure, arguments, results unsafe.Pointer)

// Receiver makes function values of one signature that are cheaper to make and
// to call than those of reflect.MakeFunc.
type Receiver struct {
	code      unsafe.Pointer
	Arguments Moves // to the frame; one for each pointer
	Results   Moves // from the frame
}

type resultRegisters struct {
	words    [4]uintptr
	pointers [4]unsafe.Pointer // nil where the register is for a word, and the reverse
	floats   [2]float64
}

type receiving[Arguments any] Closure

func (r *receiving[Arguments]) receive(arguments Arguments) (_, _, _, _ uintptr, _, _ float64) {
	var out resultRegisters
	r.enter((*Closure)(r), Hide(unsafe.Pointer(&arguments)), Hide(unsafe.Pointer(&out)))
	return out.words[0] | uintptr(out.pointers[0]), out.words[1] | uintptr(out.pointers[1]),
		out.words[2] | uintptr(out.pointers[2]), out.words[3] | uintptr(out.pointers[3]), out.floats[0], out.floats[1]
}

// Hide keeps a variable on the stack although its address is passed on.
func Hide(pointer unsafe.Pointer) unsafe.Pointer {
	address := uintptr(pointer)
	return *(*unsafe.Pointer)(unsafe.Pointer(&address))
}

// receivers has the code for each pattern, by the classes of its parts.
var receivers = sync.OnceValue(func() map[string]unsafe.Pointer {
	type (
		w = uintptr
		p = unsafe.Pointer
		f = float64
	)
	codes := map[string]unsafe.Pointer{}
	for _, method := range []any{
		new(receiving[struct{}]).receive,
		new(receiving[w]).receive, new(receiving[p]).receive, new(receiving[f]).receive,
		new(receiving[two[w, w]]).receive, new(receiving[two[w, p]]).receive, new(receiving[two[w, f]]).receive,
		new(receiving[two[p, w]]).receive, new(receiving[two[p, p]]).receive, new(receiving[two[p, f]]).receive,
		new(receiving[two[f, w]]).receive, new(receiving[two[f, f]]).receive,
		new(receiving[two[w, two[w, w]]]).receive, new(receiving[two[f, two[f, f]]]).receive,
		new(receiving[two[p, two[p, p]]]).receive, new(receiving[two[p, string]]).receive,
		new(receiving[[]w]).receive, new(receiving[two[w, string]]).receive, new(receiving[two[w, two[w, f]]]).receive,
		new(receiving[two[two[w, w], two[w, w]]]).receive, new(receiving[two[two[f, f], two[f, f]]]).receive,
		new(receiving[two[two[p, p], two[p, p]]]).receive, new(receiving[two[string, string]]).receive,
		new(receiving[two[p, []w]]).receive, new(receiving[two[f, []w]]).receive, new(receiving[two[[]w, w]]).receive,
		new(receiving[two[[]w, []w]]).receive,
	} {
		value := reflect.ValueOf(method)
		parts, _ := partsOf([]Variable{{Type: value.Type().In(0)}}, wordRegisters, floatRegisters)
		codes[pattern(parts)] = value.UnsafePointer()
	}
	return codes
})

type two[A, B any] struct {
	First  A
	Second B
}

func pattern(parts []part) string {
	classes := make([]byte, len(parts))
	for i, p := range parts {
		classes[i] = p.class
	}
	return string(classes)
}

// NewReceiver returns a receiver for the parameters and results of a frame, or
// nil if they follow no common pattern.
func NewReceiver(in, out []Variable) *Receiver {
	var registers resultRegisters
	arguments, argumentsFit := partsOf(in, wordRegisters, floatRegisters)
	results, resultsFit := partsOf(out, len(registers.words), len(registers.floats))
	r := &Receiver{code: receivers()[pattern(arguments)]}
	if !argumentsFit || !resultsFit || r.code == nil || spillSize(in) < uintptr(len(arguments))*word {
		return nil
	}
	for i, p := range arguments {
		r.Arguments = r.Arguments.addPart(p, p.offset, uintptr(i)*word)
	}
	var words, floats uintptr
	for _, p := range results {
		row, next := unsafe.Offsetof(registers.words), &words
		switch p.class {
		case pointerClass:
			row = unsafe.Offsetof(registers.pointers)
		case floatClass:
			row, next = unsafe.Offsetof(registers.floats), &floats
		}
		r.Results = r.Results.addPart(p, row+*next*word, p.offset)
		*next++
	}
	return r
}

func (m Moves) addPart(p part, to, from uintptr) Moves {
	return m.addBytes(p.size, []bool{p.class == pointerClass}, to, from)
}

// spillSize returns the room that a caller reserves for arguments in registers.
func spillSize(in []Variable) (size uintptr) {
	for _, v := range in {
		if v.Type.Size() > 0 {
			size = alignUp(size, uintptr(v.Type.Align())) + v.Type.Size()
		}
	}
	return alignUp(size, word)
}

func alignUp(size, alignment uintptr) uintptr { return (size + alignment - 1) / alignment * alignment }

// Init makes c a function value with a body.
func (r *Receiver) Init(c *Closure, body Enter) { *c = Closure{r.code, c, body} }

// Made reports whether a function value is a [Closure] with this pattern of
// arguments. A nil receiver has made none.
func (r *Receiver) Made(function unsafe.Pointer) bool {
	return r != nil && function != nil && *(*unsafe.Pointer)(function) == r.code
}
