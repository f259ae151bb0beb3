package expansion

import "lrh/lrhlib/internal/algebra/poly"

// polyTable numbers polynomials, as they are written, in order of appearance.
type polyTable struct {
	polys   []poly.Poly
	buckets map[polyOutline][]int
}

// polyOutline is a cheap hash of a polynomial.
type polyOutline struct {
	terms       int
	first       poly.Monomial
	coefficient int64
}

func (table *polyTable) id(p poly.Poly) int {
	outline := polyOutline{terms: p.Len()}
	// The first term tells most weights apart, and Identical settles the rest.
	for t := range p.All() {
		outline.first = t.Monomial
		outline.coefficient, _ = t.Int64()
		break
	}
	for _, id := range table.buckets[outline] {
		if table.polys[id].Identical(p) {
			return id
		}
	}
	if table.buckets == nil {
		table.buckets = map[polyOutline][]int{}
	}
	table.buckets[outline] = append(table.buckets[outline], len(table.polys))
	table.polys = append(table.polys, p)
	return len(table.polys) - 1
}

func (table *polyTable) ids(polys []poly.Poly) []int {
	ids := make([]int, len(polys))
	for i, p := range polys {
		ids[i] = table.id(p)
	}
	return ids
}
