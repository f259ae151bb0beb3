package machine

import (
	"reflect"
	"sync"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

// mapLocks serialize the use of each map, because the runtime ends the process
// when it notices a race.
var mapLocks [61]struct {
	sync.Mutex
	_ [56]byte // a cache line each
}

// locking returns a step that holds the lock of the map at an offset, unless
// no other code of the session is running.
//
//go:noinline
func locking(offset uintptr, step Step) Step {
	return func(fr *Frame) {
		if !fr.thread.alone() {
			defer lockMap(*Slot[unsafe.Pointer](fr, offset)).Unlock()
		}
		step(fr)
	}
}

func (t *thread) alone() bool {
	m := t.run.machine
	return t.main && m.goroutines.Load() == 1 && m.reentries.Load() == 0
}

func lockMap(m unsafe.Pointer) *sync.Mutex {
	lock := &mapLocks[uintptr(m)%uintptr(len(mapLocks))].Mutex
	lock.Lock()
	return lock
}

// MakeMap makes a map, with room for in[0] entries if that is given.
func MakeMap(in, out []Variable) Step {
	const maxHint = 1 << 24
	return func(fr *Frame) {
		hint := 0
		if len(in) > 0 {
			hint = min(max(*Slot[int](fr, in[0].Offset), 0), maxHint)
		}
		*Slot[unsafe.Pointer](fr, out[0].Offset) = reflect.MakeMapWithSize(out[0].Type, hint).UnsafePointer()
	}
}

// entry is a map and a key, in a frame.
type entry struct {
	m, key     Variable
	descriptor forge.Descriptor
	keyKind    reflect.Kind // Uint64 or String if the runtime has routines for it
}

func entryOf(in []Variable) *entry {
	t := in[0].Type
	e := &entry{m: in[0], key: in[1], descriptor: forge.DescriptorOf(t), keyKind: t.Key().Kind()}
	if e.keyKind == reflect.Int || e.keyKind == reflect.Int64 {
		e.keyKind = reflect.Uint64
	}
	if e.keyKind != reflect.Interface && t.Elem().Size() > forge.SmallElement {
		e.keyKind = reflect.Invalid
	}
	return e
}

// addresses returns the map, and where the key is.
func (e *entry) addresses(fr *Frame) (m, key unsafe.Pointer) {
	if e.keyKind == reflect.Interface {
		return *Slot[unsafe.Pointer](fr, e.m.Offset), e.interfaceKey(fr)
	}
	return *Slot[unsafe.Pointer](fr, e.m.Offset), fr.address(e.key.Offset)
}

func (e *entry) interfaceKey(fr *Frame) unsafe.Pointer {
	m := fr.thread.run.machine
	if !m.branched.Load() {
		return fr.address(e.key.Offset)
	}
	key := reflect.New(e.key.Type)
	key.Elem().Set(m.storedKey(fr.View(e.m), fr.View(e.key)))
	return key.UnsafePointer()
}

// Lookup gives the element of a map at a key, and whether it is present if
// there is a second result.
func Lookup(in, out []Variable) Step {
	e, result := entryOf(in), out[0].Offset
	load, zero := forge.Moves{}.Add(out[0].Type, result, 0), forge.Zeroing(out[0].Type)
	return locking(e.m.Offset, func(fr *Frame) {
		var element unsafe.Pointer
		var present bool
		switch m, key := e.addresses(fr); e.keyKind {
		case reflect.Uint64:
			element, present = forge.MapElement64(e.descriptor, m, *(*uint64)(key))
		case reflect.String:
			element, present = forge.MapElementString(e.descriptor, m, *(*string)(key))
		default:
			element, present = forge.MapElement(e.descriptor, m, key)
		}
		if present {
			load.Do(fr.memory(), element)
		} else {
			zero(fr.address(result))
		}
		fr.setSecond(out, present)
	})
}

// Update sets the element of a map at a key.
func Update(in, _ []Variable) Step {
	e, store := entryOf(in), forge.Moves{}.Add(in[2].Type, 0, in[2].Offset)
	return locking(e.m.Offset, func(fr *Frame) {
		var element unsafe.Pointer
		switch m, key := e.addresses(fr); e.keyKind {
		case reflect.Uint64:
			element = forge.MapSlot64(e.descriptor, m, *(*uint64)(key))
		case reflect.String:
			element = forge.MapSlotString(e.descriptor, m, *(*string)(key))
		default:
			element = forge.MapSlot(e.descriptor, m, key)
		}
		store.Do(element, fr.memory())
	})
}

// Delete is the built-in function.
func Delete(in, _ []Variable) Step {
	e := entryOf(in)
	return locking(e.m.Offset, func(fr *Frame) {
		m, key := e.addresses(fr)
		forge.MapDelete(e.descriptor, m, key)
	})
}

// Clear is the built-in function.
func Clear(in, _ []Variable) Step {
	step := func(fr *Frame) { fr.View(in[0]).Clear() }
	if in[0].Type.Kind() == reflect.Map {
		return locking(in[0].Offset, step)
	}
	return step
}

// mapIterator is the state of a range over a map.
type mapIterator struct {
	over    unsafe.Pointer
	entries reflect.MapIter
}

// RangeMap starts an iteration over a map.
func RangeMap(in, out []Variable) Step {
	return func(fr *Frame) {
		it := &mapIterator{over: *Slot[unsafe.Pointer](fr, in[0].Offset)}
		it.entries.Reset(forge.View(in[0].Type, unsafe.Pointer(&it.over)))
		*Slot[*mapIterator](fr, out[0].Offset) = it
	}
}

// NextEntry gives whether a map has another entry, and if so its key and its element.
func NextEntry(in, out []Variable) Step {
	return func(fr *Frame) {
		it := *Slot[*mapIterator](fr, in[0].Offset)
		if !fr.thread.alone() {
			defer lockMap(it.over).Unlock()
		}
		more := it.entries.Next()
		if *Slot[bool](fr, out[0].Offset) = more; more {
			fr.View(out[1]).SetIterKey(&it.entries)
			fr.View(out[2]).SetIterValue(&it.entries)
		}
	}
}
