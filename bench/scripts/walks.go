//go:build ignore

// Recursion over maps with struct keys: self-avoiding walks, and memoized free ones.
package main

import "fmt"

type site struct{ x, y int }

var steps = []site{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}

func avoiding(at site, left int, visited map[site]bool) int {
	if left == 0 {
		return 1
	}
	visited[at] = true
	count := 0
	for _, step := range steps {
		if next := (site{at.x + step.x, at.y + step.y}); !visited[next] {
			count += avoiding(next, left-1, visited)
		}
	}
	delete(visited, at)
	return count
}

type state struct {
	at   site
	left int
}

func returning(s state, memo map[state]int) int {
	if s.left == 0 {
		if s.at == (site{}) {
			return 1
		}
		return 0
	}
	if known, ok := memo[s]; ok {
		return known
	}
	count := 0
	for _, step := range steps {
		count += returning(state{site{s.at.x + step.x, s.at.y + step.y}, s.left - 1}, memo)
	}
	memo[s] = count % 1000003
	return count % 1000003
}

func main() {
	fmt.Println(avoiding(site{}, 13, map[site]bool{}), returning(state{left: 70}, map[state]int{}))
}
