package draw

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"lrh/lrhlib/internal/graphs/graph"
)

// Bounds on the search for a block's layout.
const (
	maxSearchedPairs = 120
	cycleSearchSteps = 20000
	maxCycles        = 600
	maxRelaxed       = 16
)

// layBlock places the vertices of a block, with edges of about unit length. One
// of its cycles becomes a regular polygon and the rest lies inside. Vertices
// that are cut vertices are kept on the polygon if possible.
// Once ctx ends the search is cut short.
func layBlock(ctx context.Context, g graph.Graph, cut []bool) []point {
	if g.N == 2 {
		return []point{0, complex(1+0.06*float64(max(0, min(g.Edges(), 20)-4)), 0)}
	}
	neighbours := g.Neighbours()
	// A block with as many pairs as vertices is a cycle. One too large to search goes on a
	// polygon too.
	if len(g.Pairs) == g.N || len(g.Pairs) > maxSearchedPairs {
		return newLayout(g, neighbours, depthFirstOrder(neighbours)).at
	}
	// Price each cycle as the outline cheaply, and relax only the best few.
	var layouts []*layout
	for _, cycle := range cycles(neighbours) {
		s := newLayout(g, neighbours, cycle)
		s.cost = s.layoutCost(cut)
		if layouts = append(layouts, s); ctx.Err() != nil {
			return s.at
		}
	}
	byCost := func(a, b *layout) int { return compareFloats(a.cost, b.cost) }
	slices.SortStableFunc(layouts, byCost)
	layouts = layouts[:min(len(layouts), max(2, min(maxRelaxed, 400/len(g.Pairs))))]
	for _, s := range layouts {
		s.relax(ctx)
		s.cost = s.layoutCost(cut) + 0.5/math.Max(clearance(g, s.at), 0.01) + s.asymmetry()
	}
	best := slices.MinFunc(layouts, byCost)
	// Enlarge a drawing whose inside is crowded, up to threefold.
	shortest := 1.0
	for _, p := range g.Pairs {
		shortest = math.Min(shortest, length(best.at[p.U]-best.at[p.V]))
	}
	enlarge := math.Min(3, max(1, 0.8/shortest, 0.42/clearance(g, best.at)))
	for v := range best.at {
		best.at[v] = scale(best.at[v], enlarge)
	}
	return best.at
}

func depthFirstOrder(neighbours [][]graph.Neighbour) []int {
	var order []int
	seen := make([]bool, len(neighbours))
	var visit func(v int)
	visit = func(v int) {
		seen[v], order = true, append(order, v)
		for _, next := range neighbours[v] {
			if !seen[next.Vertex] {
				visit(next.Vertex)
			}
		}
	}
	visit(0)
	return order
}

// cycles lists the cycles of a small block and some of those of a large one,
// longest first.
func cycles(neighbours [][]graph.Neighbour) [][]int {
	var found [][]int
	steps := 0
	var extend func(path []int)
	extend = func(path []int) {
		for _, next := range neighbours[path[len(path)-1]] {
			if steps++; steps > cycleSearchSteps && len(found) > 0 {
				return
			}
			switch v := next.Vertex; {
			// Each cycle is found once: from its least vertex, in one of its two directions.
			case v == path[0] && len(path) > 2 && path[1] < path[len(path)-1]:
				found = append(found, slices.Clone(path))
			case v > path[0] && !slices.Contains(path, v) && steps < 10*cycleSearchSteps:
				extend(append(path, v))
			}
		}
	}
	for v := range neighbours {
		extend([]int{v})
	}
	if len(found) == 0 {
		return [][]int{depthFirstOrder(neighbours)}
	}
	slices.SortStableFunc(found, func(a, b []int) int { return len(b) - len(a) })
	if len(found) <= maxCycles {
		return found
	}
	spaced := make([][]int, maxCycles)
	for i := range spaced {
		spaced[i] = found[i*len(found)/maxCycles]
	}
	return spaced
}

// layout is one way to draw a block.
type layout struct {
	g          graph.Graph
	neighbours [][]graph.Neighbour
	outline    []int // the vertices of the polygon, anticlockwise
	inner      []int
	at         []point
	cost       float64
}

