package machine

import (
	"fmt"
	"reflect"
	"slices"
	"sync/atomic"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

// tableCache remembers what one operation has found out about each dynamic
// type that it has met in this epoch. Most meet one or two.
type tableCache[V any] struct{ known atomic.Pointer[tables[V]] }

type tables[V any] struct {
	epoch  int64
	keys   []unsafe.Pointer
	values []V
}

// get returns what find does, for x or for another value with its table.
func (c *tableCache[V]) get(x forge.Boxed, find func(forge.Boxed) V) V {
	known, now := c.known.Load(), epoch.Load()
	if known == nil || known.epoch != now {
		known = new(tables[V])
	}
	for i, key := range known.keys {
		if key == x.Table {
			return known.values[i]
		}
	}
	value := find(x)
	c.known.Store(&tables[V]{now, append(slices.Clip(known.keys), x.Table), append(slices.Clip(known.values), value)})
	return value
}

// table returns that for the latest type in a lineage, unless this has lost a
// method. It is nil for no type.
func (m *Machine) table(target, dynamic reflect.Type) unsafe.Pointer {
	if dynamic == nil {
		return nil
	}
	if table := forge.Table(target, m.latest(dynamic)); table != nil {
		return table
	}
	return forge.Table(target, dynamic)
}

// Box puts a value into an interface.
//
//go:noinline
func (m *Machine) Box(in, out []Variable) Step {
	var cache tableCache[unsafe.Pointer]
	t, x, result := in[0].Type, in[0].Offset, out[0].Offset
	find := func(forge.Boxed) unsafe.Pointer { return m.table(out[0].Type, t) }
	direct, descriptor, store := forge.Direct(t), forge.DescriptorOf(t), forge.Moves{}.Add(t, 0, x)
	return func(fr *Frame) {
		boxed := forge.Boxed{Table: cache.get(forge.Boxed{}, find)}
		if direct {
			boxed.Data = *Slot[unsafe.Pointer](fr, x)
		} else {
			boxed.Data = forge.New(descriptor)
			store.Do(boxed.Data, fr.memory())
		}
		*Slot[forge.Boxed](fr, result) = boxed
	}
}

// BoxSubstitute puts what substitute returns for a value into an interface, if it fits.
func BoxSubstitute(substitute func(any) any) Op {
	return func(in, out []Variable) Step {
		return func(fr *Frame) {
			value := fr.View(in[0])
			if other := reflect.ValueOf(substitute(value.Interface())); other.Type().Implements(out[0].Type) {
				value = other
			}
			fr.View(out[0]).Set(value)
		}
	}
}

// dynamicType returns the type in a value of an interface type, or nil.
func dynamicType(static reflect.Type, x forge.Boxed) reflect.Type {
	return reflect.TypeOf(x.Any(static.NumMethod() > 0))
}

// ChangeInterface converts an interface value, which may be nil, to another interface type.
//
//go:noinline
func (m *Machine) ChangeInterface(in, out []Variable) Step {
	var cache tableCache[unsafe.Pointer]
	find := func(x forge.Boxed) unsafe.Pointer { return m.table(out[0].Type, dynamicType(in[0].Type, x)) }
	return func(fr *Frame) {
		x := *Slot[forge.Boxed](fr, in[0].Offset)
		*Slot[forge.Boxed](fr, out[0].Offset) = forge.Boxed{Table: cache.get(x, find), Data: x.Data}
	}
}

// Assert is a type assertion, which does not panic if it has a second result.
//
//go:noinline
func (m *Machine) Assert(in, out []Variable) Step {
	var cache tableCache[unsafe.Pointer] // nil where the assertion fails
	static, target, operand, result := in[0].Type, out[0].Type, in[0].Offset, out[0].Offset
	toInterface, direct := target.Kind() == reflect.Interface, forge.Direct(target)
	find := func(x forge.Boxed) unsafe.Pointer {
		switch dynamic := dynamicType(static, x); {
		case dynamic != nil && toInterface:
			return forge.Table(target, m.latest(dynamic))
		case dynamic != nil && m.latest(dynamic) == m.latest(target):
			return x.Table
		}
		return nil
	}
	load, zero := forge.Moves{}.Add(target, result, 0), forge.Zeroing(target)
	return func(fr *Frame) {
		x := *Slot[forge.Boxed](fr, operand)
		table := cache.get(x, find)
		switch {
		case table == nil && len(out) == 1:
			panic(assertionError(static, dynamicType(static, x), target))
		case table == nil:
			zero(fr.address(result))
		case toInterface:
			*Slot[forge.Boxed](fr, result) = forge.Boxed{Table: table, Data: x.Data}
		case direct:
			*Slot[unsafe.Pointer](fr, result) = x.Data
		default:
			load.Do(fr.memory(), x.Data)
		}
		fr.setSecond(out, table != nil)
	}
}

func assertionError(static, dynamic, target reflect.Type) runtimeError {
	const prefix = "interface conversion: "
	if target.Kind() != reflect.Interface {
		if dynamic == nil {
			return runtimeError(fmt.Sprintf("%s%v is nil, not %v", prefix, static, target))
		}
		message := fmt.Sprintf("%s%v is %v, not %v", prefix, static, dynamic, target)
		if dynamic.String() == target.String() {
			message += " (types from different scopes)"
		}
		return runtimeError(message)
	}
	if dynamic == nil {
		return runtimeError(fmt.Sprintf("%sinterface is nil, not %v", prefix, target))
	}
	var missing string
	for i := target.NumMethod() - 1; i >= 0; i-- {
		name := target.Method(i).Name
		if _, ok := dynamic.MethodByName(name); !ok {
			missing = name
		}
	}
	return runtimeError(fmt.Sprintf("%s%v is not %v: missing method %s", prefix, dynamic, target, missing))
}

// Equal compares two interfaces, structs or arrays.
//
//go:noinline
func (m *Machine) Equal(want bool) Op {
	return func(in, out []Variable) Step {
		x, y, result := in[0].Offset, in[1].Offset, out[0].Offset
		if t := in[0].Type; t.Kind() != reflect.Interface {
			equal := forge.Equality(t)
			return func(fr *Frame) { *Slot[bool](fr, result) = equal(fr.address(x), fr.address(y)) == want }
		}
		xMethods, yMethods := in[0].Type.NumMethod() > 0, in[1].Type.NumMethod() > 0
		return func(fr *Frame) {
			a, b := Slot[forge.Boxed](fr, x).Any(xMethods), Slot[forge.Boxed](fr, y).Any(yMethods)
			if m.branched.Load() {
				a, b = m.renew(a), m.renew(b)
			}
			*Slot[bool](fr, result) = (a == b) == want
		}
	}
}
