// Package singlesite holds single-site measures dχ·exp(−s(χ)) and gives their
// cumulants ω_n at a field h or at a mean φ, and their vertex functions γ_n.
// As in Appendix B of the paper, exp ω(h) = ∫dχ exp(−s(χ) + hχ).
//
// Each kind of measure gives its moments about the peak of the tilted weight, from
// which the cumulants follow by recursion:
//
//   - a discrete measure by a finite sum, in rationals where the data are;
//   - a polynomial action by the trapezoid rule, over the wells that the roots of s′ give;
//   - any other function by a scan for its wells and tails (scan.go, survey.go), then
//     the tanh-sinh rule on panels (quadrature.go) that must reproduce the scan (crosscheck.go).
//
// A Gaussian has closed forms. The field for a given mean is found by Newton's
// method within a bracket, as ω₁ rises with h.
//
// A result is a rational or a ball, and is computed again at a higher precision until
// it has the digits asked for or more work does not help. The radius bounds all rounding
// rigorously. The error of an integral in it is an estimate: the last change on halving
// the step, and for a function also its rounding noise and the weight beyond the scan.
package singlesite

import (
	"context"
	"errors"
	"fmt"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// MaxOrder is the highest derivative of ω or γ that is computed.
const MaxOrder = 200

// leastVariance is log₂ of the least ω₂, whose inverse powers stay within range.
const leastVariance = -1 << 20

// ErrNotNormalisable is in the errors about a measure of infinite weight.
var ErrNotNormalisable = errors.New("the action cannot be normalised")

// Model is an immutable single-site measure.
type Model struct {
	name, latex string
	recipe      Recipe
	measure     measure
	even        bool
	low, high   *num.Num // the ends of the range of χ; nil where there is none
}

// A measure gives its first n ≥ 2 cumulants at an exact field h, working at the
// given bits. The results carry their errors, and may have lost any number of bits.
type measure interface {
	tilt(ctx context.Context, h num.Num, n int, bits uint) (tilted, error)
}

// An invertible measure knows, for some exact means, the field without a search.
type invertible interface {
	atMean(phi num.Num, n int, bits uint) (p Point, ok bool, err error)
}

// Point is the single-site data at one field.
type Point struct {
	Field num.Num   // h
	LogZ  num.Num   // ω(h)
	Omega []num.Num // Omega[k] is ω_k for k ≥ 1; Omega[0] is 0

	weights []num.Num // of the values of a discrete measure, where the field does not give them exactly
	spin    isotropic // of an O(N) model
	bits    uint      // at which the point was computed
}

// String returns the name of the model, as Parse reads it if it is a named one.
func (m *Model) String() string { return m.name }

// Latex describes the model by a formula.
func (m *Model) Latex() string { return m.latex }

// Even reports whether the measure is symmetric under χ → −χ.
func (m *Model) Even() bool { return m.even }

// Inside reports whether phi lies strictly within the range of χ.
func (m *Model) Inside(phi num.Num) bool {
	return (m.low == nil || phi.Cmp(*m.low) > 0) && (m.high == nil || phi.Cmp(*m.high) < 0)
}

// CheckMean returns an error unless phi is Inside.
func (m *Model) CheckMean(phi num.Num) error {
	if m.Inside(phi) {
		return nil
	}
	return fmt.Errorf("φ = %s is outside the range of %s: it must lie strictly between %s and %s",
		brief(phi), m.name, describeEnd(m.low, "-∞"), describeEnd(m.high, "∞"))
}

// AtField returns ω₁…ω_n at the field h. They are exact if the data are
// rational, and else have the digits asked for as far as the data allow.
func (m *Model) AtField(ctx context.Context, h num.Num, n, digits int) (Point, error) {
	return m.refine(n, digits, func(n int, bits uint) (Point, error) {
		radius := h.Radius()
		t, err := m.measure.tilt(ctx, h.Exact(), n+extraOrders(radius), bits)
		if err != nil {
			return Point{}, err
		}
		p, err := t.point(h.Exact()).widened(radius, n, bits)
		p.Field = h
		return p, err
	})
}

// AtMean is AtField at the field h(φ) for which ω₁ is phi.
func (m *Model) AtMean(ctx context.Context, phi num.Num, n, digits int) (Point, error) {
	if err := m.CheckMean(phi); err != nil {
		return Point{}, err
	}
	if m.even && phi.IsZero() {
		return m.AtField(ctx, num.Num{}, n, digits)
	}
	if list, is := m.measure.(listed); is {
		return m.AtField(ctx, phi.Exact().Sub(list[1].Exact()), n, digits) // refused unless that is 0
	}
	search := fieldSearch{model: m, phi: phi.Exact()}
	return m.refine(n, digits, func(n int, bits uint) (Point, error) {
		p, miss, err := search.point(ctx, n, extraOrders(phi.Radius()), bits)
		if err != nil {
			return Point{}, err
		}
		radius, err := miss.Abs().Add(phi.Radius()).Quo(p.Omega[2])
		if err != nil {
			return Point{}, m.lostVariance(p)
		}
		p, err = p.widened(radius, n, bits)
		if err == nil {
			p.Omega[1] = phi
		}
		return p, err
	})
}

// CheckOrder refuses the order of a derivative that is negative or too high.
func CheckOrder(n int) error {
	return fault.Range("the order of a single-site derivative", n, 0, MaxOrder)
}

// refine raises the precision of compute until the point has the digits.
func (m *Model) refine(n, digits int, compute func(n int, bits uint) (Point, error)) (Point, error) {
	if err := CheckOrder(n); err != nil {
		return Point{}, err
	}
	var p Point
	_, err := num.Refine(digits, func(work int) (_ []num.Num, err error) {
		// Going from moments to cumulants costs about two bits an order.
		bits := num.Bits(work) + 2*uint(n)
		if p, err = compute(max(n, 2), bits); err != nil {
			return nil, err
		}
		p.spin, _ = m.measure.(isotropic)
		p.bits = bits
		return append([]num.Num{p.Field, p.LogZ}, p.Omega...), nil
	})
	if err != nil {
		return Point{}, err
	}
	if variance := p.Omega[2]; variance.Sign() == 0 || variance.Sign() < 0 && !m.continued() || variance.Log2() < leastVariance {
		return Point{}, m.lostVariance(p)
	}
	p.Omega = p.Omega[:n+1]
	return p, nil
}

func (m *Model) lostVariance(p Point) error {
	return fmt.Errorf("the variance of %s at h = %s is zero within its error, or too small to hold", m.name, brief(p.Field))
}

// extraOrders is how many more cumulants widened needs for an uncertain field.
func extraOrders(radius num.Num) int {
	if radius.IsZero() {
		return 0
	}
	return 2
}

// widened returns the first n cumulants as balls that hold their values at any field
// within radius of p's. It takes the first two terms of Taylor's series, and
// refuses a radius so large that they would not do.
func (p Point) widened(radius num.Num, n int, bits uint) (Point, error) {
	if radius.IsZero() {
		p.Omega = p.Omega[:n+1]
		return p, nil
	}
	radius = radius.Approx(0)
	change := func(k int) num.Num {
		return p.Omega[k+1].Approx(0).Abs().Add(radius.Mul(p.Omega[k+2].Abs())).Mul(radius).Mul(safety)
	}
	if change(2).MulInt(100).Cmp(p.Omega[2].Abs()) >= 0 {
		return Point{}, fmt.Errorf("the field h = %s is too uncertain to give the cumulants: give the input exactly, as a string",
			brief(p.Field.Widen(radius)))
	}
	wide := Point{
		Field: p.Field.Approx(bits).Widen(radius.Mul(safety)),
		LogZ:  p.LogZ.Approx(bits).Widen(change(0)),
		Omega: make([]num.Num, n+1),
	}
	for k := 1; k <= n; k++ {
		wide.Omega[k] = p.Omega[k].Approx(bits).Widen(change(k))
	}
	return wide, nil
}

// safety covers the terms of Taylor's series that widened leaves out.
var safety = num.Frac(5, 4)

// brief writes a number for a message or a name.
func brief(x num.Num) string {
	if text := x.String(); len(text) <= 60 {
		return text
	}
	return x.Decimal(17)
}

func describeEnd(end *num.Num, none string) string {
	if end == nil {
		return none
	}
	return brief(*end)
}
