package poly

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// Pow returns pⁿ. It panics where [Poly.PowContext] finds no inverse.
func (p Poly) Pow(n int) Poly { return unbounded(p.pow(nil, n)) }

// PowContext returns pⁿ. For negative n, p must be a number times powers of ω₂
// and γ₂.
func (p Poly) PowContext(ctx context.Context, n int) (Poly, error) {
	return bounded(ctx, "multiplying terms", func(b *budget) (Poly, error) { return p.pow(b, n) })
}

func (p Poly) pow(b *budget, n int) (power Poly, err error) {
	if b != nil {
		err = p.checkPower(n)
	}
	if n < 0 && err == nil {
		p, err = p.Inverse()
		n = -n
	}
	switch {
	case err != nil:
		return Poly{}, err
	case p.Len() == 1:
		return p.terms[0].pow(n), nil
	case p.Len() > 1 && n > 8: // below, its terms that cancel cost more than it saves
		return p.powByRecurrence(b, n)
	}
	// For sparse polynomials repeated multiplication beats squaring.
	for power = One(); n > 0 && err == nil; n-- {
		power, err = power.mul(b, p)
	}
	return power, err
}

func (t Term) pow(n int) Poly {
	var packed []byte
	for _, f := range t.Factors() {
		packed = appendFactor(packed, f.Symbol, f.Power*n)
	}
	return single(adopt(num.FromRat(t.coefficient.view()).Pow(uint(n)).Rat()), Monomial{string(packed)})
}

// powByRecurrence is J. C. P. Miller's recurrence for the power of a series (Knuth,
// TAOCP 2, §4.7), which takes Len(p) products for each term of the result.
//
// Give the symbols integer grades such that one term t of p is the lowest, and write
// p = t·(1 + Σ r_j), where the term r_j has the grade w_j > 0. The derivation θ that
// multiplies each term by its grade gives f·θg = n·θf·g for g = fⁿ. With f = p/t,
// the part of that equation of grade k is
//
//	k·g_k = Σ_j (n·w_j − i)·r_j·g_i,   where i = k − w_j.
//
// It is linear, so starting from g₀ = tⁿ gives pⁿ itself. Few grades occur: each j
// walks along the parts found so far, and the least i + w_j is the next k.
func (p Poly) powByRecurrence(b *budget, n int) (Poly, error) {
	grades, lowest := p.grading()
	t := p.terms[lowest]
	r := make([]Term, p.Len())
	for j, u := range p.terms {
		r[j] = Term{u.Mul(t.inverse().Monomial), u.coefficient.mul(t.inverse().coefficient)}
	}
	r, w := slices.Delete(r, lowest, lowest+1), slices.Delete(grades, lowest, lowest+1)
	parts, partGrades, next := []Poly{t.pow(n)}, []int64{0}, make([]int, len(r))
	terms := slices.Clone(parts[0].terms)
	for {
		k := int64(math.MaxInt64)
		for j, at := range next {
			if at < len(parts) {
				k = min(k, partGrades[at]+w[j])
			}
		}
		if k == math.MaxInt64 { // all parts past the highest have cancelled
			slices.SortFunc(terms, compareTerms)
			return Poly{terms}, nil
		}
		var sum Sum
		for j, at := range next {
			if at < len(parts) && partGrades[at]+w[j] == k {
				next[j]++
				multiple := Term{r[j].Monomial, r[j].coefficient.mul(integer(int64(n)*w[j] - partGrades[at]))}
				if err := cmp.Or(sum.addMultiple(b, multiple, parts[at]), b.spend(0, len(terms))); err != nil {
					return Poly{}, err
				}
			}
		}
		if part := sum.Poly().scale(reduced(1, k)); !part.IsZero() {
			parts, partGrades, terms = append(parts, part), append(partGrades, k), append(terms, part.terms...)
		}
	}
}

// grading returns the grade of each term above the lowest, which is the only one of
// its grade. Small grades keep the arithmetic in words, so they are tried first.
func (p Poly) grading() (grades []int64, lowest int) {
	// Random grades tie with a small chance, which falls as their spread grows. The seed is
	// fixed, and the power does not depend on it.
	random := rand.New(rand.NewPCG(1, 1))
	for spread := int64(2); ; spread++ {
		grades = make([]int64, p.Len())
		for _, s := range p.Symbols() {
			grade := 1 + random.Int64N(spread)
			for j, t := range p.terms {
				grades[j] += grade * int64(t.Power(s))
			}
		}
		least := slices.Min(grades)
		if lowest = slices.Index(grades, least); !slices.Contains(grades[lowest+1:], least) {
			for j := range grades {
				grades[j] -= least
			}
			return grades, lowest
		}
	}
}

// checkPower refuses pⁿ at once where it is plain that it would pass a limit.
func (p Poly) checkPower(n int) error {
	if n > MaxPower || n < -MaxPower {
		return fault.Limitf("the power %d is past the limit of %d", n, MaxPower)
	}
	// Exponents that span d dimensions give at least C(n+d, d) monomials. A term adds
	// a dimension if it is the first to differ from term 0 in some symbol.
	n = max(n, -n)
	varies, dimensions, least := map[Symbol]bool{}, 0.0, 1.0
	for _, t := range p.terms {
		if (t.coefficient.bits()-1)*n > maxCoefficientBits {
			return errLargeCoefficient
		}
		for _, f := range t.Factors() {
			if err := (Factor{f.Symbol, f.Power * n}).checkLimits(); err != nil {
				return err
			}
		}
		before := len(varies)
		for _, f := range append(t.Factors(), p.terms[0].Factors()...) {
			if t.Power(f.Symbol) != p.terms[0].Power(f.Symbol) {
				varies[f.Symbol] = true
			}
		}
		if len(varies) > before {
			dimensions++
			least *= (float64(n) + dimensions) / dimensions
		}
	}
	if least > MaxTerms {
		return ErrTooLarge
	}
	return nil
}
