package lower

import (
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lrh/kernel/cell/internal/forge"
	"lrh/kernel/cell/internal/ir"
	"lrh/kernel/cell/internal/machine"
)

// compute returns an expression for v, after the operations that it needs. It
// is nil for a tuple.
func (e *emitter) compute(v ssa.Value) *ir.Expr {
	switch v := v.(type) {
	case *ssa.BinOp:
		return e.binary(v)
	case *ssa.UnOp:
		return e.unary(v)
	case *ssa.Field, *ssa.Index:
		return e.component(v, token.NoPos)
	case *ssa.FieldAddr, *ssa.IndexAddr:
		return &ir.Expr{Kind: ir.Address, Type: e.erased(v.Type()), X: e.component(v, token.NoPos)}
	case *ssa.Call:
		return e.call(v)
	case *ssa.Convert:
		return e.convert(v)
	case *ssa.ChangeType:
		if e.erased(v.Type()) == e.erased(v.X.Type()) {
			return e.expr(v.X)
		}
		return e.apply(v, machine.Same, v.X)
	case *ssa.MakeInterface:
		e.checkConversion(e.where(v.Pos()), v.X.Type(), v.Type())
		return e.apply(v, e.box(v), v.X)
	case *ssa.ChangeInterface:
		return e.apply(v, e.machine.ChangeInterface, v.X)
	case *ssa.TypeAssert:
		if !v.CommaOk && types.Identical(v.AssertedType, v.X.Type()) {
			return e.notNil(v.X, v.Pos()).Expr // the check made for a method value
		}
		return e.apply(v, e.machine.Assert, v.X)
	case *ssa.SliceToArrayPointer:
		return e.apply(v, machine.ToArrayPointer, v.X)
	case *ssa.Slice:
		return e.slice(v)
	case *ssa.MakeSlice:
		return e.applyTo(v, machine.MakeSlice, e.ints(v.Len, v.Cap))
	case *ssa.MakeMap:
		return e.applyTo(v, machine.MakeMap, e.ints(v.Reserve))
	case *ssa.MakeChan:
		return e.applyTo(v, machine.MakeChan, e.ints(v.Size))
	case *ssa.MakeClosure:
		return e.apply(v, e.machine.MakeClosure(e.require(v.Fn.(*ssa.Function))), v.Bindings...)
	case *ssa.Lookup:
		return e.apply(v, machine.Lookup, v.X, v.Index)
	case *ssa.Range:
		if hasInfo(v.X.Type(), types.IsString) {
			return e.apply(v, machine.RangeText, v.X)
		}
		return e.apply(v, machine.RangeMap, v.X)
	case *ssa.Next:
		e.next(v)
		return nil
	case *ssa.Select:
		return e.selectCase(v)
	}
	panic(fmt.Sprintf("unknown instruction %T", v))
}

func present(values ...ssa.Value) []ssa.Value {
	return slices.DeleteFunc(values, func(v ssa.Value) bool { return v == nil })
}

// notNil checks a pointer or an interface, and returns a copy.
func (e *emitter) notNil(v ssa.Value, pos token.Pos) operand {
	copied := operand{read(newVariable(e.erased(v.Type()))), e.typeOf(v.Type())}
	e.assign(copied.Expr, e.expr(v))
	e.perform(machine.NotNil, pos, []operand{copied}, nil)
	return copied
}

func (e *emitter) unary(v *ssa.UnOp) *ir.Expr {
	switch v.Op {
	case token.MUL:
		return e.placeAt(v.X, v.Pos())
	case token.ARROW:
		return e.apply(v, machine.Receive, v.X)
	}
	return &ir.Expr{Kind: ir.Unary, Type: e.erased(v.Type()), Op: v.Op, X: e.expr(v.X)}
}

func (e *emitter) binary(v *ssa.BinOp) *ir.Expr {
	t := e.erased(v.X.Type())
	switch isEquality := v.Op == token.EQL || v.Op == token.NEQ; {
	case isEquality && isNil(v.X):
		return e.compareWithNil(v.Y, v.Op)
	case isEquality && isNil(v.Y):
		return e.compareWithNil(v.X, v.Op)
	case isEquality && forge.Basic(t.Kind()) == nil && (t.Kind() != reflect.Pointer || t != e.erased(v.Y.Type())):
		return e.apply(v, e.machine.Equal(v.Op == token.EQL), v.X, v.Y)
	case v.Op == token.ADD && t.Kind() == reflect.String:
		return e.apply(v, machine.Concatenate, v.X, v.Y)
	}
	return &ir.Expr{Kind: ir.Binary, Type: e.erased(v.Type()), Op: v.Op, X: e.expr(v.X), Y: e.expr(v.Y), Pos: e.where(v.Pos())}
}

