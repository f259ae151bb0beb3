package lattice

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"lrh/lrhlib/internal/algebra/linalg"
	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
)

// maxPlacedSites bounds a cell without positions, which are solved for exactly.
const maxPlacedSites = 128

// place checks the geometry of c and fills in what is missing.
//
// Without positions, each site goes to the centre of its neighbours. If the metric
// is missing too, it is the one in which the bonds' second moments Σ x·xᵀ are
// isotropic and the shortest bond has length 1. Every symmetry of the bonds is then
// an isometry, the choice of cell makes no difference, and the named lattices come
// out in their usual shape. Couplings play no part. With positions but no metric,
// the primitive vectors are orthonormal.
func (c *Cell) place() (err error) {
	dim, given := c.dim(), c.Positions != nil
	switch {
	case given && len(c.Positions) != c.Sites:
		return fmt.Errorf("the cell has %s but %s", counted(c.Sites, "site"), counted(len(c.Positions), "position"))
	case c.Metric != nil && len(c.Metric) != dim:
		return fmt.Errorf("the cell has %s, but its displacements have %s", counted(len(c.Metric), "primitive vector"), counted(dim, "component"))
	}
	for site, position := range c.Positions {
		if len(position) != dim {
			return fmt.Errorf("the position of site %d has %s, but the displacements have %d", site, counted(len(position), "component"), dim)
		}
		if slices.ContainsFunc(position, func(x num.Num) bool { return math.Abs(x.Float64()) > maxReach }) {
			return fault.Limitf("site %d lies too far from its cell: the limit is %d primitive vectors", site, maxReach)
		}
	}
	for i, row := range c.Metric {
		if len(row) == dim && !row[i].IsZero() && math.Abs(row[i].Log2()) > 200 {
			return fault.Limitf("primitive vector %d is too long or too short: rescale it to between 1e-30 and 1e30", i+1)
		}
		for j := range i + 1 {
			if len(row) != dim || row[j].Cmp(c.Metric[j][i]) != 0 {
				return errors.New("the metric is not a symmetric matrix")
			}
		}
	}
	if c.Positions, c.Metric = recognised(c.Positions), recognised(c.Metric); !given {
		if c.Positions, err = c.equilibrium(); err != nil {
			return err
		}
	}
	if c.Metric == nil {
		if c.Metric = identity(dim); !given {
			c.makeIsotropic()
		}
	}
	return nil
}

// equilibrium puts each site at the centre of its neighbours, and the first of each connected set at the origin.
func (c *Cell) equilibrium() ([][]num.Num, error) {
	if c.Sites > maxPlacedSites {
		return nil, fault.Limitf("a cell of %d sites is too large without their positions: the limit is %d", c.Sites, maxPlacedSites)
	}
	positions := zeros(c.Sites, c.dim())
	if c.Sites == 1 {
		return positions, nil
	}
	leaving := c.leaving(func(Bond) bool { return true })
	roots := treeRoots(leaving)
	for i := range c.dim() {
		rows := zeros(c.Sites, c.Sites+1)
		for _, p := range slices.Concat(leaving...) {
			row := rows[p.From]
			row[p.To] = row[p.To].Add(num.Int(1))
			row[p.From] = row[p.From].Sub(num.Int(1))
			row[c.Sites] = row[c.Sites].Add(num.Int(int64(p.By[i])))
		}
		x, err := linalg.Solve(context.Background(), rows)
		if err != nil {
			return nil, err
		}
		for site, position := range positions {
			position[i] = x[site].Sub(x[roots[site]])
		}
	}
	return positions, nil
}

// makeIsotropic sets the metric to a multiple of the inverse of the bonds' second
// moments. It leaves it alone if the bonds do not span all directions.
func (c *Cell) makeIsotropic() {
	moments := zeros(c.dim(), c.dim())
	for _, b := range c.Bonds {
		x := separation(c.Positions, b.pair())
		for i, row := range moments {
			for j := range row {
				row[j] = row[j].Add(x[i].Mul(x[j]))
			}
		}
	}
	metric, err := inverse(moments)
	if err != nil {
		return
	}
	var shortest num.Num
	for _, b := range c.Bonds {
		x := separation(c.Positions, b.pair())
		if square := form(x, metric, x); shortest.IsZero() || !square.IsZero() && square.Cmp(shortest) < 0 {
			shortest = square
		}
	}
	for _, row := range metric {
		for j := range row {
			row[j], _ = row[j].Quo(shortest) // not zero, as the moments have an inverse
		}
	}
	c.Metric = metric
}

// recognised replaces each inexact entry by a fraction with a small denominator
// that lies within its error, if there is one. So 1.0/3 as a position and
// math.Sqrt(3)/2 in a primitive vector give exact distances.
func recognised(rows [][]num.Num) [][]num.Num {
	const maxDenominator, slack = 1000, 8
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i] = slices.Clone(rows[i])
		for j, x := range rows[i] {
			value, radius := x.Float64(), x.Radius().Float64()
			for q := 1.0; q <= maxDenominator && !x.IsExact() && radius < 1e-11; q++ {
				if p := math.Round(value * q); math.Abs(value-p/q) <= slack*radius {
					rows[i][j] = num.Frac(int64(p), int64(q))
					break
				}
			}
		}
	}
	return rows
}
