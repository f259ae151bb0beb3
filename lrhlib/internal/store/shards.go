package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/progress"
)

// Shards are the files of all the shards of one piece of work.
type Shards struct {
	Header Header // of the first given
	paths  []string
}

// OpenShards checks that the files are intact and are each shard of one piece of work, once.
func OpenShards(ctx context.Context, paths []string) (*Shards, error) {
	if len(paths) == 0 {
		return nil, errors.New("no shard files were given")
	}
	task := progress.Start(ctx, "checking shards", int64(len(paths)))
	defer task.Finish()
	s := &Shards{}
	for _, path := range paths {
		err := Read(path, func(h Header, _ io.Reader) error { return s.add(path, h, paths[0]) })
		if err := errors.Join(err, task.Advance(1)); err != nil {
			return nil, err
		}
	}
	var missing []string
	for i, path := range s.paths {
		if path == "" {
			missing = append(missing, strconv.Itoa(i))
		}
	}
	if count := len(missing); count > 0 {
		if count > 20 {
			missing = append(missing[:20], "…")
		}
		return nil, fmt.Errorf("missing %d of the %d shards of the %s: %s", count, len(s.paths), s.Header.Work, strings.Join(missing, ", "))
	}
	return s, nil
}

func (s *Shards) add(path string, h Header, first string) error {
	if err := h.Shard.Validate(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if s.paths == nil {
		s.Header, s.paths = h, make([]string, max(h.Shard.Count, 1))
	}
	switch {
	case h.Done != "":
		return fmt.Errorf("%s is unfinished work, not a shard", path)
	case h.Kind != s.Header.Kind || !bytes.Equal(h.Details, s.Header.Details):
		return fmt.Errorf("mismatched shards: %s is of the %s, but %s of the %s %s", first, s.Header.Work, path, h.Work, h.Details)
	case max(h.Shard.Count, 1) != len(s.paths):
		return fmt.Errorf("mismatched shards: %s is shard %v, but %s is shard %v", first, s.Header.Shard, path, h.Shard)
	case h.Plan != s.Header.Plan:
		return fmt.Errorf("mismatched shards: %s and %s come from releases of lrh that split the work differently", first, path)
	case s.paths[h.Shard.Index] != "":
		return fmt.Errorf("shard %v is repeated: %s and %s", h.Shard, s.paths[h.Shard.Index], path)
	}
	s.paths[h.Shard.Index] = path
	return nil
}

// Each hands the bodies to use in the order of the shards.
func (s *Shards) Each(ctx context.Context, use func(body io.Reader) error) error {
	task := progress.Start(ctx, "merging shards", int64(len(s.paths)))
	defer task.Finish()
	for _, path := range s.paths {
		err := Read(path, func(_ Header, body io.Reader) error { return use(body) })
		if err := errors.Join(err, task.Advance(1)); err != nil {
			return err
		}
	}
	return nil
}
