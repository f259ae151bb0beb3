package renormalize

// The two-point function in floating point, for pictures.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"lrh/lrhlib/internal/algebra/num"
	"lrh/lrhlib/internal/fault"
	"lrh/lrhlib/internal/lattices/lattice"
	"lrh/lrhlib/internal/progress"
)

// Momentum is q in the phase π·Σqᵢxᵢ, with x in primitive vectors.
type Momentum [lattice.MaxDim]float64

// Sample is G at one coupling, from its series as they stand.
type Sample struct {
	lattice *lattice.Lattice
	pairs   []lattice.Pair
	x       [][]float64 // their displacements, in primitive vectors
	g       []float64
	settled []bool  // the last two orders add less than a tenth
	sites   float64 // over which S is averaged
}

// Sample sums the series at the coupling k, and warns if their last order still matters.
func (c *Correlations) Sample(ctx context.Context, k num.Num) (*Sample, error) {
	s := &Sample{lattice: c.problem.Lattice, sites: float64(len(c.problem.chosenSites()))}
	var size, last float64
	for orbit, g := range c.g {
		value, err := g.At(k)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		term := func(order int) float64 {
			if order < 1 {
				return 0
			}
			c, _ := g.Coefficients[order].Number() // At has refused symbols
			return math.Abs(c.Float64() * math.Pow(k.Float64(), float64(order)))
		}
		for _, pair := range c.members(orbit) {
			size, last = size+math.Abs(value.Float64()), last+term(g.Order())
			if value.Sign() == 0 {
				continue
			}
			var x []float64
			for _, component := range s.lattice.Displacement(pair) {
				f, _ := component.Float64()
				x = append(x, f)
			}
			s.pairs, s.x, s.g = append(s.pairs, pair), append(s.x, x), append(s.g, value.Float64())
			s.settled = append(s.settled, term(g.Order())+term(g.Order()-1) < math.Abs(value.Float64())/10)
		}
	}
	if share := last / size; share > 0.02 {
		progress.Warn(ctx, "at %s = %.4g order %d is still %.0f%% of Σ|G|, so the picture is that of an unconverged series", c.Variable(), k.Float64(), c.problem.Order, 100*share)
	}
	return s, nil
}