func isNil(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func (e *emitter) compareWithNil(v ssa.Value, op token.Token) *ir.Expr {
	x := e.expr(v)
	if types.IsInterface(v.Type()) {
		x = field(x, 0)
	}
	result := &ir.Expr{Kind: ir.IsNil, Type: boolType, X: x}
	if op == token.NEQ {
		return &ir.Expr{Kind: ir.Unary, Type: boolType, Op: token.NOT, X: result}
	}
	return result
}

func convertTo(t reflect.Type, x *ir.Expr) *ir.Expr {
	if x.Type == t {
		return x
	}
	return &ir.Expr{Kind: ir.Convert, Type: t, X: x}
}

func (e *emitter) convert(v *ssa.Convert) *ir.Expr {
	from, to := e.erased(v.X.Type()), e.erased(v.Type())
	byMachine := func(op machine.Op, in, out reflect.Type) *ir.Expr {
		return convertTo(to, e.result(op, v.Pos(), []operand{{convertTo(in, e.expr(v.X)), in}}, out))
	}
	switch {
	case from == to:
		return e.expr(v.X)
	case to.Kind() == reflect.String && hasInfo(v.X.Type(), types.IsInteger):
		return byMachine(machine.ConvertText, intType, to)
	case !hasInfo(v.Type(), types.IsNumeric):
		return e.apply(v, machine.ConvertText, v.X)
	case to.Kind() == reflect.Float32 && ir.IsSigned(from):
		return byMachine(machine.IntToFloat32, forge.Basic(reflect.Int64), to)
	case to.Kind() == reflect.Float32 && ir.IsUnsigned(from):
		return byMachine(machine.UintToFloat32, forge.Basic(reflect.Uint64), to)
	case hasInfo(v.X.Type(), types.IsFloat) && hasInfo(v.Type(), types.IsInteger) && to.Size() <= 4 && to.Kind() != reflect.Uint32:
		return byMachine(machine.FloatToInt32, forge.Basic(reflect.Float64), forge.Basic(reflect.Int32))
	}
	return convertTo(to, e.expr(v.X))
}

// box lets the session's streams stand in for the process's.
func (e *emitter) box(v *ssa.MakeInterface) machine.Op {
	if name := e.typeOf(v.Type()).String(); e.typeOf(v.X.Type()).String() == "*os.File" && (name == "io.Writer" || name == "io.Reader") {
		return machine.BoxSubstitute(e.host.Stream)
	}
	return e.machine.Box
}

func (e *emitter) slice(v *ssa.Slice) *ir.Expr {
	if array, ok := v.X.(*ssa.Alloc); ok && e.skipped[array] {
		// go/ssa writes make with a constant capacity as a slice of a new array.
		return e.applyTo(v, machine.MakeSlice, e.ints(v.High, intConstant(pointee(array).(*types.Array).Len())))
	}
	return e.applyTo(v, machine.Slice(v.Low != nil, v.High != nil, v.Max != nil), append(e.operands(v.X), e.ints(v.Low, v.High, v.Max)...))
}

// next gives the tuple's parts their types itself: go/ssa leaves out those of unused parts.
func (e *emitter) next(v *ssa.Next) {
	op, parts := machine.NextRune, []reflect.Type{boolType, intType, reflect.TypeFor[rune]()}
	if !v.IsString {
		t := e.typeOf(v.Iter.(*ssa.Range).X.Type())
		op, parts = machine.NextEntry, []reflect.Type{boolType, t.Key(), t.Elem()}
	}
	e.tuples[v] = e.tuple(op, v.Pos(), e.operands(v.Iter), parts)
}

func (e *emitter) selectCase(v *ssa.Select) *ir.Expr {
	var sends []bool
	var args []ssa.Value
	for _, state := range v.States {
		sends, args = append(sends, state.Send != nil), append(args, present(state.Chan, state.Send)...)
	}
	return e.apply(v, machine.Select(sends, v.Blocking), args...)
}
