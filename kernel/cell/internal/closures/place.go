package closures

import (
	"go/token"
	"math"
	"reflect"
	"unsafe"

	"lrh/kernel/cell/internal/ir"
	"lrh/kernel/cell/internal/machine"
)

// place is a compiled expression that lies in memory: at offset from the start that its mode gives.
type place struct {
	mode    mode
	offset  uintptr
	address unsafe.Pointer              // if it is fixed
	eval    func(*frame) unsafe.Pointer // if it is computed
	pointer uintptr                     // where in the frame, if it lies behind one
	pos     token.Pos                   // at which that may be nil

	// If this is set, the computed place is a captured variable, and pointer counts within the closure.
	isCaptured bool

	// If these are set, they index and load in one closure.
	loadInt   func(offset uintptr) func(*frame) int
	loadFloat func(offset uintptr) func(*frame) float64
}

func placeOf(e *ir.Expr) place {
	if offset, ok := e.ConstantOffset(); ok {
		p := placeOf(e.X)
		p.offset += offset
		return p
	}
	switch e.Kind {
	case ir.Variable:
		return place{mode: inFrame, offset: e.Variable.Offset}
	case ir.Constant:
		copied := reflect.New(e.Type)
		copied.Elem().Set(e.Value)
		return place{mode: fixed, address: copied.UnsafePointer()}
	case ir.Index:
		return element(e)
	}
	if e.X.Kind == ir.Constant && !e.X.Value.IsNil() {
		return place{mode: fixed, address: e.X.Value.UnsafePointer()}
	}
	if !e.X.InMemory() {
		return place{mode: computed, eval: pointer(e.X).eval} // an address is not nil
	}
	return behind(placeOf(e.X), e.Pos)
}

// behind returns the place that the pointer at another points to.
//
//go:noinline
func behind(p place, pos token.Pos) place {
	offset, eval, pointer, outerPos := p.offset, p.eval, p.pointer, p.pos
	switch p.mode {
	case inFrame:
		return place{mode: through, pointer: offset, pos: pos}
	case fixed:
		address := (*unsafe.Pointer)(unsafe.Add(p.address, offset))
		return place{mode: computed, eval: func(fr *frame) unsafe.Pointer { return follow(fr, *address, pos) }}
	case through:
		isCaptured := pointer == machine.ClosureOffset
		return place{mode: computed, isCaptured: isCaptured, pointer: offset, pos: pos, eval: func(fr *frame) unsafe.Pointer {
			outer := follow(fr, *machine.Slot[unsafe.Pointer](fr, pointer), outerPos)
			return follow(fr, *(*unsafe.Pointer)(unsafe.Add(outer, offset)), pos)
		}}
	}
	return place{mode: computed, eval: func(fr *frame) unsafe.Pointer {
		return follow(fr, *(*unsafe.Pointer)(unsafe.Add(eval(fr), offset)), pos)
	}}
}

// start returns the address that the offset of a place with mode M counts from.
// If that lies behind a pointer, it is yet to be checked.
func start[M tag](fr *frame, pointer uintptr, address unsafe.Pointer, eval func(*frame) unsafe.Pointer) unsafe.Pointer {
	var m M
	holder := unsafe.Pointer(fr)
	switch mode(len(m)) {
	case inFrame:
		return holder
	case fixed:
		return address
	case computed:
		return eval(fr)
	case captured:
		holder = *(*unsafe.Pointer)(unsafe.Add(holder, machine.ClosureOffset))
	}
	return *(*unsafe.Pointer)(unsafe.Add(holder, pointer))
}

// function returns a closure that gives the address.
//
//go:noinline
func (p place) function() func(*frame) unsafe.Pointer {
	offset, eval, pointer, pos := p.offset, p.eval, p.pointer, p.pos
	switch {
	case p.mode == inFrame:
		return func(fr *frame) unsafe.Pointer { return unsafe.Add(unsafe.Pointer(fr), offset) }
	case p.mode == fixed:
		address := unsafe.Add(p.address, offset)
		return func(*frame) unsafe.Pointer { return address }
	case p.mode == through:
		return func(fr *frame) unsafe.Pointer {
			return unsafe.Add(follow(fr, *machine.Slot[unsafe.Pointer](fr, pointer), pos), offset)
		}
	case offset != 0:
		return func(fr *frame) unsafe.Pointer { return unsafe.Add(eval(fr), offset) }
	}
	return eval
}

// load returns the value of type T at a place.
//
//go:noinline
func load[T any](p place) operand[T] {
	offset, eval, pointer, pos := p.offset, p.eval, p.pointer, p.pos
	switch p.mode {
	case inFrame:
		return operand[T]{mode: inFrame, offset: offset}
	case fixed:
		return operand[T]{mode: fixed, address: (*T)(unsafe.Add(p.address, offset))}
	case through:
		o := computedBy(func(fr *frame) T {
			return *(*T)(unsafe.Add(follow(fr, *machine.Slot[unsafe.Pointer](fr, pointer), pos), offset))
		})
		o.into = func(result uintptr) machine.Step {
			return func(fr *frame) {
				*machine.Slot[T](fr, result) = *(*T)(unsafe.Add(follow(fr, *machine.Slot[unsafe.Pointer](fr, pointer), pos), offset))
			}
		}
		return o
	}
	o := computedBy(func(fr *frame) T { return *(*T)(unsafe.Add(eval(fr), offset)) })
	o.into = func(result uintptr) machine.Step {
		return func(fr *frame) { *machine.Slot[T](fr, result) = *(*T)(unsafe.Add(eval(fr), offset)) }
	}
	return o
}

