// Package lower turns type-checked Go into the form of package ir, links it with
// the machine, and decides which tier runs it.
//
// Package go/ssa makes all that is implicit explicit: it folds constants,
// instantiates generics, spells out conversions and embedded fields, and turns
// loops, switches and ranges into jumps. Its arithmetic, loads and stores become
// expressions, in the order in which the compiler evaluates them (order.go). All
// else, calls included, becomes an operation of the machine. So a tier sees no
// methods, interfaces, closures, maps, channels or defer.
//
// Each type gets the run-time descriptor that the compiler would give it
// (types.go, forge.go). A function that a later cell can redefine is called
// through a slot, and a variable is found by its name and layout.
package lower

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"io"
	"reflect"
	"sync"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"lrh/kernel/cell/internal/forge"
	"lrh/kernel/cell/internal/machine"
)

// CellPath is the path of every cell's package.
const CellPath = "main"

// Host supplies what is compiled.
type Host interface {
	// Value returns a function, a method with its receiver as the first
	// parameter, or a pointer to a variable. It is invalid if object is interpreted.
	Value(object types.Object) reflect.Value
	// Type returns nil if the type is interpreted.
	Type(object *types.TypeName) reflect.Type
	// Stream returns what to put in place of an *os.File that is converted to
	// io.Reader or io.Writer.
	Stream(file any) any
	// Stderr is where print and println write.
	Stderr() io.Writer
}

// Refusal is an error in valid Go that cannot be run.
type Refusal struct {
	Pos     token.Pos
	Message string
}

func (r *Refusal) Error() string { return r.Message }

// Fault is the refusal that stands for a panic while compiling.
func Fault(value any) *Refusal {
	return &Refusal{Message: fmt.Sprintf("lrh cannot run this code, which is a fault of lrh: %v", value)}
}

// Program is all the code of a session.
type Program struct {
	// mutex is held while lowering, which running code can ask for: methods are
	// lowered when they are first called through an interface.
	mutex   sync.Mutex
	ssa     *ssa.Program
	host    Host
	machine *machine.Machine

	untilHot int64 // see [tiers]

	types     typeutil.Map // → reflect.Type
	forged    map[string]reflect.Type
	unbound   []func() // sets the methods of types once they are all defined
	noEntries map[reflect.Type]string

	functions map[*ssa.Function]*machine.Function
	slots     map[slotKey]*machine.Function
	lowered   map[*ssa.Function]bool
	queue     []*ssa.Function
	staged    []func() // what a successful compilation changes
	storage   map[any]reflect.Value
	premises  map[*types.Package]Premises
}

// Premises are what the functions of a package rest on, by their syntax.
type Premises map[ast.Node][]*machine.Premise

// slotKey identifies a cell's function across redefinitions, by its name and layouts.
type slotKey struct{ name, receiver, signature string }

// NewProgram returns an empty program. Yaegi runs each function for untilHot
// calls and turns of its loops.
func NewProgram(fset *token.FileSet, host Host, m *machine.Machine, untilHot int64) *Program {
	return &Program{
		ssa:  ssa.NewProgram(fset, ssa.NaiveForm|ssa.InstantiateGenerics|ssa.BareInits),
		host: host, machine: m, untilHot: untilHot,
		forged:    map[string]reflect.Type{},
		noEntries: map[reflect.Type]string{},
		functions: map[*ssa.Function]*machine.Function{},
		slots:     map[slotKey]*machine.Function{},
		lowered:   map[*ssa.Function]bool{},
		storage:   map[any]reflect.Value{},
		premises:  map[*types.Package]Premises{},
	}
}

// NewInfo returns the type information that Add needs, empty.
func NewInfo() *types.Info {
	return &types.Info{
		Types:        map[ast.Expr]types.TypeAndValue{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Implicits:    map[ast.Node]types.Object{},
		Instances:    map[*ast.Ident]types.Instance{},
		Scopes:       map[ast.Node]*types.Scope{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		FileVersions: map[*ast.File]string{},
	}
}

// Add makes a checked package known. Its imports must have been added. A wholly
// compiled package needs neither files nor info.
func (p *Program) Add(pkg *types.Package, files []*ast.File, info *types.Info) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.ssa.CreatePackage(pkg, files, info, false)
}

// Assume gives the functions of a package premises, before they are compiled.
func (p *Program) Assume(pkg *types.Package, premises Premises) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.premises[pkg] = premises
}

