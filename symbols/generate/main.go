// Command generate writes the bindings through which cells use compiled
// packages.
//
//	go run lrh/symbols/generate -package main -o bindings.go PACKAGE...
//
// writes a file that declares "var Packages []symbols.Package". Generic
// declarations cannot be bound; they are listed on standard error, as are
// declarations that mention a package which is neither built in nor named.
// With -mentioned such packages are bound too, after the named ones.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"go/version"
	"os"
	"runtime"
	"slices"
)

const (
	standardFile = "standard.go"
	libraryFile  = "library.go"
	gonumFile    = "gonum.go"
)

func main() {
	builtin := flag.Bool("builtin", false, "write the files of package symbols into the current directory")
	name := flag.String("package", "main", "the package clause of the output")
	output := flag.String("o", "bindings.go", "the file to write")
	mentioned := flag.Bool("mentioned", false, "also bind the packages that the declarations mention")
	flag.Parse()

	var err error
	switch {
	case *builtin:
		err = writeBuiltin()
	case flag.NArg() == 0:
		err = errors.New("name the packages to bind")
	default:
		err = write(target{
			file: *output, packageName: *name, patterns: flag.Args(), element: "symbols.Package", mentioned: *mentioned,
			opening: "// Packages are the compiled packages to preload into cells.\nvar Packages = ",
		})
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(1)
	}
}

// writeBuiltin renews the standard packages only when the language version or
// their list has changed, because patch releases reword doc comments.
func writeBuiltin() error {
	stamp := fmt.Sprintf("// From the standard library of %s, list %s.\n// Its doc comments are copyright The Go Authors, under Go's BSD-style license.\n",
		version.Lang(runtime.Version()), listDigest())
	if old, _ := os.ReadFile(standardFile); !bytes.Contains(old, []byte(stamp)) {
		standard := builtinTarget(standardFile, "standardPackages", standardPaths)
		standard.stamp = stamp
		if err := write(standard); err != nil {
			return err
		}
	}
	gonum := builtinTarget(gonumFile, "gonumPackages", gonumPaths)
	gonum.stamp = "// Its doc comments are copyright The Gonum Authors, under Gonum's BSD-style license.\n"
	if err := write(gonum); err != nil {
		return err
	}
	present := slices.DeleteFunc(slices.Clone(libraryPaths), func(path string) bool {
		_, err := os.Stat(".." + path[len("lrh"):])
		return err != nil
	})
	return write(builtinTarget(libraryFile, "libraryPackages", present))
}

func builtinTarget(file, function string, paths []string) target {
	return target{
		file: file, packageName: "symbols", patterns: paths, element: "Package",
		opening: "func " + function + "() []Package {\nreturn ", closing: "\n}",
	}
}
