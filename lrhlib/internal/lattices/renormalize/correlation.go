package renormalize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/algebra/series"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/lattices/lattice"
)

// Place says between which sites a correlation is taken.
type Place struct {
	By []int // the displacement of the cell, in primitive vectors
	// Between names the sublattice of each site. If it is nil they are the
	// same, and the result is averaged over them.
	Between *[2]int
}

// String writes the place as a quantity has it: 1,0 or 0-1@1,0.
func (p Place) String() string {
	text := strings.ReplaceAll(strings.Trim(fmt.Sprint(p.By), "[]"), " ", ",")
	if p.Between != nil {
		text = fmt.Sprintf("%d-%d@%s", p.Between[0], p.Between[1], text)
	}
	return text
}

// Correlations holds the connected G(x,y) for all pairs of sites.
type Correlations struct {
	problem Problem // whose Lattice tells unlike sites apart
	orbits  *lattice.Orbits
	g       []series.Series // by orbit; all others vanish at this order
	digits  int             // for cosines
}

// Correlate returns G for all pairs at once. It ignores the problem's quantity.
func Correlate(ctx context.Context, p Problem) (*Correlations, error) {
	p.Quantity, p.Lattice = Quantity{correlation, 2}, p.Lattice.WithHops()
	if err := cmp.Or(p.Check(), checkDisplacements(p.Lattice)); err != nil {
		return nil, err
	}
	var c *Correlations
	g, err := refineAll(p.Digits, func(digits int) (_ []series.Series, err error) {
		if c, err = p.correlate(ctx, digits); err != nil {
			return nil, err
		}
		for i, g := range c.g {
			if c.g[i], err = g.In(ctx, p.Variable); err != nil {
				return nil, err
			}
		}
		return c.g, nil
	})
	if err != nil {
		return nil, err
	}
	c.g = g
	return c, nil
}

func (p Problem) correlate(ctx context.Context, digits int) (*Correlations, error) {
	e, err := newExpansion(p)
	if err != nil {
		return nil, err
	}
	g, err := e.at(ctx, digits)
	return &Correlations{e.Problem, e.orbits, g, digits}, err
}

// sum returns the average over the chosen sites x of Σ_y weight(x,y)·G(x,y).
// weigh is given the pairs of one orbit, and returns the sum of their weights.
func (c *Correlations) sum(ctx context.Context, weigh func(pairs []lattice.Pair) (num.Num, error)) (series.Series, error) {
	weights, sites := make([]num.Num, len(c.g)), int64(len(c.problem.chosenSites()))
	for orbit := range weights {
		weight, err := weigh(c.members(orbit))
		if err = errors.Join(err, ctx.Err()); err != nil {
			return series.Series{}, err
		}
		weights[orbit] = weight.QuoInt(sites)
	}
	return c.weighted(ctx, weights)
}

// weighted returns the sum of G over the orbits with these weights.
func (c *Correlations) weighted(ctx context.Context, weights []num.Num) (series.Series, error) {
	s, err := combine(ctx, weights, c.g)
	return s.Apply(func(x num.Num) num.Num { return x.Show(c.problem.Digits) }), err
}

// members returns the pairs of an orbit that start at a chosen site.
func (c *Correlations) members(orbit int) []lattice.Pair {
	return slices.DeleteFunc(c.orbits.Members(orbit), func(p lattice.Pair) bool { return !c.problem.chooses(p.From) })
}

func checkDisplacements(l *lattice.Lattice) error {
	const instead = "chi2, mu2 and xi2 need none"
	switch {
	case l.Symbolic():
		return fmt.Errorf("G(x) and S(q) need a number for D, which gives x and q their components: %s", instead)
	case l.HighDimension() > 0:
		return fault.Limitf("G(x) and S(q) need displacements, and those have at most %d components, where lattice %v has %d: %s", lattice.MaxDim, l, l.Dim(), instead)
	}
	return nil
}

func (p Place) check(l *lattice.Lattice) error {
	if p.By == nil {
		return errors.New(`a correlation needs its displacement, as in "correlation at 1,0"`)
	}
	if len(p.By) != l.Dim() {
		return fmt.Errorf("displacement %v has %d components, but lattice %v has %d directions", p.By, len(p.By), l, l.Dim())
	}
	for i, period := range l.Periods() {
		if period < 0 && p.By[i] != 0 {
			return fmt.Errorf("direction %d of lattice %v is open, so its layers are sublattices: name two of those, and give 0 as that component", i+1, l)
		}
	}
	if p.Between != nil && (min(p.Between[0], p.Between[1]) < 0 || max(p.Between[0], p.Between[1]) >= l.Sites()) {
		return fmt.Errorf("lattice %v has no pair of sublattices %d-%d: they are numbered from 0 to %d", l, p.Between[0], p.Between[1], l.Sites()-1)
	}
	return nil
}

// At returns G at one place.
func (c *Correlations) At(ctx context.Context, place Place) (series.Series, error) {
	l := c.problem.Lattice
	if err := place.check(l); err != nil {
		return series.Series{}, err
	}
	var pairs []lattice.Pair
	for _, site := range c.problem.chosenSites() {
		pairs = append(pairs, lattice.Pair{From: site, To: site})
	}
	if place.Between != nil {
		pairs = []lattice.Pair{{From: place.Between[0], To: place.Between[1]}}
	}
	weights := make([]num.Num, len(c.g))
	for _, pair := range pairs {
		copy(pair.By[:], place.By)
		if orbit, found := c.orbits.Find(pair); found {
			weights[orbit] = weights[orbit].Add(num.Frac(1, int64(len(pairs))))
		}
	}
	return c.weighted(ctx, weights)
}

