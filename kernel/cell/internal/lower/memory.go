package lower

import (
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/ssa"

	"lrh/kernel/cell/internal/ir"
	"lrh/kernel/cell/internal/machine"
)

// largeValue is the size above which a variable is allocated only when its
// declaration is reached.
const largeValue = 256

// placeAt returns the place that an address points to. A nil one fails at pos.
func (e *emitter) placeAt(address ssa.Value, pos token.Pos) *ir.Expr {
	switch address := address.(type) {
	case *ssa.Alloc:
		if local := e.locals[address]; local != nil {
			e.fill(address)
			return read(local)
		}
	case *ssa.FieldAddr, *ssa.IndexAddr:
		if e.claim(address) {
			return e.component(address, pos)
		}
	}
	pointer := e.expr(address)
	return &ir.Expr{Kind: ir.Deref, Type: pointer.Type.Elem(), X: pointer, Pos: e.where(pos)}
}

func pointee(pointer ssa.Value) types.Type {
	return pointer.Type().Underlying().(*types.Pointer).Elem()
}

// component returns the field or element that v selects.
func (e *emitter) component(v ssa.Value, pos token.Pos) *ir.Expr {
	if v.Pos().IsValid() {
		pos = v.Pos()
	}
	switch v := v.(type) {
	case *ssa.FieldAddr:
		return field(e.placeAt(v.X, pos), e.fieldIndex(pointee(v.X), v.Field))
	case *ssa.Field:
		return field(e.expr(v.X), e.fieldIndex(v.X.Type(), v.Field))
	case *ssa.Index:
		return e.element(e.expr(v.X), v.Index, pos)
	}
	address := v.(*ssa.IndexAddr)
	if _, inArray := address.X.Type().Underlying().(*types.Pointer); inArray {
		return e.element(e.placeAt(address.X, pos), address.Index, pos)
	}
	return e.element(e.expr(address.X), address.Index, pos)
}

func field(structure *ir.Expr, index int) *ir.Expr {
	return &ir.Expr{Kind: ir.Field, Type: structure.Type.Field(index).Type, X: structure, Field: index}
}

func (e *emitter) element(container *ir.Expr, index ssa.Value, pos token.Pos) *ir.Expr {
	t := reflect.TypeFor[byte]()
	if container.Type.Kind() != reflect.String {
		t = container.Type.Elem()
	}
	return &ir.Expr{
		Kind: ir.Index, Type: t, X: container, Y: convertTo(intType, e.expr(index)),
		Pos: e.where(pos), Unsigned: hasInfo(index.Type(), types.IsUnsigned),
	}
}

// fieldIndex finds a field in the run-time type, which for a compiled struct
// has more fields than its declaration.
func (e *emitter) fieldIndex(structure types.Type, field int) int {
	declared := structure.Underlying().(*types.Struct)
	actual := e.typeOf(structure)
	if name := declared.Field(field).Name(); actual.Field(field).Name != name {
		found, _ := actual.FieldByName(name)
		return found.Index[0]
	}
	return field
}

func (e *emitter) store(store *ssa.Store) {
	value := e.expr(store.Val)
	if field, ok := store.Addr.(*ssa.FieldAddr); ok && isBlank(field) {
		e.assign(read(newVariable(value.Type)), value) // it may panic
		e.discard(field)
		return
	}
	if alloc, ok := store.Addr.(*ssa.Alloc); ok && e.locals[alloc] != nil {
		e.assign(read(e.locals[alloc]), value)
		return
	}
	e.assign(e.placeAt(store.Addr, store.Pos()), value)
}

// isBlank reports whether a field is named _. Such fields stay zero, as == ignores them.
func isBlank(field *ssa.FieldAddr) bool {
	return pointee(field.X).Underlying().(*types.Struct).Field(field.Field).Name() == "_"
}

func (e *emitter) alloc(alloc *ssa.Alloc) {
	t := e.erased(pointee(alloc))
	if alloc.Heap || t.Size() > largeValue {
		e.names[alloc] = e.apply(alloc, machine.Allocate)
		delete(e.usedOnce, e.names[alloc].Variable)
		return
	}
	store := initialStore(alloc)
	if store != nil && isParameter(store.Val) && !e.isResult(alloc) {
		e.locals[alloc], e.skipped[store] = e.names[store.Val].Variable, true
		return
	}
	if counter := e.counterCopiedTo(alloc, store); counter != nil {
		e.locals[alloc] = counter // which turns the store into nothing
		return
	}
	e.locals[alloc] = newVariable(t)
	isSetFirst := store != nil || setsAllFields(alloc)
	if i, isResult := e.returned[alloc]; isResult {
		// A return sets one without a name. After a recovery it is read wherever the panic came.
		isSetFirst = e.fn.Recover == nil && (isSetFirst || alloc.Comment == "")
		e.locals[alloc] = e.results[i]
	}
	if !isSetFirst {
		e.assign(read(e.locals[alloc]), constantOf(reflect.Zero(t)))
	}
}

func (e *emitter) isResult(alloc *ssa.Alloc) bool {
	_, ok := e.returned[alloc]
	return ok
}

func isParameter(v ssa.Value) bool {
	_, ok := v.(*ssa.Parameter)
	return ok && len(*v.Referrers()) == 1
}

// initialStore returns the store that sets a whole variable before any other use of it.
func initialStore(alloc *ssa.Alloc) *ssa.Store {
	for _, user := range *alloc.Referrers() {
		if user.Block() == alloc.Block() {
			if store, ok := user.(*ssa.Store); ok && store.Addr == alloc {
				return store
			}
			break
		}
	}
	return nil
}

// setsAllFields reports whether a variable is that of a struct literal which gives every field.
func setsAllFields(alloc *ssa.Alloc) bool {
	structure, ok := pointee(alloc).Underlying().(*types.Struct)
	if !ok || alloc.Comment != "complit" {
		return false
	}
	set := map[int]bool{}
	for _, user := range *alloc.Referrers() {
		address, ok := user.(*ssa.FieldAddr)
		if !ok {
			break // the literal is complete
		}
		if users := *address.Referrers(); len(users) == 1 && !isBlank(address) {
			if store, ok := users[0].(*ssa.Store); ok && store.Addr == address {
				set[address.Field] = true
			}
		}
	}
	return len(set) == structure.NumFields()
}
