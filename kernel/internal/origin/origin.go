// Package origin tells a goroutine on whose behalf it was started, so that
// what it prints can go to the right cell.
//
// The one thing that a goroutine inherits in Go, from interpreted and compiled
// code alike, is its set of profiler labels. So each origin gets a fresh set,
// and is found again by that set's address.
package origin

import (
	"context"
	"runtime"
	"runtime/pprof"
	"sync"
	"unsafe"
	"weak"
)

// labels returns the calling goroutine's label set. The runtime has undertaken
// to keep this name and signature (go.dev/issue/67401).
//
//go:linkname labels runtime/pprof.runtime_getProfLabel
func labels() unsafe.Pointer

// origins maps a weak pointer to a label set to its origin, for as long as a
// goroutine has that set.
var origins sync.Map

// Set makes origin that of the calling goroutine and of all that it starts from now on.
func Set(origin any) {
	pprof.SetGoroutineLabels(pprof.WithLabels(context.Background(), pprof.Labels("origin", "cell")))
	set := (*byte)(labels())
	key := weak.Make(set)
	origins.Store(key, origin)
	runtime.AddCleanup(set, func(key weak.Pointer[byte]) { origins.Delete(key) }, key)
}

// Get returns the calling goroutine's origin, or nil.
func Get() any {
	origin, _ := origins.Load(weak.Make((*byte)(labels())))
	return origin
}

// Bind returns a function that calls f with the present origin. It is for the
// goroutines of timers, which the runtime starts on nobody's behalf.
func Bind(f func()) func() {
	origin := Get()
	if origin == nil {
		return f
	}
	return func() {
		Set(origin)
		f()
	}
}
