package lower

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lrh/kernel/cell/internal/forge"
	"lrh/kernel/cell/internal/ir"
)

// The specification leaves open when a statement reads its variables, relative
// to its calls. go/ssa reads from left to right; the compiler makes the calls
// first, and programs depend on it, as in "sum += next()". So reads and pure
// operations are kept pending until something needs their value or writes to
// memory. This also lets most of them share a statement with their user.

// define computes v now, or leaves it pending.
func (e *emitter) define(v ssa.Value) {
	switch uses, block := len(*v.Referrers()), e.blockAfterCondition(v); {
	case e.defineByCounter(v):
	case uses == 0 && isArrayLoad(v):
		e.dropArray(v.(*ssa.UnOp))
	case block != nil:
		e.later[block] = append(e.later[block], v.(ssa.Instruction))
	case uses > 0 && usedInBlock(v) && e.canWait(v) && !e.isOrdered(v):
		e.pending = append(e.pending, v.(ssa.Instruction))
	default:
		e.materialize(v)
	}
}

// blockAfterCondition returns the block that v can wait for, if a && or || lies
// between v and its use, as in "f(x, ok && g())".
func (e *emitter) blockAfterCondition(v ssa.Value) *ssa.BasicBlock {
	users := *v.Referrers()
	if len(users) != 1 || !e.canWait(v) || e.isOrdered(v) {
		return nil
	}
	user := users[0]
	if _, isPhi := user.(*ssa.Phi); isPhi {
		return nil
	}
	if user.Block() == v.(ssa.Instruction).Block() {
		if outer, ok := user.(ssa.Value); ok {
			return e.blockAfterCondition(outer)
		}
	} else if user.Block().Comment == "binop.done" {
		return user.Block()
	}
	return nil
}

func isArrayLoad(v ssa.Value) bool {
	_, isArray := v.Type().Underlying().(*types.Array)
	return isArray && loadOf(v) != nil
}

// dropArray lowers the load of an array that nothing uses. As the operand of len
// or of range it is not even evaluated, unless a call or a receive yields it.
func (e *emitter) dropArray(load *ssa.UnOp) {
	origin, isInstruction := root(load.X).(ssa.Instruction)
	_, isCall := origin.(*ssa.Call)
	receive, isUnary := origin.(*ssa.UnOp)
	if e.addressed[load.Pos()] || isInstruction && (isCall || isUnary && receive.Op == token.ARROW) {
		e.notNil(load.X, load.Pos())
	} else {
		e.discard(load.X)
	}
}

// loadOf returns the address from which v is loaded, or nil.
func loadOf(v ssa.Value) ssa.Value {
	if load, ok := v.(*ssa.UnOp); ok && load.Op == token.MUL {
		return load.X
	}
	return nil
}

// isOrdered reports whether v is the tag of a switch or an operand of a select,
// which the specification has evaluated before the cases that follow; or a value
// that the compiler copies on its way into an interface.
func (e *emitter) isOrdered(v ssa.Value) bool {
	return slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.Select:
			return true
		case *ssa.BinOp:
			return user.X == v && e.cases[user.Pos()]
		case *ssa.MakeInterface:
			return e.boxedByAddress(v) || e.isOrdered(user)
		case *ssa.ChangeInterface, *ssa.ChangeType:
			return e.isOrdered(user.(ssa.Value))
		}
		return false
	})
}

func (e *emitter) canWait(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.BinOp, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeInterface:
		return true
	case *ssa.UnOp:
		return v.Op != token.ARROW
	case *ssa.Lookup:
		return !v.CommaOk
	case *ssa.Convert:
		return hasInfo(v.X.Type(), types.IsNumeric)
	case *ssa.Slice:
		return isLiteral(v.X)
	}
	return false
}

// boxedByAddress reports whether the compiler copies v early, in order to pass
// its address to the conversion to an interface.
func (e *emitter) boxedByAddress(v ssa.Value) bool {
	switch loadOf(v).(type) {
	case nil, *ssa.Alloc, *ssa.FreeVar: // for a local variable it depends on inlining; this is the usual outcome
	default:
		return false // other variables have an address already
	}
	switch v.Type().Underlying().(type) {
	case *types.Struct, *types.Array, *types.Basic:
		t := e.erased(v.Type())
		size := t.Size()
		return !hasInfo(v.Type(), types.IsString) && (size != uintptr(t.Align()) || size < 2)
	}
	return false
}

// isLiteral reports whether v is the fresh storage of a composite literal or of
// variadic arguments.
func isLiteral(v ssa.Value) bool {
	alloc, ok := v.(*ssa.Alloc)
	return ok && (alloc.Comment == "complit" || alloc.Comment == "slicelit" || alloc.Comment == "varargs")
}

