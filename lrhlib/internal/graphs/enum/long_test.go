//go:build long

package enum

import "testing"

func TestLongCountsMatchReference(t *testing.T) {
	checkCounts(t, OneVI, 17, 20)
	checkCounts(t, Connected, 14, 18)
}

func TestLongGraphsAreNautys(t *testing.T) {
	compareWithNauty(t, Spec{Class: OneLI, Edges: 12})
	compareWithNauty(t, Spec{Class: OneVI, Edges: 14})
	compareWithNauty(t, Spec{Class: OneVI, Edges: 17, Bipartite: true})
}
