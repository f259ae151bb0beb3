package lrh_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	lrh "lrh/lrhlib"
)

func TestEachErrorHasOneKind(t *testing.T) {
	kinds := []error{lrh.ErrInput, lrh.ErrLimit, context.Canceled, fs.ErrNotExist}
	live := t.Context()
	ended, cancel := context.WithCancel(live)
	cancel()
	of := func(_ any, err error) error { return err }
	path := filepath.Join(t.TempDir(), "saved.json")
	glasses, gamma := lrh.ParseGraph("0-1^2 1-2^2"), lrh.Gamma(4)
	lrh.Save(path, gamma)
	for want, errs := range map[error][]error{
		lrh.ErrInput: {
			lrh.Try(func() { lrh.Gamma(-1) }), of(lrh.GammaContext(live, -1)),
			lrh.Try(func() { lrh.ParseClass("2li") }), lrh.Try(func() { lrh.ParseGraph("0-0") }), lrh.Try(func() { lrh.Num("1e") }),
			of(lrh.ParsePolyContext(live, "1/omega3")), of(lrh.WeightContext(live, 1, 2)), of(lrh.DashedTreesContext(live, 0)),
			of(lrh.VertexTreesContext(live, glasses, 7)), lrh.SaveContext(live, path, "text"),
		},
		lrh.ErrLimit: {
			lrh.Try(func() { lrh.Gamma(15) }), of(lrh.GammaContext(live, 15)),
			lrh.Try(func() { lrh.Bell(41, 2) }), lrh.Try(func() { lrh.ParseGraph("0-1^100001") }), lrh.Try(func() { lrh.Pi(1001) }),
			of(lrh.ParsePolyContext(live, "omega3^10001")), of(lrh.WeightContext(live, 600, 600)), of(lrh.DashedTreesContext(live, 14)),
			of(lrh.WeightTreesContext(live, 2, 3, 4, 5, 6, 7, 8, 9)), of(lrh.GraphsContext(live, lrh.OneLI, 15)),
			of(lrh.GraphList{lrh.ParseGraph("0-1^2001")}.TikZContext(live)),
		},
		context.Canceled: {
			lrh.Try(func() { defer lrh.SetDefaultContext(ended)(); lrh.Gamma(4) }), of(lrh.GammaContext(ended, 4)),
			of(lrh.ParsePolyContext(ended, "(1+D)^99")), of(lrh.Omega(3).DHContext(ended)), of(lrh.Omega(3).DPhiContext(ended)),
			of(gamma.InOmegaContext(ended)), of(gamma.TikZContext(ended)), of(gamma.DocumentContext(ended)),
			of(glasses.AutContext(ended)), of(glasses.OrbitsContext(ended)), of(lrh.WOfContext(ended, glasses)),
			of(lrh.VertexTreesContext(ended, glasses, 1)), of(lrh.LoadContext(ended, path)), lrh.SaveContext(ended, path, gamma),
		},
		fs.ErrNotExist: {of(lrh.LoadContext(live, path+"x")), lrh.Try(func() { lrh.Save(filepath.Join(path+"x", "y"), gamma) })},
	} {
		for i, err := range errs {
			for _, kind := range kinds {
				if errors.Is(err, kind) != errors.Is(want, kind) {
					t.Errorf("case %d of %q: errors.Is(%v, %q) is wrong", i, want, err, kind)
				}
			}
		}
	}
	if _, err := lrh.GammaContext(ended, 4); err != context.Canceled { // released programs may compare so
		t.Errorf("a twin wraps the interrupt: %#v", err)
	}
	if _, err := os.Stat(path); err != nil {
		t.Errorf("a failed Save lost the file: %v", err)
	}
}

func TestFailureInAUsersFunctionPassesThroughATwin(t *testing.T) {
	err := lrh.Try(func() {
		_ = lrh.Listing{Class: lrh.OneLI, Edges: 3}.EachContext(t.Context(), func(g lrh.Graph) bool {
			lrh.Assert(g.NumEdges() == 2, "two edges")
			return true
		})
	})
	if err == nil {
		t.Error("the failed assertion was swallowed")
	}
}
