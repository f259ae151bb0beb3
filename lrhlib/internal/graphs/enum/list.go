package enum

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"lrh/lrhlib/internal/progress"
)

// listing is a validated Spec with its share of the units.
type listing struct {
	family family
	units  []Unit
	task   *progress.Task
}

// begin plans a listing. The caller finishes its task.
func begin(ctx context.Context, s Spec) (*listing, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	l := &listing{family: s.family()}
	units, err := l.family.units(ctx)
	l.units = progress.Share(s.Shard, units)
	l.task = progress.Start(ctx, fmt.Sprintf("%v graphs with %d edges", s.Class, s.Edges), int64(len(l.units)))
	return l, err
}

// lister is one goroutine's means of listing multigraphs.
type lister struct {
	grower
	spreader
}

func (l *listing) newLister() *lister { return &lister{grower: grower{family: l.family}} }

// list calls handle for each simple graph of unit i, loaded into w's spreader.
func (l *listing) list(ctx context.Context, w *lister, i int, handle func(*node) bool) error {
	err := w.walkUnit(ctx, &l.units[i], func(n *node) bool {
		w.load(&l.family, n, l.family.spare(&n.simple))
		return handle(n)
	})
	if err != nil {
		return err
	}
	return l.task.Advance(1)
}

// Each shows the graphs of s to visit, one at a time and in a fixed order, until
// it returns false. The Graph is reused.
func Each(ctx context.Context, s Spec, visit func(*Graph) bool) error {
	l, err := begin(ctx, s)
	if err != nil {
		return err
	}
	defer l.task.Finish()
	w := l.newLister()
	w.emit = func(aut uint64) bool { return ctx.Err() == nil && visit(w.multigraph(aut)) }
	for i := 0; i < len(l.units) && !w.stopped && err == nil; i++ {
		err = l.list(ctx, w, i, w.run)
	}
	return err
}

// Count returns the number of graphs of s, using all cores.
func Count(ctx context.Context, s Spec) (uint64, error) {
	l, err := begin(ctx, s)
	if err != nil {
		return 0, err
	}
	defer l.task.Finish()
	var total atomic.Uint64
	listers := sync.Pool{New: func() any { return l.newLister() }}
	err = progress.ForEach(ctx, len(l.units), func(i int) error {
		w := listers.Get().(*lister)
		defer listers.Put(w)
		var count uint64
		w.emit = func(uint64) bool { count++; return true }
		defer func() { total.Add(count) }()
		return l.list(ctx, w, i, func(n *node) bool {
			if n.group.order == 1 {
				count += uint64(placements(n.M, len(w.extra)))
				return true
			}
			return w.run(n) && ctx.Err() == nil
		})
	})
	if err != nil {
		return 0, err
	}
	return total.Load(), nil
}

// Plan returns the fingerprint of the way in which s is cut into shards.
func Plan(ctx context.Context, s Spec) (string, error) {
	if err := s.validate(); err != nil {
		return "", err
	}
	units, err := s.family().units(ctx)
	return Fingerprint(units), err
}
