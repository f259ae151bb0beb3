package forge

import (
	"errors"
	"sync/atomic"
	"unsafe"
)

// A method table holds bare code addresses, where a cell's methods are
// closures. So each method that compiled code may call gets a stub of its own
// from a table in assembly. Stub i loads entryTargets[i] into the register
// through which a closure finds its variables, and jumps to that closure's
// code. It touches neither arguments nor stack, and so serves any signature.

const entryCount = 1 << 13 // as many as stubs.h spells out

var (
	entryTargets [entryCount]unsafe.Pointer
	entriesUsed  atomic.Int64
)

// Entry is the code through which compiled code calls a method.
type Entry struct{ code unsafe.Pointer }

// ErrNoEntries says that all stubs are in use.
var ErrNoEntries = errors.New("too many types with methods have been declared; restart the kernel")

// NewEntry returns an entry that calls a function value, with the receiver as
// its first argument.
func NewEntry(function unsafe.Pointer) (Entry, error) {
	i := entriesUsed.Add(1) - 1
	if i >= entryCount {
		return Entry{}, ErrNoEntries
	}
	entryTargets[i] = function
	return Entry{unsafe.Add(firstStub(), i*stubSize)}, nil
}
