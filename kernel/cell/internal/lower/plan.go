package lower

import (
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/ssa"
)

// plan looks ahead at the whole function: it names the φ-nodes, finds the
// result variables, and marks the instructions that are not written on their own.
func (e *emitter) plan() {
	if syntax := e.fn.Syntax(); syntax != nil {
		e.findPositions(syntax)
	}
	e.findResults()
	for _, block := range e.fn.Blocks {
		for _, instr := range block.Instrs {
			switch instr := instr.(type) {
			case *ssa.Phi:
				e.names[instr] = read(newVariable(e.erased(instr.Type())))
			case *ssa.Alloc:
				if instr.Comment == "makeslice" {
					e.skipped[instr] = true
				} else if instr.Comment == "defer$stack" && !instr.Heap {
					e.skipDeferStack(instr)
				}
			case *ssa.Call:
				if _, parts := appendedElements(&instr.Call); parts != nil {
					for _, part := range parts {
						e.skipped[part] = true
					}
				}
			}
		}
	}
}

// findResults finds the variables that each return loads its results from, as
// it does in a function that has source.
func (e *emitter) findResults() {
	e.returned = map[*ssa.Alloc]int{}
	for _, block := range e.fn.Blocks {
		exit, ok := block.Instrs[len(block.Instrs)-1].(*ssa.Return)
		if !ok {
			continue
		}
		for i, result := range exit.Results {
			alloc, ok := loadOf(result).(*ssa.Alloc)
			if ok && e.fn.Syntax() != nil {
				e.returned[alloc] = i
			}
		}
	}
}

func (e *emitter) findPositions(function ast.Node) {
	e.cases, e.addressed = map[token.Pos]bool{}, map[token.Pos]bool{}
	for node := range ast.Preorder(function) {
		switch node := node.(type) {
		case *ast.CaseClause:
			for _, expr := range node.List {
				e.cases[expr.Pos()] = true
			}
		case *ast.UnaryExpr:
			if star, ok := ast.Unparen(node.X).(*ast.StarExpr); ok && node.Op == token.AND {
				e.addressed[star.Star] = true
			}
		case *ast.ForStmt, *ast.LabeledStmt:
			e.loops = append(e.loops, node.Pos())
		}
	}
}

// skipDeferStack drops the variable through which the body of a range over a
// function would defer calls, as no such body has captured it.
func (e *emitter) skipDeferStack(stack *ssa.Alloc) {
	e.skipped[stack] = true
	for _, user := range *stack.Referrers() {
		e.skipped[user] = true
		if store, ok := user.(*ssa.Store); ok {
			e.skipped[store.Val.(*ssa.Call)] = true
		}
	}
}

// appendedElements returns x, y, … of a call append(s, x, y, …), and the
// instructions that would pack them into a slice.
func appendedElements(call *ssa.CallCommon) (elements []ssa.Value, packing []ssa.Instruction) {
	if builtin, ok := call.Value.(*ssa.Builtin); !ok || builtin.Name() != "append" {
		return nil, nil
	}
	slice, ok := call.Args[1].(*ssa.Slice)
	if !ok {
		return nil, nil
	}
	array, ok := slice.X.(*ssa.Alloc)
	if !ok || array.Comment != "varargs" {
		return nil, nil
	}
	packing = append(packing, array)
	for _, user := range *array.Referrers() {
		packing = append(packing, user)
		if address, ok := user.(*ssa.IndexAddr); ok {
			store := (*address.Referrers())[0].(*ssa.Store)
			elements, packing = append(elements, store.Val), append(packing, store)
		}
	}
	return elements, packing
}
