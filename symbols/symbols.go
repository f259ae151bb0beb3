// Package symbols describes the compiled packages that cells can import: their
// declarations, doc comments and values. All files but this one are written by
// go generate.
//
// Another module adds packages to its own kernel with the same generator:
//
//	//go:generate go run lrh/symbols/generate -package main -o bindings.go PACKAGE...
//
// which writes a variable Packages for the evaluator's options.
package symbols

import "slices"

//go:generate go run ./generate -builtin

// Package is a compiled package as cells see it.
type Package struct {
	Path string // the import path
	Name string // the name under which it imports itself

	// Source is a Go file of the package's declarations and doc comments,
	// without function bodies.
	Source string

	// Values returns, by name, each function, a pointer to each variable, a nil
	// pointer to each type, and each constant that depends on the platform.
	Values func() map[string]any
}

// Builtin returns the library, the standard packages and gonum's. Of two packages
// with one name, the more common comes first.
func Builtin() []Package {
	return slices.Concat(libraryPackages(), standardPackages(), gonumPackages())
}
