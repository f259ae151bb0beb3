// Package forge makes at run time what package reflect cannot: named,
// recursive and interface types, and types with methods that compiled code can
// call. It also reinterprets values between types of one layout, and passes
// calls to and from compiled code without reflection.
//
// All of the evaluator's knowledge of the Go runtime's data structures and
// calling convention is in this package, and [Check] verifies it. The sources
// are Go's internal/abi and cmd/compile/abi-internal.md.
package forge

import (
	"encoding/binary"
	"go/token"
	"reflect"
	"sync"
	"unsafe"
)

// header and the types after it mirror the runtime's type descriptors.
type header struct {
	size, pointerBytes      uintptr
	hash                    uint32
	flags                   uint8
	align, fieldAlign, kind uint8
	equal, gcData           unsafe.Pointer
	name, pointerToThis     int32
}

const (
	flagUncommon  = 1 << 0
	flagExtraStar = 1 << 1
	flagNamed     = 1 << 2
	flagRegular   = 1 << 3 // == and hashing can treat a value as plain bytes
)

type pointerType struct {
	header
	elem *header
}

type funcType struct {
	header
	in, out uint16
}

// parameters returns the first n inputs and outputs of a named function type.
func (f *funcType) parameters(n int) []*header {
	return unsafe.Slice((**header)(unsafe.Add(unsafe.Pointer(f.uncommon()), unsafe.Sizeof(uncommon{}))), n)
}

type structType struct {
	header
	pkgPath *byte
	fields  []structField
}

type structField struct {
	name   *byte
	typ    *header
	offset uintptr
}

type interfaceType struct {
	header
	pkgPath *byte
	methods []interfaceMethod
}

type interfaceMethod struct{ name, typ int32 }

// uncommon follows the descriptor of a type that has a name or methods.
type uncommon struct {
	pkgPath           int32
	methods, exported uint16
	methodsOffset, _  uint32
}

type methodEntry struct{ name, typ, byInterface, byValue int32 }

const word = unsafe.Sizeof(uintptr(0))

// descriptorSize is the offset of a type's uncommon part.
func descriptorSize(kind reflect.Kind) uintptr {
	base := unsafe.Sizeof(header{})
	switch kind {
	case reflect.Pointer, reflect.Slice, reflect.Func:
		return base + word
	case reflect.Chan:
		return base + 2*word
	case reflect.Array:
		return base + 3*word
	case reflect.Struct, reflect.Interface:
		return base + 4*word
	case reflect.Map:
		return mapDescriptorSize
	}
	return base
}

// mapDescriptorSize differs between versions of Go. Such descriptors are only
// copied, so it is enough to find where that of a sample ends.
var mapDescriptorSize = func() uintptr {
	const most = 16 * word
	base := unsafe.Sizeof(header{})
	model := *(*uncommon)(unsafe.Add(unsafe.Pointer(descriptor(reflect.TypeFor[sampleInt]())), base))
	sample, size := unsafe.Pointer(descriptor(reflect.TypeFor[sampleMap]())), base
	for size < base+most && *(*uncommon)(unsafe.Add(sample, size)) != model {
		size += word
	}
	return size
}()

func descriptor(t reflect.Type) *header {
	return (*header)((*Boxed)(unsafe.Pointer(&t)).Data)
}

func (h *header) reflectType() reflect.Type {
	return reflect.TypeOf(*(*any)(unsafe.Pointer(&Boxed{Table: unsafe.Pointer(h)})))
}

func (h *header) uncommon() *uncommon {
	return (*uncommon)(unsafe.Add(unsafe.Pointer(h), descriptorSize(reflect.Kind(h.kind))))
}

// offsetOf registers a pointer with the runtime, which keeps it alive and
// returns the number by which descriptors refer to it. The Go project keeps
// this function linkable for such use (go.dev/issue/67401).
//
//go:linkname offsetOf reflect.addReflectOff
func offsetOf(pointer unsafe.Pointer) int32

// immortal holds what forged descriptors point to, as the collector does not
// scan them. Like the compiler's, they last as long as the process.
var immortal struct {
	sync.Mutex
	values []any
}

func keep(value any) {
	immortal.Lock()
	defer immortal.Unlock()
	immortal.values = append(immortal.values, value)
}

// encodeName gives a name in the runtime's format. pkgPath is recorded for
// unexported names.
func encodeName(name, tag, pkgPath string, embedded bool) *byte {
	const isExported, hasTag, hasPkgPath, isEmbedded = 1, 2, 4, 8
	encoded := append(binary.AppendUvarint([]byte{0}, uint64(len(name))), name...)
	if tag != "" {
		encoded[0] |= hasTag
		encoded = append(binary.AppendUvarint(encoded, uint64(len(tag))), tag...)
	}
	if token.IsExported(name) {
		encoded[0] |= isExported
	} else if pkgPath != "" {
		encoded[0] |= hasPkgPath
		encoded = binary.NativeEndian.AppendUint32(encoded, uint32(nameOffset(pkgPath, "")))
	}
	if embedded {
		encoded[0] |= isEmbedded
	}
	keep(encoded)
	return &encoded[0]
}

func nameOffset(name, pkgPath string) int32 {
	return offsetOf(unsafe.Pointer(encodeName(name, "", pkgPath, false)))
}

func typeOffset(t reflect.Type) int32 { return offsetOf(unsafe.Pointer(descriptor(t))) }