// root returns the variable or pointer that an address lies within.
func root(address ssa.Value) ssa.Value {
	switch address := address.(type) {
	case *ssa.FieldAddr:
		return root(address.X)
	case *ssa.IndexAddr:
		return root(address.X)
	}
	return address
}

// storeOrPostpone keeps the stores that fill a literal pending until the literal is used.
func (e *emitter) storeOrPostpone(store *ssa.Store) {
	if literal := root(store.Addr); isLiteral(literal) && literal.(*ssa.Alloc).Block() == store.Block() {
		e.pending = append(e.pending, store)
		return
	}
	e.flush(store)
	e.store(store)
}

// fill performs the pending stores into a literal.
func (e *emitter) fill(literal ssa.Value) {
	if !isLiteral(literal) || e.filling[literal] {
		return
	}
	e.filling[literal] = true
	for _, instr := range slices.Clone(e.pending) {
		if store, ok := instr.(*ssa.Store); ok && root(store.Addr) == literal && e.unpend(store) {
			e.store(store)
		}
	}
	delete(e.filling, literal)
}

func (e *emitter) unpend(instr ssa.Instruction) bool {
	i := slices.Index(e.pending, instr)
	if i >= 0 {
		e.pending = slices.Delete(e.pending, i, i+1)
	}
	return i >= 0
}

// claim reports whether the caller is the only user of a pending value, and is
// now to compute it.
func (e *emitter) claim(v ssa.Value) bool {
	instr, ok := v.(ssa.Instruction)
	return ok && len(*v.Referrers()) == 1 && e.unpend(instr)
}

// discard gives up one use of v.
func (e *emitter) discard(v ssa.Value) {
	if e.claim(v) {
		for _, operand := range v.(ssa.Instruction).Operands(nil) {
			if *operand != nil {
				e.discard(*operand)
			}
		}
	}
}

// flush computes all that is pending, except what only user needs.
func (e *emitter) flush(user ssa.Instruction) {
	own := map[ssa.Instruction]bool{}
	var mark func(ssa.Instruction)
	mark = func(instr ssa.Instruction) {
		for _, operand := range instr.Operands(nil) {
			if inner, ok := (*operand).(ssa.Instruction); ok && len(*(*operand).Referrers()) == 1 && slices.Contains(e.pending, inner) {
				own[inner] = true
				mark(inner)
			}
		}
	}
	if user != nil {
		mark(user)
	}
	for _, instr := range e.pending {
		mark(instr)
	}
	for _, instr := range slices.Clone(e.pending) {
		if own[instr] || !e.unpend(instr) {
			continue
		}
		if store, ok := instr.(*ssa.Store); ok {
			e.store(store)
		} else {
			e.materialize(instr.(ssa.Value))
		}
	}
}

// expr returns an expression for v. Its value must be taken before the next
// store or call.
func (e *emitter) expr(v ssa.Value) *ir.Expr {
	switch v := v.(type) {
	case *ssa.Const:
		return constantOf(e.constantValue(v))
	case *ssa.Global:
		return constantOf(e.variable(v.Object().(*types.Var)))
	case *ssa.Function:
		return constantOf(forge.Retype(e.functionValue(v), forge.Opaque))
	case *ssa.Alloc:
		e.fill(v)
		if local := e.locals[v]; local != nil {
			return &ir.Expr{Kind: ir.Address, Type: e.erased(v.Type()), X: read(local)}
		}
	}
	if e.claim(v) {
		return e.compute(v)
	}
	if instr, ok := v.(ssa.Instruction); ok && e.unpend(instr) {
		e.materialize(v)
	}
	if e.names[v] == nil {
		panic(fmt.Sprintf("%s = %s is used before it is computed", v.Name(), v))
	}
	copied := *e.names[v] // as the builder edits expressions
	return &copied
}

// materialize computes v into a variable of its own.
func (e *emitter) materialize(v ssa.Value) {
	if value := e.compute(v); value != nil {
		variable := newVariable(value.Type)
		e.assign(read(variable), value)
		e.names[v], e.usedOnce[variable] = read(variable), len(*v.Referrers()) == 1 && usedInBlock(v)
	}
}

// usedInBlock reports whether v dies in the block that computes it.
func usedInBlock(v ssa.Value) bool {
	for _, user := range *v.Referrers() {
		if _, isPhi := user.(*ssa.Phi); isPhi || user.Block() != v.(ssa.Instruction).Block() {
			return false
		}
	}
	return true
}
