package lower

import (
	"go/token"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lrh/kernel/cell/internal/ir"
	"lrh/kernel/cell/internal/machine"
)

// emitter lowers one function.
type emitter struct {
	*Program
	builder
	fn      *ssa.Function
	drafts  map[*ssa.BasicBlock]*draftBlock
	results []*machine.Variable

	names  map[ssa.Value]*ir.Expr // where the values are that have been computed
	tuples map[ssa.Value][]*ir.Expr
	locals map[*ssa.Alloc]*machine.Variable // the variables that live in the frame

	pending []ssa.Instruction
	later   map[*ssa.BasicBlock][]ssa.Instruction // pending once that block starts
	filling map[ssa.Value]bool                    // the literals whose pending stores are being written
	skipped map[ssa.Instruction]bool              // done as part of another instruction, or not needed

	cases     map[token.Pos]bool // where the expressions of case clauses start
	addressed map[token.Pos]bool // the stars in &*p
	loops     []token.Pos        // where loops may start, in order
	returned  map[*ssa.Alloc]int // the result variables, with their numbers
}

func (p *Program) lower(fn *ssa.Function) *machine.Code {
	if fn.Blocks == nil && fn.Pkg != nil {
		fn.Pkg.Build()
	}
	if fn.Blocks == nil {
		refuse(fn.Pos(), "missing function body")
	}
	e := &emitter{
		Program: p, builder: newBuilder(), fn: fn, drafts: map[*ssa.BasicBlock]*draftBlock{},
		names: map[ssa.Value]*ir.Expr{}, tuples: map[ssa.Value][]*ir.Expr{}, locals: map[*ssa.Alloc]*machine.Variable{},
		skipped: map[ssa.Instruction]bool{}, filling: map[ssa.Value]bool{}, later: map[*ssa.BasicBlock][]ssa.Instruction{},
	}
	e.pos = fn.Pos()
	for _, param := range fn.Params {
		e.names[param] = read(e.place(newVariable(p.erased(param.Type()))))
	}
	for result := range fn.Signature.Results().Variables() {
		e.results = append(e.results, e.place(newVariable(p.erased(result.Type()))))
	}
	e.plan()
	e.body()

	lowered := &ir.Function{Blocks: e.finish()}
	if fn.Recover != nil {
		lowered.Recovered = &e.drafts[fn.Recover].Block
	}
	code := machine.NewCode(&e.frame)
	code.Pos, code.Premises = fn.Pos(), p.premisesOf(fn)
	code.Wrapper = fn.Synthetic != "" && fn.Syntax() == nil && fn.Object() != nil
	startTiers(lowered, code, p.untilHot)
	return code
}

// capture finds the captured variables in the closure that was called. Those
// that are read often are copied into the frame.
func (e *emitter) capture(hasLoops bool) {
	var captured []reflect.Type
	for _, v := range e.fn.FreeVars {
		captured = append(captured, e.erased(v.Type()))
	}
	if captured == nil {
		return
	}
	environment := machine.Environment(captured)
	closure := &machine.Variable{Type: reflect.PointerTo(environment), Offset: machine.ClosureOffset}
	e.placed[closure] = true
	for i, v := range e.fn.FreeVars {
		value := field(&ir.Expr{Kind: ir.Deref, Type: environment, X: read(closure)}, i+1)
		if e.names[v] = value; hasLoops || len(*v.Referrers()) > 2 {
			e.names[v] = read(newVariable(captured[i]))
			e.assign(e.names[v], value)
		}
	}
}

// order returns the reachable blocks in reverse postorder, and those that start loops.
func order(entry *ssa.BasicBlock) (blocks []*ssa.BasicBlock, loops map[*ssa.BasicBlock]bool) {
	loops = map[*ssa.BasicBlock]bool{}
	open := map[*ssa.BasicBlock]bool{}
	var visit func(*ssa.BasicBlock)
	visit = func(block *ssa.BasicBlock) {
		if isOpen, seen := open[block]; seen {
			if isOpen {
				loops[block] = true
			}
			return
		}
		open[block] = true
		for _, next := range slices.Backward(block.Succs) {
			visit(next)
		}
		open[block] = false
		blocks = append(blocks, block)
	}
	visit(entry)
	slices.Reverse(blocks)
	return blocks, loops
}

