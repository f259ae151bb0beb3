package enum

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
)

// Unit is an independent piece of a listing: one simple graph, with or without
// its descendants. The units of a listing and their order depend on nothing else.
type Unit struct {
	root    simple
	subtree bool
}

// cancelInterval is how many graphs pass between looks at the context.
const cancelInterval = 1 << 10

// units cuts the construction tree into many units, none a large share of it.
func (f family) units(ctx context.Context) ([]Unit, error) {
	var units []Unit
	cut := f.cut()
	w := &grower{family: f}
	w.visit = func(n *node) bool {
		if w.stopped = ctx.Err() != nil; w.stopped {
			return false
		}
		if n.M == 0 {
			return true
		}
		subtree := f.edges-f.spare(&n.simple) >= cut
		units = append(units, Unit{root: n.simple, subtree: subtree})
		return !subtree
	}
	w.walk(&simple{N: 1})
	return units, ctx.Err()
}

// cut is the number of edges from which a graph's descendants stay in its unit.
// It is capped where the units would become too many to list in a moment.
func (f family) cut() int {
	most := 12
	if f.class == OneVI {
		most += 2
	}
	if f.bipartite {
		most += 4
	}
	if f.costly {
		most += 2
	}
	return min(f.edges-f.edges/4, most)
}

// walkUnit shows the unit's graphs to visit until it returns false or ctx ends.
func (w *grower) walkUnit(ctx context.Context, u *Unit, visit func(*node) bool) error {
	seen := 0
	w.stopped = false
	w.visit = func(n *node) bool {
		seen++
		w.stopped = w.stopped || seen%cancelInterval == 0 && ctx.Err() != nil || !visit(n)
		return u.subtree && !w.stopped
	}
	w.walk(&u.root)
	return ctx.Err()
}

// Fingerprint identifies a list of units, so that parts of one piece of work
// are never joined if different releases have cut it in different ways.
func Fingerprint(units []Unit) string {
	hash := sha256.New()
	var record []byte
	for i := range units {
		record = append(record[:0], byte(units[i].root.N), 0)
		if units[i].subtree {
			record[1] = 1
		}
		for _, row := range units[i].root.adj[:units[i].root.N] {
			record = binary.LittleEndian.AppendUint32(record, row)
		}
		hash.Write(record)
	}
	return hex.EncodeToString(hash.Sum(nil)[:8])
}
