//go:build !(amd64 || arm64 || ppc64le || riscv64)

package forge

import "unsafe"

const (
	hasStubs = false
	stubSize = 0
)

func firstStub() unsafe.Pointer { return nil }

// Goroutine is not called, as [Check] fails.
func Goroutine() uintptr { return 0 }
