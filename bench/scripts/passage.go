//go:build ignore

// Callbacks from compiled code: first-passage percolation with container/heap and sort.
package main

import (
	"container/heap"
	"fmt"
	"sort"
)

type arrival struct {
	time float64
	site int
}

type front []arrival

func (f front) Len() int           { return len(f) }
func (f front) Less(i, j int) bool { return f[i].time < f[j].time }
func (f front) Swap(i, j int)      { f[i], f[j] = f[j], f[i] }
func (f *front) Push(x any)        { *f = append(*f, x.(arrival)) }
func (f *front) Pop() any {
	last := (*f)[len(*f)-1]
	*f = (*f)[:len(*f)-1]
	return last
}

func main() {
	const side = 360
	delay, times, seed := make([]float64, side*side), make([]float64, side*side), 7
	for i := range delay {
		seed = seed * 16807 % 2147483647
		delay[i], times[i] = float64(seed)/2147483647, -1
	}
	times[0] = 0
	open := &front{{0, 0}}
	for open.Len() > 0 {
		a := heap.Pop(open).(arrival)
		x, y := a.site%side, a.site/side
		for _, next := range []int{(x+1)%side + y*side, (x+side-1)%side + y*side, x + (y+1)%side*side, x + (y+side-1)%side*side} {
			if times[next] < 0 {
				times[next] = a.time + delay[next]
				heap.Push(open, arrival{times[next], next})
			}
		}
	}
	order := make([]int, len(times))
	for i := range order {
		order[i] = i
	}
	sort.Slice(order, func(i, j int) bool { return times[order[i]] < times[order[j]] })
	fmt.Printf("%d %.6f\n", order[len(order)-1], times[order[len(order)/2]])
}
