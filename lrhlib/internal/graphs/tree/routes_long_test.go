//go:build long

package tree

import "testing"

func TestLongThreeRoutesAgreeThroughDegreeSum16(t *testing.T) {
	sets, cases := 0, 0
	eachDegreeSet(16, func(degrees []int) {
		if len(degrees) < 7 { // seven blocks have too many equivalences
			sets++
			cases += checkRoutes(t, degrees, false)
		}
	})
	t.Logf("%d multisets of degrees, %d equivalences", sets, cases)
}
