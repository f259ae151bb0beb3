package cell

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"lrh/kernel/cell/internal/library"
	"lrh/kernel/cell/internal/lower"
	"lrh/kernel/cell/internal/source"
)

// attempt is one pass of go/types over a cell and some earlier definitions.
//
// The cell's statements form a function, so that Go's own rules decide what
// each name in them means. The variables that they declare are then shown to
// the other functions, whose bodies are checked afterwards.
type attempt struct {
	revision *revision
	pkg      *types.Package
	outer    *types.Scope // around that of pkg, with what the cell takes from the session
	info     *types.Info

	body       *ast.FuncDecl // of the statements
	statements *ast.File
	decls      *ast.File
	finalCall  *ast.ExprStmt
	earlier    map[string]ast.Decl // the definitions that are checked again
	qualifiers map[*types.Package]string

	positional map[*ast.CompositeLit][]string // the literals that need keys

	problems        source.Problems   // in the cell
	badBody, failed map[string]string // in earlier definitions
	definitions     map[string]*definition
	retyped         map[string]*types.Var
}

func isCell(pkg *types.Package) bool { return pkg != nil && pkg.Path() == lower.CellPath }

func (r *revision) attempt() *attempt {
	a := r.attemptWith(nil)
	if len(a.positional) > 0 {
		return r.attemptWith(a.positional)
	}
	return a
}

func (r *revision) attemptWith(positional map[*ast.CompositeLit][]string) *attempt {
	defer addKeys(positional)()
	a := &attempt{
		positional: map[*ast.CompositeLit][]string{},
		revision:   r, pkg: types.NewPackage(lower.CellPath, "main"), info: lower.NewInfo(),
		earlier: map[string]ast.Decl{}, qualifiers: map[*types.Package]string{},
		badBody: map[string]string{}, failed: map[string]string{},
		definitions: map[string]*definition{}, retyped: map[string]*types.Var{},
	}
	// go/types expects a declaration for each type in the package's own scope.
	a.outer = types.NewScope(types.Universe, token.NoPos, token.NoPos, "session")
	*a.pkg.Scope() = *types.NewScope(a.outer, token.NoPos, token.NoPos, "cell")
	a.wrapStatements()
	a.statements = &ast.File{Name: ast.NewIdent("main"), Decls: []ast.Decl{a.body}}
	a.decls = &ast.File{Name: ast.NewIdent("main"), Decls: slices.Concat(r.unit.decls, r.hoisted)}
	mentioned := maps.Clone(r.unit.mentions)
	for _, name := range slices.Sorted(maps.Keys(r.again)) {
		if r.failed[name] != "" {
			continue
		}
		if decl := a.restate(r.definitions[name]); decl != nil {
			a.earlier[name], a.decls.Decls = decl, append(a.decls.Decls, decl)
			mentioned.add(decl)
		}
	}
	a.populate(mentioned)

	config := types.Config{GoVersion: library.GoVersion, Error: func(err error) { a.report(err.(types.Error)) }}
	_ = types.NewChecker(&config, r.sources.Files, a.pkg, a.info).Files([]*ast.File{a.statements, a.decls}) // each error is reported
	a.findPositional()
	a.checkBeyondTypes()
	a.checkFractions()
	a.collect()
	return a
}

// populate puts in scope of the new package what its source mentions, which costs the
// same however much the session holds.
func (a *attempt) populate(mentioned mentions) {
	r, scope := a.revision, a.pkg.Scope()
	dots := slices.Clone(r.dotImports)
	for _, imported := range r.unit.imports {
		if imported.name == "." {
			dots = append(dots, imported.pkg)
		} else if imported.name != "_" {
			name := types.NewPkgName(imported.pos, a.pkg, imported.name, imported.pkg)
			a.definitions[imported.name] = &definition{name: imported.name, object: name}
			if other, ok := scope.Insert(name).(*types.PkgName); ok && other.Imported() != imported.pkg {
				a.fail(imported.pos, imported.name+" redeclared in this block")
			}
		}
	}
	for _, name := range r.supportPackageScope().Names() {
		a.outer.Insert(r.supportPackageScope().Lookup(name))
	}
	for name, members := range mentioned {
		if r.fresh[name] || a.earlier[name] != nil {
			continue
		}
		object := r.lookup(name, members, dots)
		if _, isVariable := object.(*types.Var); r.failed[name] != "" && !isVariable {
			continue
		}
		if imported, ok := object.(*types.PkgName); ok {
			object = types.NewPkgName(token.NoPos, a.pkg, name, imported.Imported())
		}
		if object != nil {
			a.outer.Insert(object)
		}
	}
}

