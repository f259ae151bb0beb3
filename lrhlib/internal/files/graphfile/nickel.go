package graphfile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/graph"
)

// A Nickel index, such as e12|e3|33||, lists for each vertex its external legs
// and its edges to later vertices. Here a leg is a root.
const (
	nickelVertices = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	nickelLeg      = -1
)

func parseNickel(line string) (Graph, error) {
	if strings.Contains(line, ":") {
		return Graph{}, errors.New("a Nickel index with colours after a colon is not read; remove them")
	}
	// Older programs end each vertex with a dash.
	body, ended := strings.CutSuffix(strings.ReplaceAll(line, "-", "|"), "|")
	if !ended {
		return Graph{}, errors.New(`a Nickel index ends in "|"`)
	}
	if len(body) > graph.MaxEdges {
		return Graph{}, errTooManyEdges
	}
	var pairs []graph.Pair
	var roots []int
	rows := strings.Split(body, "|")
	n := len(rows)
	for u, row := range rows {
		for _, r := range row {
			switch v := strings.IndexRune(nickelVertices, r); {
			case r == 'e':
				roots = append(roots, u)
			case v < 0:
				return Graph{}, fmt.Errorf("a Nickel index has no character %q", r)
			case v < u:
				return Graph{}, fmt.Errorf("vertex %d lists vertex %d, but a Nickel index lists only later ones", u, v)
			default:
				// The empty rows of the last vertices are often left out.
				pairs, n = append(pairs, graph.Pair{U: u, V: v, Mult: 1}), max(n, v+1)
			}
		}
	}
	g, err := numbered(n, pairs)
	if err == nil && !g.Connected() {
		err = errNickelConnected
	}
	g.Roots = roots
	return g, err
}

var errNickelConnected = errors.New("only a connected graph has a Nickel index")

// writeNickel gives the least index over all numberings, which is the same for
// isomorphic graphs. The order of the roots is lost.
func writeNickel(ctx context.Context, g Graph) (string, error) {
	if g.N > len(nickelVertices) {
		return "", fault.Limitf("a Nickel index has at most %d vertices, not %d", len(nickelVertices), g.N)
	}
	if !g.Connected() {
		return "", errNickelConnected
	}
	s := nickelSearch{ctx: ctx, shape: g.Graph, legs: make([]int, g.N)}
	all := make([]int, g.N)
	for v := range all {
		all[v] = v
	}
	for _, root := range g.Roots {
		s.legs[root]++
	}
	s.extend([][]int{all})
	if s.err != nil {
		return "", s.err
	}
	var index []byte
	for _, row := range s.bestRows {
		for _, v := range row {
			if v == nickelLeg {
				index = append(index, 'e')
			} else {
				index = append(index, nickelVertices[v])
			}
		}
		index = append(index, '|')
	}
	return string(index), nil
}

// maxNickelSteps is a few seconds of search.
const maxNickelSteps = 2_000_000

// nickelSearch numbers the vertices one at a time. Those still without a number
// stand in cells, whose order the rows so far have decided.
type nickelSearch struct {
	ctx            context.Context
	shape          graph.Graph
	legs           []int
	path, bestPath []int
	rows, bestRows [][]int
	steps          int
	err            error
}

// extend tries the ways to go on, and returns the depth at which to resume. Two
// numberings with equal rows differ by a symmetry, so the branch in which the
// second parted from the first holds nothing new.
func (s *nickelSearch) extend(cells [][]int) (resume int) {
	depth := len(s.path)
	order := -1
	if s.bestRows != nil {
		order = slices.CompareFunc(s.rows, s.bestRows[:depth], slices.Compare)
	}
	switch {
	// Rows that are already greater than the best cannot become less.
	case order > 0:
		return depth
	case len(cells) == 0 && order < 0:
		s.bestPath, s.bestRows = slices.Clone(s.path), slices.Clone(s.rows)
		return depth
	case len(cells) == 0:
		for s.path[resume] == s.bestPath[resume] {
			resume++
		}
		return resume
	}
	rows, rests := make([][]int, len(cells[0])), make([][][]int, len(cells[0]))
	for i, v := range cells[0] {
		rows[i], rests[i] = s.number(v, cells)
	}
	if s.steps += len(rows); s.steps > maxNickelSteps {
		s.err = fault.Limitf("the search for the least Nickel index of this graph is past its limit")
	} else {
		s.err = s.ctx.Err()
	}
	// The next number goes to a vertex of the first cell, and only those with the least row
	// can win.
	least := slices.MinFunc(rows, slices.Compare)
	for i, v := range cells[0] {
		if s.err != nil || !slices.Equal(rows[i], least) {
			continue
		}
		s.path, s.rows = append(s.path, v), append(s.rows, least)
		resume = s.extend(rests[i])
		s.path, s.rows = s.path[:depth], s.rows[:depth]
		if resume < depth {
			return resume
		}
	}
	return depth
}

// number gives v the next number. Its row is least when, within each cell, the
// vertices with more edges to v come first.
func (s *nickelSearch) number(v int, cells [][]int) (row []int, rest [][]int) {
	row = slices.Repeat([]int{nickelLeg}, s.legs[v])
	next := len(s.path) + 1
	for _, cell := range cells {
		cell = slices.DeleteFunc(slices.Clone(cell), func(u int) bool { return u == v })
		slices.SortStableFunc(cell, func(a, b int) int { return s.shape.Mult(v, b) - s.shape.Mult(v, a) })
		previous := -1
		for _, u := range cell {
			mult := s.shape.Mult(v, u)
			// Vertices with as many edges to v stay in one cell, for later rows to order.
			if mult != previous {
				rest, previous = append(rest, nil), mult
			}
			rest[len(rest)-1] = append(rest[len(rest)-1], u)
			row = append(row, slices.Repeat([]int{next}, mult)...)
			next++
		}
	}
	return row, rest
}
