package lrh

import (
	"context"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/rules/expansion"
)

// Ell returns the hopping matrix ℓ as an expansion: one edge between two roots.
func Ell() Expansion { return Expansion{sum: expansion.Ell()} }

// Derivative returns the k-th functional derivative of e by its [Field], such as
// W⁽ᵏ⁾ or Γ⁽ᵏ⁾. It has k more roots, which come last and may share a vertex.
func (e Expansion) Derivative(k int) Expansion { return must(e.DerivativeContext(DefaultContext(), k)) }

// DerivativeContext is [Expansion.Derivative] under ctx.
func (e Expansion) DerivativeContext(ctx context.Context, k int) (_ Expansion, err error) {
	defer catch(&err)
	check(fault.Range("the number of derivatives", k, 0, expansion.MaxRoots-e.sum.Roots))
	for range k {
		e.sum = must(e.sum.Derivative(ctx))
	}
	e.name.Derivatives += k
	return e, nil
}

// Contract returns the paper's e·f: the last root of e and the first root of f
// become one vertex, which is summed over. For two roots each it is the matrix
// product.
func (e Expansion) Contract(f Expansion) Expansion {
	return must(e.ContractContext(DefaultContext(), f))
}

// ContractContext is [Expansion.Contract] under ctx.
func (e Expansion) ContractContext(ctx context.Context, f Expansion) (_ Expansion, err error) {
	defer catch(&err)
	return Expansion{sum: must(e.sum.Contract(ctx, f.sum))}, nil
}

// Trace joins the last two roots into one vertex, which is summed over. Terms in
// which an edge joins them vanish, as ℓₓₓ = 0.
func (e Expansion) Trace() Expansion { return must(e.TraceContext(DefaultContext())) }

// TraceContext is [Expansion.Trace] under ctx.
func (e Expansion) TraceContext(ctx context.Context) (_ Expansion, err error) {
	defer catch(&err)
	return Expansion{sum: must(e.sum.Trace(ctx))}, nil
}

// AtMeanField returns e at the source H₀[φ]. Its terms are the same, but it is a
// functional of φ, so later derivatives are by φ.
func (e Expansion) AtMeanField() Expansion {
	e.sum.Field = expansion.Phi
	return Expansion{sum: e.sum}
}

// InOmega returns e with its weights written in the ω_n and ω₂⁻¹.
func (e Expansion) InOmega() Expansion { return must(e.InOmegaContext(DefaultContext())) }

// InOmegaContext is [Expansion.InOmega] under ctx.
func (e Expansion) InOmegaContext(ctx context.Context) (_ Expansion, err error) {
	defer catch(&err)
	return Expansion{must(e.MapWeightsContext(ctx, func(w Poly) Poly { return must(w.InOmegaContext(ctx)) })).sum, e.name}, nil
}

// MapWeights returns e with f applied to the weight of each vertex. f is called
// once for each distinct weight, as it is written.
func (e Expansion) MapWeights(f func(Poly) Poly) Expansion {
	return must(e.MapWeightsContext(DefaultContext(), f))
}

// MapWeightsContext is [Expansion.MapWeights] under ctx.
func (e Expansion) MapWeightsContext(ctx context.Context, f func(Poly) Poly) (_ Expansion, err error) {
	defer classify(&err)
	sum, err := e.sum.MapWeights(ctx, func(w poly.Poly) (poly.Poly, error) { return f(Poly{w}).p, nil })
	return Expansion{sum: sum}, err
}
