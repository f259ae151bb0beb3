package analysis

import "slices"

// family returns the approximants that use exactly the orders up to the given
// one: equations of first to third order, with polynomials of nearly equal degrees.
func family(order int) []Shape {
	var shapes []Shape
	for derivatives := 1; derivatives <= 3; derivatives++ {
		for p := -1; p <= min(order/3, 6); p++ {
			// The degrees of the Q add up to total.
			total := order - p - derivatives
			if total < 2*derivatives*derivatives {
				continue
			}
			for _, q := range evenDegrees(derivatives+1, total) {
				shapes = append(shapes, Shape{q, p})
			}
		}
	}
	return shapes
}

// evenDegrees returns a few ways to share total among count polynomials.
func evenDegrees(count, total int) [][]int {
	var all [][]int
	add := func(q []int) {
		if q[count-1] > 0 && slices.Min(q) >= 0 && !slices.ContainsFunc(all, func(r []int) bool { return slices.Equal(q, r) }) {
			all = append(all, q)
		}
	}
	for start := range min(count, 3) {
		q := make([]int, count)
		for i := range total {
			q[(count-1+start+i)%count]++
		}
		add(q)
	}
	if total%count == 0 {
		for _, step := range []int{1, -1} {
			q := slices.Clone(all[0])
			q[0], q[count-1] = q[0]-step, q[count-1]+step
			add(q)
		}
	}
	return all
}
