package analysis

import "testing"

func TestFamiliesUseExactlyTheirOrder(t *testing.T) {
	for order := leastTerms - poolOrders; order < mostTerms; order++ {
		seen := map[string]bool{}
		for _, shape := range family(order) {
			if shape.Order() != order || seen[shape.String()] {
				t.Errorf("order %d: %v has order %d or comes twice", order, shape, shape.Order())
			}
			seen[shape.String()] = true
		}
		if len(seen) < leastSound {
			t.Errorf("order %d has only %d approximants", order, len(seen))
		}
	}
}
