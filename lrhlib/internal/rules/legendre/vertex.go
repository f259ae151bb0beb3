package legendre

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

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
	c := &contraction{ctx: ctx, sites: sites, given: w, cumulants: map[[tree.MaxPoints]int]*big.Rat{}, branches: map[string][]*big.Rat{}}
	if err := c.invertCovariance(); err != nil {
		return nil, err
	}
	task := progress.Start(ctx, "contracting trees", int64(len(trees)))
	defer task.Finish()
	sum := new(big.Rat)
	for _, t := range trees {
		// Vertex 0 is the first end. The other ends follow in order.
		point, next := make([]int, t.Len()), 0
		for v, kind := range t.Kinds {
			if kind == tree.End {
				point[v], next = points[next], next+1
			}
		}
		neighbours := t.Neighbours()
		_, vector := c.branch(neighbours, point, neighbours[0][0], 0)
		if err := cmp.Or(c.err, task.Advance(1)); err != nil {
			return nil, err
		}
		sum.Add(sum, vector[points[0]])
	}
	return sum, nil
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
	work := math.Pow(float64(sites), 3)
	for _, t := range trees {
		work += math.Pow(float64(sites), float64(slices.Max(t.Valences())))
	}
	if work > maxProducts {
		return fmt.Errorf("%d points on %d sites are past the limit of %d products", len(points), sites, int(maxProducts))
	}
	return nil
}

type contraction struct {
	ctx        context.Context
	sites      int
	given      Cumulants
	cumulants  map[[tree.MaxPoints]int]*big.Rat
	propagator [][]*big.Rat
	branches   map[string][]*big.Rat
	err        error
}

func (c *contraction) cumulant(sites ...int) *big.Rat {
	sites = slices.Sorted(slices.Values(sites))
	var key [tree.MaxPoints]int
	for i, x := range sites {
		key[i] = x + 1
	}
	if c.cumulants[key] == nil {
		c.cumulants[key] = new(big.Rat)
		if value := c.given(sites...); value != nil {
			c.cumulants[key].Set(value)
		} else {
			c.err = fmt.Errorf("the cumulant at the sites %v is nil", sites)
		}
	}
	return c.cumulants[key]
}

// invertCovariance is Gauss–Jordan elimination on W⁽²⁾ beside the unit matrix.
func (c *contraction) invertCovariance() error {
	n := c.sites
	rows := make([][]*big.Rat, n)
	for x := range rows {
		rows[x] = zeros(2 * n)
		for y := range n {
			rows[x][y].Set(c.cumulant(x, y))
		}
		rows[x][n+x].SetInt64(1)
	}
	for x := 0; x < n && c.err == nil; x++ {
		pivot := x + slices.IndexFunc(rows[x:], func(row []*big.Rat) bool { return row[x].Sign() != 0 })
		if pivot < x {
			return errors.New("the matrix of second cumulants is singular, so there is no Legendre transform")
		}
		rows[x], rows[pivot] = rows[pivot], rows[x]
		scale := new(big.Rat).Inv(rows[x][x])
		for _, entry := range rows[x] {
			entry.Mul(entry, scale)
		}
		for y := 0; y < n && c.err == nil; y++ {
			if multiple := new(big.Rat).Set(rows[y][x]); y != x && multiple.Sign() != 0 {
				for k, entry := range rows[y] {
					entry.Sub(entry, new(big.Rat).Mul(multiple, rows[x][k]))
				}
			}
			c.err = c.ctx.Err()
		}
	}
	for _, row := range rows {
		c.propagator = append(c.propagator, row[n:])
	}
	return c.err
}

func zeros(n int) []*big.Rat {
	vector := make([]*big.Rat, n)
	for i := range vector {
		vector[i] = new(big.Rat)
	}
	return vector
}

// branch contracts all that lies beyond the line from one vertex to v, the line
// included, to a vector. Equal branches, which have equal names, are done once.
func (c *contraction) branch(neighbours [][]int, point []int, v, from int) (name string, vector []*big.Rat) {
	if len(neighbours[v]) == 1 {
		return fmt.Sprint(point[v]), c.propagator[point[v]]
	}
	var names []string
	var legs [][]*big.Rat
	for _, u := range neighbours[v] {
		if u != from {
			name, leg := c.branch(neighbours, point, u, v)
			names, legs = append(names, name), append(legs, leg)
		}
	}
	slices.Sort(names)
	name = fmt.Sprint(names)
	if c.branches[name] == nil {
		vector = zeros(c.sites)
		for y := range c.sites {
			inner := c.contract([]int{y}, legs)
			for x, entry := range vector {
				entry.Sub(entry, new(big.Rat).Mul(c.propagator[x][y], inner))
			}
		}
		c.branches[name] = vector
	}
	return name, c.branches[name]
}

// contract sums the cumulant at the given sites and one more for each leg
// against the legs.
func (c *contraction) contract(sites []int, legs [][]*big.Rat) *big.Rat {
	if len(legs) == 0 {
		return c.cumulant(sites...)
	}
	sum := new(big.Rat)
	for y, entry := range legs[0] {
		if c.err == nil {
			c.err = c.ctx.Err()
		}
		if c.err == nil && entry.Sign() != 0 {
			sum.Add(sum, new(big.Rat).Mul(entry, c.contract(append(sites, y), legs[1:])))
		}
	}
	return sum
}
