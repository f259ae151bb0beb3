package legendre

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/graphs/tree"
	"lrh/lrhlib/internal/progress"
)

// maxProducts bounds the work of VertexFunction.
const maxProducts = 5e6

// Cumulants gives W⁽ᵏ⁾ at k ≥ 2 sites, which come in ascending order.
type Cumulants func(sites ...int) *big.Rat

// VertexFunction returns the derivative of the Legendre transform of W by the
// fields at the points, as the sum over the trees from [tree.Pointed]: each line
// is the inverse of W⁽²⁾ and each inner vertex is −W⁽ᵏ⁾.
func VertexFunction(ctx context.Context, trees []tree.Tree, sites int, w Cumulants, points []int) (*big.Rat, error) {
	if err := checkWork(trees, sites, points); err != nil {
		return nil, err
	}
	c := &contraction{ctx: ctx, sites: sites, given: w, cumulants: map[[tree.MaxPoints]int]num.Num{}, branches: map[string][]num.Num{}}
	if err := c.invertCovariance(); err != nil {
		return nil, err
	}
	task := progress.Start(ctx, "contracting trees", int64(len(trees)))
	defer task.Finish()
	var sum num.Sum
	for _, t := range trees {
		// Vertex 0 is the first end. The other ends follow in order.
		point := make([]int, t.Len())
		for i, v := range t.Vertices(tree.End) {
			point[v] = points[i]
		}
		neighbours := t.Neighbours()
		_, vector := c.branch(neighbours, point, neighbours[0][0], 0)
		if err := cmp.Or(c.err, task.Advance(1)); err != nil {
			return nil, err
		}
		sum.Add(vector[points[0]])
	}
	return sum.Value().Rat(), nil
}

func checkWork(trees []tree.Tree, sites int, points []int) error {
	if sites < 1 {
		return fmt.Errorf("the number of sites must be positive, not %d", sites)
	}
	if want := trees[0].Count(tree.End); len(points) != want {
		return fmt.Errorf("this vertex function takes %d points, not %d", want, len(points))
	}
	for _, x := range points {
		if x < 0 || x >= sites {
			return fmt.Errorf("point %d is not one of the sites 0 to %d", x, sites-1)
		}
	}
	// The inverse takes N³ products, and a vertex of valence k takes Nᵏ.
	work := math.Pow(float64(sites), 3)
	for _, t := range trees {
		work += math.Pow(float64(sites), float64(slices.Max(t.Valences())))
	}
	if work > maxProducts {
		return fault.Limitf("%d points on %d sites are past the limit of %d products", len(points), sites, int(maxProducts))
	}
	return nil
}

type contraction struct {
	ctx        context.Context
	sites      int
	given      Cumulants
	cumulants  map[[tree.MaxPoints]int]num.Num
	propagator linalg.Matrix
	branches   map[string][]num.Num
	err        error
}

func (c *contraction) cumulant(sites ...int) num.Num {
	sites = slices.Sorted(slices.Values(sites))
	var key [tree.MaxPoints]int
	for i, x := range sites {
		// The 0 is left for padding, so cumulants of different orders have different keys.
		key[i] = x + 1
	}
	if _, known := c.cumulants[key]; !known {
		value := c.given(sites...)
		if value == nil {
			value, c.err = new(big.Rat), fmt.Errorf("the cumulant at the sites %v is nil", sites)
		}
		c.cumulants[key] = num.FromRat(value)
	}
	return c.cumulants[key]
}

// invertCovariance finds the propagator, the inverse of W⁽²⁾.
func (c *contraction) invertCovariance() (err error) {
	covariance := linalg.Matrix{N: c.sites}
	for i := range c.sites * c.sites {
		covariance.Entries = append(covariance.Entries, c.cumulant(i/c.sites, i%c.sites))
	}
	if c.propagator, err = covariance.Inverse(c.ctx); errors.Is(err, linalg.ErrSingular) {
		err = errors.New("the matrix of second cumulants is singular, so there is no Legendre transform")
	}
	return cmp.Or(c.err, err)
}

// branch contracts all that lies beyond the line from one vertex to v, the line
// included, to a vector. Equal branches, which have equal names, are done once.
func (c *contraction) branch(neighbours [][]int, point []int, v, from int) (name string, vector []num.Num) {
	if len(neighbours[v]) == 1 {
		return fmt.Sprint(point[v]), c.propagator.Row(point[v])
	}
	var names []string
	var legs [][]num.Num
	for _, u := range neighbours[v] {
		if u != from {
			name, leg := c.branch(neighbours, point, u, v)
			names, legs = append(names, name), append(legs, leg)
		}
	}
	// The cumulant is symmetric, so the order of its legs does not matter.
	slices.Sort(names)
	name = fmt.Sprint(names)
	if c.branches[name] == nil {
		inner := make([]num.Num, c.sites)
		for y := range inner {
			inner[y] = c.contract([]int{y}, legs)
		}
		for x := range c.sites {
			c.branches[name] = append(c.branches[name], num.Dot(c.propagator.Row(x), inner).Neg())
		}
	}
	return name, c.branches[name]
}

// contract sums the cumulant at the given sites and one more for each leg
// against the legs.
func (c *contraction) contract(sites []int, legs [][]num.Num) num.Num {
	if len(legs) == 0 {
		return c.cumulant(sites...)
	}
	var sum num.Sum
	for y, entry := range legs[0] {
		if c.err == nil {
			c.err = c.ctx.Err()
		}
		if c.err == nil && entry.Sign() != 0 {
			sum.AddMul(entry, c.contract(append(sites, y), legs[1:]))
		}
	}
	return sum.Value()
}
