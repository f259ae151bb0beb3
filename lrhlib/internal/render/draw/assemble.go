package draw

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"lrh/lrhlib/internal/graphs/graph"
)

// block is a block with its own layout. Its vertices are numbered locally.
type block struct {
	vertices   []int // in the whole graph
	neighbours [][]graph.Neighbour
	at         []point
	kind       string // shared by blocks that automorphisms exchange
}

// branch is a block with all that hangs from it, seen from the vertex entry.
type branch struct {
	*block
	entry    int         // local; −1 for the central block
	children [][]*branch // at each local vertex
	leaves   int
}

// blockTree is a connected graph as its blocks.
type blockTree struct {
	g        graph.Graph
	blocksAt [][]*block
	blocks   []*block
}

// fanning is one way to put blocks together. Later ones make more room for
// crowded branches at some cost in regularity.
type fanning struct {
	opening float64 // the share of the free angle at a vertex that its branches use
	growth  float64 // a block's size is its number of leaves to this power
}

var fannings = []fanning{
	{1, 0}, {0.85, 0}, {0.7, 0}, {1, 0.25}, {0.85, 0.25}, {0.7, 0.25}, {0.55, 0},
	{0.85, 0.5}, {0.7, 0.5}, {0.55, 0.5}, {0.7, 0.75}, {0.55, 0.75}, {0.55, 1}, {0.4, 1},
}

// layConnected places the vertices of a connected graph.
func layConnected(ctx context.Context, g graph.Graph, colours []int) ([]point, error) {
	if g.N == 1 {
		return []point{0}, nil
	}
	form, err := g.CanonicalContext(ctx, colours)
	if err != nil {
		return nil, err
	}
	label := g.ReadableLabel(form, colours)
	orbit := make([]int, g.N) // by the new labels
	for v := range orbit {
		orbit[label[v]] = form.Orbit[v]
	}
	// Laying out the canonical graph gives isomorphic graphs the same drawing.
	standard := g.Relabel(label)
	tree := newBlockTree(standard, orbit)
	if err := tree.layBlocks(ctx); err != nil {
		return nil, err
	}
	at := orient(standard, tree.assemble())
	positions := make([]point, g.N)
	for v := range positions {
		positions[v] = at[label[v]]
	}
	return positions, nil
}

func newBlockTree(g graph.Graph, orbit []int) *blockTree {
	t := &blockTree{g: g, blocksAt: make([][]*block, g.N)}
	for _, vertices := range g.Blocks() {
		b := &block{vertices: vertices}
		t.blocks = append(t.blocks, b)
		var orbits []int
		for _, v := range vertices {
			t.blocksAt[v] = append(t.blocksAt[v], b)
			// An orbit is named by its least new label, which does not depend on the given
			// ones.
			orbits = append(orbits, slices.Index(orbit, orbit[v]))
		}
		slices.Sort(orbits)
		b.kind = fmt.Sprint(orbits)
	}
	return t
}

func (t *blockTree) layBlocks(ctx context.Context) error {
	for _, b := range t.blocks {
		if err := ctx.Err(); err != nil {
			return err
		}
		cut := make([]bool, len(b.vertices))
		for i, v := range b.vertices {
			cut[i] = len(t.blocksAt[v]) > 1
		}
		shape := t.g.Induced(b.vertices)
		b.neighbours, b.at = shape.Neighbours(), layBlock(ctx, shape, cut)
	}
	return nil
}

// centre strips leaf blocks until one block is left, or none; then it returns
// the vertex in which the last ones met.
func (t *blockTree) centre() (central *block, vertex int) {
	count := make([]int, t.g.N)
	for v, blocks := range t.blocksAt {
		count[v] = len(blocks)
	}
	for left := t.blocks; ; {
		if len(left) == 1 {
			return left[0], -1
		}
		var kept, stripped []*block
		for _, b := range left {
			// A leaf block has only one articulation vertex left.
			cuts := slices.DeleteFunc(slices.Clone(b.vertices), func(v int) bool { return count[v] < 2 })
			if len(cuts) > 1 {
				kept = append(kept, b)
			} else {
				stripped, vertex = append(stripped, b), cuts[0]
			}
		}
		if len(kept) == 0 {
			return nil, vertex
		}
		for _, b := range stripped {
			for _, v := range b.vertices {
				count[v]--
			}
		}
		left = kept
	}
}

// branches returns the branches at v other than parent, in an order that mirrors
// like branches about the middle.
func (t *blockTree) branches(v int, parent *block) []*branch {
	var all []*branch
	for _, b := range t.blocksAt[v] {
		if b != parent {
			all = append(all, t.grow(b, slices.Index(b.vertices, v)))
		}
	}
	slices.SortStableFunc(all, func(a, b *branch) int { return cmp.Or(a.leaves-b.leaves, cmp.Compare(a.kind, b.kind)) })
	var left, middle, right []*branch
	for i := 0; i < len(all); i++ {
		if i+1 < len(all) && all[i].kind == all[i+1].kind {
			left, right = append(left, all[i]), append(right, all[i+1])
			i++
		} else {
			middle = slices.Insert(middle, (len(middle)+1)/2, all[i])
		}
	}
	slices.Reverse(right)
	return slices.Concat(left, middle, right)
}

func (t *blockTree) grow(b *block, entry int) *branch {
	br := &branch{block: b, entry: entry, children: make([][]*branch, len(b.vertices))}
	for i, v := range b.vertices {
		if i != entry {
			br.children[i] = t.branches(v, b)
			for _, child := range br.children[i] {
				br.leaves += child.leaves
			}
		}
	}
	br.leaves = max(br.leaves, 1)
	return br
}

