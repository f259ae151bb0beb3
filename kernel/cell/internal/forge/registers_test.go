package forge

import (
	"fmt"
	oldrand "math/rand"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"
	"testing/quick"
	"unsafe"
)

// Package reflect has its own account of the calling convention, so functions
// that it makes and calls are an independent check of ours.

func randomType(r *rand.Rand, depth int) reflect.Type {
	samples := []any{0, 0.0, "", []int{}, new(int), false, int8(0), uint16(0), int32(0), float32(0), complex64(0), 0i, struct{}{}}
	switch choice := r.IntN(len(samples) + 4); {
	case depth == 0 || choice < len(samples):
		return reflect.TypeOf(samples[choice%len(samples)])
	case choice == len(samples):
		return reflect.ArrayOf(r.IntN(4), randomType(r, depth-1))
	}
	return Record(randomTypes(r, r.IntN(7), depth-1))
}

func randomTypes(r *rand.Rand, n, depth int) (types []reflect.Type) {
	for range n {
		types = append(types, randomType(r, depth))
	}
	return types
}

// trial is a frame with random parameters, and the results that it should get.
type trial struct {
	frame     unsafe.Pointer
	signature reflect.Type
	in, out   []Variable
	results   []reflect.Value
}

func newTrial(r *rand.Rand, in, out []reflect.Type) *trial {
	frame := Record(append(append(append([]reflect.Type{}, in...), out...), reflect.TypeFor[[2]uintptr]()))
	c := &trial{frame: reflect.New(frame).UnsafePointer(), signature: reflect.FuncOf(in, out, false)}
	source := oldrand.New(oldrand.NewSource(r.Int64()))
	for i := range len(in) + len(out) {
		v := Variable{frame.Field(i).Type, frame.Field(i).Offset}
		value, _ := quick.Value(v.Type, source)
		if i < len(in) {
			c.in = append(c.in, v)
			View(v.Type, unsafe.Add(c.frame, v.Offset)).Set(value)
		} else {
			c.out, c.results = append(c.out, v), append(c.results, value)
		}
	}
	return c
}

func (c *trial) values(frame unsafe.Pointer, variables []Variable) (values []reflect.Value) {
	for _, v := range variables {
		values = append(values, View(v.Type, unsafe.Add(frame, v.Offset)))
	}
	return values
}

func (c *trial) check(t *testing.T, got, want []reflect.Value) {
	t.Helper()
	for i := range want {
		if !reflect.DeepEqual(got[i].Interface(), want[i].Interface()) {
			t.Fatalf("%v passed %v as number %d, want %v", c.signature, got[i], i, want[i])
		}
	}
}

func TestCallsOfRandomSignatures(t *testing.T) {
	r, routes := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	for i := range 3000 {
		c := newTrial(r, randomTypes(r, r.IntN(7), 2), randomTypes(r, r.IntN(4), 2))
		caller := NewCaller(c.in, c.out)
		if caller == nil {
			continue
		}
		routes[fmt.Sprint(caller.few, caller.stack != nil)]++
		caller.Call(Word(reflect.MakeFunc(c.signature, func(args []reflect.Value) []reflect.Value {
			if i%100 == 0 {
				runtime.GC()
			}
			c.check(t, args, c.values(c.frame, c.in))
			return c.results
		})), c.frame)
		c.check(t, c.values(c.frame, c.out), c.results)
	}
	if hasRegisters && len(routes) != 3 {
		t.Errorf("the calls took only the routes %v", routes)
	}
}

func TestReceiversOfRandomSignatures(t *testing.T) {
	r, patterns := rand.New(rand.NewPCG(3, 4)), map[unsafe.Pointer]bool{}
	for range 6000 {
		c := newTrial(r, randomTypes(r, r.IntN(5), 0), randomTypes(r, r.IntN(3), 1))
		receiver := NewReceiver(c.in, c.out)
		if receiver == nil {
			continue
		}
		patterns[receiver.code] = true
		var sent []reflect.Value
		for _, value := range c.values(c.frame, c.in) {
			sent = append(sent, reflect.ValueOf(value.Interface()))
			value.SetZero()
		}
		for i, value := range c.values(c.frame, c.out) {
			value.Set(c.results[i])
		}
		function := new(Closure)
		receiver.Init(function, func(_ *Closure, arguments, results unsafe.Pointer) {
			receiver.Arguments.Do(c.frame, arguments)
			receiver.Results.Do(results, c.frame)
		})
		c.check(t, View(c.signature, unsafe.Pointer(&function)).Call(sent), c.results)
		c.check(t, c.values(c.frame, c.in), sent)
	}
	if hasRegisters && len(patterns) < len(receivers())*3/4 {
		t.Errorf("only %d of %d patterns were tried", len(patterns), len(receivers()))
	}
}
