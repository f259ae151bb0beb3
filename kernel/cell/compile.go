package cell

import (
	"go/ast"
	"go/types"
	"reflect"
	"slices"

	"lrh/kernel/cell/internal/lower"
	"lrh/kernel/cell/internal/machine"
)

// compiled is a cell that is ready to run, and whose definitions are in the session.
type compiled struct {
	packages    []localPackage // to initialize first
	initializer machine.Step
	hoisted     map[string]reflect.Value // the variables that the initializer sets
	steps       []machine.Step           // the statements, then main
	ending      ending

	// previous has what each of the cell's variables replaced, in case the cell
	// does not get as far as giving it a value.
	previous map[string]*definition
}

type localPackage struct {
	pkg         *types.Package
	initializer machine.Step
}

// compile checks and lowers a cell. It changes the session only if it succeeds.
func (st *state) compile(u *unit) (_ *compiled, err error) {
	st.mutex.Lock()
	defer st.mutex.Unlock()
	defer func() {
		if value := recover(); value != nil {
			err = lower.Fault(value)
		}
	}()
	a := st.check(u)
	if len(a.problems) > 0 {
		return nil, a.problems
	}
	c := &compiled{ending: a.ending(), hoisted: map[string]reflect.Value{}, previous: map[string]*definition{}}
	var imports []*types.Package
	for _, imported := range u.imports {
		imports = append(imports, imported.pkg)
	}
	for _, pkg := range st.library.Uninitialized(imports) {
		initializer, err := st.program.Compile(pkg, nil)
		if err != nil {
			return nil, err
		}
		c.packages = append(c.packages, localPackage{pkg, initializer})
	}
	if err := st.lower(a, c); err != nil {
		return nil, err
	}
	st.commit(a, c)
	return c, nil
}

func (st *state) lower(a *attempt, c *compiled) (err error) {
	u := a.revision.unit
	st.program.Assume(a.pkg, a.premises())
	a.liftVariables()
	st.program.Add(a.pkg, []*ast.File{a.statements, a.decls}, a.info)
	for _, decl := range a.revision.hoisted {
		for name, identifier := range declared(decl) {
			if c.hoisted[name], err = st.program.Variable(a.info.Defs[identifier].(*types.Var)); err != nil {
				return err
			}
		}
	}

	var steps []*types.Func
	if len(a.body.Body.List) > 0 {
		steps = append(steps, a.info.Defs[a.body.Name].(*types.Func))
	}
	if main := u.function("main"); main != nil && u.callMain && !a.statementsMention("main") {
		steps = append(steps, a.info.Defs[main.Name].(*types.Func))
	}
	functions := slices.Clone(steps)
	for _, decl := range a.decls.Decls {
		if function, ok := decl.(*ast.FuncDecl); ok && function.Name.Name != "_" {
			functions = append(functions, a.info.Defs[function.Name].(*types.Func))
		}
	}
	if c.initializer, err = st.program.Compile(a.pkg, functions); err != nil {
		return err
	}
	for _, step := range steps {
		c.steps = append(c.steps, st.program.Function(step))
	}
	return nil
}

func (a *attempt) statementsMention(name string) bool {
	mentioned := mentions{}
	mentioned.add(a.body)
	return mentioned[name] != nil
}

func (st *state) commit(a *attempt, c *compiled) {
	for _, name := range a.revision.removed {
		st.redefine(name, nil)
	}
	for name, d := range a.definitions {
		if _, isVariable := d.object.(*types.Var); isVariable && d.origin == a.revision.unit {
			c.previous[name] = st.definitions[name]
		}
		st.redefine(name, d)
	}
	for _, imported := range a.revision.unit.imports {
		if imported.name == "." && !slices.Contains(st.dotImports, imported.pkg) {
			st.dotImports = append(st.dotImports, imported.pkg)
		}
	}
}

// takeBack gives names their previous definitions, and brings their users up to date.
func (st *state) takeBack(previous map[string]*definition) error {
	u := newUnit()
	st.mutex.Lock()
	for name, d := range previous {
		if d == nil || !interchangeable(d.object, st.definitions[name].object) {
			u.refresh = append(u.refresh, name)
		}
		st.redefine(name, d)
	}
	st.mutex.Unlock()
	if len(u.refresh) == 0 {
		return nil
	}
	_, err := st.compile(u)
	return err
}
