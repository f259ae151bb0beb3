package lrh

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/algebra/univariate"
	"lrh/lrhlib/internal/lattices/analysis"
	"lrh/lrhlib/internal/typeset"
)

// Pade is a rational function that matches the first orders of a series.
// The zero value is none, and gives errors.
type Pade struct {
	variable               string
	numerator, denominator univariate.Polynomial
}

// Pade returns the Padé approximant [m/n], which uses the orders through m + n.
// It is exact if s is, and in lowest terms.
func (s Series) Pade(m, n int) Pade { return must(s.PadeContext(DefaultContext(), m, n)) }

// PadeContext is [Series.Pade] under a context.
func (s Series) PadeContext(ctx context.Context, m, n int) (_ Pade, err error) {
	defer catch(&err)
	numerator, denominator, err := analysis.Pade(ctx, must(s.s.Numbers()), m, n)
	check(err)
	return Pade{s.Variable(), numerator, denominator}, nil
}

func (p Pade) checked() Pade {
	if p.denominator == nil {
		failf("the zero Pade is no approximant: use Series.Pade")
	}
	return p
}

// Numerator returns the coefficients of the numerator in ascending order.
func (p Pade) Numerator() []Number { return numbers(p.checked().numerator) }

// Denominator returns the coefficients of the denominator, of which the first is 1.
func (p Pade) Denominator() []Number { return numbers(p.checked().denominator) }

// At returns the value at x, which must not be a pole.
func (p Pade) At(x any) Number {
	if e, ok := x.(estimated); ok {
		p.checkNoPole(e.estimate().Value-e.estimate().Uncertainty, e.estimate().Value+e.estimate().Uncertainty)
	}
	return valueAt(x, func(at num.Num) (num.Num, error) {
		value, err := p.checked().numerator.At(at).Quo(p.denominator.At(at))
		if err != nil {
			failf("the approximant has a pole at %v", at)
		}
		return value, nil
	})
}

func (p Pade) checkNoPole(from, to float64) {
	for _, pole := range p.Poles() {
		if imag(pole) == 0 && from <= real(pole) && real(pole) <= to {
			failf("the approximant has a pole at %.8g, between %v and %v", real(pole), from, to)
		}
	}
}

// Poles returns the roots of the denominator, by ascending size.
func (p Pade) Poles() []complex128 { return p.checked().denominator.Roots() }

// Zeros returns the roots of the numerator, by ascending size.
func (p Pade) Zeros() []complex128 { return p.checked().numerator.Roots() }

func (p Pade) parts() (numerator, denominator series.Series) {
	part := func(c []num.Num) series.Series {
		s := must(series.FromNumbers(p.variable, append(slices.Clone(c), num.Num{})))
		s.Complete = true
		return s
	}
	return part(p.numerator), part(p.denominator)
}

// String returns the quotient of two polynomials.
func (p Pade) String() string {
	if p.denominator == nil {
		return "no approximant"
	}
	numerator, denominator := p.parts()
	return "(" + numerator.String() + ") / (" + denominator.String() + ")"
}

// Latex returns the quotient as a formula.
func (p Pade) Latex() string {
	if p.denominator == nil {
		return `\text{no approximant}`
	}
	numerator, denominator := p.parts()
	return `\frac{` + numerator.Latex() + `}{` + denominator.Latex() + `}`
}

// Singularity is a point near which a function behaves as (1 − x/Point)^−Exponent.
type Singularity struct {
	Point, Exponent complex128
}

// Approximant is a linear differential equation, Σ_k Q_k(x)·(x d/dx)ᵏF = P(x),
// whose polynomials are fitted to a series. The zero value has no singularities.
type Approximant struct {
	variable string
	fit      analysis.Differential
}

// DlogPade returns the Padé approximant [m/n] to the derivative of log s. Its
// poles estimate the singularities of s, and their residues the exponents.
func (s Series) DlogPade(m, n int) Approximant {
	return must(s.DlogPadeContext(DefaultContext(), m, n))
}

// DlogPadeContext is [Series.DlogPade] under a context.
func (s Series) DlogPadeContext(ctx context.Context, m, n int) (_ Approximant, err error) {
	defer catch(&err)
	if m < 0 {
		failf("the degree of a numerator cannot be negative: %d", m)
	}
	if must(s.s.Numbers())[0].Sign() == 0 {
		failf("the logarithm of a series needs a constant term: take out its first power with Factor")
	}
	shape := analysis.DlogPade(min(m, analysis.MaxOrder), n)
	return s.DifferentialContext(ctx, shape.Q, shape.P)
}

