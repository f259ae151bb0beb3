package engine

import (
	"fmt"
	"go/token"
	"reflect"
	"strings"

	"lrh/kernel/cell/internal/forge"
	"lrh/kernel/cell/internal/ir"
	"lrh/kernel/cell/internal/machine"
)

// The first variables of a routine are integers by which it talks to the engine.
const (
	trapVariable      = iota // setting it to the number of a site suspends the routine
	siteVariable             // the last site passed at which yaegi can itself fail
	recoveredVariable        // not zero if the routine is to go on after a recovery
	controlVariables
)

// returned is the trap by which a routine returns. The sites follow it.
const returned = 1

// site is a place where the routine asks for a step, or can itself fail.
type site struct {
	pos  token.Pos
	step machine.Step
	loop *ir.Block // if a turn of a loop starts here

	mayBeNil     bool
	index, bound name // of an indexing; the bound is a length or has one
	unsigned     bool
}

// variable is the frame's, or a constant, or else for use within one statement.
type variable struct {
	typ      reflect.Type
	shared   *machine.Variable
	constant reflect.Value
}

// name is the number of a variable.
type name int

func (n name) String() string { return fmt.Sprint("v", int(n)) }

var intType = reflect.TypeFor[int]()

// writer writes one function.
type writer struct {
	body      strings.Builder
	variables []variable
	sites     []site
	types     map[string]reflect.Value
	typeNames map[reflect.Type]string

	names map[any]name // of the frame's variables and of some constants
	free  map[reflect.Type][]name
	taken []name
}

func write(fn *ir.Function) *writer {
	w := &writer{
		sites: make([]site, returned+1), types: map[string]reflect.Value{}, typeNames: map[reflect.Type]string{},
		names: map[any]name{}, free: map[reflect.Type][]name{},
	}
	for range controlVariables {
		w.declare(variable{typ: intType})
	}
	if fn.Recovered != nil {
		w.line("if %v != %v { goto L%d }", name(recoveredVariable), w.constant(reflect.ValueOf(0)), fn.Recovered.Index)
	}
	for _, block := range fn.Blocks {
		w.block(block)
	}
	return w
}

func (w *writer) text() string {
	var text strings.Builder
	// The declarations are jumped over, as they would replace the variables.
	text.WriteString("package main\nimport . \"h\"\nfunc F() {\ngoto Start\n")
	for i, v := range w.variables {
		fmt.Fprintf(&text, "var %v %s\n", name(i), w.typeName(v.typ))
	}
	text.WriteString("Start:\n" + w.body.String() + "}\n")
	return text.String()
}

func (w *writer) typeName(t reflect.Type) string {
	if forge.Basic(t.Kind()) == t {
		return t.String()
	}
	if w.typeNames[t] == "" {
		text := fmt.Sprint("T", len(w.types))
		w.types[text], w.typeNames[t] = reflect.Zero(reflect.PointerTo(t)), text
	}
	return w.typeNames[t]
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(&w.body, format+"\n", args...) }

func (w *writer) declare(v variable) name {
	w.variables = append(w.variables, v)
	return name(len(w.variables) - 1)
}

func (w *writer) named(key any, v variable) name {
	if w.names[key] == 0 {
		w.names[key] = w.declare(v)
	}
	return w.names[key]
}

// constant returns a variable that holds a value. Constants are not written as
// literals, because yaegi gives those wrong types and values.
func (w *writer) constant(value reflect.Value) name {
	v := variable{typ: value.Type(), constant: value}
	if value.CanInt() || value.Kind() == reflect.Bool || value.Kind() == reflect.Pointer {
		return w.named([1]any{value.Interface()}, v)
	}
	return w.declare(v)
}

// scratch returns a variable for use within the current statement.
func (w *writer) scratch(t reflect.Type) (n name) {
	if free := w.free[t]; len(free) > 0 {
		n, w.free[t] = free[len(free)-1], free[:len(free)-1]
	} else {
		n = w.declare(variable{typ: t})
	}
	w.taken = append(w.taken, n)
	return n
}

func (w *writer) endStatement() {
	for _, n := range w.taken {
		w.free[w.variables[n].typ] = append(w.free[w.variables[n].typ], n)
	}
	w.taken = nil
}

// site has the machine perform the site's step, or says where and how the next line can fail.
func (w *writer) site(s site) {
	control := name(trapVariable)
	if s.step == nil {
		control = siteVariable
	}
	w.line("%v = %d", control, len(w.sites))
	w.sites = append(w.sites, s)
}

func (w *writer) block(b *ir.Block) {
	if b.Index > 0 || b.StartsLoop {
		w.line("L%d:", b.Index)
	}
	start := w.body.Len()
	if b.StartsLoop {
		w.site(site{pos: b.LoopPos, step: (*machine.Frame).Poll, loop: b})
	}
	for _, s := range b.Statements {
		w.statement(s)
		w.endStatement()
	}
	next := b.Then
	if b.Condition != nil {
		w.line("if %s { goto L%d }", w.condition(b.Condition), b.Then.Index)
		w.endStatement()
		next = b.Else
	}
	if next == nil {
		w.line("%v = %d\nreturn", name(trapVariable), returned)
	} else if next.Index != b.Index+1 || w.body.Len() == start { // a label needs a statement of its own
		w.line("goto L%d", next.Index)
	}
}

func (w *writer) statement(s ir.Statement) {
	switch {
	case s.Step != nil:
		w.site(site{pos: s.Pos, step: s.Step})
	case s.Target.Kind == ir.Variable:
		w.compute(w.atom(s.Target), s.Value)
	default:
		value := w.atom(s.Value)
		target := w.place(s.Target)
		w.guard(target)
		w.line("%s = %v", target.text, value)
	}
}

