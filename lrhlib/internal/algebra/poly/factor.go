package poly

import (
	"math/big"
	"slices"
	"strings"

	"lrh/lrhlib/internal/typeset"
)

// OverShiftedN returns p/(N+k), and whether p is a polynomial in N alone that N+k divides.
func (p Poly) OverShiftedN(k int) (quotient Poly, divides bool) {
	degree := 0
	for _, t := range p.terms {
		if degree = max(degree, t.Power(N)); t.Monomial != NewMonomial(Factor{N, t.Power(N)}) {
			return Poly{}, false
		}
	}
	carry := new(big.Rat)
	for power := degree; power >= 0; power-- {
		m := NewMonomial(Factor{N, power})
		quotient = quotient.Add(New(carry, m))
		carry.Sub(p.Coefficient(m), carry.Mul(carry, big.NewRat(int64(k), 1)))
	}
	return quotient, carry.Sign() == 0 && !p.IsZero()
}

// FactoredInN writes a polynomial in N with its factors N−1, N+1, N+3, … in brackets, such as (N−1)²(N+1).
// It returns apart the number in front of them.
func (p Poly) FactoredInN() (*big.Rat, typeset.Formula) {
	var product typeset.Formula
	bracket := func(factor Poly, power int) {
		sum := factor.Pieces(factor.Len())
		product.Text, product.Latex = product.Text+"(", product.Latex+"("
		for i, term := range sum {
			product.Text += strings.TrimSpace(sum.Sign(i).Text) + term.Text
			product.Latex += strings.TrimSpace(sum.Sign(i).Latex) + term.Latex
			product.Width += term.Width
		}
		product.Text, product.Latex = product.Text+")", product.Latex+")"
		if power > 1 {
			product.Text, product.Latex = product.Text+typeset.Superscript(power), product.Latex+"^"+typeset.Group(power)
		}
	}
	for k := -1; ; k += 2 {
		power := 0
		for quotient, divides := p.OverShiftedN(k); divides; quotient, divides = p.OverShiftedN(k) {
			p, power = quotient, power+1
		}
		if power > 0 {
			bracket(Var(N).Add(Int(int64(k))), power)
		} else if k > maxUserRank || p.Len() <= 1 {
			break
		}
	}
	// What is left has whole coefficients without a common divisor, and a positive first one.
	above, below := new(big.Int), big.NewInt(1)
	for _, t := range p.terms {
		c := t.Coefficient()
		above.GCD(nil, nil, above, c.Num())
		below.Mul(below, new(big.Int).Quo(c.Denom(), new(big.Int).GCD(nil, nil, below, c.Denom())))
	}
	content := new(big.Rat).SetFrac(above, below)
	if slices.Contains(p.Symbols(), N) {
		if p.Terms()[0].Coefficient().Sign() < 0 {
			content.Neg(content)
		}
		bracket(p.Scale(new(big.Rat).Inv(content)), 1)
		return content, product
	}
	return p.Coefficient(Monomial{}), product
}

// PiecesInN is [Poly.Pieces] with the terms collected that differ only in their power of N.
func (p Poly) PiecesInN(limit int) typeset.Sum {
	var monomials []Monomial
	factors := map[Monomial]Poly{}
	for _, t := range p.Terms() {
		rest := t.Times(N, -t.Power(N))
		if _, seen := factors[rest]; !seen {
			monomials = append(monomials, rest)
		}
		factors[rest] = factors[rest].Add(single(t.coefficient, NewMonomial(Factor{N, t.Power(N)})))
	}
	return typeset.FirstTerms(len(monomials), limit, func(i int) typeset.Formula {
		m, factor := monomials[i], factors[monomials[i]]
		if factor.Len() == 1 {
			return factor.Mul(single(integer(1), m)).terms[0].Formula()
		}
		content, brackets := factor.FactoredInN()
		f := typeset.Rat(content)
		if f.Text == "1" {
			f.Text, f.Latex, f.Width = "", "", 2.5
		} else if !content.IsInt() {
			f.Text = "(" + f.Text + ")"
		}
		f.Text, f.Latex, f.Width = f.Text+brackets.Text, f.Latex+brackets.Latex, f.Width+brackets.Width+m.width()
		if m.Len() > 0 {
			f.Text, f.Latex = f.Text+m.String(), f.Latex+`\,`+m.Latex()
		}
		return f
	})
}