// lookup returns what a name means in the session, or nil. A package imports
// itself only if members are selected from its name.
func (st *state) lookup(name string, members []string, dots []*types.Package) types.Object {
	if d := st.definitions[name]; d != nil {
		return d.object
	}
	for _, pkg := range slices.Backward(dots) {
		if object := pkg.Scope().Lookup(name); object != nil && object.Exported() {
			return object
		}
	}
	if len(members) > 0 {
		if pkg := st.library.Named(name, members); pkg != nil {
			return types.NewPkgName(token.NoPos, nil, name, pkg)
		}
	}
	return nil
}

// restate returns the declaration by which an earlier definition is checked again.
func (a *attempt) restate(d *definition) ast.Decl {
	switch decl := d.decl.(type) {
	case nil:
		return a.restateVariable(d)
	case *ast.FuncDecl:
		if message := a.revision.badBody[d.name]; message != "" {
			stub := *decl
			stub.Body = failingBody(decl.Name.Pos(), d.name+" no longer compiles: "+message)
			return &stub
		}
	case *ast.GenDecl:
		if decl.Tok == token.CONST {
			return onlyConstant(decl, d.name)
		}
	}
	return d.decl
}

// restateVariable spells out a variable's type, so that it comes to mean the
// types that are declared again.
func (a *attempt) restateVariable(d *definition) ast.Decl {
	typ := types.TypeString(d.object.Type(), func(pkg *types.Package) string {
		if !isCell(pkg) && a.qualifiers[pkg] == "" {
			a.qualifiers[pkg] = fmt.Sprint(hiddenPrefix, "Package", len(a.qualifiers))
			a.pkg.Scope().Insert(types.NewPkgName(token.NoPos, a.pkg, a.qualifiers[pkg], pkg))
		}
		return a.qualifiers[pkg]
	})
	file, problems := a.revision.sources.ParseFile(&source.Text{Content: "package main; var " + d.name + " " + typ, Hidden: true})
	if problems != nil {
		a.failed[d.name] = problems.Error()
		return nil
	}
	return file.Decls[0]
}

// onlyConstant blanks the other names of a group, which keeps the value of iota.
func onlyConstant(group *ast.GenDecl, name string) ast.Decl {
	clone := *group
	clone.Specs = nil
	for _, spec := range group.Specs {
		copied := *spec.(*ast.ValueSpec)
		copied.Names = slices.Clone(copied.Names)
		for i, identifier := range copied.Names {
			if identifier.Name != name {
				copied.Names[i] = identifierAt(identifier.Pos(), "_")
			}
		}
		clone.Specs = append(clone.Specs, &copied)
	}
	return &clone
}

var cellQualifier = regexp.MustCompile(`\bmain\.|"main"\.| in argument to ` + hiddenPrefix + `\w+`)

func (a *attempt) report(err types.Error) {
	message := cellQualifier.ReplaceAllString(err.Msg, "")
	switch {
	case message == "undefined: "+endName:
		a.shareVariables()
	case strings.Contains(message, "declared and not used") && !strings.HasPrefix(message, "label "):
	case a.finalCall != nil && strings.HasSuffix(message, " is not used") && err.Pos == a.finalCall.Pos():
	case strings.HasPrefix(message, "\t"): // a note on the previous error
	default:
		a.fail(err.Pos, message)
	}
}

// fail records an error against the cell, or the earlier definition that it lies in.
func (a *attempt) fail(pos token.Pos, message string) {
	problem := a.revision.sources.ProblemAt(pos, message)
	inCell := true
	for name, decl := range a.earlier {
		if pos < decl.Pos() || pos > decl.End() {
			continue
		}
		inCell = false
		failures := a.failed
		if function, ok := decl.(*ast.FuncDecl); ok && pos >= function.Body.Pos() {
			failures = a.badBody
		}
		failures[name] = cmp.Or(failures[name], describe(problem))
	}
	if inCell {
		problem.Message = a.explain(message)
		a.problems = append(a.problems, problem)
	}
}

