package machine

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/metrics"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"

	"lrh/kernel/cell/internal/forge"
)

// The system ends a process that outgrows its memory, and all values of the
// session would go with it. So a cell is stopped a little earlier.

const (
	// MaxAllocation bounds one allocation in bytes.
	MaxAllocation = 1 << 40

	// unknownMemory is assumed where the system does not tell.
	unknownMemory = 64 << 30

	// smallAllocation and below are left to [Run.WatchMemory].
	smallAllocation = 16 << 20
)

// LowerLimit, unless it is zero, stands in for the system's limit on memory. It
// is atomic because the watcher of a run that has ended may still be reading it.
var LowerLimit atomic.Int64

// MemoryLimit returns how many bytes the heap may hold.
func MemoryLimit() int { return cmp.Or(int(LowerLimit.Load()), systemLimit()) }

var systemLimit = sync.OnceValue(func() int {
	limit := unknownMemory
	if text, err := os.ReadFile("/proc/meminfo"); err == nil {
		fields, kilobytes := strings.Fields(string(text)), 0
		for i := 1; i < len(fields); i++ {
			if n, err := strconv.Atoi(fields[i]); err == nil && (fields[i-1] == "MemTotal:" || fields[i-1] == "SwapTotal:") {
				kilobytes += n
				limit = kilobytes << 10
			}
		}
	}
	// A container or a batch job has a limit of its own, in its group or one above.
	groups, _ := os.ReadFile("/proc/self/cgroup")
	_, group, _ := strings.Cut(string(groups), "0::")
	for dir := filepath.Join("/", strings.TrimSpace(group)); ; dir = filepath.Dir(dir) {
		text, _ := os.ReadFile(filepath.Join("/sys/fs/cgroup", dir, "memory.max"))
		if n, err := strconv.Atoi(strings.TrimSpace(string(text))); err == nil {
			limit = min(limit, n)
		}
		if dir == filepath.Dir(dir) {
			return limit / 10 * 9
		}
	}
})

// fits reports whether the heap can take so many more bytes, after a
// collection if need be.
func fits(bytes int) bool {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	enough := func() bool {
		metrics.Read(sample)
		return bytes <= MemoryLimit()-int(sample[0].Value.Uint64())
	}
	if enough() {
		return true
	}
	runtime.GC()
	return enough()
}

func outOfMemory() string {
	return fmt.Sprintf("out of memory: more than %.1f GiB would be in use", float64(MemoryLimit())/(1<<30))
}

// CheckAllocation panics if so many elements of a size do not fit.
func CheckAllocation(count, size int) {
	if size > 0 && count > smallAllocation/size && (count > MaxAllocation/size || !fits(count*size)) {
		panic(runtimeError("runtime error: " + outOfMemory()))
	}
}

// RaiseHeapFloor makes the collector wait for some more garbage than it would.
// Left alone it runs each time a small heap has grown by 4 MiB, and slows calls
// all the while, because frames are on the heap. It paces itself by what is
// alive, so this keeps a block alive that is never touched, and takes no memory.
var RaiseHeapFloor = sync.OnceValue(func() []byte { return make([]byte, 32<<20) })

// Allocate allocates a variable.
func Allocate(_, out []Variable) Step {
	t, result := out[0].Type.Elem(), out[0].Offset
	descriptor, size := forge.DescriptorOf(t), int(t.Size())
	return func(fr *Frame) {
		if size > smallAllocation {
			CheckAllocation(1, size)
		}
		*Slot[unsafe.Pointer](fr, result) = forge.New(descriptor)
	}
}

// WatchMemory stops the run if the heap outgrows the limit before finish is called.
func (r *Run) WatchMemory() (finish func()) {
	const interval = 100 * time.Millisecond
	finished := make(chan struct{})
	timer := time.AfterFunc(interval, func() {
		for fits(0) {
			select {
			case <-finished:
				return
			case <-time.After(interval):
			}
		}
		r.Stop(&Failure{Value: Fault(outOfMemory()), Fatal: true})
	})
	return func() {
		timer.Stop()
		close(finished)
	}
}
