//go:build long

package blocktable

import "testing"

func TestLongSkeletonsMatchTheTally(t *testing.T) {
	compareMethods(t, named("bcc"), 19, AnyOdd, false)
	compareMethods(t, named("honeycomb"), 20, 4, false)
	compareMethods(t, named("kagome"), 16, 2, false)
	compareMethods(t, named("diamond"), 18, 2, true)
	compareMethods(t, named("pyrochlore"), 13, AnyOdd, true)
}
