package num

import (
	"math"

	"lrh/lrhlib/internal/fault"
)

const (
	// guardDigits covers the cancellation of most computations at the first try.
	guardDigits = 12
	// maxZeroTries bounds the search for digits of a value that may well be zero.
	maxZeroTries = 2
	maxTries     = 6
)

// Refine calls compute with ever more working digits until all its values have
// the digits asked for. It settles for fewer when more work does not help, as
// when the input is inexact or a value is zero without being known to be.
func Refine(digits int, compute func(work int) ([]Num, error)) ([]Num, error) {
	var before []Num
	work, added := digits+guardDigits, 0
	for try := 1; ; try++ {
		values, err := compute(work)
		if err != nil {
			return nil, err
		}
		lacking := 0
		for i, x := range values {
			switch {
			case x.Digits() >= digits || x.rad.isZero(): // good enough
			case before != nil && before[i].rad.log2()-x.rad.log2() < float64(added)*math.Log2(10)/2:
				// The last round gained under half of its digits: the input limits them.
			case x.Sign() != 0:
				lacking = max(lacking, digits-x.Digits()+guardDigits/2)
			case try <= maxZeroTries: // no digit yet, so no estimate: double the work
				lacking = max(lacking, work)
			}
		}
		if lacking == 0 || try == maxTries {
			return values, nil
		}
		before, added, work = values, lacking, work+lacking
	}
}

// CheckDigits returns an error unless users may ask for so many digits.
func CheckDigits(digits int) error {
	return fault.Range("the number of digits", digits, 1, MaxDigits)
}
