package cell

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"lrh/kernel/cell/internal/library"
	"lrh/kernel/cell/internal/lower"
	"lrh/kernel/cell/internal/machine"
)

// Declared functions are compiled again when what they use changes. Function
// values that exist already cannot be, and would go on with an old constant or
// read a variable that no name reaches any more. So each function notes the
// meanings that it was compiled with, and refuses to run without them.

// meaning is equal for two definitions if code compiled with one is right for the other.
func (st *state) meaning(d *definition) string {
	if d == nil || d.object == nil {
		return ""
	}
	switch object := d.object.(type) {
	case *types.PkgName:
		return fmt.Sprintf("package %p", object.Imported())
	case *types.Const:
		return "const " + lower.Layout(object.Type()) + " " + object.Val().ExactString()
	case *types.Func:
		if isGeneric(object) {
			return st.textOf(d.decl) // its instances are copies
		}
	}
	return fmt.Sprintf("%T %s", d.object, lower.Layout(d.object.Type()))
}

func isGeneric(function *types.Func) bool {
	signature := function.Origin().Signature()
	return signature.TypeParams().Len()+signature.RecvTypeParams().Len() > 0
}

// premise returns the one that holds while a name means what d does.
func (st *state) premise(d *definition) *machine.Premise {
	meaning := st.meaning(d)
	if st.premises[d.name] == nil {
		st.premises[d.name] = map[string]*machine.Premise{}
	}
	if st.premises[d.name][meaning] == nil {
		st.premises[d.name][meaning] = &machine.Premise{Name: d.name}
	}
	return st.premises[d.name][meaning]
}

// redefine gives a name a definition, or none if d is nil, and tells the code that used it.
func (st *state) redefine(name string, d *definition) {
	st.set(name, d)
	if len(st.premises[name]) == 0 {
		return
	}
	current := st.meaning(d)
	for meaning, premise := range st.premises[name] {
		premise.SetOutdated(meaning != current)
	}
}

// premises returns those of each function and function literal.
func (a *attempt) premises() lower.Premises {
	all := lower.Premises{}
	for _, decl := range append([]ast.Decl{a.body}, a.decls.Decls...) {
		function, _ := decl.(*ast.FuncDecl)
		inMethod := function != nil && function.Recv != nil
		for node := range ast.Preorder(decl) {
			switch node := node.(type) {
			case *ast.FuncLit:
				all[node] = a.premisesIn(node, inMethod)
			case *ast.FuncDecl:
				if node != a.body {
					all[node] = a.premisesIn(node, inMethod)
				}
			}
		}
	}
	return all
}

// premisesIn returns the definitions that one function's code was compiled with;
// [attempt.namesThatRevise] says how that differs from what a declaration uses.
// It leaves out the types and ordinary methods that a method uses, as values of
// an earlier version of a type keep its methods.
func (a *attempt) premisesIn(function ast.Node, inMethod bool) (premises []*machine.Premise) {
	for node := range ast.Preorder(function) {
		identifier, ok := node.(*ast.Ident)
		if !ok {
			continue
		}
		d := a.currentDefinition(a.info.ObjectOf(identifier))
		if d == nil || inMethod && belongsToType(d) {
			continue
		}
		if premise := a.revision.premise(d); !slices.Contains(premises, premise) {
			premises = append(premises, premise)
		}
	}
	return premises
}

func belongsToType(d *definition) bool {
	if method, ok := d.object.(*types.Func); ok {
		return owner(d.name) != "" && !isGeneric(method)
	}
	_, isType := d.object.(*types.TypeName)
	return isType
}

// currentDefinition returns the definition that has an object once this attempt stands, or nil.
func (a *attempt) currentDefinition(object types.Object) *definition {
	if object == nil {
		return nil
	}
	name := object.Name()
	if method, ok := object.(*types.Func); ok && method.Signature().Recv() != nil {
		object = method.Origin()
		if receiver := typeNames(method.Signature().Recv().Type()); len(receiver) > 0 {
			name = receiver[0] + "." + name
		}
	}
	d := a.definitions[name]
	if d == nil {
		d = a.revision.definitions[name]
	}
	if d == nil {
		return nil
	}
	if imported, ok := object.(*types.PkgName); ok && library.IsLocal(imported.Imported()) {
		if current, ok := d.object.(*types.PkgName); ok && current.Imported() == imported.Imported() {
			return d
		}
	}
	if d.object != object {
		return nil
	}
	return d
}
