package lower

import (
	"golang.org/x/tools/go/ssa"

	"lrh/kernel/cell/internal/machine"
)

// For a range over a number, a slice or an array, go/ssa keeps a counter that
// no source can name. It changes only between turns, so it need not be copied.

// counterLoadedBy returns the counter that v is the value of, or nil.
func (e *emitter) counterLoadedBy(v ssa.Value) *machine.Variable {
	alloc, ok := loadOf(v).(*ssa.Alloc)
	if ok && !alloc.Pos().IsValid() && (alloc.Comment == "rangeindex" || alloc.Comment == "rangeint.iter") {
		return e.locals[alloc]
	}
	return nil
}

// defineByCounter lets a counter stand for v, if that is its value or its next value.
func (e *emitter) defineByCounter(v ssa.Value) bool {
	counter := e.counterLoadedBy(v)
	if sum, ok := v.(*ssa.BinOp); ok && e.counterLoadedBy(sum.X) != nil {
		counter = e.counterLoadedBy(sum.X)
		e.assign(read(counter), e.compute(sum))
	}
	if counter != nil {
		e.names[v] = read(counter)
	}
	return counter != nil
}

// counterCopiedTo returns the counter that a variable of one turn starts as, if
// that variable is only read.
func (e *emitter) counterCopiedTo(alloc *ssa.Alloc, initial *ssa.Store) *machine.Variable {
	if initial == nil {
		return nil
	}
	for _, user := range *alloc.Referrers() {
		if value, ok := user.(ssa.Value); user != initial && (!ok || loadOf(value) == nil) {
			return nil
		}
	}
	return e.counterLoadedBy(initial.Val)
}
