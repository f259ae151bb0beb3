package blocktable

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/store"
)

var sample = Request{Order: 12, MaxOdd: AnyOdd}

// build returns the table as text, and the warnings that came with it.
func build(t *testing.T, r Request) (string, []string) {
	t.Helper()
	var warnings []string
	ctx := progress.WithWarnings(t.Context(), func(message string) { warnings = append(warnings, message) })
	return text(ok(Build(ctx, named("sc"), r))), warnings
}

func fresh(t *testing.T, r Request) string {
	t.Helper()
	emptyCache(t)
	table, _ := build(t, r)
	emptyCache(t)
	return table
}

// cancelAfter is a context that ends after some number of looks at it.
type cancelAfter struct {
	context.Context
	looks atomic.Int64
}

func (c *cancelAfter) Err() error {
	if c.looks.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func looksOfARun(t *testing.T, r Request) int64 {
	t.Helper()
	const plenty = 1 << 40
	ctx := &cancelAfter{Context: t.Context()}
	ctx.looks.Store(plenty)
	ok(Build(ctx, named("sc"), r))
	return plenty - ctx.looks.Load()
}

func TestInterruptedRunResumesFromItsFinishedParts(t *testing.T) {
	sample := Request{Order: 18, MaxOdd: 2}         // large enough that planning is a small part
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // so that parts finish in their order
	want := fresh(t, sample)
	whole := looksOfARun(t, sample)
	emptyCache(t)
	ctx := &cancelAfter{Context: t.Context()}
	ctx.looks.Store(whole * 9 / 10)
	if _, err := Build(ctx, named("sc"), sample); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want an interruption", err)
	}
	if paths := ok(store.CachePaths()); len(paths) != 1 || !strings.Contains(store.Describe(paths[0]), "unfinished") {
		t.Fatalf("the cache holds %v, want one checkpoint", paths)
	}
	if rest := looksOfARun(t, sample); rest > whole*3/4 {
		t.Errorf("the second run took %d steps of %d", rest, whole)
	}
	if got, warnings := build(t, sample); got != want || warnings != nil {
		t.Errorf("the resumed table differs, or there are warnings: %v", warnings)
	}
	if paths := ok(store.CachePaths()); len(paths) != 1 || strings.Contains(paths[0], "unfinished") {
		t.Errorf("the cache holds %v, want the finished table alone", paths)
	}
}

func TestLargerTableServesSmallerRequests(t *testing.T) {
	small := Request{Order: 10, MaxOdd: 2}
	want := fresh(t, small)
	build(t, sample)
	if got, _ := build(t, small); got != want || len(ok(store.CachePaths())) != 1 {
		t.Error("the smaller table differs or was computed anew")
	}
}

func TestSmallerTableNeverServesLargerRequests(t *testing.T) {
	want := fresh(t, sample)
	for _, r := range []Request{{Order: 14, MaxOdd: 4}, {Order: 11, MaxOdd: AnyOdd}, {Order: 12, MaxOdd: AnyOdd, Moments: true}} {
		build(t, r)
	}
	if got, _ := build(t, sample); got != want {
		t.Error("the table differs")
	}
}

func TestDamagedFileIsReportedAndComputedAgain(t *testing.T) {
	want := fresh(t, sample)
	build(t, Request{Order: 4, MaxOdd: AnyOdd})
	other := ok(os.ReadFile(ok(store.CachePaths())[0]))
	for name, damage := range map[string]func([]byte) []byte{
		"one digit":     func(data []byte) []byte { data[len(data)-75] ^= 1; return data },
		"cut short":     func(data []byte) []byte { return data[:len(data)/2] },
		"empty":         func([]byte) []byte { return nil },
		"another table": func([]byte) []byte { return other },
	} {
		emptyCache(t)
		build(t, sample)
		path := ok(store.CachePaths())[0]
		if err := os.WriteFile(path, damage(ok(os.ReadFile(path))), 0o644); err != nil {
			t.Fatal(err)
		}
		if got, warnings := build(t, sample); got != want || len(warnings) != 1 || !strings.Contains(warnings[0], "is damaged") {
			t.Errorf("%s: right table %v, warnings %q", name, got == want, warnings)
		}
		if _, warnings := build(t, sample); warnings != nil {
			t.Errorf("%s: the file was not replaced: %q", name, warnings)
		}
	}
}

func TestUnwritableCacheCostsOneWarning(t *testing.T) {
	want := fresh(t, sample)
	// A folder below a file cannot be made, even by root.
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o644); err != nil {
		t.Fatal(err)
	}
	t.Setenv("LRH_CACHE", filepath.Join(file, "cache"))
	if got, warnings := build(t, sample); got != want || len(warnings) != 1 || !strings.Contains(warnings[0], "cannot write to the cache") {
		t.Errorf("right table %v, warnings %q", got == want, warnings)
	}
}

func TestRunsShareACacheOnAnyNumberOfCores(t *testing.T) {
	want := fresh(t, sample)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 7} {
		runtime.GOMAXPROCS(cores)
		emptyCache(t)
		var runs sync.WaitGroup
		for range 4 {
			runs.Go(func() {
				if got, warnings := build(t, sample); got != want || warnings != nil {
					t.Errorf("%d cores: right table %v, warnings %q", cores, got == want, warnings)
				}
			})
		}
		runs.Wait()
	}
}

func TestMergedShardsEqualTheWholeTable(t *testing.T) {
	want := fresh(t, sample)
	for _, count := range []int{1, 3, 20} {
		emptyCache(t)
		dir := t.TempDir()
		var paths []string
		for i := range count {
			paths = append(paths, filepath.Join(dir, fmt.Sprint(i)))
			if err := WriteShard(t.Context(), named("sc"), sample, progress.Shard{Index: i, Count: count}, paths[i]); err != nil {
				t.Fatal(err)
			}
		}
		slices.Reverse(paths)
		if err := Merge(t.Context(), ok(store.OpenShards(t.Context(), paths))); err != nil {
			t.Fatal(err)
		}
		if looks := looksOfARun(t, sample); looks != 0 {
			t.Errorf("%d shards: the merged table was not found", count)
		}
		if got, _ := build(t, sample); got != want {
			t.Errorf("%d shards: the merged table differs", count)
		}
	}
}

// The samples were written by the release that introduced their format version.
func TestStoredSamplesOpen(t *testing.T) {
	request := Request{Order: 8, MaxOdd: AnyOdd}
	want := fresh(t, request)
	for name, fill := range map[string]func(dir string) error{
		"cache": func(dir string) error { return os.CopyFS(dir, os.DirFS("testdata/v1/cache")) },
		"shards": func(string) error {
			return Merge(t.Context(), ok(store.OpenShards(t.Context(), ok(filepath.Glob("testdata/v1/shard*")))))
		},
	} {
		if err := fill(emptyCache(t)); err != nil {
			t.Fatal(err)
		}
		// With its context ended, Build can only read.
		got, err := Build(&cancelAfter{Context: t.Context()}, named("sc"), request)
		if err != nil || text(got) != want {
			t.Errorf("%s: the table differs, or %v", name, err)
		}
	}
}
