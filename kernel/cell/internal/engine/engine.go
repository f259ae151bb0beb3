// Package engine is the first tier: it writes a lowered function as flat Go, has
// yaegi compile that, and steps through the result.
//
// Yaegi miscomputes much ordinary Go, so it is given a function in which
//
//   - every variable is declared at the top, with an erased type;
//   - a statement performs one operation on variables, with no constants;
//   - control flow is "if … goto" and "return";
//   - everything else, calls included, is left to the machine.
//
// The engine steps through the code itself, so that yaegi's variables can be
// those of the machine's frame. This needs a few of yaegi's unexported fields,
// all of which are named in this file; go.mod pins its version.
package engine

import (
	"fmt"
	"io"
	"reflect"
	"unsafe"

	"github.com/traefik/yaegi/interp"

	"lrh/kernel/cell/internal/forge"
	"lrh/kernel/cell/internal/ir"
	"lrh/kernel/cell/internal/machine"
)

// step is yaegi's type bltn: it runs one node in a frame, and returns the next.
type step func(frame unsafe.Pointer) step

// Routine is a function as yaegi has compiled it.
type Routine struct {
	variables   []variable
	sites       []site
	temporaries []reflect.Type
	start       step
	frame       reflect.Type
	dataOffset  uintptr
}

// Compile panics if yaegi does not take the function. Each routine has an
// interpreter of its own, so that none grows with the session.
func Compile(fn *ir.Function) *Routine {
	w := write(fn)
	interpreter := interp.New(interp.Options{Stdout: io.Discard, Stderr: io.Discard, Args: []string{}})
	text := w.text()
	if err := interpreter.Use(interp.Exports{"h/h": w.types}); err != nil {
		panic(err)
	}
	if _, err := interpreter.Eval(text); err != nil {
		panic(err)
	}

	scope := field(reflect.ValueOf(interpreter), "scopes").MapIndex(reflect.ValueOf("main"))
	function := field(field(scope, "sym").MapIndex(reflect.ValueOf("F")), "node")
	slots := field(function, "types").Interface().([]reflect.Type)
	for i, v := range w.variables {
		if slots[i] != v.typ {
			panic(fmt.Sprintf("yaegi keeps a %v where a %v was declared", slots[i], v.typ))
		}
	}
	const body = 3 // among the children of a function's declaration
	start := field(field(field(function, "child").Index(body), "start"), "exec")
	frame := start.Type().In(0).Elem()
	data, _ := frame.FieldByName("data")
	return &Routine{w.variables, w.sites, slots[len(w.variables):], *(*step)(start.Addr().UnsafePointer()), frame, data.Offset}
}

// field returns an unexported field of the struct that pointer points to.
func field(pointer reflect.Value, name string) reflect.Value {
	found := pointer.Elem().FieldByName(name)
	return reflect.NewAt(found.Type(), found.Addr().UnsafePointer()).Elem()
}

// activation is yaegi's side of a call.
type activation struct {
	routine   *Routine
	variables []reflect.Value
	frame     unsafe.Pointer
	control   [controlVariables]int
	next      step
}

func (r *Routine) activate(fr *machine.Frame) *activation {
	data := make([]reflect.Value, len(r.variables)+len(r.temporaries))
	a := &activation{routine: r, variables: data, frame: reflect.New(r.frame).UnsafePointer(), next: r.start}
	for i, v := range r.variables {
		switch {
		case i < controlVariables:
			data[i] = reflect.ValueOf(&a.control[i]).Elem()
		case v.shared != nil:
			data[i] = fr.View(*v.shared)
		case v.constant.IsValid():
			data[i] = v.constant
		default:
			data[i] = forge.View(v.typ, forge.New(forge.DescriptorOf(v.typ)))
		}
	}
	for i, t := range r.temporaries {
		// Those of a composite type only ever stand for a part of something else.
		if t.Kind() != reflect.Array && t.Kind() != reflect.Struct {
			data[len(r.variables)+i] = forge.View(t, forge.New(forge.DescriptorOf(t)))
		}
	}
	*(*[]reflect.Value)(unsafe.Add(a.frame, r.dataOffset)) = data
	return a
}

// Run runs the function from its start, or from where it goes on after a
// recovery, and returns nil when it returns. It asks leave at each turn of a
// loop, and if that says yes, returns the block with which the turn starts.
func (r *Routine) Run(fr *machine.Frame, recovered bool, leave func() bool) *ir.Block {
	a := r.activate(fr)
	if recovered {
		a.control[recoveredVariable] = 1
	}
	for trap := a.resume(fr); trap != returned; trap = a.resume(fr) {
		site := &r.sites[trap]
		fr.At = site.pos
		if site.step(fr); site.loop != nil && leave() {
			return site.loop
		}
	}
	return nil
}

// resume runs until the routine sets its trap, and returns the value. The routine
// must not run to its end, as that is also what yaegi does with a statement
// that it has no code for.
func (a *activation) resume(fr *machine.Frame) int {
	defer a.explain(fr)
	frame, trap := a.frame, &a.control[trapVariable]
	*trap = 0
	for next := a.next; next != nil; {
		if next = next(frame); *trap != 0 {
			a.next = next
			return *trap
		}
	}
	fr.Abort(machine.Fault("the interpreter has stopped early, which is a fault of lrh"))
	return 0
}

// explain puts Go's error, at its position, in place of the one that reflect gave yaegi.
func (a *activation) explain(fr *machine.Frame) {
	value := recover()
	if value == nil {
		return
	}
	site := &a.routine.sites[a.control[siteVariable]]
	if site.index != 0 {
		index, bound := int(a.variables[site.index].Int()), a.variables[site.bound]
		if !bound.CanInt() {
			bound = reflect.ValueOf(bound.Len())
		}
		if length := int(bound.Int()); uint(index) >= uint(length) {
			fr.Fail(site.pos, machine.IndexError(index, length, site.unsigned))
		}
	}
	if site.mayBeNil {
		value = machine.NilError()
	}
	fr.Fail(site.pos, value)
}
