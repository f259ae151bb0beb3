// Package weight computes μ(v|D), the weight in Γ of a vertex at which blocks
// of the degrees D meet, without trees.
//
// The sum over trees (48) is a Legendre transform in disguise. Give each degree d a
// source x_d, and let
//
//	w(h,x) = exp(Σ x_d ∂_hᵈ) ω(h),   g(φ,x) = φh − w(h,x)  at  φ = ∂_h w.
//
// The derivative of w by the sources of some blocks is ω_{Σd} at x = 0: those blocks
// share one open circle. The Legendre transform joins such circles into the dashed
// trees, so μ(v|{d₁,…,d_I}) = −∂^I g/∂x_{d₁}⋯∂x_{d_I} at x = 0.
//
// Write D_d for ∂/∂x_d at fixed φ. As g is stationary in h, D_d g = −w_d, where an
// index counts derivatives by h on w and by φ on g. Differentiating φ = w₁ gives
// D_d h = −g₂ w_{d+1}. So at x = 0 attaching a block is the derivation
//
//	D_d ω_n = ω_{n+d} − γ₂ ω_{n+1} ω_{d+1},   D_d γ_m = −∂_φᵐ ω_d,
//
// and μ = D_{d_I}⋯D_{d₂} ω_{d₁}. This gives the paper's mixed form term for term, at
// a cost that follows the number of terms and not that of trees. The D_d commute,
// so degrees are sorted and each prefix is remembered.
package weight

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/progress"
)

// The limits of one weight, besides [poly.MaxTerms].
const (
	MaxBlocks = 22
	MaxDegree = 1000 // of the vertex: the sum of the block degrees
)

// Check returns an error unless blocks of these degrees can meet at a vertex of
// a 1LI graph and are within the limits. A lone block may have any degree.
func Check(degrees []int) error {
	if len(degrees) == 0 {
		return errors.New("a vertex weight needs the degree of at least one block")
	}
	if len(degrees) > MaxBlocks {
		return fault.Limitf("%d blocks at one vertex are past the limit of %d", len(degrees), MaxBlocks)
	}
	total := 0
	for _, d := range degrees {
		if d < 0 || d < 2 && len(degrees) > 1 {
			return lowDegreeError(d)
		}
		if total += min(d, MaxDegree+1); total > MaxDegree {
			return fault.Limitf("the block degrees add up to more than the limit of %d", MaxDegree)
		}
	}
	return nil
}

// CheckBlocks is [Check] for degrees that a user names, of which a lone one too must be 2 or more.
func CheckBlocks(degrees []int) error {
	if len(degrees) == 1 && degrees[0] < 2 {
		return lowDegreeError(degrees[0])
	}
	return Check(degrees)
}

func lowDegreeError(d int) error {
	return fmt.Errorf("block degree %d is below 2: a 1LI graph has no bridge, so each block meets a vertex with at least two edges", d)
}

// Mixed returns μ(v|D) in the paper's form, in the ω_n and γ_n. The order of
// the degrees does not matter. Results are remembered.
func Mixed(ctx context.Context, degrees []int) (poly.Poly, error) {
	if err := Check(degrees); err != nil {
		return poly.Poly{}, err
	}
	return attachAll(ctx, slices.Sorted(slices.Values(degrees)), &memory)
}

func attachAll(ctx context.Context, degrees []int, m *memo) (poly.Poly, error) {
	mu, done := m.longestPrefix(degrees)
	if done == len(degrees) {
		return mu, nil
	}
	task := progress.Start(ctx, "attaching blocks", int64(len(degrees)-done))
	defer task.Finish()
	for ; done < len(degrees); done++ {
		var err error
		if mu, err = mu.DeriveContext(ctx, attach(poly.OmegaSymbol(degrees[done]))); err == nil && willOutgrow(mu.Len(), len(degrees)-done-1) {
			err = poly.ErrTooLarge
		}
		if err != nil {
			return poly.Poly{}, fmt.Errorf("weight of %d blocks: %w", len(degrees), err)
		}
		m.store(degrees[:done+1], mu)
		if err := task.Advance(1); err != nil {
			return poly.Poly{}, err
		}
	}
	return mu, nil
}

// willOutgrow tells early that a weight will pass the limit: within MaxBlocks, each
// further block multiplies the number of terms by more than slowestGrowth.
func willOutgrow(terms, blocksLeft int) bool {
	const slowestGrowth = 1.3
	return float64(terms)*math.Pow(slowestGrowth, float64(blocksLeft)) > poly.MaxTerms
}

// attach returns the images of the symbols under D_d, given ω_d.
func attach(block poly.Symbol) func(poly.Symbol) poly.Poly {
	line := poly.OmegaSymbol(1)
	leg := poly.Gamma(2).Mul(poly.Var(block.WithLegs(line)))
	derivatives := []poly.Poly{poly.Var(block)}
	return func(s poly.Symbol) poly.Poly {
		if s.Kind() != poly.KindGamma {
			return poly.Var(s.WithLegs(block)).Sub(leg.Mul(poly.Var(s.WithLegs(line))))
		}
		for len(derivatives) <= s.Index() {
			derivatives = append(derivatives, derivatives[len(derivatives)-1].DPhi())
		}
		return derivatives[s.Index()].Neg()
	}
}
