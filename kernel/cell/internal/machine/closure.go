package machine

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

// closure is what a function value made by a cell refers to. The captured
// variables follow it. If its gate has a receiver, its address is the function
// value; otherwise reflect.MakeFunc has wrapped it.
type closure struct {
	forge.Closure
	gate *gate
}

// Environment returns the type of a closure with its captured variables, which
// are the fields from the second on.
func Environment(captured []reflect.Type) reflect.Type {
	return forge.Record(append([]reflect.Type{reflect.TypeFor[[unsafe.Sizeof(closure{}) / word]*byte]()}, captured...))
}

// gate lets compiled code call a function.
type gate struct {
	machine   *Machine
	function  *Function
	signature reflect.Type
	in, out   []Variable // in the function's frame

	receiver  *forge.Receiver // nil if the signature needs reflection
	arguments forge.Moves

	boxed *boxedReceiver // if the first argument only points to the first parameter
}

// newGate returns a gate for calls with a signature.
func (m *Machine) newGate(f *Function, signature reflect.Type, boxed *boxedReceiver) *gate {
	g := &gate{machine: m, function: f, signature: signature, boxed: boxed}
	var layout Layout
	for t := range signature.Ins() {
		if boxed != nil && len(g.in) == 0 {
			g.in = []Variable{{Type: t}}
			layout.Add(boxed.receiver)
		} else {
			g.in = append(g.in, layout.Add(t))
		}
	}
	for t := range signature.Outs() {
		g.out = append(g.out, layout.Add(t))
	}
	if g.receiver = forge.NewReceiver(g.in, g.out); g.receiver != nil {
		if g.arguments = g.receiver.Arguments; boxed != nil {
			g.arguments = g.arguments[1:]
		}
	}
	return g
}

// value returns the function value for a new closure.
func (g *gate) value(c *closure) unsafe.Pointer {
	c.gate = g
	if g.receiver == nil {
		return forge.Word(reflect.MakeFunc(g.signature, c.enterReflecting))
	}
	g.receiver.Init(&c.Closure, enterByRegisters)
	return unsafe.Pointer(c)
}

// FunctionValue returns a function of type t that captures nothing.
func (m *Machine) FunctionValue(f *Function, t reflect.Type) reflect.Value {
	value := m.newGate(f, t, nil).value(new(closure))
	return forge.View(t, unsafe.Pointer(&value))
}

// MakeClosure makes a function value from the captured variables.
//
//go:noinline
func (m *Machine) MakeClosure(f *Function) Op {
	return func(in, out []Variable) Step {
		var captured []reflect.Type
		for _, v := range in {
			captured = append(captured, v.Type)
		}
		environment := Environment(captured)
		var capture forge.Moves
		for i, v := range in {
			capture = capture.Add(v.Type, environment.Field(i+1).Offset, v.Offset)
		}
		g, descriptor, result := m.newGate(f, out[0].Type, nil), forge.DescriptorOf(environment), out[0].Offset
		return func(fr *Frame) {
			c := forge.New(descriptor)
			capture.Do(c, fr.memory())
			*Slot[unsafe.Pointer](fr, result) = g.value((*closure)(c))
		}
	}
}

// reflectingEntry stands for every method value of closure.enterReflecting.
var reflectingEntry forge.Body

func init() { reflectingEntry = new(closure).enterReflecting }

// closureIn returns the closure of a function value, or nil if that is nil or
// compiled. The receiver is that for its signature.
func closureIn(function unsafe.Pointer, receiver *forge.Receiver) *closure {
	if receiver.Made(function) {
		return (*closure)(function)
	}
	return reflectedClosure(function)
}

func (c *closure) frame(t *thread) *Frame {
	fr := t.frame(c.gate.function.currentCode(t))
	fr.closure = c
	return fr
}

func reflectedClosure(function unsafe.Pointer) *closure {
	if function == nil {
		return nil
	}
	if body := forge.BodyOf(function); body != nil && forge.SameCode(body, reflectingEntry) {
		return forge.BoundTo[closure](body)
	}
	return nil
}