func checkComponents(l *lattice.Lattice, q []*big.Rat) error {
	if q == nil {
		return errors.New(`this quantity needs a momentum, as in "structure-factor at 1,0"`)
	}
	if len(q) != l.Dim() {
		return fmt.Errorf("the momentum has %d components, but lattice %v has %d directions", len(q), l, l.Dim())
	}
	return nil
}

func checkMomentum(l *lattice.Lattice, q []*big.Rat) error {
	if err := checkComponents(l, q); err != nil {
		return err
	}
	for i, period := range l.Periods() {
		if period > 0 && !new(big.Rat).Mul(q[i], big.NewRat(int64(period), 2)).IsInt() {
			return fmt.Errorf("the momentum does not fit the box: along a periodic side of %d it is a multiple of %s (in units of π), not %s",
				period, big.NewRat(2, int64(period)).RatString(), q[i].RatString())
		}
	}
	return nil
}

// StructureFactor returns S(q) = Σ G(x)·cos(π q·x), with x in primitive vectors.
func (c *Correlations) StructureFactor(ctx context.Context, q []*big.Rat) (series.Series, error) {
	if err := checkMomentum(c.problem.Lattice, q); err != nil {
		return series.Series{}, err
	}
	if p := c.problem; p.Lattice.Dense() != nil && p.Tables != nil { // for the digits; see momentum.go
		p.Quantity, p.Momentum = Quantity{structureFactor, 2}, q
		return Expand(ctx, p)
	}
	return c.sum(ctx, cosineSums(c.problem.Lattice, q, num.Bits(c.digits)))
}

// cosineSums returns the function that sums cos(π q·x) over pairs.
func cosineSums(l *lattice.Lattice, q []*big.Rat, bits uint) func([]lattice.Pair) (num.Num, error) {
	cosines := map[string]num.Num{}
	return func(pairs []lattice.Pair) (num.Num, error) {
		// Counting the pairs by their angle lets cosines that cancel do so exactly.
		counts, blur := map[string]int64{}, num.Num{}
		for _, pair := range pairs {
			blur = blur.Add(phaseError(l, pair, q))
			angle := new(big.Rat)
			for i, x := range l.Displacement(pair) {
				angle.Add(angle, new(big.Rat).Mul(x, q[i]))
			}
			sign := foldAngle(angle)
			name := angle.RatString()
			counts[name] += sign
			if _, known := cosines[name]; !known {
				var err error
				if cosines[name], err = cosPi(angle, bits); err != nil {
					return num.Num{}, err
				}
			}
		}
		var weight num.Num
		for _, name := range slices.Sorted(maps.Keys(counts)) {
			if counts[name] != 0 {
				weight = weight.Add(cosines[name].MulInt(counts[name]))
			}
		}
		if !blur.IsZero() {
			weight = weight.Approx(bits).Widen(blur)
		}
		return weight, nil
	}
}

// phaseError bounds what inexact positions leave open of π q·x.
func phaseError(l *lattice.Lattice, pair lattice.Pair, q []*big.Rat) (bound num.Num) {
	if cell := l.Cell(); cell != nil && pair.From%cell.Sites != pair.To%cell.Sites {
		for i, x := range cell.Positions[pair.From%cell.Sites] {
			bound = bound.Add(x.Radius().Add(cell.Positions[pair.To%cell.Sites][i].Radius()).MulRat(q[i]).Abs())
		}
	}
	return bound.MulInt(4)
}

// foldAngle brings an angle, in units of π, into [0, 1/2], and returns the sign that this gives its cosine.
func foldAngle(angle *big.Rat) (sign int64) {
	half := new(big.Int).Set(angle.Denom())
	whole := new(big.Int).Lsh(half, 1)
	n := new(big.Int).Mod(angle.Num(), whole)
	if sign = 1; n.Cmp(half) > 0 {
		n.Sub(whole, n)
	}
	if new(big.Int).Lsh(n, 1).Cmp(half) > 0 {
		sign = -1
		n.Sub(half, n)
	}
	angle.SetFrac(n, half)
	return sign
}

// cosPi takes a folded angle. By Niven's theorem only three of those have a rational cosine.
func cosPi(angle *big.Rat, bits uint) (num.Num, error) {
	switch angle.RatString() {
	case "0":
		return num.Int(1), nil
	case "1/3":
		return num.Frac(1, 2), nil
	case "1/2":
		return num.Num{}, nil
	}
	return num.Pi(bits).MulRat(angle).Cos(bits)
}

// secondMoment returns Σ|x|²·G(x).
func (c *Correlations) secondMoment(ctx context.Context) (series.Series, error) {
	return c.sum(ctx, func(pairs []lattice.Pair) (weight num.Num, _ error) {
		for _, pair := range pairs {
			weight = weight.Add(c.problem.Lattice.SquaredDistance(pair))
		}
		return weight, nil
	})
}

// Variable returns that of the series.
func (c *Correlations) Variable() string { return c.problem.Variable }

// Table returns G at one place of each kind, by the number of hops, wherever it does not vanish.
func (c *Correlations) Table() (places []Place, g []series.Series) {
	l := c.problem.Lattice
	for orbit, pair := range c.orbits.Pairs {
		members := c.members(orbit)
		if len(members) == 0 || isZero(c.g[orbit]) {
			continue
		}
		if !c.problem.chooses(pair.From) {
			pair = members[0]
		}
		place := Place{By: pair.By[:l.Dim()]}
		if l.Sites() > 1 {
			place.Between = &[2]int{pair.From, pair.To}
		}
		places, g = append(places, place), append(g, c.g[orbit])
	}
	return places, g
}