func (w *writer) condition(e *ir.Expr) string {
	if e.Kind == ir.Binary && e.X.Type.Kind() >= reflect.Int && e.X.Type.Kind() <= reflect.Float64 {
		return fmt.Sprintf("%v %v %v", w.atom(e.X), e.Op, w.atom(e.Y))
	}
	return w.atom(e).String()
}

// atom returns a variable that holds a value until the current statement ends.
func (w *writer) atom(e *ir.Expr) name {
	switch e.Kind {
	case ir.Constant:
		return w.constant(e.Value)
	case ir.Variable:
		return w.named(e.Variable, variable{typ: e.Type, shared: e.Variable})
	}
	result := w.scratch(e.Type)
	w.compute(result, e)
	return result
}

var builtins = map[ir.Kind]string{ir.Len: "len", ir.Cap: "cap", ir.Real: "real", ir.Imag: "imag"}

func (w *writer) compute(dest name, e *ir.Expr) {
	switch e.Kind {
	case ir.Constant, ir.Variable, ir.Deref, ir.Field, ir.Index:
		source := w.place(e)
		w.guard(source)
		w.line("%v = %s", dest, source.text)
	case ir.Address:
		source := w.place(e.X)
		w.guard(source)
		w.line("%v = &%s", dest, source.text)
	case ir.Unary:
		w.line("%v = %v%v", dest, e.Op, w.atom(e.X))
	case ir.Binary:
		w.binary(dest, e)
	case ir.Convert:
		w.line("%v = %v(%v)", dest, e.Type, w.atom(e.X))
	case ir.IsNil:
		w.line("%v = %v == nil", dest, w.atom(e.X))
	case ir.Complex:
		w.line("%v = complex(%v, %v)", dest, w.atom(e.X), w.atom(e.Y))
	case ir.Min, ir.Max:
		x, y, best, beats := w.atom(e.X), w.atom(e.Y), w.scratch(e.Type), map[ir.Kind]string{ir.Min: "<", ir.Max: ">"}[e.Kind]
		w.line("%[1]v = %[2]v\nif %[3]v %[4]s %[1]v { %[1]v = %[3]v }\n%[5]v = %[1]v", best, x, y, beats, dest)
	default:
		w.line("%v = %s(%v)", dest, builtins[e.Kind], w.atom(e.X))
	}
}

func (w *writer) binary(dest name, e *ir.Expr) {
	x, y := w.atom(e.X), w.atom(e.Y)
	isConstant := e.Y.Kind == ir.Constant
	switch e.Op {
	case token.SHL, token.SHR:
		if ir.IsSigned(e.Y.Type) && (!isConstant || e.Y.Value.Int() < 0) {
			w.line("if %v < %v {", y, w.constant(reflect.Zero(e.Y.Type)))
			w.site(site{pos: e.Pos, step: func(*machine.Frame) { panic(machine.ShiftError()) }})
			w.line("}")
		}
	case token.QUO, token.REM:
		if (ir.IsSigned(e.Type) || ir.IsUnsigned(e.Type)) && (!isConstant || e.Y.Value.IsZero()) {
			w.site(site{pos: e.Pos})
		}
	}
	w.line("%v = %v %v %v", dest, x, e.Op, y)
}

// place is an expression that can be read, assigned or have its address taken.
// It has at most one indexing that can fail.
type place struct {
	text    string
	pointer name // p, if text is *p
	site
}

func (w *writer) place(e *ir.Expr) place {
	switch e.Kind {
	case ir.Deref:
		pointer := w.atom(e.X)
		return place{fmt.Sprint("*", pointer), pointer, site{pos: e.Pos, mayBeNil: e.X.Kind != ir.Constant || e.X.Value.IsNil()}}
	case ir.Field:
		outer := w.place(e.X)
		if outer.pointer != 0 {
			outer.text = outer.pointer.String()
		}
		return place{text: fmt.Sprint(outer.text, ".F", e.Field), site: outer.site}
	case ir.Index:
		return w.element(e)
	}
	return place{text: w.atom(e).String()}
}

func (w *writer) element(e *ir.Expr) place {
	if e.X.Type.Kind() != reflect.Array {
		sequence, index := w.atom(e.X), w.atom(e.Y)
		return place{text: fmt.Sprintf("%v[%v]", sequence, index), site: site{pos: e.Pos, index: index, bound: sequence, unsigned: e.Unsigned}}
	}
	outer := w.place(e.X)
	_, inRange := e.ConstantOffset()
	if outer.index != 0 && !inRange {
		outer = w.detour(outer, e.X.Type)
	}
	if outer.pointer != 0 {
		outer.text = "(" + outer.text + ")"
	}
	index := w.atom(e.Y)
	result := place{text: fmt.Sprintf("%s[%v]", outer.text, index), site: outer.site}
	if !inRange {
		result.pos, result.index, result.bound, result.unsigned = e.Pos, index, w.constant(reflect.ValueOf(e.X.Type.Len())), e.Unsigned
	}
	return result
}

// detour reaches a place through its address, so that another indexing can follow.
func (w *writer) detour(p place, t reflect.Type) place {
	address := w.scratch(reflect.PointerTo(t))
	w.guard(p)
	w.line("%v = &%s", address, p.text)
	return place{text: fmt.Sprint("*", address), pointer: address}
}

// guard comes right before the line that uses a place.
func (w *writer) guard(p place) {
	if p.index != 0 || p.mayBeNil {
		w.site(p.site)
	}
}