// Differential returns the differential approximant in which Q₀, Q₁, … have the
// degrees q, and P has the degree p, or is zero for p = −1. Two degrees give an
// equation of first order, three one of second order.
func (s Series) Differential(q []int, p int) Approximant {
	return must(s.DifferentialContext(DefaultContext(), q, p))
}

// DifferentialContext is [Series.Differential] under a context.
func (s Series) DifferentialContext(ctx context.Context, q []int, p int) (_ Approximant, err error) {
	defer catch(&err)
	return Approximant{s.Variable(), must(analysis.NewDifferential(ctx, must(s.s.Numbers()), analysis.Shape{Q: slices.Clone(q), P: p}))}, nil
}

// Name returns "dlog [m/n]", or the degrees of Q₀, Q₁, … and P as in "[3,3,4;2]".
func (a Approximant) Name() string { return a.fit.Shape.String() }

// At returns the solution of the equation that starts as the series does, to about 8
// digits. No singularity may lie between 0 and x.
func (a Approximant) At(x any) Number {
	solution := must(a.fit.Solution())
	return valueAt(x, func(x num.Num) (num.Num, error) {
		value, err := solution(x.Float64())
		if err != nil || math.IsInf(value, 0) || math.IsNaN(value) {
			return num.Num{}, cmp.Or(err, fmt.Errorf("the value at %v is beyond the range of floating point", x))
		}
		return num.Ball(value, 1e-8*math.Abs(value)), nil
	})
}

// Singularities returns the roots of the last Q by ascending size, with their
// exponents. A double root comes twice, with its leading exponent; a multiple
// root at which none is found is left out.
func (a Approximant) Singularities() []Singularity {
	var all []Singularity
	for _, root := range a.fit.Roots {
		if exponent, err := a.fit.ExponentAt(root); err == nil {
			all = append(all, Singularity{root, exponent})
		}
	}
	return all
}

func (a Approximant) table() typeset.Table {
	format := func(z complex128) string {
		if imag(z) == 0 {
			return fmt.Sprintf("%.8g", real(z))
		}
		return fmt.Sprintf("%.6g %+.6gi", real(z), imag(z))
	}
	t := typeset.Table{{"singularity of " + a.Name(), "distance", "exponent"}}
	for _, s := range a.Singularities() {
		t = append(t, []string{format(s.Point), fmt.Sprintf("%.6g", cmplx.Abs(s.Point)), format(s.Exponent)})
	}
	return t
}

// String returns a table of the singularities.
func (a Approximant) String() string { return a.table().Text() }

// HTML returns the first rows of that table.
func (a Approximant) HTML() string { return a.table().HTML() }

// Ratio is one step of the ratio method.
type Ratio struct {
	Order int
	Ratio float64 // a_n/a_{n−1}; for an even series, the square root of a_n/a_{n−2}
	// Point and Exponent follow from the straight line in 1/n through this ratio
	// and the last but one. They are 0 where there is no such line.
	Point, Exponent float64
}

// Ratios is a list of steps of the ratio method, which shows as a table.
type Ratios []Ratio

// Ratios applies the ratio method to the last coefficients that have one sign:
// if s ~ (1 − x/x_c)^−γ, then a_n/a_{n−1} approaches (1 + (γ−1)/n)/x_c. Its lines
// join alternate ratios, which cancels most of the oscillation that the
// antiferromagnetic singularity of a bipartite lattice causes.
func (s Series) Ratios() Ratios {
	var ratios Ratios
	for _, r := range must(analysis.Ratios(must(s.s.Numbers()))) {
		ratios = append(ratios, Ratio(r))
	}
	return ratios
}

func (ratios Ratios) table() typeset.Table {
	t := typeset.Table{{"order", "ratio", "point", "exponent"}}
	for _, r := range ratios {
		point, exponent := "", ""
		if r.Point != 0 {
			point, exponent = fmt.Sprintf("%#.7g", r.Point), fmt.Sprintf("%.4f", r.Exponent)
		}
		t = append(t, []string{strconv.Itoa(r.Order), fmt.Sprintf("%#.7g", r.Ratio), point, exponent})
	}
	return t
}

// String returns the table in full.
func (ratios Ratios) String() string { return ratios.table().Text() }

// HTML returns the first rows of the table.
func (ratios Ratios) HTML() string { return ratios.table().HTML() }