// loopPos returns a position in the loop that starts with a block.
func (e *emitter) loopPos(block *ssa.BasicBlock) token.Pos {
	for _, instr := range slices.Concat(block.Instrs, block.Succs[0].Instrs) {
		if instr.Pos().IsValid() {
			return instr.Pos()
		}
	}
	if next, _ := slices.BinarySearch(e.loops, e.pos); next < len(e.loops) {
		return e.loops[next] // an empty one
	}
	return e.pos
}

func (e *emitter) body() {
	blocks, loops := order(e.fn.Blocks[0])
	if e.fn.Recover != nil {
		blocks = append(blocks, e.fn.Recover)
	}
	for _, block := range blocks {
		e.drafts[block] = new(draftBlock)
	}
	for i, block := range blocks {
		if e.start(e.drafts[block]); i == 0 {
			e.capture(len(loops) > 0)
		}
		if loops[block] {
			e.current.StartsLoop, e.current.LoopPos = true, e.loopPos(block)
		}
		e.pending = e.later[block]
		for _, instr := range block.Instrs {
			if instr.Pos().IsValid() {
				e.pos = instr.Pos()
			}
			if !e.skipped[instr] {
				e.instruction(instr)
			}
		}
	}
}

func (e *emitter) instruction(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Phi:
	case *ssa.Jump:
		e.flush(nil)
		e.jump(instr.Block(), instr.Block().Succs[0])
	case *ssa.If:
		e.flush(instr)
		e.branch(instr)
	case *ssa.Return:
		e.flush(instr)
		for i, result := range instr.Results {
			e.assign(read(e.results[i]), e.expr(result))
		}
	case *ssa.Panic:
		e.flush(instr)
		e.effect(panicOp(instr), instr.Pos(), instr.X)
	case *ssa.RunDefers:
		if e.fn.Recover != nil {
			e.flush(nil)
			e.effect(machine.RunDeferred, token.NoPos)
		}
	case *ssa.Store:
		e.storeOrPostpone(instr)
	case *ssa.MapUpdate:
		if _, inLiteral := instr.Map.(*ssa.MakeMap); !inLiteral {
			e.flush(instr)
		}
		e.effect(machine.Update, instr.Pos(), instr.Map, instr.Key, instr.Value)
	case *ssa.Send:
		e.flush(instr)
		e.effect(machine.Send, instr.Pos(), instr.Chan, instr.X)
	case *ssa.Go:
		e.flush(instr)
		op, args := e.callee(&instr.Call)
		e.effect(machine.Go(op, e.typesOf(instr.Call.Signature().Results()), instr.Pos()), instr.Pos(), args...)
	case *ssa.Defer:
		e.flush(instr)
		e.deferCall(instr)
	case *ssa.Alloc:
		e.alloc(instr)
	case *ssa.Extract:
		e.names[instr] = e.tuples[instr.Tuple][instr.Index]
	case ssa.Value:
		e.define(instr)
	}
}

// jump sets the φ-nodes of the target, and goes there.
func (e *emitter) jump(from, to *ssa.BasicBlock) {
	edge := slices.Index(to.Preds, from)
	for _, instr := range to.Instrs {
		if phi, ok := instr.(*ssa.Phi); ok {
			e.assign(e.names[phi], e.expr(phi.Edges[edge]))
		}
	}
	e.current.Then = &e.drafts[to].Block
}

func (e *emitter) branch(instr *ssa.If) {
	block, draft := instr.Block(), e.current
	draft.Condition = e.expr(instr.Cond)
	e.forward(draft.Condition)
	edge := func(to *ssa.BasicBlock) *ir.Block {
		if _, hasPhi := to.Instrs[0].(*ssa.Phi); !hasPhi {
			return &e.drafts[to].Block
		}
		e.start(new(draftBlock))
		e.jump(block, to)
		return &e.current.Block
	}
	draft.Then, draft.Else = edge(block.Succs[0]), edge(block.Succs[1])
}
