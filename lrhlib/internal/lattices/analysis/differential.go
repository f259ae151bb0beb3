package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/univariate"
	"lrh/lrhlib/internal/fault"
)

// Shape gives the degrees in a differential approximant, the equation
//
//	Σ_k Q_k(x)·(x d/dx)ᵏ F = P(x)
//
// that the series satisfies as far as the polynomials' coefficients allow.
type Shape struct {
	Q []int // the degrees of Q₀, Q₁, …
	P int   // −1 if the equation is homogeneous
}

// DlogPade is the shape of the Padé approximant [m/n] to F′/F.
func DlogPade(m, n int) Shape { return Shape{Q: []int{m + 1, n}, P: -1} }

// Order returns the highest order of the series that the approximant uses.
func (s Shape) Order() int {
	order := s.P - 1
	for _, degree := range s.Q {
		order += degree + 1
	}
	return order
}

// String returns "dlog [m/n]", or the degrees of Q₀, Q₁, … and then that of P.
func (s Shape) String() string {
	if len(s.Q) == 2 && s.P < 0 && s.Q[0] > 0 {
		return fmt.Sprintf("dlog [%d/%d]", s.Q[0]-1, s.Q[1])
	}
	degrees := strings.ReplaceAll(strings.Trim(fmt.Sprint(s.Q), "[]"), " ", ",")
	if s.P < 0 {
		return "[" + degrees + "]"
	}
	return fmt.Sprintf("[%s;%d]", degrees, s.P)
}

// Differential is a differential approximant.
type Differential struct {
	Shape Shape
	Roots []complex128 // of the last Q, by ascending size: the singular points
	q     []univariate.Polynomial
	a     []num.Num // the coefficients that it was fitted to
	noisy bool      // fitted to the midpoints of inexact coefficients
}

// precision outlasts the growth of error bounds in the elimination.
func precision(order int) uint { return 128 + 12*uint(order) }

// maxDerivative is the highest order of an approximant's equation.
const maxDerivative = 8

func (s Shape) check(a []num.Num) error {
	if len(s.Q) < 2 || len(s.Q) > maxDerivative+1 {
		return fault.LimitIf(len(s.Q) > 2, "a differential approximant needs 2 to %d degrees, not %d", maxDerivative+1, len(s.Q))
	}
	err := checkDegree(s.P, -1)
	for _, degree := range s.Q {
		err = cmp.Or(err, checkDegree(degree, 0))
	}
	return cmp.Or(err, checkTerms(a, s.String(), s.Order()))
}

// NewDifferential fits the shape to the coefficients a.
//
// Inexact ones are tried with their error bounds first, so that an equation which
// they satisfy within them is found and their noise is not fitted. If the bounds
// grow too wide, the midpoints are fitted, at a precision that outlasts their noise.
func NewDifferential(ctx context.Context, a []num.Num, shape Shape) (Differential, error) {
	if err := shape.check(a); err != nil {
		return Differential{}, err
	}
	a = a[:shape.Order()+1]
	const boundedBits, midpointBits, doublings = 30, 64, 4
	prec := precision(shape.Order())
	d := Differential{Shape: shape, a: a}
	if slices.ContainsFunc(a, func(c num.Num) bool { return !c.IsExact() }) {
		if d.fit(ctx, a, func(c num.Num) num.Num { return c.Approx(prec) }, boundedBits) == nil {
			return d, nil
		}
		d.noisy = true
	}
	err := errImprecise
	for i := 0; i <= doublings && errors.Is(err, errImprecise); i++ {
		err = d.fit(ctx, a, func(c num.Num) num.Num { return c.Mid().Approx(prec << i) }, midpointBits)
	}
	if err != nil {
		return Differential{}, fmt.Errorf("the approximant %v cannot be formed: %w", shape, err)
	}
	return d, nil
}

var errImprecise = errors.New("its equations are too ill-conditioned")

// unknown is the coefficient of a power of x in Q_k.
type unknown struct{ k, power int }

// unknowns lists them by ascending power, and then the constant of the last Q, which is 1.
func (s Shape) unknowns() (all []unknown) {
	fixed := unknown{len(s.Q) - 1, 0}
	for power := 0; power <= slices.Max(s.Q); power++ {
		for k, degree := range s.Q {
			if u := (unknown{k, power}); power <= degree && u != fixed {
				all = append(all, u)
			}
		}
	}
	return append(all, fixed)
}

// fit finds the polynomials for the converted coefficients, to the given bits.
func (d *Differential) fit(ctx context.Context, a []num.Num, convert func(num.Num) num.Num, bits float64) error {
	// derived[k][n] is order n of (x d/dx)ᵏ F.
	derived := make([][]num.Num, len(d.Shape.Q))
	for n, c := range a {
		c = convert(c)
		for k := range derived {
			derived[k] = append(derived[k], c)
			c = c.MulInt(int64(n))
		}
	}
	// P absorbs the lowest orders.
	unknowns := d.Shape.unknowns()
	var rows [][]num.Num
	for n := d.Shape.P + 1; n < len(a); n++ {
		row := make([]num.Num, len(unknowns))
		for i, u := range unknowns {
			if u.power <= n {
				row[i] = derived[u.k][n-u.power]
			}
		}
		rows = append(rows, row)
	}
	x, err := linalg.Solve(ctx, rows)
	if err != nil {
		return err
	}
	q := make([]univariate.Polynomial, len(derived))
	for k, degree := range d.Shape.Q {
		q[k] = make(univariate.Polynomial, degree+1)
	}
	rate := growth(a)
	for i, value := range append(x, num.Int(1)) {
		u := unknowns[i]
		if value.Radius().Log2() > float64(u.power)*rate-bits {
			return errImprecise
		}
		if value.Sign() != 0 {
			q[u.k][u.power] = value
		}
	}
	d.q, d.Roots = q, q[len(q)-1].Roots()
	return nil
}

// growth returns the bits by which the coefficients grow from one order to the next.
func growth(a []num.Num) float64 {
	a = univariate.Polynomial(a).Trimmed()
	first := slices.IndexFunc(a, func(c num.Num) bool { return c.Sign() != 0 })
	if first < 0 || first == len(a)-1 {
		return 0
	}
	return (a[len(a)-1].Log2() - a[first].Log2()) / float64(len(a)-1-first)
}
