package machine

import (
	"reflect"
	"slices"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

// MakeChan makes a channel with a buffer of in[0] elements.
func MakeChan(in, out []Variable) Step {
	t := reflect.ChanOf(reflect.BothDir, out[0].Type.Elem())
	return func(fr *Frame) {
		size := *Slot[int](fr, in[0].Offset)
		if size < 0 {
			panic(runtimeError("makechan: size out of range"))
		}
		CheckAllocation(size, int(t.Elem().Size()))
		forge.Assign(fr.View(out[0]), reflect.MakeChan(t, size))
	}
}

// Close is the built-in function.
func Close(in, _ []Variable) Step { return func(fr *Frame) { fr.View(in[0]).Close() } }

// A channel copies its elements by the type that it was made with. So compiled
// code for any type that has room for them, and pointers in the same places,
// can stand in for reflection.
type channelOps struct{ send, receive Op }

func channelOpsFor(element reflect.Type) channelOps {
	const room = 8
	pointers := func(offsets ...uintptr) bool { return slices.Equal(forge.PointerOffsets(element), offsets) }
	switch {
	case element.Size() > room*word:
	case pointers():
		return channelOpsAs[[room]uintptr]()
	case pointers(0):
		return channelOpsAs[struct {
			_ unsafe.Pointer
			_ [room - 1]uintptr
		}]()
	case pointers(word):
		return channelOpsAs[struct {
			_ uintptr
			_ unsafe.Pointer
			_ [room - 2]uintptr
		}]()
	case pointers(0, word):
		return channelOpsAs[struct {
			_ [2]unsafe.Pointer
			_ [room - 2]uintptr
		}]()
	}
	return channelOps{sendReflecting, receiveReflecting}
}

func channelOpsAs[T any]() channelOps { return channelOps{sendAs[T], receiveAs[T]} }

// Send sends in[1] on the channel in[0].
func Send(in, out []Variable) Step { return channelOpsFor(in[0].Type.Elem()).send(in, out) }

// Receive gives a value from a channel, and whether it was sent if there is a second result.
func Receive(in, out []Variable) Step { return channelOpsFor(in[0].Type.Elem()).receive(in, out) }

func sendAs[T any](in, _ []Variable) Step {
	load := forge.Moves{}.Add(in[1].Type, 0, in[1].Offset)
	return func(fr *Frame) {
		var value T
		load.Do(forge.Hide(unsafe.Pointer(&value)), fr.memory())
		channel := *Slot[chan T](fr, in[0].Offset)
		select {
		case channel <- value:
			return
		default:
		}
		select {
		case channel <- value:
		case <-fr.thread.run.done:
		}
		fr.Poll()
	}
}

func receiveAs[T any](in, out []Variable) Step {
	store := forge.Moves{}.Add(out[0].Type, out[0].Offset, 0)
	return func(fr *Frame) {
		var value T
		var ok bool
		channel := *Slot[chan T](fr, in[0].Offset)
		select {
		case value, ok = <-channel:
		default:
			select {
			case value, ok = <-channel:
			case <-fr.thread.run.done:
			}
			fr.Poll()
		}
		store.Do(fr.memory(), forge.Hide(unsafe.Pointer(&value)))
		fr.setSecond(out, ok)
	}
}

// setSecond sets the result "ok", if there is one.
func (fr *Frame) setSecond(out []Variable, ok bool) {
	if len(out) > 1 {
		*Slot[bool](fr, out[1].Offset) = ok
	}
}

func sendReflecting(in, _ []Variable) Step {
	return func(fr *Frame) {
		if channel, value := fr.View(in[0]), fr.View(in[1]); !channel.TrySend(value) {
			fr.wait([]reflect.SelectCase{{Dir: reflect.SelectSend, Chan: channel, Send: value}, {}})
		}
	}
}

func receiveReflecting(in, out []Variable) Step {
	return func(fr *Frame) {
		channel := fr.View(in[0])
		value, ok := channel.TryRecv()
		if !value.IsValid() {
			_, value, ok = fr.wait([]reflect.SelectCase{{Dir: reflect.SelectRecv, Chan: channel}, {}})
		}
		forge.Assign(fr.View(out[0]), value)
		fr.setSecond(out, ok)
	}
}

// wait blocks on the cases. It uses the last one to notice that the run stops.
func (fr *Frame) wait(cases []reflect.SelectCase) (chosen int, value reflect.Value, ok bool) {
	cases[len(cases)-1] = reflect.SelectCase{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(fr.thread.run.done)}
	chosen, value, ok = reflect.Select(cases)
	fr.Poll()
	return chosen, value, ok
}

// Select takes a channel for each case, followed by a value if it sends. It
// gives the chosen case or -1, whether a value was sent to it, and a value for
// each case that receives, of which only the chosen one is set.
//
//go:noinline
func Select(sends []bool, blocking bool) Op {
	return func(in, out []Variable) Step {
		received, next := make([]Variable, len(sends)), out[2:]
		for i, send := range sends {
			if !send {
				received[i], next = next[0], next[1:]
			}
		}
		return func(fr *Frame) {
			cases, operands := make([]reflect.SelectCase, len(sends)+1), in
			for i, send := range sends {
				cases[i], operands = reflect.SelectCase{Dir: reflect.SelectRecv, Chan: fr.View(operands[0])}, operands[1:]
				if send {
					cases[i].Dir, cases[i].Send, operands = reflect.SelectSend, fr.View(operands[0]), operands[1:]
				}
			}
			choose := fr.wait
			if !blocking {
				cases[len(sends)].Dir, choose = reflect.SelectDefault, reflect.Select
			}
			chosen, value, ok := choose(cases)
			if chosen == len(sends) {
				chosen = -1
			} else if !sends[chosen] {
				forge.Assign(fr.View(received[chosen]), value)
			}
			*Slot[int](fr, out[0].Offset), *Slot[bool](fr, out[1].Offset) = chosen, ok
		}
	}
}