func enterByRegisters(value *forge.Closure, arguments, results unsafe.Pointer) {
	c := (*closure)(unsafe.Pointer(value))
	g := c.gate
	fr, borrowed := c.open()
	g.arguments.Do(fr.memory(), arguments)
	if g.boxed != nil {
		g.boxed.load(fr, *(*unsafe.Pointer)(arguments))
	}
	g.machine.enter(fr, borrowed)
	g.receiver.Results.Do(results, fr.memory())
	g.machine.close(fr, borrowed)
}

func (c *closure) enterReflecting(args []reflect.Value) []reflect.Value {
	g := c.gate
	fr, borrowed := c.open()
	for i, v := range g.in {
		if g.boxed != nil && i == 0 {
			g.boxed.load(fr, args[0].UnsafePointer())
		} else {
			fr.View(v).Set(args[i])
		}
	}
	g.machine.enter(fr, borrowed)
	results := args[:0]
	for _, v := range g.out {
		result := reflect.New(v.Type).Elem()
		result.Set(fr.View(v))
		results = append(results, result)
	}
	g.machine.close(fr, borrowed)
	return results
}

// open returns the frame for a call from compiled code. That mostly comes from
// a goroutine of the session, and goes on in its thread. Any other borrows a
// thread, and belongs to the current run.
func (c *closure) open() (fr *Frame, borrowed bool) {
	m := c.gate.machine
	t := m.listedThread()
	if borrowed = t == nil || t.nested+1 == len(t.bases); borrowed {
		t = m.thread(m.Current())
	}
	return c.frame(t), borrowed
}

func (m *Machine) close(fr *Frame, borrowed bool) {
	if fr.release(); borrowed {
		m.threads.Put(fr.thread)
	}
}

// enter executes a frame for compiled code, to which a failure is a plain panic.
func (m *Machine) enter(fr *Frame, borrowed bool) {
	var failure *Failure
	t := fr.thread
	if borrowed {
		failure = m.enterBorrowed(fr)
	} else {
		t.nested++
		caller, base := t.top, &t.bases[t.nested]
		base.depth, t.top = caller.depth, base
		failure = base.try((*Frame).execute, fr)
		t.top = caller
		t.nested--
	}
	if failure != nil {
		t.run.escaped.Store(failure)
		panic(failure.Value)
	}
}

func (m *Machine) enterBorrowed(fr *Frame) *Failure {
	run, reentries := fr.thread.run, m.reentries.Add(1)
	if reentries > maxReentries && reentries > maxReentries+framesPerGoroutine*m.goroutines.Load() {
		run.overflow(fmt.Sprint(maxReentries, " nested calls through compiled code"), fr.code.Pos)
	}
	failure := fr.thread.top.tryApart(reentries%reentriesPerStack == 0, (*Frame).execute, fr)
	m.reentries.Add(-1)
	if failure != nil && startedByLibrary() {
		run.failAside(failure)
		runtime.Goexit()
	}
	return failure
}

// startedByLibrary reports whether another module started this goroutine, as
// gonum's optimizers do. A panic in it would end the process. Those of lrh
// recover, and a program that calls a cell's function may well do so.
func startedByLibrary() bool {
	try := reflect.ValueOf((*Frame).try).Pointer()
	var callers []uintptr
	for size := 32; len(callers) == cap(callers); size *= 8 {
		callers = make([]uintptr, size)
		callers = callers[:runtime.Callers(0, callers)]
		if slices.ContainsFunc(callers, func(pc uintptr) bool { return runtime.FuncForPC(pc-1).Entry() == try }) {
			return false // an outer call will catch it
		}
	}
	var first string
	for frames, more := runtime.CallersFrames(callers[max(len(callers)-3, 0):]), true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
			first = frame.Function
		}
	}
	host, _, hasPath := strings.Cut(first, "/")
	return hasPath && strings.Contains(host, ".")
}
