package machine

import (
	"cmp"
	"reflect"
	"slices"
	"sort"
	"sync"
)

// Instance returns the operation for an instance of a standard generic function,
// by its full name and the kind of its last type argument. It is nil if the
// function's source is to be lowered. Only the layout of a type matters to these.
func Instance(name string, kind reflect.Kind) Op {
	switch name {
	case "slices.SortFunc":
		return sortFunc(sort.Slice)
	case "slices.SortStableFunc":
		return sortFunc(sort.SliceStable)
	}
	if function := instances()[kind][name]; function != nil {
		return CallCompiled(reflect.ValueOf(function))
	}
	return nil
}

var instances = sync.OnceValue(func() map[reflect.Kind]map[string]any {
	ints := instancesFor[int]()
	return map[reflect.Kind]map[string]any{
		reflect.Int: ints, reflect.Int64: ints, reflect.Float64: instancesFor[float64](), reflect.String: instancesFor[string](),
	}
})

func instancesFor[E cmp.Ordered]() map[string]any {
	return map[string]any{
		"cmp.Compare": cmp.Compare[E], "cmp.Less": cmp.Less[E], "cmp.Or": cmp.Or[E],
		"slices.BinarySearch": slices.BinarySearch[[]E], "slices.Clone": slices.Clone[[]E], "slices.Compact": slices.Compact[[]E],
		"slices.Compare": slices.Compare[[]E], "slices.Contains": slices.Contains[[]E], "slices.Equal": slices.Equal[[]E],
		"slices.Index": slices.Index[[]E], "slices.IsSorted": slices.IsSorted[[]E], "slices.Max": slices.Max[[]E],
		"slices.Min": slices.Min[[]E], "slices.Reverse": slices.Reverse[[]E], "slices.Sort": slices.Sort[[]E],
	}
}
