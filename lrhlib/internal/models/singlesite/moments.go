package singlesite

import (
	"fmt"
	"math/big"

	"lrh/lrhlib/internal/algebra/num"
)

// tilted holds the cumulants of χ − centre. With the centre at the peak of the
// measure, a narrow or distant peak costs no digits.
type tilted struct {
	centre, logZ num.Num
	omega        []num.Num
	moments      []num.Num // about the centre and not normalised, if the cumulants came from them
}

func (t tilted) point(h num.Num) Point {
	omega := append([]num.Num(nil), t.omega...)
	omega[1] = omega[1].Add(t.centre)
	return Point{Field: h, LogZ: t.logZ, Omega: omega}
}

// momentSums accumulates Σ weight·offsetᵏ for k = 0…n. The odd sums of a
// symmetric measure are left at exactly zero.
type momentSums struct {
	sums      []num.Sum
	symmetric bool
}

func newMomentSums(n int, symmetric bool) *momentSums {
	return &momentSums{sums: make([]num.Sum, n+1), symmetric: symmetric}
}

func (m *momentSums) add(weight, offset num.Num) {
	stride := 1
	if m.symmetric {
		stride, offset = 2, offset.Mul(offset)
	}
	for k := 0; k < len(m.sums); k += stride {
		if k > 0 {
			weight = weight.Mul(offset)
		}
		m.sums[k].Add(weight)
	}
}

// times returns the sums, each multiplied by factor.
func (m *momentSums) times(factor num.Num) []num.Num {
	values := make([]num.Num, len(m.sums))
	for k := range values {
		values[k] = m.sums[k].Value().Mul(factor)
	}
	return values
}

// fromMoments turns moments about centre, of a measure that has been divided by
// exp(shift), into cumulants.
func fromMoments(moments []num.Num, centre, shift num.Num, bits uint) (tilted, error) {
	if moments[0].Sign() <= 0 {
		return tilted{}, fmt.Errorf("the total weight of the measure, %s, is lost in its error", brief(moments[0]))
	}
	logZ, err := moments[0].Log(bits)
	if err != nil {
		return tilted{}, err
	}
	omega, err := Cumulants(moments)
	return tilted{centre: centre, logZ: logZ.Add(shift), omega: omega, moments: moments}, err
}

// Cumulants returns the derivatives of log f, given those of f. The first entry,
// which would be log f itself, is left at 0.
func Cumulants(moments []num.Num) ([]num.Num, error) {
	norm, err := moments[0].Inv()
	if err != nil {
		return nil, err
	}
	// With f = Σ a_k tᵏ and t·f′/f = Σ b_k tᵏ, k·a_k = Σ b_j a_{k−j}.
	a, b, omega := make([]num.Num, len(moments)), make([]num.Num, len(moments)), make([]num.Num, len(moments))
	factorial := big.NewInt(1)
	for k := 1; k < len(moments); k++ {
		previous := num.FromInt(factorial)
		factorial.Mul(factorial, big.NewInt(int64(k)))
		a[k] = moments[k].Mul(norm).MulRat(new(big.Rat).SetFrac(big.NewInt(1), factorial))
		var sum num.Sum
		for j := 1; j < k; j++ {
			sum.AddMul(b[j], a[k-j])
		}
		b[k] = a[k].MulInt(int64(k)).Sub(sum.Value())
		omega[k] = b[k].Mul(previous)
	}
	return omega, nil
}
