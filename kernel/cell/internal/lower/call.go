package lower

import (
	"go/constant"
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"lrh/kernel/cell/internal/forge"
	"lrh/kernel/cell/internal/ir"
	"lrh/kernel/cell/internal/machine"
)

func intConstant(n int64) *ssa.Const {
	return ssa.NewConst(constant.MakeInt64(n), types.Typ[types.Int])
}

func (e *emitter) operands(values ...ssa.Value) (operands []operand) {
	for _, v := range values {
		operands = append(operands, operand{e.expr(v), e.typeOf(v.Type())})
	}
	return operands
}

// ints returns those integers that are present, as ints.
func (e *emitter) ints(values ...ssa.Value) (operands []operand) {
	for _, v := range present(values...) {
		operands = append(operands, operand{convertTo(intType, e.expr(v)), intType})
	}
	return operands
}

// tuple has the machine perform an operation, and returns its results.
func (e *emitter) tuple(op machine.Op, pos token.Pos, in []operand, parts []reflect.Type) (results []*ir.Expr) {
	var out []operand
	for _, t := range parts {
		result := read(newVariable(forge.Erase(t)))
		out, results = append(out, operand{result, t}), append(results, result)
	}
	e.perform(op, pos, in, out)
	return results
}

// result is tuple for one result, which the caller is to use once.
func (e *emitter) result(op machine.Op, pos token.Pos, in []operand, t reflect.Type) *ir.Expr {
	v := e.tuple(op, pos, in, []reflect.Type{t})[0].Variable
	e.usedOnce[v] = true
	return read(v)
}

// apply has the machine compute v. It returns nil for a tuple.
func (e *emitter) apply(v ssa.Value, op machine.Op, args ...ssa.Value) *ir.Expr {
	return e.applyTo(v, op, e.operands(args...))
}

func (e *emitter) applyTo(v ssa.Value, op machine.Op, in []operand) *ir.Expr {
	if parts, ok := v.Type().(*types.Tuple); ok {
		e.tuples[v] = e.tuple(op, v.Pos(), in, e.typesOf(parts))
		return nil
	}
	return e.result(op, v.Pos(), in, e.typeOf(v.Type()))
}

func (e *emitter) typesOf(tuple *types.Tuple) (parts []reflect.Type) {
	for part := range tuple.Variables() {
		parts = append(parts, e.typeOf(part.Type()))
	}
	return parts
}

// effect has the machine perform an operation without results.
func (e *emitter) effect(op machine.Op, pos token.Pos, args ...ssa.Value) {
	e.perform(op, pos, e.operands(args...), nil)
}

// compiled returns the compiled function behind fn, if there is one.
func (e *emitter) compiled(fn *ssa.Function) reflect.Value {
	if fn.Blocks != nil || fn.Object() == nil {
		return reflect.Value{}
	}
	return e.host.Value(fn.Object())
}

func (e *emitter) functionValue(fn *ssa.Function) reflect.Value {
	if function := e.compiled(fn); function.IsValid() {
		return function
	}
	return e.machine.FunctionValue(e.require(fn), e.typeOf(fn.Signature))
}

func (e *emitter) call(v *ssa.Call) *ir.Expr {
	if builtin, ok := v.Call.Value.(*ssa.Builtin); ok {
		return e.builtin(v, builtin)
	}
	op, args := e.callee(&v.Call)
	return e.apply(v, op, args...)
}

// callee returns any call as an operation and its arguments.
func (e *emitter) callee(call *ssa.CallCommon) (machine.Op, []ssa.Value) {
	withValue := append([]ssa.Value{call.Value}, call.Args...)
	if call.IsInvoke() {
		return e.machine.Invoke(call.Method.Name(), call.Method.Id(), Layout(call.Method.Type())), withValue
	}
	switch target := call.Value.(type) {
	case *ssa.Builtin:
		return e.builtinOp(target.Name()), call.Args
	case *ssa.Function:
		function := e.compiled(target)
		switch {
		case machine.Standard[target.String()] != nil && target.Blocks == nil:
			return machine.Standard[target.String()], call.Args
		case e.instance(target) != nil:
			return e.instance(target), call.Args
		case !function.IsValid():
			return e.require(target).Call, call.Args
		case target.Object().Pkg().Path() == "math":
			return machine.CallMath(target.Name(), function), call.Args
		}
		return machine.CallCompiled(function), call.Args
	}
	return machine.CallValue, withValue
}

