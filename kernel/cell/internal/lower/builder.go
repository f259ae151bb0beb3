package lower

import (
	"go/token"
	"reflect"

	"lrh/kernel/cell/internal/ir"
	"lrh/kernel/cell/internal/machine"
)

// builder collects the blocks of a function. Variables get their offsets, and
// operations their steps, only when it is known which are left.
type builder struct {
	frame   machine.Layout
	placed  map[*machine.Variable]bool
	blocks  []*draftBlock
	current *draftBlock
	pos     token.Pos // of the latest instruction that has a position

	usedOnce map[*machine.Variable]bool           // set by one statement and read by one
	spills   map[reflect.Type][]*machine.Variable // hold operands, for one operation at a time
}

type draftBlock struct {
	ir.Block
	statements []statement
}

// statement is an assignment, or an operation if op is set.
type statement struct {
	ir.Statement
	op      machine.Op
	in, out []operand
}

// operand is an expression, with the type that has been erased from it.
type operand struct {
	*ir.Expr
	actual reflect.Type
}

func newBuilder() builder {
	return builder{
		placed: map[*machine.Variable]bool{}, usedOnce: map[*machine.Variable]bool{},
		spills: map[reflect.Type][]*machine.Variable{},
	}
}

func newVariable(t reflect.Type) *machine.Variable { return &machine.Variable{Type: t} }

func read(v *machine.Variable) *ir.Expr {
	return &ir.Expr{Kind: ir.Variable, Type: v.Type, Variable: v}
}

func constantOf(value reflect.Value) *ir.Expr {
	return &ir.Expr{Kind: ir.Constant, Type: value.Type(), Value: value}
}

// place gives a variable its offset, unless it has one.
func (b *builder) place(v *machine.Variable) *machine.Variable {
	if !b.placed[v] {
		*v, b.placed[v] = b.frame.Add(v.Type), true
	}
	return v
}

// start makes a block the current one.
func (b *builder) start(block *draftBlock) {
	block.Index = len(b.blocks)
	b.blocks, b.current = append(b.blocks, block), block
}

// where stands in for a missing position with a near one.
func (b *builder) where(pos token.Pos) token.Pos {
	if pos.IsValid() {
		return pos
	}
	return b.pos
}

func (b *builder) last() *statement {
	if n := len(b.current.statements); n > 0 {
		return &b.current.statements[n-1]
	}
	return nil
}

func (b *builder) assign(target, value *ir.Expr) {
	b.forward(target, value)
	if target.Kind == ir.Variable && value.Kind == ir.Variable {
		if target.Variable == value.Variable {
			return
		}
		if last := b.last(); b.usedOnce[value.Variable] && last != nil && len(last.out) == 1 && last.out[0].Variable == value.Variable {
			last.out[0].Expr = target // the operation sets it at once
			return
		}
	}
	b.current.statements = append(b.current.statements, statement{Statement: ir.Statement{Pos: b.pos, Target: target, Value: value}})
}

// forward moves the values of the last assignments into the expressions of the
// next statement, as far as only those read them. Nothing happens in between.
func (b *builder) forward(expressions ...*ir.Expr) {
	for last := b.last(); last != nil && last.op == nil && b.usedOnce[last.Target.Variable]; last = b.last() {
		var use *ir.Expr
		for _, expression := range expressions {
			expression.Walk(func(e *ir.Expr) {
				if e.Variable == last.Target.Variable {
					use = e
				}
			})
		}
		if use == nil {
			return
		}
		*use = *last.Value
		b.current.statements = b.current.statements[:len(b.current.statements)-1]
	}
}

// perform has the machine perform an operation, on operands that it brings into the frame.
func (b *builder) perform(op machine.Op, pos token.Pos, in, out []operand) {
	taken := map[reflect.Type]int{}
	for i, each := range in {
		if _, inFrame := each.FrameOffset(); inFrame {
			continue
		}
		t := each.Type
		if taken[t] == len(b.spills[t]) {
			b.spills[t] = append(b.spills[t], newVariable(t))
		}
		in[i].Expr = read(b.spills[t][taken[t]])
		taken[t]++
		b.assign(in[i].Expr, each.Expr)
	}
	b.current.statements = append(b.current.statements, statement{ir.Statement{Pos: b.where(pos)}, op, in, out})
}

// finish places the variables and returns the blocks.
func (b *builder) finish() (blocks []*ir.Block) {
	place := func(expression *ir.Expr) {
		expression.Walk(func(e *ir.Expr) {
			if e.Kind == ir.Variable {
				b.place(e.Variable)
			}
		})
	}
	locate := func(operands []operand) (variables []machine.Variable) {
		for _, each := range operands {
			place(each.Expr)
			offset, _ := each.FrameOffset()
			variables = append(variables, machine.Variable{Type: each.actual, Offset: offset})
		}
		return variables
	}
	for _, block := range b.blocks {
		for _, s := range block.statements {
			place(s.Target)
			place(s.Value)
			if s.op != nil {
				s.Step = s.op(locate(s.in), locate(s.out))
			}
			block.Statements = append(block.Statements, s.Statement)
		}
		place(block.Condition)
		block.statements, blocks = nil, append(blocks, &block.Block)
	}
	return blocks
}
