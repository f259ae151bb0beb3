package legendre

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"lrh/lrhlib/internal/algebra/poly"
	"lrh/lrhlib/internal/graphs/tree"
)

func TestRoutesAgreeInBothDirections(t *testing.T) {
	for l := 2; l <= 12; l++ {
		for _, in := range []Basis{poly.OmegaSymbol, poly.GammaSymbol} {
			want, _ := Routes[0].Relation(t.Context(), l, in)
			for _, route := range Routes {
				got, err := route.Relation(t.Context(), l, in)
				if err != nil || got.IsZero() || !got.Identical(want) {
					t.Errorf("order %d by %s: got %v, %v, want %v", l, route.Name, got, err, want)
				}
			}
		}
	}
}

// For the Poisson measure every ω_n is φ, and γ = φ ln φ − φ.
func TestPoissonMeasure(t *testing.T) {
	for l := 2; l <= 20; l++ {
		relation, _ := Routes[0].Relation(t.Context(), l, poly.OmegaSymbol)
		got, err := relation.Substitute(t.Context(), func(poly.Symbol) (poly.Poly, bool) { return poly.Rat(big.NewRat(3, 7)), true })
		if want := entropyDerivative(l, big.NewRat(3, 7)); err != nil || !got.Identical(poly.Rat(want)) {
			t.Errorf("γ_%d = %v, %v, want %v", l, got, err, want)
		}
	}
}

// entropyDerivative returns the l-th derivative of p ln p.
func entropyDerivative(l int, p *big.Rat) *big.Rat {
	d := new(big.Rat).Inv(p)
	for k := 1; k <= l-2; k++ {
		d.Quo(d.Mul(d, big.NewRat(int64(-k), 1)), p)
	}
	return d
}

func TestRoutesRefuseAndStop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, route := range Routes {
		for _, l := range []int{-1, 1, route.MaxOrder + 1} {
			if _, err := route.Relation(t.Context(), l, poly.OmegaSymbol); err == nil || !strings.Contains(err.Error(), "from 2 to") {
				t.Errorf("order %d by %s: %v", l, route.Name, err)
			}
		}
		if _, err := route.Relation(ctx, route.MaxOrder, poly.OmegaSymbol); !errors.Is(err, context.Canceled) {
			t.Errorf("%s was not interrupted: %v", route.Name, err)
		}
	}
}

// oneParticle returns the cumulants of the occupation numbers when one particle
// is at site x with probability p[x], or absent, by the moment recursion.
func oneParticle(p []*big.Rat) Cumulants {
	moment := func(sites []int) *big.Rat {
		if len(sites) == 0 {
			return big.NewRat(1, 1)
		}
		if slices.Min(sites) != slices.Max(sites) {
			return new(big.Rat)
		}
		return new(big.Rat).Set(p[sites[0]])
	}
	var cumulant Cumulants
	cumulant = func(sites ...int) *big.Rat {
		value := moment(sites)
		for mask := range 1<<(len(sites)-1) - 1 {
			with, without := []int{sites[0]}, []int{}
			for i, x := range sites[1:] {
				if mask>>i&1 == 1 {
					with = append(with, x)
				} else {
					without = append(without, x)
				}
			}
			if m := moment(without); m.Sign() != 0 {
				value.Sub(value, m.Mul(m, cumulant(with...)))
			}
		}
		return value
	}
	return cumulant
}

// The Legendre transform for one particle is Σ p ln p + q ln q with q = 1 − Σp.
func TestVertexFunctionsOfOneParticle(t *testing.T) {
	p, q := []*big.Rat{big.NewRat(1, 2), big.NewRat(1, 5), big.NewRat(1, 7)}, big.NewRat(11, 70)
	for _, points := range [][]int{{0, 1}, {2, 2}, {0, 1, 2}, {1, 1, 1}, {2, 0, 0, 1}, {2, 2, 2, 2, 2}, {0, 2, 1, 0, 1}, {1, 0, 2, 2, 0, 1}} {
		l := len(points)
		want := new(big.Rat).Abs(entropyDerivative(l, q))
		if slices.Min(points) == slices.Max(points) {
			want.Add(want, entropyDerivative(l, p[points[0]]))
		}
		trees, _ := tree.Pointed(l)
		if got, err := VertexFunction(t.Context(), trees, len(p), oneParticle(p), points); err != nil || got.Cmp(want) != 0 {
			t.Errorf("at %v: got %v, %v, want %v", points, got, err, want)
		}
	}
}

func TestVertexFunctionRefusals(t *testing.T) {
	trees, _ := tree.Pointed(3)
	ones := func(...int) *big.Rat { return big.NewRat(1, 1) }
	for want, c := range map[string]struct {
		sites  int
		w      Cumulants
		points []int
	}{
		"singular":       {2, ones, []int{0, 0, 1}},
		"takes 3 points": {2, ones, []int{0, 0}},
		"point 2 is not": {2, ones, []int{0, 0, 2}},
		"past the limit": {5000, ones, []int{0, 0, 2}},
		"is nil":         {1, func(...int) *big.Rat { return nil }, []int{0, 0, 0}},
	} {
		if _, err := VertexFunction(t.Context(), trees, c.sites, c.w, c.points); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
