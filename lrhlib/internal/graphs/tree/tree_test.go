package tree

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestCounts(t *testing.T) {
	// Hypertrees, OEIS A035053.
	for i, want := range []int{1, 1, 2, 4, 9, 22, 59, 165, 496, 1540} {
		if got := len(ok(Dashed(t.Context(), i+1))); got != want {
			t.Errorf("|T_%d| = %d, want %d", i+1, got, want)
		}
	}
	// Series-reduced trees by leaves, OEIS A007827, and with labelled leaves, A000311.
	for i, want := range []int{1, 1, 2, 3, 7, 13, 32, 73, 190} {
		if got := len(ok(Reduced(t.Context(), i+2))); got != want {
			t.Errorf("%d ends: %d trees, want %d", i+2, got, want)
		}
	}
	for i, want := range []int{1, 1, 4, 26, 236, 2752} {
		if got := len(ok(Pointed(i + 2))); got != want {
			t.Errorf("%d points: %d trees, want %d", i+2, got, want)
		}
	}
}

func TestDashedTreesObeyTheDefinitionAndDdeg2(t *testing.T) {
	for _, shape := range ok(Dashed(t.Context(), 7)) {
		sums, total := make([]int, shape.Len()), 0
		for v, valence := range shape.Valences() {
			if shape.Kinds[v] == Circle {
				sums[v] = 2 + v
				total += sums[v]
			} else if valence < 3 || v > 0 && shape.Kinds[shape.Parent[v]] == Junction {
				t.Errorf("%v is not a dashed tree", shape.Tree)
			}
		}
		if got := shape.Monomial(sums).Degree(); got != total || shape.Count(Circle) != 7 {
			t.Errorf("%v has degree %d, want %d", shape.Tree, got, total)
		}
	}
}

func TestCellsSortAsWords(t *testing.T) {
	b := ok(NewMultiset([]int{0, 0, 1, 2, 2}))
	for x := range b.subsets() {
		for y := range b.subsets() {
			if CompareCells(x, y) != slices.Compare(x.Elements(), y.Elements()) {
				t.Fatalf("%v against %v", x.Elements(), y.Elements())
			}
		}
	}
}

func TestLimitsAndInterrupts(t *testing.T) {
	distinct := ok(NewMultiset([]int{0, 1, 2, 3, 4, 5, 6, 7}))
	if _, err := Labelled(t.Context(), distinct); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("eight distinct blocks: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err1 := Labelled(ctx, 9)
	_, err2 := Integer(ctx, []int{2, 3, 4})
	_, err3 := Dashed(ctx, MaxCircles)
	_, err4 := Partitions(ctx, distinct, 3)
	for i, err := range []error{err1, err2, err3, err4} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("call %d: got %v", i+1, err)
		}
	}
}
