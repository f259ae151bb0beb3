//go:build ignore

// Generics and iterators: statistics of the partitions of an integer.
package main

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
)

func partitions(n int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var extend func(parts []int, left, most int) bool
		extend = func(parts []int, left, most int) bool {
			if left == 0 {
				return yield(parts)
			}
			for part := min(left, most); part > 0; part-- {
				if !extend(append(parts, part), left-part, part) {
					return false
				}
			}
			return true
		}
		extend(make([]int, 0, n), n, n)
	}
}

func sumOf[T any, N int | float64](values []T, f func(T) N) (total N) {
	for _, v := range values {
		total += f(v)
	}
	return total
}

type counter[K comparable] map[K]int

func (c counter[K]) add(key K) { c[key]++ }

func main() {
	squares, distinct := counter[int]{}, 0
	for parts := range partitions(46) {
		squares.add(sumOf(parts, func(part int) int { return part * part }))
		if len(slices.Compact(slices.Clone(parts))) == len(parts) && slices.Contains(parts, 1) {
			distinct++
		}
	}
	common := slices.SortedFunc(maps.Keys(squares), func(a, b int) int {
		return cmp.Or(cmp.Compare(squares[b], squares[a]), cmp.Compare(a, b))
	})
	fmt.Println(distinct, len(common), common[0], squares[common[0]])
}
