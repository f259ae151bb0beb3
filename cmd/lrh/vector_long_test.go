//go:build long

package main

import "testing"

func TestLongVectorSeriesMatchTheReferences(t *testing.T) {
	checkVectorReferences(t, map[string]int{"square": 18, "sc": 18, "triangular": 16})
}
