package machine

import (
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"lrh/kernel/cell/internal/forge"
)

// A type that gains or loses a method becomes a new type at run time, because
// the runtime remembers which interfaces the old one implements. Values that
// were put into interfaces before still have the old type, so the operations on
// interfaces treat all types of one lineage as the latest.
type lineages struct {
	byLayout, byType sync.Map // → *lineage
	branched         atomic.Bool
}

// lineage holds the versions of a type, the latest first.
type lineage = atomic.Pointer[[]reflect.Type]

// SetLatest makes t the latest of the types with a layout.
func (l *lineages) SetLatest(layout string, t reflect.Type) {
	found, _ := l.byLayout.LoadOrStore(layout, new(lineage))
	versions := []reflect.Type{t}
	if earlier := found.(*lineage).Load(); earlier != nil {
		versions = append(versions, slices.DeleteFunc(slices.Clone(*earlier), func(other reflect.Type) bool { return other == t })...)
	}
	found.(*lineage).Store(&versions)
	if len(versions) > 1 {
		l.branched.Store(true)
	}
	l.byType.Store(t, found)
	epoch.Add(1)
}

// versions returns the lineage of t, or nil if t is the only type in it.
func (l *lineages) versions(t reflect.Type) []reflect.Type {
	if l.branched.Load() {
		if found, ok := l.byType.Load(t); ok && len(*found.(*lineage).Load()) > 1 {
			return *found.(*lineage).Load()
		}
	}
	return nil
}

func (l *lineages) latest(t reflect.Type) reflect.Type {
	if versions := l.versions(t); versions != nil {
		return versions[0]
	}
	return t
}

// renew gives a value the latest type of its lineage.
func (l *lineages) renew(x any) any {
	if t := l.latest(reflect.TypeOf(x)); t != reflect.TypeOf(x) {
		return forge.Retype(reflect.ValueOf(x), t).Interface()
	}
	return x
}

// storedKey returns an interface value with the type under which a map has it, if it does.
func (l *lineages) storedKey(m, key reflect.Value) reflect.Value {
	if key.Kind() != reflect.Interface || key.IsNil() {
		return key
	}
	for _, version := range l.versions(key.Elem().Type()) {
		if candidate := forge.Retype(key.Elem(), version); version.Implements(key.Type()) && m.MapIndex(candidate).IsValid() {
			return candidate
		}
	}
	return key
}

// renewArgument returns an argument for compiled code in which an interface
// value, or those of a variadic parameter, have their latest types.
func (l *lineages) renewArgument(arg reflect.Value, variadic bool) reflect.Value {
	switch {
	case variadic && arg.Type().Elem().Kind() == reflect.Interface && arg.Len() > 0:
		renewed := reflect.MakeSlice(arg.Type(), arg.Len(), arg.Len())
		for i := range arg.Len() {
			renewed.Index(i).Set(l.renewArgument(arg.Index(i), false))
		}
		return renewed
	case arg.Kind() == reflect.Interface && !arg.IsNil():
		if t := l.latest(arg.Elem().Type()); t.Implements(arg.Type()) {
			return forge.Retype(arg.Elem(), t)
		}
	}
	return arg
}
