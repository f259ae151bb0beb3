package forge

import (
	"bytes"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"unsafe"
)

// Samples of each kind of descriptor, with one method each.
type (
	sampleInt    int
	sampleArray  [1]int
	sampleChan   chan int
	sampleFunc   func(int, ...string) bool
	sampleMap    map[int]int
	sampleSlice  []int
	sampleStruct struct {
		first string
		Field int `tag:""`
	}
	sampleInterface interface{ M() }
)

func (sampleInt) M()    {}
func (sampleArray) M()  {}
func (sampleChan) M()   {}
func (sampleFunc) M()   {}
func (sampleMap) M()    {}
func (sampleSlice) M()  {}
func (sampleStruct) M() {}

// Check returns an error if this binary's runtime is not laid out as the
// package expects, in which case nothing else here may be used. It only reads
// and calls what the compiler has made.
var Check = sync.OnceValue(func() error {
	return check(headersMatch, descriptorSizesMatch, partsMatch, methodsMatch, valuesMatch, closuresMatch,
		tablesMatch, registersMatch)
})

// check stops at the first mismatch, as each test relies on those before it.
func check(tests ...func() bool) error {
	if !hasStubs || slices.ContainsFunc(tests, func(test func() bool) bool { return !test() }) {
		return fmt.Errorf("cells cannot run in a build by %s for %s; build lrh for amd64, arm64, ppc64le or riscv64 with GOTOOLCHAIN=go1.26.8",
			runtime.Version(), runtime.GOARCH)
	}
	return nil
}

func samples() (list []reflect.Type) {
	for _, sample := range []any{
		sampleInt(0), sampleArray{}, sampleChan(nil), sampleFunc(nil), sampleMap{}, sampleSlice{}, sampleStruct{first: ""}, new(sampleInt),
	} {
		list = append(list, reflect.TypeOf(sample))
	}
	return list
}

func headersMatch() bool {
	return !slices.ContainsFunc(samples(), func(t reflect.Type) bool {
		h := descriptor(t)
		return h.size != t.Size() || reflect.Kind(h.kind) != t.Kind() || int(h.align) != t.Align() ||
			h.flags&flagUncommon == 0 || (h.flags&flagNamed != 0) != (t.Name() != "") || (h.equal != nil) != t.Comparable()
	})
}

func descriptorSizesMatch() bool {
	pkgPath := descriptor(reflect.TypeFor[sampleInt]()).uncommon().pkgPath
	return !slices.ContainsFunc(samples(), func(t reflect.Type) bool {
		u := descriptor(t).uncommon()
		return u.methods != 1 || u.exported != 1 || u.pkgPath != pkgPath
	})
}

func partsMatch() bool {
	integer := descriptor(reflect.TypeFor[int]())
	pointer := (*pointerType)(unsafe.Pointer(descriptor(reflect.TypeFor[*int]())))
	function := (*funcType)(unsafe.Pointer(descriptor(reflect.TypeFor[sampleFunc]())))
	structure := (*structType)(unsafe.Pointer(descriptor(reflect.TypeFor[sampleStruct]())))
	if pointer.elem != integer || function.in != 2 || function.parameters(1)[0] != integer || len(structure.fields) != 2 {
		return false
	}
	field := structure.fields[1]
	if field.typ != integer || field.offset != unsafe.Offsetof(sampleStruct{}.Field) {
		return false
	}
	const encoded = len("Field") + len(`tag:""`) + 3
	return bytes.Equal(unsafe.Slice(field.name, encoded), unsafe.Slice(encodeName("Field", `tag:""`, "", false), encoded))
}

func methodsMatch() bool {
	wanted := (*interfaceType)(unsafe.Pointer(descriptor(reflect.TypeFor[sampleInterface]())))
	u := descriptor(reflect.TypeFor[sampleInt]()).uncommon()
	if len(wanted.methods) != 1 || uintptr(u.methodsOffset) != unsafe.Sizeof(*u) {
		return false
	}
	entry := (*methodEntry)(unsafe.Add(unsafe.Pointer(u), u.methodsOffset))
	return entry.name == wanted.methods[0].name && entry.typ == wanted.methods[0].typ
}

func valuesMatch() bool {
	sample := new(sampleStruct)
	field := reflect.ValueOf(sample).Elem().Field(0)
	raw := (*value)(unsafe.Pointer(&field))
	return unsafe.Sizeof(field) == unsafe.Sizeof(*raw) && raw.typ == descriptor(field.Type()) && raw.data == unsafe.Pointer(sample) &&
		raw.flags&kindBits == uintptr(reflect.String) && Retype(field, field.Type()).CanSet() &&
		raw.flags&^(kindBits|readOnlyBits) == variableBits
}

func (*sampleStruct) body([]reflect.Value) []reflect.Value { return nil }

func closuresMatch() bool {
	sample := new(sampleStruct)
	body := sample.body
	found := BodyOf(Word(reflect.MakeFunc(reflect.TypeFor[func()](), body)))
	return *(*unsafe.Pointer)(unsafe.Pointer(&found)) == *(*unsafe.Pointer)(unsafe.Pointer(&body)) && BoundTo[sampleStruct](found) == sample
}

func tablesMatch() bool {
	var sample sampleInterface = new(sampleInt)
	boxed := *(*Boxed)(unsafe.Pointer(&sample))
	method, _ := reflect.TypeOf(sample).MethodByName("M")
	regular := func(t reflect.Type) bool { return descriptor(t).flags&flagRegular != 0 }
	return (*methodTable)(boxed.Table).dynamic == descriptor(reflect.TypeOf(sample)) &&
		*(*unsafe.Pointer)(boxed.Method(0)) == method.Func.UnsafePointer() &&
		regular(reflect.TypeFor[int]()) && !regular(reflect.TypeFor[float64]())
}

// registersMatch passes numbers only, which do no harm in the wrong register.
func registersMatch() bool {
	type parts struct {
		A, B, C, D, E, F, G, H int
		I                      int8
		X                      float32
		Y                      complex128
	}
	frame := &struct {
		in, out parts
		_       uintptr
	}{in: parts{1, 2, 3, 4, 5, 6, 7, 8, -9, 10, 11 + 12i}}
	t := reflect.TypeFor[parts]()
	caller := NewCaller([]Variable{{t, 0}}, []Variable{{t, unsafe.Offsetof(frame.out)}})
	if caller == nil {
		return !hasRegisters
	}
	var seen parts
	caller.Call(Word(reflect.ValueOf(func(p parts) parts { seen = p; return p })), unsafe.Pointer(frame))
	return seen == frame.in && frame.out == frame.in
}