func loadInt(p place) operand[int] {
	o := load[int](p)
	if p.loadInt != nil {
		o.eval = p.loadInt(p.offset)
	}
	return o
}

func loadFloat(p place) operand[float64] {
	o := load[float64](p)
	if p.loadFloat != nil {
		o.eval = p.loadFloat(p.offset)
	}
	return o
}

// indexing is an element of an array, or of a slice or a string.
type indexing struct {
	sequence     place
	index        operand[int]
	size, length int // the latter of an array
	pos          token.Pos
}

// What is indexed.
type (
	arrayTag  [0]struct{}
	headerTag [1]struct{}
)

func element(e *ir.Expr) place {
	x := indexing{sequence: placeOf(e.X), index: integer(e.Y), size: int(e.Type.Size()), pos: e.Pos}
	isArray := e.X.Type.Kind() == reflect.Array
	if isArray {
		x.length = e.X.Type.Len()
	}
	if e.Unsigned && e.Y.X.Type.Size() == 8 { // Y converts it to int
		x.index = x.checkUnsigned(isArray)
	}
	if isArray {
		return elementIn[arrayTag](x)
	}
	return elementIn[headerTag](x)
}

// checkUnsigned returns the index, and fails if it is too large to be an int.
func (x indexing) checkUnsigned(isArray bool) operand[int] {
	index, sequence := x.index.function(), x.sequence.function()
	return computedBy(func(fr *frame) int {
		i := index(fr)
		if i < 0 {
			length := x.length
			if address := sequence(fr); !isArray {
				length = (*header)(address).length
			}
			fr.Fail(x.pos, machine.IndexError(i, length, true))
		}
		return i
	})
}

// header is what strings and slices start with.
type header struct {
	data   unsafe.Pointer
	length int
}

func elementIn[S tag](x indexing) place {
	switch x.sequence.mode {
	case inFrame:
		return elementFrom[S, inFrameTag](x)
	case fixed:
		return elementFrom[S, fixedTag](x)
	case computed:
		if x.sequence.isCaptured {
			return elementFrom[S, capturedTag](x)
		}
		return elementFrom[S, computedTag](x)
	}
	return elementFrom[S, throughTag](x)
}

func elementFrom[S, M tag](x indexing) place {
	switch x.index.mode {
	case inFrame:
		return elementAt[S, M, inFrameTag](x)
	case fixed:
		return elementAt[S, M, fixedTag](x)
	}
	return elementAt[S, M, computedTag](x)
}

//go:noinline
func elementAt[S, M, I tag](x indexing) place {
	pointer, address, eval, offset, nilPos := x.sequence.pointer, x.sequence.address, x.sequence.eval, x.sequence.offset, x.sequence.pos
	iOffset, iAddress, iEval := x.index.parts()
	size, length, pos := x.size, x.length, x.pos
	return place{
		mode: computed,
		eval: func(fr *frame) unsafe.Pointer {
			sequence := checked[M](fr, start[M](fr, pointer, address, eval), offset, nilPos)
			return at[S](fr, sequence, get[I](fr, iOffset, iAddress, iEval), size, length, pos)
		},
		loadInt: func(within uintptr) func(*frame) int {
			return func(fr *frame) int {
				sequence := checked[M](fr, start[M](fr, pointer, address, eval), offset, nilPos)
				return *(*int)(unsafe.Add(at[S](fr, sequence, get[I](fr, iOffset, iAddress, iEval), size, length, pos), within))
			}
		},
		loadFloat: func(within uintptr) func(*frame) float64 {
			return func(fr *frame) float64 {
				sequence := checked[M](fr, start[M](fr, pointer, address, eval), offset, nilPos)
				return *(*float64)(unsafe.Add(at[S](fr, sequence, get[I](fr, iOffset, iAddress, iEval), size, length, pos), within))
			}
		},
	}
}

// checked returns the address of a place with mode M, given its [start].
func checked[M tag](fr *frame, start unsafe.Pointer, offset uintptr, pos token.Pos) unsafe.Pointer {
	var m M
	if len(m) >= int(through) {
		follow(fr, start, pos)
	}
	return unsafe.Add(start, offset)
}

// at returns the address of an element, given that of the array or the header.
func at[S tag](fr *frame, data unsafe.Pointer, i, size, length int, pos token.Pos) unsafe.Pointer {
	var s S
	if len(s) == len(headerTag{}) {
		data, length = (*header)(data).data, (*header)(data).length
	}
	if uint(i) >= uint(length) {
		fr.At = pos
		_ = nothings[:length][i]
	}
	return unsafe.Add(data, i*size)
}

var nothings = make([]struct{}, math.MaxInt)

// loadAs widens a number.
//
//go:noinline
func loadAs[Narrow, T number](p place) operand[T] {
	offset, source := p.offset, p.function()
	if p.mode == inFrame {
		return computedBy(func(fr *frame) T { return T(*machine.Slot[Narrow](fr, offset)) })
	}
	return computedBy(func(fr *frame) T { return T(*(*Narrow)(source(fr))) })
}
