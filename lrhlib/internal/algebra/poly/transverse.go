package poly

import (
	"errors"
	"fmt"

	"lrh/lrhlib/internal/fault"
)

// The cumulant ω_{a,t} of an O(N) model has a indices along the field and t across it, and leaves out
// the sum over the pairings of those t. Its index holds t/2 above a.
const (
	alongBits = 7
	// maxUserRank is far enough below what an index holds that no single operation overflows it.
	maxUserRank = 100
)

// CumulantSymbol returns ω_{along,across}, which is ω_along if across is 0. It panics unless across is even and both are in range.
func CumulantSymbol(along, across int) Symbol {
	if across == 0 {
		return OmegaSymbol(along)
	}
	if along < 0 || along >= 1<<alongBits || across%2 != 0 {
		panic(fmt.Sprintf("poly: there is no cumulant with the indices %d and %d", along, across))
	}
	return indexed(KindTransverse, across/2<<alongBits|along)
}

// Legs is the inverse of [CumulantSymbol].
func (s Symbol) Legs() (along, across int) {
	if s.Kind() != KindTransverse {
		return s.Index(), 0
	}
	return s.Index() & (1<<alongBits - 1), s.Index() >> alongBits * 2
}

// WithLegs returns the cumulant with the indices of both s and t, which are cumulants.
func (s Symbol) WithLegs(t Symbol) Symbol {
	a, b := s.Legs()
	c, d := t.Legs()
	return CumulantSymbol(a+c, b+d)
}

// userCumulant is [CumulantSymbol] for indices that a user wrote.
func userCumulant(along, across int) (Symbol, error) {
	if along > maxUserRank || across > maxUserRank-max(along, 0) {
		return 0, fault.Limitf("a transverse cumulant has up to %d indices in all", maxUserRank)
	}
	if along < 0 || across < 0 || across%2 != 0 {
		return 0, errors.New("a transverse cumulant such as omega1t2 has an even number of transverse indices")
	}
	return CumulantSymbol(along, across), nil
}
