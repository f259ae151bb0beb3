package lrh

import (
	"strings"

	"lrh/lrhlib/internal/graphs/enum"
)

// Class is a family of connected loopless multigraphs.
type Class int

// The classes of graphs. The single edge is OneVI and not OneLI.
const (
	Connected = Class(enum.Connected) // all connected graphs: those of W
	OneLI     = Class(enum.OneLI)     // one-line irreducible, without a bridge: those of Γ
	OneVI     = Class(enum.OneVI)     // one-vertex irreducible, without an articulation vertex: the blocks
)

// String returns "connected", "1LI" or "1VI".
func (c Class) String() string { return enum.Class(c).String() }

// ParseClass returns the class named "connected", "1li" or "1vi", in either case.
func ParseClass(name string) Class {
	for _, class := range []Class{Connected, OneLI, OneVI} {
		if strings.EqualFold(name, class.String()) {
			return class
		}
	}
	failf("unknown graph class %q: the classes are connected, 1li and 1vi", name)
	return 0
}
