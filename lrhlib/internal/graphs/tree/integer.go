package tree

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/progress"
)

// Class is one term of (68): the labellings of a dashed tree t by the
// integers D_n that give the circles the indices ρ_n.
type Class struct {
	*Shape
	Sums []int // D_n, ascending
	Rho  []int // ρ_n, ascending
	P    int   // P(D, D_n)
	Nu0  int   // |ν₀(D_n, ρ_n)|

	// Spreads counts the tables s_{j,i}, of how many labels d_j lie on circles of
	// each valence, that give ρ_n. (69) is summed over them.
	Spreads int
	Example []int // the integer at each vertex, in one of the labellings
}

// Coefficient returns c(t, D_n, ρ_n) = |ν₀|·P/|Aut(t)|. Aut(t) acts freely on
// the labellings that ν₀ counts, so the division is exact.
func (c Class) Coefficient() int { return c.Nu0 / c.Aut * c.P }

// Integer returns the terms of (68) for blocks of the given degrees, by
// ascending n, then by D_n, then by tree.
func Integer(ctx context.Context, degrees []int) ([]Class, error) {
	if len(degrees) > MaxCircles {
		return nil, fault.Limitf("%d blocks are past the limit of %d for a sum over trees", len(degrees), MaxCircles)
	}
	groupings, err := groupDegrees(ctx, degrees)
	if err != nil {
		return nil, err
	}
	task := progress.Start(ctx, "labelling trees by integers", int64(len(groupings)))
	defer task.Finish()
	var classes []Class
	for _, g := range groupings {
		shapes, err := Dashed(ctx, len(g.sums))
		if err != nil {
			return nil, err
		}
		for i := range shapes {
			if classes = appendClasses(classes, &shapes[i], g); len(classes) > MaxRows {
				return nil, tooMany("integer-labelled trees")
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		if err := task.Advance(1); err != nil {
			return nil, err
		}
	}
	return classes, nil
}

// grouping is a multiset D_n of degree sums, with the number of set partitions
// of the blocks that give it.
type grouping struct {
	sums []int
	p    int
}

// key holds an ascending list of positive integers, padded with zeros.
type key [MaxCircles]uint16

func keyOf(sorted []int) (k key) {
	for i, n := range sorted {
		k[i] = uint16(n)
	}
	return k
}

// groupDegrees puts the blocks one by one into an old cell or a new one.
func groupDegrees(ctx context.Context, degrees []int) ([]grouping, error) {
	groupings := map[key]grouping{{}: {p: 1}}
	for _, d := range degrees {
		next := map[key]grouping{}
		for _, g := range groupings {
			for i := range len(g.sums) + 1 {
				sums := slices.Clone(g.sums)
				if i == len(sums) {
					sums = append(sums, 0)
				}
				sums[i] += d
				slices.Sort(sums)
				k := keyOf(sums)
				// Set partitions with the same sums go on alike, so only their number is kept.
				next[k] = grouping{sums, next[k].p + g.p}
			}
			if len(next) > MaxRows {
				return nil, tooMany("integer-labelled trees")
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		groupings = next
	}
	return slices.SortedFunc(maps.Values(groupings), func(a, b grouping) int {
		return cmp.Or(len(a.sums)-len(b.sums), slices.Compare(a.sums, b.sums))
	}), nil
}

// appendClasses runs through the tables s_{j,i} of (69): circles of equal
// valence take their labels in ascending order.
func appendClasses(classes []Class, shape *Shape, g grouping) []Class {
	valences := shape.Valences()
	circles := shape.Vertices(Circle)
	slices.SortStableFunc(circles, func(u, v int) int { return valences[u] - valences[v] })
	alike := func(i int) bool { return i > 0 && valences[circles[i]] == valences[circles[i-1]] }

	// (69) is Π n_i! · Π s_j! / Π s_{j,i}!.
	valenceOrders := runOrders(len(circles), alike)
	labelOrders := runOrders(len(circles), func(j int) bool { return j > 0 && g.sums[j] == g.sums[j-1] })

	first := len(classes)
	position := map[key]int{}
	labels, used := make([]int, shape.Len()), make([]bool, len(circles))
	record := func() {
		rho := make([]int, len(circles))
		for i, v := range circles {
			rho[i] = valences[v] + labels[v]
		}
		slices.Sort(rho)
		// Different tables can give the same indices ρ_n, and then add to one class.
		at, known := position[keyOf(rho)]
		if !known {
			at, position[keyOf(rho)] = len(classes), len(classes)
			classes = append(classes, Class{Shape: shape, Sums: g.sums, Rho: rho, P: g.p, Example: slices.Clone(labels)})
		}
		repeats := runOrders(len(circles), func(i int) bool { return alike(i) && labels[circles[i]] == labels[circles[i-1]] })
		classes[at].Nu0 += valenceOrders * (labelOrders / repeats)
		classes[at].Spreads++
	}
	var place func(i, from int)
	place = func(i, from int) {
		if i == len(circles) {
			record()
			return
		}
		// The first circle of a valence may take any free label.
		if !alike(i) {
			from = 0
		}
		for j := from; j < len(circles); j++ {
			// Equal labels are taken in order, so that each table arises once.
			if used[j] || j > 0 && g.sums[j] == g.sums[j-1] && !used[j-1] {
				continue
			}
			used[j], labels[circles[i]] = true, g.sums[j]
			place(i+1, j+1)
			used[j] = false
		}
	}
	place(0, 0)
	slices.SortFunc(classes[first:], func(a, b Class) int { return slices.Compare(a.Rho, b.Rho) })
	return classes
}

// runOrders returns the product of the factorials of the lengths of the runs
// among n items, where continues tells whether item i is like the one before.
func runOrders(n int, continues func(i int) bool) int {
	product, run := 1, 0
	for i := range n {
		if run++; !continues(i) {
			run = 1
		}
		product *= run
	}
	return product
}
