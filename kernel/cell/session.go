// Package cell evaluates Go a cell at a time, with the meaning that the
// compiler gives it and without a Go toolchain.
//
// A cell is parsed, checked by go/types together with the earlier definitions
// that it affects (revision.go derives which), and lowered to blocks of simple
// statements. Yaegi runs each function at first, and closures take over those
// that prove hot; docs/architecture.md has the steps. Values have the types that
// they would have in a compiled program, methods included, so compiled code can
// use them as they are.
//
// A cell that does not compile changes nothing, and one that fails leaves all
// earlier values usable.
package cell

import (
	"context"
	"fmt"
	"go/ast"
	"go/types"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"lrh/internal/textfile"
	"lrh/kernel/cell/internal/forge"
	"lrh/kernel/cell/internal/library"
	"lrh/kernel/cell/internal/lower"
	"lrh/kernel/cell/internal/machine"
	"lrh/kernel/cell/internal/source"
	"lrh/symbols"
)

// Options configure a session. The zero value is ready to use.
type Options struct {
	// Stdout, Stderr and Stdin serve packages fmt and log, and stand in for
	// os.Stdout, os.Stderr and os.Stdin where cells read or write those. A nil
	// one is the process's at the time of use. Any goroutine may use them.
	Stdout, Stderr io.Writer
	Stdin          io.Reader

	// Args is what cells see as os.Args.
	Args []string

	// Packages are compiled packages beyond the built-in ones. They import
	// themselves by name, ahead of built-in packages of the same name.
	Packages []symbols.Package

	// Predeclared maps a name to a cell that defines it, which runs when the
	// name is first mentioned.
	Predeclared map[string]string
}

// Session is a sequence of cells and all that they have defined. It evaluates
// one cell at a time.
type Session struct {
	options Options
	streams streams
	current atomic.Pointer[state]
}

// state is all that Reset forgets.
type state struct {
	options Options
	sources *source.Set
	library *library.Library
	machine *machine.Machine
	program *lower.Program
	support *types.Package
	outcome atomic.Pointer[outcome] // of the running cell

	mutex sync.Mutex // held while checking, not while running
	scope
	premises map[string]map[string]*machine.Premise // by name and meaning
	cells    int
	busy     []*machine.Run // those that left goroutines behind
}

// Result is what a cell evaluates to.
type Result struct {
	// Values are those of the final expression, if the cell ends in one. A nil
	// error at the end of a call's results is left out.
	Values []any
}

// New starts a session.
func New(options Options) *Session {
	s := &Session{options: options, streams: streams{os.Stdin, os.Stdout, os.Stderr}}
	s.Reset()
	return s
}

// Reset forgets all definitions and stops the goroutines that cells started.
func (s *Session) Reset() {
	st := &state{options: s.options, sources: source.NewSet(), scope: newScope(), premises: map[string]map[string]*machine.Premise{}}
	st.machine = machine.New(st.reportStray)
	packages := slices.Concat(s.options.Packages, symbols.Builtin(), []symbols.Package{st.supportPackage()})
	st.library = library.New(st.sources, packages, func(pkg *types.Package, files []*ast.File, info *types.Info) {
		st.program.Add(pkg, files, info)
	})
	st.program = lower.NewProgram(st.sources.Files, &host{Library: st.library, state: st, streams: s.streams}, st.machine, untilHot())
	if previous := s.current.Swap(st); previous != nil {
		previous.stopGoroutines()
	}
}

// untilHot returns for how many calls and turns of its loops yaegi runs a
// function. The variable LRH_HOT forces a tier: "never" yaegi, and 0 closures.
func untilHot() int64 {
	setting := os.Getenv("LRH_HOT")
	if setting == "never" {
		return math.MaxInt64
	}
	if n, err := strconv.ParseUint(setting, 10, 63); err == nil {
		return int64(n)
	}
	return 50
}

// Close stops the goroutines that cells started.
func (s *Session) Close() { s.current.Load().stopGoroutines() }

// Eval runs a cell, or a whole program. Cancelling ctx interrupts it, and
// package lrh takes its default context from ctx. Any error is an [*Error].
func (s *Session) Eval(ctx context.Context, code string) (Result, error) {
	return s.EvalNamed(ctx, "", code)
}

// EvalNamed is Eval with a name for the cell in errors. If the name is that of
// a file, relative imports start from its directory.
func (s *Session) EvalNamed(ctx context.Context, name, code string) (Result, error) {
	if strings.HasPrefix(code, "#!") {
		code = "//" + code[2:]
	}
	code = strings.TrimPrefix(code, "\ufeff")
	return s.current.Load().eval(ctx, []source.Text{{Name: name, Content: code}}, true)
}

// Load runs a Go file, or all those of a directory, as one cell. It does not
// call a function main.
func (s *Session) Load(ctx context.Context, path string) error {
	texts := []source.Text{{Name: path}}
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		texts, err = library.ReadDirectory(path)
	} else if err == nil {
		texts[0].Content, err = textfile.Read(path)
	}
	st := s.current.Load()
	if err != nil {
		return st.compileError(err)
	}
	_, err = st.eval(ctx, texts, false)
	return err
}

// Guard calls f as part of a cell. Use it to call methods of a cell's values,
// which may panic or need interrupting.
func (s *Session) Guard(ctx context.Context, f func()) error {
	st := s.current.Load()
	return st.runError(ctx, st.execute(ctx, machine.Native(f)))
}

// Incomplete reports whether code stops in the middle of a construct, so that
// more lines should be read.
func Incomplete(code string) bool { return source.Incomplete(code) }

func (st *state) eval(ctx context.Context, texts []source.Text, callMain bool) (Result, error) {
	if err := forge.Check(); err != nil {
		return Result{}, st.compileError(err)
	}
	u, err := st.parse(texts)
	if err != nil {
		return Result{}, st.compileError(err)
	}
	u.callMain = callMain
	for name, code := range st.options.Predeclared {
		if callMain && u.mentions[name] != nil && !st.defines(name) {
			if _, err := st.eval(ctx, []source.Text{{Name: name, Content: code}}, false); err != nil {
				return Result{}, err
			}
		}
	}
	compiled, err := st.compile(u)
	if err != nil {
		return Result{}, st.compileError(err)
	}
	return st.run(ctx, compiled)
}

func (st *state) defines(name string) bool {
	st.mutex.Lock()
	defer st.mutex.Unlock()
	return st.definitions[name] != nil
}

func (st *state) parse(texts []source.Text) (*unit, error) {
	st.mutex.Lock()
	defer st.mutex.Unlock()
	st.cells++
	u := newUnit()
	for i := range texts {
		text := &texts[i]
		dir := "."
		if text.Name == "" {
			text.Name = fmt.Sprint("cell ", st.cells)
		} else if _, err := os.Stat(text.Name); err == nil {
			dir = filepath.Dir(text.Name)
		}
		cell, problems := st.sources.ParseCell(text)
		if len(problems) == 0 {
			problems = st.add(u, cell, dir)
		}
		if len(problems) > 0 {
			return nil, problems
		}
	}
	return u, nil
}
