package valuetext

import (
	"cmp"
	"fmt"
	"iter"
	"math/big"
	"reflect"
	"slices"
)

// WithMethods returns a pointer to a copy of a big number or a matrix that is
// given by value, as only the pointer has the methods.
func WithMethods(value any) any {
	switch v := value.(type) {
	case big.Int:
		return &v
	case big.Rat:
		return &v
	case big.Float:
		return &v
	}
	if t := reflect.TypeOf(value); t != nil && t.Kind() == reflect.Struct && !DescribesItself(value) {
		if p := reflect.PointerTo(t); p.Implements(reflect.TypeFor[realMatrix]()) || p.Implements(reflect.TypeFor[complexMatrix]()) {
			pointer := reflect.New(t)
			pointer.Elem().Set(reflect.ValueOf(value))
			return pointer.Interface()
		}
	}
	return value
}

// Fields yields the fields of a struct. Unlike reflect it lets the methods of
// unexported ones be called, as most types in cells have such fields.
func Fields(v reflect.Value) iter.Seq2[string, reflect.Value] {
	return func(yield func(string, reflect.Value) bool) {
		if !v.CanAddr() {
			addressable := reflect.New(v.Type()).Elem()
			addressable.Set(v)
			v = addressable
		}
		for i := range v.NumField() {
			field := v.Field(i)
			if !yield(v.Type().Field(i).Name, reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem()) {
				return
			}
		}
	}
}

// Entries yields the indices and elements of a slice or array, or the keys and
// elements of a map in the order of its keys.
func Entries(v reflect.Value) iter.Seq2[reflect.Value, reflect.Value] {
	return func(yield func(key, element reflect.Value) bool) {
		if v.Kind() != reflect.Map {
			for i := 0; i < v.Len() && yield(reflect.ValueOf(i), v.Index(i)); i++ {
			}
			return
		}
		var pairs [][2]reflect.Value
		for key, element := range v.Seq2() {
			pairs = append(pairs, [2]reflect.Value{key, element})
		}
		slices.SortFunc(pairs, func(a, b [2]reflect.Value) int { return compareKeys(a[0], b[0]) })
		for _, pair := range pairs {
			if !yield(pair[0], pair[1]) {
				return
			}
		}
	}
}

func compareKeys(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.Kind() == reflect.Array:
		for i := range a.Len() {
			if order := compareKeys(a.Index(i), b.Index(i)); order != 0 {
				return order
			}
		}
		return 0
	}
	return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b))
}
