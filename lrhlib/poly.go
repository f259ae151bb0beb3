package lrh

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
)

// Poly is an exact polynomial in the single-site cumulants ω_n, the derivatives
// γ_n of their Legendre transform, the field φ, the dimension D, the number of
// components N and the couplings J_n. ω₂ and γ₂ may have negative powers.
// The zero value is 0.
//
// A Poly keeps the form in which it was built, such as ω₄ − γ₂ω₃².
// [Poly.Equal] and [Poly.IsZero] see through the form. To them the transverse cumulants
// of [VectorGamma], such as ω₁,₂ or omega1t2, are independent of the others.
type Poly struct {
	p poly.Poly
}

// limitedPoly wraps a result that a user's input may have pushed past a limit.
func limitedPoly(p poly.Poly, err error) (Poly, error) {
	if err = cmp.Or(err, p.CheckLimits()); err != nil {
		return Poly{}, err
	}
	return Poly{p}, nil
}

// Omega returns ω_n, the n-th derivative of the single-site free energy ω(h).
func Omega(n int) Poly { return Poly{poly.Omega(symbolIndex(n))} }

// SiteGamma returns γ_n, the n-th derivative of the single-site effective
// action γ(φ). For the order Γ_l of the lattice's effective action see [Gamma].
func SiteGamma(n int) Poly { return Poly{poly.Gamma(symbolIndex(n))} }

func symbolIndex(n int) int {
	check(fault.Range("the index of ω or γ", n, 0, poly.MaxUserIndex))
	return n
}

// ConstPoly returns c as a polynomial.
func ConstPoly(c *big.Rat) Poly {
	if c == nil {
		failf("the constant of a polynomial is a nil *big.Rat")
	}
	return Poly{poly.Rat(c)}
}

// ParsePoly reads a polynomial as it is printed, "ω₄ − γ₂ω₃²", or in ASCII,
// "omega4 - gamma2*omega3^2". The other symbols are phi, D, N and J1, J2, ….
// The text may use brackets, fractions, exact decimals and division by ω₂ or γ₂.
func ParsePoly(text string) Poly { return must(ParsePolyContext(DefaultContext(), text)) }

// ParsePolyContext is [ParsePoly] under ctx.
func ParsePolyContext(ctx context.Context, text string) (_ Poly, err error) {
	defer catch(&err)
	return limitedPoly(poly.Parse(ctx, text))
}

// Add returns p + q.
func (p Poly) Add(q Poly) Poly { return Poly{p.p.Add(q.p)} }

// Sub returns p − q.
func (p Poly) Sub(q Poly) Poly { return Poly{p.p.Sub(q.p)} }

// Neg returns −p.
func (p Poly) Neg() Poly { return Poly{p.p.Neg()} }

// Scale returns p times the fraction num/den.
func (p Poly) Scale(num, den int) Poly {
	if den == 0 {
		failf("cannot scale a polynomial by %d/0", num)
	}
	return Poly{p.p.Scale(big.NewRat(int64(num), int64(den)))}
}

// Mul returns p·q.
func (p Poly) Mul(q Poly) Poly { return must(p.MulContext(DefaultContext(), q)) }

// MulContext is [Poly.Mul] under ctx.
func (p Poly) MulContext(ctx context.Context, q Poly) (_ Poly, err error) {
	defer catch(&err)
	return limitedPoly(p.p.MulContext(ctx, q.p))
}

// Pow returns pⁿ. For negative n, p must be a number times powers of ω₂ and γ₂.
func (p Poly) Pow(n int) Poly { return must(p.PowContext(DefaultContext(), n)) }

// PowContext is [Poly.Pow] under ctx.
func (p Poly) PowContext(ctx context.Context, n int) (_ Poly, err error) {
	defer catch(&err)
	return limitedPoly(p.p.PowContext(ctx, n))
}

// DPhi returns ∂p/∂φ, by ∂_φ ω_n = γ₂ω_{n+1} and ∂_φ γ_n = γ_{n+1}.
func (p Poly) DPhi() Poly { return must(p.DPhiContext(DefaultContext())) }

// DPhiContext is [Poly.DPhi] under ctx.
func (p Poly) DPhiContext(ctx context.Context) (_ Poly, err error) {
	defer catch(&err)
	return limitedPoly(p.p.DeriveContext(ctx, poly.ByPhi))
}

