package graph

import "slices"

// Blocks returns the vertices of each block, ascending, with the blocks in
// lexical order. An isolated vertex is in no block. The search is Hopcroft and
// Tarjan's.
func (g Graph) Blocks() [][]int {
	neighbours := g.Neighbours()
	depth := make([]int, g.N)
	var blocks [][]int
	var stack []int
	// visit returns the least depth that an edge from v's subtree reaches.
	var visit func(v, level int) int
	visit = func(v, level int) int {
		depth[v] = level
		stack = append(stack, v)
		low := level
		for _, next := range neighbours[v] {
			if depth[next.Vertex] > 0 {
				low = min(low, depth[next.Vertex])
				continue
			}
			mark := len(stack)
			reach := visit(next.Vertex, level+1)
			low = min(low, reach)
			if reach >= level { // no edge from the subtree passes above v, so v cuts it off
				block := append([]int{v}, stack[mark:]...)
				slices.Sort(block)
				blocks = append(blocks, block)
				stack = stack[:mark]
			}
		}
		return low
	}
	for v := range g.N {
		if depth[v] == 0 {
			visit(v, 1)
		}
	}
	slices.SortFunc(blocks, slices.Compare)
	return blocks
}

// BlockDegrees returns, for each vertex, its degree in each block that holds
// it, ascending: the multiset D of the weight μ(v|D).
func (g Graph) BlockDegrees() [][]int {
	degrees := make([][]int, g.N)
	for _, block := range g.Blocks() {
		for i, degree := range g.Induced(block).Degrees() {
			degrees[block[i]] = append(degrees[block[i]], degree)
		}
	}
	for _, list := range degrees {
		slices.Sort(list)
	}
	return degrees
}

// Articulations returns the vertices that lie in more than one block.
func (g Graph) Articulations() []int {
	count := make([]int, g.N)
	for _, block := range g.Blocks() {
		for _, v := range block {
			count[v]++
		}
	}
	var vertices []int
	for v, blocks := range count {
		if blocks > 1 {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

// Bridges returns the edges whose removal splits a component.
func (g Graph) Bridges() []Pair {
	var bridges []Pair
	for _, block := range g.Blocks() {
		if len(block) == 2 && g.Mult(block[0], block[1]) == 1 {
			bridges = append(bridges, Pair{block[0], block[1], 1})
		}
	}
	return bridges
}

// OneLI reports whether g is connected and has no bridge.
func (g Graph) OneLI() bool { return g.Connected() && len(g.Bridges()) == 0 }

// OneVI reports whether g is connected and has no articulation vertex.
func (g Graph) OneVI() bool { return g.Connected() && len(g.Blocks()) <= 1 }
