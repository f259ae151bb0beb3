package lower

import (
	"go/token"
	"go/types"
	"reflect"

	"lrh/kernel/cell/internal/forge"
	"lrh/kernel/cell/internal/machine"
)

// forge makes a type that reflect cannot. A type that a cell declares again with
// the same structure and method signatures stays the same at run time, so that
// existing values keep working, and gets the new methods.
func (p *Program) forge(t types.Type) reflect.Type {
	key := fingerprint(t, true)
	if same := p.forged[key]; same != nil {
		p.types.Set(t, same)
		if _, ok := t.(*types.Named); ok {
			p.draft(t.Underlying())
		}
		p.unbound = append(p.unbound, func() { p.renewMethods(t, same) })
		return same
	}

	byValue, byPointer := p.methodSets(t)
	spec := forge.Spec{String: typeString(t), Layout: p.layout(t), Methods: byValue.Len(), PointerMethods: byPointer.Len()}
	named, isNamed := t.(*types.Named)
	if isNamed {
		spec.Named, spec.PkgPath = true, named.Obj().Pkg().Path()
	}
	if signature, ok := t.Underlying().(*types.Signature); ok {
		spec.Parameters = signature.Params().Len() + signature.Results().Len()
	}
	draft := forge.Declare(spec)
	result := draft.Type()
	p.forged[key] = result
	p.types.Set(t, result)

	switch underlying := t.Underlying().(type) {
	case *types.Interface:
		var methods []forge.Method
		for method := range underlying.Methods() {
			methods = append(methods, forge.Method{Name: method.Name(), PkgPath: privatePath(method), Type: p.draft(method.Type())})
		}
		draft.DefineInterface(methods)
	case *types.Struct:
		if compiled := p.compiledStruct(underlying); compiled != nil {
			draft.Define(compiled)
		} else {
			draft.DefineStruct(p.fields(underlying))
		}
	default:
		draft.Define(p.draft(underlying))
	}
	p.unbound = append(p.unbound, func() {
		draft.SetMethods(p.bindMethods(result, byValue), p.bindMethods(reflect.PointerTo(result), byPointer))
	})
	return result
}

func (p *Program) methodSets(t types.Type) (byValue, byPointer *types.MethodSet) {
	if types.IsInterface(t) {
		return new(types.MethodSet), new(types.MethodSet)
	}
	return p.ssa.MethodSets.MethodSet(t), p.ssa.MethodSets.MethodSet(types.NewPointer(t))
}

func (p *Program) bindMethods(receiver reflect.Type, set *types.MethodSet) []forge.Method {
	var methods []forge.Method
	for selection := range set.Methods() {
		object := selection.Obj()
		method := forge.Method{Name: object.Name(), PkgPath: privatePath(object), Type: p.draft(selection.Type())}
		p.machine.SetMethod(receiver, object.Id(), Layout(selection.Type()), p.method(selection))
		if object.Exported() {
			if err := p.machine.SetEntries(&method, receiver, Layout(selection.Type())); err != nil {
				p.noEntries[receiver] = err.Error()
			}
		}
		methods = append(methods, method)
	}
	return methods
}

func (p *Program) renewMethods(t types.Type, same reflect.Type) {
	byValue, byPointer := p.methodSets(t)
	for receiver, set := range map[reflect.Type]*types.MethodSet{same: byValue, reflect.PointerTo(same): byPointer} {
		for selection := range set.Methods() {
			f := p.method(selection)
			p.staged = append(p.staged, func() { p.machine.SetMethod(receiver, selection.Obj().Id(), Layout(selection.Type()), f) })
		}
	}
}

// method puts off even building the method until it is called: most wrappers of
// promoted methods never are.
func (p *Program) method(selection *types.Selection) *machine.Function {
	return machine.NewAlias(func() (target *machine.Function, err error) {
		err = p.transact(func() { target = p.require(p.ssa.MethodValue(selection)) })
		return target, err
	})
}

// checkConversion refuses to hand compiled code a method that it could not call.
func (p *Program) checkConversion(pos token.Pos, from, to types.Type) {
	if message, ok := p.noEntries[p.typeOf(from)]; ok {
		refuse(pos, "%s", message)
	}
	target, ok := types.Unalias(to).(*types.Named)
	if !ok || p.compiledType(target) == nil {
		return
	}
	if pointer, ok := types.Unalias(from).(*types.Pointer); ok {
		from = pointer.Elem()
	}
	if named, ok := types.Unalias(from).(*types.Named); ok && p.compiledType(named) != nil {
		return
	}
	for method := range target.Underlying().(*types.Interface).Methods() {
		if !method.Exported() {
			refuse(pos, "a type declared in a cell cannot implement %s: compiled code could not call its method %s",
				typeString(to), method.Name())
		}
	}
}
