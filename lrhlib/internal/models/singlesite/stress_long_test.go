//go:build long

package singlesite

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"lrh/lrhlib/internal/algebra/num"
)

// closedForm is an action with its mean and variance at h = 0.
type closedForm struct {
	name           string
	action         Action
	mean, variance num.Num
}

func exactly(x float64) num.Num { return num.Ball(x, 0).Exact() }

func ratio(x, y num.Num) num.Num { return must(x.Quo(y)) }

func randomClosedForm(random *rand.Rand) closedForm {
	scale := func(low, high float64) float64 { return math.Pow(10, low+(high-low)*random.Float64()) }
	one := num.Int(1)
	c, w := scale(-3, 4)*float64(1-2*random.IntN(2)), scale(-3, 3)
	a, b := scale(-0.9, 2), scale(-0.9, 2)
	C, W, A, B := exactly(c), exactly(w), exactly(a), exactly(b)
	name := fmt.Sprintf(" c=%v w=%v a=%v b=%v", c, w, a, b)
	switch random.IntN(9) {
	case 0:
		return closedForm{"Laplace" + name, Action{Float: func(x float64) float64 { return math.Abs(x-c) / w }}, C, W.Mul(W).Scale(1)}
	case 1:
		s := func(x float64) float64 { return (a + 1.7) * math.Log1p(square((x-c)/w)) }
		return closedForm{"Student" + name, Action{Float: s}, C, ratio(W.Mul(W), exactly(a+1.7).Scale(1).Sub(num.Int(3)))}
	case 2:
		s := func(x float64) float64 { return (x-c)/w - (a-1)*math.Log(x-c) }
		shape := exactly(a - 1).Add(one)
		return closedForm{"gamma" + name, Action{Float: s, Min: &C}, C.Add(shape.Mul(W)), shape.Mul(W).Mul(W)}
	case 3:
		s := func(x float64) float64 { return -(a-1)*math.Log(x) - (b-1)*math.Log1p(-x) }
		A, B = exactly(a-1).Add(one), exactly(b-1).Add(one)
		total := A.Add(B)
		return closedForm{"beta" + name, Action{Float: s, Min: end("0"), Max: end("1")},
			ratio(A, total), ratio(A.Mul(B), total.Mul(total).Mul(total.Add(one)))}
	case 4:
		s := func(x float64) float64 { return math.Max((x-c)*a, (c-x)*b) }
		right, left := ratio(one, A), ratio(one, B)
		return closedForm{"skew kink" + name, Action{Float: s}, C.Add(right).Sub(left), right.Mul(right).Add(left.Mul(left))}
	case 5:
		// A kink on a slope, and not at a minimum.
		s := func(x float64) float64 { return math.Max(x, 3*x-2*a/10) }
		k := exactly(2 * a / 10).Scale(-1)
		e := must(k.Neg().Exp(200))
		m0, m1 := one.Sub(e.Mul(num.Frac(2, 3))), one.Sub(e.Mul(k.Mul(num.Frac(2, 3)).Add(num.Frac(8, 9))))
		m2 := num.Int(2).Sub(e.Mul(k.Mul(k).Mul(num.Frac(2, 3)).Add(k.Mul(num.Frac(16, 9))).Add(num.Frac(52, 27))))
		mean := ratio(m1, m0)
		return closedForm{"bend" + name, Action{Float: s, Min: end("0")}, mean, ratio(m2, m0).Sub(mean.Mul(mean))}
	}
	// A second peak that the scan is fine enough to see.
	c = math.Copysign(scale(-1, 2), c)
	height, width := scale(-15, 3), math.Max(1, math.Abs(c))*scale(-3.3, 0)
	action, mean, variance := mixture(exactly(height).String(), exactly(c).String(), exactly(width).String())
	return closedForm{fmt.Sprintf("mixture %v %v %v", height, c, width), action, mean, variance}
}

// A refusal is allowed now and then, a wrong digit never.
func TestLongRandomActionsGiveNoWrongDigit(t *testing.T) {
	const trials, seed = 350, 1
	random, refused := rand.New(rand.NewPCG(1, seed)), 0
	for range trials {
		c := randomClosedForm(random)
		m, err := FromAction(t.Context(), c.action)
		var p Point
		if err == nil {
			p, err = m.AtField(t.Context(), num.Num{}, 2, 10)
		}
		if err != nil {
			refused++
			t.Logf("%s: %v", c.name, err)
			continue
		}
		agree(t, c.name+": mean", p.Omega[1], c.mean, 0)
		agree(t, c.name+": variance", p.Omega[2], c.variance, 1)
	}
	if refused > trials/20 {
		t.Errorf("%d of %d actions were refused", refused, trials)
	}
}
