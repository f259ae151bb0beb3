package analysis

import (
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/univariate"
)

// solution returns the singularity of a function that satisfies an equation of
// low degree, as an algebraic one does. Nearly all approximants then give the
// very same result, or nearly all but those of first order.
func (p pool) solution() (Approximant, bool) {
	if a, found := p.unanimous(); found {
		return a, true
	}
	return slices.DeleteFunc(slices.Clone(p), func(a Approximant) bool { return len(a.Shape.Q) == 2 }).unanimous()
}

// unanimous returns a result that nine in ten approximants share. One of them
// must use the highest order, whose term could otherwise refute them all.
func (p pool) unanimous() (Approximant, bool) {
	witnesses := slices.DeleteFunc(slices.Clone(p), func(a Approximant) bool { return a.q == nil || a.skipsLateTerm() })
	for _, a := range witnesses {
		if a.Defect != "" {
			continue
		}
		agreeing, latest := 0, false
		for _, b := range witnesses {
			if a.repeats(b) {
				agreeing, latest = agreeing+1, latest || b.Shape.Order() == p[0].Shape.Order()
			}
		}
		if latest && agreeing >= leastSound && 10*agreeing >= 9*p.formed() {
			return a, true
		}
	}
	return Approximant{}, false
}

// skipsLateTerm reports whether the equation leaves a term in the second half of
// the series free. That is how it can keep the singularity of a tree when the
// first loop has closed, so it confirms nothing. A noisy fit skips mere rounding errors.
func (d Differential) skipsLateTerm() bool {
	if d.noisy {
		return false
	}
	var indicial univariate.Polynomial
	for _, q := range d.q {
		indicial = append(indicial, q[0])
	}
	for n := d.Shape.Order(); 2*n > d.Shape.Order(); n-- {
		if indicial.At(num.Int(int64(n))).Sign() == 0 {
			return true
		}
	}
	return false
}

// keepOnly marks the approximants that differ from the exact one as defective.
func (p pool) keepOnly(exact Approximant) {
	for i := range p {
		if p[i].Defect == "" && !exact.repeats(p[i]) {
			p[i].Defect = "others fit the series exactly"
		}
	}
}
