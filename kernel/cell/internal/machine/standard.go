package machine

import (
	"iter"
	"runtime"
	"sync"
	"time"
)

// Standard has, by their full names, the standard functions that concern their
// caller's run: waits, which end when it stops, the exit, and coroutines. Those
// that sort are added to it.
var Standard = map[string]Op{
	"os.Exit": func(in, _ []Variable) Step {
		return func(fr *Frame) { fr.Abort(Exit(*Slot[int](fr, in[0].Offset))) }
	},
	"time.Sleep": func(in, _ []Variable) Step {
		return func(fr *Frame) {
			if duration := *Slot[time.Duration](fr, in[0].Offset); duration > 0 {
				select {
				case <-time.After(duration):
				case <-fr.thread.run.done:
				}
			}
			fr.Poll()
		}
	},
	"iter.coroutine":         coroutine,
	"(*sync.Mutex).Lock":     acquire((*sync.Mutex).TryLock, (*sync.Mutex).Lock, (*sync.Mutex).Unlock),
	"(*sync.RWMutex).Lock":   acquire((*sync.RWMutex).TryLock, (*sync.RWMutex).Lock, (*sync.RWMutex).Unlock),
	"(*sync.RWMutex).RLock":  acquire((*sync.RWMutex).TryRLock, (*sync.RWMutex).RLock, (*sync.RWMutex).RUnlock),
	"(*sync.WaitGroup).Wait": acquire(nil, (*sync.WaitGroup).Wait, func(*sync.WaitGroup) {}),
}

//go:noinline
func acquire[T any](try func(*T) bool, take, release func(*T)) Op {
	const attempts = 4 // most locks are held for less time than it takes to wait for them
	return func(in, _ []Variable) Step {
		return func(fr *Frame) {
			resource := *Slot[*T](fr, in[0].Offset)
			for i := 0; try != nil && i < attempts; i++ {
				if try(resource) {
					return
				}
				runtime.Gosched()
			}
			fr.await(func() { take(resource) }, func() { release(resource) })
		}
	}
}

// await waits in another goroutine, which gives back what it gets after the
// run has stopped, so that no lock is left without an owner.
func (fr *Frame) await(take, release func()) {
	taken, done := make(chan any), fr.thread.run.done
	go func() {
		mistake := provoke(take)
		select {
		case taken <- mistake:
		case <-done:
			release()
		}
	}()
	select {
	case mistake := <-taken:
		if mistake != nil {
			panic(mistake)
		}
	case <-done:
		fr.Poll()
	}
}

// coroutine is what iter.Pull rests on. Its thread belongs to the run of whoever resumes it.
func coroutine(in, out []Variable) Step {
	return func(fr *Frame) {
		m, t, body := fr.thread.run.machine, newThread(), *Slot[func(func() bool)](fr, in[0].Offset)
		next, stop := iter.Pull(func(yield func(struct{}) bool) {
			if failure := t.start(Native(func() { body(func() bool { return yield(struct{}{}) }) })); failure != nil {
				t.run.escaped.Store(failure)
				panic(failure.Value)
			}
		})
		join := func() {
			if resumer := m.listedThread(); resumer != nil {
				t.run = resumer.run
			} else {
				t.run = m.Current()
			}
		}
		*Slot[func() bool](fr, out[0].Offset) = func() bool {
			join()
			_, ok := next()
			return ok
		}
		*Slot[func()](fr, out[1].Offset) = func() {
			join()
			stop()
		}
	}
}