func (p *Program) premisesOf(fn *ssa.Function) []*machine.Premise {
	outermost := fn
	for outermost.Parent() != nil {
		outermost = outermost.Parent()
	}
	pkg := cmp.Or(outermost.Origin(), outermost).Pkg
	if pkg == nil {
		return nil
	}
	return p.premises[pkg.Pkg][fn.Syntax()]
}

// Compile lowers the functions of an added package and all that they call, and
// returns the package's initializer. Only if it succeeds do they replace a
// cell's earlier functions of the same name and type.
func (p *Program) Compile(pkg *types.Package, functions []*types.Func) (initializer machine.Step, err error) {
	err = p.transact(func() {
		built := p.ssa.Package(pkg)
		built.Build()
		initializer = func(*machine.Frame) {}
		if fn := built.Func("init"); len(fn.Blocks) > 1 || len(fn.Blocks[0].Instrs) > 1 {
			initializer = p.require(fn).Call(nil, nil)
		}
		for _, object := range functions {
			if object.Signature().TypeParams().Len() == 0 && object.Signature().RecvTypeParams().Len() == 0 {
				p.require(p.ssa.FuncValue(object))
			}
		}
	})
	return initializer, err
}

// Function returns the call of a function that has been compiled, and has neither parameters nor results.
func (p *Program) Function(object *types.Func) machine.Step {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.functions[p.ssa.FuncValue(object)].Call(nil, nil)
}

// Variable returns the storage of a package-level variable, in its erased type.
func (p *Program) Variable(object *types.Var) (variable reflect.Value, err error) {
	err = p.transact(func() { variable = p.variable(object).Elem() })
	return variable, err
}

func (p *Program) transact(start func()) (err error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	done := 0
	defer func() {
		if value := recover(); value != nil {
			err = asRefusal(value, p.queue[done:])
			for _, fn := range p.queue {
				delete(p.lowered, fn)
			}
		}
		p.queue, p.staged = nil, nil
	}()
	start()
	for ; done < len(p.queue); done++ {
		fn := p.queue[done]
		target, code := p.function(fn), p.lower(fn)
		p.staged = append(p.staged, func() { target.SetCode(code) })
	}
	for _, change := range p.staged {
		change()
	}
	return nil
}

func asRefusal(value any, unfinished []*ssa.Function) *Refusal {
	refusal, ok := value.(*Refusal)
	if !ok {
		refusal = Fault(value)
	}
	if !refusal.Pos.IsValid() && len(unfinished) > 0 {
		refusal.Pos = unfinished[0].Pos()
	}
	return refusal
}

func refuse(pos token.Pos, format string, args ...any) {
	panic(&Refusal{pos, fmt.Sprintf(format, args...)})
}

// require returns a function that is lowered before the transaction ends.
func (p *Program) require(fn *ssa.Function) *machine.Function {
	if !p.lowered[fn] {
		p.lowered[fn] = true
		p.queue = append(p.queue, fn)
	}
	return p.function(fn)
}

// function returns the target of calls to fn.
func (p *Program) function(fn *ssa.Function) *machine.Function {
	if f := p.functions[fn]; f != nil {
		return f
	}
	f := machine.NewFunction()
	if declaredByCell(fn) {
		key := slotKey{name: fn.Name(), signature: Layout(fn.Signature)}
		if receiver := fn.Signature.Recv(); receiver != nil {
			key.receiver = Layout(receiver.Type())
		}
		if p.slots[key] == nil {
			p.slots[key] = f
		}
		f = p.slots[key]
	}
	p.functions[fn] = f
	return f
}

// declaredByCell reports whether a later cell can redefine the function.
func declaredByCell(fn *ssa.Function) bool {
	object := fn.Object()
	return object != nil && object.Pkg() != nil && object.Pkg().Path() == CellPath && fn.Synthetic == "" &&
		len(fn.TypeArgs()) == 0 && object.Name() != "init" && object.Name() != "_"
}

// variable returns an erased pointer to a package-level variable. A cell's
// variables of one name and layout share their storage, so that code from
// earlier cells sees the latest.
func (p *Program) variable(object *types.Var) reflect.Value {
	t := p.erased(types.NewPointer(object.Type()))
	if pointer := p.host.Value(object); pointer.IsValid() {
		return forge.Retype(pointer, t)
	}
	var key any = object
	if object.Pkg().Path() == CellPath {
		key = object.Name() + " " + Layout(object.Type())
	}
	if !p.storage[key].IsValid() {
		if int(t.Elem().Size()) > machine.MemoryLimit() {
			refuse(object.Pos(), "%s is too large for this machine's memory", object.Name())
		}
		p.storage[key] = reflect.New(t.Elem())
	}
	return forge.Retype(p.storage[key], t)
}
