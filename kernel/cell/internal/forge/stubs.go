//go:build amd64 || arm64 || ppc64le || riscv64

package forge

import "unsafe"

const (
	hasStubs = true
	stubSize = 32
)

func firstStub() unsafe.Pointer

// Goroutine returns a number that no other goroutine has while this one lives:
// the address of the runtime's record of it.
func Goroutine() uintptr
