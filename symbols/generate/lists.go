package main

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
)

var libraryPaths = []string{"lrh/lrhlib", "lrh/kernel/display"}

// gonumPaths are the numerical packages. Package mat's raw matrices are those of blas64.
var gonumPaths = within("gonum.org/v1/gonum/", `
	blas blas/blas64 diff/fd dsp/fourier floats integrate/quad mat mathext optimize stat`)

func within(prefix, names string) (paths []string) {
	for name := range strings.FieldsSeq(names) {
		paths = append(paths, prefix+name)
	}
	return paths
}

// standardPaths are the compiled standard packages. The evaluator has its own
// source for cmp, iter, maps and slices.
var standardPaths = strings.Fields(`
	bufio bytes compress/gzip container/heap container/list container/ring context
	crypto/sha256 encoding encoding/base64 encoding/binary encoding/csv encoding/hex
	encoding/json errors flag fmt hash hash/fnv html image image/color image/png io io/fs log
	math math/big math/bits math/cmplx math/rand math/rand/v2 os os/exec path path/filepath
	reflect regexp runtime sort strconv strings sync sync/atomic text/tabwriter text/template
	time unicode unicode/utf16 unicode/utf8`)

// only limits a package to what makes sense in interpreted code.
var only = map[string][]string{
	"runtime": strings.Fields(`Error GC GOARCH GOMAXPROCS GOOS Gosched KeepAlive MemStats
		NumCPU NumGoroutine PanicNilError ReadMemStats Version`),
}

// platformConstants take their values from the running binary.
var platformConstants = strings.Fields(`
	os.DevNull os.O_APPEND os.O_CREATE os.O_EXCL os.O_RDONLY os.O_RDWR os.O_SYNC os.O_TRUNC os.O_WRONLY
	os.PathListSeparator os.PathSeparator path/filepath.ListSeparator path/filepath.Separator
	runtime.GOARCH runtime.GOOS`)

// stubFormat changes with the form of the output, to renew the standard packages.
const stubFormat = 3

func listDigest() string {
	lists := fmt.Sprint(stubFormat, standardPaths, only, platformConstants)
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(lists)))
}

func isBuiltin(path string) bool {
	return path == "iter" || slices.Contains(slices.Concat(standardPaths, libraryPaths, gonumPaths), path)
}
