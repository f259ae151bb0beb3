package analysis

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"lrh/lrhlib/internal/progress"
)

// By Darboux's theorem the nearest singularity gives the coefficients the form
//
//	ln a_n = const − n·ln x_c + (γ−1)·ln m + q·ln ln m + corrections,  m = n + γ/2,
//
// where the shift in m takes out the first correction of a pure power. That is linear
// in the unknowns ln x_c and γ, so known values simply move to the other side.
//
// The corrections are m^−θ, m^−1, m^−2θ, …, the same times (−1)ⁿ from a singularity
// at −x_c, and a dying scatter from those further out. Fitting a few of them and
// dropping the rest leaves an error that the fit cannot see. So all are kept, and
// their amplitudes are taken to be random, of the size that they naturally have: the
// term m^−k is as large as the leading ones at some order n₀, and so is (n₀/m)^k
// times a normal deviate. The corrections are then a Gaussian process, and
// generalized least squares gives the unknowns with the error that they cause.
//
// The orders n₀ and the other sizes are not known either. Each choice on a grid is
// an ansatz, and they are averaged with weights from how well they predict the
// coefficients; see mixture.

var errIrregular = errors.New("the asymptotic fit needs the last 8 coefficients or more to have one sign, as they do if no other singularity is nearer")

const (
	leastFitted = 8 // coefficients
	lastPower   = 8 // of 1/m among the corrections
)

// The grid of ansätze.
var (
	analyticOrders   = []float64{0.5, 1, 2, 4}                // n₀ of the powers of 1/m
	crossoverOrders  = []float64{0.2, 1, 5, 25}               // n₀ of the powers of m^−θ
	inverseCouplings = []float64{0.5, 3.5, 20, 150, 1e3, 1e4} // c in ln m + c, which is large for a weak coupling
	remnantSizes     = []float64{0.01, 0.1, 1}                // of the corrections that an improved model keeps
	alternatingSizes = []float64{0.01, 0.3}
	scatterDecays    = []float64{0.5, 0.7, 0.85, 1} // x_c over the distance of the next singularity
)

// asymptotics is the fit of one series.
type asymptotics struct {
	Assumptions
	n, m []float64 // the orders, and the shifted ones
	y    []float64 // ln a_n without the known terms
	// digamma is d ln Γ(γ)/dγ if the constant is to keep step with the amplitude A,
	// which the coefficients hold as A/Γ(γ).
	digamma float64
}

func (l logarithms) asymptotics(a Assumptions) (asymptotics, error) {
	first := max(l.first, 1) // order 0 knows nothing of the singularity
	if l.first+len(l.y)-first < leastFitted {
		return asymptotics{}, errIrregular
	}
	exponent := l.roughExponent()
	if a.Exponent != nil {
		exponent = max(a.Exponent.Value, 0)
	}
	f := asymptotics{Assumptions: a}
	for i, y := range l.y[first-l.first:] {
		n := float64(first + i)
		m := n + exponent/2
		if a.Point != nil {
			y += n * math.Log(a.Point.Value*l.ratio)
		}
		if a.Exponent != nil {
			y -= (a.Exponent.Value - 1) * math.Log(m)
		}
		f.n, f.m, f.y = append(f.n, n), append(f.m, m), append(f.y, y)
	}
	return f, nil
}

// fit returns the point and the exponent, or the zero Estimate for one that is given.
func (l logarithms) fit(ctx context.Context, a Assumptions) (point, exponent Estimate, err error) {
	f, err := l.asymptotics(a)
	if err != nil || a.Point != nil && a.Exponent != nil {
		return point, exponent, err
	}
	unknowns, err := f.solve(ctx)
	if err != nil {
		return point, exponent, err
	}
	if a.Exponent == nil {
		exponent = unknowns[len(unknowns)-1]
		exponent.Value++
	}
	if a.Point == nil {
		point.Value = math.Exp(unknowns[1].Value) / l.ratio
		point.Uncertainty = point.Value * unknowns[1].Uncertainty
	}
	return point, exponent, nil
}

// amplitude returns ln|A| − ln|a_first| + first·ln(ratio). The exponent need only be near the true one.
func (l logarithms) amplitude(ctx context.Context, a Assumptions, exponent float64) (Estimate, error) {
	f, err := l.asymptotics(a)
	if err != nil {
		return Estimate{}, err
	}
	if a.Exponent != nil {
		exponent = a.Exponent.Value
	} else {
		f.digamma = mathext.Digamma(exponent)
	}
	unknowns, err := f.solve(ctx)
	if err != nil {
		return Estimate{}, err
	}
	logGamma, _ := math.Lgamma(exponent)
	return Estimate{unknowns[0].Value + logGamma - (exponent-1)*f.digamma, unknowns[0].Uncertainty}, nil
}

// correction returns c in a_n ∝ 1 + c·n^−θ + …, for a model in which it is small.
func (l logarithms) correction(ctx context.Context, a Assumptions) (Estimate, error) {
	a.Improved = false
	theta := a.theta()
	if theta >= 1 {
		return Estimate{}, errors.New("a correction with θ ≥ 1 is no slower than the analytic ones, so no model is improved by its absence")
	}
	a.Improved = true
	f, err := l.asymptotics(a)
	if err != nil {
		return Estimate{}, err
	}
	unknowns, err := f.solve(ctx, f.term(func(_, m float64) float64 { return math.Pow(m, -theta) }))
	if err != nil {
		return Estimate{}, err
	}
	return unknowns[len(unknowns)-1], nil
}