// DH returns ∂p/∂h, by ∂_h ω_n = ω_{n+1} and ∂_h γ_n = ω₂γ_{n+1}.
func (p Poly) DH() Poly { return must(p.DHContext(DefaultContext())) }

// DHContext is [Poly.DH] under ctx.
func (p Poly) DHContext(ctx context.Context) (_ Poly, err error) {
	defer catch(&err)
	return limitedPoly(p.p.DeriveContext(ctx, poly.ByH))
}

// InOmega returns p in the ω_n and ω₂⁻¹, a form that is unique. φ becomes ω₁;
// γ₁, which is the source h, stays.
func (p Poly) InOmega() Poly { return must(p.InOmegaContext(DefaultContext())) }

// InOmegaContext is [Poly.InOmega] under ctx.
func (p Poly) InOmegaContext(ctx context.Context) (_ Poly, err error) {
	defer catch(&err)
	return limitedPoly(p.p.InOmegaContext(ctx))
}

// InGamma returns p in the γ_n, γ₂⁻¹ and φ, a form that is unique.
func (p Poly) InGamma() Poly { return must(p.InGammaContext(DefaultContext())) }

// InGammaContext is [Poly.InGamma] under ctx.
func (p Poly) InGammaContext(ctx context.Context) (_ Poly, err error) {
	defer catch(&err)
	return limitedPoly(p.p.InGammaContext(ctx))
}

// Simplify uses γ₂ω₂ = 1 to cancel such pairs and to remove negative powers.
func (p Poly) Simplify() Poly { return must(limitedPoly(p.p.Mixed(), nil)) }

// Equal reports whether p and q are the same function, in whatever basis each
// is written.
func (p Poly) Equal(q Poly) bool { return must(p.EqualContext(DefaultContext(), q)) }

// EqualContext is [Poly.Equal] under ctx.
func (p Poly) EqualContext(ctx context.Context, q Poly) (_ bool, err error) {
	defer catch(&err)
	return must(p.p.Sub(q.p).InOmegaContext(ctx)).IsZero(), nil
}

// IsZero reports whether p is the function 0, as γ₂ω₂ − 1 is.
func (p Poly) IsZero() bool { return p.Equal(Poly{}) }

// Degree returns the degree that all terms of p share, where ω_n counts n, γ_n
// counts −n and φ counts 1. It fails if they share none.
func (p Poly) Degree() int {
	degree, shared := p.p.Degree()
	if !shared {
		text, _ := p.Preview()
		failf("%s has no single degree: ask each of its Terms", text)
	}
	return degree
}

// Substitute returns p with q in the place of the named symbol, such as
// "omega3". The other symbols stay as they are written: to set ω₃ = 0 within
// the γ_n too, call [Poly.InOmega] first.
func (p Poly) Substitute(symbol string, q Poly) Poly {
	return must(p.SubstituteContext(DefaultContext(), symbol, q))
}

// SubstituteContext is [Poly.Substitute] under ctx.
func (p Poly) SubstituteContext(ctx context.Context, symbol string, q Poly) (_ Poly, err error) {
	defer catch(&err)
	target := must(namedSymbol(symbol))
	return limitedPoly(p.p.Substitute(ctx, func(s poly.Symbol) (poly.Poly, bool) { return q.p, s == target }))
}

func namedSymbol(name string) (poly.Symbol, error) {
	p, _ := poly.Parse(context.Background(), name) // what does not parse is no symbol
	if s, is := p.Symbol(); is {
		return s, nil
	}
	return 0, fmt.Errorf("unknown symbol %q: want a name such as %s", name, poly.SymbolExamples)
}

// Evaluate returns the value of p, given that of each of its symbols by name, as
// in {"omega3": 2, "gamma2": "1/3"}. A value is anything that [Num] takes.
func (p Poly) Evaluate(values map[string]any) Number {
	given := map[poly.Symbol]num.Num{}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		s := must(namedSymbol(name))
		if _, twice := given[s]; twice {
			failf("%v is given two values", s)
		}
		given[s] = Num(values[name]).value
	}
	return Number{must(p.p.Evaluate(func(f poly.Factor) (num.Num, error) {
		value, known := given[f.Symbol]
		if !known {
			failf("no value is given for %s", f.Symbol.Name())
		}
		return Number{value}.Pow(f.Power).value, DefaultContext().Err()
	}))}
}