// assemble tries the fannings in turn, and keeps the first that is clear.
func (t *blockTree) assemble() []point {
	central, vertex := t.centre()
	if len(t.blocks) == 1 {
		return central.at
	}
	const enoughRoom = 0.4
	var best []point
	least := math.Inf(1)
	for _, f := range fannings {
		p := placer{fanning: f, at: make([]point, t.g.N)}
		if central != nil {
			root := t.grow(central, -1)
			p.place(root, func(q point) point { return scale(q, p.size(root)) })
		} else {
			p.fan(vertex, t.branches(vertex, nil), wedge{width: 2 * math.Pi}, true, 1)
		}
		room := clearance(t.g, p.at)
		// Any crossing costs more than all crowding.
		cost := float64(crossings(t.g, p.at)) + 0.5*math.Max(0, 1-room/enoughRoom)
		if cost < least-tolerance {
			enlarge := math.Max(1, math.Min(3, 0.3/room))
			for v := range p.at {
				p.at[v] = scale(p.at[v], enlarge)
			}
			best, least = p.at, cost
		}
		if least < tolerance {
			break
		}
	}
	return best
}

// placer places branches under one fanning.
type placer struct {
	fanning
	at []point
}

func (p *placer) size(b *branch) float64 { return math.Pow(float64(b.leaves), p.growth) }

// place puts b's block where move takes its own layout, then what hangs from it.
func (p *placer) place(b *branch, move func(point) point) {
	local := make([]point, len(b.at))
	for i, v := range b.vertices {
		local[i] = move(b.at[i])
		p.at[v] = local[i]
	}
	for i, children := range b.children {
		if len(children) == 0 {
			continue
		}
		free, limit := widestGap(i, b.neighbours[i], local), 1.0
		// Branches at an inner vertex must shrink to fit into the face that they point to.
		if room := roomInFace(i, b.neighbours, local, free); !math.IsInf(room, 1) {
			limit = 0.45 * room / float64(depth(children))
		}
		p.fan(b.vertices[i], children, free, false, math.Min(1, limit))
	}
}

// roomInFace returns how far the middle of the wedge free leads from v before
// it meets an edge of the block. That is infinite for a vertex on the outside.
func roomInFace(v int, neighbours [][]graph.Neighbour, at []point, free wedge) float64 {
	const far = 1e3
	way, room := cmplx.Rect(1, free.middle()+1e-3), math.Inf(1)
	for u, around := range neighbours {
		for _, next := range around {
			if a, b := at[u], at[next.Vertex]; u != v && next.Vertex != v && segmentsCross(at[v], at[v]+scale(way, far), a, b) {
				room = math.Min(room, cross(a-at[v], b-a)/cross(way, b-a))
			}
		}
	}
	return room
}

// depth returns the number of blocks in the longest chain among the branches.
func depth(branches []*branch) int {
	deepest := 0
	for _, b := range branches {
		deepest = max(deepest, 1+depth(slices.Concat(b.children...)))
	}
	return deepest
}

// fan spreads branches at v over the wedge free, with equal gaps between them.
// Blocks that are too wide for it are made narrower.
func (p *placer) fan(v int, branches []*branch, free wedge, wholeTurn bool, size float64) {
	const leastGap = 18 * degree
	gaps, middle := float64(len(branches)), free.middle()
	if !wholeTurn {
		gaps++
		free.width *= p.opening
	}
	taken, total, bulge := make([]wedge, len(branches)), 0.0, free.bulge
	for i, b := range branches {
		// A block takes up the directions at its entry that its widest gap leaves.
		outside := widestGap(b.entry, b.neighbours[b.entry], b.at)
		taken[i] = wedge{outside.start + outside.width, 2*math.Pi - outside.width, outside.bulge}
		total, bulge = total+taken[i].width, math.Max(bulge, outside.bulge)
	}
	// Angles between chords are the regular ones; bulges count only in a crowd.
	if (free.width-total)/gaps < 2*bulge+leastGap {
		free.width -= 2 * free.bulge
		for i, t := range taken {
			taken[i] = wedge{start: t.start - t.bulge, width: t.width + 2*t.bulge}
			total += 2 * t.bulge
		}
	}
	free.width = math.Max(free.width, leastGap)
	narrow := 1.0
	if available := free.width - math.Min(gaps*leastGap, free.width/3); total > available && (len(branches) > 1 || size < 1) {
		narrow = available / total
	}
	gap := (free.width - narrow*total) / gaps
	angle := middle - free.width/2 + gap
	for i, b := range branches {
		width := narrow * taken[i].width
		squeeze := 1.0
		if narrow < 1 && width > tolerance {
			// Scaling across the axis scales the tangent of the half angle. The cap keeps that
			// finite.
			squeeze = math.Tan(math.Min(width/2, 1.4)) / math.Tan(math.Min(taken[i].width/2, 1.4))
		}
		if 2*i >= len(branches) { // the second half mirrors the first
			squeeze = -squeeze
		}
		// Many branches need longer spokes to keep their tips apart.
		stretch := size * p.size(b) * math.Max(1, math.Min(4, 0.5/math.Max(width+gap, tolerance)))
		level, outwards := cmplx.Rect(1, -taken[i].middle()), cmplx.Rect(stretch, angle+width/2)
		origin, entry := p.at[v], b.at[b.entry]
		p.place(b, func(q point) point {
			// Turn the block's axis level, squeeze across it, and turn it to its place in the
			// fan.
			q = (q - entry) * level
			return origin + outwards*complex(real(q), squeeze*imag(q))
		})
		angle += width + gap
	}
}
