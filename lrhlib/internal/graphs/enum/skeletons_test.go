package enum

import (
	"math/bits"
	"testing"
)

// census counts graphs by their vertices, edges and automorphisms.
type census map[[3]uint64]int

func (g *simple) connectedWithout(removed uint32) bool {
	within := g.vertices() &^ removed
	reached := within & -within
	for range g.N {
		reached |= g.neighbours(reached) & within
	}
	return reached == within
}

// fits decides by brute force whether g is among the skeletons.
func (s Skeletons) fits(g *simple) bool {
	for u := range g.N {
		for v := range u {
			if g.N < 4 || !g.connectedWithout(bit(u)|bit(v)) {
				return false
			}
		}
	}
	edges := g.M
	if s.Bipartite {
		most := 0
		for side := range uint32(1) << (g.N - 1) {
			most = max(most, g.across(side))
		}
		edges += g.M - most
	}
	return edges+max(0, bits.OnesCount32(g.odd)-s.MaxOdd)/2 <= s.Edges
}

func TestSkeletonsAreTheThreeConnectedBlocks(t *testing.T) {
	for _, s := range []Skeletons{{14, false, 32}, {14, false, 0}, {15, true, 32}, {15, true, 2}, {5, false, 32}} {
		want, got := census{}, census{}
		blocks := &grower{family: family{class: OneVI, edges: s.Edges, maxOdd: maxVertices}}
		blocks.visit = func(n *node) bool {
			if n.N > 1 && s.fits(&n.simple) {
				want[[3]uint64{uint64(n.N), uint64(n.M), n.group.order}]++
			}
			return true
		}
		blocks.walk(&simple{N: 1})

		units, err := s.Units(t.Context())
		walker := s.NewWalker()
		for i := 0; i < len(units) && err == nil; i++ {
			err = walker.Walk(t.Context(), &units[i], func(k *Skeleton) error {
				ends := 0
				for _, around := range k.Neighbours {
					ends += bits.OnesCount32(around)
				}
				got[[3]uint64{uint64(k.N), uint64(ends / 2), k.Aut}]++
				return nil
			})
		}
		if err != nil || len(got) != len(want) || len(want) == 0 && s.Edges > 5 {
			t.Errorf("%+v: %d kinds of skeleton, want %d; error %v", s, len(got), len(want), err)
		}
		for kind, count := range want {
			if got[kind] != count {
				t.Errorf("%+v: %d skeletons with vertices, edges, automorphisms %v, want %d", s, got[kind], kind, count)
			}
		}
	}
}
