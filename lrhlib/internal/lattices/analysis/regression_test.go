package analysis

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// The rotations must give what the textbook formulas do, where those are well conditioned.
func TestRegressionIsGeneralizedLeastSquares(t *testing.T) {
	const points, unknowns, processes = 9, 3, 5
	random := rand.New(rand.NewPCG(1, 2))
	vectors := func(count int) (all [][]float64) {
		for range count {
			v := make([]float64, points)
			for i := range v {
				v[i] = random.NormFloat64()
			}
			all = append(all, v)
		}
		return all
	}
	terms, corrections, data := vectors(unknowns), vectors(processes), vectors(2)
	fit := regress(data[0], terms, triangle(corrections), data[1], 0)

	x, c := mat.NewDense(unknowns, points, slices.Concat(terms...)), mat.NewDense(processes, points, slices.Concat(corrections...))
	y := mat.NewDense(points, 1, data[0])
	var covariance, weight, normal, inverse, values, residual, squares mat.Dense
	covariance.Mul(c.T(), c)
	for i, scatter := range data[1] {
		covariance.Set(i, i, covariance.At(i, i)+scatter*scatter)
	}
	if err := weight.Inverse(&covariance); err != nil {
		t.Fatal(err)
	}
	normal.Product(x, &weight, x.T())
	if err := inverse.Inverse(&normal); err != nil {
		t.Fatal(err)
	}
	values.Product(&inverse, x, &weight, y)
	residual.Mul(x.T(), &values)
	residual.Sub(y, &residual)
	squares.Product(residual.T(), &weight, &residual)

	const freedom = points - unknowns
	pairs := [][2]float64{{fit.evidence, -(math.Log(mat.Det(&covariance)*mat.Det(&normal)) + freedom*math.Log(squares.At(0, 0)/freedom) + freedom) / 2}}
	for k := range unknowns {
		pairs = append(pairs, [2]float64{fit.values[k], values.At(k, 0)}, [2]float64{fit.deviations[k], math.Sqrt(inverse.At(k, k) * squares.At(0, 0) / (freedom - 2))})
	}
	for i, pair := range pairs {
		if !(math.Abs(pair[0]-pair[1]) < 1e-9) {
			t.Errorf("figure %d is %v, want %v", i, pair[0], pair[1])
		}
	}
	if e := (mixture{fit}).estimates()[0]; math.Abs(e.Value-fit.values[0])+math.Abs(e.Uncertainty/fit.deviations[0]-1.96) > 1e-3 {
		t.Errorf("one fit alone gives %v", e)
	}
}
