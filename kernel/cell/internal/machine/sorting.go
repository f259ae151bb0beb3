package machine

import (
	"container/heap"
	"maps"
	"reflect"
	"sort"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

// Sorting and heaps call a few lines of a cell millions of times. These
// operations make those calls in one frame that they keep, instead of entering
// from compiled code each time. A failure passes through the compiled algorithm,
// which does not recover.

func init() {
	maps.Copy(Standard, map[string]Op{
		"sort.Slice": sortSlice(sort.Slice), "sort.SliceStable": sortSlice(sort.SliceStable),
		"sort.Sort": ordering(sort.Sort), "sort.Stable": ordering(sort.Stable),
		"container/heap.Init": ordering(heap.Init), "container/heap.Fix": ordering(heap.Fix),
		"container/heap.Push": ordering(heap.Push), "container/heap.Pop": ordering(heap.Pop),
	})
}

// callPair calls the frame's code with two ints at an offset, and returns the
// offset of the results.
func (fr *Frame) callPair(offset uintptr, i, j int) uintptr {
	*Slot[[2]int](fr, offset) = [2]int{i, j}
	fr.execute()
	return offset + 2*word
}

//go:noinline
func sortSlice(sortBy func(x any, less func(i, j int) bool)) Op {
	return func(in, _ []Variable) Step {
		var layout Layout
		receiver := forge.NewReceiver([]Variable{layout.Add(intType), layout.Add(intType)}, nil)
		return func(fr *Frame) {
			x, less := *Slot[any](fr, in[0].Offset), *Slot[func(i, j int) bool](fr, in[1].Offset)
			if c := closureIn(*Slot[unsafe.Pointer](fr, in[1].Offset), receiver); c != nil {
				callee := c.frame(fr.thread)
				sortBy(x, func(i, j int) bool { return *Slot[bool](callee, callee.callPair(frameSize, i, j)) })
				callee.release()
			} else {
				sortBy(x, less)
			}
			fr.Poll()
		}
	}
}

// sortFunc is slices.SortFunc or its stable twin, for any type of element.
//
//go:noinline
func sortFunc(sortBy func(x any, less func(i, j int) bool)) Op {
	return func(in, _ []Variable) Step {
		element := in[0].Type.Elem()
		var layout Layout
		a, b, order, function := layout.Add(element), layout.Add(element), layout.Add(intType), layout.Add(in[1].Type)
		setA, setB := forge.Moves{}.Add(element, a.Offset, 0), forge.Moves{}.Add(element, b.Offset, 0)
		receiver, size := forge.NewReceiver([]Variable{a, b}, []Variable{order}), int(element.Size())

		// A compiled function is called from a frame that starts like a callee's.
		forwarder, forward := NewCode(&layout), CallValue([]Variable{function, a, b}, []Variable{order})
		return func(fr *Frame) {
			value, data := *Slot[unsafe.Pointer](fr, in[1].Offset), *Slot[unsafe.Pointer](fr, in[0].Offset)
			var callee *Frame
			call := (*Frame).execute
			if c := closureIn(value, receiver); c != nil {
				callee = c.frame(fr.thread)
			} else {
				callee, call = fr.thread.frame(forwarder), forward
				*Slot[unsafe.Pointer](callee, function.Offset) = value
			}
			sortBy(fr.View(in[0]).Interface(), func(i, j int) bool {
				setA.Do(callee.memory(), unsafe.Add(data, i*size))
				setB.Do(callee.memory(), unsafe.Add(data, j*size))
				call(callee)
				return *Slot[int](callee, order.Offset) < 0
			})
			callee.release()
		}
	}
}

// ordered stands in for a cell's implementation of sort.Interface or heap.Interface.
type ordered struct {
	heap heap.Interface
	data unsafe.Pointer
	*orderMethods
	thread               *thread
	lessFrame, swapFrame *Frame
}

type orderMethods struct {
	length, less, swap orderMethod
}

// orderMethod is Len, Less or Swap.
type orderMethod struct {
	function *Function
	boxed    *boxedReceiver
	slice    bool    // the receiver is a boxed slice, as it mostly is
	rest     uintptr // the offset of what follows the receiver
}

func (m *Machine) orderMethod(dynamic reflect.Type, name string) orderMethod {
	found, _ := m.methods.Load(methodKey{dynamic, name})
	own, _ := found.(method)
	f, boxed := m.dispatch(dynamic, name, name, own.signature)
	if boxed == nil {
		return orderMethod{function: f, rest: frameSize + word}
	}
	return orderMethod{function: f, boxed: boxed, slice: boxed.receiver.Kind() == reflect.Slice, rest: frameSize + wordsOf(boxed.receiver)*word}
}

func (m *orderMethod) frame(t *thread) *Frame { return t.frame(m.function.currentCode(t)) }

func (m *orderMethod) setReceiver(fr *Frame, data unsafe.Pointer) {
	switch {
	case m.slice && data != nil:
		*Slot[forge.Slice](fr, frameSize) = *(*forge.Slice)(data)
	case m.boxed != nil:
		m.boxed.load(fr, data)
	default:
		*Slot[unsafe.Pointer](fr, frameSize) = data
	}
}

func (o *ordered) Push(x any) { o.heap.Push(x) }
func (o *ordered) Pop() any   { return o.heap.Pop() }

func (o *ordered) Len() int {
	fr := o.length.frame(o.thread)
	o.length.setReceiver(fr, o.data)
	fr.execute()
	n := *Slot[int](fr, o.length.rest)
	fr.release()
	return n
}

func (o *ordered) Less(i, j int) bool {
	o.less.setReceiver(o.lessFrame, o.data)
	return *Slot[bool](o.lessFrame, o.lessFrame.callPair(o.less.rest, i, j))
}

func (o *ordered) Swap(i, j int) {
	o.swap.setReceiver(o.swapFrame, o.data)
	o.swapFrame.callPair(o.swap.rest, i, j)
}

// ordering calls a function whose first parameter is a sort.Interface or a heap.Interface.
//
//go:noinline
func ordering(function any) Op {
	return func(in, out []Variable) Step {
		var cache tableCache[*orderMethods]
		var layout Layout
		copies, results := layout.addLike(in), layout.addLike(out)
		code, p := NewCode(&layout), passingOf(in, out)
		direct, substituted := CallCompiled(reflect.ValueOf(function))(in, out), CallCompiled(reflect.ValueOf(function))(copies, results)
		table, isHeap := forge.Table(in[0].Type, reflect.TypeFor[*ordered]()), in[0].Type == reflect.TypeFor[heap.Interface]()
		return func(fr *Frame) {
			t, x := fr.thread, *Slot[forge.Boxed](fr, in[0].Offset)
			methods := cache.get(x, func(x forge.Boxed) *orderMethods {
				m, dynamic := t.run.machine, reflect.TypeOf(x.Any(true))
				if dynamic == nil {
					return new(orderMethods)
				}
				return &orderMethods{m.orderMethod(dynamic, "Len"), m.orderMethod(dynamic, "Less"), m.orderMethod(dynamic, "Swap")}
			})
			if methods.length.function == nil || methods.less.function == nil || methods.swap.function == nil {
				direct(fr)
				return
			}
			o := &ordered{data: x.Data, orderMethods: methods, thread: t, lessFrame: methods.less.frame(t), swapFrame: methods.swap.frame(t)}
			if isHeap {
				o.heap = *Slot[heap.Interface](fr, in[0].Offset)
			}
			scratch := t.frame(code)
			p.arguments.Do(scratch.memory(), fr.memory())
			*Slot[forge.Boxed](scratch, frameSize) = forge.Boxed{Table: table, Data: unsafe.Pointer(o)}
			substituted(scratch)
			p.results.Do(fr.memory(), scratch.memory())
			scratch.release()
			o.lessFrame.release()
			o.swapFrame.release()
		}
	}
}
