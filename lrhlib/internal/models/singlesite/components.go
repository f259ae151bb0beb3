package singlesite

import "lrh/lrhlib/internal/algebra/num"

// An isotropic measure is that of one component of an O(N)-invariant spin.
type isotropic interface {
	components() num.Num
}

// Components returns N, if the model is one component of an O(N)-invariant spin.
// The cumulants of that component determine all others.
func (m *Model) Components() (n num.Num, vector bool) {
	if measure, is := m.measure.(isotropic); is {
		return measure.components(), true
	}
	return num.Int(1), false
}
