package forge

import (
	"cmp"
	"go/token"
	"reflect"
	"slices"
	"sync/atomic"
	"unsafe"
)

// Spec is what must be known of a type before the types it refers to.
type Spec struct {
	String  string // as %T prints it
	PkgPath string
	Named   bool

	// Layout has the kind, size, pointers and equality of the type.
	Layout reflect.Type

	Parameters              int // of a function type: its inputs and outputs
	Methods, PointerMethods int
}

// Draft is a type under construction. Other types can be built from it at once,
// which is how recursive types are made; it has values only once defined.
type Draft struct {
	spec           Spec
	value, pointer *header
}

var serial atomic.Uint32

// Declare starts a type that differs from every other.
func Declare(spec Spec) *Draft {
	d := &Draft{spec: spec, value: allocate(spec)}
	if spec.PointerMethods > 0 {
		d.pointer = allocate(Spec{String: "*" + spec.String, PkgPath: spec.PkgPath, Layout: Opaque, Methods: spec.PointerMethods})
		(*pointerType)(unsafe.Pointer(d.pointer)).elem = d.value
		d.value.pointerToThis = offsetOf(unsafe.Pointer(d.pointer))
	}
	return d
}

func allocate(spec Spec) *header {
	kind := spec.Layout.Kind()
	methodsOffset := unsafe.Sizeof(uncommon{}) + uintptr(spec.Parameters)*word
	size := descriptorSize(kind) + methodsOffset + uintptr(spec.Methods+1)*unsafe.Sizeof(methodEntry{})
	memory := make([]uint64, size/8+1)
	keep(memory)
	keep(spec.Layout)

	h := (*header)(unsafe.Pointer(&memory[0]))
	copyBytes(h, descriptor(spec.Layout), 0, descriptorSize(kind))
	h.flags = h.flags&^(flagExtraStar|flagNamed) | flagUncommon
	if spec.Named {
		h.flags |= flagNamed
	}
	if kind == reflect.Func {
		function := (*funcType)(unsafe.Pointer(h))
		function.in, function.out = 0, 0
	}
	if size := h.size; kind == reflect.Struct && isRegular(spec.Layout) {
		// Package reflect compares and hashes a field at a time, which slows maps with such keys.
		equal := func(x, y *byte) bool { return unsafe.String(x, size) == unsafe.String(y, size) }
		keep(equal)
		h.flags, h.equal = h.flags|flagRegular, *(*unsafe.Pointer)(unsafe.Pointer(&equal))
	}
	h.hash = serial.Add(1) * 2654435761
	h.name = nameOffset(spec.String, "")
	h.pointerToThis = 0
	*h.uncommon() = uncommon{pkgPath: nameOffset(spec.PkgPath, ""), methodsOffset: uint32(methodsOffset)}
	return h
}

// isRegular reports whether values of type t are equal just if their bytes are.
func isRegular(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return isRegular(t.Elem())
	case reflect.Struct:
		var size uintptr
		for field := range t.Fields() {
			if size += field.Type.Size(); field.Name == "_" || !isRegular(field.Type) {
				return false
			}
		}
		return size == t.Size() // no padding
	}
	return descriptor(t).flags&flagRegular != 0
}

func copyBytes(to, from *header, start, end uintptr) {
	copy(unsafe.Slice((*byte)(unsafe.Pointer(to)), end)[start:], unsafe.Slice((*byte)(unsafe.Pointer(from)), end)[start:])
}

// Type returns the type being built.
func (d *Draft) Type() reflect.Type { return d.value.reflectType() }

// Define gives the type its underlying type.
func (d *Draft) Define(underlying reflect.Type) {
	keep(underlying)
	copyBytes(d.value, descriptor(underlying), unsafe.Sizeof(header{}), descriptorSize(underlying.Kind()))
	if underlying.Kind() == reflect.Func {
		parameters := (*funcType)(unsafe.Pointer(d.value)).parameters(d.spec.Parameters)
		for i, t := range slices.AppendSeq(slices.Collect(underlying.Ins()), underlying.Outs()) {
			parameters[i] = descriptor(t)
		}
	}
}

// DefineStruct makes the type a struct. Unlike reflect.StructOf it takes any
// embedded field. Offsets are those of the layout.
func (d *Draft) DefineStruct(fields []reflect.StructField) {
	target := (*structType)(unsafe.Pointer(d.value))
	entries := make([]structField, len(fields))
	for i, field := range fields {
		name := encodeName(field.Name, string(field.Tag), "", field.Anonymous)
		entries[i] = structField{name, descriptor(field.Type), d.spec.Layout.Field(i).Offset}
		if field.PkgPath != "" {
			target.pkgPath = encodeName(field.PkgPath, "", "", false)
		}
	}
	keep(entries)
	target.fields = entries
}

// Method is a method of a forged type.
type Method struct {
	Name, PkgPath string
	Type          reflect.Type // without the receiver

	// ByInterface takes the data word of an interface as its receiver, and
	// ByValue the value itself. An interface type uses neither.
	ByInterface, ByValue Entry
}

// sortMethods puts methods in the order in which the runtime searches them.
func sortMethods(methods []Method) {
	unexported := func(m Method) int {
		if token.IsExported(m.Name) {
			return 0
		}
		return 1
	}
	slices.SortFunc(methods, func(a, b Method) int {
		return cmp.Or(unexported(a)-unexported(b), cmp.Compare(a.Name, b.Name), cmp.Compare(a.PkgPath, b.PkgPath))
	})
}

// DefineInterface makes the type an interface.
func (d *Draft) DefineInterface(methods []Method) {
	sortMethods(methods)
	entries := make([]interfaceMethod, len(methods))
	for i, method := range methods {
		entries[i] = interfaceMethod{nameOffset(method.Name, method.PkgPath), typeOffset(method.Type)}
	}
	keep(entries)
	target := (*interfaceType)(unsafe.Pointer(d.value))
	target.pkgPath, target.methods = encodeName(d.spec.PkgPath, "", "", false), entries
}

// SetMethods sets the method sets of the type and of a pointer to it.
func (d *Draft) SetMethods(value, pointer []Method) {
	setMethods(d.value, value[:d.spec.Methods])
	if d.pointer != nil {
		setMethods(d.pointer, pointer[:d.spec.PointerMethods])
	}
}

func setMethods(h *header, methods []Method) {
	sortMethods(methods)
	u := h.uncommon()
	entries := unsafe.Slice((*methodEntry)(unsafe.Add(unsafe.Pointer(u), u.methodsOffset)), len(methods))
	missing := offsetOf(reflect.ValueOf(uncallable).UnsafePointer())
	for i, method := range methods {
		entries[i] = methodEntry{nameOffset(method.Name, method.PkgPath), typeOffset(method.Type), missing, missing}
		if method.ByInterface.code != nil && method.ByValue.code != nil {
			entries[i].byInterface, entries[i].byValue = offsetOf(method.ByInterface.code), offsetOf(method.ByValue.code)
		}
		if token.IsExported(method.Name) {
			u.exported++
		}
	}
	u.methods = uint16(len(methods))
}

// Uncallable is the panic of compiled code that calls a method without an [Entry].
type Uncallable struct{}

func (Uncallable) Error() string {
	return "compiled code cannot call this method of a type that a cell declares"
}

func uncallable() { panic(Uncallable{}) }