// explain adds what the history of the session has to do with an error.
func (a *attempt) explain(message string) string {
	r := a.revision
	if name, ok := strings.CutPrefix(message, "undefined: "); ok && r.definitions[name] != nil {
		if why := cmp.Or(r.failed[name], r.definitions[name].broken); why != "" {
			return name + " no longer compiles: " + why
		}
	}
	if name, ok := strings.CutPrefix(message, "undefined: "); ok && slices.Contains(r.library.Names(), name) {
		return "use of package " + name + " without selector"
	}
	for _, word := range strings.FieldsFunc(message, func(c rune) bool { return strings.ContainsRune(" .,()[]&*", c) }) {
		if d := r.definitions[word]; d != nil && d.decl == nil && !r.fresh[word] && cmp.Or(r.failed[word], d.broken) != "" {
			return message + "\n" + word + " was made before its type was changed; run the cell that makes it again"
		}
	}
	return message
}

// shareVariables runs between the check of the statements and that of the other bodies.
func (a *attempt) shareVariables() {
	for _, variable := range a.variables() {
		a.info.Scopes[a.decls].Insert(variable)
	}
}

// variables returns those that the cell's statements declare at their top level.
func (a *attempt) variables() []*types.Var {
	var variables []*types.Var
	scope := a.info.Scopes[a.body.Type]
	for _, name := range scope.Names() {
		if variable, ok := scope.Lookup(name).(*types.Var); ok {
			variables = append(variables, variable)
		}
	}
	return variables
}

// collect makes the definitions that the session gets if this attempt stands.
func (a *attempt) collect() {
	r := a.revision
	for _, decl := range slices.Concat(r.unit.decls, r.hoisted) {
		for name, identifier := range declared(decl) {
			a.define(&definition{name: name, object: a.info.Defs[identifier], decl: decl, origin: r.unit})
		}
	}
	for name := range r.again {
		d := *r.definitions[name]
		d.broken = cmp.Or(r.failed[name], r.badBody[name])
		if decl := a.earlier[name]; decl != nil {
			d.object = a.info.Defs[declared(decl)[name]]
			if variable, ok := d.object.(*types.Var); ok {
				a.retyped[name] = variable
			}
		} else if d.decl != nil {
			d.object = nil
		}
		a.define(&d)
	}
	for _, variable := range a.variables() {
		delete(a.retyped, variable.Name())
		a.define(&definition{name: variable.Name(), object: variable, origin: r.unit})
	}
}

func (a *attempt) define(d *definition) {
	a.definitions[d.name], d.uses = d, nil
	if variable, ok := d.object.(*types.Var); ok {
		d.decl, d.uses = nil, typeNames(variable.Type())
	} else if d.decl != nil {
		d.uses = a.namesThatRevise(d)
	}
}

// namesThatRevise returns the names whose change has a declaration checked again.
//
// It looks like [attempt.premisesIn], but answers another question, and may err
// to the other side. A name too many here costs a check, and so a broken
// declaration lists all that it mentions. A premise too many stops a sound call,
// and so each is an object that the code really resolved. Methods are left out
// here, as they are revised with their type, and are premises there, as a
// function value is never revised.
func (a *attempt) namesThatRevise(d *definition) []string {
	used := map[string]bool{owner(d.name): true}
	ast.Inspect(d.decl, func(node ast.Node) bool {
		// Any name might mend a broken definition.
		if identifier, ok := node.(*ast.Ident); ok && (d.broken != "" || a.isDefinition(a.info.Uses[identifier])) {
			used[identifier.Name] = true
		}
		return true
	})
	delete(used, "")
	return slices.Collect(maps.Keys(used))
}

func (a *attempt) isDefinition(object types.Object) bool {
	if imported, ok := object.(*types.PkgName); ok {
		return library.IsLocal(imported.Imported()) // no other can change
	}
	if object == nil {
		return false
	}
	name := object.Name()
	return a.outer.Lookup(name) == object || a.pkg.Scope().Lookup(name) == object || a.info.Scopes[a.decls].Lookup(name) == object
}
