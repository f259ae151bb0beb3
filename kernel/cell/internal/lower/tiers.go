package lower

import (
	"sync"
	"sync/atomic"

	"lrh/kernel/cell/internal/closures"
	"lrh/kernel/cell/internal/engine"
	"lrh/kernel/cell/internal/ir"
	"lrh/kernel/cell/internal/machine"
)

// tiers runs a function: on yaegi until it has been called or has turned a loop
// so many times, and as closures from then on. A call that is in a loop at that
// point changes over where the next turn starts. Each tier compiles the
// function when it is first needed.
type tiers struct {
	fn       *ir.Function
	code     *machine.Code
	untilHot atomic.Int64

	interpreted func() (*engine.Routine, any)
	compiled    func() (*closures.Routine, any)
}

func startTiers(fn *ir.Function, code *machine.Code, untilHot int64) {
	t := &tiers{fn: fn, code: code, interpreted: once(fn, engine.Compile), compiled: once(fn, closures.Compile)}
	t.untilHot.Store(untilHot)
	t.setBody(t.start, t.recovered)
}

// once returns a function that gives the result of compile, or its panic.
func once[R any](fn *ir.Function, compile func(*ir.Function) R) func() (R, any) {
	return sync.OnceValues(func() (routine R, fault any) {
		defer func() { fault = recover() }()
		return compile(fn), nil
	})
}

func routineFor[R any](fr *machine.Frame, compiled func() (R, any)) R {
	routine, fault := compiled()
	if fault != nil {
		fr.Abort(machine.Fault(Fault(fault).Message))
	}
	return routine
}

func (t *tiers) setBody(start, recovered machine.Step) {
	if t.fn.Recovered != nil {
		start = machine.Deferring(start, recovered)
	}
	t.code.SetBody(start)
}

// hot counts a call or a turn of a loop.
func (t *tiers) hot() bool { return t.untilHot.Add(-1) < 0 }

func (t *tiers) start(fr *machine.Frame) { t.run(fr, t.fn.Blocks[0]) }

func (t *tiers) recovered(fr *machine.Frame) { t.run(fr, t.fn.Recovered) }

func (t *tiers) run(fr *machine.Frame, from *ir.Block) {
	if !t.hot() {
		if from = routineFor(fr, t.interpreted).Run(fr, from == t.fn.Recovered, t.hot); from == nil {
			return
		}
	}
	machine.RaiseHeapFloor()
	routine := routineFor(fr, t.compiled)
	var recovered machine.Step
	if t.fn.Recovered != nil {
		recovered = routine.From(t.fn.Recovered)
	}
	t.setBody(routine.From(t.fn.Blocks[0]), recovered)
	routine.From(from)(fr)
}
