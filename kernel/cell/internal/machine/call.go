package machine

import (
	"math"
	"reflect"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

// passing has the moves of a call: to the callee's frame, and back.
type passing struct{ arguments, results forge.Moves }

func passingOf(in, out []Variable) passing {
	var layout Layout
	parameters, results := layout.addLike(in), layout.addLike(out)
	return passing{movesOf(parameters, in), movesOf(out, results)}
}

// call makes a call from fr. It is [thread.frame], [Frame.execute] and
// [Frame.release] in one function, as calls are what scripts do most.
func (p *passing) call(fr *Frame, code *Code, c *closure, boxed *boxedReceiver, receiver unsafe.Pointer) {
	t := fr.thread
	callee := t.idleFrame(code)
	if callee == nil {
		callee = t.newFrame(code)
	}
	setPointer(&callee.closure, c)
	if boxed != nil {
		boxed.load(callee, receiver)
	}
	if !p.arguments.DoWord(callee.memory(), fr.memory()) {
		p.arguments.Do(callee.memory(), fr.memory())
	}
	caller := callee.push(t)
	if callee.needsCheck(t) {
		callee.executeChecked()
	} else {
		(*code.body.Load())(callee)
	}
	t.top = caller
	if !p.results.DoWord(fr.memory(), callee.memory()) {
		p.results.Do(fr.memory(), callee.memory())
	}
	if code.holdsPointers {
		callee.clear()
	}
	callee.makeIdle()
}

// Call is the operation that calls the function.
//
//go:noinline
func (f *Function) Call(in, out []Variable) Step {
	p := passingOf(in, out)
	return func(fr *Frame) { p.call(fr, f.currentCode(fr.thread), nil, nil, nil) }
}

// CallValue calls the function value in[0] with the other operands.
func CallValue(in, out []Variable) Step {
	function, p := in[0].Offset, passingOf(in[1:], out)
	receiver, compiled := forge.NewReceiver(in[1:], out), newCompiledCall(in[0].Type, in[1:], out)
	return func(fr *Frame) {
		value := *Slot[unsafe.Pointer](fr, function)
		if c := closureIn(value, receiver); c != nil {
			p.call(fr, c.gate.function.currentCode(fr.thread), c, nil, nil)
		} else if value != nil {
			compiled.call(fr, value)
		} else {
			panic(NilError())
		}
	}
}

// CallCompiled calls a compiled function.
//
//go:noinline
func CallCompiled(function reflect.Value) Op {
	return func(in, out []Variable) Step {
		call, value := newCompiledCall(function.Type(), in, out), forge.Word(function)
		if caller := call.caller; caller != nil && !call.interfaces {
			return func(fr *Frame) {
				caller.Call(value, fr.memory())
				fr.Poll()
			}
		}
		return func(fr *Frame) { call.call(fr, value) }
	}
}

// CallMath calls a function of package math. Many take less time than a general call.
//
//go:noinline
func CallMath(name string, function reflect.Value) Op {
	return func(in, out []Variable) Step {
		f, ok := function.Interface().(func(float64) float64)
		if !ok {
			return CallCompiled(function)(in, out)
		}
		x, result := in[0].Offset, out[0].Offset
		switch name {
		case "Abs":
			return func(fr *Frame) { *Slot[float64](fr, result) = math.Abs(*Slot[float64](fr, x)) }
		case "Sqrt":
			return func(fr *Frame) { *Slot[float64](fr, result) = math.Sqrt(*Slot[float64](fr, x)) }
		}
		return func(fr *Frame) { *Slot[float64](fr, result) = f(*Slot[float64](fr, x)) }
	}
}

// compiledCall calls compiled functions of one type with some variables.
type compiledCall struct {
	signature  reflect.Type
	in, out    []Variable
	caller     *forge.Caller // nil if the call needs reflection
	interfaces bool          // among the arguments
}

func newCompiledCall(signature reflect.Type, in, out []Variable) *compiledCall {
	c := &compiledCall{signature: signature, in: in, out: out, caller: forge.NewCaller(in, out)}
	for t := range signature.Ins() {
		if t.Kind() == reflect.Slice && signature.IsVariadic() {
			t = t.Elem()
		}
		c.interfaces = c.interfaces || t.Kind() == reflect.Interface
	}
	return c
}

func (c *compiledCall) call(fr *Frame, function unsafe.Pointer) {
	if c.caller == nil || c.interfaces && fr.thread.run.machine.branched.Load() {
		c.callReflecting(fr, function)
	} else {
		c.caller.Call(function, fr.memory())
	}
	fr.Poll()
}

func (c *compiledCall) callReflecting(fr *Frame, function unsafe.Pointer) {
	m, t := fr.thread.run.machine, c.signature
	args := make([]reflect.Value, len(c.in))
	for i, v := range c.in {
		args[i] = forge.View(t.In(i), fr.address(v.Offset))
		if m.branched.Load() {
			args[i] = m.renewArgument(args[i], t.IsVariadic() && i == len(args)-1)
		}
	}
	call := reflect.Value.Call
	if t.IsVariadic() {
		call = reflect.Value.CallSlice
	}
	for i, result := range call(forge.View(t, unsafe.Pointer(&function)), args) {
		forge.Assign(fr.View(c.out[i]), result)
	}
}
