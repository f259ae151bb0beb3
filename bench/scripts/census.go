//go:build ignore

// Loops over the library's values: odd vertices and closed walks in the graphs of one order.
package main

import (
	"fmt"

	lrh "lrh/lrhlib"
)

func closedWalks(g lrh.Graph, start, at, left int) (count int) {
	if left == 1 {
		return g.Multiplicity(at, start)
	}
	for next := range g.NumVertices() {
		if lines := g.Multiplicity(at, next); lines > 0 {
			count += lines * closedWalks(g, start, next, left-1)
		}
	}
	return count
}

func main() {
	list, odd, walks := lrh.Graphs(lrh.OneLI, 9), 0, 0
	for _, g := range list {
		for _, v := range g.Vertices() {
			odd += g.Degree(v) % 2
			walks += closedWalks(g, v, v, 7)
		}
	}
	fmt.Println(len(list), odd, walks)
}
