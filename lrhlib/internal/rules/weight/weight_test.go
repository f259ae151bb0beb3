package weight

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"lrh/lrhlib/internal/algebra/poly"
)

func mixed(t *testing.T, degrees ...int) poly.Poly {
	t.Helper()
	mu, err := Mixed(t.Context(), degrees)
	if err != nil {
		t.Fatal(err)
	}
	return mu
}

func TestReferenceWeights(t *testing.T) {
	data, err := os.ReadFile("testdata/weights.json")
	if err != nil {
		t.Fatal(err)
	}
	var entries []struct {
		Degrees      []int
		Mixed, Omega poly.Poly
	}
	if err := json.Unmarshal(data, &entries); err != nil || len(entries) == 0 {
		t.Fatalf("%d entries, %v", len(entries), err)
	}
	for _, want := range entries {
		got := mixed(t, want.Degrees...)
		if !got.Identical(want.Mixed) || !got.InOmega().Identical(want.Omega) {
			t.Errorf("%v: got %v, want %v", want.Degrees, got, want.Mixed)
		}
	}
}

func TestAbsoluteCoefficientsCountLabelledTrees(t *testing.T) {
	for i, want := range []int64{1, 2, 8, 61, 717, 11389} {
		sum := new(big.Rat)
		for term := range mixed(t, []int{2, 3, 5, 2, 4, 2}[:i+1]...).All() {
			sum.Add(sum, new(big.Rat).Abs(term.Coefficient()))
		}
		if sum.Cmp(big.NewRat(want, 1)) != 0 {
			t.Errorf("%d blocks: got %v, want %d", i+1, sum, want)
		}
	}
}

func TestAttachmentsCommute(t *testing.T) {
	got, err := Afresh(t.Context(), []int{5, 2, 4, 3, 2})
	if err != nil || !got.Identical(mixed(t, 2, 2, 3, 4, 5)) {
		t.Errorf("the order of the blocks matters (%v)", err)
	}
	if degree, ok := got.Degree(); !ok || degree != 16 {
		t.Errorf("degree %d, %v, want 16", degree, ok)
	}
}

func TestBadDegreesAreNamed(t *testing.T) {
	for want, degrees := range map[string][]int{
		"at least one":     nil,
		"degree 1 is":      {2, 1},
		"degree -3 is":     {-3},
		"23 blocks":        slices.Repeat([]int{2}, 23),
		"limit of 1000":    {600, 600},
		"add up to more t": {2, int(^uint(0) >> 1)},
	} {
		if _, err := Mixed(t.Context(), degrees); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", degrees, err, want)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Mixed(ctx, []int{7, 8, 9, 10}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
