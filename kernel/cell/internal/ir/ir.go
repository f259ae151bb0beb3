// Package ir is the form in which package lower hands a function to the two
// tiers: blocks of assignments and of the machine's steps, joined by jumps.
//
// An expression is a tree without effects, though it may panic. Its type is
// erased (see forge.Erase), so a tier meets numbers, booleans, strings, pointers,
// slices, arrays and structs, and nothing else. Only the first two and pointers
// are ever computed; a value of another type is a constant or lies in memory.
//
// All variables are in the machine's frame, at offsets that both tiers share.
// So a call can change tiers between any two blocks.
package ir

import (
	"go/token"
	"reflect"

	"lrh/kernel/cell/internal/machine"
)

// Function is a function's body. It starts at the first block.
type Function struct {
	Blocks []*Block

	// Recovered is where it goes on after a deferred call has recovered from a
	// panic. It is nil unless the function defers calls.
	Recovered *Block
}

// Block is a run of statements. It goes on to Then if Condition is nil or true,
// and otherwise to Else. It returns if Then is nil.
type Block struct {
	Index      int
	Statements []Statement
	Condition  *Expr
	Then, Else *Block

	// Every cycle has a block that starts a loop, and polls for interrupts.
	StartsLoop bool
	LoopPos    token.Pos
}

// Statement performs Step, or else assigns Value to Target.
type Statement struct {
	Pos           token.Pos
	Step          machine.Step
	Target, Value *Expr
}

// Kind says what an expression does with its operands X and Y.
type Kind int

// The kinds of expression.
const (
	Constant Kind = iota // Value
	Variable             // Variable
	Deref                // *X
	Field                // the field of X with the number Field
	Index                // X[Y], for an int Y

	Address // &X
	Unary   // Op X
	Binary  // X Op Y; for the Op of a comparison also on strings and pointers
	Convert // X as another numeric type
	IsNil   // X == nil, for a pointer or a slice
	Len     // of a string or a slice
	Cap     // of a slice
	Min     // of the integers X and Y
	Max
	Real
	Imag
	Complex
)

// Expr is an expression.
type Expr struct {
	Kind Kind
	Type reflect.Type
	Pos  token.Pos // where it fails
	X, Y *Expr

	Op       token.Token
	Field    int
	Value    reflect.Value
	Variable *machine.Variable
	Unsigned bool // Y converts an unsigned index, which shows in the panic
}

// InMemory reports whether the expression stands for a place, which may be that of a constant.
func (e *Expr) InMemory() bool { return e.Kind <= Index }

// FrameOffset returns where in the frame the expression lies, if that is fixed.
func (e *Expr) FrameOffset() (offset uintptr, ok bool) {
	if e.Kind == Variable {
		return e.Variable.Offset, true
	}
	within, ok := e.ConstantOffset()
	if ok {
		offset, ok = e.X.FrameOffset()
	}
	return offset + within, ok
}

// ConstantOffset returns the offset within X of a field, or of an array's
// element with a constant index that is in range.
func (e *Expr) ConstantOffset() (offset uintptr, ok bool) {
	switch {
	case e.Kind == Field:
		return e.X.Type.Field(e.Field).Offset, true
	case e.Kind == Index && e.X.Type.Kind() == reflect.Array && e.Y.Kind == Constant:
		i := uintptr(e.Y.Value.Int())
		return i * e.Type.Size(), i < uintptr(e.X.Type.Len())
	}
	return 0, false
}

// Walk visits the expression, which may be nil, and then all that is in it.
func (e *Expr) Walk(visit func(*Expr)) {
	if e != nil {
		visit(e)
		e.X.Walk(visit)
		e.Y.Walk(visit)
	}
}

// IsSigned reports whether t is a signed integer type.
func IsSigned(t reflect.Type) bool { return reflect.Int <= t.Kind() && t.Kind() <= reflect.Int64 }

// IsUnsigned reports whether t is an unsigned integer type.
func IsUnsigned(t reflect.Type) bool { return reflect.Uint <= t.Kind() && t.Kind() <= reflect.Uintptr }
