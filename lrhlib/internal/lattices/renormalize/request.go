package renormalize

import "lrh/lrhlib/internal/lattices/blocktable"

// TableRequest returns the least table that is particular to q. With an even
// measure at zero field, each vertex of odd degree needs a derivative in the field.
func (q Quantity) TableRequest(order int, even bool) blocktable.Request {
	request := blocktable.Request{Order: order, MaxOdd: blocktable.AnyOdd, Moments: q.kind == secondMoment}
	if even {
		request.MaxOdd = q.n &^ 1
	}
	return request
}
