package cell

import (
	"bytes"
	"context"
	"fmt"
	"go/types"
	"io"
	"log"
	"maps"
	"math/big"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"lrh/kernel/cell/internal/library"
	"lrh/kernel/cell/internal/machine"
	"lrh/kernel/internal/origin"
)

// host gives cells the compiled packages, except the parts that would reach
// past the session: the process's streams and arguments, its exit, and
// goroutines whose panics would end it.
type host struct {
	*library.Library
	state *state
	streams

	once         sync.Once
	replacements map[string]any // by the full name of the function or variable
}

// streams are the process's when the session began. A cell may assign others to
// os.Stdin, os.Stdout and os.Stderr.
type streams struct{ stdin, stdout, stderr *os.File }

func (h *host) Value(object types.Object) reflect.Value {
	h.once.Do(h.replace)
	name := object.Pkg().Path() + "." + object.Name()
	if function, ok := object.(*types.Func); ok {
		name = function.FullName()
	}
	if replacement := h.replacements[name]; replacement != nil {
		return reflect.ValueOf(replacement)
	}
	return h.Library.Value(object)
}

func (h *host) Stream(file any) any {
	options := h.state.options
	switch {
	case file == h.stdout && options.Stdout != nil:
		return options.Stdout
	case file == h.stderr && options.Stderr != nil:
		return options.Stderr
	case file == h.stdin && options.Stdin != nil:
		return options.Stdin
	}
	return file
}

func (h *host) Stderr() io.Writer { return h.state.stderr() }

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

func (st *state) stderr() io.Writer {
	if st.options.Stderr != nil {
		return st.options.Stderr
	}
	return writerFunc(func(data []byte) (int, error) { return os.Stderr.Write(data) })
}

func (h *host) writer(file *os.File) io.Writer {
	if w, ok := h.Stream(file).(io.Writer); ok {
		return w
	}
	return file
}

func (h *host) reader(file *os.File) io.Reader {
	if r, ok := h.Stream(file).(io.Reader); ok {
		return r
	}
	return file
}

func (h *host) exit(status int) { h.state.machine.Current().Abort(machine.Exit(status)) }

func (h *host) replace() {
	args := slices.Clone(h.state.options.Args)
	if len(args) == 0 {
		args = []string{"lrh"}
	}
	h.replacements = map[string]any{
		"os.Args": &args,
		"os.Exit": h.exit,

		"fmt.Print":   func(a ...any) (int, error) { return fmt.Fprint(h.writer(os.Stdout), a...) },
		"fmt.Println": func(a ...any) (int, error) { return fmt.Fprintln(h.writer(os.Stdout), a...) },
		"fmt.Printf":  func(format string, a ...any) (int, error) { return fmt.Fprintf(h.writer(os.Stdout), format, a...) },
		"fmt.Scan":    func(a ...any) (int, error) { return fmt.Fscan(h.reader(os.Stdin), a...) },
		"fmt.Scanln":  func(a ...any) (int, error) { return fmt.Fscanln(h.reader(os.Stdin), a...) },
		"fmt.Scanf":   func(format string, a ...any) (int, error) { return fmt.Fscanf(h.reader(os.Stdin), format, a...) },

		"(*os.File).Read":        func(f *os.File, data []byte) (int, error) { return h.reader(f).Read(data) },
		"(*os.File).Write":       func(f *os.File, data []byte) (int, error) { return h.writer(f).Write(data) },
		"(*os.File).WriteString": func(f *os.File, text string) (int, error) { return io.WriteString(h.writer(f), text) },
	}
	h.replaceAllocations()
	h.replaceConcurrency()
	h.replaceLog()
	h.replaceFlag(&args)
}

// replaceAllocations checks the calls in which one argument can ask for any amount of memory.
func (h *host) replaceAllocations() {
	maps.Copy(h.replacements, map[string]any{
		"strings.Repeat": func(text string, count int) string {
			machine.CheckAllocation(count, len(text))
			return strings.Repeat(text, count)
		},
		"bytes.Repeat": func(data []byte, count int) []byte {
			machine.CheckAllocation(count, len(data))
			return bytes.Repeat(data, count)
		},
		"(*math/big.Int).Lsh": func(z, x *big.Int, n uint) *big.Int {
			machine.CheckAllocation(int(n/8), min(x.BitLen(), 1))
			return z.Lsh(x, n)
		},
	})
}

func (h *host) replaceConcurrency() {
	m := h.state.machine
	adopted := func(f func()) func() { return m.Current().Adopt(origin.Bind(f)) }
	// The runtime ends the process when an unlocked mutex is unlocked.
	unlock := func(lock interface {
		TryLock() bool
		Unlock()
	}, release func(), message string) {
		if lock.TryLock() {
			lock.Unlock()
			m.Current().Abort(machine.Fault(message))
		}
		release()
	}
	maps.Copy(h.replacements, map[string]any{
		"time.AfterFunc":    func(d time.Duration, f func()) *time.Timer { return time.AfterFunc(d, adopted(f)) },
		"context.AfterFunc": func(ctx context.Context, f func()) func() bool { return context.AfterFunc(ctx, adopted(f)) },
		"(*sync.WaitGroup).Go": func(group *sync.WaitGroup, f func()) {
			group.Go(adopted(f))
		},
		"(*sync.Mutex).Unlock":    func(lock *sync.Mutex) { unlock(lock, lock.Unlock, "sync: unlock of unlocked mutex") },
		"(*sync.RWMutex).Unlock":  func(lock *sync.RWMutex) { unlock(lock, lock.Unlock, "sync: Unlock of unlocked RWMutex") },
		"(*sync.RWMutex).RUnlock": func(lock *sync.RWMutex) { unlock(lock, lock.RUnlock, "sync: RUnlock of unlocked RWMutex") },
	})
}

// forward makes the functions of a package call the like-named methods of a value.
func (h *host) forward(pkg string, standard any) {
	for method, bound := range reflect.ValueOf(standard).Methods() {
		h.replacements[pkg+"."+method.Name] = bound.Interface()
	}
}

func (h *host) replaceLog() {
	logger := log.New(h.Stderr(), "", log.LstdFlags)
	h.forward("log", logger)
	fatal := func(l *log.Logger, text string) {
		l.Print(text)
		h.exit(1)
	}
	maps.Copy(h.replacements, map[string]any{
		"log.Default":           func() *log.Logger { return logger },
		"log.Fatal":             func(v ...any) { fatal(logger, fmt.Sprint(v...)) },
		"log.Fatalln":           func(v ...any) { fatal(logger, fmt.Sprintln(v...)) },
		"log.Fatalf":            func(format string, v ...any) { fatal(logger, fmt.Sprintf(format, v...)) },
		"(*log.Logger).Fatal":   func(l *log.Logger, v ...any) { fatal(l, fmt.Sprint(v...)) },
		"(*log.Logger).Fatalln": func(l *log.Logger, v ...any) { fatal(l, fmt.Sprintln(v...)) },
		"(*log.Logger).Fatalf":  func(l *log.Logger, format string, v ...any) { fatal(l, fmt.Sprintf(format, v...)) },
	})
}
