package lattice

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

const (
	// maxWeightBits bounds the couplings over their common denominator, as the work grows with it.
	maxWeightBits = 2048
	// gridBits is the finest grid, relative to the largest coupling, to which inexact couplings are rounded.
	gridBits = 256
)

// coupling is a hop before it is rounded.
type coupling struct {
	Pair
	symbol int
	j      num.Num
}

// couplings returns the bonds of c both ways, with their symbols numbered as in a Hop.
func (c *Cell) couplings(symbols []int) (all []coupling) {
	for _, b := range c.Bonds {
		add := func(symbol int, j num.Num) {
			all = append(all, coupling{b.pair(), symbol, j}, coupling{b.pair().reversed(), symbol, j})
		}
		add(0, b.J)
		for t := range b.Symbols.All() {
			add(1+slices.Index(symbols, t.At(0).Symbol.Index()), num.FromRat(t.Coefficient()))
		}
	}
	return all
}

// setCouplings is setHops for one site a cell.
func (l *Lattice) setCouplings(couplings map[Vector]num.Num) error {
	all := make([]coupling, 0, len(couplings))
	for by, j := range couplings {
		all = append(all, coupling{Pair: Pair{By: by}, j: j})
	}
	return l.setHops(all)
}

// setHops stores couplings as integers over one denominator, so that embedding
// sums are exact. Inexact ones are rounded to a grid finer than their error.
func (l *Lattice) setHops(couplings []coupling) error {
	var largest, radius float64
	exact := true
	for _, c := range couplings {
		largest, radius = max(largest, math.Abs(c.j.Float64())), max(radius, c.j.Radius().Float64())
		exact = exact && c.j.IsExact()
	}
	if largest > 1e12 || largest < 1e-12 && largest > 0 {
		return fmt.Errorf("the largest coupling is %g: rescale the couplings and K so that it lies between 1e-12 and 1e12", largest)
	}
	if !exact && len(l.symbols) > 0 {
		return errors.New("beside a symbol every coupling must be exact: write it as a fraction or a short decimal")
	}
	l.hops, l.denominator, l.tolerance, l.uncertain, l.reach = nil, big.NewInt(1), 0, 0, 0
	if !exact {
		_, exponent := math.Frexp(max(radius, math.Ldexp(largest, -gridBits)))
		bits := max(0, 2-exponent)
		l.denominator.Lsh(l.denominator, uint(bits))
		l.tolerance = radius + math.Ldexp(1, -bits)
	}
	for _, c := range couplings {
		if exact {
			includeDenominator(l.denominator, c.j.Rat())
		} else if !c.j.IsZero() {
			l.uncertain++
		}
		if l.denominator.BitLen() > maxWeightBits {
			return fault.Limitf("the couplings' common denominator has more than %d bits: give them as floating-point numbers", maxWeightBits)
		}
	}
	for _, c := range couplings {
		if !l.Finite() {
			l.reach = max(l.reach, int(math.Ceil(math.Sqrt(l.SquaredDistance(c.Pair).Float64()))))
		}
		r := c.j.Rat()
		weight := new(big.Int).Mul(r.Num(), l.denominator)
		// Classes of sites see only the hops, so there a coupling that may not be zero stays one.
		if weight.Quo(weight, r.Denom()).Sign() == 0 && !c.j.IsZero() && l.sites > 1 {
			weight.SetInt64(int64(r.Sign() | 1))
		}
		if weight.Sign() != 0 {
			l.hops = append(l.hops, Hop{c.Pair, weight, c.symbol})
		}
	}
	slices.SortFunc(l.hops, func(a, b Hop) int {
		return cmp.Or(ComparePairs(a.Pair, b.Pair), cmp.Compare(a.Symbol, b.Symbol))
	})
	return nil
}

// includeDenominator makes common a multiple of the denominator of r.
func includeDenominator(common *big.Int, r *big.Rat) {
	missing := new(big.Int).GCD(nil, nil, r.Denom(), common)
	common.Mul(common, missing.Quo(r.Denom(), missing))
}

// Coupling returns J for one of the lattice's hops, or the factor of its symbol.
func (l *Lattice) Coupling(h Hop) num.Num {
	return l.widen(num.FromRat(new(big.Rat).SetFrac(h.Weight, l.denominator)))
}

func (l *Lattice) widen(j num.Num) num.Num {
	if l.tolerance == 0 {
		return j
	}
	return j.Approx(uint(l.denominator.BitLen() + 64)).Widen(num.FromRat(new(big.Rat).SetFloat64(l.tolerance)))
}
