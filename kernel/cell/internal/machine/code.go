package machine

import (
	"go/token"
	"reflect"
	"sync/atomic"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

var intType = reflect.TypeFor[int]()

const (
	word      = unsafe.Sizeof(uintptr(0))
	frameSize = unsafe.Sizeof(Frame{})
)

// Layout places variables in a frame, each at a multiple of a word. The
// parameters come first and the results next, so that a caller knows their
// offsets from the signature alone. The zero value has no variables.
type Layout struct {
	variables []Variable
	size      uintptr
}

// Add places another variable.
func (l *Layout) Add(t reflect.Type) Variable {
	v := Variable{Type: t, Offset: frameSize + l.size}
	l.variables = append(l.variables, v)
	l.size += wordsOf(t) * word
	return v
}

func wordsOf(t reflect.Type) uintptr { return (t.Size() + word - 1) / word }

// addLike places variables with the types of others.
func (l *Layout) addLike(others []Variable) (placed []Variable) {
	for _, other := range others {
		placed = append(placed, l.Add(other.Type))
	}
	return placed
}

// movesOf returns the moves that assign variables to others.
func movesOf(to, from []Variable) (moves forge.Moves) {
	for i, v := range from {
		moves = moves.Add(v.Type, to[i].Offset, v.Offset)
	}
	return moves
}

// Code is a lowered function.
type Code struct {
	Pos      token.Pos
	Premises []*Premise
	Wrapper  bool // it only forwards a call, and recover looks through it

	body     atomic.Pointer[Step]
	verified atomic.Int64 // the epoch in which the premises last held
	frame    forge.Descriptor
	slot     uint

	// A frame is cleared by its few pointers, or else as a whole.
	holdsPointers bool
	pointers      []uintptr
	clearBytes    uintptr
}

var codeCount atomic.Uint32

// NewCode returns code whose frames have a layout, and whose body is yet to be set.
func NewCode(layout *Layout) *Code {
	const fewPointers, smallVariable = 8, 128
	code := &Code{slot: uint(codeCount.Add(1))}

	// The collector only needs to know where the pointers are. Runs of other
	// words are joined, so that few frames need a type of their own.
	fields, plain := []reflect.Type{reflect.TypeFor[Frame]()}, 0
	endRun := func() {
		if plain > 0 {
			fields, plain = append(fields, reflect.ArrayOf(plain, reflect.TypeFor[uintptr]())), 0
		}
	}
	for _, v := range layout.variables {
		if !forge.HasPointers(v.Type) {
			plain += int(wordsOf(v.Type))
			continue
		}
		endRun()
		fields, code.holdsPointers = append(fields, v.Type), true
		if v.Type.Size() > smallVariable || len(code.pointers) >= fewPointers {
			code.clearBytes = v.Offset + v.Type.Size() - frameSize
			continue
		}
		for _, offset := range forge.PointerOffsets(v.Type) {
			code.pointers = append(code.pointers, v.Offset+offset)
		}
	}
	if code.clearBytes > 0 {
		code.pointers = nil
	}
	plain++ // the spare word that a forge.Caller needs
	endRun()
	code.frame = forge.DescriptorOf(forge.Record(fields))
	return code
}

// SetBody makes all later calls run body, which is how a tier takes over.
func (c *Code) SetBody(body Step) { c.body.Store(&body) }

// Function is the target of calls. Its code can be replaced.
type Function struct {
	code    atomic.Pointer[Code]
	resolve func() (*Function, error)
	alias   atomic.Pointer[alias]
}

type alias struct {
	epoch  int64
	target *Function
}

// NewFunction returns a function whose code is yet to be set.
func NewFunction() *Function { return new(Function) }

// NewAlias returns a function that stands for another, which resolve is asked
// for at the first call of each epoch.
func NewAlias(resolve func() (*Function, error)) *Function { return &Function{resolve: resolve} }

// SetCode makes all later calls run code.
func (f *Function) SetCode(code *Code) { f.code.Store(code) }

func (f *Function) currentCode(t *thread) *Code {
	if code := f.code.Load(); code != nil {
		return code
	}
	return f.aliasedCode(t)
}

func (f *Function) aliasedCode(t *thread) *Code {
	known := f.alias.Load()
	if now := epoch.Load(); known == nil || known.epoch != now {
		target, err := f.resolve()
		if err != nil {
			t.run.Abort(Fault(err.Error()))
		}
		if target.resolve != nil {
			target.aliasedCode(t)
			target = target.alias.Load().target
		}
		known = &alias{now, target}
		f.alias.Store(known)
	}
	return known.target.code.Load()
}
