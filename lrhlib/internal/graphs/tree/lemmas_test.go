package tree

import (
	"fmt"
	"slices"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
)

func eachPermutation(n int, visit func([]int)) {
	var extend func(p []int)
	extend = func(p []int) {
		if len(p) == n {
			visit(p)
		}
		for i := range n {
			if !slices.Contains(p, i) {
				extend(append(p, i))
			}
		}
	}
	extend(make([]int, 0, n))
}

// bruteAut counts the permutations of the vertices that keep kinds, labels and lines.
func bruteAut(t Tree, labels []string) (count int) {
	eachPermutation(t.Len(), func(p []int) {
		for v, parent := range t.Parent {
			if t.Kinds[v] != t.Kinds[p[v]] || labels != nil && labels[v] != labels[p[v]] {
				return
			}
			if v > 0 && t.Parent[p[v]] != p[parent] && t.Parent[p[parent]] != p[v] {
				return
			}
		}
		count++
	})
	return count
}

func cellLabels(cells []Multiset) []string {
	labels := make([]string, len(cells))
	for v, cell := range cells {
		labels[v] = fmt.Sprint(cell)
	}
	return labels
}

func TestAutomorphismsByBruteForce(t *testing.T) {
	for _, shape := range slices.Concat(ok(Dashed(t.Context(), 5)), ok(Reduced(t.Context(), 5))) {
		if want := bruteAut(shape.Tree, nil); shape.Aut != want {
			t.Errorf("%v: |Aut| = %d, want %d", shape.Tree, shape.Aut, want)
		}
	}
	for _, kinds := range [][]int{{0, 0, 0, 0, 0}, {0, 0, 0, 1, 1}, {0, 0, 1, 1}} {
		seen := map[string]bool{}
		for _, node := range ok(Labelled(t.Context(), ok(NewMultiset(kinds)))) {
			dashed, cells := node.Tree()
			code, aut := dashed.Canonical(cellLabels(cells))
			if want := bruteAut(dashed, cellLabels(cells)); node.Aut() != want || aut != want || seen[code] {
				t.Errorf("%s: |Aut| = %d and %d, want %d; listed before: %v", code, node.Aut(), aut, want, seen[code])
			}
			seen[code] = true
		}
	}
}

// Lemma IV.2 and Lemma IV.3, with the labellings listed by brute force.
func TestLabellingsByAnAbstractSet(t *testing.T) {
	for _, degrees := range [][]int{{2, 2, 2, 2}, {2, 2, 3, 3}, {2, 2, 2, 3, 4}} {
		n := len(degrees)
		nu0 := map[string]int{}
		for _, c := range ok(Integer(t.Context(), degrees)) {
			nu0[classKey(c.Tree, c.Example)] = c.Nu0
		}
		for _, shape := range ok(Dashed(t.Context(), n)) {
			eachEquivalence(degrees, func(kinds, _ []int) {
				perm, total := ok(NewMultiset(kinds)).Perm(), 0
				pairings, subsums, seen := map[string]int{}, map[string]int{}, map[string]bool{}
				eachPermutation(n, func(p []int) {
					labels, sums := make([]string, shape.Len()), make([]int, shape.Len())
					for v, kind := range shape.Kinds {
						if kind == Circle {
							labels[v], sums[v], p = fmt.Sprint(kinds[p[0]]), degrees[p[0]], p[1:]
						}
					}
					key := classKey(shape.Tree, sums)
					pairings[key]++
					if code, aut := shape.Canonical(labels); !seen[code] {
						seen[code] = true
						subsums[key] += perm / aut
						total += perm / aut
					}
				})
				if total*shape.Aut != factorial(n) {
					t.Errorf("Lemma IV.2 fails for %v with %v", shape.Tree, kinds)
				}
				for key, count := range pairings {
					if subsums[key]*shape.Aut != count || nu0[key] != count {
						t.Errorf("%s with %v: %d pairings, subsum %d, (69) gives %d", key, kinds, count, subsums[key], nu0[key])
					}
				}
			})
		}
	}
}

func stirling(i, n int) int {
	if i == 0 || n == 0 {
		return 1 - min(i+n, 1)
	}
	return stirling(i-1, n-1) + n*stirling(i-1, n)
}

// Lemma IV.4: the trees over t add up to S(I,n)·n!/|Aut(t)| however the
// blocks are declared isomorphic.
func TestLabellingsByPartitions(t *testing.T) {
	for size := 1; size <= 5; size++ {
		eachEquivalence(slices.Repeat([]int{2}, size), func(kinds, _ []int) {
			b, subsums := ok(NewMultiset(kinds)), map[string]int{}
			for _, node := range ok(Labelled(t.Context(), b)) {
				dashed, _ := node.Tree()
				code, _ := dashed.Canonical(nil)
				subsums[code] += b.Perm() / (node.Aut() * node.Fix())
			}
			for n := 1; n <= size; n++ {
				for _, shape := range ok(Dashed(t.Context(), n)) {
					code, _ := shape.Canonical(nil)
					if want := stirling(size, n) * factorial(n) / shape.Aut; subsums[code] != want {
						t.Errorf("%s with %v: got %d, want %d", code, kinds, subsums[code], want)
					}
				}
			}
		})
	}
}

// By (77), |stab(π)| = |Perm(π)|·|fix(π)|, and the orbits of Perm(B) together
// hold the S(I,n) partitions of distinct elements.
func TestOrbitsOfPartitions(t *testing.T) {
	eachEquivalence(slices.Repeat([]int{2}, 6), func(kinds, _ []int) {
		b := ok(NewMultiset(kinds))
		for n := 1; n <= len(kinds); n++ {
			total := 0
			for _, cells := range ok(Partitions(t.Context(), b, n)) {
				stab := runOrders(n, func(i int) bool { return i > 0 && cells[i] == cells[i-1] })
				for _, cell := range cells {
					stab *= cell.Perm()
				}
				total += b.Perm() / stab
			}
			if total != stirling(len(kinds), n) {
				t.Errorf("%v in %d cells: the orbits hold %d partitions", kinds, n, total)
			}
		}
	})
}

func factorial(n int) int { return int(num.Factorial(n).Int64()) }
