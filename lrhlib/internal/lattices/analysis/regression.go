package analysis

import (
	"cmp"
	"math"
	"slices"
)

// regression is a fit by generalized least squares.
type regression struct {
	values, deviations []float64 // of the unknowns
	evidence           float64   // ln of the probability of the data, up to a constant
}

// triangle returns the upper triangular R with RᵀR = Σ vvᵀ over the vectors.
func triangle(vectors [][]float64) [][]float64 {
	r := make([][]float64, len(vectors[0]))
	for i := range r {
		r[i] = make([]float64, len(r))
	}
	for _, v := range vectors {
		absorb(r, slices.Clone(v))
	}
	return r
}

// absorb adds vvᵀ to RᵀR by Givens rotations, and overwrites v. The sum itself is
// never formed: its eigenvalues span twice the digits that a float64 has.
func absorb(r [][]float64, v []float64) {
	for i, row := range r {
		if v[i] == 0 {
			continue
		}
		length := math.Sqrt(row[i]*row[i] + v[i]*v[i])
		cos, sin := row[i]/length, v[i]/length
		for j := i; j < len(v); j++ {
			row[j], v[j] = cos*row[j]+sin*v[j], cos*v[j]-sin*row[j]
		}
	}
}

// whiten returns z with Rᵀz = v, for as much of R as v is long.
func whiten(r [][]float64, v []float64) []float64 {
	z := slices.Clone(v)
	for i := range z {
		z[i] /= r[i][i]
		for j := i + 1; j < len(z); j++ {
			z[j] -= r[i][j] * z[i]
		}
	}
	return z
}

// regress fits y by the terms. Its errors have the covariance s²·(CᵀC + diag scatter²),
// with C the triangle of the corrections and a scale s ≥ leastScale that is fitted too.
func regress(y []float64, terms, corrections [][]float64, scatter []float64, leastScale float64) regression {
	r := make([][]float64, len(y))
	for i := range r {
		r[i] = slices.Clone(corrections[i])
	}
	v := make([]float64, len(y))
	for i, size := range scatter {
		clear(v)
		v[i] = size
		absorb(r, v)
	}
	// Whitened, this is ordinary least squares. With y as a last column, the triangle T
	// of the rows holds the system for the unknowns and, in its corner, the residual.
	p := len(terms)
	rows := make([][]float64, len(y))
	for _, column := range append(terms[:p:p], y) {
		for i, z := range whiten(r, column) {
			rows[i] = append(rows[i], z)
		}
	}
	t := triangle(rows)
	freedom, squares := float64(len(y)-p), t[p][p]*t[p][p]
	variance := max(squares/freedom, leastScale*leastScale)
	fit := regression{evidence: -(freedom*math.Log(variance) + squares/variance) / 2}
	for i := range r {
		fit.evidence -= math.Log(r[i][i])
	}
	for k := range p {
		fit.evidence -= math.Log(t[k][k])
		unit := make([]float64, p)
		unit[k] = 1
		var value, norm float64
		for i, z := range whiten(t, unit) { // row k of T⁻¹
			value, norm = value+z*t[i][p], norm+z*z
		}
		// The factor is Student's, for a scale that is itself estimated.
		fit.values, fit.deviations = append(fit.values, value), append(fit.deviations, math.Sqrt(norm*variance*freedom/max(freedom-2, 1)))
	}
	return fit
}

// mixture is the fits of one series under each ansatz.
type mixture []regression

// estimates returns, for each unknown, the median of the weighted fits and the distance
// from it that holds 95% of them. A weight is the square root of the evidence: no ansatz
// is true, and the evidence itself would stake all on one that fits by luck.
func (fits mixture) estimates() []Estimate {
	best := slices.MaxFunc(fits, func(a, b regression) int { return cmp.Compare(a.evidence, b.evidence) })
	const negligible = 28 // in the evidence, which is 10⁻⁶ in the weight
	fits = slices.DeleteFunc(fits, func(fit regression) bool { return !(fit.evidence > best.evidence-negligible) })
	estimates := make([]Estimate, len(best.values))
	for k := range estimates {
		reach := 0.0
		for _, fit := range fits {
			reach = max(reach, math.Abs(fit.values[k]-best.values[k])+3*fit.deviations[k])
		}
		below := func(x float64) float64 {
			var sum, total float64
			for _, fit := range fits {
				weight := math.Exp((fit.evidence - best.evidence) / 2)
				sum, total = sum+weight*math.Erfc((fit.values[k]-x)/(math.Sqrt2*fit.deviations[k]))/2, total+weight
			}
			return sum / total
		}
		centre := bisect(best.values[k]-reach, best.values[k]+reach, func(x float64) bool { return below(x) > 0.5 })
		estimates[k] = Estimate{centre, bisect(0, 2*reach, func(h float64) bool { return below(centre+h)-below(centre-h) > 0.95 })}
	}
	return estimates
}

// bisect returns where past turns true between low and high.
func bisect(low, high float64, past func(float64) bool) float64 {
	for range 40 {
		if middle := (low + high) / 2; past(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
