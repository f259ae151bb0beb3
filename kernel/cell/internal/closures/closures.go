// Package closures is the second tier: it turns a lowered function into a tree
// of Go closures that work on the unboxed variables of the machine's frame, as
// in Feeley and Lapalme, "Using closures for code generation" (1987).
//
// Each node of an expression becomes a function from the frame to an int, a
// float64, a complex128, a bool or a pointer. Narrower numbers are widened when
// loaded, and cut or rounded after each operation, so a value always lies in
// the range of its own type. Nothing is allocated and nothing reflected upon.
//
// What takes time is the call of a closure, so a node reads operands that lie
// in memory itself. To have code for each combination without writing it out,
// an operator and the modes of its operands are type parameters. They are arrays
// of no size that differ in length, the compiler instantiates each combination
// separately, and a switch on such a length leaves only one of its cases. The
// functions that make closures are marked go:noinline, because the compiler
// inlines nothing into the copy of a closure that inlining has made.
//
// A node that is about to panic first notes its position in the frame, and then
// commits the error, which so has the runtime's own words.
package closures

import (
	"go/token"
	"reflect"
	"slices"

	"lrh/kernel/cell/internal/ir"
	"lrh/kernel/cell/internal/machine"
)

type frame = machine.Frame

// Routine is a function as closures.
type Routine struct{ starts []node } // of the blocks

// node is a few steps and then a choice of the next node. A block is a chain of
// them, which saves the loop that runs it a second loop.
type node struct {
	steps           [3]statement // as far as they are set
	condition       func(*frame) bool
	then, otherwise *node
	polls           bool
	loopPos         token.Pos
}

type statement struct {
	pos  token.Pos
	step machine.Step
}

// Compile takes any lowered function.
func Compile(fn *ir.Function) *Routine {
	starts := make([]node, len(fn.Blocks))
	find := func(b *ir.Block) *node {
		if b == nil {
			return nil
		}
		return &starts[b.Index]
	}
	for i, original := range fn.Blocks {
		b, n := absorb(*original), &starts[i]
		n.polls, n.loopPos = b.StartsLoop, b.LoopPos
		condition := countAndTest(&b)
		if condition != nil {
			b.Statements = b.Statements[:len(b.Statements)-1]
		} else if b.Condition != nil {
			condition = boolean(b.Condition).function()
		}
		for j, s := range b.Statements {
			if j > 0 && j%len(n.steps) == 0 {
				n.then = new(node)
				n = n.then
			}
			if s.Step == nil {
				s.Step = assignment(s.Target, s.Value)
			}
			n.steps[j%len(n.steps)] = statement{s.Pos, s.Step}
		}
		n.condition, n.then, n.otherwise = condition, find(b.Then), find(b.Else)
	}
	return &Routine{starts}
}

func (s *statement) run(fr *frame) {
	fr.At = s.pos
	s.step(fr)
}

// absorb replaces a block's jump by a copy of its target, a few times over.
func absorb(b ir.Block) ir.Block {
	const jumps, mostStatements = 3, 8
	for range jumps {
		next := b.Then
		if b.Condition != nil || next == nil || len(next.Statements) > mostStatements {
			break
		}
		b.Statements = slices.Concat(b.Statements, next.Statements)
		b.Condition, b.Then, b.Else = next.Condition, next.Then, next.Else
		if next.StartsLoop && !b.StartsLoop {
			b.StartsLoop, b.LoopPos = true, next.LoopPos
		}
	}
	return b
}

// countAndTest returns one closure for the last statement and the condition of
// a block that ends in "i++" and "i < n", as most turns of loops do. Otherwise it is nil.
//
//go:noinline
func countAndTest(b *ir.Block) func(*frame) bool {
	test := b.Condition
	if test == nil || len(b.Statements) == 0 || test.Kind != ir.Binary || test.Op != token.LSS || test.X.Type.Kind() != reflect.Int {
		return nil
	}
	counter, last := test.X.Variable, b.Statements[len(b.Statements)-1]
	if counter == nil || last.Step != nil || last.Target.Variable != counter {
		return nil
	}
	sum := last.Value
	if sum.Kind != ir.Binary || sum.Op != token.ADD || sum.X.Variable != counter || sum.Y.Kind != ir.Constant {
		return nil
	}
	offset, step, bound := counter.Offset, int(sum.Y.Value.Int()), integer(test.Y)
	boundOffset, address, eval := bound.parts()
	count := func(fr *frame) int {
		i := machine.Slot[int](fr, offset)
		*i += step
		return *i
	}
	switch bound.mode {
	case inFrame:
		return func(fr *frame) bool { i := count(fr); return i < *machine.Slot[int](fr, boundOffset) }
	case fixed:
		return func(fr *frame) bool { i := count(fr); return i < *address }
	}
	return func(fr *frame) bool { i := count(fr); return i < eval(fr) }
}

// From returns the step that runs the function from one of its blocks until it returns.
//
//go:noinline
func (r *Routine) From(start *ir.Block) machine.Step {
	first := &r.starts[start.Index]
	if first.then == nil && first.steps[0].step != nil && first.steps[1].step == nil {
		return func(fr *frame) { first.steps[0].run(fr) }
	}
	return func(fr *frame) {
		for n := first; n != nil; {
			if n.polls {
				fr.At = n.loopPos
				fr.Poll()
			}
			if n.steps[0].step != nil {
				if n.steps[0].run(fr); n.steps[1].step != nil {
					if n.steps[1].run(fr); n.steps[2].step != nil {
						n.steps[2].run(fr)
					}
				}
			}
			if n.condition == nil || n.condition(fr) {
				n = n.then
			} else {
				n = n.otherwise
			}
		}
	}
}
