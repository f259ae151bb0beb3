package graph

import (
	"cmp"
	"slices"
)

// partition is an ordered partition of the vertices into cells.
type partition struct {
	order []int // the vertices, cell by cell
	cell  []int // for each vertex, where its cell starts in order
}

func newPartition(n int) partition {
	store := make([]int, 2*n)
	return partition{order: store[:n:n], cell: store[n:]}
}

// colourPartition has a cell for each colour, in ascending order of colour.
func colourPartition(n int, colours []int) partition {
	p := newPartition(n)
	for v := range n {
		p.order[v] = v
	}
	if colours != nil {
		splitCell(p, 0, n, colours)
	}
	return p
}

func (p partition) clone() partition {
	q := newPartition(len(p.order))
	copy(q.order, p.order)
	copy(q.cell, p.cell)
	return q
}

// end returns where the cell that begins at start ends.
func (p partition) end(start int) int {
	end := start + 1
	for end < len(p.order) && p.cell[p.order[end]] == start {
		end++
	}
	return end
}

// target returns the first cell of more than one vertex, or nil.
func (p partition) target() []int {
	for start := range p.order {
		if end := p.end(start); end > start+1 {
			return p.order[start:end]
		}
	}
	return nil
}

// individualise gives v a cell of its own, before the rest of its old cell.
func (p partition) individualise(v int) {
	start := p.cell[v]
	members := p.order[start:p.end(start)]
	members[slices.Index(members, v)] = members[0]
	members[0] = v
	for _, w := range members[1:] {
		p.cell[w] = start + 1
	}
}

// splitCell divides order[start:end] by key and reports whether it fell apart.
func splitCell[K cmp.Ordered](p partition, start, end int, key []K) bool {
	members := p.order[start:end]
	slices.SortFunc(members, func(u, v int) int { return cmp.Compare(key[u], key[v]) })
	cell := start
	for i, v := range members {
		if i > 0 && key[v] != key[members[i-1]] {
			cell = start + i
		}
		p.cell[v] = cell
	}
	return cell != start
}

// refine splits cells until their members see the other cells alike, and
// returns a trace of the result that does not depend on the labelling. What a
// vertex sees is hashed; a collision could only leave a cell unsplit, which
// costs search and never correctness.
func (p partition) refine(g Graph, seen []uint64) (trace uint64) {
	for changed := true; changed; {
		clear(seen)
		for _, e := range g.Pairs {
			// A sum of hashes does not depend on the order of the neighbours.
			seen[e.U] += mix(uint64(p.cell[e.V])<<32 | uint64(e.Mult))
			seen[e.V] += mix(uint64(p.cell[e.U])<<32 | uint64(e.Mult))
		}
		changed = false
		for start := 0; start < g.N; {
			end := p.end(start)
			if end > start+1 && splitCell(p, start, end, seen) {
				changed = true
			}
			start = end
		}
	}
	for _, v := range p.order {
		trace = mix(trace + seen[v])
	}
	return trace
}

// mix scatters the bits of x, with the constants of Vigna's SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