// instance returns the machine's own operation for an instance of a generic function, or nil.
func (e *emitter) instance(fn *ssa.Function) machine.Op {
	arguments := fn.TypeArgs()
	if len(arguments) == 0 || fn.Parent() != nil || fn.Origin() == nil {
		return nil
	}
	return machine.Instance(fn.Origin().String(), e.typeOf(arguments[len(arguments)-1]).Kind())
}

func (e *emitter) deferCall(instr *ssa.Defer) {
	op, args := e.callee(&instr.Call)
	if builtin, ok := instr.Call.Value.(*ssa.Builtin); ok && builtin.Name() == "recover" {
		op = machine.DeferredRecover
	}
	var in []operand
	stack, hasStack := instr.DeferStack.(ssa.Instruction)
	if hasStack = hasStack && !e.skipped[stack]; hasStack {
		in = e.operands(instr.DeferStack)
	}
	if instr.Call.IsInvoke() {
		in, args = append(in, e.notNil(args[0], instr.Pos())), args[1:]
	}
	op = machine.Defer(op, e.typesOf(instr.Call.Signature().Results()), instr.Pos(), hasStack)
	e.perform(op, instr.Pos(), append(in, e.operands(args...)...), nil)
}

var builtinOps = map[string]machine.Op{
	"append": machine.Append, "cap": machine.Cap, "clear": machine.Clear, "close": machine.Close, "copy": machine.Copy,
	"delete": machine.Delete, "len": machine.Len, "panic": machine.Panic, "recover": machine.Recover,
	"min": machine.Extreme(false), "max": machine.Extreme(true), "ssa:deferstack": machine.ThisFrame,
}

func (e *emitter) builtinOp(name string) machine.Op {
	if name == "print" || name == "println" {
		return machine.Print(e.host.Stderr(), name == "println")
	}
	if builtinOps[name] == nil {
		refuse(e.pos, "the built-in function %s cannot be run", name)
	}
	return builtinOps[name]
}

var builtinKinds = map[string]ir.Kind{
	"len": ir.Len, "cap": ir.Cap, "real": ir.Real, "imag": ir.Imag, "complex": ir.Complex, "min": ir.Min, "max": ir.Max,
}

func (e *emitter) builtin(v *ssa.Call, builtin *ssa.Builtin) *ir.Expr {
	name, args := builtin.Name(), v.Call.Args
	node := func(x, y *ir.Expr) *ir.Expr {
		return &ir.Expr{Kind: builtinKinds[name], Type: e.erased(v.Type()), X: x, Y: y}
	}
	switch name {
	case "len", "cap":
		if kind := e.typeOf(args[0].Type()).Kind(); kind == reflect.Slice || kind == reflect.String {
			return node(e.expr(args[0]), nil)
		}
	case "real", "imag":
		return node(e.expr(args[0]), nil)
	case "complex":
		return node(e.expr(args[0]), e.expr(args[1]))
	case "min", "max":
		if hasInfo(v.Type(), types.IsInteger) {
			best := e.expr(args[0])
			for _, rival := range args[1:] {
				best = node(best, e.expr(rival))
			}
			return best
		}
	case "append":
		if elements, packing := appendedElements(&v.Call); packing != nil {
			return e.apply(v, machine.AppendElements, append(args[:1:1], elements...)...)
		}
	case "ssa:wrapnilchk":
		return e.apply(v, machine.CheckReceiver(constant.StringVal(args[2].(*ssa.Const).Value)), args[0])
	}
	return e.apply(v, e.builtinOp(name), args...)
}

// rangeErrors has the runtime's words for the panics that go/ssa adds to a range
// over a function.
var rangeErrors = map[string]string{
	`"yield function called after range loop exit"`: "range function continued iteration after function for loop body returned false",
	`"iterator call did not preserve panic"`:        "range function recovered a loop body panic and did not resume panicking",
}

func panicOp(instr *ssa.Panic) machine.Op {
	if boxed, ok := instr.X.(*ssa.MakeInterface); ok && !instr.Pos().IsValid() {
		if c, ok := boxed.X.(*ssa.Const); ok && rangeErrors[c.Value.ExactString()] != "" {
			return machine.Fail(rangeErrors[c.Value.ExactString()])
		}
	}
	return machine.Panic
}
