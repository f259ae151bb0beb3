package lattice

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
)

const (
	maxReach = 1 << 12 // of a displacement along one axis
	maxSites = 1 << 18 // of a periodic box
	// maxWeightBits bounds the couplings over their common denominator, as the work grows with it.
	maxWeightBits = 2048
	// gridBits is the finest grid, relative to the largest coupling, to which inexact couplings are rounded.
	gridBits = 256
)

// Bond is the coupling J between sites a displacement apart.
type Bond struct {
	By []int
	J  num.Num
}

// FromBonds returns ℤᵈ with the given couplings. A bond also couples the opposite
// displacement; if that is listed too, the two must agree.
func FromBonds(bonds []Bond) (*Lattice, error) {
	if len(bonds) == 0 {
		return nil, errors.New("a lattice needs at least one bond")
	}
	dim := len(bonds[0].By)
	if dim < 1 || dim > MaxDim {
		return nil, fmt.Errorf("a displacement has from 1 to %d components, not %d", MaxDim, dim)
	}
	couplings, listed := map[Vector]num.Num{}, map[Vector]bool{}
	for _, bond := range bonds {
		var by Vector
		copy(by[:], bond.By)
		mirror, mirrored := couplings[by.negative()]
		switch {
		case len(bond.By) != dim:
			return nil, fmt.Errorf("displacement %v has %d components, but %v has %d", bond.By, len(bond.By), bonds[0].By, dim)
		case slices.Max(bond.By) > maxReach || slices.Min(bond.By) < -maxReach:
			return nil, fmt.Errorf("displacement %v is too long: the limit is %d along an axis", bond.By, maxReach)
		case by == Vector{}:
			return nil, errors.New("a bond with displacement zero is a non-zero diagonal ℓₓₓ: put that term into the single-site action")
		case listed[by]:
			return nil, fmt.Errorf("displacement %v is listed twice", bond.By)
		case mirrored && mirror.Cmp(bond.J) != 0:
			return nil, fmt.Errorf("the hopping is asymmetric: displacement %v has coupling %v, and its opposite %v", bond.By, bond.J, mirror)
		}
		j := bond.J
		if mirrored {
			j = j.Add(mirror).QuoInt(2)
		}
		listed[by], couplings[by], couplings[by.negative()] = true, j, j
	}
	l := &Lattice{dim: dim, along: 1}
	if err := l.setCouplings(couplings); err != nil {
		return nil, err
	}
	l.name = fmt.Sprintf("long-range lattice in %dD with %d neighbours", dim, len(l.hops))
	return l, nil
}

// parseBonds reads bonds such as "1,0=1 0,1=1 1,1=1/2", between spaces or semicolons.
func parseBonds(list string) (*Lattice, error) {
	var bonds []Bond
	for text := range strings.FieldsSeq(strings.ReplaceAll(list, ";", " ")) {
		displacement, coupling, found := strings.Cut(text, "=")
		var bond Bond
		for component := range strings.SplitSeq(displacement, ",") {
			x, err := strconv.Atoi(component)
			if err != nil || !found {
				return nil, fmt.Errorf("bond %q is not a displacement and a coupling, such as 1,0=1/2", text)
			}
			bond.By = append(bond.By, x)
		}
		var err error
		if bond.J, err = num.Parse(coupling); err != nil {
			return nil, fmt.Errorf("bond %q: %w", text, err)
		}
		bonds = append(bonds, bond)
	}
	return FromBonds(bonds)
}

// setCouplings stores couplings as integers over one denominator, so that
// embedding sums are exact. Inexact ones are rounded to a grid finer than their error.
func (l *Lattice) setCouplings(couplings map[Vector]num.Num) error {
	var largest, radius float64
	exact := true
	for _, j := range couplings {
		largest, radius = max(largest, math.Abs(j.Float64())), max(radius, j.Radius().Float64())
		exact = exact && j.IsExact()
	}
	if largest > 1e12 || largest < 1e-12 && largest > 0 {
		return fmt.Errorf("the largest coupling is %g: rescale the couplings and K so that it lies between 1e-12 and 1e12", largest)
	}
	l.denominator = big.NewInt(1)
	if !exact {
		_, exponent := math.Frexp(max(radius, math.Ldexp(largest, -gridBits)))
		bits := max(0, 2-exponent)
		l.denominator.Lsh(l.denominator, uint(bits))
		l.tolerance = radius + math.Ldexp(1, -bits)
	}
	for _, j := range couplings {
		if exact {
			d := j.Rat().Denom()
			l.denominator.Mul(l.denominator, d.Quo(d, new(big.Int).GCD(nil, nil, d, l.denominator)))
		} else if !j.IsZero() {
			l.uncertain++
		}
		if l.denominator.BitLen() > maxWeightBits {
			return fmt.Errorf("the couplings' common denominator has more than %d bits: give them as floating-point numbers", maxWeightBits)
		}
	}
	for by, j := range couplings {
		l.reach = max(l.reach, int(math.Ceil(math.Sqrt(float64(l.product(by, by))))))
		r := j.Rat()
		weight := new(big.Int).Mul(r.Num(), l.denominator)
		if weight.Quo(weight, r.Denom()).Sign() != 0 {
			l.hops = append(l.hops, Hop{by, weight})
		}
	}
	slices.SortFunc(l.hops, compareHops)
	return nil
}

// Coupling returns J for one of the lattice's hops.
func (l *Lattice) Coupling(h Hop) num.Num {
	return l.widen(num.FromRat(new(big.Rat).SetFrac(h.Weight, l.denominator)))
}

func (l *Lattice) widen(j num.Num) num.Num {
	if l.tolerance == 0 {
		return j
	}
	return j.Approx(uint(l.denominator.BitLen() + 64)).Widen(num.FromRat(new(big.Rat).SetFloat64(l.tolerance)))
}
