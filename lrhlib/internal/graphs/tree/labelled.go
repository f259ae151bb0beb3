package tree

import (
	"cmp"
	"context"
	"slices"

	"lrh/lrhlib/internal/progress"
)

// Node is a rooted tree whose circles are labelled by cells of blocks. Its
// levels alternate between circles and links, which have an empty cell. A link
// between two circles is a dashed line, and among more a dashed vertex.
type Node struct {
	cell     Multiset
	branches []*Node
	aut      int
	circles  int
	links    int
}

// Aut returns |Aut(T)|.
func (n *Node) Aut() int { return n.aut }

// Fix returns |fix(ν₀)|, the number of permutations of equal blocks within cells.
func (n *Node) Fix() int {
	fix := n.cell.Perm()
	for _, branch := range n.branches {
		fix *= branch.Fix()
	}
	return fix
}

// Tree returns the dashed tree and the cell at each of its vertices.
func (n *Node) Tree() (t Tree, cells []Multiset) {
	var add func(n *Node, parent int)
	add = func(n *Node, parent int) {
		// Each node but the root also has the line to its parent.
		valence := len(n.branches) + min(parent+1, 1)
		if n.cell == 0 && valence == 2 {
			// A plain line has no vertex: hang its last circle on its other one.
			if parent < 0 {
				add(n.branches[0], -1)
			}
			add(n.branches[len(n.branches)-1], max(parent, 0))
			return
		}
		kind, v := Circle, t.Len()
		if n.cell == 0 {
			kind = Junction
		}
		t.Kinds, t.Parent, cells = append(t.Kinds, kind), append(t.Parent, parent), append(cells, n.cell)
		for _, branch := range n.branches {
			add(branch, v)
		}
	}
	add(n, -1)
	return t, cells
}

// Labelled returns the union over n of T(B, n): each dashed tree whose circles
// are labelled by the cells of a partition of the blocks b, once. Trees with
// fewer circles come first, and among them those with fewer dashed vertices.
//
// A tree has exactly one of: a link whose branches each hold at most half of the
// blocks, or a circle whose branches each hold less than half. Building trees
// from that centroid needs no isomorphism test, and automorphisms fix it.
func Labelled(ctx context.Context, b Multiset) ([]*Node, error) {
	if plainlyTooMany(b) {
		return nil, tooMany("labelled trees")
	}
	g := &labeller{task: progress.Start(ctx, "labelling trees", 0), circles: map[Multiset][]*Node{}, links: map[Multiset][]*Node{}}
	defer g.task.Finish()
	trees := g.circlesOver(b, (b.Len()-1)/2)             // the centroid is a circle
	trees = g.join(trees, 0, b, b.Len()/2, g.allCircles) // or a link
	if g.err != nil {
		return nil, g.err
	}
	slices.SortStableFunc(trees, func(a, b *Node) int { return cmp.Or(a.circles-b.circles, b.links-a.links) })
	return trees, nil
}

// plainlyTooMany uses a lower bound: a tree on the multiset stands for at most
// Perm(B) trees on distinct blocks, of which there are Σ_n S(I,n)·h_n. Here
// h_n = Σ_k S(n−1,k)·n^(k−1) counts the hypertrees on n distinct vertices.
func plainlyTooMany(b Multiset) bool {
	size := b.Len()
	var stirling [MaxElements + 1][MaxElements + 2]float64
	stirling[0][0] = 1
	for i := 1; i <= size; i++ {
		for k := 1; k <= i; k++ {
			stirling[i][k] = stirling[i-1][k-1] + float64(k)*stirling[i-1][k]
		}
	}
	total := 1.0
	for n := 2; n <= size; n++ {
		for k, power := 1, 1.0; k < n; k, power = k+1, power*float64(n) {
			total += stirling[size][n] * stirling[n-1][k] * power
		}
	}
	return total/float64(b.Perm()) > MaxRows
}

// labeller remembers the rooted trees on each sub-multiset of the blocks.
type labeller struct {
	task           *progress.Task
	circles, links map[Multiset][]*Node
	err            error
}

// allCircles returns the trees on the blocks that are rooted at a circle.
func (g *labeller) allCircles(blocks Multiset) []*Node {
	if g.circles[blocks] == nil {
		g.circles[blocks] = g.circlesOver(blocks, blocks.Len())
	}
	return g.circles[blocks]
}

// allLinks returns the trees on the blocks that hang from a link.
func (g *labeller) allLinks(blocks Multiset) []*Node {
	if g.links[blocks] == nil {
		g.links[blocks] = g.join(nil, 0, blocks, blocks.Len(), g.allCircles)
	}
	return g.links[blocks]
}

func (g *labeller) circlesOver(blocks Multiset, maxBranch int) (trees []*Node) {
	// The root circle takes any cell that is not empty, and the other blocks hang from links.
	for cell := range blocks.subsets() {
		trees = g.join(trees, cell, blocks-cell, maxBranch, g.allLinks)
	}
	return trees
}

// join appends a tree for each way to hang the blocks below a root with the
// given cell, in branches of at most maxBranch blocks.
func (g *labeller) join(trees []*Node, cell, blocks Multiset, maxBranch int, choices func(Multiset) []*Node) []*Node {
	blocks.eachPartition(MaxElements, maxBranch, func(parts []Multiset) bool {
		branches := make([]*Node, len(parts))
		// Equal parts take their choices in ascending order, to list each set once.
		var choose func(i, previous int)
		choose = func(i, previous int) {
			if i == len(parts) {
				trees = append(trees, newNode(cell, slices.Clone(branches)))
				if g.err = g.task.Advance(1); len(trees) > MaxRows {
					g.err = tooMany("labelled trees")
				}
				return
			}
			if i == 0 || parts[i] != parts[i-1] {
				previous = 0
			}
			for list, k := choices(parts[i]), previous; k < len(list) && g.err == nil; k++ {
				branches[i] = list[k]
				choose(i+1, k)
			}
		}
		if g.err == nil {
			choose(0, 0)
		}
		return g.err == nil
	})
	return trees
}

func newNode(cell Multiset, branches []*Node) *Node {
	n := &Node{cell: cell, branches: branches, circles: 1}
	if cell == 0 {
		n.circles, n.links = 0, 1
	}
	// Equal branches are the same pointer and adjacent; r of them give r! automorphisms.
	n.aut = runOrders(len(branches), func(i int) bool { return i > 0 && branches[i] == branches[i-1] })
	for _, branch := range branches {
		n.aut *= branch.aut
		n.circles += branch.circles
		n.links += branch.links
	}
	return n
}

// Sums returns the degree sum of each cell, given the degree of each kind of block.
func Sums(cells []Multiset, degrees []int) []int {
	sums := make([]int, len(cells))
	for v, cell := range cells {
		for kind := 0; cell > 0; kind, cell = kind+1, cell>>4 {
			sums[v] += int(cell&15) * degrees[kind]
		}
	}
	return sums
}
