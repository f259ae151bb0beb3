package machine

import (
	"sync/atomic"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

// thread is the frames of one goroutine.
type thread struct {
	run       *Run
	top       *Frame
	main      bool           // it runs a cell's statements
	goroutine atomic.Uintptr // while it is listed in [Machine.listed]

	// bases are frames without code: one at the bottom, and one under each of
	// the nested calls from compiled code that are in progress.
	bases  [4]Frame
	nested int

	// idle has lists of frames to use again, by the slot of their code. Codes
	// that share a slot only cost each other allocations.
	idle [idleSlots]*Frame
}

const (
	idleSlots     = 128
	listedThreads = 251
)

func newThread() *thread {
	t := new(thread)
	for i := range t.bases {
		t.bases[i].thread = t
	}
	t.top = &t.bases[0]
	return t
}

func (m *Machine) thread(run *Run) *thread {
	t, _ := m.threads.Get().(*thread)
	if t == nil {
		t = newThread()
	}
	t.run = run
	return t
}

// start performs a step at the bottom of the calling goroutine. Meanwhile calls
// from compiled code in that goroutine can find the thread, unless another
// takes its place in the list.
func (t *thread) start(step Step) *Failure {
	goroutine := forge.Goroutine()
	place := &t.run.machine.listed[goroutine%listedThreads]
	t.goroutine.Store(goroutine)
	place.Store(t)
	defer func() {
		t.goroutine.Store(0)
		place.CompareAndSwap(t, nil)
	}()
	return t.top.try(step, t.top)
}

// listedThread returns the calling goroutine's thread, if it is listed.
func (m *Machine) listedThread() *thread {
	goroutine := forge.Goroutine()
	if t := m.listed[goroutine%listedThreads].Load(); t != nil && t.goroutine.Load() == goroutine {
		return t
	}
	return nil
}

// frame returns a frame for code. Only its pointers are zero.
func (t *thread) frame(code *Code) *Frame {
	if fr := t.idleFrame(code); fr != nil {
		return fr
	}
	return t.newFrame(code)
}

func (t *thread) idleFrame(code *Code) *Frame {
	idle := &t.idle[code.slot%idleSlots]
	fr := *idle
	if fr == nil || fr.code != code {
		return nil
	}
	*idle = fr.next
	return fr
}

// newFrame drops the frames of other code that are idle in the slot.
func (t *thread) newFrame(code *Code) *Frame {
	t.idle[code.slot%idleSlots] = nil
	return t.allocate(code)
}

func (t *thread) allocate(code *Code) *Frame {
	fr := (*Frame)(forge.New(code.frame))
	fr.code, fr.thread = code, t
	return fr
}

// release lets go of what a frame points to, and lets it be used again.
func (fr *Frame) release() {
	fr.clear()
	fr.makeIdle()
}

func (fr *Frame) clear() {
	for _, offset := range fr.code.pointers {
		*Slot[unsafe.Pointer](fr, offset) = nil
	}
	if fr.code.clearBytes > 0 {
		forge.ClearWords(fr.address(frameSize), fr.code.clearBytes)
	}
}

func (fr *Frame) makeIdle() {
	idle := &fr.thread.idle[fr.code.slot%idleSlots]
	setPointer(&fr.next, *idle)
	setPointer(&fr.closure, nil)
	*idle = fr
}

// setPointer skips a store that changes nothing. While the collector runs, one
// costs more than the rest of a call.
func setPointer[T any](pointer **T, value *T) {
	if *pointer != value {
		*pointer = value
	}
}