// newLayout puts each inner vertex near the mean of its neighbours, which Tutte
// showed to be planar when the outline is a face of a 3-connected planar graph.
// A slight pull towards separate points near the centre parts vertices that
// would coincide in other graphs.
func newLayout(g graph.Graph, neighbours [][]graph.Neighbour, outline []int) *layout {
	s := &layout{g: g, neighbours: neighbours, outline: outline, at: make([]point, g.N)}
	step := 2 * math.Pi / float64(len(outline))
	side := 1.0
	if len(outline) > 4 { // large polygons would dwarf their neighbours
		side = math.Max(0.6, 1-0.07*float64(len(outline)-4))
	}
	for i, v := range outline {
		// The radius of a regular polygon with that side.
		s.at[v] = cmplx.Rect(side/(2*math.Sin(step/2)), step*float64(i))
	}
	for v := range g.N {
		if !slices.Contains(outline, v) {
			s.inner = append(s.inner, v)
		}
	}
	const pull, goldenAngle = 0.03, 2.399963
	// Gauss–Seidel sweeps solve the linear equations well enough for a start.
	for range 10 + 4*len(s.inner) {
		for i, v := range s.inner {
			sum := cmplx.Rect(0.1*pull, 1+goldenAngle*float64(i))
			for _, next := range neighbours[v] {
				sum += s.at[next.Vertex]
			}
			s.at[v] = scale(sum, 1/(float64(len(neighbours[v]))+pull))
		}
	}
	return s
}

// layoutCost prices the crossings, and what is inside the polygon.
func (s *layout) layoutCost(cut []bool) float64 {
	cost := 20 * float64(crossings(s.g, s.at))
	for _, v := range s.inner {
		if cost += 0.1; cut[v] {
			cost += 6
		}
		for _, next := range s.neighbours[v] {
			cost += 0.1 * float64(min(next.Mult, 5)-1)
		}
	}
	return cost
}

// asymmetry is 0 if the layout has a mirror line.
func (s *layout) asymmetry() float64 {
	for i := range s.outline {
		// A regular n-gon has n mirror lines, π/n apart.
		axis := cmplx.Rect(1, math.Pi*float64(i)/float64(len(s.outline)))
		if mirrors(s.g, s.at, 0, axis) {
			return 0
		}
	}
	return 0.6
}

// mirrors reports whether the drawing is symmetric in the line through centre
// along the unit vector axis.
func mirrors(g graph.Graph, at []point, centre, axis point) bool {
	image := make([]int, g.N)
	for v, p := range at {
		// z ↦ a²·z̄ is the reflection in the line along the unit vector a.
		reflected := centre + axis*axis*cmplx.Conj(p-centre)
		if image[v] = slices.IndexFunc(at, func(q point) bool { return length(q-reflected) < 0.03 }); image[v] < 0 {
			return false
		}
	}
	return !slices.ContainsFunc(g.Pairs, func(p graph.Pair) bool { return g.Mult(image[p.U], image[p.V]) != p.Mult })
}

// relax moves the inner vertices downhill in energy, by ever smaller steps.
func (s *layout) relax(ctx context.Context) {
	const directions, maxRounds = 12, 12
	for step := 0.25; step > 0.002; step /= 2 {
		for round, moved := 0, true; moved && round < maxRounds && ctx.Err() == nil; round++ {
			moved = false
			for _, v := range s.inner {
				from := s.at[v]
				best, least := from, s.energy(v)
				for d := range directions {
					s.at[v] = from + cmplx.Rect(step, 2*math.Pi*float64(d)/directions)
					if !s.inside(s.at[v]) {
						continue
					}
					if energy := s.energy(v); energy < least-tolerance {
						best, least, moved = s.at[v], energy, true
					}
				}
				s.at[v] = best
			}
		}
	}
}

func (s *layout) inside(p point) bool {
	for i, v := range s.outline {
		// The polygon is convex and anticlockwise, so its inside is to the left of each side.
		if cross(s.at[s.outline[(i+1)%len(s.outline)]]-s.at[v], p-s.at[v]) <= 0 {
			return false
		}
	}
	return true
}

// energy is the part of the cost that depends on where v is: edges
// pull, vertices repel edges, and crossings cost most.
func (s *layout) energy(v int) float64 {
	repel := func(w int, p graph.Pair) float64 {
		d := distanceToSegment(s.at[w], s.at[p.U], s.at[p.V])
		return (1 + 0.5*float64(min(p.Mult, 4)-1)) / (d*d + 1e-4)
	}
	energy := 0.0
	for _, p := range s.g.Pairs {
		if p.U != v && p.V != v {
			energy += repel(v, p)
			continue
		}
		energy += 4 * dot(s.at[p.U]-s.at[p.V], s.at[p.U]-s.at[p.V])
		for w := range s.g.N {
			if w != p.U && w != p.V {
				energy += repel(w, p)
			}
		}
		for _, q := range s.g.Pairs {
			if segmentsCross(s.at[p.U], s.at[p.V], s.at[q.U], s.at[q.V]) {
				energy += 1000
			}
		}
	}
	return energy
}