// StructureFactors returns S at each momentum.
func (s *Sample) StructureFactors(ctx context.Context, momenta []Momentum) ([]float64, error) {
	task := progress.Start(ctx, "summing S(q)", int64(len(momenta)))
	defer task.Finish()
	values, known := make([]float64, len(momenta)), map[Momentum]float64{}
	for i, q := range momenta {
		if _, done := known[q]; !done {
			var sum float64
			for j, x := range s.x {
				sum += s.g[j] * math.Cos(math.Pi*floats.Dot(x, q[:len(x)]))
			}
			opposite := q
			floats.Scale(-1, opposite[:])
			known[q], known[opposite] = sum/s.sites, sum/s.sites
		}
		values[i] = known[q]
		if err := task.Advance(1); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// ByDistance returns the distinct values of G that have settled, with their distances, which on a box are those to the nearest image.
func (s *Sample) ByDistance() (distances, values []float64) {
	images := [][]float64{make([]float64, s.lattice.Dim())}
	for i, vector := range primitiveVectors(s.lattice) {
		if period := float64(s.lattice.Periods()[i]); period > 0 {
			for _, image := range images {
				images = append(images, floats.AddScaledTo(slices.Clone(image), image, period, vector), floats.AddScaledTo(slices.Clone(image), image, -period, vector))
			}
		}
	}
	seen := map[[2]float64]bool{}
	for i, pair := range s.pairs {
		x, nearest := s.lattice.Cartesian(pair), math.Inf(1)
		for _, image := range images {
			nearest = min(nearest, floats.Distance(x, image, 2))
		}
		if point := [2]float64{math.Round(nearest*1e6) / 1e6, s.g[i]}; s.settled[i] && !seen[point] {
			seen[point], distances, values = true, append(distances, point[0]), append(values, point[1])
		}
	}
	return distances, values
}

// primitiveVectors have orthonormal coordinates, the first along x, the second in the xy plane, and so on.
func primitiveVectors(l *lattice.Lattice) (vectors [][]float64) {
	for i := range l.Dim() {
		var step lattice.Pair
		step.By[i] = 1
		vectors = append(vectors, l.Cartesian(step))
	}
	return vectors
}

// waveVector returns q/π in orthonormal coordinates.
func waveVector(l *lattice.Lattice, q Momentum) []float64 {
	k := make([]float64, l.Dim())
	for i, a := range primitiveVectors(l) {
		k[i] = (q[i] - floats.Dot(a, k)) / a[i]
	}
	return k
}

func toMomentum(q []*big.Rat) (m Momentum) {
	for i, x := range q {
		m[i], _ = x.Float64()
	}
	return m
}

// Corners returns the usual path 0 → (1,0,…) → (1,1,0,…) → … → 0, or on an odd side what comes nearest.
func (c *Correlations) Corners() (corners [][]*big.Rat) {
	origin := slices.Repeat([]*big.Rat{new(big.Rat)}, c.problem.Lattice.Dim())
	corners = append(corners, origin)
	for i, period := range c.problem.Lattice.Periods() {
		next := slices.Clone(corners[len(corners)-1])
		if next[i] = big.NewRat(1, 1); period > 0 {
			next[i].SetFrac64(int64(period&^1), int64(period))
		}
		if period == 0 || period > 1 {
			corners = append(corners, next)
		}
	}
	if len(corners) > 2 {
		corners = append(corners, origin)
	}
	return corners
}

// Path is momenta along straight lines.
type Path struct {
	Momenta  []Momentum
	Lengths  []float64 // of the way to each, in units of π
	Corners  []float64 // the same for the corners
	Discrete bool      // the box allows no others
}

// Path joins the corners.
func (c *Correlations) Path(corners [][]*big.Rat) (Path, error) {
	l := c.problem.Lattice
	for _, q := range corners {
		if err := checkMomentum(l, q); err != nil {
			return Path{}, err
		}
	}
	p := Path{Momenta: []Momentum{toMomentum(corners[0])}, Lengths: []float64{0}, Corners: []float64{0}}
	for leg := range len(corners) - 1 {
		from, to, steps := toMomentum(corners[leg]), toMomentum(corners[leg+1]), 0
		for i, period := range l.Periods() {
			for moves := int(math.Round(math.Abs(to[i]-from[i]) * float64(max(0, period)) / 2)); moves != 0; {
				steps, moves = moves, steps%moves
			}
		}
		const smooth, most = 60, 1 << 13
		if steps > most || max(floats.Norm(from[:], 2), floats.Norm(to[:], 2)) > 100 {
			return Path{}, fault.Limitf("the path leads through too many zones: a momentum is in units of π, and limited to 100")
		}
		p.Discrete, steps = p.Discrete || steps > 0, cmp.Or(steps, smooth*int(math.Ceil(floats.Distance(from[:], to[:], math.Inf(1)))))
		length := floats.Distance(waveVector(l, from), waveVector(l, to), 2)
		for step := 1; step <= steps; step++ {
			t, q := float64(step)/float64(steps), from
			for i := range q {
				q[i] += t * (to[i] - from[i])
			}
			p.Momenta, p.Lengths = append(p.Momenta, q), append(p.Lengths, p.Corners[leg]+t*length)
		}
		p.Corners = append(p.Corners, p.Lengths[len(p.Lengths)-1])
	}
	if len(p.Momenta) < 2 {
		return Path{}, errors.New("a path needs two different momenta")
	}
	return p, nil
}

// Plane is a grid of momenta around a centre, by rows from the bottom up.
type Plane struct {
	Momenta []Momentum
	Columns int
	Reach   [2]float64 // from the centre to the outer edges of the cells, in units of π
}

// Plane returns the plane of two momenta, out to ± each, and centred on a third if there is one. Without
// any it is the xy plane: one zone of a rectangular lattice, or else enough to show how the zones
// repeat. On a box each cell takes the nearest momentum that fits.
func (c *Correlations) Plane(vectors [][]*big.Rat) (Plane, error) {
	l := c.problem.Lattice
	if l.Dim() < 2 {
		return Plane{}, fmt.Errorf("lattice %v has one direction, and so no plane of momenta", l)
	}
	axes, centre, err := planeAxes(l, vectors)
	if err != nil {
		return Plane{}, err
	}
	primitive, periods := primitiveVectors(l), l.Periods()
	var (
		p    Plane
		half [2]int
	)
	for i, axis := range axes {
		steps := 40.0
		if vectors == nil && rectangular(l) && periods[i] > 0 && periods[i] < 2*int(steps) {
			steps = float64(periods[i]) / 2 // a cell for each momentum of the box
		}
		floats.Scale(1/steps, axis)
		half[i] = int(steps)
		p.Reach[i] = (float64(half[i]) + 0.5) * floats.Norm(axis, 2)
	}
	p.Columns = 2*half[0] + 1
	for row := -half[1]; row <= half[1]; row++ {
		for column := -half[0]; column <= half[0]; column++ {
			q := centre
			for i, a := range primitive {
				if q[i] += float64(column)*floats.Dot(axes[0], a) + float64(row)*floats.Dot(axes[1], a); periods[i] > 0 {
					q[i] = math.Round(q[i]*float64(periods[i])/2*(1+1e-9)) * 2 / float64(periods[i])
				}
			}
			p.Momenta = append(p.Momenta, q)
		}
	}
	return p, nil
}

// rectangular reports whether the xy plane is that of the first two directions alone, at a right angle and with one site.
func rectangular(l *lattice.Lattice) bool {
	a := primitiveVectors(l)
	skew := slices.ContainsFunc(a[2:], func(v []float64) bool { return v[0] != 0 || v[1] != 0 })
	return !skew && a[1][0] == 0 && (l.Sites() == 1 || l.Cell().Sites == 1)
}

// planeAxes returns two wave vectors at a right angle.
func planeAxes(l *lattice.Lattice, vectors [][]*big.Rat) (axes [2][]float64, centre Momentum, err error) {
	if vectors == nil {
		for i := range axes {
			axes[i] = make([]float64, l.Dim())
			if axes[i][i] = 1 / primitiveVectors(l)[i][i]; !rectangular(l) {
				// Sites within the cell make S repeat only after several zones.
				axes[i][i] = float64(2*min(2, l.Sites())) * max(floats.Norm(waveVector(l, Momentum{1}), 2), floats.Norm(waveVector(l, Momentum{0, 1}), 2))
			}
		}
		return axes, centre, nil
	}
	if len(vectors) < 2 || len(vectors) > 3 {
		return axes, centre, errors.New(`a plane is two momenta and perhaps its centre, as in "1,1,0; 0,0,1"`)
	}
	for _, q := range vectors {
		if err := checkComponents(l, q); err != nil {
			return axes, centre, err
		}
	}
	if len(vectors) == 3 {
		centre, err = toMomentum(vectors[2]), checkMomentum(l, vectors[2])
	}
	u, v := waveVector(l, toMomentum(vectors[0])), waveVector(l, toMomentum(vectors[1]))
	length := floats.Norm(v, 2)
	if floats.AddScaled(v, -floats.Dot(u, v)/floats.Dot(u, u), u); !(floats.Norm(v, 2) > 1e-9*length) {
		return axes, centre, errors.New("the two momenta span no plane")
	}
	return [2][]float64{u, v}, centre, err
}
