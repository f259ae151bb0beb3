// Package custom compiles a kernel that has more packages than lrh's own.
//
// It unpacks lrh's source into a temporary folder, adds the modules to its
// go.mod, generates their bindings, and builds a small main package there. With
// lrh as the main module its path needs no host, its go.sum pins its own
// dependencies, and Go's cache serves all that was compiled for lrh before.
package custom

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// A Kernel is the description of one to build.
type Kernel struct {
	Name, Version string
	With          []Request
}

// mainPackage lies below kernel, so that it may import that package's internals.
const mainPackage = "./kernel/custom"

const mainSource = `package main

import (
	"slices"

	"lrh/kernel"
	"lrh/kernel/internal/session"
	"lrh/symbols"
)

func main() {
	session.BuildCommand = %q
	// A package that is only mentioned does not take a built-in one's name.
	packages := slices.Insert(Packages, %d, symbols.Builtin()...)
	kernel.Main(kernel.NewCommand(kernel.Config{Name: %q, Version: %q, Packages: packages}))
}
`

// Build compiles the kernel from lrh's source into the folder dir, and returns
// the program's path and the packages that were asked for. An earlier program
// there stays as it is until the new one has run.
func (k Kernel) Build(ctx context.Context, source fs.FS, dir string, log io.Writer) (program string, packages []string, err error) {
	w := workshop{ctx: ctx, log: log}
	if w.goCommand, err = findGo(); err != nil {
		return "", nil, err
	}
	if w.dir, err = os.MkdirTemp("", "lrh-build-"); err != nil {
		return "", nil, err
	}
	defer func() { _ = os.RemoveAll(w.dir) }()
	if packages, err = k.writeSource(w, source); err != nil {
		return "", nil, err
	}
	_, _ = fmt.Fprintf(log, "Compiling %s; the first time, that takes a few minutes.\n", k.Name)
	if _, err := w.run(slices.Concat([]string{"run", "./symbols/generate", "-mentioned", "-o", mainPackage + "/bindings.go"}, packages)...); err != nil {
		return "", nil, err
	}
	built := filepath.Join(w.dir, "kernel.exe")
	if _, err := w.run("build", "-ldflags=-s -w", "-o", built, mainPackage); err != nil {
		return "", nil, err
	}
	if err := w.try(built, packages); err != nil {
		return "", nil, err
	}
	if program = filepath.Join(dir, k.Name); runtime.GOOS == "windows" {
		program += ".exe"
	}
	return program, packages, replaceProgram(program, built)
}

// writeSource makes the module to build, all but the bindings.
func (k Kernel) writeSource(w workshop, source fs.FS) (packages []string, _ error) {
	if err := errors.Join(os.CopyFS(w.dir, source), os.MkdirAll(filepath.Join(w.dir, mainPackage), 0o777)); err != nil {
		return nil, err
	}
	requests := slices.Clone(k.With)
	if err := w.require(requests); err != nil {
		return nil, err
	}
	for _, r := range requests {
		paths, err := w.packagesOf(r)
		if err != nil {
			return nil, err
		}
		packages = append(packages, slices.DeleteFunc(paths, func(path string) bool { return slices.Contains(packages, path) })...)
	}
	main := fmt.Appendf(nil, mainSource, k.command(), len(packages), k.Name, k.Version)
	return packages, os.WriteFile(filepath.Join(w.dir, mainPackage, "main.go"), main, 0o666)
}

var plainWord = regexp.MustCompile(`^[\w@+=:,./\\~-]+$`)

// command returns the command line that builds the kernel again.
func (k Kernel) command() string {
	command := "lrh build --name " + k.Name
	for _, r := range k.With {
		word := r.String()
		if !plainWord.MatchString(word) {
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		command += " --with " + word
	}
	return command
}

// replaceProgram copies a program into place. A kernel may be running the old
// one, so that is replaced and not written to.
func replaceProgram(path, built string) error {
	content, err := os.ReadFile(built)
	if err == nil {
		err = os.MkdirAll(filepath.Dir(path), 0o755)
	}
	if err == nil {
		err = os.WriteFile(path+".new", content, 0o755)
	}
	if err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}
