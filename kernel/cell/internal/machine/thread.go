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

// ownThread returns the calling goroutine's thread, if it is listed and has a base left.
func (m *Machine) ownThread() *thread {
	goroutine := forge.Goroutine()
	if t := m.listed[goroutine%listedThreads].Load(); t != nil && t.goroutine.Load() == goroutine && t.nested+1 < len(t.bases) {
		return t
	}
	return nil
}

// frame returns a frame for code. Only its pointers are zero.
func (t *thread) frame(code *Code) *Frame {
	idle := &t.idle[code.slot%idleSlots]
	fr := *idle
	if fr == nil || fr.code != code {
		fr = t.newFrame(code)
	}
	*idle = fr.parent
	return fr
}

func (t *thread) newFrame(code *Code) *Frame {
	fr := (*Frame)(forge.New(code.frame))
	fr.code, fr.thread = code, t
	return fr
}

// release lets a frame be used again, and lets go of what it points to.
func (fr *Frame) release() {
	code := fr.code
	for _, offset := range code.pointers {
		*Slot[unsafe.Pointer](fr, offset) = nil
	}
	if code.clearBytes > 0 {
		forge.ClearWords(fr.address(frameSize), code.clearBytes)
	}
	idle := &fr.thread.idle[code.slot%idleSlots]
	fr.parent, fr.closure, *idle = *idle, nil, fr
}
