package machine

import (
	"reflect"
	"slices"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

type methodKey struct {
	receiver reflect.Type
	name     string
}

// method is a method of a forged type.
type method struct {
	function  *Function
	signature string // its layout
}

// SetMethod makes f the method of a forged type.
func (m *Machine) SetMethod(receiver reflect.Type, name, signature string, f *Function) {
	m.methods.Store(methodKey{receiver, name}, method{f, signature})
	epoch.Add(1)
}

// method prefers that of the latest type in the receiver's lineage. It returns
// nil for a compiled type.
func (m *Machine) method(receiver reflect.Type, name, signature string) *Function {
	if found, ok := m.methods.Load(methodKey{m.latest(receiver), name}); ok && found.(method).signature == signature {
		return found.(method).function
	}
	if found, ok := m.methods.Load(methodKey{receiver, name}); ok {
		return found.(method).function
	}
	return nil
}

// boxedReceiver is the receiver of a method that is called with its address.
type boxedReceiver struct {
	receiver reflect.Type
	method   string
	moves    forge.Moves
}

func newBoxedReceiver(receiver reflect.Type, method string) *boxedReceiver {
	return &boxedReceiver{receiver, method, forge.Moves{}.Add(receiver, new(Layout).Add(receiver).Offset, 0)}
}

func (b *boxedReceiver) load(callee *Frame, address unsafe.Pointer) {
	if address == nil {
		panic(nilReceiverError(b.receiver, b.method))
	}
	b.moves.Do(callee.memory(), address)
}

// pointedTo returns the type that the data word of an interface points to, if
// that has the method, and nil if the word itself is the receiver. This saves
// the wrapper through which a pointer has the methods of its element.
func (m *Machine) pointedTo(dynamic reflect.Type, identifier, signature string) reflect.Type {
	if !forge.Direct(dynamic) {
		return dynamic
	}
	if dynamic.Kind() == reflect.Pointer && m.versions(dynamic) == nil && m.method(dynamic.Elem(), identifier, signature) != nil {
		return dynamic.Elem()
	}
	return nil
}

// dispatch returns the function behind a method of a type in an interface, or nil
// if that is compiled. It takes the data word as its receiver unless boxed is set.
func (m *Machine) dispatch(dynamic reflect.Type, name, identifier, signature string) (f *Function, boxed *boxedReceiver) {
	if f = m.method(dynamic, identifier, signature); f != nil {
		if element := m.pointedTo(dynamic, identifier, signature); element != nil {
			return m.method(element, identifier, signature), newBoxedReceiver(element, name)
		}
	}
	return f, nil
}

// SetEntries lets compiled code call whatever function is then set as a method,
// whose signature has the given layout.
func (m *Machine) SetEntries(target *forge.Method, receiver reflect.Type, signature string) (err error) {
	name := target.Name
	entry := func(owner, first reflect.Type, boxed *boxedReceiver) (forge.Entry, error) {
		f := NewAlias(func() (*Function, error) { return m.method(owner, name, signature), nil })
		return forge.NewEntry(m.newGate(f, withReceiver(first, target.Type), boxed).value(new(closure)))
	}
	target.ByValue, err = entry(receiver, receiver, nil)
	target.ByInterface = target.ByValue
	if element := m.pointedTo(receiver, name, signature); err == nil && element != nil {
		target.ByInterface, err = entry(element, forge.Opaque, newBoxedReceiver(element, name))
	}
	return err
}

func withReceiver(receiver, signature reflect.Type) reflect.Type {
	return reflect.FuncOf(slices.AppendSeq([]reflect.Type{receiver}, signature.Ins()), slices.Collect(signature.Outs()), signature.IsVariadic())
}

// Invoke calls a method of the interface value in[0]. Its identifier is its
// name, qualified if that is not exported, and signature is its layout.
//
//go:noinline
func (m *Machine) Invoke(name, identifier, signature string) Op {
	return func(in, out []Variable) Step {
		var steps tableCache[Step]
		find := func(x forge.Boxed) Step {
			if x.Table == nil {
				panic(NilError())
			}
			f, boxed := m.dispatch(reflect.TypeOf(x.Any(true)), name, identifier, signature)
			if f == nil {
				return invokeCompiled(name, in, out)
			}
			if boxed != nil {
				return invokeBoxed(f, boxed, in, out)
			}
			return f.Call(append([]Variable{dataWord(in[0])}, in[1:]...), out)
		}
		x := in[0].Offset
		return func(fr *Frame) { steps.get(*Slot[forge.Boxed](fr, x), find)(fr) }
	}
}

// dataWord returns the second word of an interface.
func dataWord(v Variable) Variable { return Variable{Type: forge.Opaque, Offset: v.Offset + word} }

func invokeBoxed(f *Function, boxed *boxedReceiver, in, out []Variable) Step {
	var layout Layout
	layout.Add(boxed.receiver)
	data := dataWord(in[0])
	parameters, results := layout.addLike(in[1:]), layout.addLike(out)
	p := passing{movesOf(parameters, in[1:]), movesOf(out, results)}
	return func(fr *Frame) {
		p.call(fr, f.currentCode(fr.thread), nil, boxed, *Slot[unsafe.Pointer](fr, data.Offset))
	}
}

func invokeCompiled(name string, in, out []Variable) Step {
	method, _ := in[0].Type.MethodByName(name)
	call := newCompiledCall(withReceiver(forge.Opaque, method.Type), append([]Variable{dataWord(in[0])}, in[1:]...), out)
	return func(fr *Frame) { call.call(fr, Slot[forge.Boxed](fr, in[0].Offset).Method(method.Index)) }
}
