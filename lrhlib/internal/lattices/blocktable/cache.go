package blocktable

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/progress"
	"lrh/lrhlib/internal/store"
)

// Kind is that of a table's files.
const Kind = "table"

// identity is all that the sums of a table depend on.
type identity struct {
	Fingerprint string `json:"lattice"`
	Request
}

func (id identity) details() json.RawMessage {
	encoded, _ := json.Marshal(id) // strings, numbers and booleans cannot fail
	return encoded
}

// fileName names the table in the cache, or with a suffix an unfinished part of it.
func (id identity) fileName(suffix string) string {
	name := fmt.Sprintf("table-v1-%s-order%d", id.Fingerprint, id.Order)
	if id.MaxOdd != AnyOdd {
		name += "-odd" + strconv.Itoa(id.MaxOdd)
	}
	if id.Moments {
		name += "-moments"
	}
	if id.Places {
		name += "-places"
	}
	if id.Lines != Scalar {
		name += "-" + string(id.Lines)
	}
	return name + suffix + ".lrh"
}

var finishedName = regexp.MustCompile(`^table-v1-([0-9a-f]+)-order(\d+)(?:-odd(\d+))?(-moments)?(-places)?(?:-(isotropic|longitudinal|transverse))?\.lrh$`)

func parseFileName(name string) (id identity, ok bool) {
	match := finishedName.FindStringSubmatch(name)
	if match == nil {
		return id, false
	}
	id = identity{match[1], Request{MaxOdd: AnyOdd, Moments: match[4] != "", Places: match[5] != "", Lines: Lines(match[6])}}
	id.Order, _ = strconv.Atoi(match[2])
	if match[3] != "" {
		id.MaxOdd, _ = strconv.Atoi(match[3])
	}
	return id, id.fileName("") == name
}

func (w *work) describe() string {
	text := fmt.Sprintf("block table of %v to order %d", w.lattice, w.Order)
	if w.Moments {
		text += " for μ₂"
	}
	if w.Places {
		text += " for G(x)"
	}
	if w.Lines != Scalar {
		text += ", O(N) " + string(w.Lines)
	}
	if w.MaxOdd != AnyOdd {
		text += fmt.Sprintf(", odd vertices ≤ %d", w.MaxOdd)
	}
	return text
}

func (w *work) header() store.Header {
	return store.Header{Kind: Kind, Work: w.describe(), Details: w.details()}
}

// lookUp returns the least table in the cache that holds what w asks for.
func (w *work) lookUp(ctx context.Context) (sums, bool) {
	paths, _ := store.CachePaths() // a cache that cannot be read is reported when it is written
	type candidate struct {
		identity
		path string
	}
	var candidates []candidate
	for _, path := range paths {
		if id, ok := parseFileName(filepath.Base(path)); ok && id.Fingerprint == w.Fingerprint && id.covers(w.Request) {
			candidates = append(candidates, candidate{id, path})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return a.Order - b.Order })
	for _, c := range candidates {
		accept := func(h store.Header) bool { return h.Done == "" && h.Shard.Count <= 1 }
		if total, _, ok := load(ctx, c.path, c.identity, accept); ok {
			return total, true
		}
	}
	return nil, false
}

// load reads a file of the cache. One that is not what its name says is reported and removed.
func load(ctx context.Context, path string, id identity, accept func(store.Header) bool) (total sums, header store.Header, ok bool) {
	total = sums{}
	err := store.Read(path, func(h store.Header, body io.Reader) error {
		if header = h; h.Kind != Kind || !bytes.Equal(h.Details, id.details()) || !accept(h) {
			return fmt.Errorf("%s %w: it holds other work than its name says", path, store.ErrDamaged)
		}
		if err := total.read(body); err != nil {
			return fmt.Errorf("%s %w: %w", path, store.ErrDamaged, err)
		}
		return nil
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		progress.Warn(ctx, "cache file %v; computing it again", err)
	}
	if errors.Is(err, store.ErrDamaged) {
		_ = os.Remove(path) // if it stays, it is reported again
	}
	return total, header, err == nil
}

// save writes to the cache. A failure costs one warning for each run, not the result.
func (r *run) save(ctx context.Context, name string, header store.Header, total sums) {
	header.Version = total.version()
	if err := store.WriteCache(name, header, total.write); err != nil && !r.cacheFailed {
		r.cacheFailed = true
		progress.Warn(ctx, "cannot write to the cache, so this work will not be kept: %v", err)
	}
}

// checkpointName holds the plan, so that work cut up in another way is never resumed.
func (r *run) checkpointName() string {
	return r.fileName(r.shardSuffix() + r.plan + "-unfinished")
}

func (r *run) shardSuffix() string {
	return fmt.Sprintf("-shard%dof%d-", r.shard.Index, max(r.shard.Count, 1))
}

// checkpointPath returns the checkpoint's place if there is one.
func (r *run) checkpointPath() (string, bool) {
	dir, err := store.CacheDir()
	if err != nil {
		return "", false
	}
	path := filepath.Join(dir, r.checkpointName())
	_, err = os.Stat(path)
	return path, err == nil
}

// checkpoint stores the sum of the finished parts with the list of them. Two
// processes may overwrite each other's, as each is consistent by itself.
func (r *run) checkpoint(ctx context.Context) {
	header := r.header()
	header.Plan, header.Shard, header.Done = r.plan, r.shard, string(r.done)
	r.save(ctx, r.checkpointName(), header, r.total)
}

func (r *run) resume(ctx context.Context) {
	path, ok := r.checkpointPath()
	if !ok {
		return
	}
	total, header, ok := load(ctx, path, r.identity, func(h store.Header) bool {
		sameShard := h.Shard.Index == r.shard.Index && max(h.Shard.Count, 1) == max(r.shard.Count, 1)
		return sameShard && h.Plan == r.plan && len(h.Done) == len(r.done) && strings.Trim(h.Done, "01") == ""
	})
	if ok {
		r.total, r.done, r.resumed = total, []byte(header.Done), true
	}
}

// checkpointPaths lists the run's checkpoints under any plan.
func (r *run) checkpointPaths() []string {
	paths, _ := store.CachePaths() // a cache that cannot be read is reported when it is written
	prefix := strings.TrimSuffix(r.fileName(r.shardSuffix()), ".lrh")
	return slices.DeleteFunc(paths, func(path string) bool {
		return !strings.HasPrefix(filepath.Base(path), prefix) || !strings.HasSuffix(path, "-unfinished.lrh")
	})
}

// otherCheckpoint returns the plan of a checkpoint that has not the given one, and the share of it that is done.
func (r *run) otherCheckpoint(plan string) (other string, done float64) {
	for _, path := range r.checkpointPaths() {
		_ = store.Read(path, func(h store.Header, _ io.Reader) error { // one that cannot be read is of no use
			if h.Plan != plan && h.Done != "" {
				other, done = h.Plan, float64(strings.Count(h.Done, "1"))/float64(len(h.Done))
			}
			return nil
		})
	}
	return other, done
}

func (r *run) dropCheckpoint() {
	for _, path := range r.checkpointPaths() {
		_ = os.Remove(path) // one that stays is harmless
	}
}
