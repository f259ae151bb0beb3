package forge

import (
	"reflect"
	"runtime"
	"unsafe"
)

// Go passes arguments and results in registers as far as they reach: it takes
// each value apart, and gives the floating-point parts to one row of registers
// and all others to a second (cmd/compile/abi-internal.md in Go's source). A
// function neither knows nor minds that further registers are set. So one call
// with all registers serves every signature that fits into them, without
// reflect.Call and without generated code.

// hasRegisters holds where the rows are at least as long as below, and where a
// narrow part lies in the low bytes of its register, as it is in memory.
const hasRegisters = runtime.GOARCH == "amd64" || runtime.GOARCH == "arm64"

const (
	wordRegisters  = 9
	floatRegisters = 8
)

// Variable is a variable at an offset within a frame.
type Variable struct {
	Type   reflect.Type
	Offset uintptr
}

// part is a piece of a variable that travels in one register.
type part struct {
	offset, size uintptr
	class        byte
}

const (
	wordClass    = 'w'
	pointerClass = 'p'
	floatClass   = 'f'
)

// partsOf takes variables apart, and reports whether they fit into so many registers.
func partsOf(variables []Variable, words, floats int) (parts []part, fit bool) {
	add := func(offset, size uintptr, classes ...byte) {
		for i, class := range classes {
			parts = append(parts, part{offset + uintptr(i)*size, size, class})
			if class == floatClass {
				floats--
			} else {
				words--
			}
		}
	}
	var visit func(t reflect.Type, offset uintptr)
	visit = func(t reflect.Type, offset uintptr) {
		switch t.Kind() {
		case reflect.Struct:
			for field := range t.Fields() {
				visit(field.Type, offset+field.Offset)
			}
		case reflect.Array:
			if t.Len() > 1 {
				words = -1 // such an array goes on the stack
			} else if t.Len() == 1 {
				visit(t.Elem(), offset)
			}
		case reflect.String:
			add(offset, word, pointerClass, wordClass)
		case reflect.Slice:
			add(offset, word, pointerClass, wordClass, wordClass)
		case reflect.Interface:
			add(offset, word, pointerClass, pointerClass)
		case reflect.Pointer, reflect.Map, reflect.Chan, reflect.Func, reflect.UnsafePointer:
			add(offset, word, pointerClass)
		case reflect.Float32, reflect.Float64:
			add(offset, t.Size(), floatClass)
		case reflect.Complex64, reflect.Complex128:
			add(offset, t.Size()/2, floatClass, floatClass)
		default:
			add(offset, t.Size(), wordClass)
		}
	}
	for _, v := range variables {
		visit(v.Type, v.Offset)
	}
	return parts, hasRegisters && words >= 0 && floats >= 0
}

// Caller calls functions of one signature with the variables of a frame, which
// must end in a spare word: a part is read as a whole word, whatever its size.
type Caller struct {
	words   [wordRegisters]uintptr // the offsets of the arguments
	floats  [floatRegisters]uintptr
	results []result
	stack   *stackCall // if the registers do not suffice
	few     bool       // four words suffice for the arguments, and one for the results
}

type result struct {
	part
	register int // the floating-point ones follow the others
}

// NewCaller returns nil if the arguments or the results are too large.
func NewCaller(in, out []Variable) *Caller {
	arguments, argumentsFit := partsOf(in, wordRegisters, floatRegisters)
	results, resultsFit := partsOf(out, wordRegisters, floatResults)
	if !argumentsFit || !resultsFit {
		if stack := newStackCall(in, out); stack != nil {
			return &Caller{stack: stack}
		}
		return nil
	}
	c := new(Caller)
	words, floats := c.words[:], c.floats[:]
	for _, p := range arguments {
		if p.class == floatClass {
			floats[0], floats = p.offset, floats[1:]
		} else {
			words[0], words = p.offset, words[1:]
		}
	}
	nextWord, nextFloat := 0, wordRegisters
	for _, p := range results {
		next := &nextWord
		if p.class == floatClass {
			next = &nextFloat
		}
		c.results = append(c.results, result{p, *next})
		*next++
	}
	_, fewArguments := partsOf(in, 4, 0)
	_, fewResults := partsOf(out, 1, 0)
	c.few = fewArguments && fewResults
	return c
}

const floatResults = 4

type (
	fewRegisters func(_, _, _, _ uintptr) uintptr
	allRegisters func(_, _, _, _, _, _, _, _, _ uintptr, _, _, _, _, _, _, _, _ float64) (_, _, _, _, _, _, _, _, _ uintptr, _, _, _, _ float64)
)

// Call calls a function value.
//
// Pointers travel as integers here. The frame keeps the arguments alive. Nothing
// is called until those among the results are stored, so the collector can look at this
// goroutine only by a signal, and then takes any word for a possible pointer.
//
//go:norace
//go:nocheckptr
func (c *Caller) Call(function, frame unsafe.Pointer) {
	w := func(i int) uintptr { return *(*uintptr)(unsafe.Add(frame, c.words[i])) }
	if c.few {
		r := (*(*fewRegisters)(unsafe.Pointer(&function)))(w(0), w(1), w(2), w(3))
		if len(c.results) > 0 {
			switch result, to := &c.results[0], unsafe.Add(frame, c.results[0].offset); {
			case result.class == pointerClass:
				*(*unsafe.Pointer)(to) = *(*unsafe.Pointer)(unsafe.Pointer(&r))
			case result.size == word:
				*(*uintptr)(to) = r
			default:
				storeNumber(to, result.size, r)
			}
		}
		return
	}
	if c.stack != nil {
		c.stack.call(c.stack, function, frame)
		return
	}
	f := func(i int) float64 { return *(*float64)(unsafe.Add(frame, c.floats[i])) }
	var r struct {
		w [wordRegisters]uintptr
		f [floatResults]float64
	}
	r.w[0], r.w[1], r.w[2], r.w[3], r.w[4], r.w[5], r.w[6], r.w[7], r.w[8], r.f[0], r.f[1], r.f[2], r.f[3] =
		(*(*allRegisters)(unsafe.Pointer(&function)))(
			w(0), w(1), w(2), w(3), w(4), w(5), w(6), w(7), w(8), f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7))
	for i := range c.results {
		if result := &c.results[i]; result.class == pointerClass {
			*(*unsafe.Pointer)(unsafe.Add(frame, result.offset)) = *(*unsafe.Pointer)(unsafe.Pointer(&r.w[result.register]))
		}
	}
	for i := range c.results {
		if result := &c.results[i]; result.class != pointerClass {
			storeNumber(unsafe.Add(frame, result.offset), result.size, *(*uintptr)(unsafe.Add(unsafe.Pointer(&r), result.register*int(word))))
		}
	}
}

func storeNumber(to unsafe.Pointer, size, bits uintptr) {
	switch size {
	case word:
		*(*uintptr)(to) = bits
	case 1:
		*(*uint8)(to) = uint8(bits)
	case 2:
		*(*uint16)(to) = uint16(bits)
	default:
		*(*uint32)(to) = uint32(bits)
	}
}