// term returns a function's values at the orders of the fit.
func (f asymptotics) term(value func(n, m float64) float64) []float64 {
	values := make([]float64, len(f.n))
	for i := range values {
		values[i] = value(f.n[i], f.m[i])
	}
	return values
}

// solve returns the constant, then ln x_c and γ − 1 unless they are given, and then
// the amplitudes of further terms.
func (f asymptotics) solve(ctx context.Context, further ...[]float64) ([]Estimate, error) {
	last := f.n[len(f.n)-1]
	terms := [][]float64{f.term(func(_, _ float64) float64 { return 1 })}
	if f.Point == nil {
		terms = append(terms, f.term(func(n, _ float64) float64 { return -n }))
	}
	// A short series can look like a pure power with a wrong exponent. So the
	// corrections are never taken to be far below their natural size.
	leastScale := 0.1
	if f.Exponent == nil {
		terms, leastScale = append(terms, f.term(func(_, m float64) float64 { return math.Log(m) - f.digamma })), 0.3
	}
	if f.Improved {
		leastScale = 1e-3
	}
	terms = append(terms, further...)

	ansaetze := f.ansaetze()
	fits := make([]mixture, len(ansaetze))
	err := progress.ForEach(ctx, len(ansaetze), func(i int) error {
		corrections := triangle(ansaetze[i].corrections)
		for _, decay := range scatterDecays {
			for size := 0.1; size > 5e-12; size /= 10 {
				scatter := f.term(func(n, _ float64) float64 { return size * math.Pow(decay, n-last) })
				fits[i] = append(fits[i], regress(ansaetze[i].y, terms, corrections, scatter, leastScale))
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	estimates := slices.Concat(fits...).estimates()
	// A free exponent also takes up those powers of 1/L that the ansätze lack.
	if f.Log != 0 && f.Exponent == nil {
		for i := range estimates {
			estimates[i].Uncertainty *= 1.5
		}
	}
	return estimates, nil
}

// ansatz is one choice of the natural sizes of the corrections.
type ansatz struct {
	y           []float64
	corrections [][]float64 // each has a normal deviate for its amplitude
}

func (f asymptotics) ansaetze() (all []ansatz) {
	slow, grid := f.confluent, crossoverOrders
	if f.Improved {
		slow, grid = f.remnant, remnantSizes
	} else if f.Log != 0 {
		slow, grid = f.logarithmic, inverseCouplings
	}
	for _, n0 := range analyticOrders {
		for _, parameter := range grid {
			for _, size := range alternatingSizes {
				a := slow(n0, parameter)
				a.addPowers(f, n0, 1, lastPower, func(_, _ float64) float64 { return 1 })
				for _, first := range []float64{1, 1.5} {
					a.addPowers(f, n0, first, lastPower, func(n, _ float64) float64 { return size * (1 - 2*math.Mod(n, 2)) })
				}
				all = append(all, a)
			}
		}
	}
	return all
}

// addPowers adds factor times (n₀/m)^k for k = first, first + 1, … up to last.
func (a *ansatz) addPowers(f asymptotics, n0, first, last float64, factor func(n, m float64) float64) {
	for k := first; k <= last; k++ {
		a.corrections = append(a.corrections, f.term(func(n, m float64) float64 { return factor(n, m) * math.Pow(n0/m, k) }))
	}
}

// confluent returns the corrections in u = (crossover/m)^θ. They are written in the
// running coupling u/(1+u), which unlike u stays bounded below the crossover. The
// first, ln(1+u), changes the local exponent between the two sides of it.
func (f asymptotics) confluent(n0, crossover float64) ansatz {
	theta := usualTheta
	if f.Theta != nil {
		theta = f.Theta.Value
	}
	a := ansatz{y: f.y}
	for j := 1.0; j <= 6; j++ {
		a.addPowers(f, n0, 0, lastPower-j*theta, func(_, m float64) float64 {
			u := math.Pow(crossover/m, theta)
			if j == 1 {
				return math.Log1p(u) / theta
			}
			return math.Pow(u/(1+u), j)
		})
	}
	return a
}

// remnant returns what an improved model keeps beside the analytic corrections: those
// of irrelevant operators and of the background, which have powers between 1 and 2.
func (f asymptotics) remnant(n0, size float64) ansatz {
	a := ansatz{y: f.y}
	a.addPowers(f, n0, 4.0/3, lastPower, func(_, _ float64) float64 { return size })
	return a
}

// logarithmic takes out the factor L^q with L = ln m + c, and returns the corrections
// of a marginal coupling 1/L: its powers, and (ln L)/L from the second loop.
func (f asymptotics) logarithmic(n0, c float64) ansatz {
	a := ansatz{y: f.term(func(_, m float64) float64 { return -f.Log * math.Log(math.Log(m)+c) })}
	for i, y := range f.y {
		a.y[i] += y
	}
	a.addPowers(f, n0, 0, 0, func(_, m float64) float64 { return math.Log(math.Log(m)+c) / (math.Log(m) + c) })
	if c > 10 { // 1/L is then nearly constant, and this stands for its change, also between the steps of the grid
		a.addPowers(f, n0, 0, lastPower-1, func(_, m float64) float64 { return c / (math.Log(m) + c) })
	}
	for j, last := range []float64{lastPower - 1, lastPower - 1, 0} {
		a.addPowers(f, n0, 0, last, func(_, m float64) float64 { return math.Pow(math.Log(m)+c, -float64(j+1)) })
	}
	return a
}
