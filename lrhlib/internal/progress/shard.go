package progress

import (
	"fmt"

	"lrh/lrhlib/internal/fault"
)

// MaxShards is the most parts into which work can be split.
const MaxShards = 100_000

// Shard is part Index of Count, counted from 0. The zero Shard is the whole.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// Validate reports a shard that does not exist.
func (s Shard) Validate() error {
	switch {
	case s == Shard{}:
		return nil
	case s.Count < 1 || s.Count > MaxShards:
		return fault.LimitIf(s.Count > MaxShards, "shard %v: the number of shards must be from 1 to %d", s, MaxShards)
	case s.Index < 0 || s.Index >= s.Count:
		return fmt.Errorf("shard %v: shards are numbered from 0 to %d", s, s.Count-1)
	}
	return nil
}

// Share returns the shard's share of units; the shards' shares, one after another,
// are the share of the whole. Neighbouring units tend to cost alike, so they are
// first shuffled by a golden-ratio stride, after which every stretch samples the
// whole evenly. That balances shards and steadies the pace of a run.
func Share[T any](s Shard, units []T) []T {
	n, count := len(units), max(s.Count, 1)
	stride := n * 618 / 1000
	// A stride prime to n visits each unit once.
	for n > 0 && gcd(stride, n) != 1 {
		stride++
	}
	from, to := n*s.Index/count, n*(s.Index+1)/count
	share := make([]T, 0, to-from)
	for i := from; i < to; i++ {
		share = append(share, units[i*stride%n])
	}
	return share
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// String returns the shard as R/M.
func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }
